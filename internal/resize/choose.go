package resize

import (
	"cmp"
	"context"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// This file decides which stages a resize has. Their order changes the rounding, so it rests
// on the route and the geometry alone: never on the tile or the back end.

// A builder makes a Pipeline. Each kind of stage has a method of it, beside the stage,
// that makes its table and narrows the sweeps to what its memory allows.
type builder struct {
	*Pipeline
	ctx      context.Context
	channels int
}

// chooseStages returns the Pipeline for a route. It is of no use if ctx has ended.
func chooseStages(ctx context.Context, p *Plan, r *pixel.Route) *Pipeline {
	line := &Pipeline{plan: p, route: *r, sweepWidth: math.MaxInt32, requestWidth: math.MaxInt32}
	b := &builder{Pipeline: line, ctx: ctx, channels: channels(r)}
	for _, add := range p.stagesOf(r) {
		if ctx.Err() == nil {
			add(b)
		}
	}
	return line
}

// A recipe is the methods that add each stage.
type recipe []func(*builder)

func (p *Plan) stagesOf(r *pixel.Route) recipe {
	switch {
	case p.Monotone():
		return recipe{(*builder).acrossMonotone, (*builder).downMonotone, (*builder).storeFloats}
	case r.Math == pixel.Copy:
		return recipe{(*builder).pickColumns, (*builder).repeatRows, (*builder).storeBytes}
	case r.Math == pixel.Fixed:
		return p.fixedStages(r)
	case r.Math == pixel.Fine:
		return p.fineStages(r)
	}
	return p.floatStages(r)
}

func (p *Plan) fixedStages(r *pixel.Route) recipe {
	switch plain := takesPlainBytes(r); {
	case p.halves(r):
		return recipe{(*builder).halve, (*builder).storeBytes}
	case plain && r.Store == pixel.StoreInPlace && p.roundsProducts():
		return recipe{(*builder).acrossSource, (*builder).downToBytes, (*builder).storeInPlace}
	case plain && p.acrossFirst(row.Bytes):
		return recipe{(*builder).acrossSource, (*builder).downWide, (*builder).storeWide}
	case p.addsRows:
		return recipe{(*builder).widen, (*builder).acrossWide, (*builder).downWide, (*builder).storeWide}
	case r.Size > 0 && r.Form != pixel.Linear: // the sum of bytes can multiply by alpha itself
		return recipe{(*builder).downIntegers, (*builder).acrossWide, (*builder).storeWide}
	}
	return recipe{(*builder).widen, (*builder).downWide, (*builder).acrossWide, (*builder).storeWide}
}

func (p *Plan) fineStages(r *pixel.Route) recipe {
	switch {
	case r.Form != pixel.Plain:
		return recipe{(*builder).widen, (*builder).acrossWide, (*builder).downFloats, (*builder).roundToWide, (*builder).storeWide}
	case !p.acrossFirst(r.Source) && p.x.Longest <= row.MaxTaps && p.x.Longest*p.y.Longest <= maxHeldWindow:
		return recipe{(*builder).downIntegers, (*builder).acrossFloats, (*builder).storeFloats}
	case r.Store == pixel.StoreWords:
		return recipe{(*builder).acrossSource, (*builder).downToWords, (*builder).storeInPlace}
	}
	return recipe{(*builder).acrossSource, (*builder).downFloats, (*builder).storeFloats}
}

func (p *Plan) floatStages(r *pixel.Route) recipe {
	across, down := (*builder).acrossFloats, (*builder).downSourceFloats
	if p.x.Longest > r.FloatTaps {
		across = (*builder).acrossLong
	}
	if p.addsRows {
		return recipe{across, (*builder).downFloats, (*builder).storeFloats}
	}
	if p.y.Longest > min(r.FloatTaps, maxHeldWindow/min(p.x.Longest, r.FloatTaps)) {
		down = (*builder).downLong
	}
	return recipe{down, across, (*builder).storeFloats}
}

// maxHeldWindow is the most taps, across times down, of a window whose source rows are all held at once.
const maxHeldWindow = 1 << 16

// channels returns the samples in a pixel between the stages. A copy takes each byte for one.
func channels(r *pixel.Route) int {
	if r.Math <= pixel.Fixed {
		return cmp.Or(r.Size, r.Layout.Channels())
	}
	return r.Layout.Channels()
}

// takesPlainBytes reports whether a route in fixed point sums bytes as they are.
func takesPlainBytes(r *pixel.Route) bool { return r.Size > 0 && r.Form == pixel.Plain }

// acrossFirst reports whether plain bytes or words start with the horizontal pass. Its samples cost more than the vertical
// pass's, but it needs no unpacking. So it goes first if it has few rows for each output, and narrows them too.
func (p *Plan) acrossFirst(source row.Source) bool {
	mostRows := int64(7) // for two outputs
	if source != row.Bytes {
		mostRows = 10
	}
	width, height := int64(len(p.x.Start)), int64(len(p.y.Start))
	rows := min(int64(p.y.Extent), height*int64(p.y.Longest))
	return p.addsRows || 2*rows <= mostRows*height && rows*width <= 2*height*int64(p.x.Extent)
}

// roundsProducts reports whether row.Ops.SumWideToBytes can end a job: its taps are few, and no weight is too large for two taps to share.
func (p *Plan) roundsProducts() bool {
	return p.y.Longest <= 16 && max(p.x.Gain, p.y.Gain) <= 2 && p.acrossFirst(row.Bytes)
}

// input returns the stage that the next one will read, or nil if that is the first and reads the source.
func (b *builder) input() stage {
	if len(b.stages) == 0 {
		return nil
	}
	return b.last()
}

// add appends a stage whose tables take so many bytes.
func (b *builder) add(name string, s stage, bytes int) {
	b.stages = append(b.stages, s)
	b.names = append(b.names, name)
	b.bytes += bytes
}

// schedule returns the order of the source's rows, which the first stage to ask has made.
func (b *builder) schedule() *schedule {
	if b.order == nil {
		b.order = newSchedule(b.ctx, b.plan.y)
		b.bytes += b.order.Bytes()
	}
	return b.order
}

const (
	// callBudget is the most multiplications in one call of assembly, which cannot be preempted.
	callBudget = 1 << 20

	// maxRow is the most samples in a row of scratch.
	maxRow = 1 << 15
)

// limitOutputs keeps a row of a sweep's outputs within so many samples.
func (b *builder) limitOutputs(samples int) {
	b.sweepWidth = min(b.sweepWidth, max(1, samples/b.channels))
}

// limitSource keeps what a sweep reads of a source row within so many samples, if its windows fit.
func (b *builder) limitSource(samples int) {
	b.sweepWidth = min(b.sweepWidth, b.plan.outputsReading(samples/b.channels))
}

// severalWindows returns the given samples, or more if columns that narrow would mostly overlap.
func (b *builder) severalWindows(samples int) int {
	return max(samples, 8*b.plan.x.Longest*b.channels)
}

// splitRim has Run keep the rim of a tile apart, for a first stage that sums the source's rows where they lie.
func (b *builder) splitRim() {
	if b.route.Load == pixel.LoadInPlace {
		b.inner.Min.X, b.inner.Max.X = b.plan.x.Inner()
		b.inner.Min.Y, b.inner.Max.Y = b.plan.y.Inner()
	}
}
