package engine

import (
	"context"
	"fmt"
	"image"
	"sync"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
)

// A Job is one call in progress, with all the memory that it needs. Jobs are
// pooled, so a warm call allocates nothing.
type Job struct {
	Dst, Src pixel.Image
	OneShot  Plan // for a call that brings no Plan

	plan     *Plan
	ends     pixel.Ends
	stages   *resize.Pipeline // of a resize that is not split into planes
	planes   planes
	canvas   pixel.Image    // has the format of the workers' canvases, for choosing a route
	views    [2]pixel.Image // Dst and Src, where the job takes their channels to mean something else
	palettes [2]pixel.Palette
	tile     image.Rectangle // from the corner of DR

	workers []*worker
	own     *worker // stays with j for light plans, which spares a small job a second pool
	crew    crew
}

var jobs = sync.Pool{New: func() any { return new(Job) }}

// TakeJob returns a Job, which the caller must Release.
func TakeJob() *Job { return jobs.Get().(*Job) }

// Release drops j's hold on the caller's images and returns it to the pool.
func (j *Job) Release() {
	j.releaseWorkers()
	if j.OneShot.Ops != nil {
		j.OneShot = Plan{}
	}
	if j.planes.Luma != nil {
		j.planes = planes{}
	}
	j.plan = nil
	j.stages = nil
	j.Dst.Drop()
	j.Src.Drop()
	if j.views[1].Source != nil {
		j.views = [2]pixel.Image{}
	}
	jobs.Put(j)
}

// bind sets j.ends, and their route, to run p between j's images.
func (j *Job) bind(ctx context.Context, p *Plan, background pixel.Color) error {
	j.plan = p
	e := &j.ends
	e.Ops, e.Dst, e.Src, e.DR, e.SR = p.Ops, &j.Dst, &j.Src, p.DR, p.SR
	e.Edge, e.Background, e.Linear, e.ShowsBackground = p.Method.Edge, background, p.Linear, p.showsBackground
	e.LikeLibjpeg = p.LikeLibjpeg
	e.Raw = nil
	if p.HasSamples {
		if err := e.SetSamples(&p.Samples); err != nil {
			return fmt.Errorf("%w: %w", ErrOption, err)
		}
	}
	if p.mapped != nil && p.resize != nil {
		e.DR = p.live.Add(p.DR.Min)
	}
	return j.chooseRoute(ctx)
}

func (j *Job) planar() bool { return j.ends.Route.Load == pixel.LoadPlanes }

// Run checks what is left to check, then runs p between j's images.
func (j *Job) Run(ctx context.Context, p *Plan) error {
	if p == nil || p.Ops == nil {
		return fmt.Errorf("%w: the Plan is not from PlanResize or PlanWarp", ErrOption)
	}
	if ctx == nil {
		ctx = context.Background()
	}
	if j.warpsPlanes(p) {
		return j.warpPlanes(ctx, p)
	}
	return j.run(ctx, p, p.Background)
}

func (j *Job) run(ctx context.Context, p *Plan, background pixel.Color) error {
	if p.resize != nil {
		defer forgetIfLarge(p.resize)
	}
	if err := j.bind(ctx, p, background); err != nil {
		return err
	}
	tile := p.DR.Intersect(j.Dst.Rect)
	switch {
	case j.Dst.Kind == pixel.YCbCr && tile.Empty():
		return nil
	case !j.Dst.Writable():
		return fmt.Errorf("%w: %T has no Set method", ErrReadOnly, j.Dst.Source)
	case tile.Empty():
		return nil
	}
	made := tile
	if j.ends.Route.OnCanvas && !j.drawsOnDestination() {
		made = j.wholeCells(tile).Intersect(p.DR)
	}
	j.tile = made.Sub(p.DR.Min)
	var chromaNeeds func() image.Rectangle
	if j.planar() && j.Dst.Kind == pixel.YCbCr {
		chromaNeeds = func() image.Rectangle { return j.planes.ChromaNeeds(&j.ends, j.tile) }
	}
	if err := j.secureSource(tile, made, chromaNeeds); err != nil {
		return err
	}
	if j.Src.Detached { // the planes have moved
		if err := j.bind(ctx, p, background); err != nil {
			return err
		}
	}
	if err := j.prepare(ctx); err != nil {
		return err
	}
	return j.share(ctx)
}

// prepare finds the stages of a resize. The first job to take a route makes their tables.
func (j *Job) prepare(ctx context.Context) (err error) {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case j.planar():
		for i := 0; i < len(j.planes.ends) && err == nil; i++ {
			j.planes.stages[i], err = j.planes.Of(i).Pipeline(ctx, &j.planes.ends[i].Route)
		}
	case j.plan.resize != nil && !j.copiesRows():
		j.stages, err = j.plan.resize.Pipeline(ctx, &j.ends.Route)
	}
	return err
}

// secureSource checks that the source covers what the pixels of made read, and copies that
// if writing tile could change it. chromaNeeds, if not nil, gives the cells that are read too.
func (j *Job) secureSource(tile, made image.Rectangle, chromaNeeds func() image.Rectangle) error {
	p := j.plan
	read := p.SR.Intersect(j.Src.Rect)
	if read == p.SR && !pixel.Overlap(&j.Dst, tile, &j.Src, read) {
		return nil
	}
	needs := p.needs(j.worker(0), made)
	covered := needs.In(read)
	if chromaNeeds != nil {
		cells := chromaNeeds()
		covered = covered && cells.In(pixel.Cells(read, j.Src.Sub))
		if !cells.Empty() {
			needs = needs.Union(pixel.Under(cells, j.Src.Sub).Intersect(p.SR))
		}
	}
	if !covered {
		return fmt.Errorf("%w: it has %v, but %v needs %v", ErrCoverage, j.Src.Rect, tile, needs)
	}
	if needs = needs.Intersect(read); pixel.Overlap(&j.Dst, tile, &j.Src, needs) {
		if err := CheckAllocation(needs.Size(), j.Src.Size()); err != nil {
			return err
		}
		j.Src.Detach(needs)
	}
	return nil
}

// open prepares w's pipes.
func (j *Job) open(w *worker) {
	if j.ends.Route.OnCanvas {
		ends := j.ends
		w.canvas.Format, ends.Dst = pixel.CanvasFormat, &w.canvas.Image
		w.pipe.Open(&ends)
	} else if j.Dst.Kind != pixel.YCbCr {
		w.pipe.Open(&j.ends)
	}
	for i := 0; i < len(w.planes) && j.planar(); i++ {
		w.planes[i].Open(&j.planes.ends[i])
	}
}

// runBand makes some rows of j.tile. w is open.
func (j *Job) runBand(ctx context.Context, w *worker, band image.Rectangle) error {
	if j.ends.Route.OnCanvas {
		return j.runOnCanvas(ctx, w, band)
	}
	return j.draw(ctx, w, band)
}

// draw makes the pixels of band, which is counted from the corner of DR, and hands them to w's pipes.
func (j *Job) draw(ctx context.Context, w *worker, band image.Rectangle) error {
	switch p := j.plan; {
	case j.copiesRows():
		return copyRows(ctx, &w.pipe, band)
	case j.planar():
		return j.planes.stages.Run(ctx, &w.resize, &j.ends, &w.planes, &w.pipe.Out, j.tile, band)
	case p.warp != nil:
		return p.warp.Run(ctx, &w.warp, &w.pipe, band)
	case p.mapped != nil:
		band = band.Sub(p.live.Min)
		live := band.Intersect(image.Rectangle{Max: p.live.Size()})
		if err := blankAround(ctx, &w.pipe, band, live); err != nil || live.Empty() {
			return err
		}
		band = live
	}
	return j.stages.Run(ctx, &w.resize, &w.pipe, band)
}

// copiesRows reports whether each row of the result is that row of the source, in whatever format.
func (j *Job) copiesRows() bool { return j.plan.identity && !j.planar() }

func copyRows(ctx context.Context, pipe *pixel.Pipe, band image.Rectangle) error {
	for at := band.Min; at.Y < band.Max.Y && ctx.Err() == nil; at.Y++ {
		pipe.CopyRow(at, at, band.Dx())
	}
	return ctx.Err()
}

// blankAround gives the background to the pixels of band outside live, which lies within it or is empty.
func blankAround(ctx context.Context, pipe *pixel.Pipe, band, live image.Rectangle) error {
	const pixelsAtOnce = 1 << 16
	for _, r := range resize.Around(band, live) {
		for ; !r.Empty() && ctx.Err() == nil; r.Min.Y += 1 + pixelsAtOnce/r.Dx() {
			pipe.Blank(image.Rect(r.Min.X, r.Min.Y, r.Max.X, min(r.Max.Y, r.Min.Y+1+pixelsAtOnce/r.Dx())))
		}
	}
	return ctx.Err()
}
