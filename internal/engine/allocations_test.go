package engine_test

import (
	"image"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"weak"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// holdPools keeps the collector from emptying the library's pools while a test counts allocations.
func holdPools(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector, sync.Pool drops items at random")
	}
	percent := debug.SetGCPercent(-1)
	t.Cleanup(func() { debug.SetGCPercent(percent) })
}

// allocated returns the objects and the bytes that f allocates.
func allocated(f func()) (objects, bytes uint64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs, after.TotalAlloc - before.TotalAlloc
}

// allocations counts those of a warm f. The runtime's own are counted too, so it tries twice.
func allocations(f func()) float64 {
	if testing.AllocsPerRun(2, f) == 0 {
		return 0
	}
	return testing.AllocsPerRun(2, f)
}

func (j job) checkAllocatesNothing(t *testing.T) {
	t.Helper()
	p, dst, src, ctx := j.plan(t), j.canvas(), j.source(), t.Context()
	var err error
	if n := allocations(func() { err = p.Run(ctx, dst, src) }); n > 0 || err != nil {
		t.Fatalf("%v: %v allocations in a warm run; error %v", j, n, err)
	}
}

func TestWarmRunAllocatesNothing(t *testing.T) {
	holdPools(t)
	dr, sr := size(19, 7), size(45, 16)
	for _, f := range thinned(allFormats, 4) {
		for _, m := range eachKindOfMap(dr, sr) {
			if f == foreign { // its own At allocates
				continue
			}
			job{dst: rgba, src: f, dr: dr, sr: sr, warp: m}.checkAllocatesNothing(t)
			if slices.Contains(writableFormats, f) || m == nil && slices.Contains(yCbCrs[:], f) {
				job{dst: f, src: f, dr: dr, sr: sr, warp: m}.checkAllocatesNothing(t)
			}
		}
	}
	job{Options: resample.Options{LinearLight: true}, dst: rgba, src: nrgba, dr: dr, sr: size(250, 90)}.checkAllocatesNothing(t)
	for _, choose := range thinned(slices.Repeat([]chooser{seeded(6)}, 300), 10) {
		if j := choose.job(); j.dst != foreign && j.src != foreign {
			j.Backend = oneOf(choose, resample.Backends()...)
			j.checkAllocatesNothing(t)
		}
	}
}

func TestSharedPlanAllocatesOnlyForEachGoroutine(t *testing.T) {
	holdPools(t)
	const goroutines, runs = 4, 500
	j := job{dst: rgba, src: rgba, dr: size(8, 4), sr: size(12, 6)}
	p, src, ctx := j.plan(t), j.source(), t.Context()
	objects, _ := allocated(func() {
		var wg sync.WaitGroup
		for range goroutines {
			wg.Go(func() {
				dst := image.NewRGBA(j.dr)
				for range runs {
					if err := p.Run(ctx, dst, src); err != nil {
						t.Error(err)
					}
				}
			})
		}
		wg.Wait()
	})
	if objects > goroutines*runs/4 {
		t.Errorf("%d allocations in %d runs", objects, goroutines*runs)
	}
}

func TestSampleAllocatesNothing(t *testing.T) {
	holdPools(t)
	xs, ys := scattered(seeded(7), someRect, 700)
	for _, k := range allKernels {
		o := &resample.Options{Kernel: k}
		for _, n := range []float64{sampleAllocations[uint8](t, bytesOf[3], o, xs, ys), sampleAllocations[float32](t, floatsOf[1], o, xs, ys)} {
			if n > 0 {
				t.Errorf("%v: %v allocations", k, n)
			}
		}
	}
}

func sampleAllocations[T sample](t *testing.T, f *format, o *resample.Options, xs, ys []float64) float64 {
	src := f.noisy(someRect).(*resample.Buffer[T])
	s, err := resample.NewSampler(src, o)
	must(t, err)
	dst := make([]T, len(xs)*src.Channels)
	n := allocations(func() { err = s.Sample(dst, xs, ys) })
	must(t, err)
	return n
}

// Pooled scratch outlives a collection. It must not keep a caller's image alive with it.
func TestNoHoldOnImagesAfterTheCall(t *testing.T) {
	dr, sr := size(80, 40), size(200, 100)
	for _, f := range thinned([]*format{rgba, floatsOf[1], yCbCr420}, 3) {
		for i, m := range slices.Concat(eachKindOfMap(dr, sr), make([]*mapping, 2)) {
			var held []weak.Pointer[byte]
			watch := padded(0, func(n int) []byte {
				pix := make([]byte, n)
				held = append(held, weak.Make(&pix[0]))
				return pix
			})
			j := job{dst: f, src: f, dr: dr, sr: sr, warp: m, Options: resample.Options{Kernel: mainKernels[i%3]}}
			if f == yCbCr420 && i > 0 {
				j.dst = rgba
			}
			j.must(t, j.do(j.dst.make(dr, watch), f.make(sr, watch)))
			runtime.GC()
			if i := slices.IndexFunc(held, func(p weak.Pointer[byte]) bool { return p.Value() != nil }); i >= 0 {
				t.Fatalf("%v: plane %d of %d is still held", j, i, len(held))
			}
		}
	}
}

func TestScratchDoesNotGrowWithTheArea(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads many megapixels")
	}
	holdPools(t)
	sr := size(256, 16384) // 64 MiB as floats
	for _, f := range []*format{rgba, nrgba, yCbCr420} {
		src := f.make(sr, packed)
		for _, j := range []job{
			{dr: size(100, 6000)},
			{dr: size(3, 2)},
			{dr: size(16, 1024), warp: affine(resample.Scaling(1.0/16, 1.0/16))},
			{dr: size(64, 64), warp: function("all over", bent(size(64, 64), sr, 0.5)), Options: resample.Options{PointSample: true}},
		} {
			j.sr, j.src, j.Kernel = sr, f, kernels.Bilinear
			p, dst := j.plan(t), image.NewRGBA(j.dr)
			runtime.GC() // twice, to empty the pools
			runtime.GC()
			if _, bytes := allocated(func() { j.run(t, p, dst, src) }); bytes > 4<<20 {
				t.Errorf("%v: a first run allocates %d bytes", j, bytes)
			}
		}
	}
}
