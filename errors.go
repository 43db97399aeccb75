package resample

import (
	"errors"

	"github.com/resample/resample/internal/pixel"
)

// The errors for bad arguments wrap one of these, and are returned before any
// pixel is written.
var (
	// ErrNilImage means that an image is nil.
	ErrNilImage = pixel.ErrNil

	// ErrEmpty means that the source, or the size asked for, has no pixels.
	ErrEmpty = errors.New("resample: nothing to resample")

	// ErrLayout means that the fields of an image disagree: its Pix is too short
	// for its Rect, or its stride, channel count, subsampling or palette is bad.
	ErrLayout = pixel.ErrLayout

	// ErrReadOnly means that the destination cannot be written.
	ErrReadOnly = errors.New("resample: destination cannot be written")

	// ErrBackend means that the back end asked for does not run here.
	ErrBackend = errors.New("resample: back end cannot run here")

	// ErrOption means that the edge mode or the kernel is not valid.
	ErrOption = errors.New("resample: bad option")

	// ErrMap means that a Map is missing, singular, not finite or of the wrong size.
	ErrMap = errors.New("resample: bad map")

	// ErrCoverage means that the source lacks pixels that the job reads.
	ErrCoverage = errors.New("resample: source covers too little")

	// ErrTooLarge means that a job is past one of the package's limits.
	ErrTooLarge = errors.New("resample: too large")
)
