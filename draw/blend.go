package draw

import (
	"image"
	"slices"

	"github.com/resample/resample/internal/pixel"
)

// maxStaged is the most source pixels that are converted before they are blended.
const maxStaged = 4096

// stage sets the batch's staged colours to all of c.sr, row by row or column by column.
func (c *call) stage(byColumns bool) {
	b, size := &c.batch, c.sr.Size()
	b.staged = slices.Grow(b.staged[:0], size.X*size.Y)[:size.X*size.Y]
	length, along := size.X, 0
	if byColumns {
		length = size.Y
	}
	across := uint32(0)
	for out := range slices.Chunk(b.staged, len(b.tapPoints)) {
		points := b.tapPoints[:len(out)]
		for i := range points {
			if points[i] = (point{uint32(along), across}); byColumns {
				points[i] = point{across, uint32(along)}
			}
			if along++; along == length {
				along, across = 0, across+1
			}
		}
		c.readSource(out, points)
	}
}

// blendsBytes reports whether blend reads the bytes of the source, or of a glyph's mask, in place.
func (c *call) blendsBytes() bool {
	if c.opts.SrcMask == nil {
		return c.src.blendsBytes()
	}
	return c.src.Kind == pixel.Uniform && c.srcMask.blendsBytes()
}

// repaysStaging reports whether converting each source pixel once beats converting four for each result.
func (c *call) repaysStaging() bool {
	return area(c.sr) <= min(maxStaged, 3*area(c.visible)) && (!c.blendsBytes() || c.src.Kind == pixel.YCbCr)
}

// blend interpolates within each quad.
func (c *call) blend(out []rgba, quads []quad) {
	b := &c.batch
	direct, isDirect := c.source.(image.RGBA64Image)
	switch {
	case len(b.staged) > 0:
		blendStaged(out, quads, b.staged, c.sr.Dx())
	case c.blendsBytes() && c.opts.SrcMask == nil:
		c.src.blendBytes(out, quads, c.sr.Min)
	case c.blendsBytes(): // a glyph is one colour, so its mask can be blended in its place
		c.srcMask.blendBytes(out, quads, c.sr.Min.Add(c.opts.SrcMaskP))
		ink := fromColor(c.src.at(0, 0))
		for i, m := range out {
			out[i] = ink.times(m.alpha())
		}
	case isDirect && c.src.Kind == pixel.Other && c.opts.SrcMask == nil:
		blendDirect(out, quads, direct, c.sr.Min)
	default:
		for i := range quads {
			x, y, p := &quads[i].across, &quads[i].down, (*[4]point)(b.tapPoints[4*i:])
			p[0], p[1], p[2], p[3] = point{x.first, y.first}, point{x.second, y.first}, point{x.first, y.second}, point{x.second, y.second}
		}
		c.readSource(b.taps[:4*len(quads)], b.tapPoints[:4*len(quads)])
		for i := range quads {
			fx, fy, t := rgba(quads[i].across.fraction), rgba(quads[i].down.fraction), (*[4]rgba)(b.taps[4*i:])
			out[i] = t[0].mix(t[1], fx).mix(t[2].mix(t[3], fx), fy)
		}
	}
}

func blendStaged(out []rgba, quads []quad, staged []rgba, stride int) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		top, bottom, left, right, fx := int(y.first)*stride, int(y.second)*stride, int(x.first), int(x.second), rgba(x.fraction)
		out[i] = staged[top+left].mix(staged[top+right], fx).mix(staged[bottom+left].mix(staged[bottom+right], fx), rgba(y.fraction))
	}
}

// blendDirect weighs two channels at a time. The four weights sum to 1<<16.
func blendDirect(out []rgba, quads []quad, m image.RGBA64Image, corner image.Point) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		left, right, top, bottom := corner.X+int(x.first), corner.X+int(x.second), corner.Y+int(y.first), corner.Y+int(y.second)
		a, b, c, d := m.RGBA64At(left, top), m.RGBA64At(right, top), m.RGBA64At(left, bottom), m.RGBA64At(right, bottom)
		wd := rgba(x.fraction * y.fraction >> 16)
		wb, wc := rgba(x.fraction)-wd, rgba(y.fraction)-wd
		wa := 1<<16 - wb - wc - wd
		two := func(low, high uint16) rgba { return rgba(low) | rgba(high)<<32 }
		even := two(a.R, a.B)*wa + two(b.R, b.B)*wb + two(c.R, c.B)*wc + two(d.R, d.B)*wd
		odd := two(a.G, a.A)*wa + two(b.G, b.A)*wb + two(c.G, c.A)*wc + two(d.G, d.A)*wd
		out[i] = even>>16&pair | odd&^pair
	}
}

// blendsBytes reports whether the format of s allows blendBytes.
func (s *surface) blendsBytes() bool {
	return s.inside && (s.isRGBA8() || s.holdsLevels() || s.hasShiftedChroma() && !s.Straight)
}

// blendBytes interpolates within quads straight from the image's bytes.
func (s *surface) blendBytes(out []rgba, quads []quad, corner image.Point) {
	switch {
	case s.isRGBA8():
		blendRGBA(out, quads, s.Pix[s.offset(corner, 4):], s.Stride, s.Straight)
	case s.holdsLevels():
		blendLevels(out, quads, s.Pix[s.offset(corner, 1):], s.Stride, s.levelAlpha())
	default:
		p := s.planesFrom(corner)
		p.blend(out, quads)
	}
}

// blendLevels weighs both rows at once.
func blendLevels(out []rgba, quads []quad, pix []uint8, stride int, alpha rgba) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		top, bottom := int(y.first)*stride, int(y.second)*stride
		left := rgba(pix[top+int(x.first)]) | rgba(pix[bottom+int(x.first)])<<32
		right := rgba(pix[top+int(x.second)]) | rgba(pix[bottom+int(x.second)])<<32
		rows := left<<16 + (right-left)*rgba(x.fraction)
		upper := rgba(uint32(rows))
		out[i] = (upper<<16+(rows>>32-upper)*rgba(y.fraction))*0x101>>32*eachChannel | alpha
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
