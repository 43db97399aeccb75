package pixel

import (
	"image/color"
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
