package pixel

import (
	"encoding/binary"
	"image"
	"image/color"

	"github.com/resample/resample/internal/row"
)

// toRGBA expands the bytes of each layout.
var toRGBA = [...]*row.Shuffle{
	Gray:      row.NewShuffle(1, 0, 0, 0, row.Opaque),
	GrayAlpha: row.NewShuffle(2, 0, 0, 0, 1),
	RGB:       row.NewShuffle(3, 0, 1, 2, row.Opaque),
	Alpha:     row.NewShuffle(1, 0, 0, 0, 0),
}

var dropAlpha = row.NewShuffle(4, 0, 1, 2)

// A Color is premultiplied RGBA with 16 bits.
type Color [4]uint16

// ColorOf returns c, or transparent for nil.
func ColorOf(c color.Color) Color {
	if c == nil {
		return Color{}
	}
	r, g, b, a := c.RGBA()
	return Color{uint16(r), uint16(g), uint16(b), uint16(a)}
}

// Opaque reports whether c hides what is under it.
func (c Color) Opaque() bool { return c[3] == 0xffff }

// InBytes reports whether 8 bits hold c exactly.
func (c Color) InBytes() bool { return c[0]%257|c[1]%257|c[2]%257|c[3]%257 == 0 }

// RGBA64 returns c in the type of package color.
func (c Color) RGBA64() color.RGBA64 { return color.RGBA64{R: c[0], G: c[1], B: c[2], A: c[3]} }

func (c Color) bytes() [4]uint8 {
	return [4]uint8{uint8(c[0] >> 8), uint8(c[1] >> 8), uint8(c[2] >> 8), uint8(c[3] >> 8)}
}

func (c Color) floats() [4]float32 {
	const unit = 1.0 / 0xffff
	return [4]float32{float32(c[0]) * unit, float32(c[1]) * unit, float32(c[2]) * unit, float32(c[3]) * unit}
}

// As returns the channels of c in layout l, and zeros after them.
func (c Color) As(l Layout) Color {
	luma := Luma(c[0], c[1], c[2])
	return [...]Color{Gray: {luma}, GrayAlpha: {luma, c[3]}, RGB: {c[0], c[1], c[2]}, RGBA: c, Alpha: {c[3]}}[l]
}

// Luma returns the level that color.Gray16Model gives.
func Luma(r, g, b uint16) uint16 {
	return uint16((row.LumaOfRed*uint32(r) + row.LumaOfGreen*uint32(g) + row.LumaOfBlue*uint32(b) + 1<<15) >> 16)
}

// A byteDecoder turns 8-bit pixels into RGBA bytes.
type byteDecoder struct {
	ops   *row.Ops
	image *Image
	last  image.Point // the corner given to decodeRect

	likeLibjpeg bool
	upsampler   upsampler
}

func (d *byteDecoder) decode(dst []uint8, x, y int) {
	switch m := d.image; m.Kind {
	case YCbCr:
		if d.likeLibjpeg {
			d.upsampler.convert(d.ops, m, dst, x, y)
		} else {
			m.convertPlanes(d.ops, dst, x, y, storedMatrix)
		}
	case Paletted:
		m.Table.lookUp(dst, m.From(x, y)[:len(dst)/4])
	default:
		d.ops.Shuffle(dst, m.From(x, y), toRGBA[m.Layout])
	}
}

func (d *byteDecoder) decodeRect(dst []uint8, stride int, r image.Rectangle) bool {
	step := r.Min.Sub(d.last) // a warp's next patch tends to lie as far on again
	d.last = r.Min
	return d.image.Kind == YCbCr && !d.likeLibjpeg && d.image.convertCells(d.ops, dst, stride, r, step)
}

// A floatDecoder turns any pixels into premultiplied floats.
type floatDecoder struct {
	byteDecoder
	layout Layout     // the image's own, or RGBA
	linear *row.Curve // to linear light, or nil
	alpha  bool       // the fourth channel is alpha
	bytes  []uint8
	colors []uint64
	narrow []float32 // pixels in the image's layout
}

// decode may overwrite Slack floats past dst.
func (d *floatDecoder) decode(dst []float32, x, y int) {
	d.load(dst, x, y)
	d.prepare(dst, d.image.Straight, d.linear)
}

func (d *floatDecoder) decodeRect([]float32, int, image.Rectangle) bool { return false }

// prepare makes v premultiplied and, if there is a curve, linear.
func (d *floatDecoder) prepare(v []float32, straight bool, curve *row.Curve) {
	if !straight && curve == nil {
		return
	}
	v = v[:row.RoundUp(len(v))]
	// Dividing and multiplying by 1 changes nothing, so skipping it is the same.
	translucent := d.alpha && (straight || !d.ops.Opaque(v))
	if curve != nil {
		if translucent && !straight {
			d.ops.Unpremultiply(v, 0)
		}
		d.ops.Transfer(v, curve, d.alpha)
	}
	if translucent {
		d.ops.Premultiply(v)
	}
}

// rowsAhead is how far down the source is prefetched: drivers read it from the top.
const rowsAhead = 4

func (d *floatDecoder) load(dst []float32, x, y int) {
	m := d.image
	n := len(dst) / d.layout.Channels()
	switch {
	case m.Kind == YCbCr || m.Kind == Paletted && m.Table.InBytes || m.Kind == Packed && m.Depth == 1 && m.Layout != d.layout:
		d.byteDecoder.decode(row.Grow(&d.bytes, len(dst)), x, y)
		d.ops.FromBytes(dst, d.bytes, 0)
	case m.Kind == Packed && m.Layout == d.layout:
		d.loadPacked(dst, x, y)
	case m.Kind == Packed:
		d.loadPacked(row.Grow(&d.narrow, n*m.Layout.Channels()), x, y)
		expand(d.ops, dst, d.narrow, m.Layout)
	case m.Kind == CMYK:
		d.loadInks(dst, m.From(x, y))
	case m.Kind == Uniform:
		*(*[4]float32)(dst) = ColorOf(m.Source.At(x, y)).floats()
		Repeat(dst, dst[:4])
	default:
		d.loadWords(row.Grow(&d.bytes, 8*n), x, y)
		d.ops.FromWords(dst, d.bytes, false, 0)
	}
}

// loadPacked gives the samples of a Packed image in its own layout.
func (d *floatDecoder) loadPacked(dst []float32, x, y int) {
	switch m := d.image; m.Depth {
	case 1:
		d.ops.FromBytes(dst, m.From(x, y), rowsAhead*m.Stride)
	case 2:
		d.ops.FromWords(dst, m.From(x, y), m.BigEndian, rowsAhead*m.Stride)
	default:
		copy(dst, floatsOf(m.From(x, y)))
	}
}

func putWords(dst []uint8, r, g, b, a uint16) {
	binary.LittleEndian.PutUint64(dst, uint64(r)|uint64(g)<<16|uint64(b)<<32|uint64(a)<<48)
}

// loadWords sets dst to little-endian Colors, for the kinds that go a pixel at a time.
func (d *floatDecoder) loadWords(dst []uint8, x, y int) {
	m, n := d.image, len(dst)/8
	switch direct, isDirect := m.Source.(image.RGBA64Image); {
	case m.Kind == Paletted:
		for i, index := range m.From(x, y)[:n] {
			c := &m.Table.Colors[index]
			putWords(dst[8*i:], c[0], c[1], c[2], c[3])
		}
	case isDirect:
		for i := range n {
			c := direct.RGBA64At(x+i, y)
			putWords(dst[8*i:8*i+8], c.R, c.G, c.B, c.A)
		}
	default:
		for i := range n {
			c := ColorOf(m.Source.At(x+i, y))
			putWords(dst[8*i:], c[0], c[1], c[2], c[3])
		}
	}
}

func colorAt(m image.Image, x, y int) Color {
	if direct, ok := m.(image.RGBA64Image); ok {
		c := direct.RGBA64At(x, y)
		return Color{c.R, c.G, c.B, c.A}
	}
	return ColorOf(m.At(x, y))
}
