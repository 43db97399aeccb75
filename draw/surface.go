package draw

import (
	"encoding/binary"
	"image"
	"image/color"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
)

// A surface is an image whose fields have been checked.
type surface struct {
	pixel.Image

	// inside says that the pixels in use lie within the image. Only its methods
	// know what lies outside.
	inside bool
}

// open reports whether m can be read without a panic, but see use.
func (s *surface) open(m image.Image) bool {
	switch b := m.(type) {
	case *resample.Buffer[uint8]:
		return openBuffer(s, b)
	case *resample.Buffer[uint16]:
		return openBuffer(s, b)
	case *resample.Buffer[float32]:
		return openBuffer(s, b)
	case *image.Paletted:
		// Describe looks only at the colours that a pixel can have; At and Set use the others too.
		if b != nil && (b.Rect.Empty() || len(b.Palette) > 256) && slices.Contains(b.Palette, nil) {
			return false
		}
	}
	return s.Describe(m) == nil
}

func openBuffer[T uint8 | uint16 | float32](s *surface, b *resample.Buffer[T]) bool {
	ok := b != nil && pixel.DescribeBuffer(&s.Image, b.Pix, b.Stride, b.Channels, b.Rect) == nil
	s.Source = b
	return ok
}

// use notes that r is in use, and reports whether the image's own methods can
// read it: they panic at an index past the end of a palette.
func (s *surface) use(r image.Rectangle) bool {
	s.inside = r.In(s.Rect)
	if s.Kind != pixel.Paletted || len(s.Palette) == 256 {
		return true
	}
	r = r.Intersect(s.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		if int(slices.Max(s.From(r.Min.X, y)[:r.Dx()])) >= len(s.Palette) {
			return false
		}
	}
	return len(s.Palette) > 0
}

// isRGBA8 reports whether s is an *image.RGBA or an *image.NRGBA.
func (s *surface) isRGBA8() bool { return s.holdsBytes(pixel.RGBA) }

// isIndexed reports whether s is paletted, and an index can name each of its colours.
func (s *surface) isIndexed() bool {
	return s.Kind == pixel.Paletted && len(s.Source.(*image.Paletted).Palette) <= 256
}

func (s *surface) holdsBytes(l pixel.Layout) bool {
	return s.Kind == pixel.Packed && s.Layout == l && s.Depth == 1 && !s.Independent
}

func (s *surface) holdsLevels() bool { return s.holdsBytes(pixel.Gray) || s.holdsBytes(pixel.Alpha) }

func (s *surface) holdsWords() bool { return s.Kind == pixel.Packed && s.Depth == 2 && !s.Independent }

// decodesQuickly reports whether package resample reads s with vector code.
func (s *surface) decodesQuickly() bool {
	return s.inside && (s.Kind == pixel.Packed || s.Kind == pixel.YCbCr)
}

// alwaysOpaque reports whether s is opaque whatever its samples.
func (s *surface) alwaysOpaque() bool {
	return s.Kind == pixel.YCbCr && !s.Straight || s.Kind == pixel.CMYK || s.Layout == pixel.Gray && !s.Independent
}

// claimsOpaque asks the image itself, which may look at every pixel.
func (s *surface) claimsOpaque() bool {
	if p, ok := s.Source.(*image.Paletted); ok && len(p.Palette) > len(s.Palette) {
		return (&image.Paletted{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect, Palette: s.Palette}).Opaque() // p's would panic
	}
	o, ok := s.Source.(interface{ Opaque() bool })
	return ok && o.Opaque()
}

// opaqueIn reports whether s has 8-bit RGBA pixels, and those of r are all opaque.
func (s *surface) opaqueIn(r image.Rectangle) bool {
	if !s.isRGBA8() {
		return false
	}
	const alphas = 0xff000000_ff000000
	two := binary.LittleEndian.Uint64
	for y := r.Min.Y; y < r.Max.Y; y++ {
		line, all := s.From(r.Min.X, y)[:4*r.Dx()], uint64(alphas)
		for ; len(line) >= 64 && all == alphas; line = line[64:] {
			all &= two(line) & two(line[8:]) & two(line[16:]) & two(line[24:]) & two(line[32:]) & two(line[40:]) & two(line[48:]) & two(line[56:])
		}
		for ; len(line) >= 4 && all == alphas; line = line[4:] {
			all &= uint64(line[3])<<24 | 0xff<<56
		}
		if all != alphas {
			return false
		}
	}
	return true
}

// at returns any pixel, as the image's methods give it.
func (s *surface) at(x, y int) color.RGBA64 {
	if s.Kind == pixel.Paletted {
		return s.entry(s.index(x, y)).color()
	}
	if direct, ok := s.Source.(image.RGBA64Image); ok {
		return direct.RGBA64At(x, y)
	}
	return pack(s.Source.At(x, y).RGBA()).color()
}

// index returns that of any pixel of a paletted image: 0 outside it.
func (s *surface) index(x, y int) uint8 {
	if p := image.Pt(x, y); p.In(s.Rect) {
		return s.Pix[s.offset(p, 1)]
	}
	return 0
}

// entry returns a colour of the palette. As in package resample, one past its end is transparent.
func (s *surface) entry(index uint8) rgba {
	if int(index) >= len(s.Palette) {
		return 0
	}
	if c, ok := s.Palette[index].(color.RGBA); ok { // as decoders give
		return fromBytes(bytesOfColor(c))
	}
	return pack(s.Palette[index].RGBA())
}
