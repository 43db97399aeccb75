// Package resize drives a separable resize: it decides which row operations
// to call, on which rows.
package resize

import (
	"context"
	"image"
	"slices"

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

	// inner is outputs whose windows all lie within the source.
	inner image.Rectangle

	copies bool
	placed bool // its rows need not run down the whole source, once and in order

	tables
}

// New returns the plan for two axes.
func New(ops *row.Ops, x, y lut.Placement, m lut.Method) (*Plan, error) {
	p, err := newPlan(context.Background(), ops, x.Geometry(), y.Geometry(), m)
	if err == nil {
		p.placed = y.Step != 0
	}
	return p, err
}

func newPlan(ctx context.Context, ops *row.Ops, gx, gy lut.Geometry, m lut.Method) (*Plan, error) {
	x, err := lut.NewAxis(ctx, gx, m)
	if err != nil {
		return nil, err
	}
	y := x
	if gx.Centres != nil || gy.Centres != nil || gx.Src != gy.Src || gx.Dst != gy.Dst || gx.First != gy.First || gx.Step != gy.Step || gx.Unit != gy.Unit {
		if y, err = lut.NewAxis(ctx, gy, m); err != nil {
			return nil, err
		}
	}
	p := &Plan{ops: ops, x: x, y: y, method: m, acrossFirst: gy.Pitch() < gy.Unit}
	p.inner.Min.X, p.inner.Max.X = x.Inner()
	p.inner.Min.Y, p.inner.Max.Y = y.Inner()
	// A row.Picker takes its pixels in order, from within the row. Chroma that
	// lies past the image's end, or an odd kernel, can break that.
	p.copies = x.Longest == 1 && y.Longest == 1 && slices.IsSorted(x.Start) && x.Start[0] >= 0 && int(x.Start[gx.Dst-1]) < x.Src
	if p.bytes.Add(int64(x.Bytes())); y != x {
		p.bytes.Add(int64(y.Bytes()))
	}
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

// Cost returns about how many multiplications one channel of an output pixel takes.
func (p *Plan) Cost() float64 {
	return float64(p.x.Longest) + float64(p.y.Longest)*float64(p.x.Extent)/float64(len(p.x.Start))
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

// Close drops s's hold on a plan's tables and on the caller's memory.
func (s *Scratch) Close() {
	for i := range s.bytes {
		b := &s.bytes[i]
		b.plan, b.pass.Filter, b.taps.Weights = nil, nil, nil
	}
	f := &s.floats
	f.plan, f.x, f.y, f.pass.FloatFilter = nil, nil, nil, nil
	s.segments.plan, s.segments.table, s.segments.taps.Weights, s.pick.Picker = nil, nil, nil, nil
}

// Run makes the pixels of tile. One window that leaves the source has all the rows
// of its part copied, so a large tile's rim goes apart from the rest.
func (p *Plan) Run(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	const leastWidth = 256
	inner := tile.Intersect(p.inner)
	if inner == tile || inner.Dx() < leastWidth || pipe.Load != pixel.LoadInPlace || p.acrossFirst {
		return p.runPart(ctx, s, pipe, tile)
	}
	for _, part := range Around(tile, inner) {
		if !part.Empty() {
			if err := p.runPart(ctx, s, pipe, part); err != nil {
				return err
			}
		}
	}
	return p.runPart(ctx, s, pipe, inner)
}

// Around returns the parts of outer that lie above, below, left and right of inner, which is within it or empty.
func Around(outer, inner image.Rectangle) [4]image.Rectangle {
	if inner.Empty() {
		return [4]image.Rectangle{outer}
	}
	return [...]image.Rectangle{
		image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, inner.Min.Y), image.Rect(outer.Min.X, inner.Max.Y, outer.Max.X, outer.Max.Y),
		image.Rect(outer.Min.X, inner.Min.Y, inner.Min.X, inner.Max.Y), image.Rect(inner.Max.X, inner.Min.Y, outer.Max.X, inner.Max.Y),
	}
}

func (p *Plan) runPart(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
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
	return p.outputs(length/channels, max(p.x.Extent, len(p.x.Start)))
}

// sourceColumns is columns with no limit on the outputs.
func (p *Plan) sourceColumns(channels, length int) int { return p.outputs(length/channels, p.x.Extent) }

// outputs returns how many outputs read so many pixels, of the whole row's.
func (p *Plan) outputs(pixels, whole int) int {
	dst := int64(len(p.x.Start))
	n := int(min(max(1, int64(pixels-p.x.Longest)*dst/int64(whole)), 2*dst+8*row.Batch))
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
