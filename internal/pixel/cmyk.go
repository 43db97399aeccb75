package pixel

import (
	"crypto/subtle"
	"math/bits"
	"slices"

	"github.com/resample/resample/internal/row"
)

var fullInks, blacks = slices.Repeat([]uint8{0xff}, 8*piece), slices.Repeat([]uint64{0xffff << 48}, piece)

// InksToColors sets at most a piece of colours from CMYK, and spoils the rest of their last octet. As in package
// color, the lack of an ink is masked by the lack of black. ahead is as in row.Ops.
func InksToColors(ops *row.Ops, colors []uint64, inks []uint8, ahead int) {
	ops.ToColors(colors, inks, ahead)
	subtle.XORBytes(BytesOf(colors), BytesOf(colors), fullInks[:8*len(colors)]) // it is vector code
	colors = colors[:row.WholeOctets(len(colors))]
	ops.MaskColors(colors, colors, 0)
	ops.CompositeColors(colors, blacks, colors)
}

// loadInks is load for CMYK.
func (d *floatDecoder) loadInks(dst []float32, inks []uint8) {
	n := len(dst) / 4
	colors := row.Grow(&d.colors, row.WholeOctets(n))
	InksToColors(d.ops, colors[:n], inks[:4*n], rowsAhead*d.image.Stride)
	for i := 0; i < n && HostBigEndian; i++ {
		colors[i] = bits.ReverseBytes64(colors[i])
	}
	d.ops.FromWords(dst, BytesOf(colors), false, 0)
}

// Inks returns what color.RGBToCMYK does, with cyan in the lowest byte. It takes
// one division, not three.
func Inks(r, g, b uint8) uint32 {
	white := max(uint32(r), uint32(g), uint32(b))
	scale := 0xff<<16/max(white, 1) + 1
	return (white-uint32(r))*scale>>16 | (white-uint32(g))*scale>>16<<8 | (white-uint32(b))*scale>>16<<16 | (0xff-white)<<24
}

// AsInks returns a CMYK image as four independent channels.
func (m *Image) AsInks() Image {
	inks := *m
	inks.Kind, inks.Independent = Packed, true
	return inks
}

// AsInks returns the four inks that print c over black.
func (c Color) AsInks() (inks Color) {
	level := func(v uint16) uint8 { return uint8((uint32(v) + 128) / 257) }
	all := Inks(level(c[0]), level(c[1]), level(c[2]))
	for i := range inks {
		inks[i] = 257 * uint16(uint8(all>>(8*i)))
	}
	return inks
}
