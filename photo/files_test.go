package photo

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resample/resample"
	tf "github.com/resample/resample/internal/testfile"
	"github.com/resample/resample/jpeg"
)

// scene has detail of every size, falling off as in a photograph, and colours that change slowly.
func scene(w, h int) *image.RGBA {
	m, r := image.NewRGBA(image.Rect(0, 0, w, h)), rand.New(rand.NewPCG(1, 2))
	luma := make([]float64, w*h)
	for period := 3.0; period < 200; period *= 1.5 {
		sin, cos := math.Sincos(r.Float64() * math.Pi)
		for i := range luma {
			luma[i] += min(period/2, 12) * math.Sin(2*math.Pi*(cos*float64(i%w)+sin*float64(i/w))/period)
		}
	}
	for i, v := range luma {
		m.Set(i%w, i/w, color.YCbCr{uint8(128 + v), uint8(100 + 56*(i%w)/w), uint8(150 - 44*(i/w)/h)})
	}
	return m
}

// storedAt returns where a file of that orientation keeps pixel (x, y) of an upright picture of the given size.
func storedAt(orientation, x, y int, size image.Point) (int, int) {
	right, below := size.X-1-x, size.Y-1-y
	p := []image.Point{1: {x, y}, {right, y}, {right, below}, {x, below}, {y, x}, {y, right}, {below, right}, {below, x}}[orientation]
	return p.X, p.Y
}

// stored returns m as a file of that orientation has it.
func stored(m *image.RGBA, orientation int) *image.RGBA {
	size := m.Rect.Size()
	turned := image.NewRGBA(m.Rect)
	if orientation > 4 {
		turned = image.NewRGBA(image.Rect(0, 0, size.Y, size.X))
	}
	for i := range size.X * size.Y {
		x, y := storedAt(orientation, i%size.X, i/size.X, size)
		turned.SetRGBA(x, y, m.RGBAAt(i%size.X, i/size.X))
	}
	return turned
}

func exif(orientation int) []byte { return tf.Exif(binary.BigEndian, orientation) }

func oriented(jpegFile []byte, orientation int) []byte {
	return tf.WithSegments(jpegFile, tf.ExifSegment(exif(orientation)))
}

// asJPEG and asPNG take the picture as it is to be stored.

func asJPEG(m image.Image, orientation int) []byte {
	var file bytes.Buffer
	_ = jpeg.Encode(&file, m, &jpeg.Options{Quality: 95}) // the tests' pictures are sound
	return oriented(file.Bytes(), orientation)
}

func asPNG(m image.Image, orientation int) []byte {
	const headerSize = 33
	var file bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, m) // likewise
	return slices.Insert(file.Bytes(), headerSize, tf.Chunk("eXIf", exif(orientation))...)
}

func open(t *testing.T, file []byte) *File {
	t.Helper()
	f, err := Open(file, 0)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// must stops the test at an error.
func must(t *testing.T) func(image.Image, error) image.Image {
	return func(m image.Image, err error) image.Image {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
}

// psnr compares the luma of two images, and their chroma, in dB.
func psnr(t *testing.T, got, want image.Image) (luma, chroma float64) {
	t.Helper()
	if got.Bounds() != want.Bounds() {
		t.Fatalf("the bounds are %v, want %v", got.Bounds(), want.Bounds())
	}
	var planes [2]*image.YCbCr
	for i, m := range []image.Image{got, want} {
		planes[i] = image.NewYCbCr(m.Bounds(), image.YCbCrSubsampleRatio444)
		if err := resample.Resize(planes[i], m, nil); err != nil {
			t.Fatal(err)
		}
	}
	of := func(a, b []byte) float64 {
		sum := 0.0
		for i := range a {
			sum += math.Pow(float64(a[i])-float64(b[i]), 2)
		}
		return 10 * math.Log10(255*255*float64(len(a))/sum)
	}
	a, b := planes[0], planes[1]
	return of(a.Y, b.Y), min(of(a.Cb, b.Cb), of(a.Cr, b.Cr))
}
