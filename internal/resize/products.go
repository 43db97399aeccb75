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
	t := lut.List(ctx, a, place, func(w float64) int16 { return productWeight(w * productOne) })
	passesOne := func(i int) bool {
		return t.Weights[i*t.Taps] == math.MaxInt16 && slices.Max(a.Of(i)) > 1+0.5/productOne
	}
	for i := range a.Start {
		if passesOne(i) && t.Weights[(i+1)*t.Taps-1] != 0 {
			t = withSpareTap(t)
			break
		}
	}
	for i := 0; i < len(a.Start) && row.Alive(ctx, i); i++ {
		index, weights := t.Range(i, i+1)
		left := int32(row.WideScale)
		for _, w := range weights[1:] {
			left -= (int32(w)*row.WideScale + productOne/2) >> 15
		}
		if passesOne(i) {
			index[t.Taps-1] = index[0]
			weights[t.Taps-1] = weightForShare(max(0, left-row.WideScale))
		}
		weights[0] = weightForShare(left)
	}
	return t
}

// withSpareTap returns t with one more tap of no weight for each output.
func withSpareTap(t *row.Listed[int16]) *row.Listed[int16] {
	wider := &row.Listed[int16]{Taps: t.Taps + 1}
	for i := range len(t.Index) / t.Taps {
		index, weights := t.Range(i, i+1)
		wider.Index = append(append(wider.Index, index...), index[0])
		wider.Weights = append(append(wider.Weights, weights...), 0)
	}
	return wider
}

func productWeight(scaled float64) int16 { return int16(min(math.RoundToEven(scaled), math.MaxInt16)) }

// weightForShare returns the weight whose product with a full sample is the given share of it, or all of it if that is less.
func weightForShare(share int32) int16 {
	return productWeight(float64(share) * productOne / row.WideScale)
}
