package lut

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/resample/resample/internal/row"
)

// MaxWeights limits the weights along one axis, which bounds the time and
// the memory that a plan takes.
const MaxWeights = 1 << 25

// The reasons why an Axis cannot be made.
var (
	ErrTooManyWeights = errors.New("the kernel needs more than 33554432 weights along one axis")
	ErrNotFinite      = errors.New("the kernel gives a weight that is not finite")
)

// An Axis holds the taps of each output sample along one axis of a resize.
type Axis struct {
	Src int
	// Extent is about how many samples the outputs lie among.
	Extent int

	// FixedTaps has no weights if they do not fit an int16, or pass row.MaxTaps.
	row.FixedTaps

	// Longest is the greatest Count.
	Longest int

	// Gain is the greatest sum of the magnitudes of a sample's weights. Error is
	// the most that rounding them moves a sample, as a part of the data's range.
	Gain, Error float64

	// Sample i has the weights pool[at[i]:]. Most ratios repeat after a few
	// samples, which then share their weights.
	pool []float64
	at   []int32

	lo, hi int // the Span of them all
}

// NewAxis computes the taps of g, unless ctx ends.
func NewAxis(ctx context.Context, g Geometry, m Method) (*Axis, error) {
	weigher := NewWeigher(g, m)
	reach, most := weigher.reach, weigher.most()
	if most*int64(g.Dst) > MaxWeights {
		return nil, ErrTooManyWeights
	}
	common := gcd(g.Pitch(), g.Unit)
	period, advance := int(min(g.Unit/common, int64(g.Dst))), int32(g.Step/common)
	if g.Centres != nil {
		period = g.Dst
	}

	lists := make([]int32, 3*g.Dst)
	a := &Axis{Src: g.Src, Extent: g.extent(), at: lists[2*g.Dst:]}
	a.Start, a.Count = lists[:g.Dst:g.Dst], lists[g.Dst:2*g.Dst:2*g.Dst]
	a.pool = make([]float64, 0, int(min(most, int64(g.Src)+2))*min(g.Dst, period+8))
	raw := make([]float64, weigher.Room())

	// Taps j with |(j + ½)×Unit − centre| ≤ reach lie inside while the centre is in (low, high).
	low, high := reach-g.Unit/2, int64(g.Src)*g.Unit+g.Unit/2-reach
	for i := 0; i < g.Dst && row.Alive(ctx, i); i++ {
		if centre, earlier := g.First+int64(i)*g.Step, g.First+int64(i-period)*g.Step; i >= period && min(centre, earlier) > low && max(centre, earlier) < high {
			a.Start[i], a.Count[i], a.at[i] = a.Start[i-period]+advance, a.Count[i-period], a.at[i-period]
			continue
		}
		w := weigher.Window(ctx, i, raw)
		a.Start[i], a.Count[i], a.at[i] = int32(w.Start), int32(len(w.Weights)), int32(len(a.pool))
		a.pool = append(a.pool, w.Weights...)
		a.Longest = max(a.Longest, len(w.Weights))
	}
	if err := cmp.Or(a.quantize(ctx, period), ctx.Err()); err != nil {
		return nil, err
	}
	a.lo, a.hi = a.span(0, g.Dst)
	return a, nil
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Bytes returns the memory that a holds.
func (a *Axis) Bytes() int { return 8*cap(a.pool) + 12*len(a.at) + 2*len(a.Weights) }

// Of returns the weights of output i, from Start[i] on.
func (a *Axis) Of(i int) []float64 { return a.pool[a.at[i]:][:a.Count[i]] }

// quantize fills in the fixed weights, with as many fraction bits as fit.
func (a *Axis) quantize(ctx context.Context, period int) error {
	if ctx.Err() != nil {
		return nil
	}
	greatest := 0.0
	for _, w := range a.pool {
		if w = math.Abs(w); !(w <= math.MaxFloat32) {
			return ErrNotFinite
		} else if w > greatest {
			greatest = w
		}
	}
	const fewest, most = 14, 16
	for a.Shift = most; greatest*float64(int(1)<<a.Shift) > math.MaxInt16-1 || a.Longest > row.MaxTaps; a.Shift-- {
		if a.Shift == fewest {
			a.Error = math.Inf(1)
			for i := 0; i < len(a.at) && row.Alive(ctx, i); i++ {
				a.Gain = max(a.Gain, gainOf(a.Of(i)))
			}
			return nil
		}
	}
	a.Taps = a.Longest + a.Longest&1
	a.Period = period
	a.Weights = make([]int16, len(a.at)*a.Taps)
	a.Gain, a.Error = a.roundAll(ctx, &a.FixedTaps)
	return nil
}

// roundAll fills in the weights of t, and returns their gain and error.
func (a *Axis) roundAll(ctx context.Context, t *row.FixedTaps) (gain, err float64) {
	for i := 0; i < len(a.at) && row.Alive(ctx, i); i++ {
		fixed := t.Weights[i*t.Taps:][:t.Taps]
		if i >= t.Period && a.at[i] == a.at[i-t.Period] {
			copy(fixed, t.Weights[(i-t.Period)*t.Taps:])
			continue
		}
		ownGain, ownErr := roundCumulatively(fixed, a.Of(i), t.Shift)
		gain = max(gain, ownGain)
		err = max(err, ownErr)
	}
	return gain, err
}

func gainOf(weights []float64) (gain float64) {
	for _, w := range weights {
		gain += math.Abs(w)
	}
	return gain
}

// roundCumulatively rounds the running sum of the weights, not each weight, so
// that they sum to exactly one. It returns their gain and error, as in Axis.
func roundCumulatively(dst []int16, weights []float64, shift int) (gain, err float64) {
	const whole = 3 << 51 // near it a float64 has no fraction
	one := float64(int(1) << shift)
	sum, rounded := 0.0, 0.0
	for k, w := range weights {
		scaled := float64(w * one)
		sum += scaled
		next := (sum + whole) - whole
		dst[k] = int16(next - rounded)
		gain += math.Abs(w)
		err += math.Abs(next - rounded - scaled)
		rounded = next
	}
	return gain, err / one / 2
}

// Span returns the source samples that outputs [from, to) read, before the
// edge mode is applied.
func (a *Axis) Span(from, to int) (lo, hi int) {
	if to-from == len(a.Start) {
		return a.lo, a.hi
	}
	return a.span(from, to)
}

func (a *Axis) span(from, to int) (lo, hi int) {
	least, greatest := a.Start[from], a.Start[from]
	counts := a.Count[from:to]
	for i, start := range a.Start[from:to] {
		least, greatest = min(least, start), max(greatest, start+counts[i])
	}
	return int(least), int(greatest)
}

// Inner returns the outputs from the first to the last whose windows lie within the source.
func (a *Axis) Inner() (from, to int) {
	outside := func(i int) bool { return a.Start[i] < 0 || int(a.Start[i]+a.Count[i]) > a.Src }
	for to = len(a.Start); from < to && outside(from); {
		from++
	}
	for from < to && outside(to-1) {
		to--
	}
	return from, to
}
