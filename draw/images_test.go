package draw_test

import (
	"image"
	"image/color"
	"math/rand/v2"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
)

// A format makes images of one type. The same seed gives the same image.
type format struct {
	name string
	make func(r image.Rectangle, p *painter) image.Image
}

// A painter gives random colours that are valid, and often extreme.
type painter struct {
	*rand.Rand
	opaque bool
}

func newPainter(seed uint64, opaque bool) *painter {
	return &painter{rand.New(rand.NewPCG(seed, 0)), opaque}
}

func (p *painter) sample() uint16 {
	v := p.Uint32()
	return [...]uint16{0, 0xffff, uint16(v >> 22), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16)}[v&7]
}

func (p *painter) color() color.NRGBA64 {
	c := color.NRGBA64{R: p.sample(), G: p.sample(), B: p.sample(), A: 0xffff}
	if !p.opaque {
		c.A = p.sample()
	}
	return c
}

func (p *painter) fill(planes ...[]uint8) {
	for _, plane := range planes {
		for i := range plane {
			plane[i] = uint8(p.sample() >> 8)
		}
	}
}

func (p *painter) paint(m draw.RGBA64Image) {
	b := m.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			m.SetRGBA64(x, y, premultiplied(p.color()))
		}
	}
}

func premultiplied[C color.Color](c C) color.RGBA64 {
	r, g, b, a := c.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: uint16(a)}
}

type subImager interface {
	draw.RGBA64Image
	SubImage(image.Rectangle) image.Image
}

// settable makes parts of larger images, so that strides are not widths.
func settable[M subImager](name string, create func(image.Rectangle) M) format {
	return format{name, func(r image.Rectangle, p *painter) image.Image {
		m := create(r.Inset(-p.IntN(2)))
		p.paint(m)
		return m.SubImage(r)
	}}
}

func buffer[T uint8 | uint16 | float32](name string, channels int) format {
	return settable(name, func(r image.Rectangle) *resample.Buffer[T] { return resample.NewBuffer[T](r, channels) })
}

// newYCbCr leaves a margin: package image makes too little chroma for some negative bounds.
func newYCbCr(r image.Rectangle, p *painter) *image.NYCbCrA {
	m := image.NewNYCbCrA(r.Inset(-4), image.YCbCrSubsampleRatio(p.IntN(6)))
	p.fill(m.Y, m.Cb, m.Cr, m.A)
	return m.SubImage(r).(*image.NYCbCrA)
}

// plain has only the methods of a draw.Image, and direct those of a draw.RGBA64Image.
type (
	plain  struct{ draw.Image }
	direct struct{ draw.RGBA64Image }
)

var (
	rgbaFormat   = settable("RGBA", image.NewRGBA)
	nrgbaFormat  = settable("NRGBA", image.NewNRGBA)
	grayFormat   = settable("Gray", image.NewGray)
	alphaFormat  = settable("Alpha", image.NewAlpha)
	rgba64Format = settable("RGBA64", image.NewRGBA64)

	ycbcrFormat   = format{"YCbCr", func(r image.Rectangle, p *painter) image.Image { return &newYCbCr(r, p).YCbCr }}
	uniformFormat = format{"Uniform", func(_ image.Rectangle, p *painter) image.Image { return image.NewUniform(p.color()) }}

	palettedFormat = format{"Paletted", func(r image.Rectangle, p *painter) image.Image {
		m := image.NewPaletted(r, make(color.Palette, 2+p.IntN(8)))
		for i := range m.Palette {
			m.Palette[i] = color.NRGBAModel.Convert(p.color())
		}
		for i := range m.Pix {
			m.Pix[i] = uint8(p.IntN(len(m.Palette)))
		}
		return m
	}}

	destinations = []format{
		rgbaFormat, nrgbaFormat, grayFormat, alphaFormat, rgba64Format, palettedFormat,
		settable("NRGBA64", image.NewNRGBA64),
		settable("Gray16", image.NewGray16),
		settable("Alpha16", image.NewAlpha16),
		settable("CMYK", image.NewCMYK),
		buffer[uint8]("Buffer8x3", 3),
		buffer[uint16]("Buffer16x2", 2),
		buffer[float32]("Buffer32x4", 4),
		{"plain", func(r image.Rectangle, p *painter) image.Image { return plain{rgbaFormat.make(r, p).(draw.Image)} }},
		{"direct", func(r image.Rectangle, p *painter) image.Image {
			return direct{rgba64Format.make(r, p).(draw.RGBA64Image)}
		}},
	}

	sources = append([]format{
		ycbcrFormat, uniformFormat,
		{"NYCbCrA", func(r image.Rectangle, p *painter) image.Image { return newYCbCr(r, p) }},
	}, destinations...)

	masks = []format{
		alphaFormat, alphaFormat, nrgbaFormat, rgba64Format, grayFormat, palettedFormat, uniformFormat,
		{"Rectangle", func(r image.Rectangle, _ *painter) image.Image { return r }},
	}
)

func colorAt(m image.Image, x, y int) color.RGBA64 {
	if d, ok := m.(image.RGBA64Image); ok {
		return d.RGBA64At(x, y)
	}
	return premultiplied(m.At(x, y))
}

// levels returns the greatest difference between two colours, in 8-bit levels.
func levels(a, b color.RGBA64) int {
	apart := func(u, v uint16) int { return int(max(u, v)>>8) - int(min(u, v)>>8) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B), apart(a.A, b.A))
}

// A recorder is a destination that notes which pixels are set.
type recorder struct {
	image.Rectangle
	set *image.Alpha
}

func newRecorder(r image.Rectangle) recorder { return recorder{r, image.NewAlpha(r)} }

func (r recorder) Set(x, y int, _ color.Color) { r.set.SetAlpha(x, y, color.Alpha{A: 0xff}) }
