package draw

import (
	"encoding/binary"
	"image"

	"github.com/resample/resample/internal/pixel"
)

// offset returns where pixel p, of the given size, is in the first plane.
func (s *surface) offset(p image.Point, size int) int {
	return (p.Y-s.Rect.Min.Y)*s.Stride + (p.X-s.Rect.Min.X)*size
}

func load(pix []uint8, i int) uint32 { return binary.LittleEndian.Uint32(pix[i : i+4 : i+4]) }

// read sets out to the colours of the points, which are counted from corner.
func (s *surface) read(out []rgba, points []point, corner image.Point) {
	switch {
	case s.Kind == pixel.Uniform:
		c := fromColor(s.at(0, 0))
		for i := range out {
			out[i] = c
		}
	case !s.inside:
		s.readAny(out, points, corner)
	case s.isRGBA8():
		readRGBA(out, points, s.Pix[s.offset(corner, 4):], s.Stride, s.Straight)
	case s.holdsLevels():
		readLevels(out, points, s.Pix[s.offset(corner, 1):], s.Stride, s.levelAlpha())
	case s.hasShiftedChroma():
		p := s.planesFrom(corner)
		fetch(out, points, &p)
		convert(out)
		if s.Straight {
			scaleByAlpha(out, points, s.A.Pix[(corner.Y-s.Rect.Min.Y)*s.A.Stride+corner.X-s.Rect.Min.X:], s.A.Stride)
		}
	case s.Kind == pixel.CMYK:
		readInks(out, points, s.Pix[s.offset(corner, 4):], s.Stride)
	case s.holdsWords() && s.Layout == pixel.RGBA:
		readRGBA64(out, points, s.Pix[s.offset(corner, 8):], s.Stride, s.Straight)
	case s.holdsWords():
		readLevels16(out, points, s.Pix[s.offset(corner, 2):], s.Stride, s.levelAlpha())
	default:
		s.readAny(out, points, corner)
	}
}

// straightFactor takes the product of two bytes to 16 bits, with 24 to be cut off. It is ×0x101/0xff, rounded up.
const straightFactor = 0x101<<24/0xff + 1

func readRGBA(out []rgba, points []point, pix []uint8, stride int, straight bool) {
	out = out[:len(points)]
	for i, p := range points {
		v := load(pix, int(p.y)*stride+4*int(p.x))
		if straight && v < alphaByte {
			k, c := rgba(v>>24)*straightFactor, rgba(v)
			out[i] = c&0xff*k>>24 | c>>8&0xff*k>>24<<16 | c>>16&0xff*k>>24<<32 | c>>24*(0x101<<48)
		} else {
			out[i] = fromBytes(v)
		}
	}
}

// levelAlpha returns what to set in a colour whose four channels hold the
// level of a gray or an alpha image.
func (s *surface) levelAlpha() rgba {
	if s.Layout == pixel.Gray {
		return opaque
	}
	return 0
}

// readLevels would run out of registers if it were inlined.
//
//go:noinline
func readLevels(out []rgba, points []point, pix []uint8, stride int, alpha rgba) {
	out = out[:len(points)]
	for i, p := range points {
		out[i] = rgba(pix[int(p.y)*stride+int(p.x)])*(0x101*eachChannel) | alpha
	}
}

//go:noinline
func readLevels16(out []rgba, points []point, pix []uint8, stride int, alpha rgba) {
	out = out[:len(points)]
	for i, p := range points {
		at := int(p.y)*stride + 2*int(p.x)
		out[i] = rgba(binary.BigEndian.Uint16(pix[at:at+2:at+2]))*eachChannel | alpha
	}
}

func readRGBA64(out []rgba, points []point, pix []uint8, stride int, straight bool) {
	out = out[:len(points)]
	for i, p := range points {
		at := int(p.y)*stride + 8*int(p.x)
		c := rgba(binary.LittleEndian.Uint64(pix[at : at+8 : at+8]))
		if c = c&lowBytes<<8 | c>>8&lowBytes; straight { // the samples are big-endian
			c = (c | opaque).times(c.alpha())
		}
		out[i] = c
	}
}

//go:noinline
func readInks(out []rgba, points []point, pix []uint8, stride int) {
	out = out[:len(points)]
	for i, p := range points {
		light := fromBytes(^load(pix, int(p.y)*stride+4*int(p.x)))
		out[i] = light.times(light.alpha()) | opaque
	}
}

// scaleByAlpha multiplies colors by the points of an alpha plane.
//
//go:noinline
func scaleByAlpha(colors []rgba, points []point, pix []uint8, stride int) {
	colors = colors[:len(points)]
	for i, p := range points {
		colors[i] = colors[i].times(rgba(pix[int(p.y)*stride+int(p.x)]) * 0x101)
	}
}

func readIndexed(out []rgba, points []point, pix []uint8, stride int, palette *pixel.Palette) {
	for i, p := range points {
		out[i] = fromColor(palette.Colors[pix[int(p.y)*stride+int(p.x)]].RGBA64())
	}
}

func (s *surface) readAny(out []rgba, points []point, corner image.Point) {
	if direct, ok := s.Source.(image.RGBA64Image); ok && s.Kind != pixel.Paletted {
		readDirect(out, points, direct, corner)
		return
	}
	for i, p := range points {
		out[i] = fromColor(s.at(corner.X+int(p.x), corner.Y+int(p.y)))
	}
}

//go:noinline
func readDirect(out []rgba, points []point, m image.RGBA64Image, corner image.Point) {
	out = out[:len(points)]
	for i, p := range points {
		out[i] = fromColor(m.RGBA64At(corner.X+int(p.x), corner.Y+int(p.y)))
	}
}

// A paletteCache converts each colour of a palette when a pixel first has it.
type paletteCache struct {
	known  [256]bool
	colors [256]rgba
}

func (t *paletteCache) at(s *surface, index uint8) rgba {
	if !t.known[index] {
		t.known[index], t.colors[index] = true, s.entry(index)
	}
	return t.colors[index]
}

// read is s.read for a paletted image.
func (t *paletteCache) read(s *surface, out []rgba, points []point, corner image.Point) {
	pix, stride := s.Pix[s.offset(corner, 1):], s.Stride
	out = out[:len(points)]
	for i, p := range points {
		out[i] = t.at(s, pix[int(p.y)*stride+int(p.x)])
	}
}
