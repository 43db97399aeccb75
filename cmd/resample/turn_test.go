package main

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"testing"

	tf "github.com/resample/resample/internal/testfile"
)

// stored returns how a file with an EXIF orientation holds the upright picture m.
func stored(m image.Image, orientation int) *image.NRGBA {
	w, h := m.Bounds().Dx(), m.Bounds().Dy()
	size := image.Pt(w, h)
	if orientation > 4 {
		size = image.Pt(h, w)
	}
	return pattern(size.X, size.Y, func(x, y int) color.Color {
		p := []image.Point{1: {x, y}, {w - 1 - x, y}, {w - 1 - x, h - 1 - y}, {x, h - 1 - y}, {y, x}, {w - 1 - y, x}, {w - 1 - y, h - 1 - x}, {y, h - 1 - x}}[orientation]
		return m.At(p.X, p.Y)
	})
}

func turnedPNG(m image.Image, orientation int) []byte {
	file := asPNG(stored(m, orientation))
	const headerSize = 33
	return slices.Insert(file, headerSize, tf.Chunk("eXIf", tf.Exif(binary.BigEndian, orientation))...)
}

// wantAllLevel runs a command on in/1 to in/8, and checks that all give what the first does.
func (f folder) wantAllLevel(line, extension string, levels float64) {
	f.Helper()
	f.run(line+" --out-dir out in", 0)
	for o := 2; o <= 8; o++ {
		f.wantImage(fmt.Sprint(line, ", orientation ", o), f.image(fmt.Sprint("out/", o, extension)), f.image("out/1"+extension), levels)
	}
}

func TestEveryJobSeesTheUprightPicture(t *testing.T) {
	f := newLongFolder(t)
	for o := 1; o <= 8; o++ {
		f.write(fmt.Sprint("in/", o), turnedPNG(noise(23, 14), o))
	}
	for _, line := range []string{
		"resize --size 9x5", "resize --size 40x31 --edge background", "resize --size 11x7 --fit",
		"resize --size 7x6 --fill", "resize --size 12x4 --fill",
		"rotate --angle 90", "rotate --angle 20 --keep-size", "warp --matrix 1,0.2,0,0,1,0,0.01,0,1 --expand",
		"rectify --corners 1,2,20,1,22,13,3,11", "undistort --distortion -0.3,0.1,0.03,-0.05 --camera 20,25,9,8",
		"resize --size 5x6 --fill --focus 0.3,0.9", "undistort --fisheye --distortion 0.1,-0.05,0.02 --camera 20,25,9,8 --view 15,17,12,5",
	} {
		f.wantAllLevel(line, ".png", 2)
	}
	panel := func(o int) image.Image { // the first shows the nearest pixels
		return f.result("compare --at 5,3 --zoom 64 in/%d sheet.png", o).(*image.RGBA).SubImage(image.Rect(0, 0, 256, 256))
	}
	f.wantImage("compare", panel(7), panel(1), 0)
}

func TestALargeResultIsTurnedWhole(t *testing.T) {
	f := newLongFolder(t)
	m := noise(3, 2)
	f.write("in.png", turnedPNG(m, 6))
	got := f.result("resize --size 1500x --kernel nearest in.png out.bmp")
	f.wantImage("orientation 6", got, pattern(1500, 1000, func(x, y int) color.Color { return m.At(x/500, y/500) }), 0)
}

func TestTheChromaOfATurnedJPEGStaysInPlace(t *testing.T) {
	f := newFolder(t)
	ramps := pattern(32, 16, func(x, y int) color.Color { return color.YCbCr{128, uint8(80 + 6*y), uint8(64 + 4*x)} })
	for o := 1; o <= 8; o++ {
		f.write(fmt.Sprint("in/", o), tf.WithSegments(asJPEG(stored(ramps, o)), tf.ExifSegment(tf.Exif(binary.BigEndian, o))))
	}
	// With odd sides, cells of chroma that were counted from the wrong end would be 20 levels off.
	f.wantAllLevel("resize --size 9x7 --quality 100", ".jpg", 5)
	f.wantAllLevel("undistort --distortion -0.3 --camera 30,30,12,9 --quality 100", ".jpg", 5)
}

// Only a JPEG result comes from a JPEG that was shrunk while it was decoded.
func TestAReducedJPEGLiesWhereTheWholeDoes(t *testing.T) {
	f := newLongFolder(t)
	waves := pattern(203, 149, func(x, y int) color.Color {
		return color.YCbCr{uint8(128 + 40*math.Sin(float64(x)/9) + 40*math.Sin(float64(y)/9)), uint8(110 + y/4), uint8(150 - x/5)}
	})
	for _, o := range []int{1, 3, 6} {
		f.write("in.jpg", tf.WithSegments(asJPEG(stored(waves, o)), tf.ExifSegment(tf.Exif(binary.BigEndian, o))))
		for _, size := range []string{"31x", "x99", "71x23", "21x21 --fill --focus 0.8,0.5"} {
			// Shifted by one pixel of the source, the waves would be 4 levels off.
			got, want := f.result("resize --size %s --quality 100 in.jpg out.jpg", size), f.result("resize --size %s in.jpg out.png", size)
			inner := want.Bounds().Inset(1) // the border shows the rest of a block too
			for i := range inner.Dx() * inner.Dy() {
				x, y := 1+i%inner.Dx(), 1+i/inner.Dx()
				a, b := color.GrayModel.Convert(got.At(x, y)).(color.Gray).Y, color.GrayModel.Convert(want.At(x, y)).(color.Gray).Y
				if max(a, b)-min(a, b) > 2 {
					t.Fatalf("orientation %d, %s: (%d, %d) is %d, want %d", o, size, x, y, a, b)
				}
			}
		}
	}

	gray := image.NewGray(image.Rect(0, 0, 200, 160))
	draw.Draw(gray, gray.Rect, noise(200, 160), image.Point{}, draw.Src)
	f.write("in.jpg", asJPEG(gray))
	f.result("resize --size 100%% in.jpg whole.png")
	f.wantImage("a lossless result", f.result("resize --size 10px in.jpg out.png"), f.result("resize --size 10px whole.png out.png"), 0)
}
