package draw

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
)

// wholeShift reports whether m only moves by whole pixels, and by how many.
func wholeShift(m *f64.Aff3) (by image.Point, ok bool) {
	dx, dy := m[2], m[5]
	if m[0] != 1 || m[1] != 0 || m[3] != 0 || m[4] != 1 || dx != math.Trunc(dx) || dy != math.Trunc(dy) || max(math.Abs(dx), math.Abs(dy)) > maxCoordinate {
		return by, false
	}
	return image.Pt(int(dx), int(dy)), true
}

// transform is Transform for a method.
func (m method) transform(dst Image, s2d *f64.Aff3, src image.Image, sr *image.Rectangle, op Op, opts *Options) {
	c := takeCall(m, src, sr, op, opts)
	defer c.release()
	d2s, ok := invert(*s2d)
	if !ok || !c.open(dst, boxOf(s2d, outlineOf(*sr)).pixels(0, 0)) {
		return
	}
	// x/image/draw counts positions from a corner that makes them all positive, and that decides how they round.
	seen := boxOf(&d2s, outlineOf(c.visible))
	corner := f64.Vec2{math.Floor(seen.lo[0]) - 1, math.Floor(seen.lo[1]) - 1}
	d2s[2] -= corner[0]
	d2s[5] -= corner[1]
	c.settle(false)
	c.drawMapped(&d2s, image.Point{}, corner)
	c.putHeld()
}

// invert reports false if m has no finite inverse.
func invert(m f64.Aff3) (inverse f64.Aff3, ok bool) {
	det := exact.Dot2(m[0], m[4], -m[1], m[3])
	inverse = f64.Aff3{
		m[4], -m[1], exact.Dot2(m[1], m[5], -m[2], m[4]),
		-m[3], m[0], exact.Dot2(m[2], m[3], -m[0], m[5]),
	}
	ok = !math.IsInf(det, 0)
	for i := range inverse {
		inverse[i] /= det
		ok = ok && math.Abs(inverse[i]) <= math.MaxFloat64
	}
	return inverse, ok
}

// A box is the least and the greatest coordinates of a shape.
type box struct{ lo, hi f64.Vec2 }

func outlineOf(r image.Rectangle) box {
	return box{f64.Vec2{float64(r.Min.X), float64(r.Min.Y)}, f64.Vec2{float64(r.Max.X), float64(r.Max.Y)}}
}

// moved returns b with (x, y) added.
func (b box) moved(x, y float64) box {
	return box{f64.Vec2{b.lo[0] + x, b.lo[1] + y}, f64.Vec2{b.hi[0] + x, b.hi[1] + y}}
}

// holds leaves out b's greatest coordinates.
func (b *box) holds(x, y float64) bool {
	return x >= b.lo[0] && x < b.hi[0] && y >= b.lo[1] && y < b.hi[1]
}

// boxOf returns the box of b, mapped through m. Rounding keeps the order of positions, so that holds them all.
func boxOf(m *f64.Aff3, b box) (mapped box) {
	for axis := range 2 {
		row := m[3*axis:]
		left, right, top, bottom := float64(row[0]*b.lo[0]), float64(row[0]*b.hi[0]), float64(row[1]*b.lo[1]), float64(row[1]*b.hi[1])
		mapped.lo[axis], mapped.hi[axis] = min(left, right)+min(top, bottom)+row[2], max(left, right)+max(top, bottom)+row[2]
	}
	return mapped
}

// pixels returns those within the margins of b, as far as coordinates go.
func (b box) pixels(across, down float64) image.Rectangle {
	under := func(v float64) int {
		if v > -maxCoordinate {
			return int(math.Floor(min(v, maxCoordinate-1)))
		}
		return -maxCoordinate
	}
	return image.Rect(under(b.lo[0]-across), under(b.lo[1]-down), under(b.hi[0]+across)+1, under(b.hi[1]+down)+1)
}
