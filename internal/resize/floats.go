package resize

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// floatRow is the most floats in a row of a strip, which then fits the second-level cache.
const floatRow = 1 << 12

// A floatStage runs the routes whose second pass is in float32.
type floatStage struct {
	plan     *Plan
	order    *schedule
	pipe     *pixel.Pipe
	channels int

	source source[float32]
	ring   ring[float32] // what the vertical pass reads, unless that is in place
	sums   row.Sums
	across floatsAcross
	out    []float32

	// These take the place of the first pass on some routes.
	integers source[uint8]
	pass     row.Pass
	block    blockSource
	segments segmentSum
	long     longSums
}

// A floatSink takes rows as a pixel.Writer does.
type floatSink interface {
	DirectFloats(x, y int) ([]float32, int)
	WriteFloatRows(v []float32, r image.Rectangle)
}

// floatsAcrossFirst reports the order of the passes of such a route. Words have no vertical pass of their own.
func (p *Plan) floatsAcrossFirst(r *pixel.Route) bool {
	return p.enlarges || r.Math == pixel.Fine && (p.bytesAcrossFirst || r.Source != row.Bytes)
}

func (f *floatStage) close() {
	f.plan, f.order, f.sums.Index = nil, nil, nil
	f.block.close()
	f.pass.Drop()
	f.across.close()
	f.segments.close()
}

// run makes tile.
func (f *floatStage) run(ctx context.Context, p *Plan, pipe *pixel.Pipe, out floatSink, tile image.Rectangle) error {
	r, ch := &pipe.Route, pipe.Floats.Channels
	f.plan, f.order, f.pipe, f.channels = p, p.order.Load(), pipe, ch
	// Columns overlap by a window, so they are several windows wide.
	length := max(floatRow, 8*p.x.Longest*ch)
	if r.Size > 0 {
		length = max(length, 4*floatRow) // it keeps few rows, so columns can be wider and overlap less
	}
	columns := p.columns(ch, length)
	switch {
	case p.Monotone():
		return f.runMonotone(ctx, out, tile)
	case p.longAcross(r):
		return eachColumn(tile, columns, func(part image.Rectangle) error { return f.runLong(ctx, out, part) })
	case !p.floatsAcrossFirst(r):
		return eachColumn(tile, p.sourceColumns(ch, length), func(part image.Rectangle) error { return f.downThenAcross(ctx, out, part, columns) })
	case r.Math == pixel.Fine:
		return eachColumn(tile, p.ringColumns(4*ch, ch), func(part image.Rectangle) error { return f.fineThenDown(ctx, out, part) })
	}
	// Half the usual columns keep a ring of floats in the first-level cache.
	return eachColumn(tile, min(columns, p.ringColumns(2*4*ch, ch)), func(part image.Rectangle) error { return f.acrossThenDown(ctx, out, part) })
}

// fineThenDown makes part, with a horizontal pass that reads integers.
func (f *floatStage) fineThenDown(ctx context.Context, out floatSink, part image.Rectangle) error {
	p, width := f.plan, part.Dx()*f.channels
	f.integers.open(&f.pipe.Bytes, p.span(part))
	f.ring.openFor(f.order, width, row.PassRows, ringBatch(f.order, 4*width), part.Min.Y, part.Max.Y)
	f.integers.aimPass(&f.pass, p.fineFilters[f.pipe.Source][f.channels-1].Load(), part, f.ring.stride)
	fill := func(dst []float32, rows []int32) { pass(p.ops.FilterFine, dst, &f.pass, &f.integers, rows) }
	if f.pipe.Store != pixel.StoreWords {
		return f.sumRing(ctx, out, part, fill)
	}
	taps, rule := p.yWords.Load(), f.pipe.Rule()
	pix, stride, bigEndian := f.pipe.Out.DirectWords(part.Min.X, part.Min.Y)
	for y := part.Min.Y; y < part.Max.Y && ctx.Err() == nil; y += f.sums.Rows {
		weights := f.ring.nextSums(&f.sums, f.order, taps, y, part.Max.Y, stride, fill)
		p.ops.SumFloatsToWords(pix[(y-part.Min.Y)*stride:], f.ring.data, weights, &f.sums, rule, bigEndian)
	}
	return ctx.Err()
}

// acrossThenDown makes part, with both passes in floats.
func (f *floatStage) acrossThenDown(ctx context.Context, out floatSink, part image.Rectangle) error {
	a, src := &f.across, &f.source
	src.open(&f.pipe.Floats, f.plan.span(part))
	a.open(f.plan, src)
	a.aim(part)
	f.ring.openFor(f.order, part.Dx()*f.channels, a.height, max(a.height, 2*row.PassRows), part.Min.Y, part.Max.Y)
	return f.sumRing(ctx, out, part, func(dst []float32, rows []int32) {
		for r := 0; r < len(rows); r += a.height {
			a.filterSource(dst[margin[float32]()+r*f.ring.stride:], f.ring.stride, src, rows[r:r+a.height])
		}
	})
}

// sumRing makes part from the ring, which is open. fill is the horizontal pass.
func (f *floatStage) sumRing(ctx context.Context, out floatSink, part image.Rectangle, fill func(dst []float32, rows []int32)) error {
	width := part.Dx() * f.channels
	for y, n := part.Min.Y, 0; y < part.Max.Y; y += n {
		dst, stride := out.DirectFloats(part.Min.X, y)
		most := 4 * row.Batch
		if dst == nil {
			most = max(1, floatRow/2/width)
		}
		if n = f.ring.ready(f.order, y, min(y+most, part.Max.Y), fill); ctx.Err() != nil { // a row may be unfinished
			return ctx.Err()
		}
		if dst != nil {
			f.sumPlaced(dst, stride, width, y, n, row.ToImage)
			continue
		}
		v := row.Grow(&f.out, n*width+pixel.Slack)[:n*width]
		f.sumPlaced(v, width, width, y, n, row.Neither)
		out.WriteFloatRows(v, image.Rect(part.Min.X, y, part.Max.X, y+n))
	}
	return nil
}

// sumPlaced sets rows of dst to the sums of the ring for the n outputs from y on.
func (f *floatStage) sumPlaced(dst []float32, stride, width, y, n int, prefetch row.Prefetch) {
	f.ring.aim(&f.sums)
	f.sum(dst, stride, width, f.ring.data, f.plan.yPlaced.Load(), y, n, floatRow, prefetch)
}

// sum is SumFloats for the n outputs of taps from y on, so many columns at a time. f.sums has its source.
func (f *floatStage) sum(dst []float32, stride, width int, src []float32, taps *row.Listed[float32], y, n, piece int, prefetch row.Prefetch) {
	s := &f.sums
	index, weights := taps.Range(y, y+n)
	s.Index, s.Taps, s.Rows, s.DstStride, s.Prefetch = index, taps.Taps, n, stride, prefetch
	for x := 0; x < width; x += s.Width {
		if s.Width = piece; width-x < piece+row.Batch {
			s.Width = width - x
		}
		f.plan.ops.SumFloats(dst[x:], src[x:], weights, s)
	}
}

// downThenAcross sums down once for all of whole, however many columns that is enlarged to.
func (f *floatStage) downThenAcross(ctx context.Context, out floatSink, whole image.Rectangle, columns int) (err error) {
	a := &f.across
	f.openDown(f.plan.span(whole), whole.Min.Y, whole.Max.Y)
	a.open(f.plan, &f.source)
	for y := whole.Min.Y; y < whole.Max.Y && err == nil; y += a.height {
		n := min(a.height, whole.Max.Y-y)
		err = cmp.Or(f.down(ctx, a.stripRow(0), a.stride, y, n), eachColumn(whole, columns, func(part image.Rectangle) error {
			if ctx.Err() == nil {
				a.aim(part)
				f.writeStrip(out, y, n)
			}
			return ctx.Err()
		}))
	}
	return err
}

func (f *floatStage) writeStrip(out floatSink, y, n int) {
	a := &f.across
	x, width := a.part.Min.X, a.part.Dx()*f.channels
	// A transpose stores whole batches, which must not pass the destination's edge.
	if dst, stride := out.DirectFloats(x, y); dst != nil && n == a.rowsFor(n) && (width%row.Batch == 0 || a.permutes()) {
		a.filter(dst, stride, a.strip, a.stride, n)
		return
	}
	stride := padded[float32](width)
	a.filter(row.Grow(&f.out, a.rowsFor(n)*stride), stride, a.strip, a.stride, n)
	for r := range n {
		out.WriteFloatRows(f.out[r*stride:][:width], image.Rect(x, y+r, a.part.Max.X, y+r+1))
	}
}

// openDown prepares for down to read span, for the output rows [top, end).
func (f *floatStage) openDown(span image.Rectangle, top, end int) {
	p, pipe := f.plan, f.pipe
	switch f.source.open(&pipe.Floats, span); {
	case pipe.Math == pixel.Segments:
		f.segments.open(p, pipe, span, end)
	case pipe.Math == pixel.Fine:
		f.integers.open(&pipe.Bytes, span)
		f.block.open(&f.integers, p.fineBlocks.Load(), top/2)
	case !p.longDown(&pipe.Route) && !f.source.direct:
		f.ring.openFor(f.order, f.source.width(), 1, 1, top, end)
	}
}

// down sets rows of dst, which have room to the end of a batch, to the vertical sums of the source for the n outputs from y on.
func (f *floatStage) down(ctx context.Context, dst []float32, stride, y, n int) error {
	p, src, width := f.plan, &f.source, f.source.width()
	if f.pipe.Math == pixel.Fine {
		return f.downFine(ctx, dst, stride, y, n)
	}
	long := p.longDown(&f.pipe.Route)
	if src.direct && !long {
		// Neighbouring outputs share most of their rows. Going a little way down a narrow piece
		// of a large source keeps those in the first-level cache, and has many fetched at once.
		const largePiece, rows = 128, 8
		piece := floatRow
		if src.ahead(1) != 0 {
			piece = largePiece
		}
		f.sums.First, f.sums.Mask, f.sums.SrcStride = src.reader.Offset(src.span.Min.X, 0), -1, src.reader.Stride
		for r := 0; r < n && ctx.Err() == nil; r += rows {
			f.sum(dst[r*stride:], stride, width, src.reader.Pix, p.yFloats.Load(), y+r, min(rows, n-r), piece, row.FromImage)
		}
		return ctx.Err()
	}
	for r := 0; r < n && ctx.Err() == nil; r++ {
		switch line := dst[r*stride:][:width]; {
		case f.pipe.Math == pixel.Segments:
			f.segments.down(ctx, line, y+r)
		case long:
			f.downInSegments(ctx, line, y+r)
		default:
			f.ring.ready(f.order, y+r, y+r, func(dst []float32, rows []int32) {
				if ctx.Err() == nil { // converting all the rows of a window may take a while
					src.fill(dst, rows)
				}
			})
			f.sumPlaced(line, 0, width, y+r, 1, row.Neither)
		}
	}
	return ctx.Err()
}

// downFine is down from bytes. A block makes two rows, of which one may not be wanted.
func (f *floatStage) downFine(ctx context.Context, dst []float32, stride, y, n int) error {
	line := func(r int) []float32 {
		if r < 0 || r >= n {
			return row.Grow(&f.out, f.block.Width)
		}
		return dst[r*stride:]
	}
	for r := -(y & 1); r < n && ctx.Err() == nil; r += 2 {
		f.plan.ops.SumBytesFine(line(r), line(r+1), f.block.load(&f.integers, f.order, (y+r)/2), &f.block.Block)
	}
	return ctx.Err()
}
