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

// A style is a kind of picture. The zero style is translucent noise.
type style struct {
	opaque  bool
	invalid bool        // colour may pass alpha
	checks  image.Point // unless it is zero, the sides of black and white squares
}

func randomStyle(r *rand.Rand) style {
	checks := image.Pt(pick(r, 1, 1, 2, 1000), pick(r, 1, 1, 2, 1000))
	return pick(r, style{}, style{}, style{invalid: true}, style{opaque: true}, style{opaque: true, checks: checks}, style{checks: checks})
}

// A painter gives random colours, which are often extreme.
type painter struct {
	*rand.Rand
	style
}

func newPainter(seed uint64, s style) *painter { return &painter{rand.New(rand.NewPCG(seed, 0)), s} }

func (p *painter) sample() uint16 {
	v := p.Uint32()
	return [...]uint16{0, 0xffff, uint16(v >> 22), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16), uint16(v >> 16)}[v&7]
}

func (p *painter) color() color.RGBA64 {
	c := color.NRGBA64{R: p.sample(), G: p.sample(), B: p.sample(), A: 0xffff}
	if !p.opaque {
		c.A = p.sample()
	}
	if p.invalid {
		return color.RGBA64(c)
	}
	return premultiplied(c)
}

// colorAt is color, or else white or black, which is transparent unless the style is opaque.
func (p *painter) colorAt(x, y int) color.RGBA64 {
	switch {
	case p.checks == image.Point{}:
		return p.color()
	case (x/p.checks.X+y/p.checks.Y)%2 == 0:
		return premultiplied(color.White)
	case p.opaque:
		return premultiplied(color.Black)
	}
	return color.RGBA64{}
}

func (p *painter) paint(m draw.RGBA64Image) {
	b := m.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			m.SetRGBA64(x, y, p.colorAt(x, y))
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
	for i := range m.Y {
		c := p.colorAt(i%m.YStride, i/m.YStride)
		m.Y[i], m.A[i] = uint8(c.R>>8), uint8(c.A>>8)
	}
	for i := range m.Cb {
		if m.Cb[i], m.Cr[i] = 128, 128; p.checks == (image.Point{}) {
			m.Cb[i], m.Cr[i] = uint8(p.sample()>>8), uint8(p.sample()>>8)
		}
	}
	return m.SubImage(r).(*image.NYCbCrA)
}

// plain has only the methods of a draw.Image, and direct those of a draw.RGBA64Image.
type (
	plain  struct{ draw.Image }
	direct struct{ draw.RGBA64Image }
)

// An inverted image replaces only At and Set, so it shows which methods a call uses.
type inverted struct{ *image.NRGBA }

func invert(c color.Color) color.Color {
	v := premultiplied(c)
	return color.RGBA64{R: v.A - min(v.R, v.A), G: v.G, B: v.B, A: v.A}
}

func (m inverted) At(x, y int) color.Color     { return invert(m.NRGBA.At(x, y)) }
func (m inverted) Set(x, y int, c color.Color) { m.NRGBA.Set(x, y, invert(c)) }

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
		{"inverted", func(r image.Rectangle, p *painter) image.Image {
			return inverted{nrgbaFormat.make(r, p).(*image.NRGBA)}
		}},
		{"direct", func(r image.Rectangle, p *painter) image.Image {
			return direct{rgba64Format.make(r, p).(draw.RGBA64Image)}
		}},
	}

	sources = append([]format{
		ycbcrFormat, uniformFormat,
		{"NYCbCrA", func(r image.Rectangle, p *painter) image.Image { return newYCbCr(r, p) }},
	}, destinations...)

	rectangleFormat = format{"Rectangle", func(r image.Rectangle, _ *painter) image.Image { return r }}
)

func colorAt(m image.Image, x, y int) color.RGBA64 {
	if d, ok := m.(image.RGBA64Image); ok {
		return d.RGBA64At(x, y)
	}
	return premultiplied(m.At(x, y))
}
