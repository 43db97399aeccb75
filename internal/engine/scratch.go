package engine

import (
	"sync"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/warp"
)

// A worker is the memory of one goroutine.
type worker struct {
	pipe   pixel.Pipe
	planes [3]pixel.Pipe
	canvas pixel.Canvas
	resize resize.Scratch
	warp   warp.Scratch

	job   *Job
	start func() // made once: a go statement with arguments allocates
}

// Scratch only grows. So jobs that may need much have a pool of their own, which
// the collector empties when they stop coming, however many others go on.
var lightWorkers, heavyWorkers sync.Pool

// heavyTaps is the longest window of a resize whose scratch is light.
const heavyTaps = 128

func (p *Plan) pool() *sync.Pool {
	if p.resize != nil && p.resize.Longest() > heavyTaps || p.warp != nil && p.warp.Heavy() {
		return &heavyWorkers
	}
	return &lightWorkers
}

// worker returns the ith of j, which has its plan.
func (j *Job) worker(i int) *worker {
	for len(j.workers) <= i {
		pool := j.plan.pool()
		if len(j.workers) > 0 || pool != &lightWorkers {
			j.workers = append(j.workers, j.hire(pool))
			continue
		}
		if j.own == nil {
			j.own = j.hire(pool)
		}
		j.workers = append(j.workers, j.own)
	}
	return j.workers[i]
}

func (j *Job) hire(pool *sync.Pool) *worker {
	w, ok := pool.Get().(*worker)
	if !ok {
		w = new(worker)
		w.start = func() { w.job.help(w) }
	}
	w.job = j
	return w
}

func (j *Job) releaseWorkers() {
	for i, w := range j.workers {
		w.pipe.Close()
		w.canvas.Close()
		for k := 0; k < len(w.planes) && j.planes.Luma != nil; k++ {
			w.planes[k].Close()
		}
		w.resize.Close()
		if w != j.own {
			w.job, j.workers[i] = nil, nil
			j.plan.pool().Put(w)
		}
	}
	j.workers = j.workers[:0]
}
