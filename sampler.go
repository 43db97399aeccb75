package resample

import (
	"fmt"
	"image"

	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/pixel"
)

// A Sampler interpolates a Buffer at lists of positions, on the same loops as
// [Warp]. It is safe for concurrent use.
type Sampler[T uint8 | uint16 | float32] struct {
	src  pixel.Image
	plan engine.Plan
}

// NewSampler returns a Sampler of src, whose samples it reads in place: later
// changes to them show. It always point-samples, on the caller's goroutine.
func NewSampler[T uint8 | uint16 | float32](src *Buffer[T], o *Options) (*Sampler[T], error) {
	s := new(Sampler[T])
	if err := describe(&s.src, src, "source"); err != nil {
		return nil, err
	}
	settings, err := o.settle(image.Rectangle{}, s.src.Rect, EdgeBackground)
	if err != nil {
		return nil, err
	}
	s.plan.SetPoints(&settings)
	return s, nil
}

// Sample fills dst with the pixel at each position (xs[i], ys[i]). dst has
// one sample for each channel of each position, and must not overlap the
// source. Long lists of positions that lie near each other are fastest. Once
// warm, it allocates nothing.
func (s *Sampler[T]) Sample(dst []T, xs, ys []float64) error {
	if s == nil || s.plan.Ops == nil {
		return fmt.Errorf("%w: the Sampler is not from NewSampler", ErrOption)
	}
	channels := s.src.Layout.Channels()
	if len(ys) != len(xs) || len(dst) != len(xs)*channels {
		return fmt.Errorf("%w: %d x, %d y and %d samples of %d channels do not match", ErrLayout, len(xs), len(ys), len(dst), channels)
	}
	return engine.Points(&s.plan, dst, &s.src, xs, ys)
}
