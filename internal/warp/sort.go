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
		s.sortOneByOne(whole, &blank, &sampled)
	}
	s.blank(whole, &blank)
	s.sampleSound(whole, &sampled)
}

// sampleSound makes some pixels of the block that have good positions, and windows that suit s.comb.
func (s *Scratch) sampleSound(whole image.Rectangle, pixels *mask) {
	if s.slanted {
		s.sampleBySlant(whole, pixels)
	} else {
		s.sample(whole, pixels, cutsPerBlock)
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
func (p *Plan) live(at f64.Vec2, f *footprint) bool {
	if p.edge.Repeats() {
		return at[0] == at[0]
	}
	x, y, width, height := at[0], at[1], float64(p.sr.Dx()), float64(p.sr.Dy())
	if x >= 0 && x < width && y >= 0 && y < height {
		return true
	}
	beyond := p.beyond(*f)
	return x >= -beyond[0] && x < width+beyond[0] && y >= -beyond[1] && y < height+beyond[1]
}

// sortOneByOne serves any map. It makes the pixels that belong in neither mask, whose windows are long.
func (s *Scratch) sortOneByOne(whole image.Rectangle, blank, sampled *mask) {
	p := s.plan
	someLong := p.isLong(s.greatest)
	if someLong {
		s.combs.pixels = [2][combSizes]mask{}
	}
	var f footprint
	for j := range s.block.Dy() {
		for i := range s.block.Dx() {
			s.setFootprint(&f, i, j)
			if at := s.position(i, j); !p.live(at, &f) {
				blank[j] |= 1 << i
			} else if !someLong || !s.sortLong(image.Pt(i, j), at, &f) {
				sampled[j] |= 1 << i
			}
		}
	}
	if someLong {
		s.storeLong()
		s.sampleCombed(whole)
	}
}

// sortLong reports whether a pixel's window is long. If so, it makes the pixel, or leaves it to be made with others.
func (s *Scratch) sortLong(pixel image.Point, at f64.Vec2, f *footprint) bool {
	p := s.plan
	across, down := p.reach(f.stretch[0]), p.reach(f.stretch[1])
	if across <= maxReach && down <= maxReach {
		return false
	}
	if !p.sumsInFull && tooLarge(2*across, 2*down, f.probes()) {
		s.estimate(pixel, at, *f)
	} else if combed := s.combFor(at, f, across, down); combed != nil {
		combed[pixel.Y] |= 1 << pixel.X
	} else {
		s.addLong(pixel, at, *f)
	}
	return true
}

// sortByRuns serves an affine map under an edge mode that does not repeat.
// Positions are in order along a row, so each mask's ends are found by bisection.
func (s *Scratch) sortByRuns(blank, sampled *mask) {
	p, width := s.plan, s.block.Dx()
	w, h := float64(p.sr.Dx()), float64(p.sr.Dy())
	beyond := p.beyond(p.footprint(s.greatest, p.narrowing))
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
