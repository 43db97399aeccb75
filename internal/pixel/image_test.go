package pixel_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
)

func TestDescribeKnowsEachType(t *testing.T) {
	type hidden struct{ *resample.Buffer[uint8] }
	r := image.Rect(-1, 2, 4, 5)
	for _, c := range []struct {
		img      image.Image
		kind     pixel.Kind
		layout   pixel.Layout
		size     int
		straight bool
	}{
		{image.NewRGBA(r), pixel.Packed, pixel.RGBA, 4, false},
		{image.NewNRGBA(r), pixel.Packed, pixel.RGBA, 4, true},
		{image.NewRGBA64(r), pixel.Packed, pixel.RGBA, 8, false},
		{image.NewNRGBA64(r), pixel.Packed, pixel.RGBA, 8, true},
		{image.NewGray(r), pixel.Packed, pixel.Gray, 1, false},
		{image.NewGray16(r), pixel.Packed, pixel.Gray, 2, false},
		{image.NewAlpha(r), pixel.Packed, pixel.Alpha, 1, false},
		{image.NewAlpha16(r), pixel.Packed, pixel.Alpha, 2, false},
		{image.NewCMYK(r), pixel.CMYK, pixel.RGBA, 4, false},
		{image.NewPaletted(r, color.Palette{color.Black}), pixel.Paletted, pixel.RGBA, 1, false},
		{image.NewYCbCr(r, image.YCbCrSubsampleRatio410), pixel.YCbCr, pixel.RGBA, 1, false},
		{image.NewNYCbCrA(r, image.YCbCrSubsampleRatio440), pixel.YCbCr, pixel.RGBA, 1, true},
		{resample.NewBuffer[uint8](r, 2), pixel.Packed, pixel.GrayAlpha, 2, false},
		{resample.NewBuffer[uint16](r, 3), pixel.Packed, pixel.RGB, 6, false},
		{resample.NewBuffer[float32](r, 4), pixel.Packed, pixel.RGBA, 16, false},
		{hidden{resample.NewBuffer[uint8](r, 1)}, pixel.Other, pixel.RGBA, 8, false},
	} {
		m := describe(t, c.img)
		if m.Kind != c.kind || m.Layout != c.layout || m.Size() != c.size || m.Straight != c.straight || m.Rect != r || m.Source != c.img {
			t.Errorf("%T is %+v in %v", c.img, m.Format, m.Rect)
		}
		if c.kind != pixel.Other && m.Stride != r.Dx()*c.size {
			t.Errorf("%T has a stride of %d bytes", c.img, m.Stride)
		}
	}
}
