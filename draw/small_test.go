package draw_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/draw"
)

// A Kernel's Scale of a small image has a route of its own.

func TestSmallFlatImageStaysFlat(t *testing.T) {
	colour := color.RGBA64{R: 0x1234, G: 1, B: 0xfedb, A: 0xfedc}
	src := image.NewRGBA64(image.Rect(0, 0, 15, 20))
	draw.Draw(src, src.Rect, image.NewUniform(colour), image.Point{}, draw.Src)
	for _, p := range pairs {
		for _, size := range []image.Point{{12, 16}, {31, 7}, {1, 1}} {
			dst := image.NewRGBA64(image.Rectangle{Max: size})
			p.ours.Scale(dst, dst.Rect, src, src.Rect, draw.Src, nil)
			for i := range size.X * size.Y {
				if got := dst.RGBA64At(i%size.X, i/size.X); got != colour {
					t.Fatalf("%s to %v: pixel %d is %v", p.name, size, i, got)
				}
			}
		}
	}
}

func TestLongThinImagesMatchXImage(t *testing.T) {
	for _, p := range pairs {
		for _, sizes := range [][2]image.Point{{{700, 1}, {300, 1}}, {{1, 300}, {2, 500}}, {{3, 2}, {90, 5}}, {{3, 1}, {1000, 1}}} {
			dr := image.Rectangle{Max: sizes[0]}
			mustDraw(t, plainTrial(p, scale, dr, dr, image.Rectangle{Max: sizes[1]}))
		}
	}
}

func TestWeightThatIsNotFiniteDrawsNothing(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1)} {
		q := &draw.Kernel{Support: 2, At: func(d float64) float64 {
			if d > 0.1 && d < 0.4 {
				return bad
			}
			return 1
		}}
		wantNothingDrawn(t, bad, func(dst draw.Image) { q.Scale(dst, square, solid(wider, red), wider, draw.Src, nil) })
	}
}
