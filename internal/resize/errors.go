package resize

import (
	"context"
	"math"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// The methods here give the most, in levels, that a kind of arithmetic is off
// before the last rounding. It is infinite if that arithmetic cannot serve.

// FixedError is for fixed point from bytes.
func (p *Plan) FixedError() float64 {
	if !p.roundsProducts() {
		return p.weightsError()
	}
	// Each product is rounded, and so is its weight, which multiplies a difference.
	return p.weightsError() + float64(float64(p.y.Longest-1)*(row.WideRounding+float64(p.x.Gain*(255.0/(1<<16)))))
}

func (p *Plan) weightsError() float64 {
	x, y := p.x, p.y
	// Up to a gain of 3, overshoot stays within twice the range, which wide
	// samples and their sums can hold.
	if !(x.Gain*y.Gain <= 3) || x.Weights == nil || y.Weights == nil {
		return math.Inf(1)
	}
	between := max(x.Gain, y.Gain) * row.WideRounding
	return float64(255*(float64(x.Error*y.Gain)+float64(y.Error*x.Gain))) + float64(between)
}

// WideError is for fixed point from and to wide samples, which are rounded too.
func (p *Plan) WideError(centred bool) float64 {
	gain := float64(p.x.Gain * p.y.Gain)
	// Centred samples use both signs in full, so every gain counts.
	if centred && (max(p.x.Gain, p.y.Gain) > 2 || gain*float64(int(1)<<max(p.x.Shift, p.y.Shift)) > 1<<17) {
		return math.Inf(1)
	}
	err := p.weightsError() + float64((gain+1)*row.WideRounding)
	if centred && !p.enlarges && p.y.Shift > straightShift {
		err += float64(255 * p.x.Gain * (float64(float64(p.y.Longest)/(2<<straightShift)) - p.y.Error))
	}
	return err
}

// straightShift is the most fraction bits that row.Ops.SumBytes has room for with straight pixels.
const straightShift = 15

// SuitsFine reports whether fine weights are accurate enough for 16 bits and for floats, and have room.
func (p *Plan) SuitsFine() bool {
	return max(p.x.Gain, p.y.Gain) <= 2 && p.Longest() <= row.MaxFineTaps
}

// SegmentsError is for a segmentSum, whose table it makes unless ctx ends.
func (p *Plan) SegmentsError(ctx context.Context) float64 {
	if p.enlarges || !(p.y.Gain < 2) || !p.suitsSegments() ||
		fill(ctx, p, &p.segments, func() *lut.Segments { return p.y.Segments(ctx) }) != nil {
		return math.Inf(1)
	}
	return p.x.Gain * (p.segments.Load().Error + float64((p.y.Gain+1)*row.WideRounding))
}

// Longest returns the most taps that an output has along either axis.
func (p *Plan) Longest() int { return max(p.x.Longest, p.y.Longest) }

// Overshoots reports whether some weight is negative.
func (p *Plan) Overshoots() bool { return !(max(p.x.Gain, p.y.Gain) < 1+1e-9) }
