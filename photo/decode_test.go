package photo

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"reflect"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/testjpeg"
	tf "github.com/resample/resample/internal/testfile"
	"github.com/resample/resample/kernels"
)

func sampled(x, y int) []image.Point { return []image.Point{{x, y}, {1, 1}, {1, 1}} }

func TestEveryOrientationOnlyMovesPixels(t *testing.T) {
	r := image.Rect(0, 0, 24, 14)
	files := map[string]func(orientation int) []byte{}
	for _, m := range []draw.Image{
		image.NewGray(r), image.NewGray16(r), image.NewRGBA(r), image.NewRGBA64(r), image.NewNRGBA(r), image.NewNRGBA64(r),
		image.NewPaletted(r, color.Palette{color.Gray{100}, color.Gray{128}, color.Gray{150}, color.Transparent}),
	} {
		draw.Draw(m, r, scene(24, 14), image.Point{}, draw.Src)
		switch m.(type) {
		case *image.NRGBA, *image.NRGBA64: // a PNG has alpha only if it needs it
			m.Set(3, 2, color.NRGBA{200, 100, 50, 7})
		}
		files[reflect.TypeOf(m).String()] = func(o int) []byte { return asPNG(m, o) }
	}
	for name, sampling := range map[string][]image.Point{
		"gray": {{1, 1}}, "444": sampled(1, 1), "422": sampled(2, 1), "420": sampled(2, 2), "CMYK": append(sampled(1, 1), image.Pt(1, 1)),
	} {
		files[name] = func(o int) []byte { return oriented(testjpeg.File{Size: r.Max, Sampling: sampling}.Bytes(), o) }
	}
	files["WebP"] = func(o int) []byte {
		return tf.WebP(tf.Extended(0x08, 64, 16), tf.Lossy(), tf.RIFFChunk("EXIF", exif(o)))
	}
	files["WebP with alpha"] = func(o int) []byte {
		alpha := tf.RIFFChunk("ALPH", []byte{0}, scene(16, 16).Pix)
		return tf.WebP(tf.Extended(0x18, 64, 16), alpha, tf.Lossy(), tf.RIFFChunk("EXIF", exif(o)))
	}

	for name, file := range files {
		want := must(t)(open(t, file(1)).Decode(t.Context()))
		for o := 2; o <= 8; o++ {
			f := open(t, file(o))
			got := must(t)(f.Decode(t.Context()))
			size := f.Size()
			if got.Bounds() != (image.Rectangle{Max: size}) || reflect.TypeOf(got) != reflect.TypeOf(want) {
				t.Fatalf("%s, orientation %d: %T of %v, want %T of %v", name, o, got, got.Bounds(), want, size)
			}
			for i := range size.X * size.Y {
				if a, b := got.At(i%size.X, i/size.X), want.At(storedAt(o, i%size.X, i/size.X, size)); a != b {
					t.Fatalf("%s, orientation %d: (%d, %d) is %v, want %v", name, o, i%size.X, i/size.X, a, b)
				}
			}
		}
	}
}

// An odd side that is flipped, and 4:1:1 on its side, have no cells to keep.
func TestChromaStaysInPlaceWhereItsCellsCannot(t *testing.T) {
	for _, sampling := range [][]image.Point{sampled(2, 2), sampled(4, 1), sampled(4, 2)} {
		file := testjpeg.File{Size: image.Pt(23, 15), Sampling: sampling}.Bytes()
		want := image.NewYCbCr(image.Rect(0, 0, 23, 15), image.YCbCrSubsampleRatio444)
		if err := resample.Resize(want, must(t)(open(t, file).Decode(t.Context())), &resample.Options{Kernel: kernels.Bilinear}); err != nil {
			t.Fatal(err)
		}
		for _, o := range []int{2, 3, 7, 8} {
			got := must(t)(open(t, oriented(file, o)).Decode(t.Context()))
			size := got.Bounds().Size()
			for i := range size.X * size.Y {
				if a, b := got.At(i%size.X, i/size.X), want.At(storedAt(o, i%size.X, i/size.X, size)); a != b {
					t.Fatalf("%v, orientation %d: (%d, %d) is %v, want %v", sampling, o, i%size.X, i/size.X, a, b)
				}
			}
		}
	}
}

func TestDecodeForIsSmallAndMapsBack(t *testing.T) {
	upright := scene(395, 291)
	for o := 1; o <= 8; o++ {
		f := open(t, asJPEG(stored(upright, o), o))
		for _, c := range []struct{ w, h, step int }{{20, 15, 8}, {0, 40, 4}, {150, 10, 2}, {200, 0, 1}, {1000, 1000, 1}} {
			m, toFull, err := f.DecodeFor(t.Context(), c.w, c.h)
			if err != nil {
				t.Fatal(err)
			}
			if want := image.Rect(0, 0, 394/c.step+1, 290/c.step+1); m.Bounds() != want {
				t.Fatalf("orientation %d, for %d×%d: the bounds are %v, want %v", o, c.w, c.h, m.Bounds(), want)
			}
			if ratio := m.(*image.YCbCr).SubsampleRatio; c.step > 1 && ratio != image.YCbCrSubsampleRatio444 {
				t.Errorf("orientation %d, for %d×%d: the chroma is %v", o, c.w, c.h, ratio)
			}
			got, want := image.NewRGBA(image.Rect(0, 0, 20, 15)), image.NewRGBA(image.Rect(0, 0, 20, 15))
			shrink := resample.Affine(resample.Compose(toFull, resample.Scaling(20.0/395, 15.0/291)))
			must(t)(got, resample.Warp(got, m, shrink, &resample.Options{Edge: resample.EdgeRenormalize}))
			must(t)(want, resample.Resize(want, upright, nil))
			if luma, chroma := psnr(t, got, want); min(luma, chroma) < 46 {
				t.Errorf("orientation %d, for %d×%d: through %v it has %.1f and %.1f dB", o, c.w, c.h, toFull, luma, chroma)
			}
		}
	}
	m, toFull, err := open(t, asPNG(stored(upright, 6), 6)).DecodeFor(t.Context(), 20, 15)
	if err != nil || toFull != resample.Scaling(1, 1) || !reflect.DeepEqual(m, upright) {
		t.Errorf("a PNG gives %v and %v", toFull, err)
	}
}

func TestLossyWebPHasItsFullRange(t *testing.T) {
	m := must(t)(open(t, tf.WebP(tf.Lossy())).Decode(t.Context()))
	for i, want := range tf.LossyBands[:2] { // black and white
		if got := color.NRGBAModel.Convert(m.At(16*i+8, 8)).(color.NRGBA); got.R != want.R || got.G != want.G || got.B != want.B {
			t.Errorf("band %d is %v, want %v", i, got, want)
		}
	}
}

func partGIF() []byte {
	var file bytes.Buffer
	frame := image.NewPaletted(image.Rect(2, 2, 7, 5), color.Palette{color.White})
	_ = gif.EncodeAll(&file, &gif.GIF{Image: []*image.Paletted{frame}, Delay: []int{0}, Config: image.Config{Width: 8, Height: 6}}) // it is sound
	return file.Bytes()
}

func partWebP() []byte {
	return tf.WebP(tf.Extended(tf.WebPAnimated, 8, 6), tf.Frame(image.Rect(2, 2, 7, 5), tf.Lossless(5, 3, color.NRGBA{255, 255, 255, 255})))
}

func TestAFirstFrameLiesOnItsCanvas(t *testing.T) {
	for format, file := range map[string][]byte{"gif": partGIF(), "webp": partWebP()} {
		f := open(t, file)
		m := must(t)(f.Decode(t.Context()))
		_, _, _, outside := m.At(1, 1).RGBA()
		if inside, _, _, _ := m.At(2, 2).RGBA(); f.Format() != format || m.Bounds() != image.Rect(0, 0, 8, 6) || outside != 0 || inside != 0xffff {
			t.Errorf("%s is a %s of %v, with %d outside its frame and %d inside", format, f.Format(), m.Bounds(), outside, inside)
		}
	}
}
