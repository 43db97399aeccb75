// Package picture turns files into upright images and images into files,
// keeping as much depth, gray, alpha and colour meaning as a format can hold.
package picture

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/kernels"
)

// A Picture is an image with origin (0, 0), and what is known of its colours.
type Picture struct {
	Image   image.Image
	Profile container.Profile // of the file it came from, or nil
	Gray    bool              // that file was gray, whatever the type of Image
}

// A Warn receives a loss that the user should hear of, but that is no failure.
type Warn func(message string)

// Canvas returns a blank image that loses nothing of p resampled onto it.
// Backdrop is the colour that may show beside p, or nil if none can.
func (p Picture) Canvas(size image.Point, backdrop color.Color) image.Image {
	l := layoutOf(p.Image)
	if backdrop != nil {
		_, _, _, a := backdrop.RGBA()
		l.alpha = l.alpha || a != 0xffff
		l.gray = l.gray && isGray(backdrop)
	}
	return l.blank(size)
}

// SmoothChroma returns m with subsampled chroma interpolated to full size, as
// viewers show it. Read pixel by pixel, an image.YCbCr has it in blocks.
func SmoothChroma(m image.Image) (image.Image, error) {
	planes, ok := m.(*image.YCbCr)
	if !ok || planes.SubsampleRatio == image.YCbCrSubsampleRatio444 {
		return m, nil
	}
	full := image.NewYCbCr(planes.Rect, image.YCbCrSubsampleRatio444)
	return full, resample.Resize(full, planes, &resample.Options{Kernel: kernels.Bilinear})
}

// A layout says what the pixels of an image must be able to hold.
type layout struct {
	gray  bool // no colour
	deep  bool // 16 bits a sample
	alpha bool // not opaque
}

func layoutOf(m image.Image) layout {
	model := m.ColorModel()
	opaque, ok := m.(interface{ Opaque() bool })
	return layout{
		gray:  model == color.GrayModel || model == color.Gray16Model,
		deep:  isDeep(model),
		alpha: !ok || !opaque.Opaque(),
	}
}

func isDeep(m color.Model) bool {
	return m == color.Gray16Model || m == color.RGBA64Model || m == color.NRGBA64Model
}

func isGray(c color.Color) bool {
	r, g, b, _ := c.RGBA()
	return r == g && g == b
}

// blank returns a new image. Alpha is straight, as files store it. Go has no
// type for gray with alpha, so that gets a colour type.
func (l layout) blank(size image.Point) draw.Image {
	r := image.Rectangle{Max: size}
	switch {
	case l.alpha && l.deep:
		return image.NewNRGBA64(r)
	case l.alpha:
		return image.NewNRGBA(r)
	case l.gray && l.deep:
		return image.NewGray16(r)
	case l.gray:
		return image.NewGray(r)
	case l.deep:
		return image.NewRGBA64(r)
	}
	return image.NewRGBA(r)
}

// convert returns a copy of m in the layout l.
func (l layout) convert(m image.Image) (image.Image, error) {
	dst := l.blank(m.Bounds().Size())
	return dst, resample.Resize(dst, m, &resample.Options{Kernel: kernels.Nearest})
}

// flatten returns m over an opaque colour, with 8 bits a sample.
func flatten(m image.Image, matte color.Color) (*image.RGBA, error) {
	dst := image.NewRGBA(m.Bounds())
	draw.Draw(dst, dst.Rect, image.NewUniform(matte), image.Point{}, draw.Src)
	return dst, resample.Resize(dst, m, &resample.Options{Kernel: kernels.Nearest, Over: true})
}
