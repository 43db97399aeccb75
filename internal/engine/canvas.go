package engine

import (
	"context"
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
)

// A job into YCbCr that cannot go plane by plane makes RGBA on a small
// canvas, and converts that while it is still in the cache.

const (
	// A canvas is at most canvasWidth wide. It has a multiple of canvasRows, which is
	// whole blocks of a warp, and about canvasPixels. A resize reads some rows twice between two.
	canvasWidth, canvasRows, canvasPixels = 2048, 48, 1 << 17

	// copiedRows is its height where rows are only converted, and none is read twice.
	copiedRows = 4
)

// needsCanvas reports whether p needs one between j's images. Run has taken the warps that go by planes.
func (j *Job) needsCanvas(p *Plan) bool {
	if j.Dst.Kind != pixel.YCbCr || j.Dst.Straight {
		return false
	}
	resizesPlanes := j.Src.Kind == pixel.YCbCr && !j.Src.Straight && !p.Linear &&
		p.mapped == nil && p.resize != nil && !p.resize.Monotone()
	return !resizesPlanes
}

// drawsOnDestination reports whether the result depends on what the destination holds.
func (j *Job) drawsOnDestination() bool {
	return j.ends.Route.Over || j.plan.mapped != nil && j.plan.Method.Edge == edge.Keep
}

// wholeCells returns the pixels that share the destination's chroma with those of r.
func (j *Job) wholeCells(r image.Rectangle) image.Rectangle {
	return pixel.Under(pixel.Cells(r, j.Dst.Sub), j.Dst.Sub)
}

// runOnCanvas is runBand for such a job. Bands that share a row of cells leave it to the first of them.
func (j *Job) runOnCanvas(ctx context.Context, w *worker, band image.Rectangle) error {
	corner, sub := j.plan.DR.Min, j.Dst.Sub
	cells := pixel.Cells(band.Add(corner), sub)
	if band.Min.Y > j.tile.Min.Y {
		cells.Min.Y = (corner.Y+band.Min.Y-1)/sub.Y + 1
	}
	columns := (band.Dx()-1)/canvasWidth + 1
	width := (cells.Dx()-1)/columns + 1 // evenly, so that no part is too narrow for vector code
	height := canvasRows * max(1, canvasPixels/canvasRows/(width*sub.X)) / sub.Y
	if j.copiesRows() {
		height = copiedRows / sub.Y
	}
	for y := cells.Min.Y; y < cells.Max.Y; y += height {
		for x := cells.Min.X; x < cells.Max.X; x += width {
			part := image.Rect(x, y, x+width, y+height).Intersect(cells)
			if err := j.makeCells(ctx, w, pixel.Under(part, sub)); err != nil {
				return err
			}
		}
	}
	return nil
}

// makeCells makes the part of j.tile that lies in r, which is whole cells of the destination.
func (j *Job) makeCells(ctx context.Context, w *worker, r image.Rectangle) (err error) {
	c, corner := &w.canvas, j.plan.DR.Min
	part := r.Sub(corner).Intersect(j.tile)
	if j.drawsOnDestination() {
		c.Open(j.plan.Ops, &j.Dst, r.Intersect(j.Dst.Rect))
		c.Load()
	} else {
		c.Open(j.plan.Ops, &j.Dst, part.Add(corner))
	}
	if route := &j.ends.Route; j.copiesRows() && route.Math == pixel.Copy && route.Load == pixel.LoadInPlace && route.Store == pixel.StoreInPlace {
		c.Pix, c.Stride = w.pipe.InPlace(part) // the source is the canvas
		err = ctx.Err()
	} else {
		err = j.draw(ctx, w, part)
	}
	if err == nil {
		c.Store()
	}
	return err
}
