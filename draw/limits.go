package draw

import (
	"image"
	"math"
)

const (
	// maxCoordinate keeps the sum of two coordinates within an int, and exact in a float64.
	maxCoordinate = min(math.MaxInt/2, 1<<40)

	// maxPosition leaves a float64 some bits of fraction.
	maxPosition = 1 << 50

	// maxFiltered bounds the source pixels that a Kernel reads. No image in
	// memory comes near it, but sr may reach far outside its image.
	maxFiltered = 1 << 34

	// maxReach bounds a Kernel's support, once it is widened. x/image/draw counts taps in 32 bits.
	maxReach = 1 << 30

	// maxWeights bounds the table of one axis.
	maxWeights = 1 << 26
)

func inRange(p image.Point) bool {
	return min(p.X, p.Y) >= -maxCoordinate && max(p.X, p.Y) <= maxCoordinate
}

// usable reports whether r has pixels, and sides that fit 31 bits.
func usable(r *image.Rectangle) bool {
	return usableSpan(r.Min.X, r.Max.X) && usableSpan(r.Min.Y, r.Max.Y)
}

func usableSpan(lo, hi int) bool {
	return -maxCoordinate <= lo && lo < hi && hi <= maxCoordinate && hi-lo <= math.MaxInt32
}

func area(r image.Rectangle) int64 { return int64(r.Dx()) * int64(r.Dy()) }
