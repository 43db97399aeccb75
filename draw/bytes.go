package draw

import (
	"image"
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

// Nearest with Src onto 8-bit RGBA is too little work for each pixel to go by
// way of 16 bits.

// readBytes is read, and then rgba.bytes. It reports whether the format allows
// that, for a destination that is straight or not.
func (s *surface) readBytes(out []uint32, points []point, corner image.Point, straight bool) bool {
	switch direct, isDirect := s.Source.(image.RGBA64Image); {
	case !s.inside:
		return false
	case s.holdsBytes(pixel.Gray):
		grayBytes(out, points, s.Pix[s.offset(corner, 1):], s.Stride)
	case s.Kind == pixel.Uniform:
		c := fromColor(s.at(0, 0))
		if straight {
			c = c.straight()
		}
		v := c.bytes()
		for i := range out {
			out[i] = v
		}
	case straight:
		return false
	case s.isRGBA8():
		if rgbaBytes(out, points, s.Pix[s.offset(corner, 4):], s.Stride); s.Straight {
			premultiplyBytes(out)
		}
	case s.hasShiftedChroma() && !s.Straight:
		p := s.planesFrom(corner)
		fetch(out, points, &p)
		convertBytes(out)
	case s.Kind == pixel.Paletted:
		s.paletteBytes(out, points, s.Pix[s.offset(corner, 1):])
	case s.Kind == pixel.Other && isDirect:
		directBytes(out, points, direct, corner)
	default:
		return false
	}
	return true
}

// Inlined, these loops would run out of registers.

//go:noinline
func grayBytes(out []uint32, points []point, pix []uint8, stride int) {
	out = out[:len(points)]
	for i, p := range points {
		out[i] = uint32(pix[int(p.y)*stride+int(p.x)])*0x010101 | alphaByte
	}
}

//go:noinline
func rgbaBytes(out []uint32, points []point, pix []uint8, stride int) {
	out = out[:len(points)]
	for i, p := range points {
		out[i] = load(pix, int(p.y)*stride+4*int(p.x))
	}
}

//go:noinline
func premultiplyBytes(pixels []uint32) {
	for i, v := range pixels {
		k := v >> 24 * (straightFactor >> 8) // still exact, for the 8 bits that are kept
		pixels[i] = v&0xff*k>>24 | v>>8&0xff*k>>24<<8 | v>>16&0xff*k>>24<<16 | v&alphaByte
	}
}

func (s *surface) paletteBytes(out []uint32, points []point, pix []uint8) {
	out, stride, palette := out[:len(points)], s.Stride, s.Palette
	for i, p := range points {
		index := pix[int(p.y)*stride+int(p.x)]
		if int(index) < len(palette) {
			if c, ok := palette[index].(color.RGBA); ok {
				out[i] = bytesOfColor(c)
				continue
			}
		}
		out[i] = s.entry(index).bytes()
	}
}

func directBytes(out []uint32, points []point, m image.RGBA64Image, corner image.Point) {
	out = out[:len(points)]
	for i, p := range points {
		c := m.RGBA64At(corner.X+int(p.x), corner.Y+int(p.y))
		out[i] = uint32(c.R>>8) | uint32(c.G&0xff00) | uint32(c.B&0xff00)<<8 | uint32(c.A&0xff00)<<16
	}
}
