package draw

import (
	"image"
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

// Two standard images are slow to convert a colour. These stand in for them,
// with the same results, at the pixels of a call's visible rectangle.

// setter returns the image through which to reach the destination a pixel at a time.
func (c *call) setter() Image {
	switch {
	case c.dst.isIndexed():
		e := c.ends()
		e.indexed = indexed{c.target.(*image.Paletted), &c.batch.choices}
		return &e.indexed
	case c.dst.Kind == pixel.CMYK:
		return inked{c.target.(*image.CMYK)}
	}
	return c.target
}

type indexed struct {
	*image.Paletted
	palette *pixel.Palette
}

func (m *indexed) RGBA64At(x, y int) color.RGBA64 {
	return m.palette.Colors[m.Pix[m.PixOffset(x, y)]].RGBA64()
}

func (m *indexed) SetRGBA64(x, y int, c color.RGBA64) {
	m.Pix[m.PixOffset(x, y)] = m.palette.Nearest(c)
}

func (m *indexed) At(x, y int) color.Color { return m.Palette[m.Pix[m.PixOffset(x, y)]] }

func (m *indexed) Set(x, y int, c color.Color) {
	m.Pix[m.PixOffset(x, y)] = m.palette.Nearest(asRGBA64(c))
}

func asRGBA64(c color.Color) color.RGBA64 {
	if p, ok := c.(*color.RGBA64); ok { // as x/image/draw passes them
		return *p
	}
	return pack(c.RGBA()).color()
}

type inked struct{ *image.CMYK }

func (m inked) SetRGBA64(x, y int, c color.RGBA64) {
	store(m.Pix, m.PixOffset(x, y), pixel.Inks(uint8(c.R>>8), uint8(c.G>>8), uint8(c.B>>8)))
}

func (m inked) Set(x, y int, c color.Color) { m.SetRGBA64(x, y, asRGBA64(c)) }
