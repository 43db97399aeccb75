package tensor_test

import (
	"image"
	"image/color"
	"image/draw"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

var pillowKernels = []kernels.Kernel{kernels.Nearest, kernels.Box, kernels.Bilinear, kernels.Bicubic, kernels.Lanczos3}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 18)) }

// cases returns how many to try.
func cases(full int) int {
	if testing.Short() {
		return full / 8
	}
	return full
}

func scramble(random *rand.Rand, planes ...[]uint8) {
	for _, pix := range planes {
		for i := range pix {
			pix[i] = uint8(random.Uint32())
		}
	}
}

// noise has random alpha too, which a Spec with no Background must ignore.
func noise(random *rand.Rand, w, h int) *image.NRGBA {
	m := image.NewNRGBA(image.Rect(0, 0, w, h))
	scramble(random, m.Pix)
	return m
}

// opaque returns a picture of the colours that at gives, whatever their alpha.
func opaque(r image.Rectangle, at func(x, y int) color.NRGBA) *image.RGBA {
	m := image.NewRGBA(r)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c := at(x, y)
			m.SetRGBA(x, y, color.RGBA{c.R, c.G, c.B, 0xff})
		}
	}
	return m
}

// hidden is an image of a type that the library does not know.
type hidden struct{ image.Image }

// everyType returns noise in each type that a decoder returns, and in some others.
func everyType(r image.Rectangle) map[string]image.Image {
	random := seeded(1)
	straight, deep, gray, gray16, inks := image.NewNRGBA(r), image.NewNRGBA64(r), image.NewGray(r), image.NewGray16(r), image.NewCMYK(r)
	planes, indexed, rgb := image.NewNYCbCrA(r, image.YCbCrSubsampleRatio420), image.NewPaletted(r, nil), resample.NewBuffer[uint8](r, 3)
	scramble(random, straight.Pix, deep.Pix, gray.Pix, gray16.Pix, inks.Pix, planes.Y, planes.Cb, planes.Cr, planes.A, indexed.Pix, rgb.Pix)
	for c := range slices.Chunk(noise(random, 256, 1).Pix, 4) {
		indexed.Palette = append(indexed.Palette, color.NRGBA{c[0], c[1], c[2], c[3]})
	}
	indexed.Palette[0] = color.NRGBA64{R: 0xffff, G: 0x8080}
	all := map[string]image.Image{
		"NRGBA": straight, "NRGBA64": deep, "Gray": gray, "Gray16": gray16, "CMYK": inks, "Paletted": indexed,
		"YCbCr": &planes.YCbCr, "NYCbCrA": planes, "uint8x3": rgb, "unknown": hidden{gray},
	}
	for name, m := range map[string]draw.Image{
		"RGBA": image.NewRGBA(r), "RGBA64": image.NewRGBA64(r), "uint16x2": resample.NewBuffer[uint16](r, 2), "float32x4": resample.NewBuffer[float32](r, 4),
	} {
		draw.Draw(m, r, deep, r.Min, draw.Src)
		all[name] = m
	}
	return all
}

func write[T float32 | tensor.Float16 | uint8](t *testing.T, src image.Image, s tensor.Spec) ([]T, f64.Aff3) {
	t.Helper()
	dst := make([]T, 3*s.Width*s.Height)
	if s.Layout == tensor.Gray {
		dst = dst[:s.Width*s.Height]
	}
	toSource, err := tensor.Write(dst, src, &s)
	if err != nil {
		t.Fatalf("%v to %+v: %v", src.Bounds(), s, err)
	}
	return dst, toSource
}

// picture returns the bytes of a tensor as a picture. They end at an unreadable page, and start as noise.
func picture(t *testing.T, src image.Image, s tensor.Spec) *resample.Buffer[uint8] {
	t.Helper()
	m := &resample.Buffer[uint8]{Pix: guard.Make[uint8](t, 3*s.Width*s.Height, guard.Back), Stride: 3 * s.Width, Channels: 3, Rect: image.Rect(0, 0, s.Width, s.Height)}
	scramble(seeded(2), m.Pix)
	s.Layout = tensor.HWC
	if _, err := tensor.Write(m.Pix, src, &s); err != nil {
		t.Fatalf("%v to %+v: %v", src.Bounds(), s, err)
	}
	return m
}

// wantPicture compares got with want, which lies in the same coordinates, and with the padding where want has no pixel.
func wantPicture(t *testing.T, what string, got *resample.Buffer[uint8], want *image.RGBA, padding color.RGBA, levels int) {
	t.Helper()
	for y := range got.Rect.Dy() {
		for x := range got.Rect.Dx() {
			c, have := padding, got.Pix[got.PixOffset(x, y):][:3]
			if image.Pt(x, y).In(want.Rect) {
				c = want.RGBAAt(x, y)
			}
			for i, v := range [3]uint8{c.R, c.G, c.B} {
				if d := int(have[i]) - int(v); max(d, -d) > levels {
					t.Fatalf("%s: pixel (%d, %d) is %v, want %v", what, x, y, have, c)
				}
			}
		}
	}
}

func resized(t *testing.T, r image.Rectangle, src image.Image, o *resample.Options) *image.RGBA {
	t.Helper()
	m := image.NewRGBA(r)
	if err := resample.Resize(m, src, o); err != nil {
		t.Fatal(err)
	}
	return m
}

// eachBackend runs test with each as the default.
func eachBackend(t *testing.T, test func(t *testing.T)) {
	for _, name := range resample.Backends() {
		t.Run(name, func(t *testing.T) {
			t.Setenv("RESAMPLE_BACKEND", name)
			test(t)
		})
	}
}
