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
	case s.Kind == pixel.Paletted:
		pix := s.Pix[s.offset(corner, 1):]
		for i, p := range points {
			out[i] = s.entry(pix[int(p.y)*s.Stride+int(p.x)])
		}
	case s.Kind == pixel.YCbCr && !s.Straight && min(s.Rect.Min.X, s.Rect.Min.Y) >= 0:
		s.readYCbCr(out, points, corner)
	default:
		s.readAny(out, points, corner)
	}
}

func readRGBA(out []rgba, points []point, pix []uint8, stride int, straight bool) {
	out = out[:len(points)]
	for i, p := range points {
		c := fromBytes(load(pix, int(p.y)*stride+4*int(p.x)))
		if straight && c < opaque {
			c = (c | opaque).times(c.alpha())
		}
		out[i] = c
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

func readLevels(out []rgba, points []point, pix []uint8, stride int, alpha rgba) {
	out = out[:len(points)]
	for i, p := range points {
		out[i] = rgba(pix[int(p.y)*stride+int(p.x)])*(0x101*eachChannel) | alpha
	}
}

// readYCbCr is read for an image without negative coordinates, where a shift divides.
func (s *surface) readYCbCr(out []rgba, points []point, corner image.Point) {
	across, down := uint(s.Sub.X/2)&3, uint(s.Sub.Y/2)&3 // the logarithms of 1, 2 and 4
	first := (corner.Y>>down-s.Rect.Min.Y>>down)*s.Cb.Stride + corner.X>>across - s.Rect.Min.X>>across
	luma, cb, cr := s.Pix[s.offset(corner, 1):], s.Cb.Pix[first:], s.Cr.Pix[first:]
	left, top := corner.X&(s.Sub.X-1), corner.Y&(s.Sub.Y-1) // within the first cell
	out = out[:len(points)]
	for i, p := range points {
		cell := (top+int(p.y))>>down*s.Cb.Stride + (left+int(p.x))>>across
		// This is the arithmetic of color.YCbCr's RGBA method, without a call.
		y, blue, red := int32(luma[int(p.y)*s.Stride+int(p.x)])*0x10101, int32(cb[cell])-128, int32(cr[cell])-128
		out[i] = channel(y+91881*red) | channel(y-22554*blue-46802*red)<<16 | channel(y+116130*blue)<<32 | opaque
	}
}

// channel clips a value that has 24 bits, and keeps 16.
func channel(v int32) rgba {
	if uint32(v) >= 1<<24 {
		v = ^v >> 31
	}
	return rgba(uint16(v >> 8))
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

const alphaByte = 0xff << 24

// twoBytes returns bytes 0 and 2 of v, 32 bits apart.
func twoBytes(v uint32) rgba { return (rgba(v) | rgba(v)<<16) & (0xff * pairOfOne) }
