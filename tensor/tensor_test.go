package tensor_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
	"github.com/resample/resample/tensor"
)

func TestFraming(t *testing.T) {
	crop := func(w, h, short int) tensor.Spec {
		return tensor.Spec{Width: w, Height: h, Framing: tensor.Crop, ShortSide: short}
	}
	letterbox := func(w, h int) tensor.Spec { return tensor.Spec{Width: w, Height: h, Framing: tensor.Letterbox} }
	framed := func(f tensor.Framing, s tensor.Spec) tensor.Spec {
		s.Framing = f
		return s
	}
	for _, c := range []struct {
		name       string
		w, h       int
		spec       tensor.Spec
		x, y       int // where the picture lies in the tensor
		wide, tall int
	}{
		{"stretch", 50, 30, tensor.Spec{Width: 20, Height: 40, ShortSide: 9}, 0, 0, 20, 40},
		{"the longer side is rounded down", 50, 30, crop(16, 16, 22), -10, -3, 36, 22},
		{"half of 5 is 2", 21, 16, crop(16, 16, 0), -2, 0, 21, 16},
		{"half of 7 is 4", 32, 46, crop(16, 16, 0), 0, -4, 16, 23},
		{"the width covers", 50, 30, crop(40, 10, 0), 0, -7, 40, 24},
		{"the height covers", 30, 50, crop(10, 40, 0), -7, 0, 24, 40},
		{"a short side too short", 60, 20, crop(16, 16, 9), -6, 3, 27, 9},
		{"the smaller padding is on top", 64, 42, letterbox(32, 32), 0, 5, 32, 21},
		{"10½ is 10", 21, 64, letterbox(32, 32), 11, 0, 10, 32},
		{"11½ is 12", 23, 64, letterbox(32, 32), 10, 0, 12, 32},
		{"a letterbox enlarges", 5, 4, letterbox(40, 20), 7, 0, 25, 20},
		{"a side keeps a pixel", 300, 1, letterbox(20, 20), 0, 9, 20, 1},
		{"rounded down, half of 5 is 2", 21, 16, framed(tensor.CropFloor, crop(16, 16, 0)), -2, 0, 21, 16},
		{"rounded down, half of 7 is 3", 32, 46, framed(tensor.CropFloor, crop(16, 16, 0)), 0, -3, 16, 23},
		{"rounded down, the larger padding is on top", 60, 20, framed(tensor.CropFloor, crop(16, 16, 9)), -5, 4, 27, 9},
		{"all the padding is below", 64, 42, framed(tensor.LetterboxTopLeft, letterbox(32, 32)), 0, 0, 32, 21},
		{"all the padding is on the right", 23, 64, framed(tensor.LetterboxTopLeft, letterbox(32, 32)), 0, 0, 12, 32},
	} {
		src := opaque(image.Rect(0, 0, c.w, c.h), noise(seeded(4), c.w, c.h).NRGBAAt)
		src.Rect = src.Rect.Add(image.Pt(-7, 100))
		placed, padding := image.Rect(0, 0, c.wide, c.tall).Add(image.Pt(c.x, c.y)), color.RGBA{114, 20, 200, 255}
		wantPicture(t, c.name+", on black", picture(t, src, c.spec), resized(t, placed, src, nil), color.RGBA{}, 0)
		c.spec.Background, c.spec.Pillow = padding, true
		wantPicture(t, c.name+", as Pillow", picture(t, src, c.spec), model(src, placed, kernels.Bicubic), padding, 0)

		_, m := write[uint8](t, src, c.spec)
		for from, to := range map[image.Point]image.Point{placed.Min: src.Rect.Min, placed.Max: src.Rect.Max} {
			x, y := float64(from.X), float64(from.Y)
			if math.Hypot(m[0]*x+m[1]*y+m[2]-float64(to.X), m[3]*x+m[4]*y+m[5]-float64(to.Y)) > 1e-9 {
				t.Errorf("%s: %v does not take %v to %v", c.name, m, from, to)
			}
		}
	}
}

// Whole, these would be longer than any image that the library makes.
func TestACropTakesAnyShape(t *testing.T) {
	const long, side = 40000, 128
	for _, step := range []image.Point{{1, 0}, {0, 1}} {
		src := image.NewGray(image.Rectangle{Max: image.Pt(1, 1).Add(step.Mul(long - 1))})
		src.Pix[long/2] = 255
		// What is kept runs between the centres of the middle two pixels.
		want := opaque(image.Rect(0, 0, side, side), func(x, y int) color.NRGBA {
			v := uint8(255*(float64(x*step.X+y*step.Y)+0.5)/side + 0.5)
			return color.NRGBA{R: v, G: v, B: v}
		})
		for _, pillow := range []bool{false, true} {
			got := picture(t, src, tensor.Spec{Width: side, Height: side, Framing: tensor.Crop, Kernel: kernels.Bilinear, Pillow: pillow})
			wantPicture(t, fmt.Sprint(step, pillow), got, want, color.RGBA{}, 1)
		}
	}
}

func TestTilesAndOptionsGiveTheBytesOfResize(t *testing.T) {
	planes := everyType(image.Rect(0, 0, 200, 90))["YCbCr"]
	for _, s := range []tensor.Spec{
		{Width: 2100, Height: 70}, {Width: 41, Height: 30}, {Width: 41, Height: 30, PointSample: true},
		{Width: 41, Height: 30, Kernel: kernels.Area}, {Width: 41, Height: 30, Kernel: kernels.BicubicMonotone},
	} {
		got := picture(t, planes, s)
		wantPicture(t, fmt.Sprint(s), got, resized(t, got.Rect, planes, &resample.Options{Kernel: s.Kernel, PointSample: s.PointSample}), color.RGBA{}, 0)
	}
}

// stored returns the colours of src as they are stored, in their high 8 bits.
func stored(src image.Image) *image.RGBA {
	return opaque(src.Bounds(), func(x, y int) color.NRGBA {
		r, g, b, _ := src.At(x, y).RGBA()
		switch c := src.At(x, y).(type) {
		case color.NRGBA:
			return c
		case color.NRGBA64:
			r, g, b = uint32(c.R), uint32(c.G), uint32(c.B)
		case color.NYCbCrA:
			r, g, b, _ = c.YCbCr.RGBA()
		}
		return color.NRGBA{R: uint8(r >> 8), G: uint8(g >> 8), B: uint8(b >> 8)}
	})
}

// decoded returns the colours that Pillow would have of src.
func decoded(src image.Image) *image.RGBA {
	switch m := src.(type) {
	case *image.YCbCr:
		return likeLibjpeg(m)
	case *image.NYCbCrA:
		return likeLibjpeg(&m.YCbCr)
	}
	return stored(src)
}

func TestAlphaIsDroppedOrShowsTheBackground(t *testing.T) {
	r, background := image.Rect(4, -6, 50, 33), color.RGBA{250, 20, 130, 255}
	for name, src := range everyType(r) {
		flat := image.NewRGBA64(r)
		draw.Draw(flat, r, image.NewUniform(background), image.Point{}, draw.Src)
		draw.Draw(flat, r, src, r.Min, draw.Over)
		for _, pillow := range []bool{false, true} {
			// Bilinear does not overshoot, so compositing may come before it or after.
			s := tensor.Spec{Width: 31, Height: 52, Kernel: kernels.Bilinear, Pillow: pillow}
			for want, behind := range map[*image.RGBA]color.Color{stored(src): nil, stored(flat): background} {
				s.Background = behind
				got := picture(t, src, s)
				wantPicture(t, fmt.Sprint(name, s), got, model(want, got.Rect, s.Kernel), color.RGBA{}, 2)
			}
		}
	}
}

func TestPillowIsExactForEveryTypeOfBytes(t *testing.T) {
	all := everyType(image.Rect(3, 5, 70, 42))
	for _, name := range []string{"RGBA", "NRGBA", "Gray", "Paletted", "YCbCr", "NYCbCrA", "uint8x3", "RGBA64", "NRGBA64", "Gray16", "unknown"} {
		got := picture(t, all[name], tensor.Spec{Width: 40, Height: 21, Pillow: true})
		wantPicture(t, name, got, model(decoded(all[name]), got.Rect, kernels.Bicubic), color.RGBA{}, 0)
	}
}

// grays returns the luma of each pixel of m, as Pillow and package color have it.
func grays(m *image.RGBA) *image.RGBA {
	return opaque(m.Rect, func(x, y int) color.NRGBA {
		c := m.RGBAAt(x, y)
		luma, _, _ := color.RGBToYCbCr(c.R, c.G, c.B)
		return color.NRGBA{R: luma, G: luma, B: luma}
	})
}

// With Pillow, the picture is gray before it is resized. Without, it is the gray of the tensor in colour.
func TestGray(t *testing.T) {
	all, padding := everyType(image.Rect(3, 5, 203, 105)), color.RGBA{R: 255, A: 255}
	const grayOfPadding, mean, std = 76, 0.25, 0.5
	for _, name := range []string{"RGBA", "NRGBA", "Gray", "Paletted", "YCbCr", "uint8x3", "RGBA64", "Gray16", "unknown"} {
		src, placed := all[name], image.Rect(0, 0, 90, 45)
		for _, pillow := range []bool{false, true} {
			s := tensor.Spec{Width: 90, Height: 50, Framing: tensor.LetterboxTopLeft, Pillow: pillow, BGR: pillow}
			want := model(grays(decoded(src)), placed, kernels.Bicubic)
			if name == "Gray" || name == "YCbCr" {
				s.Background = padding
			}
			if !pillow {
				colours := picture(t, src, s)
				want = grays(opaque(placed, func(x, y int) color.NRGBA { return color.NRGBA(colours.At(x, y).(color.RGBA)) }))
			}
			s.Layout, s.Mean, s.Std = tensor.Gray, [3]float32{mean, 7, 7}, [3]float32{std, 7, 7}
			got, _ := write[float32](t, src, s)
			for i, v := range got {
				level := want.RGBAAt(i%s.Width, i/s.Width).R
				if i/s.Width >= placed.Dy() && s.Background != nil {
					level = grayOfPadding
				}
				if v != (float32(level)/255-mean)/std {
					t.Fatalf("%s, Pillow %t: value %d is %g, want that of the level %d", name, pillow, i, v, level)
				}
			}
		}
	}
}

func TestAUniformFillsTheTensor(t *testing.T) {
	c := color.RGBA{1, 128, 255, 255}
	for _, pillow := range []bool{false, true} {
		got := picture(t, image.NewUniform(c), tensor.Spec{Width: 20, Height: 9, Framing: tensor.Crop, Pillow: pillow})
		wantPicture(t, fmt.Sprint(pillow), got, new(image.RGBA), c, 0)
	}
}

// halfValue returns the number that h stands for; infinity counts as 2¹⁶.
func halfValue(h tensor.Float16) float64 {
	exponent, fraction := int(h>>10&31), float64(h&1023)
	if exponent > 0 {
		fraction += 1024
	}
	return math.Ldexp(fraction, max(exponent, 1)-25) * (1 - 2*float64(h>>15))
}

func isNearestHalf(h tensor.Float16, v float32) bool {
	want, size := min(math.Abs(float64(v)), 1<<16), h&0x7fff
	off := math.Abs(halfValue(size) - want)
	for _, other := range []tensor.Float16{max(size, 1) - 1, size + 1} {
		if d := math.Abs(halfValue(other) - want); d < off || d == off && size%2 == 1 {
			return false
		}
	}
	return h>>15 == 1 == math.Signbit(float64(v))
}

func TestValuesInEveryTypeAndOrder(t *testing.T) {
	const w, h = 67, 19
	src := noise(seeded(5), w, h)
	eachBackend(t, func(t *testing.T) {
		for n, levels := range [][2][3]float32{
			{}, {{0.485, 0.456, 0.406}, {0.229, 0.224, 0.225}}, {{0.5, 0, -1}, {0, -2, 1.0 / 255}}, {{0.5, 0.5, 0}, {1e-6, 1e4, 1.0 / 255 / 33}},
		} {
			for order := range 4 {
				s := tensor.Spec{Width: w, Height: h, Layout: tensor.Layout(order % 2), BGR: order >= 2}
				bytes, _ := write[uint8](t, src, s)
				s.Mean, s.Std = levels[0], levels[1]
				floats, _ := write[float32](t, src, s)
				halves, _ := write[tensor.Float16](t, src, s)
				for i := range bytes {
					pixel, c := i%(w*h), i/(w*h)
					if s.Layout == tensor.HWC {
						pixel, c = i/3, i%3
					}
					if s.BGR {
						c = 2 - c
					}
					level := src.Pix[4*pixel+c]
					want := float32(level)/255 - s.Mean[c]
					if s.Std[c] != 0 {
						want /= s.Std[c]
					}
					if bytes[i] != level || floats[i] != want || !isNearestHalf(halves[i], want) {
						t.Fatalf("levels %d, order %d: value %d is %d, %g and %#x; want %d and %g", n, order, i, bytes[i], floats[i], halves[i], level, want)
					}
				}
			}
		}
	})
}
