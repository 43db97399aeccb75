package engine

import (
	"errors"
	"fmt"

	"github.com/resample/resample/internal/lut"
)

// Package resample exports and describes these.
var (
	ErrEmpty    = errors.New("resample: nothing to resample")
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
