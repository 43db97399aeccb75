// Package exact is arithmetic that gives the same bits on every architecture.
//
// Go may fuse a*b + c into one rounding, inside package math too. A product
// that is converted explicitly, as in float64(a*b), is never fused.
package exact

import "math"

// Dot2 returns a*b + c*d.
func Dot2(a, b, c, d float64) float64 { return float64(a*b) + float64(c*d) }

// MulAdd returns a*b + c, rounded twice.
func MulAdd(a, b, c float64) float64 { return float64(a*b) + c }

// Hypot returns the length of (a, b). It overflows past about 1e154.
func Hypot(a, b float64) float64 { return math.Sqrt(Dot2(a, a, b, b)) }

// Horner evaluates at x the polynomial whose coefficients, highest first, are c.
func Horner(x float64, c ...float64) float64 {
	sum := c[0]
	for _, k := range c[1:] {
		sum = MulAdd(sum, x, k)
	}
	return sum
}

// Cubic is Horner for four coefficients, with no loop.
func Cubic(x, a, b, c, d float64) float64 { return float64((float64((float64(a*x)+b)*x)+c)*x) + d }

// SinPi returns sin(πx). It is exact at the multiples of ½.
func SinPi(x float64) float64 {
	whole := math.Round(x)
	r := x - whole
	sin := math.Copysign(1, r)
	if math.Abs(r) != 0.5 {
		a := float64(r * math.Pi)
		// Taylor's series; for |a| ≤ π/2 the first term left out is below 2e-18.
		sin = float64(a * Horner(float64(a*a),
			1/51090942171709440000.0, -1/121645100408832000.0, 1/355687428096000.0, -1/1307674368000.0,
			1/6227020800.0, -1/39916800.0, 1/362880.0, -1/5040.0, 1/120.0, -1/6.0, 1))
	}
	if half := whole / 2; half != math.Floor(half) {
		sin = -sin
	}
	return sin + 0 // never −0
}

// CosPi returns cos(πx). It is exact at the multiples of ½.
func CosPi(x float64) float64 { return SinPi(x + 0.5) }

// Pow returns x to the power num/den, for x in (0, 1] and small positive num and den.
func Pow(x float64, num, den int) float64 {
	// Newton's steps fall towards the root from above, until rounding stops them.
	root := 1.0
	for {
		next := MulAdd(float64(den-1), root, x/powInt(root, den-1)) / float64(den)
		if next >= root {
			return powInt(root, num)
		}
		root = next
	}
}

func powInt(x float64, n int) float64 {
	p := 1.0
	for range n {
		p = float64(p * x)
	}
	return p
}

// FloorDiv returns a/b rounded down, for b > 0.
func FloorDiv[T int | int64](a, b T) T {
	q := a / b
	if a%b < 0 {
		q--
	}
	return q
}

// CeilDiv returns a/b rounded up, for a ≥ 0 and b > 0.
func CeilDiv(a, b int) int { return (a + b - 1) / b }
