package resize

import (
	"image"

	"github.com/resample/resample/internal/row"
)

const (
	// panelFloats keeps a transposed panel in the first-level cache, and mostStrip a strip in the second.
	panelFloats = 1 << 12
	mostStrip   = 65 * floatRow
)

// A floatsAcross is the horizontal pass in float32, over a strip of rows. Unless the back
// end permutes, it transposes them, so that each vector holds one sample of many.
type floatsAcross struct {
	plan     *Plan
	channels int
	left     int // the source pixel at the start of a row
	part     image.Rectangle

	strip          []float32 // with row.FloatMenu floats to spare at either end
	stride, height int

	pass    row.FloatPass
	sums    row.Sums
	panels  []int // for each: its first output pixel, and the span of its taps
	in, mid []float32
}

// open prepares for the columns of src.
func (a *floatsAcross) open(p *Plan, src *source[float32]) {
	a.plan, a.channels, a.left, a.part = p, src.reader.Channels, src.span.Min.X, image.Rectangle{}
	a.pass.FloatFilter, a.pass.Origin = p.floatFilters[a.channels-1].Load(), a.left*a.channels-row.FloatMenu
	switch a.stride, a.height = padded[float32](src.width()), row.Batch; {
	case a.permutes() && p.enlarges:
		a.height = row.PassRows
	case !a.permutes() && !p.enlarges && !p.Monotone():
		// One vector of sums would wait for each of its many taps in turn.
		for a.height*a.channels < 4*row.Batch && 2*a.height*a.stride <= mostStrip {
			a.height *= 2
		}
	}
	row.Grow(&a.strip, a.height*a.stride+2*row.FloatMenu)
}

func (a *floatsAcross) close() { a.plan, a.pass.FloatFilter, a.sums.Index = nil, nil, nil }

func (a *floatsAcross) permutes() bool { return a.pass.Advance > 0 }

func (a *floatsAcross) stripRow(r int) []float32 { return a.strip[row.FloatMenu+r*a.stride:] }

// aim sets a to make the columns of part.
func (a *floatsAcross) aim(part image.Rectangle) {
	if part == a.part {
		return
	}
	p := a.plan
	a.part, a.pass.From, a.pass.To, a.panels = part, part.Min.X, part.Max.X, a.panels[:0]
	if a.permutes() {
		return
	}
	// Panels are whole batches wide, so that their transposes abut.
	step := max(row.Batch, p.columns(a.channels, max(panelFloats/a.height, 4*p.x.Longest*a.channels))&^(row.Batch-1))
	if p.Monotone() {
		step = p.monotonePanel()
	}
	for x := part.Min.X; x < part.Max.X; x += step {
		lo, hi := p.x.Span(x, min(x+step, part.Max.X))
		a.panels = append(a.panels, x, lo, hi)
	}
	a.panels = append(a.panels, part.Max.X)
}

// filterSource is filter for a strip of the given rows of src.
func (a *floatsAcross) filterSource(dst []float32, dstStride int, src *source[float32], rows []int32) {
	first, last := int(rows[0]), int(rows[len(rows)-1])
	if r := src.reader; src.direct && first >= src.span.Min.Y && last < src.span.Max.Y && consecutive(rows) {
		if from := r.Offset(a.left, first) - row.FloatMenu; from >= 0 && r.Offset(src.span.Max.X, last)+row.FloatMenu <= len(r.Pix) {
			a.filter(dst, dstStride, r.Pix[from:], r.Stride, len(rows))
			return
		}
	}
	for r, y := range rows {
		src.read(a.stripRow(r), y)
	}
	a.filter(dst, dstStride, a.strip, a.stride, len(rows))
}

func consecutive(rows []int32) bool {
	for r, y := range rows {
		if y != rows[0]+int32(r) {
			return false
		}
	}
	return true
}

// rowsFor returns how many rows filter makes when n are asked for.
func (a *floatsAcross) rowsFor(n int) int {
	if a.permutes() {
		return (n + row.PassRows - 1) &^ (row.PassRows - 1)
	}
	return row.RoundUp(n)
}

// filter runs over n rows of src, which is laid out as the strip is. If it transposes, it writes whole batches.
func (a *floatsAcross) filter(dst []float32, dstStride int, src []float32, srcStride, n int) {
	ops, ch, s, n := a.plan.ops, a.channels, &a.sums, a.rowsFor(n)
	if a.permutes() {
		for r := 0; r < n; r += row.PassRows {
			ops.FilterFloatRows(dst[r*dstStride:], dstStride, src[r*srcStride:], srcStride, &a.pass)
		}
		return
	}
	size := ch * n // of a transposed pixel
	s.Taps, s.Width, s.DstStride, s.Mask, s.SrcStride = a.pass.Taps, size, size, -1, size
	for b := a.panels; len(b) > 1; b = b[3:] {
		from, lo, hi, to := b[0], b[1], b[2], b[3]
		inCols, outCols := row.RoundUp((hi-lo)*ch), row.RoundUp((to-from)*ch)
		room := inCols * n
		if a.plan.Monotone() {
			room = 3 * monotoneColumns * size
		}
		in, mid := row.Grow(&a.in, room), row.Grow(&a.mid, outCols*n)
		ops.Transpose(in, n, src[row.FloatMenu+(lo-a.left)*ch:], srcStride, n, inCols)
		if a.plan.Monotone() {
			addControls(ops, in, monotoneColumns, size, hi-lo)
		}
		index, weights := a.pass.Range(from, to)
		s.Index, s.Rows, s.First = index, to-from, -lo*size
		ops.SumFloats(mid, in, weights, s)
		ops.Transpose(dst[(from-a.part.Min.X)*ch:], dstStride, mid, n, outCols, n)
	}
}
