package draw

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// tables are the windows of some destination pixels, with starts that count from the corner of sr.
type tables struct {
	part         image.Rectangle // from the corner of dr
	across, down table
	slack        int32 // see planEstimates
	thin         bool  // they are for scaleThin, and the weights of each window lie side by side
}

// A table is one axis of them. scales undo the sums of the weights.
type table struct {
	row.AxisWindows
	scales []float64
	rough  []float32 // the weights times their scale, for an estimate
	axis   row.Axis  // here, it does not escape to the heap
}

// plan sets t for a part of dst pixels that cover src. It reports false if they are past the limits.
func (t *tables) plan(ops *row.Ops, m method, dst, src image.Point, part image.Rectangle) bool {
	t.part = part
	if !t.across.place(m, dst.X, src.X, part.Min.X, part.Dx()) || !t.down.place(m, dst.Y, src.Y, part.Min.Y, part.Dy()) {
		return false
	}
	t.thin = isThin(&t.across.axis, &t.down.axis, part.Dx())
	if t.thin {
		t.across.weighThin(part.Dx())
		t.down.weighThin(part.Dy())
	} else {
		t.across.weighOctets(ops, part.Dx())
		t.down.weighOctets(ops, part.Dy())
		t.planEstimates(ops)
	}
	t.across.axis.At, t.down.axis.At = nil, nil
	for i := range t.across.scales {
		t.across.scales[i] /= full // between the passes, channels are in 0…1
	}
	return true
}

// place sets t.axis for n of dst pixels that cover src.
func (t *table) place(m method, dst, src, from, n int) bool {
	shrink := float64(src) / float64(dst)
	a, ok := m.axis(shrink, src)
	// A strip holds all between the windows of an octet, however narrow they are.
	if !ok || n > maxWeights/a.Taps&^(row.Octet-1) || min(row.Octet*shrink, float64(src)) > maxWeights/row.Octet {
		return false
	}
	a.Centre, a.Slope, a.Hi = float64(from)+0.5, shrink, float64(src)
	t.axis = a
	return true
}

func (t *table) weighOctets(ops *row.Ops, n int) {
	weigh(ops, &t.AxisWindows, &t.axis, n)
	clear(row.Grow(&t.scales, len(t.Starts)))
	for i := range n {
		total := 0.0
		for k, weights := 0, t.Weights[row.WeightIndex(i, t.Taps):]; k < t.Taps; k++ {
			total += weights[k*row.Octet]
		}
		t.scales[i] = 1 / total
	}
	for i := n; i < len(t.Starts); i++ { // the pixels that fill the last octet read nothing new
		t.Starts[i] = t.Starts[n-1]
	}
}

// weigh sets w to the windows of n pixels. Those that fill the last octet lie within a's bounds.
func weigh(ops *row.Ops, w *row.AxisWindows, a *row.Axis, n int) {
	w.Resize(n, a.Taps)
	if a.At == nil && len(w.Weights) <= row.Octet*row.MostTaps {
		ops.WeighTaps(w.Starts, w.Weights, a)
		return
	}
	for i := range n {
		w.Starts[i] = a.Window(w.Weights, i)
	}
	clear(w.Starts[n:])
}

// reach returns the first source pixel of a run that holds windows from…to, and its length.
// Readers are quickest on whole batches that start a chroma cell, so it takes those where sr allows.
func (t *table) reach(from, to int) (first, n int) {
	first = int(t.Starts[from]) &^ 3
	return first, min(row.RoundUp(int(t.Starts[to-1])+t.Taps-first), int(t.axis.Hi)-first)
}
