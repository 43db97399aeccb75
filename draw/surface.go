package draw

import (
	"image"
	"slices"

	_ "github.com/resample/resample" // it supplies the back ends, and describes its Buffers
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A surface is an image whose fields have been checked.
type surface struct {
	pixel.Image

	direct image.RGBA64Image // if not nil, it stands in for Source.At

	// Each colour of a palette is converted when a pixel first has it.
	known   [256]bool
	entries [256]rgba
}

// open reports whether m can be read by this package without a panic.
func (s *surface) open(m image.Image) bool {
	if b, ok := m.(*image.Paletted); ok {
		// Describe looks only at the colours that a pixel can have; At and Set use the others too.
		if b != nil && (b.Rect.Empty() || len(b.Palette) > 256) && slices.Contains(b.Palette, nil) {
			return false
		}
		clear(s.known[:])
	}
	return s.Describe(m) == nil
}

func (s *surface) drop() {
	s.Drop()
	s.direct = nil
}

// withinPalette reports whether the image's own methods can read it: they panic at an index past the end of a palette.
func (s *surface) withinPalette() bool {
	if s.Kind != pixel.Paletted || len(s.Palette) == 256 {
		return true
	}
	for r, y := s.Rect, s.Rect.Min.Y; y < r.Max.Y && !r.Empty(); y++ {
		if int(slices.Max(s.From(r.Min.X, y)[:r.Dx()])) >= len(s.Palette) {
			return false
		}
	}
	return len(s.Palette) > 0
}

// isStandard reports whether s is a type of package image that holds its pixels in memory.
func (s *surface) isStandard() bool {
	return s.Kind != pixel.Other && s.Kind != pixel.Uniform && !s.Independent
}

// isRGBA8 reports whether s is an *image.RGBA or an *image.NRGBA.
func (s *surface) isRGBA8() bool {
	return s.Kind == pixel.Packed && s.Layout == pixel.RGBA && s.Depth == 1 && !s.Independent
}

// isIndexed reports whether s is paletted, and an index can name each of its colours.
func (s *surface) isIndexed() bool {
	return s.Kind == pixel.Paletted && len(s.Source.(*image.Paletted).Palette) <= 256
}

// alwaysOpaque reports whether s is opaque whatever its samples.
func (s *surface) alwaysOpaque() bool {
	return s.Kind == pixel.YCbCr && !s.Straight || s.Kind == pixel.CMYK || s.Layout == pixel.Gray && !s.Independent
}

// hasLoopWithoutAlpha reports whether x/image/draw has loops for s that leave its alpha out.
func (s *surface) hasLoopWithoutAlpha() bool {
	return s.alwaysOpaque() && (s.Kind == pixel.YCbCr && s.Sub.X <= 2 || s.Kind == pixel.Packed && s.Depth == 1)
}

// claimsOpaque returns what the image's method Opaque does, if it has one. That may look at every pixel.
func (s *surface) claimsOpaque(ops *row.Ops) bool {
	switch {
	case s.isRGBA8():
		return s.alphasAreFull(ops)
	case s.Kind == pixel.Paletted: // the image's own panics if its palette is too long, and misses an index past the end
		return (&image.Paletted{Pix: s.Pix, Stride: s.Stride, Rect: s.Rect, Palette: s.Palette}).Opaque() && s.withinPalette()
	}
	o, ok := s.Source.(interface{ Opaque() bool })
	return ok && o.Opaque()
}

// alphasAreFull is a quicker Opaque for 8-bit RGBA.
func (s *surface) alphasAreFull(ops *row.Ops) bool {
	for r, y := s.Rect, s.Rect.Min.Y; y < r.Max.Y && !r.Empty(); y++ {
		for part := range slices.Chunk(s.From(r.Min.X, y)[:4*r.Dx()], 1<<16) {
			if !ops.SolidBytes(part) {
				return false
			}
		}
	}
	return true
}

// at returns any pixel, as the image's methods give it.
func (s *surface) at(x, y int) rgba {
	switch {
	case s.Kind == pixel.Paletted && image.Pt(x, y).In(s.Rect):
		return s.entry(s.From(x, y)[0])
	case s.Kind == pixel.Paletted:
		return s.entry(0)
	case s.direct != nil:
		return packColor(s.direct.RGBA64At(x, y))
	case s.isStandard(): // which spares At's allocation
		return packColor(s.Source.(image.RGBA64Image).RGBA64At(x, y))
	}
	return pack(s.Source.At(x, y).RGBA())
}

// entry returns a colour of the palette. As in package resample, one past its end is transparent.
func (s *surface) entry(index uint8) rgba {
	if !s.known[index] {
		s.convertEntry(index)
	}
	return s.entries[index]
}

func (s *surface) convertEntry(index uint8) {
	s.known[index], s.entries[index] = true, 0
	if int(index) < len(s.Palette) {
		s.entries[index] = pack(s.Palette[index].RGBA())
	}
}

// gatherCost returns how many pixels of its rows are read in the time that four are gathered.
func (s *surface) gatherCost() int64 {
	switch {
	case !s.isStandard():
		return 4
	case s.isRGBA8() || s.Kind == pixel.YCbCr || s.Layout == pixel.Gray && s.Depth == 1: // vector code reads these
		return 24
	}
	return 8
}
