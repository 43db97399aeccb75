package warp

import (
	"errors"
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
)

// A matrix is a homography, row by row.
type matrix [9]float64

var (
	errSingular  = errors.New("the matrix is singular")
	errNotFinite = errors.New("the matrix holds a value that is not finite")
)

func fromAffine(m f64.Aff3) matrix { return matrix{m[0], m[1], m[2], m[3], m[4], m[5], 0, 0, 1} }

// Compose returns the affine map that applies first, then second.
func Compose(first, second f64.Aff3) f64.Aff3 {
	m := fromAffine(second).times(fromAffine(first))
	return f64.Aff3(m[:6])
}

func (m matrix) times(n matrix) (p matrix) {
	for i := range p {
		r, c := i/3*3, i%3
		p[i] = exact.MulAdd(m[r+2], n[6+c], exact.Dot2(m[r], n[c], m[r+1], n[3+c]))
	}
	return p
}

func (m *matrix) affine() bool { return m[6] == 0 && m[7] == 0 }

// apply returns row r of m times (x, y, 1), rounded as row.Ops.Project does.
func (m *matrix) apply(r int, x, y float64) float64 {
	return exact.MulAdd(m[3*r], x, exact.MulAdd(m[3*r+1], y, m[3*r+2]))
}

func (m *matrix) divide(by float64) {
	for i := range m {
		m[i] /= by
	}
}

// invert returns the map from destination to source. Its divisor is positive
// on the side of the horizon that holds the centre of sr.
func (m matrix) invert(sr image.Rectangle) (inverse matrix, err error) {
	if !finite(m[:]...) {
		return inverse, errNotFinite
	}
	if m.affine() {
		if m[8] == 0 {
			return inverse, errSingular
		}
		m.divide(m[8])
	} else {
		m.orient(sr)
	}

	// The inverse is the transposed cofactors over the determinant.
	var size float64 // of the determinant, were nothing to cancel
	for i := range inverse {
		r1, r2, c1, c2 := (i%3+1)%3*3, (i%3+2)%3*3, (i/3+1)%3, (i/3+2)%3
		plus, minus := float64(m[r1+c1]*m[r2+c2]), float64(m[r1+c2]*m[r2+c1])
		// They may nearly cancel, so what rounding took from each is put back.
		inverse[i] = (plus - minus) + (math.FMA(m[r1+c1], m[r2+c2], -plus) - math.FMA(m[r1+c2], m[r2+c1], -minus))
		if i%3 == 2 && m[6+i/3] != 0 {
			size += float64(math.Abs(m[6+i/3]) * (math.Abs(plus) + math.Abs(minus)))
		}
	}
	det := inverse[8]
	if !m.affine() {
		det = exact.MulAdd(m[8], inverse[8], exact.Dot2(m[6], inverse[2], m[7], inverse[5]))
	}
	inverse.divide(det)
	if !(math.Abs(det) > 1e-15*size) || !finite(inverse[:]...) {
		return inverse, errSingular
	}
	return inverse, nil
}

// orient scales m, exactly, so that its entries are at most 1 and its divisor
// is positive at the centre of sr. H and −H come out the same.
func (m *matrix) orient(sr image.Rectangle) {
	greatest := 0.0
	for _, v := range m {
		greatest = max(greatest, math.Abs(v))
	}
	_, exponent := math.Frexp(greatest)
	for i := range m {
		m[i] = math.Ldexp(m[i], -exponent)
	}
	x, y := (float64(sr.Min.X)+float64(sr.Max.X))/2, (float64(sr.Min.Y)+float64(sr.Max.Y))/2
	for _, side := range [...]float64{m.apply(2, x, y), m[7], m[6]} {
		if side != 0 {
			m.divide(math.Copysign(1, side))
			return
		}
	}
}

// squareToQuad returns the homography that takes the corners of the unit
// square, clockwise from the origin, to q. It fails unless q is convex.
func squareToQuad(q [4]f64.Vec2) (m matrix, ok bool) {
	// turn[i] is twice the area of the triangle that leaves out corner i.
	var turn [4]float64
	for i := range turn {
		a, b, c := q[(i+1)%4], q[(i+2)%4], q[(i+3)%4]
		plus, minus := float64((b[0]-a[0])*(c[1]-b[1])), float64((b[1]-a[1])*(c[0]-b[0]))
		turn[i] = plus - minus
		if !(math.Abs(turn[i]) > 1e-12*(math.Abs(plus)+math.Abs(minus))) || turn[i] > 0 != (turn[0] > 0) {
			return m, false
		}
	}
	// The divisor at each corner is in proportion to that area.
	right, down := turn[1]/turn[0], turn[3]/turn[0]
	m = matrix{
		exact.MulAdd(q[1][0], right, -q[0][0]), exact.MulAdd(q[3][0], down, -q[0][0]), q[0][0],
		exact.MulAdd(q[1][1], right, -q[0][1]), exact.MulAdd(q[3][1], down, -q[0][1]), q[0][1],
		right - 1, down - 1, 1,
	}
	return m, finite(m[:]...)
}

// corners returns the centres of the corner pixels of r, clockwise.
func corners(r image.Rectangle) [4]f64.Vec2 {
	x0, y0, x1, y1 := centre(r.Min.X), centre(r.Min.Y), centre(r.Max.X-1), centre(r.Max.Y-1)
	return [4]f64.Vec2{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}
}

// onCentres reports whether the affine m only turns by quarters, flips and
// shifts, and takes the centres of pixels to centres.
func (m *matrix) onCentres() bool {
	for _, r := range [2][]float64{m[0:3], m[3:6]} {
		if math.Abs(r[0])+math.Abs(r[1]) != 1 || r[0] != 0 && r[1] != 0 || r[2] != math.Floor(r[2]) {
			return false
		}
	}
	return true
}

func (m *matrix) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	cols, rows := s.centresOf(r, stride)
	s.plan.ops.Project(xs, ys, cols, rows, (*[9]float64)(m))
}
