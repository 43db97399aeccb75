package warp

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/row"
)

// A Map says where each destination pixel comes from.
type Map struct {
	field  field // nil for a matrix
	domain *image.Rectangle
	err    error

	// mayBeCut says that the caller gives each position, so that neighbours need not be near.
	mayBeCut bool

	matrix   matrix
	backward bool // the matrix maps destination to source, and its sign is settled
}

// A field computes positions.
type field interface {
	// fill sets xs and ys, whose rows are stride apart, to the source positions
	// of the pixels of r. It may overwrite the rest of each row, and a Batch after the last.
	fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle)
}

// Forward returns the Map of a homography from source to destination.
func Forward(m f64.Mat3) Map {
	if m == (f64.Mat3{}) {
		return Map{err: errSingular}
	}
	return Map{matrix: matrix(m)}
}

// Backward returns the Map of an affine matrix from destination to source.
func Backward(m f64.Aff3) Map { return Map{matrix: fromAffine(m), backward: true} }

// Affine returns the Map of an affine matrix from source to destination.
func Affine(m f64.Aff3) Map { return Map{matrix: fromAffine(m)} }

// Rectify returns the Map that lays a convex quad over dr.
func Rectify(quad [4]f64.Vec2, dr image.Rectangle) Map {
	if dr.Empty() {
		return Map{err: errors.New("the rectangle to rectify onto is empty")}
	}
	unit, ok := squareToQuad(quad)
	if !ok {
		return Map{err: fmt.Errorf("the corners %v do not make a convex quadrilateral", quad)}
	}
	x0, y0 := float64(dr.Min.X), float64(dr.Min.Y)
	w, h := float64(dr.Max.X)-x0, float64(dr.Max.Y)-y0
	return Map{matrix: unit.times(matrix{1 / w, 0, -x0 / w, 0, 1 / h, -y0 / h, 0, 0, 1}), backward: true}
}

// Remap returns the Map of a table of positions.
func Remap(dr image.Rectangle, xs, ys []float32) Map {
	n := float64(0)
	if !dr.Empty() {
		n = (float64(dr.Max.X) - float64(dr.Min.X)) * (float64(dr.Max.Y) - float64(dr.Min.Y))
	}
	if float64(len(xs)) != n || len(ys) != len(xs) {
		return Map{err: fmt.Errorf("the tables have %d and %d entries, but %v has %.0f pixels", len(xs), len(ys), dr, n)}
	}
	t := &table{dr, xs, ys}
	return Map{field: t, domain: &t.rect, mayBeCut: true}
}

type table struct {
	rect   image.Rectangle
	xs, ys []float32
}

func (t *table) offset(p image.Point) int { return (p.Y-t.rect.Min.Y)*t.rect.Dx() + p.X - t.rect.Min.X }

// after returns the entries a block to the right of pixel p, and their stride.
func (t *table) after(p image.Point) ([2][]float32, int) {
	at := min(t.offset(p)+blockWidth, len(t.xs))
	return [2][]float32{t.xs[at:], t.ys[at:]}, t.rect.Dx()
}

func (t *table) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	width, first := t.rect.Dx(), t.offset(r.Min)
	whole := r.Dx() &^ (row.Batch - 1)
	load := func(dst []float64, src []float32) {
		if whole > 0 {
			s.plan.ops.Promote(dst, stride, src, width, whole, r.Dy())
		}
		for j := 0; j < r.Dy() && whole < r.Dx(); j++ {
			for i := whole; i < r.Dx(); i++ {
				dst[j*stride+i] = float64(src[j*width+i])
			}
		}
	}
	load(xs, t.xs[first:])
	load(ys, t.ys[first:])
}

// Func returns the Map of a function from destination to source.
func Func(f func(x, y float64) (sx, sy float64)) Map {
	if f == nil {
		return Map{err: errors.New("the function is nil")}
	}
	return Map{field: function(f), mayBeCut: true}
}

type function func(x, y float64) (sx, sy float64)

func (f function) fill(_ *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	for j := range r.Dy() {
		for i := range r.Dx() {
			xs[j*stride+i], ys[j*stride+i] = f(centre(r.Min.X+i), centre(r.Min.Y+j))
		}
	}
}

func centre(pixel int) float64 { return float64(pixel) + 0.5 }

func finite(v ...float64) bool {
	return !slices.ContainsFunc(v, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) })
}
