// Package resize drives a separable resize: it decides which row operations
// to call, on which rows.
package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Plan holds the tables for one geometry. Its coordinates start at the
// corners of the source and the destination. It is safe for concurrent use.
type Plan struct {
	ops    *row.Ops
	x, y   *lut.Axis
	placed [2]lut.Placement // what New was given
	method lut.Method

	// The horizontal pass runs first if the plan enlarges, which is to add rows; and for plain bytes, if
	// bytesAcrossFirst. The order changes the rounding, so only the geometry and the route decide it.
	enlarges, bytesAcrossFirst bool

	// inner is outputs whose windows all lie within the source.
	inner image.Rectangle

	tables
}

// New returns the plan for two axes.
func New(ops *row.Ops, x, y lut.Placement, m lut.Method) (*Plan, error) {
	if m.Kernel == kernels.BicubicMonotone {
		return planOf(ops, lut.NewMonotoneAxis(x.Geometry()), lut.NewMonotoneAxis(y.Geometry()), m), nil
	}
	p, err := newPlan(context.Background(), ops, x.Geometry(), y.Geometry(), m)
	if err == nil {
		p.placed = [2]lut.Placement{x, y}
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
	p := planOf(ops, x, y, m)
	p.enlarges = gy.Pitch() < gy.Unit
	p.bytesAcrossFirst = p.enlarges || acrossIsCheaper(x, y)
	return p, nil
}

func planOf(ops *row.Ops, x, y *lut.Axis, m lut.Method) *Plan {
	p := &Plan{ops: ops, x: x, y: y, method: m}
	p.inner.Min.X, p.inner.Max.X = x.Inner()
	p.inner.Min.Y, p.inner.Max.Y = y.Inner()
	if p.bytes.Add(int64(x.Bytes())); y != x {
		p.bytes.Add(int64(y.Bytes()))
	}
	return p
}

// acrossIsCheaper reports whether the horizontal pass should go first though rows are dropped. Its samples cost
// more than the vertical pass's, but it needs no unpacking. So it does if it has at most 3½ rows for each output, and narrows them too.
func acrossIsCheaper(x, y *lut.Axis) bool {
	width, height := int64(len(x.Start)), int64(len(y.Start))
	rows := min(int64(y.Extent), height*int64(y.Longest))
	return 2*rows <= 7*height && rows*width <= 2*height*int64(x.Extent)
}

const (
	// callBudget is the most multiplications in one assembly call, and maxRow
	// the most samples in a row of scratch. Wider jobs go in columns.
	callBudget = 1 << 20
	maxRow     = 1 << 15
)

// Copies reports whether each output pixel is one source pixel.
func (p *Plan) Copies() bool { return p.Longest() == 1 }

// SuitsBlocks reports whether a vertical sum has so few rows that it can take them all at once.
func (p *Plan) SuitsBlocks() bool { return p.y.Longest <= 128 }

// Cost returns about how many multiplications one channel of an output pixel takes.
func (p *Plan) Cost() float64 {
	return float64(p.x.Longest) + float64(p.y.Longest)*float64(p.x.Extent)/float64(len(p.x.Start))
}

// span returns the pixels of the endless source that part, which is not empty, reads.
func (p *Plan) span(part image.Rectangle) (r image.Rectangle) {
	r.Min.X, r.Max.X = p.x.Span(part.Min.X, part.Max.X)
	r.Min.Y, r.Max.Y = p.y.Span(part.Min.Y, part.Max.Y)
	return r
}

// Needs returns the source pixels that those are.
func (p *Plan) Needs(tile image.Rectangle) image.Rectangle {
	r := p.span(tile)
	r.Min.X, r.Max.X = p.method.Edge.Span(r.Min.X, r.Max.X, p.x.Src)
	r.Min.Y, r.Max.Y = p.method.Edge.Span(r.Min.Y, r.Max.Y, p.y.Src)
	return r
}

// Scratch is the working memory of one goroutine.
type Scratch struct {
	fixed  [3]fixedStage // one for each plane
	wide   [3][]int16
	picked ring[uint8]
	floats floatStage
	planes [3]planeSink
}

// Close drops s's hold on a plan's tables.
func (s *Scratch) Close() {
	for i := range s.fixed {
		if b := &s.fixed[i]; b.pass.Filter != nil {
			b.close()
		}
	}
	if s.floats.plan != nil {
		s.floats.close()
	}
}

// Run makes the pixels of tile. One window that leaves the source has all the rows
// of its part copied, so a large tile's rim goes apart from the rest.
func (p *Plan) Run(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	const leastWidth = 256
	inner := tile.Intersect(p.inner)
	if inner == tile || inner.Dx() < leastWidth || pipe.Load != pixel.LoadInPlace || !p.sumsSource(&pipe.Route) {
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

// sumsSource reports whether a route starts with the vertical pass.
func (p *Plan) sumsSource(r *pixel.Route) bool {
	if r.Math <= pixel.Fixed {
		return r.Math == pixel.Fixed && !p.acrossFirst(r)
	}
	return !p.Monotone() && !p.floatsAcrossFirst(r)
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
	}
	return s.floats.run(ctx, p, pipe, &pipe.Out, tile)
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

// eachColumn calls run with each part of tile that is about width wide, or less.
func eachColumn(tile image.Rectangle, width int, run func(image.Rectangle) error) error {
	if whole := 4 * row.Batch; tile.Dx() > width && width > whole { // whole vectors, and no narrow rest
		parts := (tile.Dx()-1)/width + 1
		width = ((tile.Dx()-1)/parts/whole + 1) * whole
	}
	for part := tile; part.Min.X < tile.Max.X; part.Min.X = part.Max.X {
		part.Max.X = min(part.Min.X+width, tile.Max.X)
		if err := run(part); err != nil {
			return err
		}
	}
	return nil
}

// eachStrip calls run for each n ≤ height rows of part, until ctx ends. It cuts at the multiples of height.
func eachStrip(ctx context.Context, part image.Rectangle, height int, run func(y, n int)) error {
	for y, n := part.Min.Y, 0; y < part.Max.Y; y += n {
		if err := ctx.Err(); err != nil {
			return err
		}
		n = min(height-y%height, part.Max.Y-y)
		run(y, n)
	}
	return ctx.Err() // run may have given up
}
