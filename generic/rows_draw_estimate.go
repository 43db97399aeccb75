package generic

import (
	"math"

	"github.com/resample/resample/internal/row"
)

func estimateStrip(dst []float32, src []uint8, stride, size, _ int) bool {
	solid, depth := true, size/4
	for i := range dst {
		x, r, channel := i/(4*row.EstimateRows), i/4%row.EstimateRows, i%4
		bytes := src[r*stride+x*size+channel*depth:][:depth]
		word := int32(bytes[0]) | int32(bytes[depth-1])<<8
		dst[i], solid = float32((word-0x8000)<<16), solid && (channel != 3 || word == fullWord)
	}
	return solid
}

func estimateAcross(dst []float32, stride int, strip []float32, origin int, starts []int32, weights []float32, taps int) {
	for i, start := range starts {
		for j := range 4 * row.EstimateRows {
			var sum float32
			for k := range taps {
				sum += float32(strip[(int(start)-origin+k)*4*row.EstimateRows+j] * weights[row.WeightIndex(i, taps)+k*row.Octet])
			}
			dst[j/4*stride+4*i+j%4] = sum
		}
	}
}

func estimateDown(dst, doubts []uint8, src []float32, offsets []int, weights []float32, low, high int32, _ int) {
	for i := range dst {
		var sum float32
		for k, at := range offsets {
			sum += float32(src[at+i] * weights[k])
		}
		level := func(bias int32) uint8 {
			return uint8(min(max((int32(math.RoundToEven(float64(sum)))+bias)>>16, 0), math.MaxUint8))
		}
		dst[i], doubts[i] = level(high), level(high)-level(low)
	}
}
