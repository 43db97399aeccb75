package resample

import (
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/warp"
)

// A job is one call in progress, with all the memory that it needs. Jobs are
// pooled, so a warm call allocates nothing.
type job struct {
	dst, src pixel.Image
	ends     pixel.Job
	plan     *Plan
	oneShot  Plan
	planes   resize.Planes
	tile     image.Rectangle // from the corner of dr

	workers []*worker
	crew    crew
}

// A worker is the memory of one goroutine.
type worker struct {
	pipe   pixel.Pipe
	resize resize.Scratch
	warp   warp.Scratch
	start  func() // made once: a go statement with arguments allocates
}

var jobs = sync.Pool{New: func() any { return new(job) }}

func takeJob() *job { return jobs.Get().(*job) }

// release drops j's hold on the caller's images and returns it to the pool.
func (j *job) release() {
	j.dst, j.src, j.plan, j.oneShot, j.planes = pixel.Image{}, pixel.Image{}, nil, Plan{}, resize.Planes{}
	for _, w := range j.workers {
		w.pipe.Close()
	}
	jobs.Put(j)
}

func (j *job) worker(i int) *worker {
	for len(j.workers) <= i {
		w := new(worker)
		w.start = func() { j.help(w) }
		j.workers = append(j.workers, w)
	}
	return j.workers[i]
}

func (j *job) describe(dst, src image.Image) error {
	if err := describe(&j.dst, dst, "destination"); err != nil {
		return err
	}
	return describe(&j.src, src, "source")
}

// bind sets j.ends to run p between j's images.
func (j *job) bind(p *Plan) {
	j.plan = p
	j.ends = pixel.Job{
		Ops: p.ops, Dst: &j.dst, Src: &j.src, DR: p.dr, SR: p.sr,
		Edge: p.method.Edge, Background: p.background, Over: p.over, Linear: p.linear,
		ShowsBackground: p.showsBackground,
		Copies:          p.resize != nil && p.resize.Copies() || p.warp != nil && p.warp.Copies(),
		Samplers:        p.warp != nil,
	}
}

// run checks what is left to check, then runs p between j's images.
func (j *job) run(ctx context.Context, p *Plan) (err error) {
	if p == nil || p.ops == nil {
		return fmt.Errorf("%w: the Plan is not from PlanResize or PlanWarp", ErrOption)
	}
	if ctx == nil {
		ctx = context.Background()
	}
	j.bind(p)
	tile := p.dr.Intersect(j.dst.Clip())
	if p.resize != nil {
		if j.planes, err = p.resize.PlanesFor(&j.ends); err != nil {
			return tableError(err)
		}
	}
	planar := j.planes.Apply() && j.dst.Kind == pixel.YCbCr
	switch {
	case j.dst.Kind == pixel.YCbCr && !planar && !tile.Empty():
		return fmt.Errorf("%w: %T takes only a plain resize from *image.YCbCr", ErrReadOnly, j.dst.Source)
	case j.dst.Kind != pixel.YCbCr && !j.dst.Writable():
		return fmt.Errorf("%w: %T has no Set method", ErrReadOnly, j.dst.Source)
	case tile.Empty():
		return nil
	}
	j.tile = tile.Sub(p.dr.Min)
	if err := j.secureSource(tile, planar); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return j.share(ctx)
}

// secureSource checks that the source covers what tile reads, and copies that
// if writing tile could change it.
func (j *job) secureSource(tile image.Rectangle, planar bool) error {
	p := j.plan
	read := p.sr.Intersect(j.src.Rect)
	if read == p.sr && !pixel.Overlap(&j.dst, tile, &j.src, read) {
		return nil
	}
	needs := p.needs(j.worker(0), tile)
	covered := needs.In(read)
	if planar {
		cells := j.planes.ChromaNeeds(&j.ends, j.tile)
		covered = covered && cells.In(pixel.Cells(read, j.src.Sub))
		needs = needs.Union(pixel.Under(cells, j.src.Sub).Intersect(p.sr))
	}
	if !covered {
		return fmt.Errorf("%w: it has %v, but %v needs %v", ErrCoverage, j.src.Rect, tile, needs)
	}
	if needs = needs.Intersect(read); pixel.Overlap(&j.dst, tile, &j.src, needs) {
		if err := checkAllocation(needs.Size(), j.src.Size()); err != nil {
			return err
		}
		j.src.Detach(needs)
	}
	return nil
}

// runBand makes some rows of j.tile. w's pipe is open.
func (j *job) runBand(ctx context.Context, w *worker, band image.Rectangle) error {
	switch p := j.plan; {
	case j.planes.Apply():
		return j.planes.Run(ctx, &w.resize, &j.ends, &w.pipe.Out, j.tile, band)
	case p.resize != nil:
		return p.resize.Run(ctx, &w.resize, &w.pipe, band)
	default:
		return p.warp.Run(ctx, &w.warp, &w.pipe, band)
	}
}
