package tensor

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

// maxScaled bounds the longer side of a picture that is resized in order to be cropped.
const maxScaled = 1 << 28

// place returns where all of a picture of the given size lies in the tensor's coordinates.
func (s *Spec) place(src image.Point) (image.Rectangle, error) {
	size := image.Pt(s.Width, s.Height)
	switch s.Framing {
	case Letterbox, LetterboxTopLeft:
		scale := min(float64(s.Width)/float64(src.X), float64(s.Height)/float64(src.Y))
		side := func(n int) int { return max(1, int(math.RoundToEven(float64(float64(n)*scale)))) }
		size = image.Pt(side(src.X), side(src.Y))
	case Crop, CropFloor:
		// The picture is scaled by to/from, and its sides are rounded down.
		to, from := cmp.Or(s.ShortSide, s.Width), min(src.X, src.Y)
		if s.ShortSide == 0 {
			if from = src.X; int64(s.Width)*int64(src.Y) < int64(s.Height)*int64(src.X) {
				to, from = s.Height, src.Y
			}
		}
		w, h := int64(src.X)*int64(to)/int64(from), int64(src.Y)*int64(to)/int64(from)
		if max(w, h) > maxScaled {
			return image.Rectangle{}, fmt.Errorf("%w: before it is cropped, the picture would be %d×%d", resample.ErrTooLarge, w, h)
		}
		size = image.Pt(int(w), int(h))
	}
	corner := image.Pt(s.Framing.start(size.X, s.Width), s.Framing.start(size.Y, s.Height))
	return image.Rectangle{Max: size}.Add(corner), nil
}

// start returns where a side of the picture starts within the tensor's.
func (f Framing) start(side, tensor int) int {
	switch excess := side - tensor; {
	case f == LetterboxTopLeft:
		return 0
	case f == CropFloor: // so the larger half of any padding comes first
		return -(excess >> 1)
	case excess <= 0:
		return -excess / 2
	default:
		return -int(math.RoundToEven(float64(excess) / 2))
	}
}

// matrix returns the one that takes placed onto src.
func matrix(placed, src image.Rectangle) f64.Aff3 {
	x, y := float64(src.Dx())/float64(placed.Dx()), float64(src.Dy())/float64(placed.Dy())
	return f64.Aff3{
		x, 0, float64(src.Min.X) - float64(x*float64(placed.Min.X)),
		0, y, float64(src.Min.Y) - float64(y*float64(placed.Min.Y)),
	}
}
