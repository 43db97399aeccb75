// Package resize drives a separable resize: it decides which row operations
// to call, on which rows.
package resize

import (
	"context"
	"image"
	"slices"
	"sync/atomic"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A Plan holds the tables for one geometry. Its coordinates start at the
// corners of the source and the destination. It is safe for concurrent use.
type Plan struct {
	ops    *row.Ops
	x, y   *lut.Axis
	method lut.Method

	// acrossFirst runs the horizontal pass first, which is cheaper when rows are
	// added. The order changes the rounding, so only the geometry decides it.
	acrossFirst bool

	copies bool

	// The packed tables depend on the pixels, so the first job to need one makes it.
	filters      [4]atomic.Pointer[row.Filter]
	floatFilters [4]atomic.Pointer[row.FloatFilter]
	pickers      [16]atomic.Pointer[row.Picker]
	ySegments    atomic.Pointer[lut.Segments]
	chroma       atomic.Pointer[[]*chromaPlan]
}

// New returns the plan that resizes src pixels to dst.
func New(ops *row.Ops, dst, src image.Point, m lut.Method) (*Plan, error) {
	return newPlan(ops, lut.Uniform(src.X, dst.X), lut.Uniform(src.Y, dst.Y), m)
}

func newPlan(ops *row.Ops, gx, gy lut.Geometry, m lut.Method) (*Plan, error) {
	x, err := lut.NewAxis(gx, m)
	if err != nil {
		return nil, err
	}
	y := x
	if gx.Centres != nil || gy.Centres != nil || gx.Src != gy.Src || gx.Dst != gy.Dst || gx.First != gy.First || gx.Step != gy.Step || gx.Unit != gy.Unit {
		if y, err = lut.NewAxis(gy, m); err != nil {
			return nil, err
		}
	}
	p := &Plan{ops: ops, x: x, y: y, method: m, acrossFirst: gy.Step < gy.Unit}
	// A row.Picker takes its pixels in order, from within the row. Chroma that
	// lies past the image's end, or an odd kernel, can break that.
	p.copies = x.Longest == 1 && y.Longest == 1 && slices.IsSorted(x.Start) && x.Start[0] >= 0 && int(x.Start[gx.Dst-1]) < x.Src
	return p, nil
}

const (
	// callBudget is the most multiplications in one assembly call, and maxRow
	// the most samples in a row of scratch. Wider jobs go in columns.
	callBudget = 1 << 20
	maxRow     = 1 << 15
)

// Copies reports whether each output pixel is one source pixel.
func (p *Plan) Copies() bool { return p.copies }

// Weights returns the number of weights that p holds, as a measure of its memory.
func (p *Plan) Weights() int { return len(p.x.Start)*p.x.Longest + len(p.y.Start)*p.y.Longest }

// Cost returns about how many multiplications one channel of an output pixel takes.
func (p *Plan) Cost() float64 {
	return float64(p.x.Longest) + float64(p.y.Longest)*float64(p.x.Src)/float64(len(p.x.Start))
}

// Needs returns the source pixels that tile, which is not empty, reads.
func (p *Plan) Needs(tile image.Rectangle) (r image.Rectangle) {
	span := func(a *lut.Axis, from, to int, mode edge.Mode) (int, int) {
		lo, hi := a.Span(from, to)
		return mode.Span(lo, hi, a.Src)
	}
	r.Min.X, r.Max.X = span(p.x, tile.Min.X, tile.Max.X, p.method.Edge)
	r.Min.Y, r.Max.Y = span(p.y, tile.Min.Y, tile.Max.Y, p.method.Edge)
	return r
}

// Scratch is the working memory of one goroutine.
type Scratch struct {
	bytes    [3]byteStage // one for each plane
	floats   floatStage
	widened  wideSource
	segments segmentSum
	pick     row.PickRun
	out      []uint8
	wide     [3][]int16
	sink     wideSink
}

// Run makes the pixels of tile.
func (p *Plan) Run(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	switch pipe.Math {
	case pixel.Copy:
		return p.copyPixels(ctx, s, pipe, tile)
	case pixel.Fixed:
		return p.filterFixed(ctx, s, pipe, tile)
	case pixel.Segments:
		return s.floats.run(ctx, p, pipe, &s.segments, &pipe.Out, tile)
	}
	return s.floats.run(ctx, p, pipe, nil, &pipe.Out, tile)
}

// columns returns how many output pixels to make in one sweep down the image,
// so that at most length source samples, and as many outputs, are in a row.
func (p *Plan) columns(channels, length int) int {
	pixels := int64(length/channels - p.x.Longest)
	dst, src := int64(len(p.x.Start)), int64(p.x.Src)
	n := int(max(1, pixels*dst/max(src, dst)))
	if n > 4*row.Batch {
		n &^= 4*row.Batch - 1
	}
	return n
}

// eachColumn calls run with each part of tile that is at most width wide.
func eachColumn(tile image.Rectangle, width int, run func(image.Rectangle) error) error {
	for part := tile; part.Min.X < tile.Max.X; part.Min.X = part.Max.X {
		part.Max.X = min(part.Min.X+width, tile.Max.X)
		if err := run(part); err != nil {
			return err
		}
	}
	return nil
}
