package warp

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// positions holds the source positions of a block. Arrays of two are x and y.
type positions struct {
	// exact has pixel (i, j) of the block at first + j×stride + i, in the
	// source's own coordinates. Columns past the block's edge repeat the last.
	exact         [2][]float64
	first, stride int
	loaded        bool
	cols, rows    centres
	sweepEnd      int // the column at which the sweep ends

	// stretch is packed, and set only where the plan's varies.
	stretch  [2][]float32
	greatest [2]float32

	// fixed is packed, for the region last located.
	fixed      [2][]int32
	originCell [2]int64
	bounds     [4]int32

	grid grid
}

// centres keeps the centres of a run of pixels from one block to the next.
type centres struct {
	first  int
	values []float64
}

// from returns the centres of n pixels. If it has to compute them, it goes on to pixel end.
func (c *centres) from(first, n, end int) []float64 {
	if first < c.first || first+n > c.first+len(c.values) {
		c.first = first
		for i := range row.Grow(&c.values, max(n, min(end-first, sweepWidth)+2*row.Batch)) {
			c.values[i] = centre(first + i)
		}
	}
	return c.values[first-c.first:][:n]
}

// A grid gives an affine map's positions, with row.PositionBits fraction
// bits, as the sum of a part for the column and a part for the row.
type grid struct {
	origin     image.Point
	cols, rows [2][]int64
	cols32     [2][]int32

	// rows32 is rows, less zero. Neighbouring blocks share it.
	rows32 [2][blockHeight]int32
	zero   [2]int64
}

func toFixed(v float64, bits int) int64 { return int64(math.RoundToEven(v * float64(int(1)<<bits))) }

// setColumns prepares for the columns [x0, x1) of dr.
func (g *grid) setColumns(p *Plan, x0, x1 int) {
	g.origin.X = x0
	for axis := range 2 {
		low := row.Grow(&g.cols32[axis], row.RoundUp(x1-x0))
		for i := range row.Grow(&g.cols[axis], len(low)) {
			v := toFixed(float64(p.matrix[3*axis]*centre(p.dr.Min.X+min(x0+i, x1-1))), row.PositionBits)
			g.cols[axis][i], low[i] = v, int32(v)
		}
	}
}

// setRows prepares for the rows [y0, y1) of dr.
func (g *grid) setRows(p *Plan, y0, y1 int) {
	g.origin.Y, g.zero = y0, [2]int64{1, 1} // no cell starts at an odd value
	for axis := range 2 {
		for j := range row.Grow(&g.rows[axis], y1-y0) {
			g.rows[axis][j] = toFixed(exact.MulAdd(p.matrix[3*axis+1], centre(p.dr.Min.Y+y0+j), p.matrix[3*axis+2]), row.PositionBits)
		}
	}
}

// loadPositions computes the exact positions of the block, and their stretch.
func (s *Scratch) loadPositions() {
	if s.loaded {
		return
	}
	s.loaded = true
	p, width, height := s.plan, s.block.Dx(), s.block.Dy()
	area := s.block.Add(p.dr.Min)
	s.first, s.stride = 0, s.padded
	if p.varies { // the stretch needs each pixel's neighbours
		area, s.stride = area.Inset(-1), s.padded+row.Batch
		s.first = s.stride + 1
	}
	xs, ys := row.Grow(&s.exact[0], s.stride*area.Dy()), row.Grow(&s.exact[1], s.stride*area.Dy())
	inside := area
	if p.varies {
		inside = area.Intersect(p.dr)
	}
	if s.field != nil {
		at := (inside.Min.Y-area.Min.Y)*s.stride + inside.Min.X - area.Min.X
		s.field.fill(p.ops, xs[at:], ys[at:], s.stride, inside)
	} else {
		cols, rows := s.centresOf(area, s.stride)
		p.ops.Project(xs, ys, cols, rows, (*[9]float64)(&p.matrix))
	}
	for axis, v := range [2][]float64{xs, ys} {
		if p.varies {
			if inside != area || width < s.padded {
				blankOutside(v, s.stride, inside.Sub(area.Min))
			}
			s.greatest[axis] = p.ops.Stretch(row.Grow(&s.stretch[axis], s.padded*height), v, s.stride, s.padded, height)
		}
		for j := 0; j < height && width < s.padded; j++ {
			line := v[s.first+j*s.stride:][:s.padded]
			for i := width; i < len(line); i++ {
				line[i] = line[width-1]
			}
		}
	}
}

// blankOutside sets v to NaN outside r, so that no stretch is measured there.
func blankOutside(v []float64, stride int, r image.Rectangle) {
	blank := func(v []float64) {
		for i := range v {
			v[i] = math.NaN()
		}
	}
	blank(v[:r.Min.Y*stride])
	for j := r.Min.Y; j < r.Max.Y; j++ {
		blank(v[j*stride:][:r.Min.X])
		blank(v[j*stride:][r.Max.X:stride])
	}
	blank(v[r.Max.Y*stride:])
}

// position returns that of pixel (i, j) of the block, from the corner of sr.
// A bad one is NaN.
func (s *Scratch) position(i, j int) f64.Vec2 {
	at := s.first + j*s.stride + i
	x, y := s.exact[0][at], s.exact[1][at]
	if !(math.Abs(x) < huge && math.Abs(y) < huge) {
		x = math.NaN()
	}
	return f64.Vec2{x - float64(s.plan.sr.Min.X), y - float64(s.plan.sr.Min.Y)}
}

func (s *Scratch) stretchAt(i, j int) [2]float32 {
	if !s.plan.varies {
		return s.plan.stretch
	}
	return [2]float32{s.stretch[0][j*s.padded+i], s.stretch[1][j*s.padded+i]}
}

// A scale is a form of fixed-point position.
type scale struct {
	bits int
	// half, if set, moves positions back by half a pixel, so that a cell runs
	// from one pixel's centre to the next.
	half bool
}

// zero returns the fixed-point value, in the source's coordinates, at which a cell starts.
func (f scale) zero(cell int64) int64 {
	if f.half {
		return cell<<f.bits + 1<<(f.bits-1)
	}
	return cell << f.bits
}

// located says where the pixels of a region lie, from the corner of sr.
type located struct {
	origin image.Point     // the cell that Scratch.fixed counts from
	cells  image.Rectangle // those that hold a position
	ok     bool            // false if a position is bad, or too far from origin
}

func (s *Scratch) usesGrid(f scale) bool { return s.plan.affine && f.bits == row.PositionBits }

// fixedAt returns the position of pixel (i, j), which is not bad, as locate rounds it.
func (s *Scratch) fixedAt(axis, i, j int, f scale) int64 {
	if g := &s.grid; s.usesGrid(f) {
		return g.cols[axis][s.block.Min.X-g.origin.X+i] + g.rows[axis][j]
	}
	s.loadPositions() // fixDirectly may have done without them
	return toFixed(s.exact[axis][s.first+j*s.stride+i], f.bits)
}

// locate finds the cells of region r of the block. Unless the grid serves, it
// also fills s.fixed; see fillGrid.
func (s *Scratch) locate(r image.Rectangle, f scale) (l located) {
	var origin, lo, hi [2]int
	direct := s.fixDirectly(r, f)
	for axis, corner := range [2]int{s.plan.sr.Min.X, s.plan.sr.Min.Y} {
		var cell, least, greatest int64
		if s.usesGrid(f) {
			a, d := s.fixedAt(axis, r.Min.X, r.Min.Y, f), s.fixedAt(axis, r.Max.X-1, r.Max.Y-1, f)
			b, c := s.fixedAt(axis, r.Max.X-1, r.Min.Y, f), s.fixedAt(axis, r.Min.X, r.Max.Y-1, f)
			cell = a >> f.bits &^ 1023 // so that it seldom changes
			least, greatest = min(a, b, c, d)-f.zero(cell), max(a, b, c, d)-f.zero(cell)
		} else if direct {
			least, greatest = int64(s.bounds[2*axis]), int64(s.bounds[2*axis+1])
		} else {
			s.loadPositions()
			src := s.exact[axis][s.first+r.Min.Y*s.stride+r.Min.X:]
			if !(math.Abs(src[0]) < min(huge, float64(int64(1)<<(49-f.bits)))) { // Fix takes no origin past that
				return l
			}
			cell = int64(src[0])
			dst := row.Grow(&s.fixed[axis], r.Dx()*r.Dy())
			lo, hi := s.plan.ops.Fix(dst, src, s.stride, r.Dx(), r.Dy(), float64(int(1)<<f.bits), float64(f.zero(cell)))
			least, greatest = int64(lo), int64(hi)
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

// fixDirectly fills s.fixed and s.bounds for a whole block of a table or a
// perspective without its exact positions, if they lie near enough to zero.
func (s *Scratch) fixDirectly(r image.Rectangle, f scale) bool {
	p := s.plan
	if s.loaded || p.affine || p.varies || f.bits != row.PositionBits || r.Size() != s.block.Size() {
		return false
	}
	area, origin := s.block.Add(p.dr.Min), int32(f.zero(0))
	xs, ys := row.Grow(&s.fixed[0], r.Dx()*r.Dy()), row.Grow(&s.fixed[1], r.Dx()*r.Dy())
	switch t := s.field.(type) {
	case *table:
		first, b := t.offset(area.Min), &s.bounds
		b[0], b[1] = p.ops.FixTable(xs, t.xs[first:], t.rect.Dx(), r.Dx(), r.Dy(), origin)
		b[2], b[3] = p.ops.FixTable(ys, t.ys[first:], t.rect.Dx(), r.Dx(), r.Dy(), origin)
	case nil:
		for _, c := range corners(area) {
			if w := p.matrix.apply(2, c[0], c[1]); !(w > 1e-100 && w < 1e100) {
				return false
			}
		}
		cols, rows := s.centresOf(area, r.Dx())
		p.ops.FixProjected(xs, ys, cols, rows, (*[9]float64)(&p.matrix), &s.bounds, origin)
	default:
		return false
	}
	return min(s.bounds[0], s.bounds[2]) > -row.FixLimit && max(s.bounds[1], s.bounds[3]) < row.FixLimit
}

// centresOf returns the centres of the first n columns of area, and of its rows.
func (s *Scratch) centresOf(area image.Rectangle, n int) (cols, rows []float64) {
	return s.cols.from(area.Min.X, n, s.sweepEnd), s.rows.from(area.Min.Y, area.Dy(), area.Max.Y)
}

// fillGrid fills s.fixed for the region last located, if locate did not.
func (s *Scratch) fillGrid(r image.Rectangle, f scale) {
	g := &s.grid
	for axis := 0; axis < 2 && s.usesGrid(f); axis++ {
		if zero := f.zero(s.originCell[axis]); zero != g.zero[axis] {
			g.zero[axis] = zero
			for j, v := range g.rows[axis] {
				g.rows32[axis][j] = int32(v - zero)
			}
		}
		cols := g.cols32[axis][s.block.Min.X-g.origin.X:][r.Min.X:r.Max.X]
		s.plan.ops.Grid(row.Grow(&s.fixed[axis], r.Dx()*r.Dy()), cols, g.rows32[axis][r.Min.Y:r.Max.Y])
	}
}

// nearer returns a cell that, with all near it, reads the same as the given
// one, and is far from overflowing 32 bits.
func (p *Plan) nearer(cell int64, axis int) int {
	const far = huge / 2
	if -far < cell && cell < far {
		return int(cell)
	}
	period := 2 * int64([2]int{p.sr.Dx(), p.sr.Dy()}[axis])
	return int(cell%period + far/2/period*period*(cell/max(cell, -cell)))
}
