// Package measure checks and times the implementations of one case.
package measure

import (
	"fmt"
	"image"
	"image/draw"
	"runtime"
	"time"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
)

// A Stage is a job and its images. Implementations share them, so that none
// gains from where its memory happens to lie.
type Stage struct {
	job job.Job
	dst draw.Image
	src image.Image
}

// NewStage makes the images of a job.
func NewStage(j job.Job) Stage { return Stage{j, j.NewDst(), j.NewSrc()} }

// A Runner is an implementation that is ready to do a stage's job.
type Runner struct {
	Stage
	Impl impl.Impl
	call impl.Call
}

// Prepare does all the work that is left out of the time.
func (s Stage) Prepare(i impl.Impl) (*Runner, error) {
	call, err := i.Prepare(s.job, s.dst, s.src)
	if err != nil {
		return nil, fmt.Errorf("preparing %s: %w", i.Name, err)
	}
	return &Runner{s, i, call}, nil
}

// Run does the job once.
func (r *Runner) Run() error { return r.call.Run() }

// Close frees what the implementation holds.
func (r *Runner) Close() {
	if r.call.Close != nil {
		r.call.Close()
	}
}

// Check does the job on a blank destination and compares the result with
// float64 arithmetic. It must come before any other run.
func (r *Runner) Check() (picture.Difference, error) {
	if r.Impl.Blank {
		return picture.Difference{}, nil
	}
	clear(job.Bytes(r.dst))
	if err := r.Run(); err != nil {
		return picture.Difference{}, err
	}
	var got image.Image = r.dst
	if r.call.Output != nil {
		got = r.call.Output()
	}
	return r.Impl.Model(r.job).Compare(got, r.src, r.job.DstRect())
}

// Confine holds Go to the threads that the implementation is meant to use, for
// some libraries take all they find. It returns the function that undoes this.
func (r *Runner) Confine() (release func()) {
	threads := 1
	if r.Impl.Parallel {
		threads = 2
	}
	before := runtime.GOMAXPROCS(threads)
	return func() { runtime.GOMAXPROCS(before) }
}

// A Sample is the time of one call, taken over several.
type Sample struct {
	Calls int
	// Mean is over all the calls, and Least over the fastest batch of them.
	Mean, Least float64 // seconds
}

// batchTime is long enough to hide the cost of reading the clock.
const batchTime = 50 * time.Microsecond

// Sample repeats the job for about the given time, and at least once.
func (r *Runner) Sample(length time.Duration) (Sample, error) {
	defer r.Confine()()
	runtime.GC() // so that nobody pays for another's garbage
	// An untimed call fills the caches and the pools.
	if _, err := r.batch(1); err != nil {
		return Sample{}, err
	}
	var s Sample
	var total time.Duration
	for size := 1; s.Calls == 0 || total < length; {
		took, err := r.batch(size)
		if err != nil {
			return Sample{}, err
		}
		if each := took.Seconds() / float64(size); s.Least == 0 || each < s.Least {
			s.Least = each
		}
		s.Calls, total = s.Calls+size, total+took
		if took < batchTime {
			size *= 2
		}
	}
	s.Mean = total.Seconds() / float64(s.Calls)
	return s, nil
}

func (r *Runner) batch(calls int) (time.Duration, error) {
	start := time.Now()
	for range calls {
		if err := r.Run(); err != nil {
			return 0, err
		}
	}
	return time.Since(start), nil
}
