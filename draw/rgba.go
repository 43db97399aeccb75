package draw

import (
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

// An rgba is a colour of row.DrawOps: 16 bits each of premultiplied red, green,
// blue and alpha, from the lowest up.
type rgba = uint64

const (
	full = 0xffff

	eachChannel rgba = 0x0001_0001_0001_0001
	opaque      rgba = full << 48
)

func pack(r, g, b, a uint32) rgba {
	return rgba(uint16(r)) | rgba(uint16(g))<<16 | rgba(uint16(b))<<32 | rgba(a)<<48
}

func packColor(c color.RGBA64) rgba { return pack(uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A)) }

func unpack(c rgba) color.RGBA64 {
	return color.RGBA64{R: uint16(c), G: uint16(c >> 16), B: uint16(c >> 32), A: uint16(c >> 48)}
}

// swapBytes turns four samples, loaded as one little-endian number, to or from big-endian.
func swapBytes(c rgba) rgba {
	const low = 0xff * eachChannel
	return c&low<<8 | c>>8&low
}

// luma returns the level that color.Gray16Model gives.
func luma(c rgba) uint16 {
	return pixel.Luma(uint16(c), uint16(c>>16), uint16(c>>32))
}
