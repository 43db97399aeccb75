package pixel_test

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// eachPlanes calls test with noise in each subsampling, on either side of zero, and with sides that cut cells.
func eachPlanes(test func(m *image.YCbCr)) {
	for ratio := range image.YCbCrSubsampleRatio410 + 1 {
		for _, r := range []image.Rectangle{
			image.Rect(1, 1, 22, 7), image.Rect(3, 2, 9, 7), image.Rect(-9, -3, 12, 3), image.Rect(-13, -8, -6, -3), image.Rect(4, 2, 300, 6),
		} {
			m := image.NewYCbCr(r, ratio)
			scramble(m.Y, m.Cb, m.Cr)
			test(m)
		}
	}
}

func TestChromaIsReadWhereAtPutsIt(t *testing.T) {
	eachBackend(t, func(t *testing.T, ops *row.Ops) {
		eachPlanes(func(src *image.YCbCr) {
			r := src.Rect
			byRows, atOnce := image.NewRGBA(r), image.NewRGBA(r)
			convert(t, ops, byRows, src)
			converting(t, ops, atOnce, src, edge.Clamp).Bytes.ReadRect(atOnce.Pix, atOnce.Stride, r.Sub(r.Min))
			eachPoint(r, func(x, y int) {
				c, want := src.YCbCrAt(x, y), color.RGBA{A: math.MaxUint8}
				want.R, want.G, want.B = color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
				if byRows.RGBAAt(x, y) != want || atOnce.RGBAAt(x, y) != want {
					t.Fatalf("%v in %v: pixel (%d, %d) is %v and %v, want %v", src.SubsampleRatio, r, x, y, byRows.RGBAAt(x, y), atOnce.RGBAAt(x, y), want)
				}
			})
		})
	})
}

func TestACanvasStoresEveryColourAsPackageColorDoes(t *testing.T) {
	r := image.Rect(0, 0, 256, 256)
	dst := image.NewYCbCr(r, image.YCbCrSubsampleRatio444)
	eachBackend(t, func(t *testing.T, ops *row.Ops) {
		var c pixel.Canvas
		for red := 0; red < 256; red += 51 {
			c.Open(ops, describe(t, dst), r)
			eachPoint(r, func(x, y int) { copy(c.From(x, y), []uint8{uint8(red), uint8(x), uint8(y), 0}) })
			c.Store()
			eachPoint(r, func(x, y int) {
				var want color.YCbCr
				want.Y, want.Cb, want.Cr = color.RGBToYCbCr(uint8(red), uint8(x), uint8(y))
				if got := dst.YCbCrAt(x, y); got != want {
					t.Fatalf("(%d, %d, %d) becomes %v, want %v", red, x, y, got, want)
				}
			})
		}
	})
}

// Noise is mostly outside RGB, so none of it would survive the way there and back.
func TestALoadedCanvasStoresOnlyWhatHasChanged(t *testing.T) {
	eachBackend(t, func(t *testing.T, ops *row.Ops) {
		eachPlanes(func(dst *image.YCbCr) {
			before, at := image.NewYCbCr(dst.Rect, dst.SubsampleRatio), dst.Rect.Min.Add(image.Pt(5, 3))
			scramble(before.Y, before.Cb, before.Cr)
			var c pixel.Canvas
			c.Open(ops, describe(t, dst), dst.Rect)
			c.Load()
			copy(c.From(at.X, at.Y), []uint8{77, 77, 77})
			c.Store()
			eachPoint(dst.Rect, func(x, y int) {
				got, want := dst.YCbCrAt(x, y), before.YCbCrAt(x, y)
				if image.Pt(x, y) == at {
					want.Y = 77
				}
				sharesCell := dst.COffset(x, y) == dst.COffset(at.X, at.Y)
				if got.Y != want.Y || sharesCell == (got.Cb == want.Cb && got.Cr == want.Cr) {
					t.Fatalf("%v in %v: pixel (%d, %d) is %v, and was %v", dst.SubsampleRatio, dst.Rect, x, y, got, before.YCbCrAt(x, y))
				}
			})
		})
	})
}
