package warp

import (
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
)

// chooseSide turns a perspective to the other side of its horizon, if the side
// of the source's centre puts nothing in dr, and the other puts some of the source there.
func (p *Plan) chooseSide() {
	if p.matrix.affine() || p.showsAny(&p.matrix, p.edge.Repeats()) {
		return
	}
	other := p.matrix
	if other.divide(-1); p.showsAny(&other, false) {
		p.matrix = other
	}
}

// showsAny reports whether m takes more than a speck of dr to the source, which may be endless.
func (p *Plan) showsAny(m *matrix, endless bool) bool {
	const speck = 1e-6
	var buffers [2][16]f64.Vec2
	w, h := float64(p.dr.Dx()), float64(p.dr.Dy())
	shown := append(buffers[0][:0], f64.Vec2{0, 0}, f64.Vec2{w, 0}, f64.Vec2{w, h}, f64.Vec2{0, h})
	// keep cuts off the points at which a×(row r of m) + b×(its divisor) is negative.
	next := 1
	keep := func(r int, a, b float64) {
		mix := func(column int) float64 { return exact.Dot2(a, m[3*r+column], b, m[6+column]) }
		limit := exact.Dot2(mix(0), float64(p.dr.Min.X), mix(1), float64(p.dr.Min.Y)) + mix(2)
		shown, next = cut(buffers[next][:0], shown, f64.Vec2{-mix(0), -mix(1)}, limit), 1-next
	}
	keep(0, 0, 1)
	for axis := 0; axis < 2 && !endless; axis++ {
		keep(axis, 1, -float64(along(p.sr.Min, axis)))
		keep(axis, -1, float64(along(p.sr.Max, axis)))
	}
	area := 0.0
	for i := 2; i < len(shown); i++ {
		a, b, c := shown[0], shown[i-1], shown[i]
		area += exact.Dot2(b[0]-a[0], c[1]-a[1], a[1]-b[1], c[0]-a[0])
	}
	return math.Abs(area) > 2*speck
}
