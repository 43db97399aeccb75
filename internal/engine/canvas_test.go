package engine_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

// intoPlanes returns a job into YCbCr that goes by way of RGB.
func (choose chooser) intoPlanes() job {
	j := choose.job()
	j.dst = oneOf(choose, yCbCrs[:]...)
	if _, planar := j.src.noisy(size(1, 1)).(*image.YCbCr); planar {
		j.LinearLight = true
	}
	if j.warp == nil && choose.oneIn(3) {
		j.sr.Max = j.sr.Min.Add(j.dr.Size())
	}
	return j
}

func (j job) readsDestination() bool { return j.Over || j.Edge == resample.EdgeKeep }

// wantPlanesOf fails unless got has the colours of pixels: exactly the luma of package
// color, and in each cell the mean of JFIF's chroma, rounded. Where a pixel or a whole cell
// of pixels is still the colour that before has, its samples may be those of before.
func wantPlanesOf(t tester, what any, got, before *image.YCbCr, pixels *image.RGBA) {
	t.Helper()
	type cell struct {
		cb, cr, count float64
		changed       bool
	}
	cells := map[int]cell{}
	for y := got.Rect.Min.Y; y < got.Rect.Max.Y; y++ {
		for x := got.Rect.Min.X; x < got.Rect.Max.X; x++ {
			p, sum := pixels.RGBAAt(x, y), cells[got.COffset(x, y)]
			want, _, _ := color.RGBToYCbCr(p.R, p.G, p.B)
			if before != nil && p == colourOf(before.YCbCrAt(x, y)) {
				want = before.YCbCrAt(x, y).Y
			} else {
				sum.changed = true
			}
			if luma := got.YCbCrAt(x, y).Y; luma != want {
				t.Fatalf("%v: the luma at (%d, %d) is %d, not %d", what, x, y, luma, want)
			}
			r, g, b := float64(p.R), float64(p.G), float64(p.B)
			luma := 0.299*r + 0.587*g + 0.114*b
			cells[got.COffset(x, y)] = cell{sum.cb + (b-luma)/1.772, sum.cr + (r-luma)/1.402, sum.count + 1, sum.changed}
		}
	}
	for at, sum := range cells {
		cb, cr := min(128+sum.cb/sum.count, 255), min(128+sum.cr/sum.count, 255)
		if !sum.changed {
			cb, cr = float64(before.Cb[at]), float64(before.Cr[at])
		}
		if max(math.Abs(float64(got.Cb[at])-cb), math.Abs(float64(got.Cr[at])-cr)) > 0.52 {
			t.Fatalf("%v: chroma sample %d is (%d, %d), not (%.2f, %.2f)", what, at, got.Cb[at], got.Cr[at], cb, cr)
		}
	}
}

func colourOf(c color.YCbCr) color.RGBA {
	r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
	return color.RGBA{r, g, b, math.MaxUint8}
}

// checkIntoPlanes compares j with the same job into RGBA, which other tests hold to the reference.
func (j job) checkIntoPlanes(t tester) {
	t.Helper()
	src, before, pixels := j.source(), j.canvas().(*image.YCbCr), image.NewRGBA(j.dr)
	got := j.resultEverywhere(t, src).(*image.YCbCr)
	for y := j.dr.Min.Y; y < j.dr.Max.Y; y++ {
		for x := j.dr.Min.X; x < j.dr.Max.X; x++ {
			pixels.SetRGBA(x, y, colourOf(before.YCbCrAt(x, y)))
		}
	}
	j.must(t, j.do(pixels, src))
	if r := j.route(t); !r.Over && (j.warp == nil || j.Edge != resample.EdgeKeep) {
		before = nil
	}
	wantPlanesOf(t, j, got, before, pixels)
	clean := j.canvas()
	copyPixels(clean, got, j.dr)
	same(t, fmt.Sprint("between the rows of ", j), memoryOf(got), memoryOf(clean))
}

func TestAnyImageIntoYCbCr(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) { choose.intoPlanes().checkIntoPlanes(t) })
}

// These are larger than a canvas, and have work for several goroutines.
func TestLargeImagesIntoYCbCr(t *testing.T) {
	dr := box(-3, -5, 2101, 203)
	for i, j := range []job{
		{src: rgba, sr: box(7, 1, 2101, 203)},
		{src: nrgba, sr: dr, Options: resample.Options{Over: true}},
		{src: bytesOf[3], sr: size(2500, 300), Options: resample.Options{Workers: 3, Kernel: kernels.Lanczos3}},
		{src: rgba, sr: size(900, 200), warp: affine(turned(dr, size(900, 200), 5, 2)), Options: resample.Options{Workers: 3, Edge: resample.EdgeKeep}},
	} {
		j.dst, j.dr = []*format{yCbCr420, yCbCrs[image.YCbCrSubsampleRatio410]}[i%2], dr
		j.checkIntoPlanes(t)
	}
}

// These cannot go plane by plane.
func TestYCbCrIntoYCbCrByWayOfRGB(t *testing.T) {
	for _, j := range []job{
		{sr: size(40, 30), Options: resample.Options{Kernel: kernels.BicubicMonotone}},
		{sr: box(-1, 0, 40, 30), warp: affine(resample.Rotation(10, 0, 0))},
		// Chroma would repeat every 8 pixels where luma does every 7.
		{sr: size(7, 8), warp: affine(identity), Options: resample.Options{Edge: resample.EdgeWrap}},
		{sr: size(8, 7), warp: affine(identity), Options: resample.Options{Edge: resample.EdgeReflect}},
		{sr: box(1, 0, 8, 8), warp: affine(identity), Options: resample.Options{Edge: resample.EdgeWrap}},
	} {
		j.dst, j.src, j.dr = yCbCr420, yCbCr420, size(33, 21)
		j.checkIntoPlanes(t)
	}
}

// A tile that cuts a cell reads more than Needs. With too little, it must fail and not guess.
func TestTilesIntoYCbCr(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.intoPlanes()
		p, src, tile := j.plan(t), j.source(), choose.within(j.dr)
		cell := reference.Cell(j.canvas().(*image.YCbCr).SubsampleRatio)
		cells := pixel.Under(pixel.Cells(tile, cell), cell).Intersect(j.dr)
		if j.readsDestination() {
			tile = cells
		}
		want := samplesIn(j.result(t, src), tile)
		for _, covered := range []image.Rectangle{p.Needs(cells), p.Needs(tile)} {
			part := j.dst.crop(j.canvas(), tile, packed)
			err := p.Run(context.Background(), part, j.src.crop(src, covered, packed))
			if covered == p.Needs(cells) || !errors.Is(err, resample.ErrCoverage) {
				j.must(t, err)
				same(t, fmt.Sprintf("%v: tile %v from %v", j, tile, covered), samplesIn(part, tile), want)
			}
		}
	})
}

func TestAWarmPlanIntoYCbCrAllocatesNothing(t *testing.T) {
	holdPools(t)
	for _, src := range []*format{rgba, nrgba, bytesOf[3], gray16} {
		for _, sr := range []image.Rectangle{size(161, 91), size(240, 135)} {
			job{dst: yCbCr420, src: src, dr: size(161, 91), sr: sr}.checkAllocatesNothing(t)
		}
	}
}
