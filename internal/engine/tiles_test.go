package engine_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"testing"

	"golang.org/x/image/math/f64"
	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// checkTile computes one tile from only the source that it needs, held in s, and compares it with the whole.
func (j job) checkTile(t tester, tile image.Rectangle, s store) {
	t.Helper()
	p, src := j.plan(t), j.source()
	needs := p.Needs(tile)
	if !needs.In(j.sr) {
		t.Fatalf("%v: tile %v needs %v, which is not in the source", j, tile, needs)
	}
	part := j.dst.crop(j.canvas(), tile, s)
	j.run(t, p, part, j.src.crop(src, needs, s))
	same(t, fmt.Sprintf("%v: tile %v from %v", j, tile, needs), samplesIn(part, tile), samplesIn(j.result(t, src), tile))
}

func TestAnyTileEqualsTheWhole(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		for _, j.Backend = range resample.Backends() {
			j.checkTile(t, choose.within(j.dr), packed)
		}
	})
}

// Past a certain stretch a pixel is made from scattered points, which must not stray beyond Needs.
func TestTilesOfAMapThatShrinksOneAxisGreatly(t *testing.T) {
	squeeze := function("a squeeze", func(x, y float64) (sx, sy float64) { return 200 * x, y + 0.3 })
	for _, k := range []kernels.Kernel{kernels.Box, kernels.Bilinear, kernels.Bicubic} {
		j := job{Options: resample.Options{Kernel: k}, dst: gray16, src: gray16, dr: size(6, 8), sr: size(1200, 8), warp: squeeze}
		j.checkTile(t, box(2, 3, 2, 2), packed)
	}
}

// A block of one group is never split, so its mosaic is the first to need exact positions.
func TestOneGroupOfScatteredPositions(t *testing.T) {
	dr, sr := size(16, 1), size(900, 700)
	xs, ys := tabulate(dr, func(x, _ float64) (sx, sy float64) { return 61*x - 40.3, 720.3 - 47*x })
	for _, w := range []*mapping{table("a scattered table", dr, xs, ys), perspective(f64.Mat3{0.017, 0, 0.1, -0.01, 0.01, 0.5, 0, 1e-5, 1}, sr)} {
		j := job{Options: resample.Options{PointSample: true, Edge: resample.EdgeReflect}, dst: gray, src: gray, dr: dr, sr: sr, warp: w}
		j.check(t)
	}
}

// A kernel with holes can find its chroma in a cell whose luma it does not read.
func TestTilesOfYCbCrUnderAKernelWithHoles(t *testing.T) {
	holed := resample.Options{Kernel: kernels.New(0.6, func(t float64) float64 { return max(0, (t-0.1)*(t-0.45)) })}
	whole, want := image.NewYCbCr(box(1, 0, 3, 4), image.YCbCrSubsampleRatio422), image.NewRGBA(size(1, 1))
	copy(whole.Cb, []uint8{10, 240, 10, 240, 10, 240, 10, 240})
	p, err := resample.PlanResize(want.Rect, whole.Rect, &holed)
	got := image.NewRGBA(want.Rect)
	if err := errors.Join(err, p.Run(context.Background(), want, whole), p.Run(context.Background(), got, whole.SubImage(p.Needs(got.Rect)))); err != nil {
		t.Fatal(err)
	}
	samePixels(t, "from what it needs", got, want)
}

// A tile of YCbCr reads chroma beyond Needs. With too little of it, it must fail and not guess.
func TestPlanarTiles(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := oneOf(choose, choose.planarResize, choose.planarWarp)()
		p, src, tile := j.plan(t), j.source(), choose.within(j.dr)
		want := samplesIn(j.result(t, src), tile)
		for _, covered := range []image.Rectangle{j.sr, p.Needs(tile), p.Needs(tile).Inset(-5).Intersect(j.sr)} {
			part := j.dst.crop(j.canvas(), tile, packed)
			err := p.Run(context.Background(), part, j.src.crop(src, covered, packed))
			if covered == j.sr || !errors.Is(err, resample.ErrCoverage) {
				j.must(t, err)
				same(t, fmt.Sprintf("%v: tile %v from %v", j, tile, covered), samplesIn(part, tile), want)
			}
		}
	})
}

func TestRunWritesOnlyItsRectangleAndReadsOnlyItsSource(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		src := j.src.noisy(j.sr.Inset(-3))
		bounds := j.dr.Add(image.Pt(choose.between(-5, 5), choose.between(-5, 5))).Inset(-choose(3))
		got, want, tile := j.dst.noisy(bounds), j.dst.noisy(bounds), bounds.Intersect(j.dr)
		copyPixels(got, j.canvas(), tile)
		copyPixels(want, j.result(t, j.src.crop(src, j.sr, packed)), tile)
		j.run(t, j.plan(t), got, src)
		samePixels(t, j, got, want)
	})
}

func TestNeedsOfAResizeIsExact(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		if j.Kernel == kernels.BicubicMonotone {
			t.Skip("it runs as a warp")
		}
		tile := choose.within(j.dr)
		got, want := j.plan(t).Needs(tile), j.reference().Needs(tile, j.sr)
		// Mitchell crosses zero at 8/7, where rounding decides whether a tap has weight.
		if got != want && (j.Kernel != kernels.Mitchell || !want.In(got) || !got.In(want.Inset(-1))) {
			t.Fatalf("%v: tile %v needs %v, want %v", j, tile, got, want)
		}
	})
}

func TestNeedsOfAWarpIsTight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := job{Options: choose.options(), dr: box(-20, 7, 60, 60), sr: box(-300, 50, 1000, 1000)}
		m := choose.affine(j.dr, j.sr)
		j.warp = oneOf(choose, affine(m), perspective(tilted(m, j.dr, j.sr, choose.fraction(-1e-3, 1e-3), 5e-4), j.sr))
		tile := box(choose.between(-20, 25), choose.between(7, 52), choose.between(1, 15), choose.between(1, 15))
		// Needs may count the taps whose weight happens to be zero, and a pixel more for the rounding of positions.
		ref := j.reference()
		ref.Kernel.At = func(float64) float64 { return 1 }
		if got, least := j.plan(t).Needs(tile), ref.Needs(tile, j.sr); !got.In(least.Inset(-1)) {
			t.Fatalf("%v: tile %v needs %v, but reads only %v", j, tile, got, least)
		}
	})
}

func TestNeedsNothing(t *testing.T) {
	dr, sr := size(100, 100), size(20, 20)
	for _, m := range eachKindOfMap(dr, sr) {
		p := job{dr: dr, sr: sr, warp: m}.plan(t)
		for _, tile := range []image.Rectangle{{}, box(5, 5, 0, 5), box(100, 0, 5, 5)} {
			if needs := p.Needs(tile); !needs.Empty() {
				t.Errorf("tile %v, which holds no pixel of %v, needs %v", tile, dr, needs)
			}
		}
	}
	if needs := (job{dr: dr, sr: sr, warp: affine(identity)}).plan(t).Needs(box(50, 0, 10, 10)); !needs.Empty() {
		t.Errorf("a tile of background needs %v", needs)
	}
}

func TestSourceThatCoversTooLittle(t *testing.T) {
	dr, sr, tile := size(40, 40), size(50, 50), box(15, 15, 10, 10)
	for _, m := range eachKindOfMap(dr, sr) {
		j := job{dr: dr, sr: sr, warp: m}
		p := j.plan(t)
		needs := p.Needs(tile)
		for _, shift := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {500, 500}} {
			dst, src := rgba.noisy(tile), rgba.noisy(needs.Intersect(needs.Add(shift)))
			refuses(t, j.String(), resample.ErrCoverage, dst, func() error { return p.Run(context.Background(), dst, src) })
		}
	}
}

func TestOverlapGivesTheResultOfACopy(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		whole := box(-3, 2, 60, 30)
		j := job{Options: choose.options(), dr: choose.within(whole), sr: choose.within(whole)}
		j.src, j.Workers = oneOf(choose, allFormats...), choose(3)
		if j.dst = j.src; choose.oneIn(3) {
			j.dr, j.sr = whole, whole
		}
		got, want := j.src.noisy(whole), j.src.noisy(whole)
		if _, readOnly := got.(*image.NYCbCrA); readOnly {
			t.Skip("it cannot be written")
		}
		j.warp = oneOf(choose, nil, choose.mapping(j.dr, j.sr))
		p := j.plan(t)
		j.run(t, p, want, j.src.noisy(whole))
		j.run(t, p, got, got)
		samePixels(t, j, got, want)
	})
}

func TestOverlapOfAnAlphaPlane(t *testing.T) {
	src := nYCbCrAs[image.YCbCrSubsampleRatio420].noisy(size(40, 30)).(*image.NYCbCrA)
	dst := &image.Alpha{Pix: src.A, Stride: src.AStride, Rect: src.Rect}
	j := job{dst: alpha, dr: dst.Rect, warp: affine(resample.Rotation(170, 20, 15))}
	want := j.result(t, src)
	j.must(t, j.do(dst, src))
	samePixels(t, j, dst, want)
}

func TestOverlapOfDifferentTypes(t *testing.T) {
	src := rgba.noisy(size(40, 40)).(*image.RGBA)
	dst := &resample.Buffer[uint8]{Pix: src.Pix[1001:], Stride: 150, Channels: 3, Rect: size(50, 30)}
	want := job{dst: bytesOf[3], dr: dst.Rect}.result(t, src)
	must(t, resample.Resize(dst, src, nil))
	samePixels(t, "RGBA to RGB in place", dst, want)
}
