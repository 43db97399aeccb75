package engine_test

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// A watched image calls touch for each pixel that is read or written.
type watched struct {
	draw.Image
	touch func()
}

func (w watched) At(x, y int) color.Color { w.touch(); return w.Image.At(x, y) }

func (w watched) Set(x, y int, c color.Color) { w.touch(); w.Image.Set(x, y, c) }

// callbacks runs a job large enough to be shared out, for each way in which the library calls its caller's code.
var callbacks = map[string]func(ctx context.Context, o resample.Options, touch func()) error{
	"At": func(ctx context.Context, o resample.Options, touch func()) error {
		return runLarge(ctx, job{Options: o}, image.NewRGBA(largeRect), watched{image.NewGray(largeRect), touch})
	},
	"Set": func(ctx context.Context, o resample.Options, touch func()) error {
		return runLarge(ctx, job{Options: o}, watched{image.NewGray(largeRect), touch}, image.NewRGBA(largeRect))
	},
	"MapFunc": func(ctx context.Context, o resample.Options, touch func()) error {
		m := function("watched", func(x, y float64) (sx, sy float64) { touch(); return x + 0.25, y + 0.25 })
		return runLarge(ctx, job{Options: o, warp: m}, image.NewRGBA(largeRect), image.NewRGBA(largeRect))
	},
}

var largeRect = size(640, 480)

func runLarge(ctx context.Context, j job, dst, src image.Image) error {
	j.dr, j.sr, j.Kernel = largeRect, largeRect, kernels.Mitchell
	p, err := j.newPlan()
	if err != nil {
		return err
	}
	return p.Run(ctx, dst, src)
}

// leavesNothingRunning calls run with a function to call from its callbacks.
// Once run has returned there must be no more such calls, and no more goroutines than before.
func leavesNothingRunning(t *testing.T, run func(touch func())) {
	t.Helper()
	before := runtime.NumGoroutine()
	var returned, late atomic.Bool
	run(func() {
		if returned.Load() {
			late.Store(true)
		}
	})
	returned.Store(true)
	// A goroutine that has reported its end still takes a moment to exit.
	for tries := 0; runtime.NumGoroutine() > before; tries++ {
		if tries == 10000 {
			t.Fatalf("%d goroutines are left over", runtime.NumGoroutine()-before)
		}
		time.Sleep(time.Millisecond)
	}
	if late.Load() {
		t.Fatal("the caller's code ran after the call had returned")
	}
}

func TestWorkersGiveTheSameBytes(t *testing.T) {
	t.Parallel()
	dr, sr := box(1, 3, 500, 301), box(2, 1, 420, 377)
	// A kernel this wide makes even planes of bytes worth sharing out.
	wide := resample.Options{Kernel: kernels.New(24, func(d float64) float64 { return 24 - d })}
	jobs := []job{{dst: yCbCr420, src: yCbCr420, Options: wide}, {dst: rgba, src: yCbCr420, Options: wide}, {dst: foreign64, src: gray}, {dst: floatsOf[1], src: floatsOf[1]}}
	for i, m := range eachKindOfMap(dr, sr) {
		f := mainFormats[i%len(mainFormats)]
		jobs = append(jobs, job{dst: f, src: f, warp: m, Options: resample.Options{Over: i%2 == 0}})
	}
	for _, j := range thinned(jobs, 5) {
		j.dr, j.sr = dr, sr
		src, canvas := j.source(), j.canvas()
		var want []byte
		for _, j.Workers = range []int{0, 3, -1, 1000} {
			dst := j.dst.crop(canvas, dr, packed)
			j.must(t, j.do(dst, src))
			if j.Workers == 0 {
				want = memoryOf(dst)
			}
			same(t, j, memoryOf(dst), want)
		}
	}
}

func TestGoroutinesStartOnlyWhenAskedFor(t *testing.T) {
	for name, call := range callbacks {
		for _, workers := range []int{0, 1, 3} {
			leavesNothingRunning(t, func(touch func()) {
				before := runtime.NumGoroutine()
				var more atomic.Bool
				must(t, call(t.Context(), resample.Options{Workers: workers}, func() {
					if touch(); !more.Load() && runtime.NumGoroutine() > before {
						more.Store(true)
					}
				}))
				if more.Load() != (workers > 1) {
					t.Errorf("%s with %d workers: goroutines started: %t", name, workers, more.Load())
				}
			})
		}
	}
}

func TestSmallJobStaysOnTheCallersGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	src := watched{image.NewGray(size(16, 16)), func() {
		if runtime.NumGoroutine() > before {
			t.Error("a goroutine started")
		}
	}}
	must(t, resample.Resize(image.NewGray(size(12, 12)), src, &resample.Options{Workers: 8}))
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestPanicReachesTheCaller(t *testing.T) {
	mine := errors.New("the caller's own")
	for name, call := range callbacks {
		for _, workers := range []int{1, 4} {
			leavesNothingRunning(t, func(touch func()) {
				var calls atomic.Int64
				got := panicOf(func() {
					must(t, call(t.Context(), resample.Options{Workers: workers}, func() {
						if touch(); calls.Add(1) > 20000 { // from then on, in every goroutine
							panic(mine)
						}
					}))
				})
				if err, _ := got.(error); !errors.Is(err, mine) {
					t.Errorf("%s with %d workers: recovered %v", name, workers, got)
				}
			})
			// The scratch that the panic left behind must do the next job no harm.
			job{dst: rgba, src: foreign, dr: size(9, 9), sr: size(14, 5)}.check(t)
		}
	}
	o := resample.Options{Kernel: kernels.New(2, func(float64) float64 { panic(mine) }), Workers: 4}
	for name, write := range writers {
		if got := panicOf(func() { must(t, write(rgba.noisy(someRect), gray.noisy(someRect), &o)) }); got != mine {
			t.Errorf("%s with a kernel that panics: recovered %v", name, got)
		}
	}
}

func TestCancelledBeforeTheStart(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Unix(0, 0))
	defer cancel()
	for _, m := range eachKindOfMap(someRect, someRect) {
		j := job{dst: rgba, src: rgba, dr: someRect, sr: someRect, warp: m}
		dst := j.canvas()
		if err := j.plan(t).Run(ctx, dst, j.source()); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%v: got error %v", j, err)
		}
		samePixels(t, j, dst, j.canvas())
	}
}

func TestCancellationStopsTheWork(t *testing.T) {
	for name, call := range callbacks {
		for _, workers := range []int{1, 3} {
			leavesNothingRunning(t, func(touch func()) {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				var calls atomic.Int64
				err := call(ctx, resample.Options{Workers: workers}, func() { touch(); calls.Add(1); cancel() })
				if most := int64(workers * 20000); !errors.Is(err, context.Canceled) || calls.Load() > most {
					t.Errorf("%s with %d workers: got error %v after %d pixels, want at most %d", name, workers, err, calls.Load(), most)
				}
			})
		}
	}
}

// A countingContext counts how often it is asked whether it has ended.
type countingContext struct {
	context.Context
	looks int
}

func (c *countingContext) Err() error { c.looks++; return c.Context.Err() }

// Time is not measured here: a million source pixels stand for a millisecond's work.
func TestRunLooksAtItsContextOftenWhateverTheShape(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it reads many megapixels")
	}
	const megapixels = 8
	pix := make([]uint8, megapixels<<20)
	for _, sr := range []image.Rectangle{size(4096, 2048), size(1<<20, 8), size(8, 1<<20)} {
		for _, dr := range []image.Rectangle{size(1, 1), size(max(2, sr.Dx()/16), max(2, sr.Dy()/16))} {
			for _, m := range []*mapping{nil, affine(resample.Scaling(float64(dr.Dx())/float64(sr.Dx()), float64(dr.Dy())/float64(sr.Dy())))} {
				j := job{Options: resample.Options{Kernel: kernels.Box}, dr: dr, sr: sr, warp: m}
				ctx := &countingContext{Context: t.Context()}
				j.must(t, j.plan(t).Run(ctx, image.NewGray(dr), grayOf(sr.Dx(), pix...)))
				if ctx.looks < megapixels {
					t.Errorf("%v: only %d looks", j, ctx.looks)
				}
			}
		}
	}
}

func TestPlanIsSharedSafely(t *testing.T) {
	t.Parallel()
	dr, sr := size(31, 17), size(70, 40)
	for _, m := range thinned(eachKindOfMap(dr, sr), 2) {
		// The plan is new, so the goroutines also race to make its tables for each format.
		p := job{dr: dr, sr: sr, warp: m}.plan(t)
		start := make(chan struct{})
		var wg sync.WaitGroup
		for _, f := range slices.Concat(mainFormats, mainFormats, yCbCrs[:]) {
			j := job{dst: f, src: f, dr: dr, sr: sr, warp: m}
			if !slices.Contains(writableFormats, f) {
				j.dst = rgba
			}
			src, dst := j.source(), j.canvas()
			want := memoryOf(j.result(t, src))
			wg.Go(func() {
				<-start
				p.Needs(dr)
				if err := p.Run(t.Context(), dst, src); err != nil || !slices.Equal(memoryOf(dst), want) {
					t.Errorf("%v: the result differs; error %v", j, err)
				}
			})
		}
		close(start)
		wg.Wait()
	}
}
