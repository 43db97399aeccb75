package resize

import (
	"context"
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Sums that are too long for float32 are finished in float64. They take the
// source a piece at a time, so their scratch does not grow with their length.

const (
	// longSegment is how many rows of a long sum are added in float32.
	longSegment = 16

	// longBand is how many output rows gather their sums across at once.
	longBand = 64

	// maxFloatWindow is the most taps, across times down, whose rows are all held at once.
	maxFloatWindow = 1 << 16
)

// longSums is their scratch.
type longSums struct {
	rows          []int32
	segment       row.Listed[float32]
	line, partial []float32
	down, across  []float64
}

func (p *Plan) longAcross(r *pixel.Route) bool { return p.x.Longest > r.FloatTaps }

func (p *Plan) longDown(r *pixel.Route) bool {
	return !p.enlarges && r.Math >= pixel.Floats && p.y.Longest > min(r.FloatTaps, maxFloatWindow/min(p.x.Longest, r.FloatTaps))
}

// downInSegments is down for any number of taps.
func (f *floatStage) downInSegments(ctx context.Context, dst []float32, y int) {
	l := &f.long
	total, line := row.Grow(&l.down, len(dst)), int(f.plan.y.Start[y])
	clear(total)
	for weights, n := f.plan.y.Of(y), 0; len(weights) > 0; weights, line = weights[n:], line+n {
		if ctx.Err() != nil {
			return
		}
		if n = 1; weights[0] == 0 {
			continue
		}
		// A segment is a run of rows whose weights have one sign: their weighted mean
		// is well conditioned, and stands in for them.
		sum := weights[0]
		for ; n < min(len(weights), longSegment) && weights[n] != 0 && math.Signbit(weights[n]) == math.Signbit(sum); n++ {
			sum += weights[n]
		}
		data, offsets := f.source.run(&l.rows, line, n)
		index, shares := row.Grow(&l.segment.Index, n), row.Grow(&l.segment.Weights, n)
		for k := range n {
			index[k], shares[k] = int32(k), float32(weights[k]/sum)
		}
		l.segment.Taps, f.sums.First, f.sums.Mask, f.sums.SrcStride = n, offsets[0], -1, offsets[min(1, n-1)]-offsets[0]
		f.sum(row.Grow(&l.partial, len(dst)), 0, len(dst), data, &l.segment, 0, 1, floatRow, row.Neither)
		for i, mean := range l.partial {
			total[i] += float64(float64(mean) * sum)
		}
	}
	round(dst, total)
}

func round(dst []float32, totals []float64) {
	for i, v := range totals {
		dst[i] = float32(v)
	}
}

// runLong makes part, whose horizontal sums are long.
func (f *floatStage) runLong(ctx context.Context, out floatSink, part image.Rectangle) error {
	l, span := &f.long, f.plan.span(part)
	piece, width := 2*floatRow/f.channels, part.Dx()*f.channels
	line := row.Grow(&l.line, piece*f.channels+pixel.Slack)
	if f.plan.enlarges {
		f.ring.openFor(f.order, width, 1, 1, part.Min.Y, part.Max.Y)
		return f.sumRing(ctx, out, part, func(dst []float32, rows []int32) {
			clear(row.Grow(&l.across, width))
			for x := span.Min.X; x < span.Max.X && ctx.Err() == nil; x += piece {
				f.pipe.Floats.Read(line, x, min(x+piece, span.Max.X), int(rows[0]))
				f.addAcross(l.across, part, line, x, min(x+piece, span.Max.X))
			}
			round(dst[margin[float32]():], l.across)
		})
	}
	for top := part.Min.Y; top < part.Max.Y; top += longBand {
		rows := min(longBand, part.Max.Y-top)
		clear(row.Grow(&l.across, rows*width))
		y0, y1 := f.plan.y.Span(top, top+rows)
		for x := span.Min.X; x < span.Max.X; x += piece {
			end := min(x+piece, span.Max.X)
			f.openDown(image.Rect(x, y0, end, y1), top, top+rows)
			for r := range rows {
				if err := f.down(ctx, line, 0, top+r, 1); err != nil {
					return err
				}
				f.addAcross(l.across[r*width:], part, line, x, end)
			}
		}
		for r := range rows {
			round(row.Grow(&f.out, width+pixel.Slack), l.across[r*width:][:width])
			out.WriteFloatRows(f.out[:width], image.Rect(part.Min.X, top+r, part.Max.X, top+r+1))
		}
	}
	return ctx.Err()
}

// addAcross adds to a row of part what it takes from line, which holds the source's
// columns [x0, x1). The terms come in order, so it does not matter where a row is cut.
func (f *floatStage) addAcross(totals []float64, part image.Rectangle, line []float32, x0, x1 int) {
	axis, ch := f.plan.x, f.channels
	for x := part.Min.X; x < part.Max.X; x, totals = x+1, totals[ch:] {
		start, weights := int(axis.Start[x]), axis.Of(x)
		from, to := max(start, x0), min(start+len(weights), x1)
		for c := 0; c < ch && from < to; c++ {
			total, samples := totals[c], line[(from-x0)*ch+c:]
			for k, w := range weights[from-start : to-start] {
				if w != 0 {
					total += float64(float64(samples[k*ch]) * w)
				}
			}
			totals[c] = total
		}
	}
}
