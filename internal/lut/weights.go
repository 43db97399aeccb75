package lut

import (
	"math"

	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Scales weighs the taps of a warp, for one goroutine: by vector code if the
// kernel is made of polynomials, and otherwise one by one.
type Scales struct {
	row.Weighing // the caller sets Pos, Stretch, Taps and Sparse

	ops      *row.Ops
	sampling *Sampling
	raw      []float64
	fixed    []int16
	same     [row.Batch]float32
	phases   []int32
	pairs    []int32
}

// Open prepares w for a kernel, and for weights in fixed point or in floats.
func (w *Scales) Open(ops *row.Ops, s *Sampling, fixed bool) {
	box := s.kernel == kernels.Box
	w.ops, w.sampling, w.Pieces, w.Fraction = ops, s, s.pieces, row.NewFraction(row.FineBits, box)
	if fixed {
		w.Fraction = row.NewFraction(row.PositionBits, s.HasPhases())
	}
	if !fixed && s.kernel.Steps() > 0 { // a snapped fraction may be 1
		w.Mask += w.Mask + 1
	}
	if box { // no tap then lies on its jump, and a tie goes to the later sample
		w.Nudge = 1.0 / (8 * row.Phases)
	}
}

// Close drops w's hold on the kernel.
func (w *Scales) Close() { w.sampling, w.Coefs, w.Sparse = nil, nil, nil }

// StretchAll gives every position one stretch.
func (w *Scales) StretchAll(stretch float32) {
	for i := 0; i < row.Batch && w.same[row.Batch-1] != stretch; i++ {
		w.same[i] = stretch
	}
	w.Stretch = w.same[:]
}

// Floats is row.Ops.Weights, for a kernel that has Coefs. If no position of the whole job
// is stretched along this axis, it may take a quicker way that rounds differently.
func (w *Scales) Floats(dst []float32, neverStretched bool) {
	if w.sampling.kernel.Steps() > 0 {
		for i := range row.Grow(&w.phases, len(w.Pos)) {
			w.phases[i] = w.sampling.snapFine(w.Pos[i])
		}
		w.Pos = w.phases
	}
	if cubics := w.sampling.cubics; neverStretched && cubics != nil {
		w.ops.Cubics(dst, w.Pos, cubics, w.Mask, w.Unit)
		return
	}
	w.ops.Weights(dst, w.withScratch())
}

func (w *Scales) withScratch() *row.Weighing {
	row.Grow(&w.Sums, len(w.Pos))
	row.Grow(&w.Scratch, len(w.Pos)*(w.Taps+2))
	return &w.Weighing
}

// Fixed is row.Ops.FixedWeights for any kernel.
func (w *Scales) Fixed(dst []int32) {
	if !w.sampling.Slow() {
		w.ops.FixedWeights(dst, w.withScratch())
		return
	}
	for i := range w.Pos {
		w.putFixed(dst, i, w.weigh(i, 0, w.Taps))
	}
}

// FixedCubics is Fixed for a job that is never stretched along this axis, without rounding
// positions to phases. It reports whether the kernel allows that.
func (w *Scales) FixedCubics(dst []int32) bool {
	if sums := w.sampling.cubicSums; sums != nil {
		w.ops.FixedCubics(dst, w.Pos, sums, w.Mask, w.Unit)
		return true
	}
	return false
}

// DropFloats takes the weight from the taps of pixel i outside [from, to), and scales up the rest.
func (w *Scales) DropFloats(dst []float32, i, from, to int) {
	own, kept, dropped := dst[row.Place(i, w.Taps):], float32(0), false
	for k := range w.Taps {
		if v := &own[k*row.Batch]; k >= from && k < to {
			kept += *v
		} else if *v != 0 {
			dropped, *v = true, 0
		}
	}
	switch {
	case !dropped:
	case kept > leastKept:
		for k := from; k < to; k++ {
			own[k*row.Batch] /= kept
		}
	default:
		w.FloatsWithin(dst, i, from, to)
	}
}

// leastKept is the least sum of weights that can be scaled up to one without magnifying their errors too much.
const leastKept = 0.4

// DropFixed is DropFloats in fixed point.
func (w *Scales) DropFixed(dst []int32, i, from, to int) {
	own, raw, kept, dropped := dst[row.Place(i, w.Taps/2):], row.Grow(&w.raw, w.Taps), 0.0, false
	for k := range raw {
		if raw[k] = float64(int16(own[k/2*row.Batch] >> (k % 2 * 16))); k < from || k >= to {
			dropped, raw[k] = dropped || raw[k] != 0, 0
		}
		kept += raw[k]
	}
	switch {
	case !dropped:
	case kept > leastKept*(1<<row.WeightBits):
		for k := range raw {
			raw[k] /= kept
		}
		w.putFixed(dst, i, raw)
	default:
		w.putFixed(dst, i, w.weigh(i, from, to))
	}
}

// FloatsWithin calls the kernel for the taps [from, to) of pixel i, and gives the rest no weight.
func (w *Scales) FloatsWithin(dst []float32, i, from, to int) {
	dst = dst[row.Place(i, w.Taps):]
	for k, v := range w.weigh(i, from, to) {
		dst[k*row.Batch] = float32(v)
	}
}

func (w *Scales) putFixed(dst []int32, i int, weights []float64) {
	fixed := row.Grow(&w.fixed, w.Taps)
	roundCumulatively(fixed, weights, row.WeightBits)
	for k, at := 0, row.Place(i, w.Taps/2); k < w.Taps; k, at = k+2, at+row.Batch {
		dst[at] = int32(uint16(fixed[k])) | int32(fixed[k+1])<<16
	}
}

// weigh returns the weights of pixel i if only its taps [from, to) have any.
func (w *Scales) weigh(i, from, to int) []float64 {
	raw, cell := row.Grow(&w.raw, w.Taps), w.Taps/2-1
	clear(raw)
	stretch := float64(w.Stretch[i*w.StretchStep()])
	fraction, shrink, sum := float64(w.Of(w.Pos[i])), 1/stretch, 0.0
	for k := from; k < to; k++ {
		raw[k] = w.sampling.At(float64((float64(k-cell)-fraction)*shrink), stretch)
		sum += raw[k]
	}
	if size := math.Abs(sum); !(size > 1e-30 && size < 1e30) { // no usable weight: take the nearest sample
		clear(raw)
		raw[cell+int(fraction+0.5)] = 1
		return raw
	}
	scale := 1 / sum
	for k := from; k < to; k++ {
		raw[k] *= scale
	}
	return raw
}

// Phases fills table, for row.Ops.PhaseWeights, with what Fixed gives for the stretch of StretchAll.
func (w *Scales) Phases(table *[]int32) {
	defer func(pos []int32) { w.Pos = pos }(w.Pos)
	const atOnce = 4 * row.Batch // which bounds the scratch
	pairs, pitch := w.Taps/2, row.PhasePitch(w.Taps)
	entries := row.Grow(table, (row.Phases+1)*pitch)
	for first := 0; first <= row.Phases; first += atOnce {
		w.Pos = row.Grow(&w.phases, atOnce)
		for i := range w.Pos {
			w.Pos[i] = int32(min((first+i)<<row.PositionBits/row.Phases, 1<<row.PositionBits-1))
		}
		w.Fixed(row.Grow(&w.pairs, atOnce*pairs))
		for i := range min(atOnce, row.Phases+1-first) {
			entry, from := entries[(first+i)*pitch:][:pairs], w.pairs[row.Place(i, pairs):]
			for k := range entry {
				entry[k] = from[k*row.Batch]
			}
		}
	}
}

// Slow reports whether Scales.Fixed has no vector code for s.
func (s *Sampling) Slow() bool { return s.pieces.Coefs == nil || s.kernel.Steps() > 0 }

// HasPhases reports whether its weights in fixed point are for the nearest of row.Phases. Those of a narrow Area are too steep.
func (s *Sampling) HasPhases() bool { return !s.pieces.Plateau }

// HasCubic reports whether s has a row.CubicTable.
func (s *Sampling) HasCubic() bool {
	return s.kernel == kernels.Bicubic || s.kernel == kernels.Mitchell
}

// Cubic returns that table. It has the weights of Scales.Fixed, which are the same on any back end.
func (s *Sampling) Cubic(ops *row.Ops) *row.CubicTable {
	if s.cubic.Load() == nil {
		w, pairs, table := &Scales{}, []int32{}, new(row.CubicTable)
		w.Open(ops, s, true)
		w.Taps = 4
		w.StretchAll(1)
		w.Phases(&pairs)
		for i := range table {
			table[i] = int16(pairs[i/4*row.PhasePitch(4)+i%4/2] >> (i % 2 * 16))
		}
		s.cubic.Store(table)
	}
	return s.cubic.Load()
}
