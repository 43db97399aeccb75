package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

const (
	// floatRow is the most floats in a row of a strip, which then fits the
	// second-level cache; panelRow does the same for a transposed panel and the first.
	floatRow = 1 << 12
	panelRow = 256

	// Rows of at most smallRow floats lie close enough for the hardware to prefetch.
	smallRow = 256

	// cachedFloats is how much of the source a vertical pass keeps in the first.
	cachedFloats = 6144
)

// A floatStage resizes in float32. Its horizontal pass transposes a strip of
// row.Batch rows, so that each vector holds one sample of all of them.
type floatStage struct {
	plan     *Plan
	pipe     *pixel.Pipe
	x, y     *row.FloatTaps
	part     image.Rectangle
	channels int
	source   source[float32]
	fixed    *segmentSum // in place of source, or nil
	longDown bool

	height  int       // rows in a strip
	strip   []float32 // what the horizontal pass reads
	stride  int
	across  ring[float32] // what it made, if it runs first
	out     []float32
	panels  []int // for each: its first output pixel, and the span of its taps
	in, mid []float32
	offsets []int
	pass    row.FloatPass

	weights []float32 // for long sums
	partial []float32
	totals  []float64 // across; total is down
	total   []float64
}

// A floatSink takes rows as a pixel.Writer does.
type floatSink interface {
	DirectFloats(x, y int) ([]float32, int)
	WriteFloats(v []float32, x, y int)
}

// run makes tile from pipe.Floats or, if fixed is not nil, with that as the vertical pass.
func (f *floatStage) run(ctx context.Context, p *Plan, pipe *pixel.Pipe, fixed *segmentSum, out floatSink, tile image.Rectangle) error {
	f.plan, f.pipe, f.fixed, f.channels = p, pipe, fixed, pipe.Floats.Channels
	f.x, f.y, f.pass.FloatFilter = p.xFloats.Load(), p.yFloats.Load(), p.floatFilters[f.channels-1].Load()
	f.longDown = p.longDown(&pipe.Route)
	// Columns overlap by a window, so they are several windows wide.
	length := max(floatRow, 8*p.x.Longest*f.channels)
	if fixed != nil {
		length = max(length, 2*floatRow) // it keeps few rows, so columns can be wider and overlap less
	}
	columns := p.columns(f.channels, length)
	switch f.height = row.Batch; {
	case p.longAcross(&pipe.Route):
		return eachColumn(tile, columns, func(part image.Rectangle) error { return f.runLong(ctx, out, part) })
	case !p.acrossFirst:
		return eachColumn(tile, p.sourceColumns(f.channels, length), func(part image.Rectangle) error { return f.downThenAcross(ctx, out, part, columns) })
	case f.pass.Advance > 0:
		f.height = row.PassRows
	}
	return eachColumn(tile, columns, func(part image.Rectangle) error {
		f.openPart(part)
		f.aim(part)
		return f.acrossThenDown(ctx, out, f.filterRows)
	})
}

// openPart is open for all that part reads.
func (f *floatStage) openPart(part image.Rectangle) {
	x0, x1 := f.plan.x.Span(part.Min.X, part.Max.X)
	f.open(x0, x1, part.Min.Y, part.Max.Y)
}

// open prepares to read the columns [x0, x1) of the source, for the output rows [top, end).
func (f *floatStage) open(x0, x1, top, end int) {
	p := f.plan
	y0, y1 := p.y.Span(top, end)
	rows := p.y.Longest
	switch {
	case f.fixed != nil:
		f.fixed.open(p, f.pipe, image.Rect(x0, y0, x1, y1), end)
		rows = 0 // f.source then only says where the columns are
	case p.acrossFirst:
		rows = 0
	case f.longDown:
		rows = longSegment
	}
	f.source.open(&f.pipe.Floats, x0, x1, y0, y1, rows)
	f.stride = padded(f.source.width() + pixel.Slack)
	row.Grow(&f.strip, f.height*f.stride+2*row.FloatMenu)
	f.pass.Origin, f.part = x0*f.channels-row.FloatMenu, image.Rectangle{}
}

// aim sets the horizontal pass to make the columns of part.
func (f *floatStage) aim(part image.Rectangle) {
	if part == f.part {
		return
	}
	p := f.plan
	f.part, f.pass.From, f.pass.To, f.panels = part, part.Min.X, part.Max.X, f.panels[:0]
	if f.pass.Advance > 0 {
		return
	}
	// Panels are whole batches wide, so that their transposes abut.
	step := max(row.Batch, p.columns(f.channels, max(panelRow, 4*p.x.Longest*f.channels))&^(row.Batch-1))
	for x := part.Min.X; x < part.Max.X; x += step {
		lo, hi := p.x.Span(x, min(x+step, part.Max.X))
		f.panels = append(f.panels, x, lo, hi)
	}
	f.panels = append(f.panels, part.Max.X)
}

func (f *floatStage) stripRow(r int) []float32 { return f.strip[row.FloatMenu+r*f.stride:] }

// width returns the samples in an output row.
func (f *floatStage) width() int { return f.part.Dx() * f.channels }

// downThenAcross sums down once for all of whole, however many columns that is enlarged to.
func (f *floatStage) downThenAcross(ctx context.Context, out floatSink, whole image.Rectangle, columns int) error {
	f.openPart(whole)
	for y := whole.Min.Y; y < whole.Max.Y; y += f.height {
		n := min(f.height, whole.Max.Y-y)
		if err := f.fillStrip(ctx, y, n); err != nil {
			return err
		}
		if err := eachColumn(whole, columns, func(part image.Rectangle) error {
			f.aim(part)
			f.writeStrip(out, y, n)
			return ctx.Err()
		}); err != nil {
			return err
		}
	}
	return nil
}

func (f *floatStage) writeStrip(out floatSink, y, n int) {
	x, width := f.part.Min.X, f.width()
	// A transpose stores whole batches, which must not pass the destination's edge.
	if dst, stride := out.DirectFloats(x, y); dst != nil && n == f.height && (width%row.Batch == 0 || f.pass.Advance > 0) {
		f.filter(dst, stride, f.strip, f.stride)
		return
	}
	stride := padded(width + pixel.Slack)
	f.filter(row.Grow(&f.out, f.height*stride), stride, f.strip, f.stride)
	for r := range n {
		out.WriteFloats(f.out[r*stride:][:width], x, y+r)
	}
}

// filterRows fills a batch of f.across from the n source rows from y on.
func (f *floatStage) filterRows(dst []float32, y, n int) {
	src := &f.source
	if src.direct && n == f.height && src.offset(y) >= row.FloatMenu && len(src.row(y+n-1)) >= src.width()+row.FloatMenu {
		f.filter(dst, f.across.stride, src.data()[src.offset(y)-row.FloatMenu:], src.reader.Stride)
		return
	}
	for r := range n {
		src.reader.Read(f.stripRow(r), src.x0, src.x1, y+r)
	}
	f.filter(dst, f.across.stride, f.strip, f.stride)
}

// acrossThenDown makes f.part. fill is the horizontal pass.
func (f *floatStage) acrossThenDown(ctx context.Context, out floatSink, fill func(dst []float32, y, n int)) error {
	x, width := f.part.Min.X, f.width()
	y0, y1 := f.plan.y.Span(f.part.Min.Y, f.part.Max.Y)
	f.across.open(width+pixel.Slack, f.height, f.plan.y.Longest, y0, y1)
	return eachStrip(ctx, f.part, 1, func(y, _ int) {
		index, weights := f.y.Of(y)
		for k := range row.Grow(&f.offsets, len(index)) {
			f.offsets[k] = f.across.offset(int(index[k]), fill)
		}
		if ctx.Err() != nil { // a row may be unfinished
			return
		}
		if dst, _ := out.DirectFloats(x, y); dst != nil {
			f.sum(dst[:width], f.across.data, weights, 0)
			return
		}
		v := row.Grow(&f.out, width+pixel.Slack)[:width]
		f.sum(v, f.across.data, weights, 0)
		out.WriteFloats(v, x, y)
	})
}

// filter is the horizontal pass over a strip, which has row.FloatMenu floats
// to spare at either end. If it transposes, it writes whole batches.
func (f *floatStage) filter(dst []float32, dstStride int, src []float32, srcStride int) {
	if f.pass.Advance > 0 {
		for r := 0; r < f.height; r += row.PassRows {
			f.plan.ops.FilterFloatRows(dst[r*dstStride:], dstStride, src[r*srcStride:], srcStride, &f.pass)
		}
		return
	}
	src = src[row.FloatMenu:]
	ops, ch := f.plan.ops, f.channels
	for b := f.panels; len(b) > 1; b = b[3:] {
		from, lo, hi, to := b[0], b[1], b[2], b[3]
		inCols, outCols := row.RoundUp((hi-lo)*ch), row.RoundUp((to-from)*ch)
		in, mid := row.Grow(&f.in, inCols*row.Batch), row.Grow(&f.mid, outCols*row.Batch)
		index, weights := f.x.Range(from, to)
		ops.Transpose(in, row.Batch, src[(lo-f.source.x0)*ch:], srcStride, row.Batch, inCols)
		ops.FilterFloats(mid, in, f.x.Counts[from:to], index, weights, lo, ch)
		ops.Transpose(dst[(from-f.part.Min.X)*ch:], dstStride, mid, row.Batch, outCols, row.Batch)
	}
}
