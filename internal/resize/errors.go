package resize

import (
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The methods here give the most, in levels of 255, that a kind of arithmetic is off
// before the last rounding. It is infinite if that arithmetic cannot serve.

// FixedError is for fixed point from bytes. inPlace says that the vertical pass may store the bytes itself.
func (p *Plan) FixedError(inPlace bool) float64 {
	err := p.weightsError(p.byteError)
	if !inPlace || !p.roundsProducts() {
		return err
	}
	// Each tap, of which the heaviest may be two, rounds its weight and its product. The heaviest
	// is also off by the rounding of the other products of a full sample; see productTaps.
	const weightRounding = 255.0 / productOne / 2
	taps := float64(p.y.Longest + 1)
	ofFull := float64(taps*weightRounding) + float64((taps-2)*row.WideRounding)
	return err + float64(taps*row.WideRounding) + float64(p.x.Gain*ofFull)
}

// weightsError is that of the rounded weights of both passes, and of rounding between them.
func (p *Plan) weightsError(xError float64) float64 {
	x, y := p.x, p.y
	// Up to a gain of 3, overshoot stays within twice the range, which wide
	// samples and their sums can hold.
	if !(x.Gain*y.Gain <= 3) || x.Weights == nil || y.Weights == nil {
		return math.Inf(1)
	}
	between := max(x.Gain, y.Gain) * row.WideRounding
	return float64(255*(float64(xError*y.Gain)+float64(y.Error*x.Gain))) + float64(between)
}

// WideError is for fixed point from and to wide samples, which are rounded too.
func (p *Plan) WideError(centred bool) float64 {
	gain := float64(p.x.Gain * p.y.Gain)
	// Centred samples use both signs in full, so every gain counts.
	if centred && (max(p.x.Gain, p.y.Gain) > 2 || gain*float64(int(1)<<max(p.x.Shift, p.y.Shift)) > 1<<17) {
		return math.Inf(1)
	}
	err := p.weightsError(p.x.Error) + float64((gain+1)*row.WideRounding)
	if centred && !p.addsRows && p.y.Shift > straightShift { // the vertical pass has coarser weights
		err += float64(255 * p.x.Gain * (float64(float64(p.y.Longest)/(2<<straightShift)) - p.y.Error))
	}
	return err
}

// straightShift is the most fraction bits that row.Ops.SumBytes has room for with straight pixels.
const straightShift = 15

// SuitsFine reports whether fine weights are accurate enough for 16 bits and for floats.
func (p *Plan) SuitsFine() bool {
	const mostTaps = 126 // which leaves words all of row.LowBits
	return max(p.x.Gain, p.y.Gain) <= 2 && p.Longest() <= mostTaps
}

// FineError is for a reduction of 8-bit samples in the given form, by fine weights and then in float32.
func (p *Plan) FineError(form pixel.Form) float64 {
	x, y := p.x, p.y
	// Wide samples go across first, which would take too long if that made many long columns from few.
	wasteful := form != pixel.Plain && len(x.Start) > x.Extent && !p.SuitsFine()
	if p.addsRows || wasteful || !(max(x.Gain, y.Gain) < 2) || p.Longest() > row.MaxFineTaps {
		return math.Inf(1)
	}
	fineTaps, floatTaps := x.Longest, y.Longest
	if form == pixel.Plain { // either pass may be first
		fineTaps, floatTaps = p.Longest(), p.Longest()
	}
	gain := float64(x.Gain * y.Gain)
	lastBit := math.Ldexp(1, -row.WeightBits-lowBitsFor(formRange(form), fineTaps))
	weights := float64(float64(fineTaps) * lastBit / 2 * max(x.Gain, y.Gain))
	floats := float64(float64(floatTaps+2) * gain / (1 << 24))
	return float64(255*(weights+floats)) + float64((gain+1)*row.WideRounding)
}

// formRange returns how far apart two 8-bit samples can be, once they are in the given form.
func formRange(form pixel.Form) int {
	return [...]int{pixel.Plain: math.MaxUint8, pixel.Linear: row.WideScale, pixel.Centred: 2 * row.WideScale}[form]
}

// fineLowBits returns the bits in the low parts of a route's fine weights.
func fineLowBits(r *pixel.Route, taps int) int {
	if r.Source == row.Bytes {
		return lowBitsFor(formRange(r.Form), taps)
	}
	return lowBitsFor(math.MaxUint16, taps)
}

// lowBitsFor returns the most bits that keep a sum of low parts within an int32. Those
// sum to zero, so at worst half of them meet one end of the samples' range, and half the other.
func lowBitsFor(sampleRange, taps int) int {
	bits := row.LowBits
	for int64(sampleRange)*int64(taps)<<bits/2 > math.MaxInt32 {
		bits--
	}
	return bits
}
