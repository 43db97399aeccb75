package pillow

import (
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// Has reports whether Pillow has a filter like k.
func Has(k kernels.Kernel) bool {
	return k == kernels.Nearest || k == kernels.Box || k == kernels.Bilinear || k == kernels.Bicubic || k == kernels.Lanczos3
}

// filterAt is k.At, but the cubic is rounded in Pillow's order: at simple ratios a weight can lie on a tie.
func filterAt(k kernels.Kernel, t float64) float64 {
	switch d := math.Abs(t); {
	case k != kernels.Bicubic:
		return k.At(t)
	case d < 1:
		return row.CatmullRom(d)
	case d < 2:
		return float64(exact.Cubic(d, 1, -5, 8, -4) / -2)
	}
	return 0
}

// A geometry is the outputs [from, to) of a side that is resized from src to dst pixels.
type geometry struct {
	kernel             kernels.Kernel
	src, dst, from, to int
}

func (g geometry) scale() float64 { return float64(g.src) / float64(g.dst) }

// An axis holds the windows of a geometry. Their starts never go back.
type axis struct {
	geometry
	longest int // of the windows; one that is shorter ends in zeros
	starts  []int32

	// weights has those of the outputs [heldFrom, heldTo). They are all the outputs unless
	// that would pass room, as it can for a thin picture; then they are made as they are needed.
	weights          []int16
	heldFrom, heldTo int
	room             int

	precise []float64 // a window before it is rounded, unless it is very long
}

// taps returns the length of every window in a row.RoundedSums.
func (a *axis) taps() int { return a.longest + a.longest&1 }

func (a *axis) start(i int) int { return int(a.starts[i-a.from]) }

// end returns a bound on the source pixels that have weight in the outputs up to i.
func (a *axis) end(i int) int { return min(a.start(i)+a.longest, a.src) }

// set finds the windows of g, unless a has them. It may keep so many entries of weights, or else one window's.
func (a *axis) set(g geometry, room int) {
	a.room = room
	if a.geometry == g {
		return
	}
	a.geometry, a.longest, a.heldFrom, a.heldTo = g, 1, 0, 0
	row.Grow(&a.starts, g.to-g.from)
	if g.kernel == kernels.Nearest {
		a.pick()
		return
	}
	for i := range a.starts {
		_, start, end := g.window(g.from + i)
		a.starts[i], a.longest = int32(start), max(a.longest, end-start)
	}
}

// pick follows Pillow's running sum, whose drift decides ties.
func (a *axis) pick() {
	step := a.scale()
	for i, at := -a.from, float64(step/2); i < len(a.starts); i, at = i+1, at+step {
		if i >= 0 {
			a.starts[i] = int32(min(int(at), a.src-1))
		}
	}
}

// window returns where output i lies in the source, and the pixels that it reads.
func (g geometry) window(i int) (centre float64, start, end int) {
	centre = float64((float64(i) + 0.5) * g.scale())
	radius := float64(g.kernel.Support() * max(g.scale(), 1))
	return centre, max(int(centre-radius+0.5), 0), min(int(centre+radius+0.5), g.src)
}

// windows returns those of the outputs from from on: at least one, and none past to.
func (a *axis) windows(from, to int) row.RoundedSums {
	each := 2 * a.taps()
	if from < a.heldFrom || from >= a.heldTo {
		a.heldFrom, a.heldTo = a.from, a.to
		if most := max(1, a.room/each); most < len(a.starts) {
			a.heldFrom, a.heldTo = from, min(from+most, a.to)
		}
		clear(row.Grow(&a.weights, each*(a.heldTo-a.heldFrom)))
		for i := a.heldFrom; i < a.heldTo; i++ {
			a.weigh(a.weights[each*(i-a.heldFrom):], i)
		}
	}
	starts := a.starts[from-a.from : min(to, a.heldTo)-a.from]
	return row.RoundedSums{Starts: starts, Taps: a.taps(), Weights: a.weights[each*(from-a.heldFrom):]}
}

// mostPrecise is how many taps of a window are kept while their total is found. The others are weighed twice.
const mostPrecise = 1 << 15

// weigh sets the weights of output i.
func (a *axis) weigh(weights []int16, i int) {
	if a.kernel == kernels.Nearest {
		row.PutRounded(weights, 0, 1<<row.RoundedBits)
		return
	}
	centre, start, end := a.window(i)
	narrowing := 1 / max(a.scale(), 1)
	tap := func(k int) float64 { return filterAt(a.kernel, float64((float64(start+k)-centre+0.5)*narrowing)) }
	kept, total := row.Grow(&a.precise, min(end-start, mostPrecise)), 0.0
	for k := range end - start {
		w := tap(k)
		if k < len(kept) {
			kept[k] = w
		}
		total += w
	}
	for k := 0; k < end-start && total != 0; k++ {
		var w float64
		if k < len(kept) {
			w = kept[k]
		} else {
			w = tap(k)
		}
		w = float64(w / total * (1 << row.RoundedBits))
		row.PutRounded(weights, k, int32(w+math.Copysign(0.5, w)))
	}
}
