package resample

import (
	"fmt"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/warp"
)

// A Sampler interpolates a Buffer at lists of positions, on the same loops as
// [Warp]. It is safe for concurrent use.
type Sampler[T uint8 | uint16 | float32] struct {
	src  pixel.Image
	plan Plan
}

// NewSampler returns a Sampler of src, whose samples it reads in place: later
// changes to them show. It always point-samples, on the caller's goroutine.
func NewSampler[T uint8 | uint16 | float32](src *Buffer[T], o *Options) (*Sampler[T], error) {
	s := new(Sampler[T])
	if err := describe(&s.src, src, "source"); err != nil {
		return nil, err
	}
	p := &s.plan
	if err := p.init(image.Rectangle{}, s.src.Rect, o, EdgeBackground); err != nil {
		return nil, err
	}
	p.showsBackground = Edge(p.method.Edge) != EdgeKeep
	p.warp = warp.NewSampler(p.ops, p.sr, p.method)
	return s, nil
}

// Sample fills dst with the pixel at each position (xs[i], ys[i]). dst has
// one sample for each channel of each position, and must not overlap the
// source. Long lists of positions that lie near each other are fastest. Once
// warm, it allocates nothing.
func (s *Sampler[T]) Sample(dst []T, xs, ys []float64) error {
	if s == nil || s.plan.warp == nil {
		return fmt.Errorf("%w: the Sampler is not from NewSampler", ErrOption)
	}
	channels := s.src.Layout.Channels()
	if len(ys) != len(xs) || len(dst) != len(xs)*channels {
		return fmt.Errorf("%w: %d x, %d y and %d samples of %d channels do not match", ErrLayout, len(xs), len(ys), len(dst), channels)
	}
	j := takeJob()
	defer j.release()
	j.src = s.src
	j.bind(&s.plan)
	// The list is laid out as an image: whole rows, and then what is left.
	for w := j.worker(0); len(xs) > 0; {
		size := image.Pt(min(len(xs), warp.PointsWidth), max(1, len(xs)/warp.PointsWidth))
		if err := pixel.DescribeBuffer(&j.dst, dst, size.X*channels, channels, image.Rectangle{Max: size}); err != nil {
			return err
		}
		w.pipe.Open(&j.ends)
		if err := s.plan.warp.Points(&w.warp, &w.pipe, size, xs, ys); err != nil {
			return err
		}
		n := size.X * size.Y
		dst, xs, ys = dst[n*channels:], xs[n:], ys[n:]
	}
	return nil
}
