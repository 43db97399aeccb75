package lut

import (
	"context"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/kernels"
)

// A Spot is where a warp's window lies along one axis: a Fraction past the centre of a Cell. It has Half taps on each side.
type Spot struct {
	Cell, Half        int
	Fraction, Stretch float64
}

// quickTaps is the longest window over which steps through a dense table drift by less than 1e-9.
const quickTaps = 1 << 13

// Window returns the weights of a window of any length, in room, and their sum.
// They are fitted to a source of n samples, as by Taps.Window.
func (s *Sampling) Window(ctx context.Context, room []float64, mode edge.Mode, n int, at Spot) (Window, float64) {
	taps := Taps{First: at.Cell - at.Half + 1, Count: 2 * at.Half, Nearest: at.Cell + int(at.Fraction+0.5)}
	distance := func(k int) float64 { return (float64(k-at.Half+1) - at.Fraction) / at.Stretch }
	from, to := taps.kept(mode, n)
	weight := func(k int) float64 { return s.At(distance(k), at.Stretch) }
	flat := s.kernel == kernels.Box || s.kernel == kernels.Area
	if s.dense == nil && !flat || to <= from || to-from > min(n+2, quickTaps) {
		return taps.Window(ctx, room, mode, n, weight), 1
	}
	w, sum := Window{taps.First + from, room[:to-from]}, 0.0
	if flat {
		const rim = 3 // the taps at each end that may weigh less than 1
		for i := range w.Weights {
			w.Weights[i] = 1
			if k := from + i; k < rim || k >= taps.Count-rim {
				w.Weights[i] = weight(k)
			}
			sum += w.Weights[i]
		}
	} else {
		sum = s.stepThroughDense(w.Weights, distance(from), 1/at.Stretch)
	}
	if taps.First >= 0 && taps.First+taps.Count <= n && sum > 0 {
		w.trim()
		return w, sum
	}
	w.settle(mode, n, taps.Nearest)
	return w, 1
}

// stepThroughDense sets weights to those at the distance first and at each step from there, and returns their sum.
func (s *Sampling) stepThroughDense(weights []float64, first, step float64) (sum float64) {
	const one = 1 << 32 // the step between two entries of the table
	table := s.dense
	place, stride := int64(first*(denseSteps*one)), int64(exact.MulAdd(step, denseSteps*one, 0.5))
	for k := range weights {
		distance, weight := uint64(max(place, -place)), 0.0
		if i := distance / one; i+1 < uint64(len(table)) {
			weight = exact.MulAdd(table[i+1]-table[i], float64(int64(distance%one))*(1.0/one), table[i])
		}
		weights[k] = weight
		sum += weight
		place += stride
	}
	return sum
}
