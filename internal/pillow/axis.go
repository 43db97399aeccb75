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
	weights []int16
	precise []float64 // one window before it is rounded
}

// taps returns the length of every window in a row.RoundedSums.
func (a *axis) taps() int { return a.longest + a.longest&1 }

func (a *axis) start(i int) int { return int(a.starts[i-a.from]) }

// end returns a bound on the source pixels that have weight in the outputs up to i.
func (a *axis) end(i int) int { return min(a.start(i)+a.longest, a.src) }

// windows returns those of the outputs [from, to).
func (a *axis) windows(from, to int) row.RoundedSums {
	return row.RoundedSums{Starts: a.starts[from-a.from : to-a.from], Taps: a.taps(), Weights: a.weights[2*a.taps()*(from-a.from):]}
}

// set makes the windows of g, unless a has them.
func (a *axis) set(g geometry) {
	if a.geometry == g {
		return
	}
	a.geometry = g
	row.Grow(&a.starts, g.to-g.from)
	if g.kernel == kernels.Nearest {
		a.pick()
	} else {
		a.weigh()
	}
}

// blank makes room for windows of the given length, and returns the entries that each takes.
func (a *axis) blank(longest int) int {
	a.longest = longest
	clear(row.Grow(&a.weights, 2*a.taps()*len(a.starts)))
	return 2 * a.taps()
}

// pick follows Pillow's running sum, whose drift decides ties.
func (a *axis) pick() {
	each, step := a.blank(1), a.scale()
	for i, at := -a.from, float64(step/2); i < len(a.starts); i, at = i+1, at+step {
		if i >= 0 {
			a.starts[i] = int32(min(int(at), a.src-1))
			row.PutRounded(a.weights[i*each:], 0, 1<<row.RoundedBits)
		}
	}
}

func (a *axis) weigh() {
	scale := a.scale()
	stretch := max(scale, 1)
	radius, narrowing := float64(a.kernel.Support()*stretch), 1/stretch
	window := func(i int) (centre float64, start, end int) {
		centre = float64((float64(a.from+i) + 0.5) * scale)
		return centre, max(int(centre-radius+0.5), 0), min(int(centre+radius+0.5), a.src)
	}
	longest := 1
	for i := range a.starts {
		_, start, end := window(i)
		a.starts[i], longest = int32(start), max(longest, end-start)
	}
	each := a.blank(longest)
	for i := range a.starts {
		centre, start, end := window(i)
		precise, total := row.Grow(&a.precise, end-start), 0.0
		for k := range precise {
			precise[k] = filterAt(a.kernel, float64((float64(start+k)-centre+0.5)*narrowing))
			total += precise[k]
		}
		for k := 0; k < len(precise) && total != 0; k++ {
			w := float64(precise[k] / total * (1 << row.RoundedBits))
			row.PutRounded(a.weights[i*each:], k, int32(w+math.Copysign(0.5, w)))
		}
	}
}
