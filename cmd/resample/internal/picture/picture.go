// Package picture turns files into images and images into files,
// keeping as much depth, gray, alpha and colour meaning as a format can hold.
package picture

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/kernels"
)

// A Picture is an image with origin (0, 0), and how it is to be shown.
type Picture struct {
	Image  image.Image // as it is stored
	Turn   Turn        // makes it upright
	Gray   bool        // the file it came from was gray, whatever the type of Image
	OneBit bool        // it had one bit a pixel

	Partial bool // that file holds other pages or frames too

	container.Tags // with the resolution of the upright picture
}

// Size returns that of the upright picture.
func (p Picture) Size() image.Point { return p.Turn.Size(p.Image.Bounds().Size()) }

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

// A surface is an image that can be drawn on in parts, as the standard types can.
type surface interface {
	draw.Image
	SubImage(image.Rectangle) image.Image
}

// pixelSize is in bytes. Go has no type for gray with alpha, so that gets a colour type.
func (l layout) pixelSize() int {
	size := 4
	if l.palette != nil || l.gray && !l.alpha {
		size = 1
	}
	if l.deep {
		size *= 2
	}
	return size
}

func (l layout) blank(size image.Point) surface {
	return l.over(make([]byte, l.pixelSize()*size.X*size.Y), image.Rectangle{Max: size})
}

// over returns an image that has pix as its memory. Alpha is straight, as files store it.
func (l layout) over(pix []byte, r image.Rectangle) surface {
	switch stride := l.pixelSize() * r.Dx(); {
	case l.palette != nil:
		return &image.Paletted{Pix: pix, Stride: stride, Rect: r, Palette: l.palette}
	case l.alpha && l.deep:
		return &image.NRGBA64{Pix: pix, Stride: stride, Rect: r}
	case l.alpha:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: r}
	case l.gray && l.deep:
		return &image.Gray16{Pix: pix, Stride: stride, Rect: r}
	case l.gray:
		return &image.Gray{Pix: pix, Stride: stride, Rect: r}
	case l.deep:
		return &image.RGBA64{Pix: pix, Stride: stride, Rect: r}
	default:
		return &image.RGBA{Pix: pix, Stride: stride, Rect: r}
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
