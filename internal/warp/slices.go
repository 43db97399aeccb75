package warp

import (
	"math"
	"slices"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// A slice is a run of a long window's taps along one axis, as a window of its own.
type slice struct {
	cell   int32 // the source pixel of tap taps/2 − 1
	taps   int32 // even; the last may be padding
	first  int32 // where its weights are in a sliceWeights
	weight float64
}

const (
	// longestSlice, for a part of a lobe, is half of what a sampler takes: lobes of both signs magnify each other's errors.
	longestSlice = row.WidestWindow / 2

	// slicesAtOnce is the most that slicer.next returns.
	slicesAtOnce = 32

	// mostSliceGain keeps the sums of a piece within a wide sample, which has room for a gain of 2.
	mostSliceGain = 1.4
)

// A slicer cuts a window into slices. Weights of both signs could sum to nothing, and could not be scaled to sum
// to one. So unless the window or its halves will do, it cuts between the kernel's lobes, and each lobe into equal parts.
type slicer struct {
	rest    lut.Window
	total   float64 // the sum of all the weights
	longest int
	inFixed bool

	lobe, parts int        // the taps that are left of the current lobe, and the slices that they will make
	known       [2]float64 // the sums of the next two slices, or zeros
}

func newSlicer(w lut.Window, total float64, stretch float32, inFixed bool) slicer {
	// Most lobes are one or two stretches long. Slices of one length fill the samplers' batches best.
	lobe, n := int(math.Ceil(float64(max(stretch, row.Batch)))), len(w.Weights)
	c := slicer{rest: w, total: total, longest: exact.CeilDiv(lobe, exact.CeilDiv(lobe, longestSlice)), inFixed: inFixed}
	if parts := exact.CeilDiv(n, row.WidestWindow); parts <= len(c.known) {
		first := exact.CeilDiv(n, parts)
		sums := [2]float64{tameSum(w.Weights[:first]), tameSum(w.Weights[first:])}
		if sums[0] > 0 && sums[parts-1] > 0 {
			c.lobe, c.parts, c.known = n, parts, sums
		}
	}
	return c
}

// tameSum returns the sum of some weights, or 0 if they cancel too far to be scaled to sum to one.
func tameSum(weights []float64) float64 {
	sum, size := 0.0, 0.0
	for _, v := range weights {
		sum += v
		size += math.Abs(v)
	}
	if size <= mostSliceGain*sum {
		return sum
	}
	return 0
}

func (c *slicer) more() bool { return len(c.rest.Weights) > 0 }

// next appends some more slices to out, and their weights to store.
func (c *slicer) next(out []slice, store *sliceWeights) []slice {
	for c.more() && len(out) < slicesAtOnce {
		if c.lobe == 0 {
			c.lobe = lobeLength(c.rest.Weights)
			c.parts = exact.CeilDiv(c.lobe, c.longest)
		}
		n := exact.CeilDiv(c.lobe, c.parts)
		weights, sum := c.rest.Weights[:n], c.known[0]
		if sum == 0 {
			for _, v := range weights {
				sum += v
			}
		}
		if taps := n + n%2; sum != 0 {
			first := store.add(weights, 1/sum, c.inFixed)
			out = append(out, slice{cell: int32(c.rest.Start + taps/2 - 1), taps: int32(taps), first: int32(first), weight: sum / c.total})
		}
		c.rest = lut.Window{Start: c.rest.Start + n, Weights: c.rest.Weights[n:]}
		c.known = [2]float64{c.known[1]}
		c.lobe -= n
		c.parts--
	}
	return out
}

// lobeLength returns how many weights there are before the first of the other sign.
func lobeLength(weights []float64) int {
	sign := math.Copysign(1, weights[0])
	for n, v := range weights {
		if v*sign < 0 {
			return n
		}
	}
	return len(weights)
}

// sliceWeights holds the weights of the slices that wait to be sampled, as the samplers take them.
type sliceWeights struct {
	pairs  []int32
	floats []float32
}

func (w *sliceWeights) reset() { w.pairs, w.floats = w.pairs[:0], w.floats[:0] }

func (w *sliceWeights) full() bool { return len(w.pairs)+len(w.floats) > 1<<17 }

// add appends weights times scale, padded to an even number, and returns where they start.
func (w *sliceWeights) add(weights []float64, scale float64, inFixed bool) (first int) {
	if !inFixed {
		first = len(w.floats)
		for _, v := range weights {
			w.floats = append(w.floats, float32(v*scale))
		}
		if len(weights)%2 == 1 {
			w.floats = append(w.floats, 0)
		}
		return first
	}
	// Rounding the running sum makes the weights sum to exactly one.
	const rounder = 3 << 51 // added to a small float64, it leaves a whole number in the low bits
	scale *= 1 << row.WeightBits
	first = len(w.pairs)
	end := first + exact.CeilDiv(len(weights), 2)
	w.pairs = slices.Grow(w.pairs, end-first)[:end]
	pairs, sum, rounded := w.pairs[first:], 0.0, uint32(0)
	for k := range len(weights) / 2 {
		between := uint32(math.Float64bits(exact.MulAdd(sum+weights[2*k], scale, rounder)))
		sum += weights[2*k] + weights[2*k+1]
		after := uint32(math.Float64bits(exact.MulAdd(sum, scale, rounder)))
		pairs[k] = int32((between-rounded)&0xffff | (after-between)<<16)
		rounded = after
	}
	if len(weights)%2 == 1 {
		pairs[len(pairs)-1] = int32((1<<row.WeightBits - rounded) & 0xffff)
	}
	return first
}

// placeFloats puts a slice in the middle of one lane's window of so many taps, and returns the source pixel
// of that window's first tap. A float sum starts from the middle tap, which is thus the same in any batch.
func (w *sliceWeights) placeFloats(lane []float32, s *slice, taps int) int {
	lane = lane[(taps-int(s.taps))/2*row.Batch:]
	for k, v := range w.floats[s.first:][:s.taps] {
		lane[k*row.Batch] = v
	}
	return int(s.cell) - (taps/2 - 1)
}

// placeFixed is placeFloats for pairs of weights. They lie up to a tap before the middle, so the window starts as much later.
func (w *sliceWeights) placeFixed(lane []int32, s *slice, taps int) int {
	before := (taps - int(s.taps)) / 4
	at := before * row.Batch
	for _, v := range w.pairs[s.first:][:s.taps/2] {
		lane[at] = v
		at += row.Batch
	}
	return int(s.cell) - (int(s.taps)/2 - 1) - 2*before
}
