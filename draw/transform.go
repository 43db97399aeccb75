package draw

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/warp"
)

// wholeShift reports whether m only moves by whole pixels, and by how many.
func wholeShift(m *f64.Aff3) (by image.Point, ok bool) {
	dx, dy := m[2], m[5]
	if m[0] != 1 || m[1] != 0 || m[3] != 0 || m[4] != 1 || dx != math.Trunc(dx) || dy != math.Trunc(dy) || max(math.Abs(dx), math.Abs(dy)) > maxCoordinate {
		return by, false
	}
	return image.Pt(int(dx), int(dy)), true
}

// transform draws c.sr through s2d.
func (c *call) transform(s2d *f64.Aff3) {
	if c.clip(boxOf(s2d, c.sr).pixels(0)) {
		c.transformVisible(s2d)
	}
}

func (c *call) transformVisible(s2d *f64.Aff3) {
	d2s, ok := invert(*s2d)
	if !ok {
		return
	}
	whole, seen := c.sr, boxOf(&d2s, c.visible)
	c.outline.init(d2s, seen, whole)
	// No tap reaches further than this, so the rest of sr need not be looked at.
	stretch := max(1, math.Abs(d2s[0]), math.Abs(d2s[1]), math.Abs(d2s[3]), math.Abs(d2s[4]))
	if c.sr = whole.Intersect(seen.pixels(c.kernel.Support()*stretch + 1)); c.sr.Empty() || !c.ready(stretch > 1) {
		return
	}
	switch theirs := c.quantizes() && c.theyReach(s2d, whole, &seen); {
	case !theirs && (c.widens || c.repaysWarp()) && c.warp(*s2d):
	case !theirs && !c.widens:
		c.transformPoints()
	case c.theyReach(s2d, whole, &seen):
		c.handOverTransform(*s2d, whole, stretch)
	}
}

// repaysWarp reports whether package resample is the quicker way to
// point-sample. It is slow along the outline, and converts every source pixel
// that it passes over, where a loop reads only its taps.
func (c *call) repaysWarp() bool {
	m := &c.outline.d2s
	shrink := math.Abs(exact.Dot2(m[0], m[4], -m[1], m[3]))
	leastSide, mostShrink := 48, 4.0
	if c.nearest() {
		leastSide = 192
	}
	if c.src.Kind == pixel.Uniform { // the loops blend only its mask
		return false
	}
	if c.masked() || !c.src.decodesQuickly() {
		mostShrink = 2
	}
	return min(c.visible.Dx(), c.visible.Dy()) >= leastSide && shrink <= mostShrink && (!c.nearest() || c.copiesExactly())
}

// warp transforms with package resample. It reports false if that refuses the call.
func (c *call) warp(s2d f64.Aff3) bool {
	dst, src, o := c.forLibrary(c.visible, true)
	return handled(resample.Warp(dst, src, resample.Map(warp.AffineMaxNorm(s2d).Within(&c.outline)), &o))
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

// boxOf returns the box of r, mapped through m.
func boxOf(m *f64.Aff3, r image.Rectangle) (b box) {
	for axis := range 2 {
		row := m[3*axis:]
		left, right := float64(row[0]*float64(r.Min.X)), float64(row[0]*float64(r.Max.X))
		top, bottom := float64(row[1]*float64(r.Min.Y)), float64(row[1]*float64(r.Max.Y))
		b.lo[axis], b.hi[axis] = min(left, right)+min(top, bottom)+row[2], max(left, right)+max(top, bottom)+row[2]
	}
	return b
}

// pixels returns those within margin of b, as far as coordinates go.
func (b box) pixels(margin float64) image.Rectangle {
	cell := func(v float64) int {
		if v > -maxCoordinate {
			return int(math.Floor(min(v, maxCoordinate-1)))
		}
		return -maxCoordinate
	}
	return image.Rect(cell(b.lo[0]-margin), cell(b.lo[1]-margin), cell(b.hi[0]+margin)+1, cell(b.hi[1]+margin)+1)
}

// An outline decides which pixels a Transform writes. A centre often falls on
// the very edge of sr (a row of them does, if 3 pixels grow by half), and
// rounding then decides. So positions are rounded as x/image/draw rounds them:
// counted from a corner that makes them all positive.
type outline struct {
	d2s    f64.Aff3
	corner f64.Vec2
	inside box // sr, from the corner; hi is excluded
}

func (o *outline) init(d2s f64.Aff3, seen box, sr image.Rectangle) {
	o.d2s, o.corner = d2s, f64.Vec2{math.Floor(seen.lo[0]) - 1, math.Floor(seen.lo[1]) - 1}
	o.d2s[2] -= o.corner[0]
	o.d2s[5] -= o.corner[1]
	o.inside = box{o.fromCorner(sr.Min), o.fromCorner(sr.Max)}
}

func (o *outline) fromCorner(p image.Point) f64.Vec2 {
	return f64.Vec2{float64(p.X) - o.corner[0], float64(p.Y) - o.corner[1]}
}

// Covers implements warp.Outline.
func (o *outline) Covers(x, y int) bool {
	var l line
	l.moveTo(&o.d2s, y)
	from, to := l.within(&o.inside, x, x+1)
	return from < to
}

// A line gives the positions, from the corner, of a row of the destination.
type line struct{ x, y coordinate }

type coordinate struct{ slope, ofRow, shift float64 }

func (c coordinate) at(centre float64) float64 { return float64(c.slope*centre) + c.ofRow + c.shift }

func (l *line) moveTo(m *f64.Aff3, y int) {
	centre := float64(y) + 0.5
	l.x, l.y = coordinate{m[0], float64(m[1] * centre), m[2]}, coordinate{m[3], float64(m[4] * centre), m[5]}
}

// within returns the part of [from, to) whose positions lie in b. Rounding
// keeps their order, so that has no gaps.
func (l *line) within(b *box, from, to int) (int, int) {
	x, y := l.x, l.y
	for centre := float64(from) + 0.5; from < to && !b.holds(x.at(centre), y.at(centre)); centre++ {
		from++
	}
	for centre := float64(to) - 0.5; from < to && !b.holds(x.at(centre), y.at(centre)); centre-- {
		to--
	}
	return from, to
}

func (b *box) holds(x, y float64) bool {
	return x >= b.lo[0] && x < b.hi[0] && y >= b.lo[1] && y < b.hi[1]
}
