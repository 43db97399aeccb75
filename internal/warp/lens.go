package warp

import (
	"errors"
	"image"
	"math"
	"slices"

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
	terms             row.Lens
	rational, fisheye bool
}

// newLens returns one that has no distortion yet.
func newLens(c, view Camera) (*lens, error) {
	if c.Fx == 0 || c.Fy == 0 || !finite(c.Fx, c.Fy, c.Cx, c.Cy, c.K1, c.K2, c.P1, c.P2, c.K3, c.K4, c.K5, c.K6) {
		return nil, errors.New("the camera has a focal length of zero, or a value that is not finite")
	}
	if view.Fx == 0 || view.Fy == 0 || !finite(view.Fx, view.Fy, view.Cx, view.Cy) {
		return nil, errors.New("the view has a focal length of zero, or a value that is not finite")
	}
	return &lens{terms: row.Lens{
		// A calibration puts pixel centres at whole numbers.
		row.LensCx: c.Cx + 0.5, row.LensCy: c.Cy + 0.5, row.LensFx: c.Fx, row.LensFy: c.Fy,
		row.LensViewCx: view.Cx + 0.5, row.LensViewCy: view.Cy + 0.5, row.LensPerFx: 1 / view.Fx, row.LensPerFy: 1 / view.Fy,
	}}, nil
}

// Undistort returns the Map that undoes the lens of c, and shows what view would.
func Undistort(c, view Camera) Map {
	l, err := newLens(c, view)
	if err != nil {
		return Map{err: err}
	}
	t := &l.terms
	t[row.LensP1], t[row.LensP2], t[row.LensLimit] = c.P1, c.P2, turningPoint(polynomial{1, c.K1, c.K2, c.K3}, polynomial{1, c.K4, c.K5, c.K6})
	copy(t[row.LensAbove:], []float64{c.K3, c.K2, c.K1, c.K6, c.K5, c.K4})
	l.rational = c.K4 != 0 || c.K5 != 0 || c.K6 != 0
	return Map{field: l}
}

// Fisheye is Undistort for OpenCV's fisheye model.
func Fisheye(c, view Camera) Map {
	l, err := newLens(c, view)
	if err != nil {
		return Map{err: err}
	}
	if c.P1 != 0 || c.P2 != 0 || c.K5 != 0 || c.K6 != 0 {
		return Map{err: errors.New("a fisheye has only K1 to K4, but the camera has P1, P2, K5 or K6")}
	}
	t := &l.terms
	l.fisheye, t[row.LensLimit] = true, math.Inf(1)
	if turns := math.Sqrt(turningPoint(polynomial{1, c.K1, c.K2, c.K3, c.K4}, polynomial{1})) / math.Pi; turns < 0.5 {
		radius := exact.SinPi(turns) / exact.CosPi(turns)
		t[row.LensLimit] = radius * radius
	}
	copy(t[row.LensAbove:], []float64{c.K4, c.K3, c.K2, c.K1})
	for n := range row.LensSeriesTerms {
		t[len(t)-1-n] = float64(4-n%2*8) / float64(2*n+1)
	}
	return Map{field: l}
}

func (l *lens) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	if cols, rows := s.centresOf(r, stride); l.fisheye {
		s.plan.ops.Fisheye(xs, ys, cols, rows, &l.terms)
	} else {
		s.plan.ops.Distort(xs, ys, cols, rows, &l.terms, l.rational)
	}
}

// thinRing is how far to each side of a flaw a model is looked at, as a part of the radius.
const thinRing = 0.1

// turningPoint returns the least squared radius s at which the distorted radius,
// √s × above(s)/below(s), stops growing or has a pole, and does not recover. Past it
// the model describes no lens. Their degrees sum to at most 6.
//
// Calibration often leaves a pole that a zero all but cancels. Such a model is wild in
// a thin ring, and beyond that it goes on from where it was.
func turningPoint(above, below polynomial) float64 {
	var slope polynomial // times below²
	for i, a := range above {
		for j, b := range below[:len(slope)-i] {
			slope[i+j] += float64(float64(float64(1+2*i-2*j)*a) * b)
		}
	}
	distorted := func(s float64) float64 { return math.Sqrt(s) * above.at(s) / below.at(s) }
	turns, poles := slope.crossings(), below.crossings()
	var flaws [len(turns) + len(poles)]float64
	copy(flaws[:], turns[:])
	copy(flaws[len(turns):], poles[:])
	slices.Sort(flaws[:])
	sound := 0.0 // the model is known to serve up to here
	for _, flaw := range flaws {
		if flaw < sound {
			continue
		}
		before, after := float64(flaw*((1-thinRing)*(1-thinRing))), float64(flaw*((1+thinRing)*(1+thinRing)))
		if recovers := slope.positiveAt(after) && distorted(after) > distorted(before); !recovers {
			return flaw
		}
		sound = after
	}
	return math.Inf(1)
}

// A polynomial has its lowest term first.
type polynomial [7]float64

func (p *polynomial) at(x float64) float64 {
	return exact.Horner(x, p[6], p[5], p[4], p[3], p[2], p[1], p[0])
}

func (p *polynomial) positiveAt(x float64) bool { return p.at(x) > 0 }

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
