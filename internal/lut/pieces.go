package lut

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// fitPieces returns the shortest polynomials that are k to within the precision of
// float32, or the zero Pieces. It cuts k where kernels tend to have their corners.
func fitPieces(k kernels.Kernel) row.Pieces {
	const mostTerms = 10
	for terms := 4; terms <= mostTerms; terms++ {
		for _, count := range [...]float64{k.Support(), 2 * k.Support(), 4 * k.Support(), row.LastPiece} {
			if count == math.Floor(count) && count <= row.LastPiece {
				if p, ok := tryPieces(k, int(count), terms); ok {
					return p
				}
			}
		}
	}
	return row.Pieces{}
}

func tryPieces(k kernels.Kernel, count, terms int) (p row.Pieces, ok bool) {
	const tolerance, checks = 3e-7, 128
	p = row.Pieces{Coefs: make([]float32, terms*row.Batch), PerUnit: float32(float64(count) / k.Support())}
	peak, width := k.At(0), k.Support()/float64(count)
	for i := range count {
		// A piece stops just short of its end, where the kernel may jump.
		at := func(u float64) float64 { return k.At((float64(i)+min(u, 1-1e-12))*width) / peak }
		coefs := fit(at, 0, 1, 0, terms-1)
		coefs[terms-1] = float32(at(0)) // so that a zero there is exact
		for n := range checks {
			u, sum := (float64(n*53%checks)+0.5)/checks, 0.0 // a stride soon finds a bad fit
			for _, c := range coefs {
				sum = exact.MulAdd(sum, u, float64(c))
			}
			// A tap of no weight must keep none, for it may be NaN.
			if want := at(u); !(math.Abs(sum-want) <= tolerance) || math.Abs(want) > 2 || want == 0 && sum != 0 {
				return p, false
			}
		}
		for term, c := range coefs {
			p.Coefs[term*row.Batch+i] = c
		}
	}
	return p, true
}

// mostGain keeps a weight, and a row's sum of wide samples, within an int16.
const mostGain = 1.9

// tame reports whether k's weights are well away from cancelling, at some
// fractions and stretches, and whichever of them an edge leaves.
func tame(k kernels.Kernel) bool {
	peak := k.At(0)
	if k.Support() > 8 || !(peak > 0) {
		return false
	}
	for _, stretch := range [...]float64{1, 1.125, 1.25, 1.5, 2} {
		for eighths := range 5 { // the cell's own tap is the nearest, and is never dropped
			fraction, half := float64(eighths)/8, int(math.Ceil(k.Support()*stretch))
			at := func(tap int) float64 { return k.At((float64(tap)-fraction)/stretch) / peak }
			leftSum, leftSize := 0.0, 0.0
			for left := 0; left >= -half; left-- {
				leftSum, leftSize = leftSum+at(left), leftSize+math.Abs(at(left))
				for right, sum, size := 1, leftSum, leftSize; right <= half+1; right++ {
					if !(sum > 0.125 && size <= float64(mostGain*sum)) {
						return false
					}
					w := at(right)
					sum, size = sum+w, size+math.Abs(w)
				}
			}
		}
	}
	return true
}

// suitsPhases reports whether a tame k changes slowly enough for positions to be rounded to row.Phases.
func suitsPhases(k kernels.Kernel) bool {
	half := int(math.Ceil(k.Support()))
	last, weights := make([]float64, 2*half+1), make([]float64, 2*half+1)
	gain, change := 0.0, 0.0
	for phase := range row.Phases/2 + 1 { // the other half is its mirror
		sum, size, moved := 0.0, 0.0, 0.0
		for i := range weights {
			weights[i] = k.At(float64(i-half) - float64(phase)/row.Phases)
			sum += weights[i]
		}
		for i, w := range weights {
			size, moved, last[i] = size+math.Abs(w/sum), moved+math.Abs(w/sum-last[i]), w/sum
		}
		if gain = max(gain, size); phase > 0 {
			change = max(change, moved)
		}
	}
	// A position is off by half a phase on each of two axes, and half of a change is upwards.
	return float64(255*gain)*change/2 <= 0.85
}

// fitCubics returns the coefficients for row.Ops.Cubics of k when it is not stretched, if cubics give its weights.
func fitCubics(k kernels.Kernel) (coefs []float32) {
	const tolerance, checks = 2e-7, 32
	half := int(math.Ceil(k.Support()))
	weight := func(tap int, fraction float64) float64 {
		sum := 0.0
		for other := 1 - half; other <= half; other++ {
			sum += k.At(float64(other) - fraction)
		}
		return k.At(float64(tap)-fraction) / sum
	}
	for tap := 1 - half; tap <= half; tap++ {
		c := fit(func(fraction float64) float64 { return weight(tap, fraction) }, 0, 1, 0, 3)
		c[3] = float32(weight(tap, 0)) // so that a zero there is exact
		for n := range checks {
			f := (float64(n) + 0.5) / checks
			got, want := exact.Cubic(f, float64(c[0]), float64(c[1]), float64(c[2]), float64(c[3])), weight(tap, f)
			if !(math.Abs(got-want) <= tolerance) || want == 0 && got != 0 {
				return nil
			}
		}
		coefs = append(coefs, c...)
	}
	return coefs
}

// runningSums turns the coefficients for row.Ops.Cubics into those for row.Ops.FixedCubics.
func runningSums(cubics []float32) (sums []float32) {
	if cubics == nil {
		return nil
	}
	var sum [4]float32
	for i, c := range cubics[:len(cubics)-4] {
		sum[i%4] += c
		sums = append(sums, sum[i%4]*(1<<row.WeightBits))
	}
	return append(sums, 0, 0, 0, 1<<row.WeightBits)
}
