package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

const (
	// floatRow is the most floats in a row of a strip, which then fits the second-level cache.
	floatRow = 1 << 12

	// panelFloats keeps a transposed panel in the first-level cache, and mostStripBytes a tall strip in the second.
	panelFloats    = 1 << 12
	mostStripBytes = 65 * 4 * floatRow
)

func toFloat(w float64) float32 { return float32(w) }

// floatTaps returns those of an axis by their source pixels.
func floatTaps(ctx context.Context, a *lut.Axis) *row.Listed[float32] {
	return lut.List(ctx, a, func(i, k int) int32 { return a.Start[i] + int32(k) }, toFloat)
}

func (b *builder) acrossFloats() {
	filter := row.NewFloatFilter(b.ctx, floatTaps(b.ctx, b.plan.x), b.channels, b.plan.ops.Shape)
	b.addAcrossFloats("across (float32)", &acrossFloats{filter: filter})
}

func (b *builder) addAcrossFloats(name string, a *acrossFloats) {
	a.input = b.input()
	if a.input == nil {
		b.schedule()
	}
	samples := floatRow
	if b.route.Size > 0 {
		samples = 4 * floatRow // sums of bytes keep few rows, so columns can be wider and overlap less
	}
	b.limitSource(b.severalWindows(samples))
	// However much it enlarges, the vertical pass before it should sum each column only once.
	b.requestWidth = samples / b.channels
	b.add(name, a, a.filter.Bytes()+a.filter.Listed.Bytes())
}

// acrossFloats is the horizontal pass in float32, over a strip of rows from its input or the source. Unless
// the back end permutes, it transposes a panel of the strip at a time, so that each vector holds one sample of many rows.
type acrossFloats struct {
	input    stage
	filter   *row.FloatFilter
	monotone bool
}

type floatsAcrossState struct {
	height int             // of the strip
	held   int             // the first row that the input has made in it, or −1
	aimed  image.Rectangle // the columns of pass and panels
	panels []panel

	pass              row.FloatPass
	sums              row.Sums
	transposed, total []float32
	bounce            buffer
}

// A panel is the output pixels [from, to), and the source pixels [lo, hi) that they read.
type panel struct{ from, to, lo, hi int }

func (a *acrossFloats) permutes() bool { return a.filter.Advance > 0 }

// transposesTwice reports whether the sums go back into rows by a second Transpose. Those of one channel turn themselves.
func (a *acrossFloats) transposesTwice() bool { return !a.permutes() && a.filter.Channels > 1 }

func (a *acrossFloats) open(s *sweep, r image.Rectangle) int {
	span, state := s.plan.sourceColumns(r), &s.across
	if a.input == nil {
		s.floats.open(&s.pipe.Floats, s.plan.sourceRows(span))
	} else {
		a.input.open(s, span)
	}
	const spare = 4 * row.FloatMenu
	stride := paddedBytes(4 * span.Dx() * s.channels)
	state.height = row.Batch
	if a.permutes() && a.input == nil {
		state.height = row.PassRows
	}
	// Too few vectors of sums would wait for each of their many taps in turn.
	for a.transposesTwice() && a.input != nil && state.height*s.channels < s.ops.Shape.SummedFloats() && 2*state.height*stride <= mostStripBytes {
		state.height *= 2
	}
	s.strip.reserveAt(spare, stride, state.height+1)
	s.stripColumns = span
	state.held = -1
	state.aimed = image.Rectangle{}
	state.pass.FloatFilter = a.filter
	state.pass.Origin = span.Min.X*s.channels - row.FloatMenu
	return state.height
}

// aim prepares to make the columns of r.
func (a *acrossFloats) aim(s *sweep, r image.Rectangle) {
	state, p := &s.across, s.plan
	columns := withRows(r, 0, 1)
	if columns == state.aimed {
		return
	}
	state.aimed = columns
	state.pass.From = r.Min.X
	state.pass.To = r.Max.X
	state.panels = state.panels[:0]
	if a.permutes() {
		return
	}
	// Panels are whole batches wide, so that their transposes abut.
	pixels := max(panelFloats/state.height/s.channels, 4*p.x.Longest)
	step := max(row.Batch, min(pixels, p.outputsReading(pixels))&^(row.Batch-1))
	if a.monotone {
		step = p.monotonePanel()
	}
	add := func(from, to int) {
		if from < to {
			lo, hi := p.x.Span(from, to)
			state.panels = append(state.panels, panel{from, to, lo, hi})
		}
	}
	for from := r.Min.X; from < r.Max.X; from += step {
		to := min(from+step, r.Max.X)
		switch rest := (to - from) % row.Batch; {
		case !a.transposesTwice():
			add(max(min(from, to-row.TransposedRows), r.Min.X), to)
		case rest > 0 && a.endsExactly(r):
			add(from, to-rest)
			add(to-row.Batch, to)
		default:
			add(from, to)
		}
	}
}

// endsExactly reports whether the last panel of r is a whole batch, which may overlap the one before.
func (a *acrossFloats) endsExactly(r image.Rectangle) bool {
	return !a.monotone && r.Dx() >= 4*row.Batch
}

func (a *acrossFloats) run(s *sweep, dst lines, r image.Rectangle) {
	a.aim(s, r)
	state, width := &s.across, r.Dx()*s.channels
	for y := r.Min.Y; y < r.Max.Y; y += state.height {
		n := min(state.height, r.Max.Y-y)
		src, out := a.load(s, withRows(s.stripColumns, y, y+n)), dst.below(y-r.Min.Y)
		if s.stopped() {
			return
		}
		made := row.RoundUp(n)
		if a.permutes() {
			made = (n + row.PassRows - 1) &^ (row.PassRows - 1)
		}
		// A transpose stores whole batches, which must not pass the destination's edge.
		if !dst.inImage || made == n && (!a.transposesTwice() || a.endsExactly(r) || width%row.Batch == 0) {
			a.filterRows(s, out, src, made)
			continue
		}
		bounce := state.bounce.reserve(4*width, made)
		a.filterRows(s, bounce, src, made)
		for i := range n {
			copy(out.line(i)[:4*width], bounce.line(i))
		}
	}
}

// load returns the rows r of the input. They have row.FloatMenu floats to spare at either end.
func (a *acrossFloats) load(s *sweep, r image.Rectangle) lines {
	if a.input != nil {
		if s.across.held != r.Min.Y {
			a.input.run(s, s.strip.lines, r)
			s.across.held = r.Min.Y
		}
		return s.strip.lines
	}
	rows := s.scheduled(r)
	if src, ok := s.floats.evenlySpaced(rows, row.FloatMenu); ok {
		return src
	}
	s.floats.readRows(s.strip.lines, rows)
	return s.strip.lines
}

// filterRows makes n rows, which are whole batches if it transposes.
func (a *acrossFloats) filterRows(s *sweep, dst, src lines, n int) {
	state, ch := &s.across, s.channels
	out, outStride := samplesOf[float32](dst)
	src.first -= 4 * row.FloatMenu
	in, inStride := samplesOf[float32](src)
	if a.permutes() {
		for i := 0; i < n; i += row.PassRows {
			s.ops.FilterFloatRows(out[i*outStride:], outStride, in[i*inStride:], inStride, &state.pass)
		}
		return
	}
	pixel := ch * n // the floats in a transposed one
	sums := &state.sums
	*sums = row.Sums{Taps: a.filter.Taps, Width: pixel, DstStride: pixel, Mask: -1, SrcStride: pixel}
	for _, p := range state.panels {
		inColumns, outColumns := row.RoundUp((p.hi-p.lo)*ch), row.RoundUp((p.to-p.from)*ch)
		room := inColumns * n
		if a.monotone {
			room = 3 * monotoneColumns * pixel
		}
		transposed := row.Grow(&state.transposed, room)
		s.ops.Transpose(transposed, n, in[p.lo*ch-state.pass.Origin:], inStride, n, inColumns)
		if a.monotone {
			addControls(s.ops, transposed, monotoneColumns, pixel, p.hi-p.lo)
		}
		index, weights := a.filter.Range(p.from, p.to)
		sums.Index = index
		sums.Rows = p.to - p.from
		sums.First = -p.lo * pixel
		if !a.transposesTwice() {
			sums.Kind = row.Transposed
			sums.DstStride = outStride
			s.ops.SumFloats(out[p.from-state.pass.From:], transposed, weights, sums)
			continue
		}
		total := row.Grow(&state.total, outColumns*n)
		s.ops.SumFloats(total, transposed, weights, sums)
		s.ops.Transpose(out[(p.from-state.pass.From)*ch:], outStride, total, n, outColumns, n)
	}
}
