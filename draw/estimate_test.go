package draw_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/resample/resample/draw"
)

// Errors in noise cancel. Adding one number again and again rounds the same way each time, so a
// box over nearly flat colour comes close to an estimate's bound. Here its mean is also near a step.
func TestEstimatesAtTheirWorstMatchXImage(t *testing.T) {
	t.Parallel()
	box := custom("box", 0.5, func(float64) float64 { return 1 })
	const steps, offsets = 16, 17
	dr := image.Rect(0, 0, 16, steps*offsets)
	for _, taps := range []int{91, 100, 107} {
		for _, along := range []image.Point{{1, 0}, {0, 1}} {
			window := image.Pt(1, 1).Add(along.Mul(taps - 1))
			src := image.NewRGBA64(image.Rect(0, 0, dr.Dx()*window.X, dr.Dy()*window.Y))
			for i := range src.Pix {
				src.Pix[i] = 0xff
			}
			// A row with many bytes in doubt would be summed exactly, so each has only one such pixel.
			for y := range dr.Dy() {
				step := uint16(y/offsets+1) << 8
				below := taps/2 + y%offsets - offsets/2
				for k := range taps {
					c := color.RGBA64{step, -step, -step - steps<<8, 0xffff}
					if k < below {
						c = color.RGBA64{c.R - 1, c.G - 1, c.B - 1, 0xffff}
					}
					src.SetRGBA64(k*along.X, y*window.Y+k*along.Y, c)
				}
			}
			mustDraw(t, &trial{pair: box, dst: rgbaFormat, src: rgba64Format, op: draw.Src, bounds: dr, dr: dr, sr: src.Rect, source: src})
		}
	}
}
