package pixel

import (
	"image/color"
	"math"
)

// A Palette is a color.Palette without its interfaces. Indices past its end are transparent.
type Palette struct {
	Colors [256]Color

	// Opaque and InBytes hold if they do for every colour.
	Opaque, InBytes bool

	bytes [256][4]uint8
	size  int
}

// Load sets p to at most 256 colours.
func (p *Palette) Load(colors color.Palette) {
	if len(colors) < p.size {
		clear(p.Colors[len(colors):p.size])
		clear(p.bytes[len(colors):p.size])
	}
	p.size = len(colors)
	alphas, exact := uint8(math.MaxUint8), true
	for i, c := range colors {
		// Decoders give color.RGBA, and need no conversion.
		if v, ok := c.(color.RGBA); ok {
			words, bytes := &p.Colors[i], &p.bytes[i]
			words[0], words[1], words[2], words[3] = uint16(v.R)*0x101, uint16(v.G)*0x101, uint16(v.B)*0x101, uint16(v.A)*0x101
			bytes[0], bytes[1], bytes[2], bytes[3] = v.R, v.G, v.B, v.A
			alphas &= v.A
			continue
		}
		v := ColorOf(c)
		p.Colors[i], p.bytes[i], exact = v, v.bytes(), exact && v.InBytes()
		if !v.Opaque() {
			alphas = 0
		}
	}
	p.Opaque, p.InBytes = alphas == math.MaxUint8, exact
}

// Nearest returns the index that color.Palette.Index would.
func (p *Palette) Nearest(c color.RGBA64) uint8 {
	apart := func(a, b uint16) uint32 {
		d := uint32(a) - uint32(b)
		return d * d >> 2
	}
	index, least := 0, uint32(math.MaxUint32)
	for i := range p.Colors[:p.size] {
		v := &p.Colors[i]
		if sum := apart(v[0], c.R) + apart(v[1], c.G) + apart(v[2], c.B) + apart(v[3], c.A); sum < least {
			index, least = i, sum
		}
	}
	return uint8(index)
}
