package engine

import (
	"context"
	"errors"
	"image"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/resample/resample/internal/pixel"
)

// workPerWorker is the least work, in multiplications, that repays starting
// and waiting for a goroutine: about 150 µs of vector code.
const workPerWorker = 1 << 23

// methodCost is the work in reaching one pixel through At or Set.
const methodCost = 512

// A crew is the goroutines that share a job. Each takes the next band until
// none is left, so a slow band or a late start holds nobody up.
type crew struct {
	ctx    context.Context
	height int // of a band
	next   atomic.Int64
	done   sync.WaitGroup

	mu       sync.Mutex
	err      error
	panicked bool
	value    any // of the first panic
}

// errExited reports a worker that a caller's function ended with runtime.Goexit.
var errExited = errors.New("resample: a worker's goroutine exited")

// crewSize returns how many goroutines j is worth.
func (j *Job) crewSize() int {
	p, n := j.plan, j.plan.Workers
	if n == 0 || n == 1 {
		return 1
	}
	if n < 0 {
		n = runtime.GOMAXPROCS(0)
	}
	var cost float64
	if p.resize != nil {
		cost = p.resize.Cost()
	} else {
		cost = 4 * p.warp.Cost()
	}
	cost *= float64(j.Src.Depth * j.Src.Layout.Channels())
	if j.Src.Kind == pixel.Other || j.Dst.Kind == pixel.Other {
		cost += methodCost
	}
	work := cost * float64(j.tile.Dx()) * float64(j.tile.Dy())
	return int(max(1, min(float64(n), float64(j.tile.Dy()), work/workPerWorker)))
}

// share runs j on as many goroutines as it is worth. All have ended when it
// returns, and a panic in any of them goes on in the caller's.
func (j *Job) share(ctx context.Context) error {
	n, own := j.crewSize(), j.worker(0)
	if n == 1 {
		j.open(own)
		return j.runBand(ctx, own, j.tile)
	}
	// Bands overlap in the source, so they are few; but enough to even out the load.
	const bandsEach, evenRows = 8, 32
	c := &j.crew
	c.ctx, c.height = ctx, (j.tile.Dy()+n-1)/n
	if c.height > evenRows {
		c.height = (c.height/bandsEach + evenRows) &^ (evenRows - 1)
	}
	c.next.Store(0)
	c.done.Add(n)
	j.worker(n - 1)
	for _, w := range j.workers[1:n] {
		go w.start()
	}
	defer func() {
		c.done.Wait() // also if the caller's own goroutine is exiting
		c.ctx, c.err, c.panicked, c.value = nil, nil, false, nil
	}()
	j.help(own)
	c.done.Wait()
	if c.panicked {
		panic(c.value)
	}
	return c.err
}

// help takes bands until none is left.
func (j *Job) help(w *worker) {
	c, err := &j.crew, errExited
	defer c.done.Done()
	defer func() {
		value := recover()
		if err == nil {
			return
		}
		c.next.Store(int64(j.tile.Dy())) // stop the others
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.err = err; value != nil && !c.panicked {
			c.panicked, c.value = true, value
		}
	}()
	j.open(w)
	err = j.takeBands(w)
}

func (j *Job) takeBands(w *worker) error {
	c := &j.crew
	for {
		top := j.tile.Min.Y + int(c.next.Add(int64(c.height))) - c.height
		if top >= j.tile.Max.Y {
			return nil
		}
		band := image.Rect(j.tile.Min.X, top, j.tile.Max.X, min(top+c.height, j.tile.Max.Y))
		if err := j.runBand(c.ctx, w, band); err != nil {
			return err
		}
	}
}
