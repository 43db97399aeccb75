package main

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
)

// memoryBudget returns how many bytes the files in progress may need between them.
// Garbage, and gaps in the heap, can each take as many again.
func memoryBudget() int64 { return max(1, min(1<<30, memoryLeft()/3)) }

// runJobs does every job, several at once, and reports those that fail.
func (s *settings) runJobs(op operation, jobs []job, memory *budget) error {
	r := &runner{settings: *s, op: op, memory: memory, report: newReporter(len(jobs))}
	// Decoding takes most of the time and uses one core, so files come first.
	atOnce := min(s.options.Workers, len(jobs))
	r.options.Workers /= atOnce

	var failed atomic.Int64
	var group errgroup.Group
	group.SetLimit(atOnce)
	for _, j := range jobs {
		group.Go(func() error {
			defer r.report.fileDone()
			err := r.do(j)
			if err != nil {
				failed.Add(1)
				r.report.say(j.in, describe(err))
			}
			return err
		})
	}
	err := group.Wait()
	r.report.close()
	switch {
	case err == nil:
		return nil
	case len(jobs) == 1:
		return errReported
	}
	return fmt.Errorf("%d of %d files failed", failed.Load(), len(jobs))
}

// A budget shares memory between jobs.
type budget struct {
	total int64
	free  *semaphore.Weighted
}

func newBudget(total int64) *budget { return &budget{total, semaphore.NewWeighted(total)} }

// reserve waits until that many bytes are free. A job that needs more than
// there are runs alone.
func (b *budget) reserve(bytes int64) (release func()) {
	bytes = min(bytes, b.total)
	_ = b.free.Acquire(context.Background(), bytes) // it fails only if cancelled
	return func() {
		// Left to itself, the collector lets as much garbage pile up as is in
		// use. Pixels hold no pointers, so collecting now is quick.
		if bytes > b.total/16 {
			runtime.GC()
		}
		b.free.Release(bytes)
	}
}
