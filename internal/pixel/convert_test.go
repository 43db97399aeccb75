package pixel_test

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/row"
)

func TestEveryColourIsMultipliedAndDividedByEveryAlpha(t *testing.T) {
	r := image.Rect(0, 0, 256, 256)
	straight, multiplied, divided := image.NewNRGBA(r), image.NewRGBA(r), image.NewNRGBA(r)
	eachPoint(r, func(c, a int) { straight.SetNRGBA(c, a, color.NRGBA{uint8(c), uint8(255 - c), uint8(c / 2), uint8(a)}) })
	eachBackend(t, func(t *testing.T, ops *row.Ops) {
		convert(t, ops, multiplied, straight)
		convert(t, ops, divided, (*image.RGBA)(straight)) // so some colours pass their alpha
		for i, v := range straight.Pix {
			level, alpha := float64(v), float64(straight.Pix[i|3])
			product, quotient := level*alpha/255, min(level, alpha)*255/max(alpha, 1)
			if i%4 == 3 {
				product, quotient = alpha, alpha
			}
			if math.Abs(float64(multiplied.Pix[i])-product) > 0.5 || math.Abs(float64(divided.Pix[i])-quotient) > 0.5 {
				t.Fatalf("%v at an alpha of %v gives %d and %d, want %.2f and %.2f", level, alpha, multiplied.Pix[i], divided.Pix[i], product, quotient)
			}
		}
	})
}

// packed returns an image of each format that holds its samples pixel after pixel.
func packed(r image.Rectangle) []draw.Image {
	all := []draw.Image{
		image.NewRGBA(r), image.NewNRGBA(r), image.NewGray(r), image.NewAlpha(r),
		image.NewRGBA64(r), image.NewNRGBA64(r), image.NewGray16(r), image.NewAlpha16(r),
	}
	for channels := 1; channels <= 4; channels++ {
		all = append(all, resample.NewBuffer[uint8](r, channels), resample.NewBuffer[uint16](r, channels), resample.NewBuffer[float32](r, channels))
	}
	return all
}

// The rows are longer than a piece.
func TestEveryFormatConvertsAsPackageColorDoes(t *testing.T) {
	r := image.Rect(-3, 1, 1070, 2)
	noise := image.NewNRGBA64(r)
	scramble(noise.Pix)
	sources := append(packed(r), image.NewCMYK(r))
	for _, src := range sources {
		draw.Draw(src, r, noise, r.Min, draw.Src)
	}
	eachBackend(t, func(t *testing.T, ops *row.Ops) {
		for _, src := range sources {
			for _, dst := range packed(r) {
				convert(t, ops, dst, src)
				wantConverted(t, dst, src)
			}
		}
	})
}

// wantConverted compares premultiplied colours. Package color truncates, at each of up to two steps.
func wantConverted(t *testing.T, dst, src image.Image) {
	t.Helper()
	tolerance := 2
	if describe(t, dst).Depth == 1 {
		tolerance = 2 * 257
	}
	eachPoint(dst.Bounds(), func(x, y int) {
		var got, want [4]uint32
		got[0], got[1], got[2], got[3] = dst.At(x, y).RGBA()
		want[0], want[1], want[2], want[3] = dst.ColorModel().Convert(src.At(x, y)).RGBA()
		for c := range got {
			if d := int(got[c]) - int(want[c]); max(d, -d) > tolerance {
				t.Fatalf("%T %v to %T %v: pixel %d is %v, want %v", src, describe(t, src).Format, dst, describe(t, dst).Format, x, got, want)
			}
		}
	})
}
