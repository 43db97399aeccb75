package lut

import (
	"math"
	"slices"
	"sync"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/row"
)

// SRGB holds the two directions of the sRGB transfer function.
type SRGB struct{ Decode, Encode row.Curve }

// The knees of the two directions.
const (
	encodedKnee = 0.04045
	linearKnee  = 0.0031308
)

// ToeSlope is the slope of the encoding below its knee, and the steepest that it has.
const ToeSlope = 12.92

func decodePower(x float64) float64 { return exact.Pow((x+0.055)/1.055, 12, 5) }

func encodePower(x float64) float64 { return exact.MulAdd(1.055, exact.Pow(x, 5, 12), -0.055) }

// SRGB8 is good to a small part of an 8-bit level, even after the toe has
// magnified an error; SRGB16 does the same for 16 bits with longer polynomials.
var (
	SRGB8 = sync.OnceValue(func() *SRGB {
		return &SRGB{fitCurve(decodePower, encodedKnee, 1/ToeSlope, 0, 6), fitCurve(encodePower, linearKnee, ToeSlope, 1, 6)}
	})
	SRGB16 = sync.OnceValue(func() *SRGB {
		return &SRGB{fitCurve(decodePower, encodedKnee, 1/ToeSlope, 0, 14), fitCurve(encodePower, linearKnee, ToeSlope, 2, 8)}
	})
)

// Light is as good as SRGB8.
var Light = sync.OnceValue(func() *row.Light {
	l := &row.Light{
		row.DecodeKnee: encodedKnee, row.DecodeSlope: 1 / ToeSlope,
		row.EncodeKnee: linearKnee, row.EncodeSlope: ToeSlope, row.EncodeOffset: -0.055,
	}
	power := func(x float64) float64 { return exact.Pow(x/2, 5, 12) / exact.Pow(0.5, 5, 12) } // for x up to 2
	copy(l[row.DecodeCoefs:], fit(decodePower, encodedKnee, 1, 0, row.EncodeKnee-row.DecodeCoefs-1))
	copy(l[row.EncodeCoefs:], fit(power, 1, 2, 0, row.EncodeOffset-row.EncodeCoefs-1))
	for i := range l[row.EncodeOctaves:] { // the exponent of 1 ends in 15
		l[row.EncodeOctaves+i] = float32(1.055 * power(math.Ldexp(1, i-15)))
	}
	return l
})

// fitCurve fits f on [knee, 1], in the variable that the given number of square roots make of x.
func fitCurve(f func(float64) float64, knee, slope float64, roots, degree int) row.Curve {
	low := exact.Pow(knee, 1, 1<<roots)
	centre := float32((1 + low) / 2)
	ofRoot := func(u float64) float64 { return f(exact.Pow(u, 1<<roots, 1)) }
	return row.Curve{Knee: float32(knee), Slope: float32(slope), Centre: centre, Roots: roots, Coefs: fit(ofRoot, low, 1, float64(centre), degree)}
}

// fit returns the polynomial of x − centre, highest coefficient first, that
// interpolates f on [low, high] at Chebyshev's zeros. They are spread to include
// both ends, so white stays white and a curve meets its toe.
func fit(f func(float64) float64, low, high, centre float64, degree int) (powers []float32) {
	nodes, coefs := make([]float64, degree+1), make([]float64, degree+1)
	zero := func(i int) float64 { return exact.CosPi((float64(i) + 0.5) / float64(degree+1)) }
	for i := range nodes {
		x := min(high, exact.MulAdd(zero(i)/zero(0), (high-low)/2, float64((high+low)/2)))
		nodes[i], coefs[i] = x-centre, f(x)
	}
	// Newton's divided differences, then multiplied out into powers.
	for k := 1; k <= degree; k++ {
		for i := degree; i >= k; i-- {
			coefs[i] = (coefs[i] - coefs[i-1]) / (nodes[i] - nodes[i-k])
		}
	}
	for k := degree - 1; k >= 0; k-- {
		for i := k; i < degree; i++ {
			coefs[i] = exact.MulAdd(-nodes[k], coefs[i+1], coefs[i])
		}
	}
	for _, k := range slices.Backward(coefs) {
		powers = append(powers, float32(k))
	}
	return powers
}
