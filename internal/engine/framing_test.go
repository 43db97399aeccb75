package engine_test

import (
	"fmt"
	"image"
	"math"
	"testing"

	"golang.org/x/image/math/f64"
	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

func TestThumbnailNeverEnlarges(t *testing.T) {
	src := rgba.noisy(box(3, -2, 40, 30))
	for limit, want := range map[image.Point]image.Rectangle{
		{20, 20}: size(20, 15), {40, 29}: size(39, 29), {0, 6}: size(8, 6), {39, 0}: size(39, 29),
		{40, 30}: size(40, 30), {400, 30}: size(40, 30), {0, 31}: size(40, 30), {math.MaxInt, 0}: size(40, 30),
	} {
		got, err := resample.Thumbnail(src, limit.X, limit.Y, nil)
		must(t, err)
		samePixels(t, limit, got, job{dst: rgba, dr: want}.result(t, src))
	}
	_, err := resample.Thumbnail(src, 0, 0, nil)
	wantError(t, "no limit", err, resample.ErrEmpty)
}

func TestFillAtKeepsTheFocus(t *testing.T) {
	src := gray.noisy(box(3, -2, 40, 10))
	for focus, left := range map[float64]int{0: 3, 0.1: 3, 0.25: 8, 0.5: 18, 0.8: 30, 1: 33, math.Inf(1): 33, -1: 3} {
		got, err := resample.FillAt(src, 10, 10, focus, 0.9, nil)
		must(t, err)
		same(t, focus, samplesIn(got, size(10, 10)), samplesIn(src, box(left, -2, 10, 10)))
	}
	_, err := resample.FillAt(src, 10, 10, 0.5, math.NaN(), nil)
	wantError(t, "a focus of NaN", err, resample.ErrOption)
	_, err = resample.FillAt(src, 0, 10, 0.5, 0.5, nil)
	wantError(t, "no width", err, resample.ErrEmpty)

	thin, err := resample.FillAt(paint(gray.make(size(1, 20000), packed), flat(0x7777), 0), 256, 256, 0.5, 0.5, nil)
	must(t, err)
	samePixels(t, "a thin picture", thin, paint(gray.make(size(256, 256), packed), flat(0x7777), 0))
}

// FillAt is held to the reference for the warp that scales and shifts alike.
func TestAnyFillAtIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j, fx, fy := choose.resize(), choose.fraction(-0.1, 1.1), choose.fraction(-0.1, 1.1)
		j.src = oneOf(choose, rgba, nrgba, gray, gray16, floatsOf[1], bytesOf[3], yCbCr420, oneOf(choose, yCbCrs[:]...))
		j.dst, j.dr, j.Over = j.src, image.Rectangle{Max: j.dr.Size()}, false
		if j.Edge == resample.EdgeDefault {
			j.Edge = resample.EdgeRenormalize
		}
		scale := max(float64(j.dr.Dx())/float64(j.sr.Dx()), float64(j.dr.Dy())/float64(j.sr.Dy()))
		shift := func(focus float64, from, src, dst int) float64 {
			return -float64(from)*scale - min(max(focus*float64(src)*scale-float64(dst)/2, 0), float64(src)*scale-float64(dst))
		}
		src := j.source()
		if _, planar := src.(*image.YCbCr); planar {
			// Only a warp gives the background to chroma whose centre lies past the end.
			j.Edge, j.LinearLight = oneOf(choose, resample.EdgeClamp, resample.EdgeReflect), false
			if j.Kernel == kernels.BicubicMonotone || negative(j.sr) {
				return
			}
		}
		if j.Kernel == kernels.Area && scale > 16 { // a warp's pixel has a least width
			return
		}
		j.warp = affine(f64.Aff3{scale, 0, shift(fx, j.sr.Min.X, j.sr.Dx(), j.dr.Dx()), 0, scale, shift(fy, j.sr.Min.Y, j.sr.Dy(), j.dr.Dy())})
		got, err := resample.FillAt(src, j.dr.Dx(), j.dr.Dy(), fx, fy, &j.Options)
		j.must(t, err)
		same(t, "the type", []string{kind(got)}, []string{kind(src)})
		j.must(t, j.judge(got, src))
	})
}

func TestFillAtOfYCbCrIgnoresWhereItLies(t *testing.T) {
	// Flat chroma hides how cells fall left of zero, and luma must be that of gray.
	src := image.NewYCbCr(box(-7, -900, 41, 20), image.YCbCrSubsampleRatio420)
	luma := gray.noisy(src.Rect).(*image.Gray)
	src.Y = luma.Pix
	for i := range src.Cb {
		src.Cb[i], src.Cr[i] = 90, 200
	}
	got, err := resample.FillAt(src, 9, 9, 0.3, 0.5, nil)
	must(t, err)
	want, err := resample.FillAt(luma, 9, 9, 0.3, 0.5, nil)
	must(t, err)
	planes := got.(*image.YCbCr)
	same(t, "luma", planes.Y, want.(*image.Gray).Pix)
	for i := range planes.Cb {
		same(t, "chroma", []uint8{planes.Cb[i], planes.Cr[i]}, []uint8{90, 200})
	}
}

func TestAreaWeighsByCover(t *testing.T) {
	src := &resample.Buffer[float32]{Pix: []float32{0, 30, 90}, Stride: 3, Channels: 1, Rect: size(3, 1)}
	for _, want := range [][]float32{{40}, {10, 70}, {0, 30, 90}, {0, 20, 50, 90}, {0, 0, 30, 30, 90, 90}} {
		dr := size(len(want), 1)
		scaled := resample.Scaling(float64(len(want))/3, 1)
		sheared := resample.Compose(scaled, f64.Aff3{1, 0, 0, 1e-12, 1, 0}) // this does not take the passes of a resize
		for _, m := range []*mapping{nil, affine(scaled), affine(sheared)} {
			j := job{dst: floatsOf[1], dr: dr, warp: m, Options: resample.Options{Kernel: kernels.Area, Edge: resample.EdgeClamp}}
			for i, v := range j.result(t, src).(*resample.Buffer[float32]).Pix[:len(want)] {
				if math.Abs(float64(v-want[i])) > 1e-4 {
					t.Errorf("%v: pixel %d is %v, want %v", j, i, v, want[i])
				}
			}
		}
	}
}

// judgeWarpedPlanes holds each plane to the reference for a gray warp between its cells.
func (j job) judgeWarpedPlanes(dst, src *image.YCbCr) error {
	before, ref := j.canvas().(*image.YCbCr), j.reference()
	for i, name := range []string{"Y", "Cb", "Cr"} {
		if err := ref.RunWarpedPlane(before, src, i).Check(reference.Plane(dst, i)); err != nil {
			return fmt.Errorf("plane %s: %w", name, err)
		}
	}
	return nil
}

func (choose chooser) planarWarp() job {
	j := choose.planarResize()
	j.Kernel, j.Over = oneOf(choose, j.Kernel, j.Kernel, kernels.BicubicMonotone), choose.oneIn(4)
	j.dr, j.sr = box(max(j.dr.Min.X, 0), max(j.dr.Min.Y, 0), min(j.dr.Dx(), 150), j.dr.Dy()), j.sr.Sub(image.Pt(min(j.sr.Min.X, 0), min(j.sr.Min.Y, 0)))
	if j.Edge == resample.EdgeWrap || j.Edge == resample.EdgeReflect { // only whole cells are tiled
		j.sr = image.Rect(j.sr.Min.X&^3, j.sr.Min.Y&^1, (j.sr.Max.X+3)&^3, (j.sr.Max.Y+1)&^1)
	}
	j.warp = choose.mapping(j.dr, j.sr)
	return j
}

func TestAnyPlanarWarpIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) { choose.planarWarp().check(t) })
}

func TestPlanarWarpInPlace(t *testing.T) {
	r := size(37, 21)
	j := job{dst: yCbCr420, src: yCbCr420, dr: r, sr: r, warp: affine(turned(r, r, 30, 1))}
	both := j.source()
	j.must(t, j.do(both, both))
	samePixels(t, j, both, j.result(t, j.source()))
	holdPools(t)
	j.checkAllocatesNothing(t)
}
