package tensor_test

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"
	"testing"

	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

// likeLibjpeg follows libjpeg-turbo's rules one sample at a time. The benchmarks' module compares with Pillow itself.
func likeLibjpeg(m *image.YCbCr) *image.RGBA {
	r, cell := m.Rect, reference.Cell(m.SubsampleRatio)
	wide := (r.Max.X-1)/2-r.Min.X/2 >= 2
	chroma := func(plane []uint8, x, y int) float64 {
		at := func(x, y int) int {
			return int(plane[m.COffset(min(max(x, r.Min.X), r.Max.X-1), min(max(y, r.Min.Y), r.Max.Y-1))])
		}
		// A pixel's neighbour on this side lies in the next nearest cell.
		dx, dy := x%2*2-1, y%2*2-1
		v := at(x, y)
		switch {
		case r.Min.X < 0 || r.Min.Y < 0:
		case cell == image.Pt(1, 2):
			v = (3*v + at(x, y+dy) + 1 + y%2) / 4
		case cell == image.Pt(2, 1) && wide:
			v = (3*v + at(x+dx, y) + 1 + x%2) / 4
		case cell == image.Pt(2, 2) && wide:
			v = (9*v + 3*at(x+dx, y) + 3*at(x, y+dy) + at(x+dx, y+dy) + 8 - x%2) / 16
		}
		return float64(v - 128)
	}
	fixed := func(factor float64) float64 { return math.Round(factor*65536) / 65536 }
	return opaque(r, func(x, y int) color.NRGBA {
		cb, cr := chroma(m.Cb, x, y), chroma(m.Cr, x, y)
		level := func(v float64) uint8 { return uint8(min(max(float64(m.Y[m.YOffset(x, y)])+math.Floor(v+0.5), 0), 255)) }
		return color.NRGBA{R: level(fixed(1.402) * cr), G: level(-fixed(0.34414)*cb - fixed(0.71414)*cr), B: level(fixed(1.772) * cb)}
	})
}

func TestPillowConvertsYCbCrAsLibjpegDoes(t *testing.T) {
	random := seeded(7)
	rectangles := []image.Rectangle{image.Rect(0, 0, 2300, 3), image.Rect(0, 0, 4, 9), image.Rect(0, 0, 5, 1), image.Rect(-5, -3, 60, 8)}
	for range cases(40) {
		rectangles = append(rectangles, image.Rect(0, 0, 1+random.IntN(200), 1+random.IntN(9)).Add(image.Pt(random.IntN(4), random.IntN(3))))
	}
	eachBackend(t, func(t *testing.T) {
		for _, r := range rectangles {
			for ratio := range image.YCbCrSubsampleRatio410 + 1 {
				src := image.NewYCbCr(r, ratio)
				scramble(random, src.Y, src.Cb, src.Cr)
				want := likeLibjpeg(src)
				want.Rect = r.Sub(r.Min)
				got := picture(t, src, tensor.Spec{Width: r.Dx(), Height: r.Dy(), Pillow: true})
				wantPicture(t, fmt.Sprint(r, ratio), got, want, color.RGBA{}, 0)
			}
		}
	})
}

// The values are those of Pillow 9.4 for the same file.
func TestAnEdgeOfColourInAJPEGIsAsInPython(t *testing.T) {
	halves := opaque(image.Rect(0, 0, 32, 16), func(x, _ int) color.NRGBA {
		return []color.NRGBA{{R: 200, G: 30, B: 30}, {R: 30, G: 60, B: 200}}[x/16]
	})
	var file bytes.Buffer
	if err := jpeg.Encode(&file, halves, &jpeg.Options{Quality: 95}); err != nil {
		t.Fatal(err)
	}
	src, err := jpeg.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := write[uint8](t, src, tensor.Spec{Width: 16, Height: 8, Kernel: kernels.Bilinear, Pillow: true})
	if want := []uint8{200, 169, 62, 31}; !slices.Equal(got[6:10], want) {
		t.Errorf("red is %v, want %v", got[6:10], want)
	}
}
