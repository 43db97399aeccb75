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

func (p *Plan) longAcross(r *pixel.Route) bool { return p.x.Longest > r.FloatTaps }

func (p *Plan) longDown(r *pixel.Route) bool {
	return !p.acrossFirst && p.y.Longest > min(r.FloatTaps, maxFloatWindow/min(p.x.Longest, r.FloatTaps))
}

// downInSegments is down for any number of taps.
func (f *floatStage) downInSegments(ctx context.Context, dst []float32, y int) error {
	total, line := row.Grow(&f.total, len(dst)), int(f.plan.y.Start[y])
	clear(total)
	for weights, n := f.plan.y.Of(y), 0; len(weights) > 0; weights, line = weights[n:], line+n {
		if err := ctx.Err(); err != nil {
			return err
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
		offsets, shares := row.Grow(&f.offsets, n), row.Grow(&f.weights, n)
		for k := range n {
			offsets[k], shares[k] = f.source.offset(line+k), float32(weights[k]/sum)
		}
		f.sum(row.Grow(&f.partial, len(dst)), f.source.data(), shares, 0)
		for i, mean := range f.partial {
			total[i] += float64(float64(mean) * sum)
		}
	}
	round(dst, total)
	return nil
}

func round(dst []float32, totals []float64) {
	for i, v := range totals {
		dst[i] = float32(v)
	}
}

// runLong makes part, whose horizontal sums are long.
func (f *floatStage) runLong(ctx context.Context, out floatSink, part image.Rectangle) error {
	x0, x1 := f.plan.x.Span(part.Min.X, part.Max.X)
	piece, width := 2*floatRow/f.channels, part.Dx()*f.channels
	if f.height, f.part = 1, part; f.plan.acrossFirst {
		line := row.Grow(&f.strip, piece*f.channels+pixel.Slack)
		return f.acrossThenDown(ctx, out, func(dst []float32, y, _ int) {
			clear(row.Grow(&f.totals, width))
			for x := x0; x < x1 && ctx.Err() == nil; x += piece {
				f.pipe.Floats.Read(line, x, min(x+piece, x1), y)
				f.addAcross(f.totals, part, line, x, min(x+piece, x1))
			}
			round(dst, f.totals)
		})
	}
	for top := part.Min.Y; top < part.Max.Y; top += longBand {
		rows := min(longBand, part.Max.Y-top)
		clear(row.Grow(&f.totals, rows*width))
		for x := x0; x < x1; x += piece {
			f.open(x, min(x+piece, x1), top, top+rows)
			for r := range rows {
				if err := f.down(ctx, f.strip[:f.source.width()], top+r); err != nil {
					return err
				}
				f.addAcross(f.totals[r*width:], part, f.strip, f.source.x0, f.source.x1)
			}
		}
		for r := range rows {
			round(row.Grow(&f.out, width+pixel.Slack), f.totals[r*width:][:width])
			out.WriteFloats(f.out[:width], part.Min.X, top+r)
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
