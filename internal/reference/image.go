package reference

import (
	"image"
	"image/color"
	"math"
)

// A Pixel is up to four samples. Integer samples are scaled to run from 0 to 1.
type Pixel [4]float64

// A Layout says what the samples of a Pixel mean.
type Layout int

// The first four equal their number of channels. Colour is premultiplied in all but Straight.
const (
	Gray Layout = iota + 1
	GrayAlpha
	RGB
	RGBA
	Straight
	Alpha
)

// A Format is how an image stores a pixel.
type Format struct {
	Layout Layout
	// Max is the largest integer sample, or 0 for floats.
	Max float64
	// Buffer is whether the channels are independent on their way to another Buffer like it.
	Buffer bool
}

// An Image is a copy of an image's samples, row by row.
type Image struct {
	Format
	Rect image.Rectangle
	Pix  []Pixel
}

// NewImage returns the image whose pixels at gives, as they are stored.
func NewImage(f Format, r image.Rectangle, at func(x, y int) Pixel) *Image {
	m := &Image{Format: f, Rect: r, Pix: make([]Pixel, 0, r.Dx()*r.Dy())}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			m.Pix = append(m.Pix, at(x, y).dividedBy(max(f.Max, 1)))
		}
	}
	return m
}

// At returns the pixel at p.
func (m *Image) At(p image.Point) Pixel {
	return m.Pix[(p.Y-m.Rect.Min.Y)*m.Rect.Dx()+p.X-m.Rect.Min.X]
}

// Read copies an image of the standard library, or any other through its At method.
func Read(src image.Image) *Image {
	var f Format
	switch src.(type) {
	case *image.Gray:
		f = Format{Layout: Gray, Max: math.MaxUint8}
	case *image.Gray16:
		f = Format{Layout: Gray, Max: math.MaxUint16}
	case *image.Alpha:
		f = Format{Layout: Alpha, Max: math.MaxUint8}
	case *image.Alpha16:
		f = Format{Layout: Alpha, Max: math.MaxUint16}
	case *image.RGBA:
		f = Format{Layout: RGBA, Max: math.MaxUint8}
	case *image.NRGBA, *image.NYCbCrA, *image.YCbCr:
		f = Format{Layout: Straight, Max: math.MaxUint8}
	case *image.NRGBA64:
		f = Format{Layout: Straight, Max: math.MaxUint16}
	default:
		f = Format{Layout: RGBA, Max: math.MaxUint16}
	}
	return NewImage(f, src.Bounds(), func(x, y int) Pixel {
		if f.Layout == RGBA && f.Max == math.MaxUint16 {
			return samples(src.At(x, y).RGBA())
		}
		return stored(src.At(x, y))
	})
}

func samples[T uint8 | uint16 | uint32](a, b, c, d T) Pixel {
	return Pixel{float64(a), float64(b), float64(c), float64(d)}
}

func stored(c color.Color) Pixel {
	switch c := c.(type) {
	case color.Gray:
		return Pixel{float64(c.Y)}
	case color.Gray16:
		return Pixel{float64(c.Y)}
	case color.Alpha:
		return Pixel{float64(c.A)}
	case color.Alpha16:
		return Pixel{float64(c.A)}
	case color.RGBA:
		return samples(c.R, c.G, c.B, c.A)
	case color.NRGBA:
		return samples(c.R, c.G, c.B, c.A)
	case color.NRGBA64:
		return samples(c.R, c.G, c.B, c.A)
	case color.YCbCr:
		return stored(color.NYCbCrA{YCbCr: c, A: math.MaxUint8})
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return samples(r, g, b, c.A)
	}
	return samples(c.RGBA())
}

func (p Pixel) dividedBy(divisor float64) Pixel {
	return Pixel{p[0] / divisor, p[1] / divisor, p[2] / divisor, p[3] / divisor}
}
