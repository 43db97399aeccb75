package reference

import (
	"image"
	"math"
)

// An Edge says what a tap outside the source reads.
type Edge int

// The modes, as resample.Edge describes them.
const (
	Renormalize Edge = iota + 1
	Clamp
	Reflect
	Wrap
	Background
	Keep
)

func (e Edge) drops() bool { return e == Renormalize || e == Keep }

// outside is the index of a tap that reads no sample.
const outside = -1

// index returns which of n samples tap i reads.
func (e Edge) index(i, n int64) int {
	switch {
	case i >= 0 && i < n:
		return int(i)
	case e == Clamp && i < 0:
		return 0
	case e == Clamp:
		return int(n - 1)
	case e == Wrap:
		return int((i%n + n) % n)
	case e == Reflect && i < 0:
		return e.index(-1-i, n)
	case e == Reflect && i/n%2 == 0:
		return int(i % n)
	case e == Reflect:
		return int(n - 1 - i%n)
	}
	return outside
}

// A spot is where a destination pixel falls along one axis, from the source's
// start, and how far the map shrinks there. Both are over unit, so a resize can
// give whole numbers and have its ties come out exactly.
type spot struct{ position, stretch, unit float64 }

type tap struct {
	index  int
	weight float64
}

// A window is what one destination pixel reads along one axis.
type window struct {
	taps     []tap
	fraction float64 // for the monotone cubic, which ignores the weights of its four taps
}

// negligible is what rounding leaves of a weight that should be zero.
const negligible = 1e-14

// span returns the samples, from lo up to hi, that w reads.
func (w window) span() (lo, hi int) {
	lo = math.MaxInt32
	for _, t := range w.taps {
		if t.index != outside && t.weight != 0 {
			lo, hi = min(lo, t.index), max(hi, t.index+1)
		}
	}
	return min(lo, hi), hi
}

// A filter samples a source, which is in the layout that the job works in.
type filter struct {
	kernel     Kernel
	widen      bool
	edge       Edge
	size       image.Point
	pix        []Pixel
	background Pixel
}

// window returns the taps at s along an axis of n samples.
func (f *filter) window(s spot, n int) window {
	centre := s.position/s.unit - 0.5
	if f.kernel.monotone {
		return f.monotoneWindow(centre, n)
	}
	stretch := s.unit
	if f.widen {
		stretch = max(s.stretch, s.unit)
	}
	kernel := f.kernel.At
	if f.kernel.covers {
		width := s.unit
		if f.widen {
			width = s.stretch
		}
		kernel = func(t float64) float64 { // how much of the source pixel lies within the output's
			return max(0, min(t*stretch+s.unit/2, width/2)-max(t*stretch-s.unit/2, -width/2)) / s.unit
		}
	}
	reach := f.kernel.Support*stretch/s.unit + 1
	var taps []tap
	total := 0.0
	for i := math.Floor(centre - reach); i <= centre+reach; i++ {
		t := ((i+0.5)*s.unit - s.position) / stretch
		index := f.edge.index(int64(i), int64(n))
		if math.Abs(t) > f.kernel.Support || index == outside && f.edge.drops() {
			continue
		}
		if weight := kernel(t); math.Abs(weight) > negligible {
			taps = append(taps, tap{index, weight})
			total += weight
		}
	}
	if len(taps) == 0 { // as for a chroma sample that lies past the image's end
		return window{taps: []tap{{Clamp.index(int64(math.Round(centre)), int64(n)), 1}}}
	}
	for i := range taps {
		taps[i].weight /= total
	}
	return window{taps: merged(taps, n)}
}

// merged adds up the taps that read the same sample, where there must be some.
func merged(taps []tap, n int) []tap {
	if len(taps) <= n+1 {
		return taps
	}
	sums := make([]tap, n+1)
	for i := range sums {
		sums[i].index = i + outside
	}
	for _, t := range taps {
		sums[t.index-outside].weight += t.weight
	}
	return sums
}

func (f *filter) monotoneWindow(centre float64, n int) window {
	edge := f.edge
	if edge.drops() {
		edge = Clamp
	}
	cell := math.Floor(centre)
	w := window{taps: make([]tap, 4), fraction: centre - cell}
	for i := range w.taps {
		w.taps[i] = tap{edge.index(int64(cell)+int64(i)-1, int64(n)), 1}
	}
	return w
}

func (f *filter) read(x, y tap) *Pixel {
	if x.index == outside || y.index == outside {
		return &f.background
	}
	return &f.pix[y.index*f.size.X+x.index]
}

// apply returns the one double sum, with nothing stored between the two axes.
func (f *filter) apply(across, down window) (sum Pixel) {
	if f.kernel.monotone {
		return f.applyMonotone(across, down)
	}
	for _, y := range down.taps {
		for _, x := range across.taps {
			for c, v := range f.read(x, y) {
				sum[c] += x.weight * y.weight * v
			}
		}
	}
	return sum
}

func (f *filter) applyMonotone(across, down window) (p Pixel) {
	for c := range p {
		var column, row [4]float64
		for j, y := range down.taps {
			for i, x := range across.taps {
				row[i] = f.read(x, y)[c]
			}
			column[j] = monotoneCubic(row, across.fraction)
		}
		p[c] = monotoneCubic(column, down.fraction)
	}
	return p
}
