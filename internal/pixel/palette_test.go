package pixel

import (
	"image/color"
	standard "image/color/palette"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPaletteIsThatOfPackageColor(t *testing.T) {
	var p Palette
	random := rand.New(rand.NewPCG(1, 2))
	for _, colors := range []color.Palette{standard.Plan9, {color.White, color.NRGBA{R: 9, A: 77}, color.White, color.RGBA{G: 5, A: 6}}} {
		p.Load(colors)
		for i := range 2000 {
			v := random.Uint64()
			c := color.RGBA64{R: uint16(v), G: uint16(v >> 16), B: uint16(v >> 32), A: uint16(v >> 48)}
			if i < len(colors) {
				c = ColorOf(colors[i]).RGBA64()
			}
			if got, want := p.Nearest(c), colors.Index(c); int(got) != want {
				t.Fatalf("%v has the index %d, want %d", c, got, want)
			}
		}
	}
	if p.Colors[4] != (Color{}) || p.bytes[255] != [4]uint8{} {
		t.Error("the longer palette shows past the end of the shorter")
	}
}

func TestAMatcherFindsTheSameIndexAmongFewColours(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	level := func() uint16 { // often on a face of a cube, or half way between two colours
		v := uint16(random.Uint32())
		return [...]uint16{v, v &^ (cubeSide - 1), v | (cubeSide - 1), v & 0xff00 / 2}[random.IntN(4)]
	}
	translucent := color.Palette{color.Transparent, color.NRGBA{R: 200, A: 250}, color.Gray{Y: 16}, color.Gray{Y: 48}}
	padded := slices.Concat(standard.WebSafe, slices.Repeat(color.Palette{color.Black}, 40))
	var p Palette
	var m matcher
	for _, colors := range []color.Palette{standard.Plan9, padded, translucent, {color.White}} {
		p.Load(colors)
		m.open(&p)
		for i := range 8000 {
			c := color.RGBA64{R: level(), G: level(), B: level(), A: math.MaxUint16 - uint16(i%8/7)*level()}
			if got, want := m.nearest(c), colors.Index(c); int(got) != want {
				t.Fatalf("among %d colours, %v has the index %d, want %d", len(colors), c, got, want)
			}
		}
		lists := 0
		for _, end := range m.ends {
			lists += int(min(end, 1))
		}
		if len(m.lists) > 8*lists {
			t.Errorf("among %d colours, %d cubes list %d", len(colors), lists, len(m.lists))
		}
	}
}

func TestAPaletteWithoutAlphaKeepsTheStoredColours(t *testing.T) {
	var p Palette
	p.loadWithoutAlpha(color.Palette{color.NRGBA{R: 200, G: 7}, color.RGBA{B: 50, A: 100}})
	if want := [][4]uint8{{200, 7, 0, 255}, {0, 0, 50, 255}}; !slices.Equal(p.bytes[:2], want) || !p.Opaque || !p.InBytes {
		t.Errorf("the colours are %v, want %v; opaque %t, in bytes %t", p.bytes[:2], want, p.Opaque, p.InBytes)
	}
}
