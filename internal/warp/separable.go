package warp

import (
	"image"
	"math"
	"sort"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/kernels"
)

// Separate returns the two axes of a map that only scales and shifts, so that a
// resize can do its work. They cover live, the part of dr that reads the source.
func (p *Plan) Separate() (x, y lut.Placement, live image.Rectangle, ok bool) {
	m := &p.matrix
	if !p.affine || m[1] != 0 || m[3] != 0 || m.onCentres() && p.Copies() ||
		p.kernel == kernels.BicubicMonotone || p.isLong(p.stretch) && !p.sumsInFull {
		return x, y, live, false
	}
	var okX, okY bool
	x, live.Min.X, okX = p.place(0)
	y, live.Min.Y, okY = p.place(1)
	live.Max = live.Min.Add(image.Pt(x.Dst, y.Dst))
	return x, y, live, okX && okY
}

// place returns one of those axes, and its first pixel.
func (p *Plan) place(axis int) (a lut.Placement, from int, ok bool) {
	step, n, to := p.matrix[4*axis], along(p.sr.Size(), axis), along(p.dr.Size(), axis)
	first := exact.MulAdd(step, centre(along(p.dr.Min, axis)), p.matrix[3*axis+2]) - float64(along(p.sr.Min, axis))
	at := func(i int) float64 { return exact.MulAdd(step, float64(i), first) }
	if !p.edge.Repeats() {
		beyond := p.beyond(footprint{stretch: p.stretch})[axis]
		passed := func(limit float64) int {
			return sort.Search(to, func(i int) bool { return at(i) >= limit == (step > 0) })
		}
		low, high := passed(-beyond), passed(float64(n)+beyond)
		from, to = min(low, high), max(low, high)
	}
	a = lut.Placement{Src: n, Dst: to - from, First: at(from), Step: step}
	extent := float64(math.Abs(step) * float64(a.Dst))
	if period := p.edge.Period(n); period > 0 {
		// The passes read every repeat of the source that they cross, also where windows leave gaps.
		if a.First = math.Mod(a.First, float64(period)); extent > 4*exact.MulAdd(float64(a.Dst), float64(p.stretch[axis]), float64(n)) {
			return a, from, false
		}
	}
	return a, from, a.Dst > 0 && step != 0 && math.Abs(a.First)+extent < lut.MaxExtent
}
