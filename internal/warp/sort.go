package warp

import (
	"math"
	"math/bits"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/kernels"
)

// The three ways of sorting the pixels of a block give the same masks.

// rim is how near the edge a position has one of its four taps outside.
const rim = 1.5

// rescales reports whether positions within rim of the edge need floats.
// Dropping a tap of two is the same as clamping it; four need new weights.
func (p *Plan) rescales() bool { return p.edge.Drops() && p.taps > 2 }

func (p *Plan) needsDoubles(stretch [2]float32) bool {
	return p.kernel == kernels.BicubicMonotone || p.reach(max(stretch[0], stretch[1])) > maxReach
}

// covers asks the plan's Outline about pixel (i, j) of the block.
func (s *Scratch) covers(i, j int) bool {
	p := s.plan
	return p.outline.Covers(p.dr.Min.X+s.block.Min.X+i, p.dr.Min.Y+s.block.Min.Y+j)
}

// shows is live for pixel (i, j) of the block, but lets an Outline decide.
func (s *Scratch) shows(i, j int, at f64.Vec2, stretch [2]float32) bool {
	if s.plan.outline == nil {
		return s.plan.live(at, stretch)
	}
	return at[0] == at[0] && s.covers(i, j)
}

// sortOneByOne serves any map. It makes the pixels that belong in no mask.
func (s *Scratch) sortOneByOne(blank, bytes, floats *mask) {
	p := s.plan
	rescales, right, bottom := p.rescales(), float64(p.sr.Dx())-rim, float64(p.sr.Dy())-rim
	for j := range s.block.Dy() {
		for i := range s.block.Dx() {
			at, stretch := s.position(i, j), s.stretchAt(i, j)
			switch {
			case !s.shows(i, j, at, stretch):
				blank[j] |= 1 << i
			case s.inBytes && (!p.varies || stretch == [2]float32{1, 1}) &&
				!(rescales && (at[0] < rim || at[1] < rim || at[0] > right || at[1] > bottom)):
				bytes[j] |= 1 << i
			case p.needsDoubles(stretch):
				s.sampleDoubles(i, j, at, stretch)
			default:
				floats[j] |= 1 << i
			}
		}
	}
}

// sortByStretch serves a block that is well inside the source, or whose edge
// mode repeats, and that has no bad position and no window past maxReach.
func (s *Scratch) sortByStretch() (bytes, floats mask) {
	one := math.Float32bits(1)
	for j := range s.block.Dy() {
		xs, ys := s.stretch[0][j*s.padded:][:s.block.Dx()], s.stretch[1][j*s.padded:]
		var stretched uint64
		for i := len(xs) - 1; i >= 0; i-- {
			// No stretch is below 1, so this borrows just if one is above.
			stretched = stretched<<1 | uint64((one-max(math.Float32bits(xs[i]), math.Float32bits(ys[i])))>>31)
		}
		bytes[j], floats[j] = bitRange(0, len(xs))&^stretched, stretched
	}
	return bytes, floats
}

// sortByRuns serves an affine map under an edge mode that does not repeat.
// Positions are in order along a row, so each mask's ends are found by bisection.
func (s *Scratch) sortByRuns(blank, bytes, floats *mask) {
	p, width := s.plan, s.block.Dx()
	w, h := float64(p.sr.Dx()), float64(p.sr.Dy())
	dx, dy := p.beyond(p.stretch[0]), p.beyond(p.stretch[1])
	if p.outline != nil {
		dx, dy = margin, margin
	}
	right, bottom := math.Nextafter(w-rim, huge), math.Nextafter(h-rim, huge)
	for j := range s.block.Dy() {
		xs := ordered{s.exact[0][s.first+j*s.stride:][:width], float64(p.sr.Min.X)}
		ys := ordered{s.exact[1][s.first+j*s.stride:][:width], float64(p.sr.Min.Y)}
		live := xs.between(-dx, w+dx) & ys.between(-dy, h+dy)
		if p.outline != nil && live != 0 {
			for unsure := live &^ (xs.between(dx, w-dx) & ys.between(dy, h-dy)); unsure != 0; unsure &= unsure - 1 {
				if i := bits.TrailingZeros64(unsure); !s.covers(i, j) {
					live &^= 1 << i
				}
			}
		}
		if s.inBytes {
			if bytes[j] = live; p.rescales() && live != 0 {
				bytes[j] &= xs.between(rim, right) & ys.between(rim, bottom)
			}
		}
		blank[j], floats[j] = bitRange(0, width)&^live, live&^bytes[j]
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
