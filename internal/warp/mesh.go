package warp

import (
	"errors"
	"fmt"
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// A mesh is a grid of source positions with a Catmull-Rom spline through it.
type mesh struct {
	rect       image.Rectangle
	cols, rows int

	// points has a border of one more point all round, on the line through the
	// last two, so that an even grid gives an affine map.
	points []f64.Vec2
}

// Mesh returns the Map of a grid of control points.
func Mesh(dr image.Rectangle, cols, rows int, points []f64.Vec2) Map {
	if cols < 2 || rows < 2 || len(points)/cols != rows || len(points)%cols != 0 {
		return Map{err: fmt.Errorf("a mesh needs at least 2×2 points, row by row; got %d for %d×%d", len(points), cols, rows)}
	}
	m := &mesh{rect: dr, cols: cols, rows: rows, points: make([]f64.Vec2, (cols+2)*(rows+2))}
	for i, p := range points {
		if !finite(p[0], p[1]) {
			return Map{err: errors.New("a point of the mesh is not finite")}
		}
		*m.at(i%cols, i/cols) = p
	}
	beyond := func(last, before *f64.Vec2) f64.Vec2 {
		return f64.Vec2{last[0] + (last[0] - before[0]), last[1] + (last[1] - before[1])}
	}
	for j := range rows {
		*m.at(-1, j), *m.at(cols, j) = beyond(m.at(0, j), m.at(1, j)), beyond(m.at(cols-1, j), m.at(cols-2, j))
	}
	for i := -1; i <= cols; i++ {
		*m.at(i, -1), *m.at(i, rows) = beyond(m.at(i, 0), m.at(i, 1)), beyond(m.at(i, rows-1), m.at(i, rows-2))
	}
	return Map{field: m, domain: &m.rect}
}

func (m *mesh) at(i, j int) *f64.Vec2 { return &m.points[(j+1)*(m.cols+2)+i+1] }

// A cubic holds its coefficients, highest first.
type cubic [4]float64

// catmullRom returns the piece of the spline from b to c.
func catmullRom(a, b, c, d float64) cubic {
	from, to, step := float64((c-a)/2), float64((d-b)/2), c-b
	third := from + to - (step + step)
	return cubic{third, step - from - third, from, b}
}

func (c *cubic) at(t float64) float64 {
	return exact.Cubic(t, c[0], c[1], c[2], c[3])
}

// cellOf splits the centre of a pixel in [lo, hi) into a cell between n points and a fraction.
func cellOf(pixel, lo, hi, n int) (int, float64) {
	at := centre(pixel-lo) * float64(n-1) / (float64(hi) - float64(lo))
	cell := math.Floor(at)
	return int(cell), at - cell
}

func (m *mesh) fill(_ *row.Ops, xs, ys []float64, stride int, r image.Rectangle) {
	for j := range r.Dy() {
		down, v := cellOf(r.Min.Y+j, m.rect.Min.Y, m.rect.Max.Y, m.rows)
		current := -1
		var across [2]cubic
		for i := range r.Dx() {
			cell, u := cellOf(r.Min.X+i, m.rect.Min.X, m.rect.Max.X, m.cols)
			if cell != current {
				current, across = cell, m.pieces(cell, down, v)
			}
			xs[j*stride+i], ys[j*stride+i] = across[0].at(u), across[1].at(u)
		}
	}
}

// pieces returns x and y across cell (i, j), at the fraction v of its height.
func (m *mesh) pieces(i, j int, v float64) (across [2]cubic) {
	for axis := range across {
		var knots [4]float64
		for k := range knots {
			col := i + k - 1
			down := catmullRom(m.at(col, j-1)[axis], m.at(col, j)[axis], m.at(col, j+1)[axis], m.at(col, j+2)[axis])
			knots[k] = down.at(v)
		}
		across[axis] = catmullRom(knots[0], knots[1], knots[2], knots[3])
	}
	return across
}
