package engine

import (
	"fmt"
	"image"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// This file has the checks that Settings must have passed.

const (
	maxCoordinate = 1 << 30

	// maxSupport bounds the support of a custom kernel.
	maxSupport = 64

	// maxAllocation is the most bytes in an image that a call allocates.
	maxAllocation int64 = 1 << (28 + bits.UintSize/16)
)

// CheckLimits refuses a rectangle that is too large or too far out. role names it in the error.
func CheckLimits(r image.Rectangle, role string) error {
	if min(r.Min.X, r.Min.Y) < -maxCoordinate || max(r.Max.X, r.Max.Y) > maxCoordinate {
		return fmt.Errorf("%w: the %s %v reaches past ±%d", ErrTooLarge, role, r, maxCoordinate)
	}
	if r.Max.X > r.Min.X+pixel.MaxSide || r.Max.Y > r.Min.Y+pixel.MaxSide {
		return fmt.Errorf("%w: the %s %v has a side above %d", ErrTooLarge, role, r, pixel.MaxSide)
	}
	return nil
}

// CheckSource is CheckLimits for a source, which must also have pixels.
func CheckSource(r image.Rectangle) error {
	if r.Empty() {
		return fmt.Errorf("%w: the source %v is empty", ErrEmpty, r)
	}
	return CheckLimits(r, "source")
}

// CheckKernel refuses a kernel that no job can use.
func CheckKernel(k kernels.Kernel) error {
	switch steps := k.Steps(); {
	case !(k.Support() > 0):
		return fmt.Errorf("%w: the kernel has no function, or its support is not positive", ErrOption)
	case k.Support() > maxSupport:
		return fmt.Errorf("%w: %w: the kernel's support is %g, above %d", ErrOption, ErrTooLarge, k.Support(), maxSupport)
	case !finiteWeights(k):
		return fmt.Errorf("%w: %w", ErrOption, lut.ErrNotFinite)
	case k == kernels.BilinearLookup(steps) && (steps < 1 || steps > lut.MaxSteps):
		return fmt.Errorf("%w: a lookup has %d steps, not 1 to %d", ErrOption, steps, lut.MaxSteps)
	}
	return nil
}

// finiteWeights tries k at each half pixel, zero included, where formulas tend
// to divide by nothing. A warp has no table that would show such a fault beforehand.
func finiteWeights(k kernels.Kernel) bool {
	for t := 0.0; k.Widens() && t < k.Support(); t += 0.5 {
		if !(math.Abs(k.At(t)) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

// CheckAllocation refuses an image that is too large for a call to allocate.
func CheckAllocation(size image.Point, pixelBytes int) error {
	if bytes := int64(size.X) * int64(size.Y) * int64(pixelBytes); bytes > maxAllocation {
		return fmt.Errorf("%w: a %d×%d image takes %d bytes, above %d", ErrTooLarge, size.X, size.Y, bytes, maxAllocation)
	}
	return nil
}
