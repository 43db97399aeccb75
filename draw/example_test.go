package draw_test

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/draw"
)

func Example() {
	src := &image.Gray{Pix: []uint8{0, 0, 255, 255}, Stride: 4, Rect: image.Rect(0, 0, 4, 1)}
	for _, q := range []draw.Interpolator{draw.NearestNeighbor, draw.BiLinear, draw.CatmullRom} {
		dst := image.NewGray(image.Rect(0, 0, 8, 1))
		q.Scale(dst, dst.Bounds(), src, src.Bounds(), draw.Over, nil)
		fmt.Printf("%d\n", dst.Pix)
	}
	// Output:
	// [0 0 0 0 255 255 255 255]
	// [0 0 0 64 191 255 255 255]
	// [0 0 0 52 203 255 255 255]
}

// A glyph is a mask, drawn in one colour. This one is slanted.
func ExampleKernel_Transform() {
	glyph := image.NewAlpha(image.Rect(0, 0, 8, 4))
	draw.Draw(glyph, image.Rect(1, 0, 7, 1), image.Opaque, image.Point{}, draw.Src)
	draw.Draw(glyph, image.Rect(3, 1, 5, 4), image.Opaque, image.Point{}, draw.Src)

	page := image.NewGray(image.Rect(0, 0, 10, 4))
	slant := f64.Aff3{1, -0.5, 2.25, 0, 1, 0}
	draw.BiLinear.Transform(page, slant, image.White, glyph.Bounds(), draw.Over, &draw.Options{SrcMask: glyph})

	for y := range 4 {
		for x := range 10 {
			fmt.Printf("%c", ".+#"[page.GrayAt(x, y).Y/86])
		}
		fmt.Println()
	}
	// Output:
	// ...######.
	// ....+#+...
	// ....##....
	// ...+#+....
}

// A Scaler keeps its tables from one frame to the next.
func ExampleKernel_NewScaler() {
	frame, preview := image.NewRGBA(image.Rect(0, 0, 640, 360)), image.NewRGBA(image.Rect(0, 0, 160, 90))
	scaler := draw.CatmullRom.NewScaler(160, 90, 640, 360)
	for _, c := range []color.RGBA{{R: 200, A: 255}, {B: 100, A: 255}} {
		draw.Draw(frame, frame.Bounds(), image.NewUniform(c), image.Point{}, draw.Src)
		scaler.Scale(preview, preview.Bounds(), frame, frame.Bounds(), draw.Src, nil)
		fmt.Println(preview.At(80, 45))
	}
	// Output:
	// {200 0 0 255}
	// {0 0 100 255}
}

// At the same size, a Gaussian kernel blurs.
func ExampleKernel() {
	gaussian := &draw.Kernel{Support: 3, At: func(t float64) float64 { return math.Exp(-t * t / 2) }}
	src := &image.Gray{Pix: []uint8{0, 0, 0, 0, 200, 0, 0, 0, 0}, Stride: 9, Rect: image.Rect(0, 0, 9, 1)}
	dst := image.NewGray(src.Rect)
	gaussian.Scale(dst, dst.Rect, src, src.Rect, draw.Src, nil)
	fmt.Printf("%d\n", dst.Pix)
	// Output: [0 0 10 49 80 49 10 0 0]
}
