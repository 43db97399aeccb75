package engine_test

// A warp of many pixels fits polynomials to a custom kernel, makes tables of phases, and has
// whole blocks that go one way. The small warps of the other properties do none of that.

import (
	"image"
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

// fitted are custom kernels that get cubics, pieces, and pieces in floats only.
var fitted = []kernels.Kernel{
	customKernel(2, kernels.Mitchell.At),
	customKernel(1.5, func(d float64) float64 { return 1.5 - d }),
	customKernel(0.625, func(d float64) float64 { return 0.625 - d }),
}

func customKernel(support float64, at func(float64) float64) kernels.Kernel {
	k := kernels.New(support, at)
	referenceKernels[k] = reference.Symmetric(support, at)
	return k
}

func (choose chooser) largeWarp() job {
	j := choose.resize()
	j.dr, j.sr = box(j.dr.Min.X, j.dr.Min.Y, 132, 63), box(j.sr.Min.X, j.sr.Min.Y, choose.between(120, 200), choose.between(90, 130))
	j.Kernel = oneOf(choose, oneOf(choose, mainKernels, allKernels, fitted)...)
	scale := func() float64 { return oneOf(choose, 1, 1, 0.5, 0.99, 0.9999, choose.fraction(0.4, 1.5)) }
	m := centred(j.dr, j.sr, resample.Scaling(scale(), scale()), resample.Rotation(oneOf(choose, choose.fraction(-5, 5), choose.fraction(-180, 180)), 0, 0))
	j.warp = oneOf(choose, affine(m), affine(m), perspective(tilted(m, j.dr, j.sr, 1e-3, -5e-4), j.sr), choose.mapping(j.dr, j.sr))
	return j
}

func TestLargeWarpsAreRightInAnyTile(t *testing.T) {
	t.Parallel()
	choose := seeded(13)
	for range thinned(make([]struct{}, 90), 15) {
		j := choose.largeWarp()
		j.check(t)
		j.checkTile(t, choose.within(j.dr), packed)
	}
}

// Each of these has blocks that take a shortcut beside blocks that cannot.
func TestShortcutsRoundAsTheGeneralWayDoes(t *testing.T) {
	t.Parallel()
	dr, sr := size(200, 100), box(4, -150, 190, 160)
	for _, k := range []kernels.Kernel{kernels.Bicubic, kernels.Bilinear} {
		for _, f := range thinned([]*format{rgba, gray, yCbCr420, floatsOf[1]}, 4) {
			for _, m := range []*mapping{affine(turned(dr, sr, 10, 1)), perspective(tilted(turned(dr, sr, 10, 1), dr, sr, 5e-4, 0), sr)} {
				j := job{Options: resample.Options{Kernel: k, Edge: resample.EdgeRenormalize}, dst: f, src: f, dr: dr, sr: sr, warp: m}
				if f == yCbCr420 {
					j.dst = rgba
				}
				j.check(t)
				j.checkTile(t, image.Rect(29, 21, 200, 100), packed)
			}
		}
	}
}

func TestSlightAndWholeStretches(t *testing.T) {
	t.Parallel()
	dr, sr := size(128, 64), size(260, 200)
	for k, scale := range map[kernels.Kernel]float64{kernels.Bicubic: 0.99, kernels.Box: 0.5} {
		job{Options: resample.Options{Kernel: k}, dst: gray, src: gray, dr: dr, sr: sr, warp: affine(turned(dr, sr, 20, scale)), harsh: true}.check(t)
	}
}

// A third is no float64, and yet every third centre lies on a sample, whose neighbours then have no weight.
func TestScalingByThreeLandsOnTheSamples(t *testing.T) {
	src, dst := resample.NewBuffer[float32](size(900, 1), 1), resample.NewBuffer[float32](size(2700, 1), 1)
	for i := 1; i < len(src.Pix); i += 2 {
		src.Pix[i] = float32(math.NaN())
	}
	must(t, resample.Warp(dst, src, resample.Affine(resample.Scaling(3, 1)), nil))
	for i := 1; i < len(dst.Pix); i += 6 {
		if dst.Pix[i] != 0 {
			t.Fatalf("pixel %d is %v", i, dst.Pix[i])
		}
	}
}

func TestMirroredReductionInLinearLight(t *testing.T) {
	t.Parallel()
	for _, ratio := range []int{12, 40, 90} {
		j := job{Options: resample.Options{LinearLight: true, Edge: resample.EdgeRenormalize}, dst: rgba, src: rgba, dr: size(9, 12), sr: size(18, 12*ratio)}
		j.warp = affine(f64.Aff3{0.5, 0, 0, 0, -1 / float64(ratio), 12})
		j.check(t)
	}
}

// One plane is summed in columns at a third of the size, and at a seventh words go down first.
func TestReductionsOfWords(t *testing.T) {
	t.Parallel()
	choose, dr := seeded(5), size(21, 9)
	for _, f := range []*format{gray16, wordsOf[1], wordsOf[3], rgba64} {
		for _, ratio := range []float64{3.1, 7.1} {
			sr := size(int(21*ratio), int(9*ratio))
			for _, m := range []*mapping{nil, affine(centred(dr, sr, resample.Scaling(-0.9/ratio, -0.9/ratio)))} {
				j := job{dst: oneOf(choose, f, f, floatsOf[4]), src: f, dr: dr, sr: sr, warp: m, harsh: true}
				j.Edge = oneOf(choose, allEdges...)
				j.check(t)
				j.checkTile(t, box(3, 1, 17, 5), packed)
			}
		}
	}
}

func TestWideTilesWhoseRimLeavesTheSource(t *testing.T) {
	t.Parallel()
	dr, sr := size(300, 9), size(440, 20)
	for _, f := range thinned(mainFormats, 4) {
		for _, edge := range []resample.Edge{resample.EdgeBackground, resample.EdgeWrap} {
			for _, m := range []*mapping{nil, affine(centred(dr, sr, resample.Scaling(-0.65, 0.4)))} {
				j := job{Options: resample.Options{Edge: edge}, dst: f, src: f, dr: dr, sr: sr, warp: m}
				j.check(t)
				j.checkTile(t, size(200, 5), packed)
			}
		}
	}
}
