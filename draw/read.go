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
	case s.holdsBytes(pixel.Gray) || s.holdsBytes(pixel.Alpha):
		readLevels(out, points, s.Pix[s.offset(corner, 1):], s.Stride, s.levelAlpha())
	case s.isPlainYCbCr():
		p := s.planesFrom(corner)
		p.read(out, points)
	case s.Kind == pixel.Packed && s.Layout == pixel.RGBA && s.Depth == 2 && !s.Straight && !s.Independent:
		pix := s.Pix[s.offset(corner, 8):]
		for i, p := range points {
			c := rgba(binary.LittleEndian.Uint64(pix[int(p.y)*s.Stride+8*int(p.x):]))
			out[i] = c&lowBytes<<8 | c>>8&lowBytes // the samples are big-endian
		}
	default:
		s.readAny(out, points, corner)
	}
}

func readRGBA(out []rgba, points []point, pix []uint8, stride int, straight bool) {
	out = out[:len(points)]
	for i, p := range points {
		v := load(pix, int(p.y)*stride+4*int(p.x))
		if straight && v < alphaByte {
			k := rgba(v>>24) * (0x101 * 0x101)
			out[i] = divideByFull(twoBytes(v)*k) | divideByFull(twoBytes((v|alphaByte)>>8)*k)<<16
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

func (s *surface) readAny(out []rgba, points []point, corner image.Point) {
	if direct, ok := s.Source.(image.RGBA64Image); ok && s.Kind != pixel.Paletted {
		for i, p := range points {
			out[i] = fromColor(direct.RGBA64At(corner.X+int(p.x), corner.Y+int(p.y)))
		}
		return
	}
	for i, p := range points {
		out[i] = fromColor(s.at(corner.X+int(p.x), corner.Y+int(p.y)))
	}
}

// blendBytes interpolates within quads straight from the image's bytes, and
// reports whether its format allows that.
func (s *surface) blendBytes(out []rgba, quads []quad, corner image.Point) bool {
	switch {
	case !s.inside:
		return false
	case s.isRGBA8():
		blendRGBA(out, quads, s.Pix[s.offset(corner, 4):], s.Stride, s.Straight)
	case s.holdsBytes(pixel.Gray) || s.holdsBytes(pixel.Alpha):
		blendLevels(out, quads, s.Pix[s.offset(corner, 1):], s.Stride, s.levelAlpha())
	case s.isPlainYCbCr():
		p := s.planesFrom(corner)
		p.blend(out, quads)
	default:
		return false
	}
	return true
}

func blendLevels(out []rgba, quads []quad, pix []uint8, stride int, alpha rgba) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		line := func(row int32) int64 {
			left, right := int64(pix[int(row)*stride+int(x.first)]), int64(pix[int(row)*stride+int(x.second)])
			return left<<16 + (right-left)*int64(x.fraction)
		}
		top, bottom := line(y.first), line(y.second)
		out[i] = rgba((top<<16+(bottom-top)*int64(y.fraction))*0x101>>32)*eachChannel | alpha
	}
}

// blendRGBA weighs two channels at a time. The four weights sum to 1<<24, so
// the sum for a channel fits 32 bits.
func blendRGBA(out []rgba, quads []quad, pix []uint8, stride int, straight bool) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		top, bottom, left, right := int(y.first)*stride, int(y.second)*stride, 4*int(x.first), 4*int(x.second)
		a, b, c, d := load(pix, top+left), load(pix, top+right), load(pix, bottom+left), load(pix, bottom+right)
		wd := rgba(x.fraction * y.fraction >> 8)
		wb, wc := rgba(x.fraction)<<8-wd, rgba(y.fraction)<<8-wd
		wa := 1<<24 - wb - wc - wd
		if straight && a&b&c&d < alphaByte { // alpha joins the weights
			wa, wb, wc, wd = wa*rgba(a>>24)/0xff, wb*rgba(b>>24)/0xff, wc*rgba(c>>24)/0xff, wd*rgba(d>>24)/0xff
			a, b, c, d = a|alphaByte, b|alphaByte, c|alphaByte, d|alphaByte
		}
		even := twoBytes(a)*wa + twoBytes(b)*wb + twoBytes(c)*wc + twoBytes(d)*wd
		odd := twoBytes(a>>8)*wa + twoBytes(b>>8)*wb + twoBytes(c>>8)*wc + twoBytes(d>>8)*wd
		const low24 = 0xffffff * pairOfOne // x + x>>8 takes 255<<24 to full<<16
		out[i] = (even+even>>8&low24)>>16&pair | (odd+odd>>8&low24)&^pair
	}
}

// A paletteCache converts each colour of a palette when a pixel first has it.
type paletteCache struct {
	known  [256]bool
	colors [256]rgba
}

// read is s.read for a paletted image.
func (t *paletteCache) read(s *surface, out []rgba, points []point, corner image.Point) {
	pix, stride := s.Pix[s.offset(corner, 1):], s.Stride
	out = out[:len(points)]
	for i, p := range points {
		index := pix[int(p.y)*stride+int(p.x)]
		if !t.known[index] {
			t.known[index], t.colors[index] = true, s.entry(index)
		}
		out[i] = t.colors[index]
	}
}
