package resize

import (
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Sums that are too long for float32 are finished in float64. They take the
// source a piece at a time, so their scratch does not grow with their length.

const (
	// longRun is how many rows of a long sum are added in float32.
	longRun = 16

	// longBand is how many output rows gather their sums across at once.
	longBand = 64

	// longPiece is how many samples of a row a long sum across takes at once.
	longPiece = 2 * floatRow
)

type longState struct {
	rows, index  []int32
	shares, mean []float32
	down, across []float64
}

func (b *builder) downLong() {
	b.splitRim()
	b.add("down (float64)", downLong{}, 0)
}

type downLong struct{}

func (downLong) open(s *sweep, r image.Rectangle) int {
	s.floats.open(&s.pipe.Floats, s.plan.sourceRows(r))
	return 1
}

func (downLong) run(s *sweep, dst lines, r image.Rectangle) {
	out, stride := samplesOf[float32](dst)
	totals := row.Grow(&s.long.down, r.Dx()*s.channels)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		clear(totals)
		top := int(s.plan.y.Start[y])
		for weights := s.plan.y.Of(y); len(weights) > 0 && !s.stopped(); {
			n := 1
			if weights[0] != 0 { // even a weight of zero would let NaN through
				n = runOfOneSign(weights)
				addRows(s, totals, top, weights[:n])
			}
			weights = weights[n:]
			top += n
		}
		roundToFloats(out[(y-r.Min.Y)*stride:], totals)
	}
}

// runOfOneSign returns how many of the first weights, up to longRun, are not zero and have one sign.
func runOfOneSign(weights []float64) int {
	n := 1
	for n < min(len(weights), longRun) && weights[n] != 0 && math.Signbit(weights[n]) == math.Signbit(weights[0]) {
		n++
	}
	return n
}

// addRows adds the source's rows from top on to totals. Their weights have
// one sign, so their weighted mean is well conditioned in float32, and stands in for them.
func addRows(s *sweep, totals []float64, top int, weights []float64) {
	state, n := &s.long, len(weights)
	sum := 0.0
	for _, w := range weights {
		sum += w
	}
	rows, index, shares := row.Grow(&state.rows, n), row.Grow(&state.index, n), row.Grow(&state.shares, n)
	for k, w := range weights {
		rows[k] = int32(top + k)
		index[k] = int32(k)
		shares[k] = float32(w / sum)
	}
	first := s.floats.span.Min.X * s.channels
	data, offsets := s.floats.rows(rows, first, first+len(totals))
	s.sums = row.Sums{
		Index: index, Taps: n, Rows: 1, Width: len(totals),
		First: offsets[0] + first, Mask: -1, SrcStride: offsets[min(1, n-1)] - offsets[0],
	}
	mean := row.Grow(&state.mean, len(totals))
	s.ops.SumFloats(mean, data, shares, &s.sums)
	for i, v := range mean {
		totals[i] += float64(float64(v) * sum)
	}
}

func roundToFloats(dst []float32, totals []float64) {
	for i, v := range totals {
		dst[i] = float32(v)
	}
}

func (b *builder) acrossLong() {
	if b.input() == nil {
		b.schedule()
	}
	// It cuts its input into pieces itself, so a limit that the input has set does not hold.
	b.sweepWidth = b.plan.outputsReading(b.severalWindows(floatRow) / b.channels)
	b.limitOutputs(floatRow)
	piece := longPiece
	if b.order != nil {
		piece = min(piece, mostRingRow(b.order)/4)
	}
	b.add("across (float64)", &acrossLong{b.input(), max(1, piece/b.channels)}, 0)
}

// acrossLong reads its input, or the source if it has none.
type acrossLong struct {
	input stage
	piece int // in pixels
}

func (a *acrossLong) open(s *sweep, r image.Rectangle) int {
	s.stripColumns = s.plan.sourceColumns(r)
	s.strip.reserve(4*(longPiece+pixel.Slack), 1)
	if a.input == nil {
		return 1
	}
	return longBand
}

func (a *acrossLong) run(s *sweep, dst lines, r image.Rectangle) {
	width, span := r.Dx()*s.channels, s.stripColumns
	totals := row.Grow(&s.long.across, r.Dy()*width)
	clear(totals)
	line, _ := samplesOf[float32](s.strip.lines)
	for x := span.Min.X; x < span.Max.X && !s.stopped(); x += a.piece {
		piece := withColumns(r, x, min(x+a.piece, span.Max.X))
		if a.input != nil {
			a.input.open(s, piece)
		}
		for y := r.Min.Y; y < r.Max.Y && !s.stopped(); y++ {
			if a.input != nil {
				a.input.run(s, s.strip.lines, withRows(piece, y, y+1))
			} else {
				s.pipe.Floats.Read(line, piece.Min.X, piece.Max.X, int(s.order.rows[y]))
			}
			addColumns(s, totals[(y-r.Min.Y)*width:], r, line, piece)
		}
	}
	out, stride := samplesOf[float32](dst)
	for i := 0; i < r.Dy() && !s.stopped(); i++ {
		roundToFloats(out[i*stride:], totals[i*width:][:width])
	}
}

// addColumns adds to the totals of one row of r what they take from line, which holds the
// columns of piece. The terms come in order, so it does not matter where a row is cut.
func addColumns(s *sweep, totals []float64, r image.Rectangle, line []float32, piece image.Rectangle) {
	axis, ch := s.plan.x, s.channels
	for x := r.Min.X; x < r.Max.X; x++ {
		start, weights := int(axis.Start[x]), axis.Of(x)
		from, to := max(start, piece.Min.X), min(start+len(weights), piece.Max.X)
		for c := 0; c < ch && from < to; c++ {
			total, samples := totals[(x-r.Min.X)*ch+c], line[(from-piece.Min.X)*ch+c:]
			for k, w := range weights[from-start : to-start] {
				if w != 0 { // even a weight of zero would let NaN through
					total += float64(float64(samples[k*ch]) * w)
				}
			}
			totals[(x-r.Min.X)*ch+c] = total
		}
	}
}
