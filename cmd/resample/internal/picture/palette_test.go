package picture

import (
	"image"
	"image/color"
	"testing"
)

func TestPaletteCoversMoreColoursThanAreCounted(t *testing.T) {
	// Every pair of red and green: 256 entries can cover them in 16×16 cells.
	m := image.NewRGBA(image.Rect(0, 0, 256, 256))
	for i := range 256 * 256 {
		m.SetRGBA(i%256, i/256, color.RGBA{uint8(i), uint8(i >> 8), 90, 255})
	}
	palette := choosePalette(m, 256)
	if len(palette) != 256 {
		t.Fatalf("got %d colours, want 256", len(palette))
	}
	for i := 0; i < 256*256; i += 37 {
		want := m.RGBAAt(i%256, i/256)
		got := palette.Convert(want).(color.RGBA)
		if max(got.R, want.R)-min(got.R, want.R) > 12 || max(got.G, want.G)-min(got.G, want.G) > 12 || got.B != want.B {
			t.Fatalf("the nearest to %v is %v, want it within half a cell and a coarse step", want, got)
		}
	}
}
