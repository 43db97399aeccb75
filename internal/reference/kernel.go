package reference

import "math"

// A Kernel is a method of interpolation.
type Kernel struct {
	Support float64
	// At is the weight of a sample whose centre lies t past the position, for |t| ≤ Support.
	At func(t float64) float64
	// Widens is whether the kernel is stretched when shrinking.
	Widens bool
	// Jumps is whether At is discontinuous.
	Jumps bool

	monotone, covers bool
}

// The kernels, each from its textbook definition.
var (
	Nearest         = Kernel{Support: 0.5, At: unitBox, Jumps: true}
	Box             = Kernel{Support: 0.5, At: unitBox, Jumps: true, Widens: true}
	Compromise3x3   = Kernel{Support: 1, At: thirds, Jumps: true}
	Bilinear        = Symmetric(1, func(d float64) float64 { return 1 - d })
	Bicubic         = mitchellNetravali(0, 0.5)
	Mitchell        = mitchellNetravali(1.0/3, 1.0/3)
	BicubicWide     = Symmetric(3, keysSixTap)
	Lanczos3        = Symmetric(3, func(d float64) float64 { return sinc(d) * sinc(d/3) })
	Area            = Kernel{Support: 1, Widens: true, covers: true}
	BicubicMonotone = Kernel{Support: 2, monotone: true}
)

// Symmetric returns the widening kernel whose weight at a distance below support is at(distance).
func Symmetric(support float64, at func(distance float64) float64) Kernel {
	return Kernel{Support: support, Widens: true, At: func(t float64) float64 {
		if d := math.Abs(t); d < support {
			return at(d)
		}
		return 0
	}}
}

// BilinearLookup returns Bilinear with its fractions rounded to 1/steps, a half going up.
func BilinearLookup(steps int) Kernel {
	n := float64(steps)
	return Kernel{Support: 1, Jumps: true, At: func(t float64) float64 {
		const tie = 1e-9 // a product that should be a half may fall just short of it
		return 1 - math.Abs(math.Floor(0.5+tie-t*n))/n
	}}
}

func unitBox(t float64) float64 {
	if t > -0.5 && t <= 0.5 {
		return 1
	}
	return 0
}

func thirds(t float64) float64 {
	switch {
	case t > -1.0/3 && t <= 1.0/3:
		return 1
	case t > -2.0/3 && t <= 2.0/3:
		return 0.5
	}
	return 0
}

func mitchellNetravali(b, c float64) Kernel {
	return Symmetric(2, func(d float64) float64 {
		if d < 1 {
			return ((12-9*b-6*c)*d*d*d + (-18+12*b+6*c)*d*d + (6 - 2*b)) / 6
		}
		return ((-b-6*c)*d*d*d + (6*b+30*c)*d*d + (-12*b-48*c)*d + (8*b + 24*c)) / 6
	})
}

func keysSixTap(d float64) float64 {
	switch {
	case d < 1:
		return 4.0/3*d*d*d - 7.0/3*d*d + 1
	case d < 2:
		return -7.0/12*d*d*d + 3*d*d - 59.0/12*d + 2.5
	}
	return 1.0/12*d*d*d - 2.0/3*d*d + 1.75*d - 1.5
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// monotoneCubic interpolates from s[1] to s[2] in Bézier form: the curve is
// monotone if both inner control points lie between its ends.
func monotoneCubic(s [4]float64, t float64) float64 {
	handle := func(i int) float64 {
		before, after := s[i]-s[i-1], s[i+1]-s[i]
		if before*after <= 0 {
			return 0
		}
		return math.Copysign(min(math.Abs(before+after)/6, math.Abs(before), math.Abs(after)), after)
	}
	u := 1 - t
	return u*u*u*s[1] + 3*u*u*t*(s[1]+handle(1)) + 3*u*t*t*(s[2]-handle(2)) + t*t*t*s[2]
}
