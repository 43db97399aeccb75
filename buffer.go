package resample

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"unsafe"

	"github.com/resample/resample/internal/pixel"
)

// A Buffer wraps samples from anywhere: video frames, tensors, height maps.
//
// Between Buffers with the same number of channels, the channels are
// independent, and floats may have any range. As an [image.Image], and under
// [Options.Over], 1 channel is gray, 2 are gray and alpha, 3 are RGB and 4 are
// RGBA; colour is premultiplied, and floats run from 0 to 1.
type Buffer[T uint8 | uint16 | float32] struct {
	// Pix holds the samples of pixel (x, y) from Pix[PixOffset(x, y)] on.
	Pix []T
	// Stride is the elements from one row to the next. Channels is 1 to 4.
	Stride, Channels int
	Rect             image.Rectangle
}

// NewBuffer returns a Buffer of zeros. Like [image.NewRGBA], it panics if r has
// a negative or an impossible size; it does so for a bad channel count too.
func NewBuffer[T uint8 | uint16 | float32](r image.Rectangle, channels int) *Buffer[T] {
	w, h := r.Dx(), r.Dy()
	if channels < 1 || channels > 4 || w < 0 || h < 0 || w > math.MaxInt/channels/max(h, 1) {
		panic(fmt.Sprintf("resample: NewBuffer of %v with %d channels", r, channels))
	}
	return &Buffer[T]{Pix: make([]T, w*h*channels), Stride: w * channels, Channels: channels, Rect: r}
}

// Bounds returns b.Rect.
func (b *Buffer[T]) Bounds() image.Rectangle { return b.Rect }

// ColorModel returns the model of the colours that At gives.
func (b *Buffer[T]) ColorModel() color.Model {
	models := &wordModels
	if unsafe.Sizeof(b.Pix[0]) == 1 {
		models = &byteModels
	}
	return models[min(max(b.Channels, 1), 4)]
}

// The colour models of a Buffer, by its channels.
var (
	byteModels = [...]color.Model{1: color.GrayModel, narrowed(color.RGBAModel, pixel.GrayAlpha), narrowed(color.RGBAModel, pixel.RGB), color.RGBAModel}
	wordModels = [...]color.Model{1: color.Gray16Model, narrowed(color.RGBA64Model, pixel.GrayAlpha), narrowed(color.RGBA64Model, pixel.RGB), color.RGBA64Model}
)

// narrowed returns the model of those colours of m that layout can hold.
func narrowed(m color.Model, layout pixel.Layout) color.Model {
	return color.ModelFunc(func(c color.Color) color.Color {
		return m.Convert(colorOfSamples(pixel.ColorOf(c).As(layout), layout.Channels()))
	})
}

// PixOffset returns the index in Pix of the first sample of pixel (x, y).
func (b *Buffer[T]) PixOffset(x, y int) int {
	return (y-b.Rect.Min.Y)*b.Stride + (x-b.Rect.Min.X)*b.Channels
}

// SubImage returns the part of b within r, as a *Buffer[T] that shares its samples.
func (b *Buffer[T]) SubImage(r image.Rectangle) image.Image {
	sub := &Buffer[T]{Channels: b.Channels}
	if r = r.Intersect(b.Rect); !r.Empty() {
		sub.Pix, sub.Stride, sub.Rect = b.Pix[b.PixOffset(r.Min.X, r.Min.Y):], b.Stride, r
	}
	return sub
}

// At returns the colour of pixel (x, y).
func (b *Buffer[T]) At(x, y int) color.Color { return b.ColorModel().Convert(b.RGBA64At(x, y)) }

// RGBA64At returns the colour of pixel (x, y), clipped to be a valid one.
func (b *Buffer[T]) RGBA64At(x, y int) color.RGBA64 {
	if !image.Pt(x, y).In(b.Rect) {
		return colorOfSamples([4]uint16{}, b.Channels)
	}
	var v [4]uint16
	for c, sample := range b.Pix[b.PixOffset(x, y):][:b.Channels] {
		if f := float64(sample) / fullScale[T](); f > 0 {
			v[c] = uint16(math.Round(min(f, 1) * 0xffff))
		}
	}
	return colorOfSamples(v, b.Channels)
}

// colorOfSamples returns the valid colour that the first channels of v stand for.
func colorOfSamples(v [4]uint16, channels int) color.RGBA64 {
	switch channels {
	case 1:
		v = [4]uint16{v[0], v[0], v[0], 0xffff}
	case 2:
		v = [4]uint16{v[0], v[0], v[0], v[1]}
	case 3:
		v[3] = 0xffff
	}
	return color.RGBA64{R: min(v[0], v[3]), G: min(v[1], v[3]), B: min(v[2], v[3]), A: v[3]}
}

// Set sets the colour of pixel (x, y).
func (b *Buffer[T]) Set(x, y int, c color.Color) { b.set(x, y, pixel.ColorOf(c)) }

// SetRGBA64 sets the colour of pixel (x, y).
func (b *Buffer[T]) SetRGBA64(x, y int, c color.RGBA64) { b.set(x, y, pixel.Color{c.R, c.G, c.B, c.A}) }

func (b *Buffer[T]) set(x, y int, c pixel.Color) {
	if !image.Pt(x, y).In(b.Rect) {
		return
	}
	c = c.As(pixel.Layout(b.Channels))
	samples := b.Pix[b.PixOffset(x, y):][:b.Channels]
	for i := range samples {
		switch unsafe.Sizeof(samples[i]) {
		case 1:
			samples[i] = T(c[i] >> 8)
		case 2:
			samples[i] = T(c[i])
		default:
			samples[i] = T(float32(c[i]) / 0xffff)
		}
	}
}

// fullScale returns the sample that stands for full intensity.
func fullScale[T uint8 | uint16 | float32]() float64 {
	return [...]float64{1: math.MaxUint8, 2: math.MaxUint16, 4: 1}[unsafe.Sizeof(T(0))]
}

func init() { pixel.DescribeIfBuffer = describeIfBuffer }

func describeIfBuffer(m *pixel.Image, img image.Image) (isBuffer bool, err error) {
	switch b := img.(type) {
	case *Buffer[uint8]:
		return true, b.describe(m)
	case *Buffer[uint16]:
		return true, b.describe(m)
	case *Buffer[float32]:
		return true, b.describe(m)
	}
	return false, nil
}

func (b *Buffer[T]) describe(m *pixel.Image) error {
	return pixel.DescribeBuffer(m, b.Pix, b.Stride, b.Channels, b.Rect)
}

// describe checks img and sets m to describe it. role names it in an error.
func describe(m *pixel.Image, img image.Image, role string) error {
	if err := m.Describe(img); err != nil {
		return fmt.Errorf("%w (the %s)", err, role)
	}
	return nil
}
