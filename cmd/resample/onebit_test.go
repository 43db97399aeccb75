package main

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/ifd"
	tf "github.com/resample/resample/internal/testfile"
)

// bitsIn returns how many a sample of a PNG, a BMP or a TIFF has.
func bitsIn(file []byte) int {
	switch format, _ := container.Sniff(file); format {
	case container.PNG:
		return int(file[24])
	case container.BMP:
		return int(binary.LittleEndian.Uint16(file[28:]))
	}
	return int(ifd.First(bytes.NewReader(file)).Number(ifd.BitsPerSample, 0))
}

// blots is 1 inside discs of many sizes.
func blots(x, y int) int {
	dx, dy, radius := x%23-11, y%19-9, (x/23*7+y/19*5)%9
	return map[bool]int{true: 1}[dx*dx+dy*dy < radius*radius]
}

func oneBitTIFF(w, h int, ink func(x, y int) int) []byte {
	return tf.Page{
		Width: w, Height: h, Bits: 1, Samples: 1, Sample: func(x, y, _ int) int { return ink(x, y) },
		More: []tf.Field{{Tag: 282, Fractions: []float64{300}}, {Tag: 283, Fractions: []float64{300}}},
	}.Bytes()
}

func TestBlackAndWhiteKeepsOneBit(t *testing.T) {
	f := newFolder(t)
	const w, h = 75, 43
	f.write("in/tiff", oneBitTIFF(w, h, blots))
	f.write("in/png", tf.PNG{Width: w, Height: h, Depth: 1, Samples: func(x, y int) []int { return []int{1 - blots(x, y)} }}.Bytes())
	for name, size := range map[string]int{"bmp": 40, "old-bmp": 12} {
		f.write("in/"+name, tf.BMP{HeaderSize: size, Width: w, Height: h, Bits: 1, Palette: [][3]byte{{255, 255, 255}, {}}, Pixel: blots}.Bytes())
	}
	want := pattern(h, w, func(x, y int) color.Color { return []color.Color{color.White, color.Black}[blots(w-1-y, x)] })
	for _, extension := range []string{"tif", "png", "bmp"} {
		f.run("rotate --angle 90 --out-dir out in --format "+extension, 0)
		for _, name := range []string{"tiff", "png", "bmp", "old-bmp"} {
			out := "out/" + name + "." + extension
			f.wantImage(out, f.image(out), want, 0)
			if got := bitsIn(f.read(out)); got != 1 {
				t.Errorf("%s has %d bits", out, got)
			}
		}
		if got := f.tags("out/tiff." + extension).Resolution; got != (container.Resolution{X: 300, Y: 300}) {
			t.Errorf("the %s has a resolution of %v", extension, got)
		}
	}
}

func TestOnlyWhatHadOneBitAndStillCanHasIt(t *testing.T) {
	f := newLongFolder(t)
	f.write("scan.tif", oneBitTIFF(75, 43, blots))
	f.write("mask.png", asPNG(image.NewGray(image.Rect(0, 0, 9, 9))))
	for line, want := range map[string]int{
		"rotate --angle 2 --kernel nearest --background white scan.tif": 1,
		"resize --size 300% --kernel box scan.tif":                      1,
		"rotate --angle 2 --kernel nearest --background gray scan.tif":  8,
		"rotate --angle 2 --kernel nearest scan.tif":                    8,
		"resize --size 50% scan.tif":                                    8,
		"rotate --angle 90 mask.png":                                    8,
	} {
		if got := bitsIn(f.run(line+" --format tiff -", 0)); got != want {
			t.Errorf("%s: %d bits, want %d", line, got, want)
		}
	}
}

func TestAScanGetsTheSmallerCompression(t *testing.T) {
	f := newFolder(t)
	const group4, deflate = 4, 8
	random := rand.New(rand.NewPCG(1, 2))
	for want, ink := range map[uint64]func(x, y int) int{
		group4:  func(x, y int) int { return (x*x + y*y) / 9001 % 2 },
		deflate: func(int, int) int { return random.IntN(2) },
	} {
		f.write("in.tif", oneBitTIFF(301, 200, ink))
		f.wantImage("out.tif", f.result("resize --size 100%% in.tif out.tif"), f.image("in.tif"), 0)
		if got := ifd.First(bytes.NewReader(f.read("out.tif"))).Number(ifd.Compression, 0); got != want {
			t.Errorf("compression %d, want %d", got, want)
		}
	}
}
