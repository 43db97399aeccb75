// Package picture turns files into images and images into files,
// keeping as much depth, gray, alpha and colour meaning as a format can hold.
package picture

import (
	"image"
	"image/color"
	"image/draw"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/kernels"
)

// A Picture is an upright image with origin (0, 0), and how it is to be shown.
type Picture struct {
	Image image.Image

	// A source has its Size. If it was shrunk while it was decoded, Image has less, and ToFull leads from there.
	Size   image.Point
	ToFull f64.Aff3

	Gray   bool // the file it came from was gray, whatever the type of Image
	OneBit bool // it had one bit a pixel

	Partial bool // that file holds other pages or frames too

	container.Tags
}

// A Warn receives a loss that the user should hear of, but that is no failure.
type Warn = func(message string)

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

	palette color.Palette // if it is set, they are indices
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

// blank returns an image whose alpha is straight, as files store it. Go has no type for gray with alpha, so that gets a colour type.
func (l layout) blank(size image.Point) draw.Image {
	switch r := (image.Rectangle{Max: size}); {
	case l.palette != nil:
		return image.NewPaletted(r, l.palette)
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
	default:
		return image.NewRGBA(r)
	}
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
