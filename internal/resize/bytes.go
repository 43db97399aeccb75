package resize

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A byteStage resizes a column of an 8-bit image in fixed point, up to
// row.PassRows rows at a time.
type byteStage struct {
	plan    *Plan
	span    image.Rectangle // of the source
	source  source[uint8]
	widened *wideSource // in place of source, or nil
	pass    row.Pass
	taps    row.Taps

	// strip holds the rows that the horizontal pass reads. The source's samples
	// start at lead in each.
	strip []int16
	lead  int

	// rows holds what the horizontal pass made, if it runs first.
	rows ring[int16]
}

// byteColumns is columns for a byteStage.
func (p *Plan) byteColumns(channels int) int {
	n := p.columns(channels, min(maxRow, callBudget/p.y.Longest))
	return max(1, min(n, callBudget/(row.PassRows*channels*p.x.Longest)))
}

// open prepares to make part from bytes.
func (b *byteStage) open(p *Plan, reader *pixel.Reader[uint8], rule row.AlphaRule, part image.Rectangle) {
	b.layOut(p, reader.Channels, part)
	b.widened, b.pass.Alpha = nil, rule
	b.source.open(reader, b.span.Min.X, b.span.Max.X, b.span.Min.Y, b.span.Max.Y, p.sourceRows())
}

// openWide prepares to make part from pipe's wide samples, read through widened.
func (b *byteStage) openWide(p *Plan, pipe *pixel.Pipe, widened *wideSource, part image.Rectangle) {
	b.layOut(p, pipe.Floats.Channels, part)
	b.widened = widened
	widened.open(pipe, b.span, p.sourceRows())
}

// sourceRows returns how many rows of the source are in use at once.
func (p *Plan) sourceRows() int {
	if p.acrossFirst {
		return 1
	}
	return p.y.Longest
}

func (b *byteStage) layOut(p *Plan, ch int, part image.Rectangle) {
	x0, x1 := p.x.Span(part.Min.X, part.Max.X)
	y0, y1 := p.y.Span(part.Min.Y, part.Max.Y)
	b.plan, b.span, b.taps.Shift = p, image.Rect(x0, y0, x1, y1), p.y.Shift
	if p.acrossFirst {
		b.rows.open(part.Dx()*ch, row.PassRows, p.y.Longest, y0, y1)
	}
	row.Grow(&b.taps.Offsets, p.y.Taps)
	row.Grow(&b.taps.Coarse, p.y.Taps)
	f := p.filters[ch-1].Load()
	lo, hi := f.Reach(part.Min.X, part.Max.X)
	b.lead = (x0*ch - lo + 31) &^ 31 // the vertical pass stores whole cache lines
	b.pass.Filter, b.pass.From, b.pass.To = f, part.Min.X, part.Max.X
	b.pass.Origin = x0*ch - b.lead
	b.pass.SrcStride = padded(max(hi, x1*ch+row.Batch) - b.pass.Origin)
	row.Grow(&b.strip, row.PassRows*b.pass.SrcStride)
}

// width returns the samples in an output row.
func (b *byteStage) width() int { return (b.pass.To - b.pass.From) * b.pass.Channels }

func (b *byteStage) stripRow(r int) []int16 {
	return b.strip[r*b.pass.SrcStride+b.lead:][:b.span.Dx()*b.pass.Channels]
}

// toBytes makes n output rows from y on.
func (b *byteStage) toBytes(dst []uint8, stride, y, n int) {
	ops := b.plan.ops
	if !b.plan.acrossFirst {
		b.down(y, n)
		ops.FilterToBytes(dst, stride, b.strip, &b.pass)
		return
	}
	for r := range n {
		b.loadTaps(y+r, b.acrossOffset)
		ops.SumWideToBytes(dst[r*stride:][:b.width()], b.rows.data, &b.taps, b.pass.Alpha)
	}
}

// toWide is toBytes without the last rounding.
func (b *byteStage) toWide(dst []int16, stride, y, n int) {
	ops := b.plan.ops
	if !b.plan.acrossFirst {
		b.down(y, n)
		ops.Filter(dst, stride, b.strip, &b.pass)
		return
	}
	for r := range n {
		b.loadTaps(y+r, b.acrossOffset)
		ops.SumWide(dst[r*stride:][:b.width()], b.rows.data, &b.taps)
	}
}

// loadWeights sets b.taps for output row y, but for the offsets. It returns the
// first source row, and the offsets to fill in.
func (b *byteStage) loadWeights(y int) (start int, offsets []int) {
	axis := b.plan.y
	count := int(axis.Count[y])
	b.taps.Offsets, b.taps.Weights = b.taps.Offsets[:count+count&1], axis.Weights[y*axis.Taps:][:count+count&1]
	return int(axis.Start[y]), b.taps.Offsets[:count]
}

// padTaps points a tap that only makes their number even at a row that exists.
func (b *byteStage) padTaps(offsets []int) {
	b.taps.Offsets[len(b.taps.Offsets)-1] = offsets[len(offsets)-1]
}

// loadTaps sets b.taps for output row y.
func (b *byteStage) loadTaps(y int, offset func(y int) int) {
	start, offsets := b.loadWeights(y)
	for k := range offsets {
		offsets[k] = offset(start + k)
	}
	b.padTaps(offsets)
}

// loadSourceTaps is loadTaps for the source's bytes. Read in place, they are a stride apart.
func (b *byteStage) loadSourceTaps(y int) {
	src := &b.source
	if b.taps.Ahead = src.ahead(b.plan.y, y); !src.direct {
		b.loadTaps(y, src.offset)
		return
	}
	start, offsets := b.loadWeights(y)
	at, stride := src.reader.Offset(src.x0, start), src.reader.Stride
	for k := range offsets {
		offsets[k] = at + k*stride
	}
	b.padTaps(offsets)
}

// down fills the strip with the vertical sums for n output rows from y on.
func (b *byteStage) down(y, n int) {
	ops := b.plan.ops
	b.pass.Rows = n
	for r := range n {
		if b.widened != nil {
			b.loadTaps(y+r, b.widened.offset)
			ops.SumWide(b.stripRow(r), b.widened.rows.data, &b.taps)
			continue
		}
		b.loadSourceTaps(y + r)
		if b.coarsen() {
			ops.SumCoarse(b.stripRow(r), b.source.data(), &b.taps)
		} else {
			ops.SumBytes(b.stripRow(r), b.source.data(), &b.taps)
		}
	}
}

// coarsen reports whether byte weights give the same sums, and if so sets them.
func (b *byteStage) coarsen() bool {
	t := &b.taps
	drop, total := t.Shift-row.WideBits, 0
	for k, w := range t.Weights {
		if w&(1<<drop-1) != 0 {
			return false
		}
		t.Coarse[k] = int8(w >> drop)
		total += int(max(w, -w) >> drop)
	}
	return total < 128
}

// acrossOffset returns where source row y, after the horizontal pass, is in b.rows.
func (b *byteStage) acrossOffset(y int) int {
	return b.rows.offset(y, func(dst []int16, y, n int) {
		for r := range n {
			if b.widened != nil {
				b.widened.read(b.stripRow(r), y+r)
			} else {
				b.plan.ops.Widen(b.stripRow(r), b.source.row(y+r))
			}
		}
		b.pass.Rows = n
		b.plan.ops.Filter(dst, b.rows.stride, b.strip, &b.pass)
	})
}

func (p *Plan) filterFixed(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	b, out, ch := &s.bytes[0], &pipe.Out, cmp.Or(pipe.Size, pipe.Floats.Channels)
	plain, columns := pipe.Size > 0 && pipe.Form == pixel.Plain, p.byteColumns(ch)
	if !plain {
		columns = min(columns, p.columns(ch, max(wideRow, 16*p.x.Longest*ch)))
	}
	return eachColumn(tile, columns, func(part image.Rectangle) error {
		if plain {
			b.open(p, &pipe.Bytes, pipe.Rule(), part)
		} else {
			b.openWide(p, pipe, &s.widened, part)
		}
		x, width := part.Min.X, b.width()
		stride := padded(width)
		return eachStrip(ctx, part, row.PassRows, func(y, n int) {
			switch {
			case plain && pipe.Store == pixel.StoreInPlace:
				dst, dstStride := out.Direct(x, y)
				b.toBytes(dst, dstStride, y, n)
			case pipe.Store == pixel.StoreShuffled:
				b.toBytes(row.Grow(&s.out, n*stride), stride, y, n)
				for r := range n {
					out.WriteBytes(s.out[r*stride:][:width], x, y+r)
				}
			default:
				b.toWide(row.Grow(&s.wide[0], n*stride), stride, y, n)
				pipe.WriteWide(s.wide[0], stride, image.Rect(x, y, part.Max.X, y+n))
			}
		})
	})
}

// eachStrip calls run for each n ≤ height rows of part, until ctx ends.
func eachStrip(ctx context.Context, part image.Rectangle, height int, run func(y, n int)) error {
	for y := part.Min.Y; y < part.Max.Y; y += height {
		if err := ctx.Err(); err != nil {
			return err
		}
		run(y, min(height, part.Max.Y-y))
	}
	return ctx.Err() // run may have given up
}
