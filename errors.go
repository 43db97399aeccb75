package resample

import (
	"errors"

	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/pixel"
)

// The errors for bad arguments wrap one of these, and are returned before any
// pixel is written.
var (
	// ErrNilImage means that an image is nil.
	ErrNilImage error

	// ErrEmpty means that the source, or the size asked for, has no pixels.
	ErrEmpty error

	// ErrLayout means that the fields of an image disagree: its Pix is too short
	// for its Rect, or its stride, channel count, subsampling or palette is bad.
	ErrLayout error

	// ErrReadOnly means that the destination cannot be written.
	ErrReadOnly error

	// ErrBackend means that the back end asked for does not run here.
	ErrBackend = errors.New("resample: back end cannot run here")

	// ErrOption means that the edge mode or the kernel is not valid.
	ErrOption error

	// ErrMap means that a Map is missing, singular, not finite or of the wrong size.
	ErrMap error

	// ErrCoverage means that the source lacks pixels that the job reads.
	ErrCoverage error

	// ErrTooLarge means that a job is past one of the package's limits.
	ErrTooLarge error
)

// The packages below this one return most of them. They are set here so that the documentation names none of those.
func init() {
	ErrNilImage = pixel.ErrNil
	ErrEmpty = engine.ErrEmpty
	ErrLayout = pixel.ErrLayout
	ErrReadOnly = engine.ErrReadOnly
	ErrOption = engine.ErrOption
	ErrMap = engine.ErrMap
	ErrCoverage = engine.ErrCoverage
	ErrTooLarge = engine.ErrTooLarge
}
