// Package onebit packs pictures of two colours, as scans of text are stored.
package onebit

import (
	"image"
	"image/color"
)

// An Image has a bit for each pixel, the highest of a byte first. Each row starts on a byte.
type Image struct {
	Bits    []byte
	Size    image.Point
	Palette color.Palette // of one or two colours; if it is nil, 0 is white and 1 is black
}

// Stride returns the bytes in a row.
func (m *Image) Stride() int { return (m.Size.X + 7) / 8 }

// Pack returns m with one bit a pixel, or nil unless it is a gray image with
// only black and white, or has a palette of no more than two colours.
func Pack(m image.Image) *Image {
	packed := &Image{Size: m.Bounds().Size()}
	var pix []byte
	var stride int
	var zero, one byte
	switch m := m.(type) {
	case *image.Gray:
		pix, stride = m.Pix, m.Stride
		zero, one = 0xff, 0
	case *image.Paletted:
		pix, stride = m.Pix, m.Stride
		zero, one = 0, 1
		packed.Palette = m.Palette
	}
	if pix == nil || len(packed.Palette) > 2 {
		return nil
	}
	packed.Bits = make([]byte, packed.Stride()*packed.Size.Y)
	for y := range packed.Size.Y {
		row := packed.Bits[y*packed.Stride():]
		for x, v := range pix[y*stride:][:packed.Size.X] {
			if v == one {
				row[x>>3] |= 0x80 >> (x & 7)
			} else if v != zero {
				return nil
			}
		}
	}
	return packed
}
