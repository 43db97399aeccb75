package engine_test

import (
	"image"
	"math/bits"
	"runtime/debug"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/kernels"
)

// guarded returns a store whose planes each have an unreadable page at one
// end. A plane's memory is used again after eight more, enough for two images.
func guarded(t *testing.T, end guard.End) store {
	var regions [8]guard.Region
	for i := range regions {
		regions[i] = guard.NewRegion(t, 1<<20)
	}
	next := 0
	return padded(0, func(n int) []byte {
		next++
		return guard.Slice[byte](regions[next%len(regions)], n, end)
	})
}

// eachGuard runs test on every back end, with images that touch an unreadable page at either end.
func eachGuard(t *testing.T, test func(t *testing.T, backend string, s store)) {
	if !guard.Protected {
		t.Skip("pages cannot be protected here")
	}
	t.Parallel()
	eachBackend(t, func(t *testing.T, o resample.Options) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		for _, end := range guard.Ends {
			test(t, o.Backend, guarded(t, end))
		}
	})
}

// checkIn runs j on images held in s, and compares with the result in ordinary memory.
func (j job) checkIn(t *testing.T, s store) {
	t.Helper()
	src := j.source()
	dst := j.dst.crop(j.canvas(), j.dr, s)
	if fault := panicOf(func() { j.must(t, j.do(dst, j.src.crop(src, j.sr, s))) }); fault != nil {
		t.Fatalf("%v: %v", j, fault)
	}
	samePixels(t, j, dst, j.result(t, src))
}

func TestNoAccessOutsideImagesOfAnyWidth(t *testing.T) {
	eachGuard(t, func(t *testing.T, backend string, s store) {
		choose := seeded(8)
		for width := 1; width <= 70; width++ {
			for _, f := range thinned([]*format{oneOf(choose, allFormats...), rgba, gray, bytesOf[2], bytesOf[3]}, 5) {
				r, other := size(width, choose.between(1, 5)), size(choose.between(1, 70), choose.between(1, 5))
				j := job{dst: f, src: f, Options: resample.Options{Backend: backend, Kernel: oneOf(choose, mainKernels...), PointSample: choose.oneIn(2)}}
				if len(planesOf(f.make(r, packed))) > 1 {
					j.dst = rgba
				}
				for _, pair := range [][2]image.Rectangle{{r, other}, {other, r}} {
					j.dr, j.sr = pair[0], pair[1]
					j.checkIn(t, s)
				}
				// A slight shift, and a slight turn, take the taps up to every border.
				j.dr, j.sr, j.Edge = r, r, oneOf(choose, allEdges...)
				j.warp = affine(oneOf(choose, turned(r, r, 2, 1), resample.Translation(0.25, 0.25), resample.Translation(-0.25, -0.25)))
				j.checkIn(t, s)
			}
		}
	})
}

func TestNoAccessOutsideImagesOrTilesOfAnyJob(t *testing.T) {
	eachGuard(t, func(t *testing.T, backend string, s store) {
		choose := seeded(9)
		for range thinned(make([]struct{}, 60), 6) {
			j, planar := choose.job(), choose.planarResize()
			j.Backend, planar.Backend = backend, backend
			j.checkIn(t, s)
			j.checkTile(t, choose.within(j.dr), s)
			planar.checkIn(t, s)
		}
	})
}

func TestWiderThan16Bits(t *testing.T) {
	t.Parallel()
	wide, tall := size(70001, 2), size(2, 70001)
	for _, f := range thinned([]*format{gray, gray16}, 2) {
		for _, j := range []job{
			{dr: size(66003, 1), sr: wide},
			{dr: size(1, 66003), sr: tall, Options: resample.Options{Kernel: kernels.Bilinear}},
			{dr: size(70003, 1), sr: wide, Options: resample.Options{Kernel: kernels.Nearest}},
			{dr: size(70001, 1), sr: wide, warp: affine(f64.Aff3{1.00001, 0, 0.3, 1e-5, 1, -0.8})},
			{dr: box(0, 69900, 3, 100), sr: tall, warp: affine(f64.Aff3{1, 1e-5, -0.3, 0.01, 1.00001, 0.3})},
			{dr: box(69300, 0, 200, 2), sr: wide, warp: perspective(f64.Mat3{1, 0, 0.3, 0, 1, 0.1, 1e-7, 0, 1}, wide)},
		} {
			j.dst, j.src = f, f
			j.check(t)
		}
	}
}

// The rows lie so far apart that their offsets pass 2³¹. The memory between them is never touched, and so costs nothing.
func TestLargerThan2GiB(t *testing.T) {
	if bits.UintSize < 64 || !guard.Protected || testing.Short() {
		t.Skip("it maps gigabytes of sparse memory")
	}
	t.Parallel()
	const rows, strideBytes = 20, 1 << 27
	stride := strideBytes
	region := guard.NewRegion(t, rows*stride)
	next := 0
	sparse := func(_, _, depth int) ([]byte, int) {
		next++ // the planes of a job lie side by side
		return region[next%8*4096:], stride / depth
	}
	dr, sr := size(45, rows-1), size(50, rows)
	for _, backend := range resample.Backends() {
		for _, f := range append([]*format{yCbCrs[0]}, mainFormats...) {
			for _, m := range eachKindOfMap(dr, sr) {
				for _, k := range mainKernels[:3] {
					j := job{Options: resample.Options{Backend: backend, Kernel: k}, dst: f, src: f, dr: dr, sr: sr, warp: m}
					if f == yCbCrs[0] {
						j.dst = rgba
					}
					j.checkIn(t, sparse)
				}
			}
		}
	}
}
