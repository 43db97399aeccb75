package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

func weighTaps(starts []int32, weights []float64, a *row.Axis) {
	for i := range starts {
		starts[i] = a.Window(weights, i)
	}
}

func bracketTaps(starts []int32, weights []float64, a *row.Axis) {
	for i := range starts {
		place := a.Place(i)
		if place < a.Lo { // quicker than min and max, which look for NaN
			place = a.Lo
		} else if place > a.Hi-1 {
			place = a.Hi - 1
		}
		start, at := math.Floor(place), row.WeightIndex(i, 2)
		starts[i], weights[at], weights[at+row.Octet] = int32(start-a.Lo), 1-(place-start), place-start
	}
}

func sumColors(dst []uint64, f *row.Footprints) {
	for i := range dst {
		across, down := f.Across.Weights[row.WeightIndex(i, f.Across.Taps):], f.Down.Weights[row.WeightIndex(i, f.Down.Taps):]
		var sum row.Sum
		for j := range f.Down.Taps {
			sum = sum.PlusRow(f.Src[(int(f.Down.Starts[i])+j)*f.Stride+int(f.Across.Starts[i]):][:f.Across.Taps], across, down[j*row.Octet])
		}
		dst[i] = sum.Rounded(f.Opaque)
	}
}

func lerpColors(dst []uint64, f *row.Footprints) {
	for i := range dst {
		at, window := row.WeightIndex(i, 2), f.Src[int(f.Down.Starts[i])*f.Stride+int(f.Across.Starts[i]):]
		left, right := f.Across.Weights[at], f.Across.Weights[at+row.Octet]
		top := row.SumOf(window[0]).Times(left).Plus(row.SumOf(window[1]), right)
		bottom := row.SumOf(window[f.Stride]).Times(left).Plus(row.SumOf(window[f.Stride+1]), right)
		dst[i] = top.Times(f.Down.Weights[at]).Plus(bottom, f.Down.Weights[at+row.Octet]).Color(0)
		if f.Opaque {
			dst[i] |= fullWord << alphaShift
		}
	}
}

func loadSum(v []float64) row.Sum { return row.Sum{A: v[3], B: v[2], G: v[1], R: v[0]} }

func storeSum(v []float64, s row.Sum) { v[3], v[2], v[1], v[0] = s.A, s.B, s.G, s.R }

func toStrip(dst []float64, src []uint64, stride int) {
	for r := range row.ExactRows {
		for x, c := range src[r*stride:][:len(dst)/(4*row.ExactRows)] {
			storeSum(dst[4*row.ExactRows*x+4*r:], row.SumOf(c))
		}
	}
}

func scaleAcross(dst []float64, stride int, strip []float64, origin int, starts []int32, weights []float64, taps int, scales []float64) {
	for i, start := range starts {
		weights, scale, window := weights[row.WeightIndex(i, taps):], scales[i], strip[(int(start)-origin)*4*row.ExactRows:]
		for r := 0; r < row.ExactRows; r += 2 { // two sums hide each other's latency
			var upper, lower row.Sum
			for k := range taps {
				tap, weight := (*[8]float64)(window[k*4*row.ExactRows+4*r:]), weights[k*row.Octet]
				upper, lower = upper.Plus(loadSum(tap[:]), weight), lower.Plus(loadSum(tap[4:]), weight)
			}
			storeSum(dst[r*stride+4*i:], upper.Times(scale))
			storeSum(dst[(r+1)*stride+4*i:], lower.Times(scale))
		}
	}
}

func scaleDown(dst []uint64, src []float64, offsets []int, weights []float64, scale, full float64) {
	weights = weights[:len(offsets)]
	for i := range dst {
		var sum row.Sum
		for k, at := range offsets {
			sum = sum.Plus(loadSum(src[at+4*i:at+4*i+4]), weights[k])
		}
		dst[i] = sum.Limited().Times(scale).Times(full).Color(0.5)
	}
}
