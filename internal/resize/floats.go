package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

const (
	// maxFloatWindow is the most taps, across times down, whose rows are all held at once.
	maxFloatWindow = 1 << 16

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
	x, y     *row.FloatTaps
	part     image.Rectangle
	channels int
	source   source[float32]
	fixed    *segmentSum // in place of source, or nil
	mostTaps int         // in a sum that stays in float32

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
	ref     []float32
	total   []float64
}

// A floatSink takes rows as a pixel.Writer does.
type floatSink interface {
	DirectFloats(x, y int) ([]float32, int)
	WriteFloats(v []float32, x, y int)
}

func (p *Plan) floatFilter(channels int) *row.FloatFilter {
	return row.Once(&p.floatFilters[channels-1], func() *row.FloatFilter { return row.NewFloatFilter(p.x.Floats(), channels, p.ops.Shape) })
}

// run makes tile from pipe.Floats or, if fixed is not nil, with that as the vertical pass.
func (f *floatStage) run(ctx context.Context, p *Plan, pipe *pixel.Pipe, fixed *segmentSum, out floatSink, tile image.Rectangle) error {
	f.fixed, f.mostTaps = fixed, pipe.FloatTaps
	f.plan, f.x, f.y, f.channels = p, p.x.Floats(), p.y.Floats(), pipe.Floats.Channels
	f.height, f.pass.FloatFilter = row.Batch, p.floatFilter(f.channels)
	if f.pass.Advance > 0 && p.acrossFirst {
		f.height = row.PassRows
	}
	if p.x.Longest > f.mostTaps {
		f.height = 1
	}
	// Columns overlap by a window, so they are several windows wide.
	length := max(floatRow, 8*p.x.Longest*f.channels)
	if fixed != nil {
		length = max(length, 2*floatRow) // it keeps few rows, so columns can be wider and overlap less
	}
	return eachColumn(tile, p.columns(f.channels, length), func(part image.Rectangle) error {
		f.open(pipe, part)
		if p.acrossFirst {
			return f.acrossThenDown(ctx, out)
		}
		return f.downThenAcross(ctx, out)
	})
}

func (f *floatStage) open(pipe *pixel.Pipe, part image.Rectangle) {
	p := f.plan
	x0, x1 := p.x.Span(part.Min.X, part.Max.X)
	y0, y1 := p.y.Span(part.Min.Y, part.Max.Y)
	f.part = part
	rows := p.y.Longest
	if p.acrossFirst || f.inSegments() {
		rows = longSegment
	}
	if f.fixed != nil {
		f.fixed.open(p, pipe, image.Rect(x0, y0, x1, y1), part.Max.Y)
		rows = 0 // f.source then only says where the columns are
	}
	f.source.open(&pipe.Floats, x0, x1, y0, y1, rows)
	f.stride = padded(f.source.width() + pixel.Slack)
	row.Grow(&f.strip, f.height*f.stride+2*row.FloatMenu)
	f.pass.From, f.pass.To, f.pass.Origin = part.Min.X, part.Max.X, x0*f.channels-row.FloatMenu
	if p.acrossFirst {
		f.across.open(f.width()+pixel.Slack, f.height, p.y.Longest, y0, y1)
	}

	// Panels are whole batches wide, so that their transposes abut.
	step := max(row.Batch, p.columns(f.channels, max(panelRow, 4*p.x.Longest*f.channels))&^(row.Batch-1))
	f.panels = f.panels[:0]
	for x := part.Min.X; x < part.Max.X && f.pass.Advance == 0; x += step {
		lo, hi := p.x.Span(x, min(x+step, part.Max.X))
		f.panels = append(f.panels, x, lo, hi)
	}
	f.panels = append(f.panels, part.Max.X)
}

// inSegments reports whether a vertical sum is taken longSegment rows at a time.
func (f *floatStage) inSegments() bool {
	across, down := f.plan.x.Longest, f.plan.y.Longest
	return down > f.mostTaps || down > max(longSegment, maxFloatWindow/across)
}

func (f *floatStage) stripRow(r int) []float32 { return f.strip[row.FloatMenu+r*f.stride:] }

// width returns the samples in an output row.
func (f *floatStage) width() int { return f.part.Dx() * f.channels }

func (f *floatStage) downThenAcross(ctx context.Context, out floatSink) error {
	x, width := f.part.Min.X, f.width()
	for y := f.part.Min.Y; y < f.part.Max.Y; y += f.height {
		n := min(f.height, f.part.Max.Y-y)
		if err := f.fillStrip(ctx, y, n); err != nil {
			return err
		}
		// A transpose stores whole batches, which must not pass the destination's edge.
		if dst, stride := out.DirectFloats(x, y); dst != nil && n == f.height && (width%row.Batch == 0 || f.pass.Advance > 0) {
			f.filter(ctx, dst, stride, f.strip, f.stride)
			continue
		}
		stride := padded(width + pixel.Slack)
		f.filter(ctx, row.Grow(&f.out, f.height*stride), stride, f.strip, f.stride)
		for r := 0; r < n && ctx.Err() == nil; r++ {
			out.WriteFloats(f.out[r*stride:][:width], x, y+r)
		}
	}
	return ctx.Err()
}

func (f *floatStage) acrossThenDown(ctx context.Context, out floatSink) error {
	x, width, src := f.part.Min.X, f.width(), &f.source
	fill := func(dst []float32, y, n int) {
		if src.direct && n == f.height && src.offset(y) >= row.FloatMenu && len(src.row(y+n-1)) >= src.width()+row.FloatMenu {
			f.filter(ctx, dst, f.across.stride, src.data()[src.offset(y)-row.FloatMenu:], src.reader.Stride)
			return
		}
		for r := range n {
			src.reader.Read(f.stripRow(r), src.x0, src.x1, y+r)
		}
		f.filter(ctx, dst, f.across.stride, f.strip, f.stride)
	}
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
func (f *floatStage) filter(ctx context.Context, dst []float32, dstStride int, src []float32, srcStride int) {
	if f.pass.Advance > 0 {
		for r := 0; r < f.height; r += row.PassRows {
			f.plan.ops.FilterFloatRows(dst[r*dstStride:], dstStride, src[r*srcStride:], srcStride, &f.pass)
		}
		return
	}
	if src = src[row.FloatMenu:]; f.height == 1 {
		f.longAcross(ctx, dst, src)
		return
	}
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
