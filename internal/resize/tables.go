package resize

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// tables are those of a Plan that depend on the route. The first job to need one makes it.
type tables struct {
	filters      [row.BigWords + 1][4]atomic.Pointer[row.Filter] // by source and channels
	fineFilters  [row.BigWords + 1][4]atomic.Pointer[row.Filter]
	floatFilters [4]atomic.Pointer[row.FloatFilter]
	pickers      [16]atomic.Pointer[row.Filter]
	xFloats      atomic.Pointer[row.Listed[float32]]

	// These are for the vertical pass. Only yFloats and segments name source rows, and the others places in order.
	order                    atomic.Pointer[schedule]
	yPaired, yRounded        atomic.Pointer[row.Listed[int16]]
	yFloats, yPlaced, yWords atomic.Pointer[row.Listed[float32]]
	blocks                   [pixel.Centred + 1]atomic.Pointer[blocks]
	fineBlocks               atomic.Pointer[blocks]
	segments                 atomic.Pointer[lut.Segments]

	chroma atomic.Pointer[[]*chromaPlan]

	bytes atomic.Int64 // of all the plan's tables but chroma
}

// fill makes the table of an empty slot, unless ctx ends. Goroutines that race make equal tables.
func fill[T any, P interface {
	*T
	Bytes() int
}](ctx context.Context, p *Plan, slot *atomic.Pointer[T], build func() P) error {
	if slot.Load() != nil {
		return nil
	}
	table := build()
	if ctx.Err() == nil && slot.CompareAndSwap(nil, table) {
		p.bytes.Add(int64(table.Bytes()))
	}
	return ctx.Err()
}

// Prepare makes the tables that Run needs for a route, unless ctx ends.
func (p *Plan) Prepare(ctx context.Context, r *pixel.Route) error {
	if p.Monotone() {
		return p.prepareMonotone(ctx, r.Layout.Channels())
	}
	if r.Math != pixel.Segments && !p.longDown(r) {
		if err := fill(ctx, p, &p.order, func() *schedule { return newSchedule(ctx, p.y) }); err != nil {
			return err
		}
	}
	switch r.Math {
	case pixel.Copy:
		return fill(ctx, p, &p.pickers[r.Size-1], func() *row.Filter { return row.NewPicker(ctx, p.x.Start, r.Size, p.ops.Shape) })
	case pixel.Fixed:
		return p.prepareFixed(ctx, r)
	}
	return cmp.Or(p.prepareFloatsDown(ctx, r), p.prepareFloatsAcross(ctx, r))
}

// filterSource returns what the horizontal pass of a route in fixed point reads.
func (p *Plan) filterSource(r *pixel.Route) row.Source {
	if p.acrossFirst(r) && plain(r) {
		return row.Bytes
	}
	return row.Wide
}

func (p *Plan) prepareFixed(ctx context.Context, r *pixel.Route) (err error) {
	switch order := p.order.Load(); {
	case p.toBytes(r):
		err = fill(ctx, p, &p.yRounded, func() *row.Listed[int16] {
			return lut.List(ctx, p.y, order.place, func(w float64) int16 { return int16(min(math.Round(float64(w*(1<<15))), math.MaxInt16)) })
		})
	case !p.inBlocks(r):
		err = fill(ctx, p, &p.yPaired, func() *row.Listed[int16] { return order.paired(ctx, &p.y.FixedTaps) })
	case r.Form == pixel.Centred:
		err = fill(ctx, p, &p.blocks[r.Form], func() *blocks { return order.blocks(ctx, p.y.Coarser(ctx, straightShift)) })
	default:
		err = fill(ctx, p, &p.blocks[r.Form], func() *blocks { return order.blocks(ctx, &p.y.FixedTaps) })
	}
	source, ch := p.filterSource(r), channels(r)
	return cmp.Or(err, fill(ctx, p, &p.filters[source][ch-1], func() *row.Filter { return row.NewFilter(ctx, &p.x.FixedTaps, ch, source, p.ops.Shape) }))
}

func toFloat(w float64) float32 { return float32(w) }

// floatTaps returns those of an axis by their source pixels.
func floatTaps(ctx context.Context, a *lut.Axis) *row.Listed[float32] {
	return lut.List(ctx, a, func(i, k int) int32 { return a.Start[i] + int32(k) }, toFloat)
}

func (p *Plan) prepareFloatsDown(ctx context.Context, r *pixel.Route) error {
	order := p.order.Load()
	switch {
	case r.Math == pixel.Segments || p.longDown(r):
		return nil
	case r.Store == pixel.StoreWords:
		return fill(ctx, p, &p.yWords, func() *row.Listed[float32] {
			return lut.List(ctx, p.y, order.place, func(w float64) float32 { return float32(w * math.MaxUint16) })
		})
	case p.floatsAcrossFirst(r):
	case r.Math == pixel.Fine:
		return fill(ctx, p, &p.fineBlocks, func() *blocks { return order.blocks(ctx, p.y.Fine(ctx)) })
	case r.Load == pixel.LoadInPlace:
		if err := fill(ctx, p, &p.yFloats, func() *row.Listed[float32] { return floatTaps(ctx, p.y) }); err != nil {
			return err
		}
	}
	return fill(ctx, p, &p.yPlaced, func() *row.Listed[float32] { return lut.List(ctx, p.y, order.place, toFloat) })
}

func (p *Plan) prepareFloatsAcross(ctx context.Context, r *pixel.Route) error {
	shape, ch := p.ops.Shape, r.Layout.Channels()
	switch {
	case p.longAcross(r):
		return nil
	case r.Math == pixel.Fine && p.floatsAcrossFirst(r):
		return fill(ctx, p, &p.fineFilters[r.Source][ch-1], func() *row.Filter { return row.NewFilter(ctx, p.x.Fine(ctx), ch, r.Source, shape) })
	}
	if err := fill(ctx, p, &p.xFloats, func() *row.Listed[float32] { return floatTaps(ctx, p.x) }); err != nil {
		return err
	}
	return fill(ctx, p, &p.floatFilters[ch-1], func() *row.FloatFilter { return row.NewFloatFilter(ctx, p.xFloats.Load(), ch, shape) })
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
