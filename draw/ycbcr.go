package draw

import (
	"image"

	"github.com/resample/resample/internal/pixel"
)

// hasShiftedChroma reports whether s is YCbCr without negative coordinates,
// where a shift would not find the chroma.
func (s *surface) hasShiftedChroma() bool {
	return s.Kind == pixel.YCbCr && min(s.Rect.Min.X, s.Rect.Min.Y) >= 0
}

// planes is a YCbCr image from some corner on.
type planes struct {
	luma, cb, cr             []uint8
	lumaStride, chromaStride int
	left, top                int  // of the corner, within its chroma cell
	across, down             uint // the logarithms of a cell's sides
}

func (s *surface) planesFrom(corner image.Point) planes {
	across, down := uint(s.Sub.X/2), uint(s.Sub.Y/2) // the sides are 1, 2 or 4
	cell := (corner.Y>>down-s.Rect.Min.Y>>down)*s.Cb.Stride + corner.X>>across - s.Rect.Min.X>>across
	return planes{
		s.Pix[s.offset(corner, 1):], s.Cb.Pix[cell:], s.Cr.Pix[cell:], s.Stride, s.Cb.Stride,
		corner.X & (s.Sub.X - 1), corner.Y & (s.Sub.Y - 1), across, down,
	}
}

func (p *planes) chromaRow(y uint32) int    { return (p.top + int(y)) >> (p.down & 3) * p.chromaStride }
func (p *planes) chromaColumn(x uint32) int { return (p.left + int(x)) >> (p.across & 3) }

// The factors of color.YCbCr's RGBA method. They give 24 bits.
const (
	lumaFactor           = 0x10101
	redOfCr, blueOfCb    = 91881, 116130
	greenOfCb, greenOfCr = -22554, -46802
)

// fetch sets out to the samples of each point: Y in the lowest byte, then Cb and Cr.
func fetch[T uint32 | rgba](out []T, points []point, p *planes) {
	out = out[:len(points)]
	for i, at := range points {
		cell := p.chromaRow(at.y) + p.chromaColumn(at.x)
		out[i] = T(p.luma[int(at.y)*p.lumaStride+int(at.x)]) | T(p.cb[cell])<<8 | T(p.cr[cell])<<16
	}
}

// channels returns exactly what that method does for fetched samples, before it clips them and keeps 16 bits.
func channels(samples uint32) (r, g, b int32) {
	y, cb, cr := int32(samples&0xff)*lumaFactor, int32(samples>>8&0xff)-128, int32(samples>>16)-128
	return y + redOfCr*cr, y + greenOfCb*cb + greenOfCr*cr, y + blueOfCb*cb
}

func clip24(v int32) uint32 {
	if uint32(v) >= 1<<24 {
		return uint32(^v>>31) >> 8
	}
	return uint32(v)
}

// convert turns fetched samples into colours.
func convert(v []rgba) {
	for i, samples := range v {
		r, g, b := channels(uint32(samples))
		v[i] = rgba(clip24(r)>>8) | rgba(clip24(g)>>8)<<16 | rgba(clip24(b)>>8)<<32 | opaque
	}
}

// convertBytes is convert, and then rgba.bytes.
func convertBytes(v []uint32) {
	for i, samples := range v {
		r, g, b := channels(samples)
		v[i] = clip24(r)>>16 | clip24(g)>>8&0xff00 | clip24(b)&0xff0000 | alphaByte
	}
}

// terms holds what each Y, Cb and Cr adds to a colour, with 14 bits a channel.
// The sum has 1<<14 added, so bit 14 says that a channel is in range, and bit
// 15 that it is above. Negative terms borrow from a channel that the sum repays.
var terms = func() (t struct{ y, cb, cr [256]rgba }) {
	term := func(r, g, b int) rgba { return rgba(int64(r>>10) + int64(g>>10)<<16 + int64(b>>10)<<32) }
	for v := range 256 {
		y, c := v*lumaFactor+1<<24, v-128
		t.y[v], t.cb[v], t.cr[v] = term(y, y, y), term(0, greenOfCb*c, blueOfCb*c), term(redOfCr*c, greenOfCr*c, 0)
	}
	return t
}()

// rough returns the clipped colour of a pixel, with 14 bits a channel.
func (p *planes) rough(luma, cell int) rgba {
	c := terms.y[p.luma[luma]] + terms.cb[p.cb[cell]] + terms.cr[p.cr[cell]]
	return c&(c>>14&eachChannel*0x3fff) | c>>15&eachChannel*0x3fff
}

// blend converts each tap before it interpolates, as x/image/draw does.
func (p *planes) blend(out []rgba, quads []quad) {
	out = out[:len(quads)]
	for i := range quads {
		x, y := &quads[i].across, &quads[i].down
		left, right, fx := p.chromaColumn(x.first), p.chromaColumn(x.second), rgba(x.fraction)
		row, cells := int(y.first)*p.lumaStride, p.chromaRow(y.first)
		top := p.rough(row+int(x.first), cells+left).mix(p.rough(row+int(x.second), cells+right), fx)
		row, cells = int(y.second)*p.lumaStride, p.chromaRow(y.second)
		bottom := p.rough(row+int(x.first), cells+left).mix(p.rough(row+int(x.second), cells+right), fx)
		c := top.mix(bottom, rgba(y.fraction))
		out[i] = c<<2 | c>>12&(3*eachChannel) | opaque
	}
}
