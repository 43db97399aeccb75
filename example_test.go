package resample_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"log"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

func printRows(m *image.Gray) {
	for y := range m.Rect.Dy() {
		fmt.Printf("%3d\n", m.Pix[y*m.Stride:][:m.Rect.Dx()])
	}
}

func ExampleResize() {
	src := &image.Gray{Pix: []uint8{0, 0, 255, 255}, Stride: 4, Rect: image.Rect(0, 0, 4, 1)}
	dst := image.NewGray(image.Rect(0, 0, 8, 1))

	for _, kernel := range []kernels.Kernel{kernels.Nearest, kernels.Bilinear, kernels.Bicubic} {
		if err := resample.Resize(dst, src, &resample.Options{Kernel: kernel}); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v %d\n", kernel, dst.Pix)
	}
	// Output:
	// nearest [0 0 0 0 255 255 255 255]
	// bilinear [0 0 0 64 191 255 255 255]
	// bicubic [0 0 0 52 203 255 255 255]
}

// A screen or a canvas goes straight into the planes that a video encoder takes.
func ExampleResize_video() {
	screen := image.NewRGBA(image.Rect(0, 0, 1920, 1080))
	frame := image.NewYCbCr(image.Rect(0, 0, 1280, 720), image.YCbCrSubsampleRatio420)
	if err := resample.Resize(frame, screen, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(frame.YCbCrAt(0, 0)) // transparent lies over black
	// Output: {0 128 128}
}

func ExampleFit() {
	photo := image.NewYCbCr(image.Rect(0, 0, 640, 480), image.YCbCrSubsampleRatio420) // as jpeg.Decode returns

	small, err := resample.Fit(photo, 200, 200, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%T %v\n", small, small.Bounds())
	// Output: *image.YCbCr (0,0)-(200,150)
}

func ExampleFill() {
	photo := image.NewNRGBA(image.Rect(0, 0, 640, 480))

	avatar, err := resample.Fill(photo, 64, 64, &resample.Options{Kernel: kernels.Lanczos3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%T %v\n", avatar, avatar.Bounds())
	// Output: *image.NRGBA (0,0)-(64,64)
}

func ExampleFillAt() {
	portrait := image.NewGray(image.Rect(0, 0, 300, 900))
	face := image.Rect(100, 100, 200, 200)
	draw.Draw(portrait, face, image.White, image.Point{}, draw.Src)

	avatar, err := resample.FillAt(portrait, 60, 60, 150.0/300, 150.0/900, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("middle", avatar.At(30, 30), "corner", avatar.At(0, 0))
	// Output: middle {255} corner {0}
}

func ExampleRotate() {
	scan := image.NewGray(image.Rect(0, 0, 210, 297))

	straight, err := resample.Rotate(scan, -2.5, &resample.Options{Background: color.White})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(straight.Bounds(), "corner", straight.At(0, 0), "middle", straight.At(111, 153))
	// Output: (0,0)-(223,306) corner {255} middle {0}
}

func ExampleWarp() {
	src := &image.Gray{Pix: []uint8{10, 20, 30, 40, 50, 60}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	dst := image.NewGray(image.Rect(0, 0, 4, 3))

	// A quarter turn about the top left corner leaves the image above the canvas, so move it down.
	m := resample.Compose(resample.Rotation(90, 0, 0), resample.Translation(1, 3))
	if err := resample.Warp(dst, src, resample.Affine(m), nil); err != nil {
		log.Fatal(err)
	}
	printRows(dst)
	// Output:
	// [  0  30  60   0]
	// [  0  20  50   0]
	// [  0  10  40   0]
}

func ExampleRectify() {
	photo := image.NewGray(image.Rect(0, 0, 100, 100))
	photo.SetGray(50, 36, color.Gray{Y: 255}) // where the page's diagonals cross

	// The page's corners in the photograph, clockwise from its top left.
	corners := [4]f64.Vec2{{30.5, 16.5}, {70.5, 16.5}, {90.5, 76.5}, {10.5, 76.5}}
	page := image.NewGray(image.Rect(0, 0, 3, 3))
	err := resample.Warp(page, photo, resample.Rectify(corners, page.Rect), &resample.Options{Kernel: kernels.Nearest})
	if err != nil {
		log.Fatal(err)
	}
	printRows(page)
	// Output:
	// [  0   0   0]
	// [  0 255   0]
	// [  0   0   0]
}

func ExampleMapFunc() {
	src := image.NewGray(image.Rect(0, 0, 5, 4))
	for y := range 4 {
		src.SetGray(2, y, color.Gray{Y: 200})
	}

	wave := resample.MapFunc(func(x, y float64) (sx, sy float64) { return x + math.Sin((y-0.5)*math.Pi/2), y })
	dst := image.NewGray(src.Rect)
	if err := resample.Warp(dst, src, wave, &resample.Options{PointSample: true}); err != nil {
		log.Fatal(err)
	}
	printRows(dst)
	// Output:
	// [  0   0 200   0   0]
	// [  0 200   0   0   0]
	// [  0   0 200   0   0]
	// [  0   0   0 200   0]
}

func ExampleSampler() {
	heights := &resample.Buffer[float32]{
		Pix:    []float32{100, 200, 300, 400},
		Stride: 2, Channels: 1, Rect: image.Rect(0, 0, 2, 2),
	}
	sampler, err := resample.NewSampler(heights, &resample.Options{Kernel: kernels.Bilinear, Edge: resample.EdgeClamp})
	if err != nil {
		log.Fatal(err)
	}

	// Samples lie at the centres of pixels: the first is at (0.5, 0.5).
	xs, ys := []float64{0.5, 1, 1, 9}, []float64{0.5, 0.5, 1, 9}
	profile := make([]float32, len(xs))
	if err := sampler.Sample(profile, xs, ys); err != nil {
		log.Fatal(err)
	}
	fmt.Println(profile)
	// Output: [100 150 250 400]
}

// Doubling a source once with a good kernel brings the cheap 3×3 compromise
// nearer to that kernel, for four times the memory.
func Example_doubledCompromise() {
	wave := func(x float64) float64 { return 128 + 100*math.Sin(x) }
	src := image.NewGray(image.Rect(0, 0, 64, 1))
	for x := range src.Pix {
		src.Pix[x] = uint8(math.Round(wave(float64(x) + 0.5)))
	}
	doubled := image.NewGray(image.Rect(0, 0, 128, 2))
	if err := resample.Resize(doubled, src, nil); err != nil {
		log.Fatal(err)
	}

	// Enlarge both to ten times the original, and compare with the true wave.
	dst := image.NewGray(image.Rect(0, 0, 640, 10))
	for _, from := range []*image.Gray{src, doubled} {
		scale := 640 / float64(from.Rect.Dx())
		o := &resample.Options{Kernel: kernels.Compromise3x3, Edge: resample.EdgeClamp}
		if err := resample.Warp(dst, from, resample.Affine(resample.Scaling(scale, scale)), o); err != nil {
			log.Fatal(err)
		}
		sum := 0.0
		for x := 20; x < 620; x++ {
			sum += math.Abs(float64(dst.Pix[x]) - wave((float64(x)+0.5)/10))
		}
		fmt.Printf("from %d samples: off by %.0f levels on average\n", from.Rect.Dx(), sum/600)
	}
	// Output:
	// from 64 samples: off by 10 levels on average
	// from 128 samples: off by 4 levels on average
}
