package draw

import "image/color"

// An rgba is a premultiplied colour: 16 bits each of red, green, blue and
// alpha, from the lowest up. Its arithmetic takes two channels at a time, each
// with 16 bits of room above it, and truncates exactly as package image/draw does.
type rgba uint64

const (
	full = 0xffff

	pair        rgba = 0x0000ffff_0000ffff // red and blue
	pairOfOne   rgba = 0x00000001_00000001
	eachChannel rgba = 0x0001_0001_0001_0001
	lowBytes    rgba = 0x00ff00ff_00ff00ff
	opaque      rgba = full << 48
)

func pack(r, g, b, a uint32) rgba {
	return rgba(uint16(r)) | rgba(uint16(g))<<16 | rgba(uint16(b))<<32 | rgba(a)<<48
}

func fromColor(c color.RGBA64) rgba { return pack(uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A)) }

func (c rgba) color() color.RGBA64 {
	return color.RGBA64{R: uint16(c), G: uint16(c >> 16), B: uint16(c >> 32), A: uint16(c >> 48)}
}

func bytesOfColor(c color.RGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | uint32(c.A)<<24
}

// fromBytes widens four bytes, red the lowest.
func fromBytes(v uint32) rgba {
	c := (rgba(v) | rgba(v)<<16) & pair
	return (c | c<<8) & lowBytes * 0x101
}

// bytes undoes fromBytes.
func (c rgba) bytes() uint32 {
	c = c >> 8 & lowBytes
	c = (c | c>>8) & pair
	return uint32(c | c>>16)
}

// straight returns c with its colour divided by its alpha.
func (c rgba) straight() rgba {
	if a := uint32(c.alpha()); a != 0 && a != full {
		return pack(uint32(c&full)*full/a, uint32(c>>16&full)*full/a, uint32(c>>32&full)*full/a, a)
	}
	return c
}

func (c rgba) alpha() rgba { return c >> 48 }

// divideByFull divides two numbers of 32 bits, each at most full².
func divideByFull(v rgba) rgba { return (v + v>>16&pair + pairOfOne) >> 16 & pair }

// times returns c×k/full for k ≤ full.
func (c rgba) times(k rgba) rgba { return divideByFull(c&pair*k) | divideByFull(c>>16&pair*k)<<16 }

// plus adds channel by channel. Only a colour above its alpha can overflow, and it wraps.
func (c rgba) plus(d rgba) rgba { return (c&pair+d&pair)&pair | (c&^pair+d&^pair)&^pair }

// mix returns the colour f/65536 of the way from c to d, rounded.
func (c rgba) mix(d, f rgba) rgba {
	const half = pairOfOne << 15
	g := 1<<16 - f
	return (c&pair*g+d&pair*f+half)>>16&pair | (c>>16&pair*g+d>>16&pair*f+half)&^pair
}

const alphaByte = 0xff << 24

// twoBytes returns bytes 0 and 2 of v, 32 bits apart.
func twoBytes(v uint32) rgba { return (rgba(v) | rgba(v)<<16) & (0xff * pairOfOne) }
