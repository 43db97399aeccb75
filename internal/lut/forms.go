package lut

import (
	"context"
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// The methods here give the taps of an Axis in the forms that only some routes need. They give up if ctx ends.

// Coarser returns a's fixed taps, which it must have, with at most so many fraction bits, and
// their error as in Axis. Each weight is then off by less than its last bit.
func (a *Axis) Coarser(ctx context.Context, shift int) (*row.FixedTaps, float64) {
	t := a.FixedTaps
	if t.Shift <= shift {
		return &t, a.Error
	}
	t.Shift = shift
	t.Weights = make([]int16, len(a.Weights))
	_, err := a.roundAll(ctx, &t)
	return &t, err
}

// Fine returns them with low parts too, of so many more fraction bits. The low parts of an output sum to zero.
func (a *Axis) Fine(ctx context.Context, lowBits int) *row.FixedTaps {
	t := a.FixedTaps
	t.Taps = a.Longest + a.Longest&1
	t.Shift = row.WeightBits
	t.LowBits = lowBits
	t.Weights = make([]int16, len(a.at)*t.Taps)
	t.Low = make([]int16, len(t.Weights))
	one := float64(int(1) << (row.WeightBits + lowBits))
	for i := 0; i < len(a.at) && row.Alive(ctx, i); i++ {
		// As with whole weights, it is the running sums that are rounded.
		sum, high, low := 0.0, int32(0), int32(0)
		for k, w := range a.Of(i) {
			sum += w
			whole := int32(math.RoundToEven(float64(sum * one)))
			nextHigh := (whole + 1<<lowBits/2) >> lowBits
			nextLow := whole - nextHigh<<lowBits
			t.Weights[i*t.Taps+k] = int16(nextHigh - high)
			t.Low[i*t.Taps+k] = int16(nextLow - low)
			high, low = nextHigh, nextLow
		}
	}
	return &t
}

// List returns the taps that have weight, the heaviest of each output first. It pads them to one count by repeating
// that with no weight. Tap k of output i comes from place(i, k), and convert gives the form of its weight.
func List[W int16 | float32](ctx context.Context, a *Axis, place func(i, k int) int32, convert func(w float64) W) *row.Listed[W] {
	n := len(a.at)
	l := &row.Listed[W]{Taps: a.Longest, Index: make([]int32, n*a.Longest), Weights: make([]W, n*a.Longest)}
	for i := 0; i < n && row.Alive(ctx, i); i++ {
		index, weights := l.Range(i, i+1)
		own, heaviest, listed := a.Of(i), 0, 1
		for k, w := range own {
			if w > own[heaviest] {
				heaviest = k
			}
		}
		index[0], weights[0] = place(i, heaviest), convert(own[heaviest])
		for k, w := range own {
			if w != 0 && k != heaviest {
				index[listed], weights[listed] = place(i, k), convert(w)
				listed++
			}
		}
		for ; listed < len(index); listed++ {
			index[listed] = index[0]
		}
	}
	return l
}

// NewMonotoneAxis returns the windows of BicubicMonotone, which the edge mode has not touched. Their weights
// are not those of the taps, but of the second, the two control points after it, and the third.
func NewMonotoneAxis(g Geometry) *Axis {
	a := &Axis{Src: g.Src, Extent: g.extent(), Longest: 4, Gain: math.Inf(1), Error: math.Inf(1), at: make([]int32, g.Dst), pool: make([]float64, 0, 4*g.Dst)}
	a.Start, a.Count = make([]int32, g.Dst), make([]int32, g.Dst)
	for i := range g.Dst {
		fromCentre := g.First + int64(i)*g.Step - g.Unit/2
		cell := exact.FloorDiv(fromCentre, g.Unit)
		t := float64(fromCentre-cell*g.Unit) / float64(g.Unit)
		s := 1 - t
		a.Start[i], a.Count[i], a.at[i] = int32(cell-1), 4, int32(4*i)
		a.pool = append(a.pool, s*s*s, 3*s*s*t, 3*s*t*t, t*t*t)
	}
	a.lo, a.hi = a.span(0, g.Dst)
	return a
}
