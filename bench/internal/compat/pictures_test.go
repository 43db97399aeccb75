package compat

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func pick[T any](r *rand.Rand, list ...T) T { return list[r.IntN(len(list))] }

// foreign is a type that no library knows.
type foreign struct{ draw.Image }

// newImage returns a blank image of any type.
func newImage(r *rand.Rand, bounds image.Rectangle) image.Image {
	ratio := image.YCbCrSubsampleRatio(r.IntN(6))
	return pick(r,
		func() image.Image { return image.NewRGBA(bounds) },
		func() image.Image { return image.NewNRGBA(bounds) },
		func() image.Image { return image.NewRGBA64(bounds) },
		func() image.Image { return image.NewNRGBA64(bounds) },
		func() image.Image { return image.NewGray(bounds) },
		func() image.Image { return image.NewGray16(bounds) },
		func() image.Image { return image.NewAlpha(bounds) },
		func() image.Image { return image.NewCMYK(bounds) },
		func() image.Image { return image.NewYCbCr(bounds, ratio) },
		func() image.Image { return image.NewNYCbCrA(bounds, ratio) },
		func() image.Image { return foreign{image.NewRGBA(bounds)} },
		func() image.Image {
			grays := make(color.Palette, 256)
			for i := range grays {
				grays[i] = color.Gray{Y: uint8(i)}
			}
			return image.NewPaletted(bounds, grays)
		},
	)()
}

// newBounds has sides from least to most.
func newBounds(r *rand.Rand, least, most int) image.Rectangle {
	size := image.Pt(least+r.IntN(most-least+1), least+r.IntN(most-least+1))
	return image.Rectangle{Max: size}.Add(pick(r, image.Point{}, image.Pt(r.IntN(20), r.IntN(20))))
}

// newSmooth returns waves that climb up to 8 levels a pixel, so that a shift of half a pixel shows. Colour changes more slowly.
func newSmooth(r *rand.Rand, bounds image.Rectangle) image.Image {
	m, phase, alphaRange := newImage(r, bounds), 7*r.Float64(), pick(r, 0, 0, 60.0)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			u, v := float64(x), float64(y)
			light := 128 + 40*math.Sin(u/5+phase) + 40*math.Cos(v/5-phase)
			c := color.NRGBA{uint8(light + 20*math.Sin(u/40)), uint8(light), uint8(light + 20*math.Cos(v/40)), uint8(255 - alphaRange*(1+math.Sin((u+v)/30)))}
			planar, _ := m.(*image.YCbCr)
			if withAlpha, ok := m.(*image.NYCbCrA); ok {
				planar, withAlpha.A[withAlpha.AOffset(x, y)] = &withAlpha.YCbCr, c.A
			}
			if planar == nil {
				m.(draw.Image).Set(x, y, c)
				continue
			}
			planar.Y[planar.YOffset(x, y)], planar.Cb[planar.COffset(x, y)], planar.Cr[planar.COffset(x, y)] = color.RGBToYCbCr(c.R, c.G, c.B)
		}
	}
	return m
}

// A call is made once with each library.
type call struct {
	name         string
	src          image.Image
	ours, theirs image.Image
}

func (c call) String() string { return fmt.Sprintf("%s of %T %v", c.name, c.src, c.src.Bounds()) }

func (c call) wantSameShape(t *testing.T) {
	t.Helper()
	if reflect.TypeOf(c.ours) != reflect.TypeOf(c.theirs) || c.ours.Bounds() != c.theirs.Bounds() || (c.ours == c.src) != (c.theirs == c.src) {
		t.Fatalf("%v: got %T %v, want %T %v", c, c.ours, c.ours.Bounds(), c.theirs, c.theirs.Bounds())
	}
	if planar, ok := c.ours.(*image.YCbCr); ok && planar.SubsampleRatio != c.theirs.(*image.YCbCr).SubsampleRatio {
		t.Fatalf("%v: the chroma is %v", c, planar.SubsampleRatio)
	}
}

// wantClose bounds the greatest difference of a sample, premultiplied or YCbCr, and the mean, in 8-bit levels.
func (c call) wantClose(t *testing.T, most, mean float64) {
	t.Helper()
	c.wantSameShape(t)
	greatest, sum, b := 0.0, 0.0, c.ours.Bounds()
	for y := b.Min.Y; y < b.Max.Y; y++ {
		for x := b.Min.X; x < b.Max.X; x++ {
			got, want := levels(c.ours.At(x, y)), levels(c.theirs.At(x, y))
			for i := range got {
				d := math.Abs(got[i] - want[i])
				greatest, sum = max(greatest, d), sum+d
			}
		}
	}
	if sum /= float64(4 * b.Dx() * b.Dy()); greatest > most || sum > mean {
		t.Errorf("%v: samples differ by up to %.2f levels, and %.2f on average", c, greatest, sum)
	}
}

func levels(c color.Color) [4]float64 {
	if v, ok := c.(color.YCbCr); ok {
		return [4]float64{float64(v.Y), float64(v.Cb), float64(v.Cr)}
	}
	r, g, b, a := c.RGBA()
	return [4]float64{float64(r) / 257, float64(g) / 257, float64(b) / 257, float64(a) / 257}
}
