package resize

import (
	"context"
	"math"
	"slices"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// productOne is the weight 1 of row.Ops.SumWideToBytes, which an int16 just fails to hold.
const productOne = 1 << 15

// productTaps returns those of an axis for row.Ops.SumWideToBytes. Each output's heaviest weight makes up for the rounding
// of the other products, so that a full alpha does not pass full. A weight above 1 takes two taps of the same row.
func productTaps(ctx context.Context, a *lut.Axis, place func(i, k int) int32) *row.Listed[int16] {
	listed := lut.List(ctx, a, place, func(w float64) float32 { return float32(w * productOne) })
	taps := listed.Taps
	for own := range slices.Chunk(listed.Weights, listed.Taps) {
		if passesOne(own[0]) && own[len(own)-1] != 0 {
			taps = listed.Taps + 1
		}
	}
	t := &row.Listed[int16]{Taps: taps, Index: make([]int32, len(a.Start)*taps), Weights: make([]int16, len(a.Start)*taps)}
	for i := 0; i < len(a.Start) && row.Alive(ctx, i); i++ {
		from, exact := listed.Range(i, i+1)
		index, weights := t.Range(i, i+1)
		index[taps-1] = from[0]
		copy(index, from)
		left := int32(row.WideScale)
		for k := 1; k < len(exact); k++ {
			weights[k] = int16(min(math.Round(float64(exact[k])), math.MaxInt16))
			left -= (int32(weights[k])*row.WideScale + productOne/2) >> 15
		}
		weights[0] = weightForShare(left)
		if passesOne(exact[0]) {
			weights[taps-1] = weightForShare(max(0, left-row.WideScale))
		}
	}
	return t
}

func passesOne(weight float32) bool { return weight > productOne+0.5 }

// weightForShare returns the weight whose product with a full sample is the given share of it, or all of it if that is less.
func weightForShare(share int32) int16 {
	return int16(min(math.Round(float64(share)*productOne/row.WideScale), math.MaxInt16))
}
