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

	bytes [256][4]uint8 // straight if the image is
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

// LoadPalette loads m's into p. If coarse, m may become Straight, which lets a PNG's translucent colours go as bytes. Those
// are up to a 65535th off the colours themselves; that would show in a result of more than 8 bits, or one divided by alpha.
func (m *Image) LoadPalette(p *Palette, coarse bool) {
	p.Load(m.Palette)
	m.Table, m.Straight = p, coarse && !p.InBytes && p.takeStraight(m.Palette)
}

// loadWithoutAlpha is Load for the colours as they are stored. Straight colour survives even an alpha of zero.
func (p *Palette) loadWithoutAlpha(colors color.Palette) {
	p.Load(colors)
	p.Opaque, p.InBytes = true, true
	for i, c := range colors {
		v := p.Colors[i]
		switch c := c.(type) {
		case color.NRGBA:
			v = Color{257 * uint16(c.R), 257 * uint16(c.G), 257 * uint16(c.B)}
		case color.NRGBA64:
			v = Color{c.R, c.G, c.B}
		}
		v[3] = math.MaxUint16
		p.Colors[i], p.bytes[i] = v, v.bytes()
		p.InBytes = p.InBytes && v.InBytes()
	}
}

// takeStraight gives p straight bytes, and reports true, if they hold all the colours that it has loaded.
func (p *Palette) takeStraight(colors color.Palette) bool {
	bytes := p.bytes
	for i, c := range colors {
		if v, ok := c.(color.NRGBA); ok {
			bytes[i] = [4]uint8{v.R, v.G, v.B, v.A}
		} else if v := p.Colors[i]; v != (Color{}) && (!v.Opaque() || !v.InBytes()) {
			return false
		}
	}
	p.InBytes, p.bytes = true, bytes
	return true
}

// Equal reports whether p and q list the same colours.
func (p *Palette) Equal(q *Palette) bool { return p.size == q.size && p.Colors == q.Colors }

// lookUp sets dst to the bytes of the colours at indices. Eight to a step spare most of the bounds checks.
func (p *Palette) lookUp(dst, indices []uint8) {
	table := &p.bytes
	for ; len(indices) >= 8 && len(dst) >= 32; dst, indices = dst[32:], indices[8:] {
		*(*[4]uint8)(dst), *(*[4]uint8)(dst[4:]) = table[indices[0]], table[indices[1]]
		*(*[4]uint8)(dst[8:]), *(*[4]uint8)(dst[12:]) = table[indices[2]], table[indices[3]]
		*(*[4]uint8)(dst[16:]), *(*[4]uint8)(dst[20:]) = table[indices[4]], table[indices[5]]
		*(*[4]uint8)(dst[24:]), *(*[4]uint8)(dst[28:]) = table[indices[6]], table[indices[7]]
	}
	for i, index := range indices {
		*(*[4]uint8)(dst[4*i:]) = table[index]
	}
}
