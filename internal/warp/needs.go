package warp

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
)

// Needs returns the source pixels that tile, which is not empty, reads. Both
// are counted from the corners of their rectangles.
func (p *Plan) Needs(s *Scratch, tile image.Rectangle) (needs image.Rectangle) {
	if p.affine {
		return p.affineNeeds(tile.Add(p.dr.Min))
	}
	s.open(p, nil)
	defer s.close()
	var f footprint
	whole := image.Rectangle{Max: p.sr.Size()}
	for y := tile.Min.Y; y < tile.Max.Y && needs != whole; y += blockHeight {
		for x := tile.Min.X; x < tile.Max.X; x += blockWidth {
			s.enter(image.Rect(x, y, x+blockWidth, y+blockHeight).Intersect(tile))
			s.loadPositions()
			for j := range s.block.Dy() {
				for i := range s.block.Dx() {
					s.setFootprint(&f, i, j)
					if at := s.position(i, j); p.live(at, &f) {
						needs = needs.Union(p.around(at, at, f))
					}
				}
			}
		}
	}
	return needs
}

// margin covers the rounding of positions to fixed point.
const margin = 1.0 / 1024

// around returns the source pixels read by the positions from lo to hi.
func (p *Plan) around(lo, hi f64.Vec2, f footprint) (r image.Rectangle) {
	span := func(lo, hi, reach float64, n int) (int, int) {
		first, last := math.Ceil(lo-0.5-reach), math.Floor(hi-0.5+reach)
		if p.edge == edge.Wrap || p.edge == edge.Reflect {
			// Whole periods come off, so that the rest fits an int.
			period := 2 * float64(n)
			length := min(last-first, period)
			first = math.Mod(first, period)
			last = first + length
		}
		limit := func(v float64) int { return int(min(max(v, -huge), huge)) }
		return p.edge.Span(limit(first), limit(last)+1, n)
	}
	extent := p.extent(f)
	r.Min.X, r.Max.X = span(lo[0], hi[0], extent[0]+margin, p.sr.Dx())
	r.Min.Y, r.Max.Y = span(lo[1], hi[1], extent[1]+margin, p.sr.Dy())
	if r.Empty() {
		return image.Rectangle{}
	}
	return r
}

// affineNeeds maps the outline of tile, and cuts off what is too far outside to read anything.
func (p *Plan) affineNeeds(tile image.Rectangle) image.Rectangle {
	var buffers [2][12]f64.Vec2
	outline, f := buffers[0][:0], p.footprint(p.stretch, p.narrowing)
	for _, c := range corners(tile) {
		outline = append(outline, f64.Vec2{p.matrix.apply(0, c[0], c[1]) - float64(p.sr.Min.X), p.matrix.apply(1, c[0], c[1]) - float64(p.sr.Min.Y)})
	}
	for axis, n := range [2]int{p.sr.Dx(), p.sr.Dy()} {
		if !p.edge.Repeats() {
			beyond := p.beyond(f)[axis] + margin
			var back, on f64.Vec2
			back[axis], on[axis] = -1, 1
			outline = cut(buffers[1][:0], outline, back, beyond)
			outline = cut(buffers[0][:0], outline, on, float64(n)+beyond)
		}
	}
	if len(outline) == 0 {
		return image.Rectangle{}
	}
	lo, hi := outline[0], outline[0]
	for _, v := range outline {
		lo, hi = f64.Vec2{min(lo[0], v[0]), min(lo[1], v[1])}, f64.Vec2{max(hi[0], v[0]), max(hi[1], v[1])}
	}
	return p.around(lo, hi, f)
}

// cut appends to out the part of a convex polygon where v·normal ≤ limit.
func cut(out, polygon []f64.Vec2, normal f64.Vec2, limit float64) []f64.Vec2 {
	past := func(v f64.Vec2) float64 { return exact.Dot2(normal[0], v[0], normal[1], v[1]) - limit }
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		pastA, pastB := past(a), past(b)
		if pastA <= 0 {
			out = append(out, a)
		}
		if pastA <= 0 != (pastB <= 0) {
			t := pastA / (pastA - pastB)
			out = append(out, f64.Vec2{a[0] + float64(t*(b[0]-a[0])), a[1] + float64(t*(b[1]-a[1]))})
		}
	}
	return out
}
