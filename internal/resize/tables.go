package resize

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// tables are those of a Plan that depend on the route. The first job to need one makes it.
type tables struct {
	filters          [4]atomic.Pointer[row.Filter]
	floatFilters     [4]atomic.Pointer[row.FloatFilter]
	pickers          [16]atomic.Pointer[row.Picker]
	xFloats, yFloats atomic.Pointer[row.FloatTaps]
	segments         atomic.Pointer[lut.Segments]
	chroma           atomic.Pointer[[]*chromaPlan]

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
	shape, ch := p.ops.Shape, r.Layout.Channels()
	switch r.Math {
	case pixel.Copy:
		return fill(ctx, p, &p.pickers[r.Size-1], func() *row.Picker { return row.NewPicker(ctx, p.x.Start, p.x.Src, r.Size, shape) })
	case pixel.Fixed:
		ch = cmp.Or(r.Size, ch)
		return fill(ctx, p, &p.filters[ch-1], func() *row.Filter { return row.NewFilter(ctx, &p.x.FixedTaps, ch, shape) })
	}
	if r.Math != pixel.Segments && !p.longDown(r) {
		if err := fill(ctx, p, &p.yFloats, func() *row.FloatTaps { return p.y.Floats(ctx) }); err != nil {
			return err
		}
	}
	if p.longAcross(r) {
		return nil
	}
	if err := fill(ctx, p, &p.xFloats, func() *row.FloatTaps { return p.x.Floats(ctx) }); err != nil {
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
