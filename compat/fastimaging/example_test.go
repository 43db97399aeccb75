package fastimaging_test

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/resample/resample/compat/fastimaging"
)

// A program passes imaging.Linear, imaging.Lanczos and so on, which are like this.
type resampleFilter struct {
	Support float64
	Kernel  func(float64) float64
}

var linear = resampleFilter{1, func(t float64) float64 { return max(1-math.Abs(t), 0) }}

func Example() {
	photo := image.NewYCbCr(image.Rect(0, 0, 1000, 667), image.YCbCrSubsampleRatio420)
	fmt.Println(fastimaging.Fit(photo, 100, 100, linear).Rect)
	fmt.Println(fastimaging.Thumbnail(photo, 100, 100, linear).Rect)
	fmt.Println(fastimaging.Rotate(photo, 30, color.White).Rect)
	// Output:
	// (0,0)-(100,66)
	// (0,0)-(100,100)
	// (0,0)-(1200,1078)
}
