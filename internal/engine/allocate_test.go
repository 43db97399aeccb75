package engine_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func TestFitSizes(t *testing.T) {
	for _, c := range []struct{ src, limit, want image.Point }{
		{image.Pt(40, 30), image.Pt(20, 20), image.Pt(20, 15)},
		{image.Pt(30, 40), image.Pt(20, 20), image.Pt(15, 20)},
		{image.Pt(4, 3), image.Pt(100, 60), image.Pt(80, 60)},
		{image.Pt(30, 20), image.Pt(10, 0), image.Pt(10, 7)},
		{image.Pt(30, 20), image.Pt(0, 3), image.Pt(5, 3)},
		{image.Pt(1000, 1), image.Pt(10, 10), image.Pt(10, 1)},
		{image.Pt(4, 2), image.Pt(math.MaxInt, 3), image.Pt(6, 3)},
	} {
		src := gray.noisy(box(3, -2, c.src.X, c.src.Y))
		got, err := resample.Fit(src, c.limit.X, c.limit.Y, nil)
		must(t, err)
		j := job{dst: gray, dr: image.Rectangle{Max: c.want}}
		samePixels(t, c, got, j.result(t, src))
	}
}

func TestFillCropsAboutTheCentre(t *testing.T) {
	src := rgba.noisy(box(3, -2, 40, 20))
	for crop, want := range map[image.Rectangle]image.Rectangle{
		box(13, -2, 20, 20): size(7, 7),
		box(3, 3, 40, 10):   size(60, 15),
		src.Bounds():        size(10, 5),
	} {
		got, err := resample.Fill(src, want.Dx(), want.Dy(), nil)
		must(t, err)
		samePixels(t, crop, got, job{dst: rgba, dr: want}.result(t, rgba.crop(src, crop, packed)))
	}
}

// kind names the type of img, with its channels if it is a Buffer.
func kind(img image.Image) string { return fmt.Sprintf("%T, %d", img, planesOf(img)[0].channels) }

func TestTypeOfTheResult(t *testing.T) {
	for _, f := range allFormats {
		resized := f
		switch {
		case slices.Contains(nYCbCrAs[:], f):
			resized = nrgba
		case f == paletted || f == palettedAlpha || f == cmyk:
			resized = rgba
		case f == foreign || f == foreign64:
			resized = rgba64
		}
		turned, linear := resized, resized
		switch {
		case slices.Contains(yCbCrs[:], f):
			turned, linear = rgba, rgba
		case f == gray:
			turned = rgba
		case f == gray16:
			turned = rgba64
		}
		check := func(call string, o resample.Options, want *format) {
			got, err := allocators[call](f.noisy(someRect), &o)
			must(t, err)
			if want := kind(want.noisy(someRect)); kind(got) != want || got.Bounds().Min != (image.Point{}) {
				t.Errorf("%s of %v with %+v: got %s at %v, want %s at the origin", call, f, o, kind(got), got.Bounds(), want)
			}
		}
		check("Fit", resample.Options{}, resized)
		check("Fill", resample.Options{}, resized)
		check("Fit", resample.Options{LinearLight: true}, linear)
		check("Fill", resample.Options{Kernel: kernels.BicubicMonotone}, linear)
		check("Rotate", resample.Options{}, turned)
		check("Rotate", resample.Options{Background: color.RGBA{255, 0, 0, 255}}, turned)
		check("Rotate", resample.Options{Background: color.White}, linear)
		check("Rotate", resample.Options{Edge: resample.EdgeReflect}, linear)
	}
}

func TestRotateByQuarterTurns(t *testing.T) {
	src := grayOf(3, 1, 2, 3, 4, 5, 6)
	src.Rect = src.Rect.Add(image.Pt(5, -9))
	for degrees, want := range map[float64]*image.Gray{
		0: src, 720: src,
		90:  grayOf(2, 3, 6, 2, 5, 1, 4),
		180: grayOf(3, 6, 5, 4, 3, 2, 1),
		-90: grayOf(2, 4, 1, 5, 2, 6, 3),
	} {
		got, err := resample.Rotate(src, degrees, nil)
		must(t, err)
		samePixels(t, degrees, got, want)
	}
}

func TestRotateGrowsTheCanvas(t *testing.T) {
	sr := box(5, -9, 40, 20)
	for degrees, dr := range map[float64]image.Rectangle{30: size(45, 38), -45: size(43, 43), 100: size(27, 43), 0.01: size(41, 21)} {
		j := job{dst: rgba, src: rgba, dr: dr, sr: sr, warp: affine(turned(dr, sr, degrees, 1))}
		got, err := resample.Rotate(j.source(), degrees, nil)
		if j.must(t, err); got.Bounds() != dr {
			t.Fatalf("by %v°: got %v, want %v", degrees, got.Bounds(), dr)
		}
		j.must(t, j.judge(got, j.source()))
	}
}
