package generic

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

type floatBatch = [row.Batch]float32

// weigh sets the rows of dst to the weights of the batch of pixels from first on, and returns what they are to be divided by.
func weigh(dst []float32, w *row.Weighing, first int) (sums floatBatch) {
	var shrink, shift, flat, us, coefs floatBatch
	var pieces [row.Batch]int
	plateau := w.Flat()
	for i, pos := range w.Pos[first:][:row.Batch] {
		stretch := w.Stretch[(first+i)*w.StretchStep()]
		shrink[i], flat[i] = w.PerUnit/min(stretch, plateau.Widest), max(stretch-1, 1-stretch)*plateau.Half
		shift[i] = w.Of(pos) * shrink[i]
	}
	for k, tap := range w.Distances() {
		weights := (*floatBatch)(dst[k*row.Batch:])
		for i := range weights {
			// This is as if fused: a tap has 6 bits and a fraction at most 22, so float64 holds it all.
			t := float32(math.Abs(float64(tap)*float64(shrink[i]) - float64(shift[i])))
			if w.Sparse != nil { // whose taps have more
				t = exact.Fused(tap, shrink[i], -shift[i])
				t = max(t, -t)
			}
			if w.Plateau {
				t = max(exact.Fused(-flat[i], shrink[i], t), 0)
			}
			if t > row.LastPiece {
				t = row.LastPiece
			}
			pieces[i] = int(t)
			us[i], weights[i] = t-float32(pieces[i]), w.Coefs[pieces[i]]
		}
		for terms := w.Coefs[row.Batch:]; len(terms) >= row.Batch; terms = terms[row.Batch:] {
			for i, piece := range &pieces {
				coefs[i] = terms[piece&row.LastPiece]
			}
			exact.FuseEach(weights[:], us[:], coefs[:])
		}
		for i, weight := range weights {
			sums[i] += weight
		}
	}
	for i, sum := range &sums {
		sums[i] = max(sum, row.LeastSum)
	}
	copy(w.Sums[first:], sums[:])
	return sums
}

func weights(dst []float32, w *row.Weighing) {
	for first := 0; first < len(w.Pos); first += row.Batch {
		own := dst[first*w.Taps:]
		for i, sum := range weigh(own, w, first) {
			scale := 1 / sum
			for k := range w.Taps {
				own[k*row.Batch+i] *= scale
			}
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
	var rounders floatBatch
	for i := range rounders {
		rounders[i] = row.Rounder
	}
	for first := 0; first < len(w.Pos); first += row.Batch {
		var sums, last floatBatch
		scales := weigh(w.Scratch, w, first)
		for i, sum := range &scales {
			scales[i] = 1 << row.WeightBits / sum
		}
		for k := range w.Taps {
			for i, weight := range (*floatBatch)(w.Scratch[k*row.Batch:]) {
				sums[i] += weight
			}
			rounded, pairs := sums, (*[row.Batch]int32)(dst[first*w.Taps/2+k/2*row.Batch:])
			exact.FuseEach(rounded[:], scales[:], rounders[:])
			for i, v := range &rounded { // the first tap moves down when the second comes
				pairs[i] = int32(uint32(pairs[i])>>16 | (math.Float32bits(v)-math.Float32bits(last[i]))<<16)
			}
			last = rounded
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
