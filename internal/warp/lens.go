package warp

import (
	"errors"
	"image"
	"math"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// A Camera is described at resample.Camera.
type Camera struct {
	Fx, Fy, Cx, Cy float64
	K1, K2, P1, P2 float64
	K3, K4, K5, K6 float64
}

type lens struct {
	terms    row.Lens
	rational bool
}

// Undistort returns the Map that undoes a lens.
func Undistort(c Camera) Map {
	if c.Fx == 0 || c.Fy == 0 || !finite(c.Fx, c.Fy, c.Cx, c.Cy, c.K1, c.K2, c.P1, c.P2, c.K3, c.K4, c.K5, c.K6) {
		return Map{err: errors.New("the camera has a focal length of zero, or a value that is not finite")}
	}
	return Map{field: &lens{rational: c.K4 != 0 || c.K5 != 0 || c.K6 != 0, terms: row.Lens{
		// A calibration puts pixel centres at whole numbers.
		row.LensCx: c.Cx + 0.5, row.LensCy: c.Cy + 0.5,
		row.LensFx: c.Fx, row.LensFy: c.Fy, row.LensPerFx: 1 / c.Fx, row.LensPerFy: 1 / c.Fy,
		row.LensP1: c.P1, row.LensP2: c.P2, row.LensLimit: c.turningPoint(),
		row.LensAbove: c.K3, c.K2, c.K1,
		row.LensBelow: c.K6, c.K5, c.K4,
	}}}
}

func (l *lens) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	cols, rows := s.centresOf(r, stride)
	s.plan.ops.Distort(xs, ys, cols, rows, &l.terms, l.rational)
}

// turningPoint returns the least squared radius s at which the distorted radius,
// √s × above(s)/below(s), stops growing or has a pole. Past it the model describes no lens.
func (c *Camera) turningPoint() float64 {
	above, below := polynomial{1, c.K1, c.K2, c.K3}, polynomial{1, c.K4, c.K5, c.K6}
	var slope polynomial // times below²
	for i, a := range above[:4] {
		for j, b := range below[:4] {
			slope[i+j] += float64(float64(float64(1+2*i-2*j)*a) * b)
		}
	}
	return min(slope.crossings()[0], below.crossings()[0])
}

// A polynomial has its lowest term first.
type polynomial [7]float64

func (p *polynomial) positiveAt(x float64) bool {
	return exact.Horner(x, p[6], p[5], p[4], p[3], p[2], p[1], p[0]) > 0
}

// crossings returns, in order, where p changes its sign above zero, and then infinities.
func (p *polynomial) crossings() (found polynomial) {
	var derivative polynomial
	for i := range found {
		if found[i] = math.Inf(1); i > 0 {
			derivative[i-1] = float64(i) * p[i]
		}
	}
	if derivative == (polynomial{}) || !finite(derivative[:]...) {
		return found
	}
	// Between two turns p crosses at most once. Positive floats are in the order of their bits.
	const far = 1e40
	from, n := math.SmallestNonzeroFloat64, 0
	for _, turn := range derivative.crossings() {
		to := min(turn, far)
		if side := p.positiveAt(from); p.positiveAt(to) != side {
			lo, hi := math.Float64bits(from), math.Float64bits(to)
			for hi-lo > 1 {
				if middle := lo + (hi-lo)/2; p.positiveAt(math.Float64frombits(middle)) == side {
					lo = middle
				} else {
					hi = middle
				}
			}
			found[n], n = math.Float64frombits(hi), n+1
		}
		from = to
	}
	return found
}
