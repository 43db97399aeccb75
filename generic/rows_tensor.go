package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

func sumRounded(dst, src []uint8, s *row.RoundedSums) {
	var buffer [chunk]int32
	for r, start := range s.Starts {
		for x := 0; x < s.Width; x += chunk {
			sums := buffer[:min(chunk, s.Width-x)]
			clear(sums)
			for k := 0; k < s.Taps; k += 2 {
				at := (int(start)-s.Origin+k)*s.SrcStride + x
				addRoundedPair(sums, src[at:], src[at+s.SrcStride:], row.RoundedWeight(s.Weights, r*s.Taps+k), row.RoundedWeight(s.Weights, r*s.Taps+k+1))
			}
			out := dst[r*s.DstStride+x:][:len(sums)]
			for i, v := range sums {
				out[i] = saturateByte((v + 1<<(row.RoundedBits-1)) >> row.RoundedBits)
			}
		}
	}
}

// addRoundedPair stays a function of its own so that its loop has the registers.
//
//go:noinline
func addRoundedPair(sums []int32, a, b []uint8, wa, wb int32) {
	a, b = a[:len(sums)], b[:len(sums)]
	for i := range sums {
		sums[i] += int32(a[i])*wa + int32(b[i])*wb
	}
}

func doubleChroma(dst, near, far []uint8, reach, evenBias, oddBias int) {
	column := func(i int) int { return 3*int(near[i]) + int(far[i]) }
	for i := range len(dst) / 2 {
		own := 3 * column(i+reach)
		dst[2*i] = uint8((own + column(i) + evenBias) >> 4)
		dst[2*i+1] = uint8((own + column(i+2*reach) + oddBias) >> 4)
	}
}

func standardise(dst []float32, src []uint8, mean, std []float32) {
	for i, v := range src[:len(dst)] {
		dst[i] = (float32(v)/math.MaxUint8 - mean[i]) / std[i]
	}
}

// toHalves adds a power of two whose last place is that of the result, so that the addition rounds.
func toHalves(dst []int16, src []float32) {
	for i, v := range src[:len(dst)] {
		bits := math.Float32bits(v)
		size := min(bits&math.MaxInt32, row.HalfOverflow)
		octave := max(size&^row.FractionMask, row.HalfLeastNormal)
		rounder := octave + row.HalfDropped<<row.FractionBits
		places := math.Float32bits(math.Float32frombits(size)+math.Float32frombits(rounder)) - rounder
		dst[i] = int16(bits>>31<<15 | (places + (octave-row.HalfLeastNormal)>>row.HalfDropped))
	}
}
