// Package resize drives a separable resize.
//
// A [Plan] holds the taps of one geometry. For each route that it is run on, it makes a [Pipeline]: a short list of
// stages, each with its own table. choose.go says which stages, and pipeline.go runs them.
package resize

import (
	"context"
	"image"
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Plan holds the taps of one geometry. Its coordinates start at the
// corners of the source and the destination. It is safe for concurrent use.
type Plan struct {
	ops    *row.Ops
	x, y   *lut.Axis
	placed [2]lut.Placement // what New was given
	method lut.Method

	// addsRows says that the result has more rows than the part of the source that it shows.
	addsRows bool

	// byteTaps are the horizontal ones for plain bytes in fixed point, and byteError is as in lut.Axis.
	byteTaps  *row.FixedTaps
	byteError float64

	// These lists only grow, and are replaced whole when they do.
	pipelines atomic.Pointer[[]*Pipeline]
	chroma    atomic.Pointer[[]*chromaPlan]

	bytes atomic.Int64 // of the axes and the pipelines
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
	if !sameGeometry(&gx, &gy) {
		y, err = lut.NewAxis(ctx, gy, m)
		if err != nil {
			return nil, err
		}
	}
	p := planOf(ops, x, y, m)
	p.addsRows = gy.Pitch() < gy.Unit
	p.chooseByteTaps(ctx)
	return p, ctx.Err()
}

// chooseByteTaps gives a short pass over bytes the few fraction bits with which AVX2
// multiplies bytes, at nearly twice the speed; but only if the error stays small.
func (p *Plan) chooseByteTaps(ctx context.Context) {
	// Three planes that are each off by this much still make a colour within the promise.
	const mostError = 0.32
	x := p.x
	p.byteTaps, p.byteError = &x.FixedTaps, x.Error
	if x.Weights == nil || x.Longest < 3 || x.Longest > row.MostUnrolledTaps || !p.acrossFirst(row.Bytes) {
		return
	}
	p.byteTaps, p.byteError = x.Coarser(ctx, row.ByteShift(x.Longest))
	if p.FixedError(false) > mostError {
		p.byteTaps, p.byteError = &x.FixedTaps, x.Error
		return
	}
	p.bytes.Add(int64(2 * len(p.byteTaps.Weights)))
}

func sameGeometry(a, b *lut.Geometry) bool {
	return a.Centres == nil && b.Centres == nil &&
		a.Src == b.Src && a.Dst == b.Dst && a.First == b.First && a.Step == b.Step && a.Unit == b.Unit
}

func planOf(ops *row.Ops, x, y *lut.Axis, m lut.Method) *Plan {
	p := &Plan{ops: ops, x: x, y: y, method: m}
	p.bytes.Add(int64(x.Bytes()))
	if y != x {
		p.bytes.Add(int64(y.Bytes()))
	}
	return p
}

// Pipeline returns the stages for a route. The first call for each route makes their tables, unless ctx ends.
func (p *Plan) Pipeline(ctx context.Context, r *pixel.Route) (*Pipeline, error) {
	var made *Pipeline
	for {
		var known []*Pipeline
		list := p.pipelines.Load()
		if list != nil {
			known = *list
		}
		for _, line := range known {
			if line.route == *r {
				return line, nil
			}
		}
		if made == nil {
			made = chooseStages(ctx, p, r)
		}
		if err := ctx.Err(); err != nil {
			return nil, err // its tables may be unfinished
		}
		longer := append([]*Pipeline{made}, known...)
		if p.pipelines.CompareAndSwap(list, &longer) {
			p.bytes.Add(int64(made.bytes))
			return made, nil
		}
	}
}

// Bytes returns the memory of the tables that p has so far.
func (p *Plan) Bytes() int64 {
	bytes := p.bytes.Load()
	if list := p.chroma.Load(); list != nil {
		for _, c := range *list {
			bytes += c.plan.Bytes()
		}
	}
	return bytes
}

// Copies reports whether each output pixel is one source pixel.
func (p *Plan) Copies() bool { return p.Longest() == 1 }

// Longest returns the most taps that an output has along either axis.
func (p *Plan) Longest() int { return max(p.x.Longest, p.y.Longest) }

// Overshoots reports whether some weight is negative.
func (p *Plan) Overshoots() bool { return !(max(p.x.Gain, p.y.Gain) < 1+1e-9) }

// Cost returns about how many multiplications one channel of an output pixel takes.
func (p *Plan) Cost() float64 {
	return float64(p.x.Longest) + float64(p.y.Longest)*float64(p.x.Extent)/float64(len(p.x.Start))
}

// Needs returns the source pixels that tile reads.
func (p *Plan) Needs(tile image.Rectangle) image.Rectangle {
	r := p.sourceRows(p.sourceColumns(tile))
	r.Min.X, r.Max.X = p.method.Edge.Span(r.Min.X, r.Max.X, p.x.Src)
	r.Min.Y, r.Max.Y = p.method.Edge.Span(r.Min.Y, r.Max.Y, p.y.Src)
	return r
}

// sourceColumns replaces the columns of r, which is not empty, by those of the source that they
// read. These may lie outside the source, where the edge mode extends it.
func (p *Plan) sourceColumns(r image.Rectangle) image.Rectangle {
	r.Min.X, r.Max.X = p.x.Span(r.Min.X, r.Max.X)
	return r
}

// sourceRows does the same for its rows.
func (p *Plan) sourceRows(r image.Rectangle) image.Rectangle {
	r.Min.Y, r.Max.Y = p.y.Span(r.Min.Y, r.Max.Y)
	return r
}

// outputsReading returns how many neighbouring output pixels read at most so many source pixels of a row, and at least 1.
func (p *Plan) outputsReading(pixels int) int {
	outputs := int64(len(p.x.Start))
	n := int(min(max(1, int64(pixels-p.x.Longest)*outputs/int64(p.x.Extent)), 2*outputs+2*wholeVectors))
	if n > wholeVectors {
		n &^= wholeVectors - 1
	}
	return n
}
