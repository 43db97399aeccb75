package warp

import (
	"image"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// A locator turns positions into fixed point.
type locator struct {
	scale scale // that of the route

	// fixed is packed, for the region last located.
	fixed      [2][]int32
	originCell [2]int64

	grid grid
}

// A scale is a form of fixed-point position.
type scale struct {
	bits int
	// half, if set, moves positions back by half a pixel, so that a cell runs
	// from one pixel's centre to the next.
	half bool
}

// These are for copies, for weights in fixed point, and for floats.
var (
	wholePixels = scale{row.PositionBits, false}
	coarse      = scale{row.PositionBits, true}
	fine        = scale{row.FineBits, true}
)

// zero returns the fixed-point value, in the source's coordinates, at which a cell starts.
func (f scale) zero(cell int64) int64 {
	if f.half {
		return cell<<f.bits + 1<<(f.bits-1)
	}
	return cell << f.bits
}

func toFixed(v float64, bits int) int64 { return int64(math.RoundToEven(v * float64(int(1)<<bits))) }

// A grid gives an affine map's positions, in the route's scale, as the sum
// of a part for the column and a part for the row.
type grid struct {
	left       int
	cols, rows [2][]int64
	cols32     [2][]int32

	// rows32 is rows, less zero. Neighbouring blocks share it.
	rows32 [2][blockHeight]int32
	zero   [2]int64
}

// setColumns prepares for the columns [x0, x1) of dr.
func (g *grid) setColumns(p *Plan, x0, x1, bits int) {
	g.left = x0
	for axis := range 2 {
		low := row.Grow(&g.cols32[axis], row.RoundUp(x1-x0))
		for i := range row.Grow(&g.cols[axis], len(low)) {
			v := toFixed(float64(p.matrix[3*axis]*centre(p.dr.Min.X+min(x0+i, x1-1))), bits)
			g.cols[axis][i], low[i] = v, int32(v)
		}
	}
}

// setRows prepares for the rows [y0, y1) of dr.
func (g *grid) setRows(p *Plan, y0, y1, bits int) {
	g.zero = [2]int64{1, 1} // no cell starts at an odd value
	for axis := range 2 {
		for j := range row.Grow(&g.rows[axis], y1-y0) {
			g.rows[axis][j] = toFixed(exact.MulAdd(p.matrix[3*axis+1], centre(p.dr.Min.Y+y0+j), p.matrix[3*axis+2]), bits)
		}
	}
}

// located says where the pixels of a region lie, from the corner of sr.
type located struct {
	origin image.Point     // the cell that Scratch.fixed counts from
	cells  image.Rectangle // those that hold a position
	ok     bool            // false if a position is bad, or too far from origin
}

// fixedAt returns the position of pixel (i, j), which is not bad, as locate rounds it in the route's scale.
func (s *Scratch) fixedAt(axis, i, j int) int64 {
	if g := &s.grid; s.plan.affine {
		return g.cols[axis][s.block.Min.X-g.left+i] + g.rows[axis][j]
	}
	return toFixed(s.exact[axis][s.first+j*s.stride+i], s.scale.bits)
}

// locate finds cells that hold the given pixels of region r, of which there are some.
// Unless the grid serves, it also fills s.fixed, with all of r in those cells; see fillGrid.
func (s *Scratch) locate(r image.Rectangle, pixels *mask, f scale) (l located) {
	var origin, lo, hi [2]int
	for axis, corner := range [2]int{s.plan.sr.Min.X, s.plan.sr.Min.Y} {
		var cell, least, greatest int64
		if s.plan.affine {
			a, d := s.fixedAt(axis, r.Min.X, r.Min.Y), s.fixedAt(axis, r.Max.X-1, r.Max.Y-1)
			b, c := s.fixedAt(axis, r.Max.X-1, r.Min.Y), s.fixedAt(axis, r.Min.X, r.Max.Y-1)
			cell = a >> f.bits & -(row.FixLimit / 16 >> f.bits) // so that it seldom changes
			least, greatest = min(a, b, c, d)-f.zero(cell), max(a, b, c, d)-f.zero(cell)
		} else {
			cell, least, greatest = s.fix(axis, r, pixels, f)
		}
		// Positions that may be huge are left to be judged one by one.
		const near = huge - row.FixLimit>>row.PositionBits - 1
		if least <= -row.FixLimit || greatest >= row.FixLimit || max(cell, -cell) > near {
			return l
		}
		origin[axis] = s.plan.nearer(cell-int64(corner), axis)
		lo[axis], hi[axis] = origin[axis]+int(least>>f.bits), origin[axis]+int(greatest>>f.bits)+1
		s.originCell[axis] = cell
	}
	return located{image.Pt(origin[0], origin[1]), image.Rect(lo[0], lo[1], hi[0], hi[1]), true}
}

// fix fills one axis of s.fixed from the exact positions. It returns their origin and their bounds.
func (s *Scratch) fix(axis int, r image.Rectangle, pixels *mask, f scale) (cell, least, greatest int64) {
	s.loadPositions()
	first, _ := pixels.first(r)
	src := s.exact[axis][s.first:]
	at := src[first.Y*s.stride+first.X]
	if !(math.Abs(at) < min(huge, float64(int64(1)<<(49-f.bits)))) { // Fix takes no origin past that
		return 0, -row.FixLimit, 0
	}
	cell = int64(at)
	dst := row.Grow(&s.fixed[axis], area(r))
	lo, hi := s.plan.ops.Fix(dst, src[r.Min.Y*s.stride+r.Min.X:], s.stride, r.Dx(), r.Dy(), float64(int(1)<<f.bits), float64(f.zero(cell)))
	if pixels != nil {
		standIn(dst, r, pixels, dst[(first.Y-r.Min.Y)*r.Dx()+first.X-r.Min.X])
		lo, hi = bounds(dst)
	}
	return cell, int64(lo), int64(hi)
}

// standIn gives the other pixels of r the position of one in the mask, so that they spoil no bounds.
func standIn(fixed []int32, r image.Rectangle, pixels *mask, position int32) {
	for j := r.Min.Y; j < r.Max.Y; j, fixed = j+1, fixed[r.Dx():] {
		for rest := (^pixels[j] & bitRange(r.Min.X, r.Max.X)) >> r.Min.X; rest != 0; rest &= rest - 1 {
			fixed[bits.TrailingZeros64(rest)] = position
		}
	}
}

// bounds returns the least and the greatest of v, whose length is even.
func bounds(v []int32) (lo, hi int32) {
	for lo, hi = v[0], v[0]; len(v) >= 2; v = v[2:] {
		lo, hi = min(lo, min(v[0], v[1])), max(hi, max(v[0], v[1]))
	}
	return lo, hi
}

// fillGrid fills s.fixed for the region last located, if locate did not.
func (s *Scratch) fillGrid(r image.Rectangle) {
	g := &s.grid
	for axis := 0; axis < 2 && s.plan.affine; axis++ {
		if zero := s.scale.zero(s.originCell[axis]); zero != g.zero[axis] {
			g.zero[axis] = zero
			for j, v := range g.rows[axis] {
				g.rows32[axis][j] = int32(v - zero)
			}
		}
		cols := g.cols32[axis][s.block.Min.X-g.left:][r.Min.X:r.Max.X]
		s.plan.ops.Grid(row.Grow(&s.fixed[axis], area(r)), cols, g.rows32[axis][r.Min.Y:r.Max.Y])
	}
}

// nearer returns a cell that, with all near it, reads the same as the given
// one, and is far from overflowing 32 bits.
func (p *Plan) nearer(cell int64, axis int) int {
	const far = huge / 2
	if -far < cell && cell < far {
		return int(cell)
	}
	period := 2 * int64(along(p.sr.Size(), axis))
	return int(cell%period + far/2/period*period*(cell/max(cell, -cell)))
}

func along(v image.Point, axis int) int {
	if axis == 0 {
		return v.X
	}
	return v.Y
}
