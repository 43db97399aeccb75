package sweep

import (
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"math/rand/v2"
)

// A format makes images of one type, full of noise.
type format struct {
	name string
	make func(image.Rectangle) image.Image
}

func noise() *rand.ChaCha8 { return rand.NewChaCha8([32]byte{}) }

// painted gives each pixel a random colour, whose alpha has the given bits set.
func painted[M draw.Image](name string, create func(image.Rectangle) M, alpha uint8) format {
	return format{name, func(r image.Rectangle) image.Image {
		m, random := create(r), noise()
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				v := random.Uint64()
				m.Set(x, y, color.NRGBA{R: uint8(v), G: uint8(v >> 8), B: uint8(v >> 16), A: uint8(v>>24) | alpha})
			}
		}
		return m
	}}
}

func planar(r image.Rectangle, ratio image.YCbCrSubsampleRatio) *image.NYCbCrA {
	m, random := image.NewNYCbCrA(r, ratio), noise()
	for _, plane := range [][]uint8{m.Y, m.Cb, m.Cr, m.A} {
		_, _ = random.Read(plane) // it never fails
	}
	// As in a photograph, most colours lie within RGB.
	for i := range m.Cb {
		m.Cb[i], m.Cr[i] = m.Cb[i]/8+112, m.Cr[i]/8+112
	}
	return m
}

func yCbCr(name string, ratio image.YCbCrSubsampleRatio) format {
	return format{name, func(r image.Rectangle) image.Image { return &planar(r, ratio).YCbCr }}
}

func uniform(name string, c color.Color) format {
	return format{name, func(image.Rectangle) image.Image { return image.NewUniform(c) }}
}

// foreign is a type that neither package knows.
type foreign struct{ draw.RGBA64Image }

const opaque, translucent = 0xff, 0

var (
	rgba     = painted("rgba", image.NewRGBA, opaque)
	nrgba    = painted("nrgba", image.NewNRGBA, opaque)
	gray     = painted("gray", image.NewGray, opaque)
	alpha    = painted("alpha", image.NewAlpha, translucent)
	rgba64   = painted("rgba64", image.NewRGBA64, opaque)
	cmyk     = painted("cmyk", image.NewCMYK, opaque)
	unknown  = painted("foreign", func(r image.Rectangle) foreign { return foreign{image.NewRGBA(r)} }, translucent)
	paletted = painted("paletted", func(r image.Rectangle) *image.Paletted { return image.NewPaletted(r, palette.Plan9) }, opaque)

	// Searching a long palette would hide all else that a call does.
	twoColours = painted("paletted", func(r image.Rectangle) *image.Paletted {
		return image.NewPaletted(r, color.Palette{color.Black, color.White})
	}, opaque)

	destinations = []format{rgba, nrgba, gray, alpha, rgba64, cmyk, twoColours, unknown}

	sources = []format{
		rgba, nrgba, gray, alpha, rgba64, cmyk, paletted, unknown,
		painted("rgba-alpha", image.NewRGBA, translucent),
		painted("nrgba-alpha", image.NewNRGBA, translucent),
		painted("nrgba64-alpha", image.NewNRGBA64, translucent),
		painted("gray16", image.NewGray16, opaque),
		yCbCr("ycbcr420", image.YCbCrSubsampleRatio420),
		yCbCr("ycbcr444", image.YCbCrSubsampleRatio444),
		{"nycbcra", func(r image.Rectangle) image.Image { return planar(r, image.YCbCrSubsampleRatio420) }},
		uniform("uniform", color.White),
		uniform("uniform-alpha", color.RGBA{R: 90, G: 40, A: 120}),
	}
)
