// Package kernels holds the interpolation kernels: the functions that give a
// source sample its weight from its distance to the position being sampled.
package kernels

import (
	"math"
	"strconv"

	"github.com/resample/resample/internal/exact"
)

// A Kernel is a method of interpolation. The zero Kernel is [Bicubic].
// Kernels can be compared with ==.
type Kernel struct {
	method method
	steps  int     // of a lookup
	custom *custom // behind a pointer, to keep Kernel comparable
}

type custom struct {
	support float64
	at      func(t float64) float64
}

type method uint8

const (
	bicubic method = iota
	nearest
	compromise
	bilinear
	lookup
	bicubicWide
	bicubicMonotone
	box
	mitchell
	lanczos3
	area
	userDefined
)

var methods = [...]struct {
	name    string
	support float64
	widens  bool
}{
	bicubic:         {"bicubic", 2, true},
	nearest:         {"nearest", 0.5, false},
	compromise:      {"3x3", 1, false},
	bilinear:        {"bilinear", 1, true},
	lookup:          {"lookup", 1, false},
	bicubicWide:     {"bicubic-wide", 3, true},
	bicubicMonotone: {"bicubic-monotone", 2, false},
	box:             {"box", 0.5, true},
	mitchell:        {"mitchell", 2, true},
	lanczos3:        {"lanczos3", 3, true},
	area:            {"area", 1, true},
	userDefined:     {"custom", 0, true},
}

var (
	// Nearest copies the sample whose pixel holds the position.
	Nearest = Kernel{method: nearest}

	// Compromise3x3 splits the space between four samples into thirds each
	// way, and takes one sample, the mean of two or the mean of all four.
	Compromise3x3 = Kernel{method: compromise}

	// Bilinear blends the four samples around the position.
	Bilinear = Kernel{method: bilinear}

	// Bicubic is the Catmull-Rom spline through 4×4 samples.
	Bicubic = Kernel{method: bicubic}

	// BicubicWide is the cubic spline whose slopes are fourth-order
	// differences. It reads 6×6 samples and keeps more detail than Bicubic.
	BicubicWide = Kernel{method: bicubicWide}

	// BicubicMonotone is Bicubic with its slopes limited so that it never
	// overshoots: edges get no halo.
	BicubicMonotone = Kernel{method: bicubicMonotone}

	// Box averages the samples that a pixel covers.
	Box = Kernel{method: box}

	// Area weighs each sample by the share of its pixel that the output pixel covers.
	// Shrinking, that is Box with fractions of pixels. Enlarging, it is Nearest with
	// smooth steps. At the same size it is Bilinear, whose weights At gives.
	Area = Kernel{method: area}

	// Mitchell is the cubic with B = C = ⅓. It rings less than Bicubic and
	// blurs a little, even at the same size.
	Mitchell = Kernel{method: mitchell}

	// Lanczos3 is the sinc function under a sinc window three samples wide.
	Lanczos3 = Kernel{method: lanczos3}
)

// BilinearLookup is Bilinear with each fraction rounded to the nearest
// 1/steps. Steps must lie between 1 and 16384; a divisor of 64 is fastest.
func BilinearLookup(steps int) Kernel { return Kernel{method: lookup, steps: steps} }

// New returns the symmetric kernel whose weight at distance t is at(t). It
// calls at with t in [0, support) only, possibly from many goroutines, and
// later scales the weights to sum to one. Support must lie in (0, 64].
func New(support float64, at func(t float64) float64) Kernel {
	if at == nil {
		support = 0 // refused where the kernel is used
	}
	return Kernel{method: userDefined, custom: &custom{support, at}}
}

// Support returns the distance beyond which the weight is zero.
func (k Kernel) Support() float64 {
	if k.custom != nil {
		return k.custom.support
	}
	return methods[k.method].support
}

// Widens reports whether the kernel is stretched to antialias when shrinking.
// The others always point-sample.
func (k Kernel) Widens() bool { return methods[k.method].widens }

// Steps returns n if the kernel is Bilinear with its fractions moved to
// multiples of 1/n (1 for Nearest, 2 for Compromise3x3), and otherwise 0.
func (k Kernel) Steps() int {
	switch k.method {
	case nearest:
		return 1
	case compromise:
		return 2
	}
	return k.steps
}

// String returns a short name, such as "bicubic" or "lookup16".
func (k Kernel) String() string {
	if k.method == lookup {
		return methods[lookup].name + strconv.Itoa(k.steps)
	}
	return methods[k.method].name
}

// At returns the weight of a sample whose centre lies t past the position.
// Where a kernel jumps, the tie goes to the later sample. BicubicMonotone is
// not linear; it has Bicubic's weights wherever it limits no slope.
func (k Kernel) At(t float64) float64 {
	d := t
	if d <= 0 { // quicker than math.Abs, which leaves the float registers
		d = 0 - d
	}
	switch {
	case k.custom != nil && d < k.custom.support:
		return k.custom.at(d)
	case k.method == nearest || k.method == box:
		if -0.5 < t && t <= 0.5 {
			return 1
		}
		return 0
	case !(d < k.Support()):
		return 0
	}
	switch k.method {
	case bilinear, area:
		return 1 - d
	case compromise, lookup:
		if t > 0 {
			return k.snap(1 - t)
		}
		return 1 - k.snap(d)
	case bicubicWide:
		return sixTapCubic(d)
	case mitchell:
		if d < 1 {
			return exact.Cubic(d, 21, -36, 0, 16) / 18
		}
		return exact.Cubic(d-1, -7, 15, -9, 1) / 18
	case lanczos3:
		if d < 1e-9 {
			return 1
		}
		return 3 * exact.SinPi(d) * exact.SinPi(d/3) / (math.Pi * math.Pi * d * d)
	}
	if d < 1 {
		return exact.Cubic(d, 1.5, -2.5, 0, 1)
	}
	return exact.Cubic(d-1, -0.5, 1, -0.5, 0)
}

// snap moves the fraction f to one of the kernel's steps.
func (k Kernel) snap(f float64) float64 {
	// A fraction such as ⅓ arrives rounded; the margin settles it as a tie.
	const margin = 1e-11
	if k.method == compromise {
		return min(1, math.Floor(exact.MulAdd(f, 3, margin))/2)
	}
	steps := float64(k.steps)
	return math.Floor(exact.MulAdd(f, steps, 0.5+margin)) / steps
}

func sixTapCubic(d float64) float64 {
	switch {
	case d < 1:
		return exact.Cubic(d, 4, -7, 0, 3) / 3
	case d < 2:
		return exact.Cubic(d-1, -7, 15, -8, 0) / 12
	}
	return exact.Cubic(d-2, 1, -2, 1, 0) / 12
}
