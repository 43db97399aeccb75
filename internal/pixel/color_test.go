package pixel

import (
	"image/color"
	standard "image/color/palette"
	"math/rand/v2"
	"testing"
)

func TestInksAreThoseOfPackageColor(t *testing.T) {
	for i := range 1 << 16 {
		r, g, b := uint8(i), uint8(i>>8), uint8(i>>8)/3
		c, m, y, k := color.RGBToCMYK(r, g, b)
		if got := Inks(r, g, b); got != uint32(c)|uint32(m)<<8|uint32(y)<<16|uint32(k)<<24 {
			t.Fatalf("Inks(%d, %d, %d) = %#x, want %d %d %d %d", r, g, b, got, c, m, y, k)
		}
	}
}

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
