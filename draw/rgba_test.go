package draw

import (
	"image/color"
	"math/rand/v2"
	"testing"
)

func TestTimesIsWholeDivision(t *testing.T) {
	for k := range uint32(full + 1) {
		r, g, b := full-k, k, (k*40503)&full
		if got, want := pack(r, g, b, full).times(rgba(k)), pack(r*k/full, g*k/full, b*k/full, k); got != want {
			t.Fatalf("times %d is %#x, want %#x", k, got, want)
		}
	}
}

func TestYCbCrIsThatOfPackageColor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for cb := range 256 {
		for cr := range 256 {
			for _, y := range []uint8{0, 0xff, uint8(random.Uint32())} {
				c, exact := color.YCbCr{Y: y, Cb: uint8(cb), Cr: uint8(cr)}, [1]rgba{}
				p := planes{luma: []uint8{c.Y}, cb: []uint8{c.Cb}, cr: []uint8{c.Cr}}
				fetch(exact[:], []point{{}}, &p)
				bytes := []uint32{uint32(exact[0])}
				convert(exact[:])
				convertBytes(bytes)
				if want := pack(c.RGBA()); exact[0] != want || bytes[0] != want.bytes() {
					t.Fatalf("%v is %#x and %#x, want %#x", c, exact[0], bytes[0], want)
				}
				// Each of up to three terms is cut to 14 bits.
				for shift := 0; shift < 48; shift += 16 {
					if d := int(exact[0]>>shift&full>>2) - int(p.rough(0, 0)>>shift&full); d < 0 || d > 2 {
						t.Fatalf("%v is roughly %#x, but %#x", c, p.rough(0, 0), exact[0])
					}
				}
			}
		}
	}
}
