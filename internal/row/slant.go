package row

import "math"

const (
	// LeastNarrowing bounds the number of probes in a footprint.
	LeastNarrowing = 1.0 / 16

	// NoSlant spares most positions the work of Narrowing: that is 1 unless NoSlant×xy² is above xx×yy.
	NoSlant = 10
)

// Narrowing returns the width of a slanted footprint, as a part of the upright box around it. It is
// negative if x falls along the footprint as y rises, and 1 if the box is as good.
//
// xx, yy and xy are the dot products of the gradients of x and y. No stretch is below least.
func Narrowing(xx, yy, xy float64, least float32) float32 {
	floor := float64(least) * float64(least)
	xx, yy = max(xx, floor), max(yy, floor)
	if !(NoSlant*float64(xy*xy) > xx*yy) {
		return 1
	}
	// In a box scaled to a square, the footprint is an ellipse along a diagonal, and this is the square of its width.
	squared := 1 - math.Abs(xy)/math.Sqrt(xx*yy)
	squared = max(squared, floor/max(xx, yy), LeastNarrowing*LeastNarrowing)
	// Above ⅔ the box is less than a quarter too wide, which does not show. From ½ down the width counts in full.
	squared = max(squared, float64(3*squared)-1)
	width := float32(math.Sqrt(float64(float32(squared))))
	if width >= 1 {
		return 1
	}
	return float32(math.Copysign(float64(width), xy))
}

// hasNeighbours checks the positions of Stretch.
func hasNeighbours(src []float64, stride, width, height int) {
	hasBlock(src[StretchMargin:], stride, width, height+2*StretchMargin)
	has(src, (height+StretchMargin-1)*stride+width+2*StretchMargin)
}
