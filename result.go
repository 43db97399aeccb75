package resample

import (
	"image"

	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/pixel"
)

// resultNeeds says what a result must hold beyond what its source does.
type resultNeeds struct {
	interleaved bool // it cannot be made plane by plane
	color       bool // it shows colour or transparency, even if the source is gray
}

// newResult allocates the image that Fit, Fill or Rotate returns for src.
func newResult(src *pixel.Image, r image.Rectangle, needs resultNeeds) (image.Image, error) {
	if err := engine.CheckLimits(r, "result"); err != nil {
		return nil, err
	}
	f := src.Format
	planar := f.Kind == pixel.YCbCr && !f.Straight && !needs.interleaved
	if f.Layout == pixel.Gray && needs.color && !src.Independent {
		f.Layout = pixel.RGBA
	}
	channels := f.Layout.Channels()
	if planar {
		channels = 3
	}
	if err := engine.CheckAllocation(r.Size(), f.Depth*channels); err != nil {
		return nil, err
	}
	words := f.Depth == 2
	switch {
	case planar:
		return image.NewYCbCr(r, src.Source.(*image.YCbCr).SubsampleRatio), nil
	case src.Independent && f.Depth == 1:
		return NewBuffer[uint8](r, channels), nil
	case src.Independent && words:
		return NewBuffer[uint16](r, channels), nil
	case src.Independent:
		return NewBuffer[float32](r, channels), nil
	case f.Layout == pixel.Gray && words:
		return image.NewGray16(r), nil
	case f.Layout == pixel.Gray:
		return image.NewGray(r), nil
	case f.Layout == pixel.Alpha && words:
		return image.NewAlpha16(r), nil
	case f.Layout == pixel.Alpha:
		return image.NewAlpha(r), nil
	case f.Straight && words:
		return image.NewNRGBA64(r), nil
	case f.Straight:
		return image.NewNRGBA(r), nil
	case words:
		return image.NewRGBA64(r), nil
	}
	return image.NewRGBA(r), nil
}
