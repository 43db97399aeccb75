package engine

import (
	"errors"
	"fmt"
	"image"
	"math/bits"

	"github.com/resample/resample/internal/lut"
)

// Package resample exports and describes these.
var (
	ErrReadOnly = errors.New("resample: destination cannot be written")
	ErrOption   = errors.New("resample: bad option")
	ErrMap      = errors.New("resample: bad map")
	ErrCoverage = errors.New("resample: source covers too little")
	ErrTooLarge = errors.New("resample: too large")
)

// tableError gives an error from making tables its public cause.
func tableError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, lut.ErrTooManyWeights):
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return fmt.Errorf("%w: %w", ErrOption, err)
}

// maxAllocation is the most bytes in an image that a call allocates.
const maxAllocation int64 = 1 << (28 + bits.UintSize/16)

// CheckAllocation refuses an image that is too large for a call to allocate.
func CheckAllocation(size image.Point, pixelBytes int) error {
	if bytes := int64(size.X) * int64(size.Y) * int64(pixelBytes); bytes > maxAllocation {
		return fmt.Errorf("%w: a %d×%d image takes %d bytes, above %d", ErrTooLarge, size.X, size.Y, bytes, maxAllocation)
	}
	return nil
}
