package pixel

import (
	"crypto/subtle"
	"math/bits"
	"slices"

	"github.com/resample/resample/internal/row"
)

var fullInks, blacks = slices.Repeat([]uint8{0xff}, 4*piece), slices.Repeat([]uint64{0xffff << 48}, piece)

// loadInks is load for CMYK, with the arithmetic of package color: the lack of an ink is masked by the lack of black.
func (d *floatDecoder) loadInks(dst []float32, inks []uint8) {
	n := len(dst) / 4
	lack, colors := row.Grow(&d.bytes, 4*n), row.Grow(&d.colors, row.WholeOctets(n))
	subtle.XORBytes(lack, inks, fullInks[:4*n]) // it is vector code
	d.ops.ToColors(colors[:n], lack, 0)
	d.ops.MaskColors(colors, colors, 0)
	d.ops.CompositeColors(colors, blacks, colors)
	for i := 0; i < n && HostBigEndian; i++ {
		colors[i] = bits.ReverseBytes64(colors[i])
	}
	d.ops.FromWords(dst, BytesOf(colors), false)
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
