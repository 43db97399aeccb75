package draw_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
)

// These are the calls that x/image/draw gets wrong.

var red = color.RGBA{R: 0xff, A: 0xff}

func solid(r image.Rectangle, c color.Color) *image.RGBA {
	m := image.NewRGBA(r)
	draw.Draw(m, r, image.NewUniform(c), image.Point{}, draw.Src)
	return m
}

// wantRedIn checks that m is red within r, and as in before elsewhere.
func wantRedIn(t *testing.T, name string, m image.Image, r image.Rectangle, before color.Color) {
	t.Helper()
	b := m.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			want := before
			if image.Pt(x, y).In(r) {
				want = red
			}
			if got := colorAt(m, x, y); got != premultiplied(want) {
				t.Fatalf("%s on %T: (%d,%d) is %v, want %v", name, m, x, y, got, want)
			}
		}
	}
}

// onEachCanvas runs a call for each interpolator, onto a destination that is
// drawn here and one that is handed over. It must paint just r red.
func onEachCanvas(t *testing.T, r image.Rectangle, call func(q draw.Interpolator, dst draw.Image)) {
	t.Helper()
	bounds := image.Rect(0, 0, 16, 16)
	for _, p := range pairs {
		for _, dst := range []draw.Image{image.NewRGBA64(bounds), image.NewPaletted(bounds, color.Palette{color.Transparent, red})} {
			call(p.ours, dst)
			wantRedIn(t, p.name, dst, r, color.Transparent)
		}
	}
}

func TestWholeShiftKeepsBothOffsets(t *testing.T) {
	src := solid(image.Rect(1, 6, 5, 9), red)
	onEachCanvas(t, image.Rect(3, 9, 7, 12), func(q draw.Interpolator, dst draw.Image) {
		q.Transform(dst, resample.Translation(2, 3), src, src.Rect, draw.Over, nil)
	})
}

func TestUniformObeysItsMasks(t *testing.T) {
	clip, sr := image.Rect(2, 3, 7, 9), image.Rect(0, 0, 8, 8)
	mask := image.NewAlpha(clip)
	draw.Draw(mask, clip, image.Opaque, image.Point{}, draw.Src)
	onEachCanvas(t, clip, func(q draw.Interpolator, dst draw.Image) {
		q.Transform(dst, resample.Scaling(2, 2), image.NewUniform(red), sr, draw.Over, &draw.Options{SrcMask: image.Opaque, DstMask: mask})
	})
	onEachCanvas(t, clip, func(q draw.Interpolator, dst draw.Image) {
		q.Scale(dst, dst.Bounds(), image.NewUniform(red), sr, draw.Over, &draw.Options{DstMask: clip})
	})
}

func TestMagnificationPast32Bits(t *testing.T) {
	src := solid(image.Rect(-4, -4, 4, 4), red)
	onEachCanvas(t, image.Rect(0, 0, 16, 16), func(q draw.Interpolator, dst draw.Image) {
		q.Transform(dst, resample.Scaling(3e9, 5e9), src, src.Rect, draw.Src, nil)
	})
}

func TestSourceWithoutRGBA64AtIsDrawn(t *testing.T) {
	src, dr := plain{solid(image.Rect(0, 0, 4, 4), red)}, image.Rect(0, 0, 8, 8)
	onEachCanvas(t, dr, func(q draw.Interpolator, dst draw.Image) { q.Scale(dst, dr, src, src.Bounds(), draw.Src, nil) })
	onEachCanvas(t, dr, func(q draw.Interpolator, dst draw.Image) {
		q.Transform(dst, resample.Scaling(2, 2), src, src.Bounds(), draw.Src, nil)
	})
}

func TestPixelWithoutWeightsTakesTheNearest(t *testing.T) {
	one := func(float64) float64 { return 1 }
	src, dr := solid(image.Rect(0, 0, 2, 2), red), image.Rect(0, 0, 9, 9)
	for _, q := range []*draw.Kernel{{Support: 0, At: one}, {Support: 0.01, At: one}, {Support: 0.5, At: one}} {
		scaled, transformed := image.NewRGBA(dr), image.NewRGBA(dr)
		q.Scale(scaled, dr, src, src.Rect, draw.Src, nil)
		q.Transform(transformed, resample.Scaling(4.5, 4.5), src, src.Rect, draw.Src, nil)
		wantRedIn(t, "Scale", scaled, dr, nil)
		wantRedIn(t, "Transform", transformed, dr, nil)
	}
}
