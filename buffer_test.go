package resample_test

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample"
)

var someRect = image.Rect(1, 1, 10, 8)

func TestBufferAsAnImage(t *testing.T) {
	// Every level here, the gray too, is a multiple of 257, so 8 bits hold it.
	const luma = 0x6666
	c := color.RGBA64{R: 0x6666, G: 0x6666, B: 0x6666, A: 0xcccc}
	tinted := color.RGBA64{R: 0x1111, G: 0x9999, B: 0x3333, A: 0xcccc}
	for channels, want := range map[int][2]color.RGBA64{
		1: {c, {R: luma, G: luma, B: luma, A: 0xffff}},
		2: {c, c},
		3: {tinted, {R: tinted.R, G: tinted.G, B: tinted.B, A: 0xffff}},
		4: {tinted, tinted},
	} {
		for _, b := range []draw.RGBA64Image{
			resample.NewBuffer[uint8](someRect, channels), resample.NewBuffer[uint16](someRect, channels), resample.NewBuffer[float32](someRect, channels),
		} {
			b.Set(3, 4, want[0])
			b.SetRGBA64(4, 4, want[0])
			for _, got := range []color.Color{b.At(3, 4), b.RGBA64At(4, 4), b.ColorModel().Convert(want[0])} {
				if color.RGBA64Model.Convert(got) != want[1] {
					t.Errorf("%T, %d: got %v, want %v", b, channels, got, want[1])
				}
			}
			before := samples(b)
			b.Set(0, 0, color.White)
			b.SetRGBA64(10, 4, c)
			zeros := color.RGBA64Model.Convert(b.ColorModel().Convert(color.Transparent)) // opaque, without alpha
			if b.Bounds() != someRect || b.RGBA64At(10, 4) != zeros || color.RGBA64Model.Convert(b.At(10, 4)) != zeros || !slices.Equal(samples(b), before) {
				t.Errorf("%s: a pixel outside %v was read or written", fmt.Sprintf("%T, %d", b, channels), b.Bounds())
			}
		}
	}
}

func TestBufferGrayIsGrayModels(t *testing.T) {
	b, c := resample.NewBuffer[uint16](image.Rect(0, 0, 1, 1), 1), color.RGBA{200, 30, 90, 255}
	if b.Set(0, 0, c); b.Pix[0] != color.Gray16Model.Convert(c).(color.Gray16).Y {
		t.Errorf("got %d, want %v", b.Pix[0], color.Gray16Model.Convert(c))
	}
}

func TestFloatBufferShowsAValidColour(t *testing.T) {
	b := &resample.Buffer[float32]{Pix: []float32{-1, 0.75, 7, 0.6}, Stride: 4, Channels: 4, Rect: image.Rect(0, 0, 1, 1)}
	if got, want := b.RGBA64At(0, 0), (color.RGBA64{G: 0x9999, B: 0x9999, A: 0x9999}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBufferSubImageSharesItsPixels(t *testing.T) {
	b := resample.NewBuffer[uint16](someRect, 3)
	sub := b.SubImage(image.Rect(4, 5, 104, 105)).(*resample.Buffer[uint16])
	sub.Pix[sub.PixOffset(5, 6)+1] = 77
	if want := image.Rect(4, 5, 10, 8); sub.Rect != want || b.Pix[(5*9+4)*3+1] != 77 {
		t.Errorf("got %v, want %v and the parent changed", sub.Rect, want)
	}
	if r := b.SubImage(image.Rect(50, 50, 52, 52)).Bounds(); !r.Empty() {
		t.Errorf("a part outside the image is %v", r)
	}
}

// samples returns a Buffer's Pix as text.
func samples(b image.Image) []string {
	return strings.Fields(fmt.Sprint(reflect.ValueOf(b).Elem().FieldByName("Pix")))
}
