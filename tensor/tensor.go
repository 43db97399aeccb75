// Package tensor turns a picture into the input of a vision model in one call: it
// frames, resizes, standardises and packs, with no temporary of the picture's size.
//
// As in the Python pipelines that models are trained with, the picture is resized to 8
// bits, and a value is then (byte/255 − Mean)/Std, with each step rounded to float32.
// Every back end and architecture gives the same bits.
package tensor

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"sync"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/pillow"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// A Float16 holds the bits of an IEEE binary16 number. It is the float32 value, rounded half to even.
type Float16 uint16

// A Framing says how a picture of another shape is fitted to the tensor.
type Framing int

const (
	// Stretch resizes all of the picture to all of the tensor.
	Stretch Framing = iota
	// Crop keeps the aspect and takes the middle, as torchvision's Resize and CenterCrop do.
	Crop
	// Letterbox keeps the aspect and pads with the background, as Ultralytics does.
	Letterbox
	// CropFloor is Crop, but starts at half the excess rounded down, as Hugging Face's transformers do.
	CropFloor
	// LetterboxTopLeft is Letterbox with all the padding at the bottom and right.
	LetterboxTopLeft
)

// A Layout is the order of a tensor's values.
type Layout int

const (
	// CHW is a plane for each channel.
	CHW Layout = iota
	// HWC keeps the three channels of each pixel together.
	HWC
	// Gray is one channel, the luma of Pillow's convert("L"). It uses Mean[0] and Std[0].
	Gray
)

// channels returns the values in a pixel.
func (l Layout) channels() int {
	if l == Gray {
		return 1
	}
	return 3
}

// A Spec describes a model's input.
type Spec struct {
	Width, Height int
	Framing       Framing

	// ShortSide is what Crop and CropFloor first resize the picture's shorter side to. 0 is just
	// enough to cover the tensor; less than that is padded. Other framings ignore it.
	ShortSide int

	// Kernel and PointSample are as in [resample.Options].
	Kernel      kernels.Kernel
	PointSample bool

	// Pillow resizes to the bytes of Pillow's Image.convert("RGB").resize, or for Gray of
	// convert("L").resize. YCbCr becomes RGB as it does in libjpeg-turbo, so a file that this
	// module's package jpeg has decoded gives the bytes that Pillow makes of that file.
	// It takes Nearest, Box, Bilinear, Bicubic or Lanczos3, and no PointSample.
	Pillow bool

	Layout Layout
	BGR    bool // blue is the first channel

	// Mean and Std are in RGB order, on a scale of 0 to 1. A Std of 0 means 1.
	// For a tensor of bytes, both must be left zero.
	Mean, Std [3]float32

	// Background fills the padding and shows through alpha. Nil pads with black and
	// drops alpha: colours count as they are stored, even where they are clear.
	Background color.Color
}

// check takes the length of the tensor, and whether it holds bytes.
func (s *Spec) check(length int, bytes bool) error {
	switch {
	case s == nil:
		return fmt.Errorf("%w: the tensor has no Spec", resample.ErrOption)
	case s.Width <= 0 || s.Height <= 0:
		return fmt.Errorf("%w: the tensor is %d×%d", resample.ErrEmpty, s.Width, s.Height)
	case max(s.Width, s.Height, s.ShortSide) > pixel.MaxSide:
		return fmt.Errorf("%w: the tensor's Width, Height or ShortSide is above %d", resample.ErrTooLarge, pixel.MaxSide)
	case s.Layout < CHW || s.Layout > Gray:
		return fmt.Errorf("%w: unknown layout %d", resample.ErrOption, s.Layout)
	case int64(length) != int64(s.Layout.channels())*int64(s.Width)*int64(s.Height):
		return fmt.Errorf("%w: the tensor has %d values, not %d×%d×%d", resample.ErrLayout, length, s.Layout.channels(), s.Width, s.Height)
	case s.ShortSide < 0:
		return fmt.Errorf("%w: ShortSide is %d", resample.ErrOption, s.ShortSide)
	case s.Framing < Stretch || s.Framing > LetterboxTopLeft:
		return fmt.Errorf("%w: unknown framing %d", resample.ErrOption, s.Framing)
	case s.Pillow && s.PointSample:
		return fmt.Errorf("%w: Pillow does not point-sample", resample.ErrOption)
	case s.Pillow && !pillow.Has(s.Kernel):
		return fmt.Errorf("%w: Pillow has no %v filter", resample.ErrOption, s.Kernel)
	case !finite(s.Mean) || !finite(s.Std):
		return fmt.Errorf("%w: Mean %v or Std %v is not finite", resample.ErrOption, s.Mean, s.Std)
	case bytes && (s.Mean != [3]float32{} || s.Std != [3]float32{}):
		return fmt.Errorf("%w: a tensor of bytes takes no Mean or Std", resample.ErrOption)
	}
	return engine.CheckKernel(s.Kernel)
}

func finite(v [3]float32) bool {
	return math.Abs(float64(v[0]))+math.Abs(float64(v[1]))+math.Abs(float64(v[2])) < math.Inf(1)
}

// Write fills dst from src. dst holds 3×Width×Height values, or a third as many for Gray.
// Write returns the matrix from the tensor's coordinates to src's, which takes a detector's
// boxes back to the picture. In both, the corners of pixels lie at whole numbers.
//
// src may be any image that shares no memory with dst. An error wraps one of package
// resample's, and comes before anything is written. Write is safe for concurrent use,
// starts no goroutine, and allocates nothing when a call is repeated.
func Write[T float32 | Float16 | uint8](dst []T, src image.Image, s *Spec) (toSource f64.Aff3, err error) {
	out := valuesOf(dst)
	if err := s.check(len(dst), out.size == 1); err != nil {
		return toSource, err
	}
	w := writers.Get().(*writer)
	toSource, err = w.write(out, src, s)
	w.close()
	writers.Put(w)
	return toSource, err
}

var writers = sync.Pool{New: func() any { return new(writer) }}
