package warp

import (
	"image"

	"golang.org/x/image/math/f64"
)

// sortPixels makes each pixel of the block in the way that suits it.
func (s *Scratch) sortPixels(whole image.Rectangle) {
	p := s.plan
	s.loadPositions()
	var blank, sampled mask
	if p.affine && !p.edge.Repeats() && !p.isLong(p.stretch) { // the two give the same masks
		s.sortByRuns(&blank, &sampled)
	} else {
		s.sortOneByOne(&blank, &sampled)
	}
	s.blank(whole, &blank)
	if s.slanted {
		s.sampleBySlant(whole, &sampled)
	} else {
		s.sample(whole, &sampled, cutsPerBlock)
	}
}

// beyond returns how far outside the source a position may lie and still
// show some of it, under an edge mode that does not repeat.
func (p *Plan) beyond(f footprint) f64.Vec2 {
	if p.edge.Drops() {
		return f64.Vec2{}
	}
	return p.extent(f)
}

// live reports whether a pixel reads the source.
func (p *Plan) live(at f64.Vec2, f footprint) bool {
	if p.edge.Repeats() {
		return at[0] == at[0]
	}
	within := func(beyond f64.Vec2) bool {
		return at[0] >= -beyond[0] && at[0] < float64(p.sr.Dx())+beyond[0] && at[1] >= -beyond[1] && at[1] < float64(p.sr.Dy())+beyond[1]
	}
	return within(f64.Vec2{}) || within(p.beyond(f))
}

// sortOneByOne serves any map. It makes the pixels that belong in neither mask, whose windows are long.
func (s *Scratch) sortOneByOne(blank, sampled *mask) {
	p := s.plan
	someLong := p.isLong(s.greatest)
	for j := range s.block.Dy() {
		for i := range s.block.Dx() {
			switch at, f := s.position(i, j), s.footprintAt(i, j); {
			case !p.live(at, f):
				blank[j] |= 1 << i
			case !someLong || !p.isLong(f.stretch):
				sampled[j] |= 1 << i
			case p.estimates(f):
				s.estimate(image.Pt(i, j), at, f)
			default:
				s.addLong(image.Pt(i, j), at, f)
			}
		}
	}
	s.storeLong()
}

// sortByRuns serves an affine map under an edge mode that does not repeat.
// Positions are in order along a row, so each mask's ends are found by bisection.
func (s *Scratch) sortByRuns(blank, sampled *mask) {
	p, width := s.plan, s.block.Dx()
	w, h := float64(p.sr.Dx()), float64(p.sr.Dy())
	beyond := p.beyond(s.footprintAt(0, 0))
	for j := range s.block.Dy() {
		xs := ordered{s.exact[0][s.first+j*s.stride:][:width], float64(p.sr.Min.X)}
		ys := ordered{s.exact[1][s.first+j*s.stride:][:width], float64(p.sr.Min.Y)}
		live := xs.between(-beyond[0], w+beyond[0]) & ys.between(-beyond[1], h+beyond[1])
		blank[j], sampled[j] = bitRange(0, width)&^live, live
	}
}

// ordered is one coordinate of a row of positions, rising or falling, and the corner of sr.
type ordered struct {
	values []float64
	corner float64
}

// between returns the pixels whose positions from the corner are in [lo, hi).
func (o ordered) between(lo, hi float64) uint64 { return o.below(hi) &^ o.below(lo) }

func (o ordered) below(limit float64) uint64 {
	n := len(o.values)
	first, last := o.values[0]-o.corner < limit, o.values[n-1]-o.corner < limit
	same, other := 0, n // the last known to be as the first is, and the first known not to be
	if first != last {
		for other = n - 1; other-same > 1; {
			if middle := (same + other) / 2; o.values[middle]-o.corner < limit == first {
				same = middle
			} else {
				other = middle
			}
		}
	}
	if first {
		return bitRange(0, other)
	}
	return bitRange(other, n)
}
