package resize

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

const (
	// stripRows is how many output rows wait as wide samples to be stored.
	stripRows = 2 * row.PassRows

	// wideRow, in samples, keeps the rows of a long vertical sum in the second-level cache.
	wideRow = 1 << 14
)

// A fixedStage resizes a column of an 8-bit image in fixed point.
type fixedStage struct {
	plan   *Plan
	order  *schedule
	pipe   *pixel.Pipe
	source source[uint8]
	pass   row.Pass
	sums   row.Sums
	block  blockSource

	// ring holds what the vertical pass reads, unless that is bytes.
	ring ring[int16]

	// strip holds what the horizontal pass reads, unless that is bytes. The source's samples start at lead in each row.
	strip        []int16
	lead, stride int
	stripRows    [row.PassRows + 2]int // where column 0 of each would be, in bytes
}

// channels returns the samples in a pixel of a route in fixed point.
func channels(r *pixel.Route) int { return cmp.Or(r.Size, r.Layout.Channels()) }

// plain reports whether a route in fixed point takes bytes as they are.
func plain(r *pixel.Route) bool { return r.Size > 0 && r.Form == pixel.Plain }

// acrossFirst reports the order of its passes.
func (p *Plan) acrossFirst(r *pixel.Route) bool {
	return p.enlarges || p.bytesAcrossFirst && plain(r)
}

// inBlocks reports whether its vertical pass reads bytes.
func (p *Plan) inBlocks(r *pixel.Route) bool {
	return !p.acrossFirst(r) && r.Size > 0 && r.Form != pixel.Linear
}

// toBytes reports whether its vertical pass stores the result.
func (p *Plan) toBytes(r *pixel.Route) bool {
	return p.roundsProducts() && plain(r) && r.Store == pixel.StoreInPlace
}

// roundsProducts reports whether row.Ops.SumWideToBytes can end a job: its taps are few, and no difference overflows.
func (p *Plan) roundsProducts() bool {
	return p.bytesAcrossFirst && p.y.Longest <= 16 && max(p.x.Gain, p.y.Gain) <= 2
}

// fixedColumns returns how many output pixels to make in one sweep down the image.
func (p *Plan) fixedColumns(r *pixel.Route) int {
	ch := channels(r)
	if p.acrossFirst(r) {
		return p.ringColumns(2*ch, ch)
	}
	length := min(maxRow, callBudget/p.y.Longest)
	if !p.inBlocks(r) {
		length = min(length, max(wideRow, 16*p.x.Longest*ch))
	}
	return max(1, min(p.columns(ch, length), callBudget/(row.PassRows*ch*p.x.Longest)))
}

// open prepares to make part.
func (b *fixedStage) open(p *Plan, pipe *pixel.Pipe, part image.Rectangle) {
	r, ch, span := &pipe.Route, channels(&pipe.Route), p.span(part)
	b.plan, b.order, b.pipe, b.source.span = p, p.order.Load(), pipe, span
	if r.Size > 0 {
		b.source.open(&pipe.Bytes, span)
	}
	switch width := part.Dx() * ch; {
	case p.acrossFirst(r):
		b.ring.openFor(b.order, width, row.PassRows, ringBatch(b.order, 2*width), part.Min.Y, part.Max.Y)
	case p.inBlocks(r):
		b.block.open(&b.source, p.blocks[r.Form].Load(), part.Min.Y/2)
	default:
		b.ring.openFor(b.order, span.Dx()*ch, 1, 1, part.Min.Y, part.Max.Y)
	}
	b.source.aimPass(&b.pass, p.filters[p.filterSource(r)][ch-1].Load(), part, b.ring.stride)
	if b.pass.Source == row.Wide {
		first := span.Min.X * ch
		b.lead = (first - b.pass.Lo/2 + margin[int16]() - 1) &^ (margin[int16]() - 1) // the vertical pass stores whole cache lines
		b.stride = padded[int16](b.lead + b.pass.Hi/2 - first)
		row.Grow(&b.strip, len(b.stripRows)*b.stride)
		for i := range b.stripRows {
			b.stripRows[i] = 2 * (i*b.stride + b.lead - first)
		}
	}
}

// widen sets rows of dst, which lie stride apart, to the given ones of the source.
func (b *fixedStage) widen(dst []int16, stride int, rows []int32) {
	s := &b.source
	if b.pipe.Size == 0 {
		for r, y := range rows {
			b.pipe.ReadWide(dst[r*stride:], s.span.Min.X, s.span.Max.X, s.limit(y))
		}
		return
	}
	first, width := s.span.Min.X*s.reader.Channels, s.width()
	data, offsets := s.rows(rows, first, first+width)
	ahead := s.ahead(len(rows))
	for r, at := range offsets {
		b.pipe.Widen(dst[r*stride:][:width], data[at+first:], ahead)
	}
}

// fill makes a batch of the ring.
func (b *fixedStage) fill(dst []int16, rows []int32) {
	switch ops := b.plan.ops; {
	case !b.plan.acrossFirst(&b.pipe.Route):
		b.widen(dst[margin[int16]():], 0, rows)
	case b.pass.Source == row.Bytes:
		pass(ops.Filter, dst, &b.pass, &b.source, rows)
	default:
		for r := 0; r < len(rows); r += row.PassRows {
			b.widen(b.strip[b.lead:], b.stride, rows[r:r+row.PassRows])
			b.filterStrip(dst[r*b.ring.stride:], 0)
		}
	}
}

// filterStrip is the horizontal pass over the strip, from the given row on.
func (b *fixedStage) filterStrip(dst []int16, top int) {
	b.pass.Rows = b.stripRows[top:][:row.PassRows]
	b.plan.ops.Filter(dst, pixel.BytesOf(b.strip), &b.pass)
}

// sumWide sets rows of dst to the vertical sums of the ring for the outputs [y, end).
func (b *fixedStage) sumWide(dst []int16, stride, y, end int) {
	for top, p := y, b.plan; y < end; y += b.sums.Rows {
		weights := b.ring.nextSums(&b.sums, b.order, p.yPaired.Load(), y, end, stride, b.fill)
		p.ops.SumWide(dst[(y-top)*stride:], b.ring.data, weights, &b.sums, p.y.Shift)
	}
}

// toWide makes the n ≤ stripRows output rows from y on. dst starts with a margin, and has room for stripRows.
func (b *fixedStage) toWide(dst []int16, stride, y, n int) {
	p := b.plan
	if p.acrossFirst(&b.pipe.Route) {
		b.sumWide(dst[margin[int16]():], stride, y, y+n)
		return
	}
	b.pass.DstStride = stride
	for top := y; top < y+n; top += row.PassRows {
		end := min(top+row.PassRows, y+n)
		if !p.inBlocks(&b.pipe.Route) {
			b.sumWide(b.strip[b.lead:], b.stride, top, end)
			b.filterStrip(dst[(top-y)*stride:], 0)
			continue
		}
		for i := top / 2; 2*i < end; i++ {
			src, rows := b.block.load(&b.source, b.order, i), b.strip[b.lead+2*(i-top/2)*b.stride:]
			p.ops.SumBytes(rows, rows[b.stride:], src, &b.block.Block, b.block.table.shift, b.pipe.Form == pixel.Centred)
		}
		b.filterStrip(dst[(top-y)*stride:], top&1)
	}
}

func (b *fixedStage) close() {
	b.plan, b.order, b.sums.Index = nil, nil, nil
	b.block.close()
	b.pass.Drop()
}

func (p *Plan) filterFixed(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	b := &s.fixed[0]
	return eachColumn(tile, p.fixedColumns(&pipe.Route), func(part image.Rectangle) error {
		if b.open(p, pipe, part); p.toBytes(&pipe.Route) {
			return b.storeBytes(ctx, part)
		}
		stride := padded[int16](part.Dx() * b.pass.Channels)
		wide := row.Grow(&s.wide[0], margin[int16]()+stripRows*stride)
		return eachStrip(ctx, part, stripRows, func(y, n int) {
			b.toWide(wide, stride, y, n)
			pipe.WriteWide(wide[margin[int16]():], stride, image.Rect(part.Min.X, y, part.Max.X, y+n))
		})
	})
}

// storeBytes makes part in place.
func (b *fixedStage) storeBytes(ctx context.Context, part image.Rectangle) error {
	taps, rule := b.plan.yRounded.Load(), b.pipe.Rule()
	pix, stride := b.pipe.Out.Direct(part.Min.X, part.Min.Y)
	for y := part.Min.Y; y < part.Max.Y && ctx.Err() == nil; y += b.sums.Rows {
		weights := b.ring.nextSums(&b.sums, b.order, taps, y, part.Max.Y, stride, b.fill)
		b.plan.ops.SumWideToBytes(pix[(y-part.Min.Y)*stride:], b.ring.data, weights, &b.sums, rule)
	}
	return ctx.Err()
}
