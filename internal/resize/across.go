package resize

import (
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The stages here are the horizontal passes that read integers.

// A passFunc applies s.pass to rows that lie in src. dst starts with a margin, and its stride is in bytes.
type passFunc func(s *sweep, dst []uint8, dstStride int, src []uint8)

func pickBytes(s *sweep, dst []uint8, dstStride int, src []uint8) {
	s.pass.DstStride = dstStride
	s.ops.Pick(dst, src, &s.pass)
}

func filterToWide(s *sweep, dst []uint8, dstStride int, src []uint8) {
	s.pass.DstStride = dstStride / 2
	s.ops.Filter(view[int16](dst), src, &s.pass)
}

func filterToFloats(s *sweep, dst []uint8, dstStride int, src []uint8) {
	s.pass.DstStride = dstStride / 4
	s.ops.FilterFine(view[float32](dst), src, &s.pass)
}

// A horizontal is a table, and the operation that applies it.
type horizontal struct {
	filter *row.Filter
	apply  passFunc
}

// filter makes that of the route's arithmetic for a kind of sample, and returns the name of its stage.
func (b *builder) filter(source row.Source) (string, horizontal) {
	x, shape := b.plan.x, b.plan.ops.Shape
	b.limitSource(b.severalWindows(maxRow))
	b.limitOutputs(min(maxRow, callBudget/(row.PassRows*x.Longest)))
	if b.route.Math == pixel.Fine {
		taps := x.Fine(b.ctx, fineLowBits(&b.route, x.Longest))
		return "across (fine)", horizontal{row.NewFilter(b.ctx, taps, b.channels, source, shape), filterToFloats}
	}
	taps := &x.FixedTaps
	if source == row.Bytes {
		taps = b.plan.byteTaps
	}
	return "across (fixed)", horizontal{row.NewFilter(b.ctx, taps, b.channels, source, shape), filterToWide}
}

// pickColumns adds the horizontal pass of a plan that copies.
func (b *builder) pickColumns() {
	b.schedule()
	b.limitSource(2 * maxRow)
	picker := row.NewPicker(b.ctx, b.plan.x.Start, b.route.Size, b.plan.ops.Shape)
	b.add("pick columns", &acrossSource{horizontal{picker, pickBytes}}, picker.Bytes())
}

func (b *builder) acrossSource() {
	b.schedule()
	name, h := b.filter(b.route.Source)
	b.add(name, &acrossSource{h}, h.filter.Bytes())
}

// acrossSource reads the source's own bytes or words, where they lie if it can.
type acrossSource struct{ horizontal }

func (a *acrossSource) open(s *sweep, r image.Rectangle) int {
	span := s.plan.sourceRows(s.plan.sourceColumns(r))
	s.bytes.open(&s.pipe.Bytes, span)
	s.pass.Aim(a.filter, r.Min.X, r.Max.X, span.Min.X, span.Max.X)
	return a.filter.Granule()
}

func (a *acrossSource) run(s *sweep, dst lines, r image.Rectangle) {
	rows, pass, src := s.scheduled(r), &s.pass, &s.bytes
	pass.Ahead = 0
	if int(rows[len(rows)-1]-rows[0]) == len(rows)-1 {
		pass.Ahead = src.ahead(a.filter.Granule())
	}
	for done := 0; done < len(rows); done += len(pass.Rows) {
		data := src.reader.Pix
		inPlace := src.inPlace(rows[done:], pass.Lo, pass.Hi) &^ (row.PassRows - 1)
		pass.Rows = src.offsets[:inPlace]
		if inPlace == 0 {
			data, pass.Rows = src.rows(rows[done:min(done+a.filter.Granule(), len(rows))], pass.Lo, pass.Hi)
		}
		a.apply(s, dst.fromMargin(done), dst.stride, data)
	}
}

func (b *builder) acrossWide() {
	name, h := b.filter(row.Wide)
	b.add(name, &acrossWide{h, b.input()}, h.filter.Bytes())
}

// acrossWide has its input make a strip of wide samples, and reads that.
type acrossWide struct {
	horizontal
	input stage
}

func (a *acrossWide) open(s *sweep, r image.Rectangle) int {
	span := s.plan.sourceColumns(r)
	a.input.open(s, span)
	s.pass.Aim(a.filter, r.Min.X, r.Max.X, span.Min.X, span.Max.X)
	s.pass.Ahead = 0

	// The pass may load bytes on both sides of the span. The span itself starts on a cache line, for the input's stores.
	spanAt := 2 * span.Min.X * s.channels
	lead := (spanAt - s.pass.Lo + row.Margin - 1) &^ (row.Margin - 1)
	granule := a.filter.Granule()
	strip := s.strip.reserveAt(lead, paddedBytes(lead+s.pass.Hi-spanAt), granule)
	for i := range granule {
		s.stripRows[i] = strip.below(i).first - spanAt
	}
	s.pass.Rows = s.stripRows[:granule]
	s.stripColumns = span
	return granule
}

func (a *acrossWide) run(s *sweep, dst lines, r image.Rectangle) {
	granule := len(s.pass.Rows)
	for y := r.Min.Y; y < r.Max.Y; y += granule {
		a.input.run(s, s.strip.lines, withRows(s.stripColumns, y, min(y+granule, r.Max.Y)))
		a.apply(s, dst.fromMargin(y-r.Min.Y), dst.stride, s.strip.memory)
	}
}
