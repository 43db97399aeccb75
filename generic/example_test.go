package generic_test

import (
	"fmt"

	"github.com/resample/resample/generic"
)

func Example() {
	// A step from 0 to 1 between x = 0 and x = 1.
	step := func(x, _ int) float64 { return float64(min(max(x, 0), 1)) }

	for _, x := range []float64{0.25, 0.5, 1.25} {
		fmt.Printf("x = %.2f: 3×3 %.3f, bilinear %.3f, bicubic %.3f, monotone %.3f\n", x,
			generic.Compromise3x3(step, x, 0), generic.Bilinear(step, x, 0),
			generic.Bicubic(step, x, 0), generic.BicubicMonotone(step, x, 0))
	}
	// Output:
	// x = 0.25: 3×3 0.000, bilinear 0.250, bicubic 0.203, monotone 0.156
	// x = 0.50: 3×3 0.500, bilinear 0.500, bicubic 0.500, monotone 0.500
	// x = 1.25: 3×3 1.000, bilinear 1.000, bicubic 1.070, monotone 1.000
}

func ExampleEstimatePatch() {
	height := func(x, y int) float64 { return float64(x*x + 3*y) }

	// The point (2.5, 7.25) is in the cell that starts at (2, 7).
	patch := generic.EstimatePatch(height, 2, 7)
	fmt.Println(patch.At(0.5, 0.25))
	fmt.Println(patch.Gradient(0.5, 0.25))
	// Output:
	// 28
	// 5 3
}
