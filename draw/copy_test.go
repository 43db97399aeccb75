package draw_test

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	xdraw "golang.org/x/image/draw"

	"github.com/resample/resample/draw"
)

// Copies and fills of 8-bit pixels have loops of their own.
func TestPlainCopiesMatchXImage(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for seed := range uint64(2000) {
		bounds, from := randomRect(r, 1, 12), randomRect(r, 1, 12)
		got, want := noise(bounds, seed), noise(bounds, seed)
		other, op := noise(from, seed+1), pick(r, draw.Src, draw.Src, draw.Over)
		flat := image.NewUniform(pick[color.Color](r, red, color.NRGBA64{R: 999, G: 40000, A: 30000}))
		kind := r.IntN(4)
		if kind == 0 {
			from = bounds
		}
		ends := func(m *image.RGBA) (draw.Image, image.Image) {
			if kind == 1 {
				return (*image.NRGBA)(m), (*image.NRGBA)(other)
			}
			return m, [...]image.Image{0: m, 2: other, 3: flat}[kind]
		}
		dp, sr := bounds.Min.Add(image.Pt(r.IntN(11)-5, r.IntN(11)-5)), near(r, from)
		dst, src := ends(got)
		draw.Copy(dst, dp, src, sr, op, nil)
		dst, src = ends(want)
		if xdraw.Copy(dst, dp, src, sr, op, nil); !bytes.Equal(got.Pix, want.Pix) {
			t.Fatalf("seed %d: %v of %T %v to %v in %v, op %v: the bytes differ", seed, sr, src, from, dp, bounds, op)
		}
	}
}
