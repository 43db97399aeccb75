package warp

import (
	"errors"
	"fmt"
	"image"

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

// spline sets the Catmull-Rom weights of the four points around a position, counted in points, and returns its cell.
func spline(weights *[4]float64, at float64) int {
	cell := int(at)
	t := at - float64(cell)
	bow := float64(0.5 * t * (t - 1))
	first, last := float64(bow*(1-t)), float64(bow*t)
	weights[0], weights[1], weights[2], weights[3] = first, 1-t-(first+first)+last, t+first-(last+last), last
	return cell
}

// meshScratch is the working memory of mesh.fill.
type meshScratch struct {
	cells   [blockWidth + 2*row.StretchMargin]int
	across  [blockWidth + 2*row.StretchMargin][4]float64
	down    [4 * (blockHeight + 2*row.StretchMargin)]float64
	splines [2][4 * splineStride]float64
}

const splineStride = blockWidth + row.Batch

// fill takes each row of cells in turn. It runs the spline along the four rows
// of points around it, and blends those for each row of pixels.
func (m *mesh) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	w := &s.mesh
	perX, perY := float64(m.cols-1)/span(m.rect.Min.X, m.rect.Max.X), float64(m.rows-1)/span(m.rect.Min.Y, m.rect.Max.Y)
	for i := range r.Dx() {
		w.cells[i] = spline(&w.across[i], float64(centre(r.Min.X+i-m.rect.Min.X)*perX))
	}
	for top, n := 0, 0; top < r.Dy(); top += n {
		cell := 0
		for n = 0; top+n < r.Dy(); n++ {
			next := spline((*[4]float64)(w.down[4*n:]), float64(centre(r.Min.Y+top+n-m.rect.Min.Y)*perY))
			if n > 0 && next != cell {
				break
			}
			cell = next
		}
		for k := range 4 {
			m.runAcross(w, k, m.points[(cell+k)*(m.cols+2):], r.Dx())
		}
		for axis, dst := range [2][]float64{xs, ys} {
			s.plan.ops.Blend(dst[top*stride:], stride, w.splines[axis][:], splineStride, row.RoundUp(r.Dx()), w.down[:4*n])
		}
	}
}

func span(from, to int) float64 { return float64(to) - float64(from) }

// runAcross sets row k of w.splines from a row of points, with its border.
func (m *mesh) runAcross(w *meshScratch, k int, points []f64.Vec2, width int) {
	xs, ys := w.splines[0][k*splineStride:][:width], w.splines[1][k*splineStride:][:width]
	for i, cell := range w.cells[:width] {
		p, f := (*[4]f64.Vec2)(points[cell:]), &w.across[i]
		xs[i] = exact.Dot2(p[0][0], f[0], p[1][0], f[1]) + exact.Dot2(p[2][0], f[2], p[3][0], f[3])
		ys[i] = exact.Dot2(p[0][1], f[0], p[1][1], f[1]) + exact.Dot2(p[2][1], f[2], p[3][1], f[3])
	}
}
