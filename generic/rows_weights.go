package generic

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// weigh sets every Batchth float of dst to a weight of pixel i, and returns what they are to be divided by.
func weigh(dst []float32, w *row.Weighing, i int) float32 {
	stretch, plateau := w.Stretch[i*w.StretchStep()], w.Flat()
	shrink, flat := w.PerUnit/min(stretch, plateau.Widest), float32(max(stretch-1, 1-stretch)*plateau.Half)
	back, sum := -float32(w.Of(w.Pos[i])*shrink), float32(0)
	for k, tap := range w.Distances() {
		t := exact.Fused(tap, shrink, back)
		if t = math.Float32frombits(math.Float32bits(t) & math.MaxInt32); flat != 0 {
			t = max(exact.Fused(-flat, shrink, t), 0)
		}
		if t > row.LastPiece {
			t = row.LastPiece
		}
		piece := int(t)
		u, weight := t-float32(piece), w.Coefs[piece]
		for term := row.Batch + piece; term < len(w.Coefs); term += row.Batch {
			weight = exact.Fused(weight, u, w.Coefs[term])
		}
		dst[k*row.Batch], sum = weight, sum+weight
	}
	return max(sum, row.LeastSum)
}

func weights(dst []float32, w *row.Weighing) {
	for i := range w.Pos {
		own := dst[row.Place(i, w.Taps):]
		scale := 1 / weigh(own, w, i)
		for k := range w.Taps {
			own[k*row.Batch] *= scale
		}
	}
}

func cubicAt(coefs []float32, f float32) float32 {
	return float32((float32((float32(coefs[0]*f)+coefs[1])*f)+coefs[2])*f) + coefs[3]
}

func cubics(dst []float32, pos []int32, coefs []float32, mask int32, unit float32) {
	taps := len(coefs) / 4
	for i, p := range pos {
		f, own := float32(p&mask)*unit, dst[row.Place(i, taps):]
		for k := range taps {
			own[k*row.Batch] = cubicAt(coefs[4*k:][:4], f)
		}
	}
}

func fixedCubics(dst, pos []int32, coefs []float32, mask int32, unit float32) {
	pairs := len(coefs) / 8
	for i, p := range pos {
		f, own, rounded := float32(p&mask)*unit, dst[row.Place(i, pairs):], int32(0)
		for k := range pairs {
			between := int32(math.RoundToEven(float64(cubicAt(coefs[8*k:][:4], f))))
			low := (between - rounded) & 0xffff
			rounded = int32(math.RoundToEven(float64(cubicAt(coefs[8*k+4:][:4], f))))
			own[k*row.Batch] = low | (rounded-between)<<16
		}
	}
}

func fixedWeights(dst []int32, w *row.Weighing) {
	for i := range w.Pos {
		scale, sum, rounded := 1<<row.WeightBits/weigh(w.Scratch, w, i), float32(0), int32(0)
		next := func(k int) int32 {
			before := rounded
			sum += w.Scratch[k*row.Batch]
			rounded = int32(math.Float32bits(exact.Fused(sum, scale, row.Rounder)))
			return rounded - before
		}
		for pair := range w.Taps / 2 {
			low := next(2*pair) & 0xffff
			dst[row.Place(i, w.Taps/2)+pair*row.Batch] = low | next(2*pair+1)<<16
		}
	}
}

// phaseOf returns the step that is nearest to the fraction of pos.
func phaseOf(pos int32) int {
	const step = 1 << row.PositionBits / row.Phases
	return (int(uint16(pos)) + step/2) / step
}

func phaseWeights(dst, pos, table []int32, pairs int) {
	for i, p := range pos {
		own := dst[row.Place(i, pairs):]
		for k, pair := range table[phaseOf(p)*row.PhasePitch(2*pairs):][:pairs] {
			own[k*row.Batch] = pair
		}
	}
}
