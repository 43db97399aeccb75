// Package pixel knows the pixel formats. It hands the drivers rows of bytes
// or floats, premultiplied, and stores the rows that they make.
package pixel

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"reflect"
	"slices"
	"unsafe"
)

// MaxSide is the most pixels along a side of a job's source or destination.
const MaxSide = 1 << 22

// A Layout says what the channels of a pixel mean.
type Layout uint8

// The first four equal their number of channels.
const (
	Gray Layout = iota + 1
	GrayAlpha
	RGB
	RGBA
	Alpha
)

// Channels returns the number of samples in a pixel.
func (l Layout) Channels() int {
	if l == Alpha {
		return 1
	}
	return int(l)
}

// A Kind says how an image's pixels are reached.
type Kind uint8

const (
	// Packed images hold their samples, pixel after pixel.
	Packed Kind = iota
	// YCbCr images hold Y in the first plane, and may have an alpha plane.
	YCbCr
	// Paletted images hold indices.
	Paletted
	// CMYK images hold four inks.
	CMYK
	// Uniform images have one colour.
	Uniform
	// Other images are reached through their methods.
	Other
)

// A Format describes the pixels of an image.
type Format struct {
	Kind      Kind
	Layout    Layout
	Depth     int // bytes in a sample; 4 is float32
	Straight  bool
	BigEndian bool
}

// Size returns the bytes of a pixel in the first plane.
func (f *Format) Size() int {
	if f.Kind == YCbCr || f.Kind == Paletted {
		return 1
	}
	return f.Depth * f.Layout.Channels()
}

// A Plane is rows of bytes.
type Plane struct {
	Pix    []uint8
	Stride int
}

// An Image describes an image.Image whose fields have been checked.
type Image struct {
	Format
	Plane
	Rect image.Rectangle

	// Independent marks a Buffer: going to its like, no channel is alpha.
	Independent bool
	// Detached marks a private copy, and WasOther that of an Other image, which must keep its route.
	Detached, WasOther bool

	Cb, Cr, A Plane
	Sub       image.Point // the pixels in a chroma cell; A.Pix is nil without alpha
	Palette   color.Palette
	Table     *Palette // the same, once a job has loaded it
	Source    image.Image
}

// Frame returns the rectangle that a one-shot call takes m to fill. One pixel stands for a Uniform, which goes on for ever.
func (m *Image) Frame() image.Rectangle {
	if m.Kind == Uniform {
		return image.Rect(0, 0, 1, 1)
	}
	return m.Rect
}

// HostBigEndian is the byte order of this machine.
var HostBigEndian = binary.NativeEndian.Uint16([]byte{1, 0}) != 1

// Describe sets m to describe img.
func (m *Image) Describe(img image.Image) error {
	if v := reflect.ValueOf(img); img == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return ErrNil
	}
	*m = Image{Source: img}
	set := func(f Format, pix []uint8, stride int, r *image.Rectangle) (err error) {
		m.Format, m.Pix, m.Rect = f, pix, *r
		m.Stride, err = checkRows("Pix", len(pix), stride, *r, f.Size())
		return err
	}
	switch i := img.(type) {
	case *image.RGBA:
		return set(Format{Layout: RGBA, Depth: 1}, i.Pix, i.Stride, &i.Rect)
	case *image.NRGBA:
		return set(Format{Layout: RGBA, Depth: 1, Straight: true}, i.Pix, i.Stride, &i.Rect)
	case *image.Gray:
		return set(Format{Layout: Gray, Depth: 1}, i.Pix, i.Stride, &i.Rect)
	case *image.Alpha:
		return set(Format{Layout: Alpha, Depth: 1}, i.Pix, i.Stride, &i.Rect)
	case *image.RGBA64:
		return set(Format{Layout: RGBA, Depth: 2, BigEndian: true}, i.Pix, i.Stride, &i.Rect)
	case *image.NRGBA64:
		return set(Format{Layout: RGBA, Depth: 2, BigEndian: true, Straight: true}, i.Pix, i.Stride, &i.Rect)
	case *image.Gray16:
		return set(Format{Layout: Gray, Depth: 2, BigEndian: true}, i.Pix, i.Stride, &i.Rect)
	case *image.Alpha16:
		return set(Format{Layout: Alpha, Depth: 2, BigEndian: true}, i.Pix, i.Stride, &i.Rect)
	case *image.CMYK:
		return set(Format{Kind: CMYK, Layout: RGBA, Depth: 1}, i.Pix, i.Stride, &i.Rect)
	case *image.Paletted:
		m.Palette = i.Palette[:min(len(i.Palette), 256)]
		if !i.Rect.Empty() && (len(m.Palette) == 0 || slices.ContainsFunc(m.Palette, func(c color.Color) bool { return c == nil })) {
			return fmt.Errorf("%w: the palette is empty or holds nil", ErrLayout)
		}
		return set(Format{Kind: Paletted, Layout: RGBA, Depth: 1}, i.Pix, i.Stride, &i.Rect)
	case *image.YCbCr:
		return m.describeYCbCr(i)
	case *image.NYCbCrA:
		if err := m.describeYCbCr(&i.YCbCr); err != nil {
			return err
		}
		m.A, m.Straight = Plane{i.A, i.AStride}, true
		return m.A.check("A", m.Rect, 1)
	case *image.Uniform:
		if i.C == nil {
			return fmt.Errorf("%w: the uniform colour is nil", ErrLayout)
		}
		m.Format, m.Rect = Format{Kind: Uniform, Layout: RGBA, Depth: 2}, i.Bounds()
	default:
		if isBuffer, err := DescribeIfBuffer(m, img); isBuffer {
			m.Source = img
			return err
		}
		m.Format, m.Rect = Format{Kind: Other, Layout: RGBA, Depth: 2}, i.Bounds()
	}
	return nil
}

// Drop ends m's hold on the caller's memory. It is quicker than clearing m.
func (m *Image) Drop() {
	m.Pix, m.Cb.Pix, m.Cr.Pix, m.A.Pix, m.Palette, m.Source = nil, nil, nil, nil, nil, nil
}

// DescribeIfBuffer is the part of Describe that knows the types of resample.Buffer.
// That package imports this one, and so has to supply it.
var DescribeIfBuffer = func(*Image, image.Image) (isBuffer bool, err error) { return false, nil }

// DescribeBuffer sets m to describe a resample.Buffer.
func DescribeBuffer[T uint8 | uint16 | float32](m *Image, pix []T, stride, channels int, r image.Rectangle) error {
	if channels < 1 || channels > 4 {
		return fmt.Errorf("%w: %d channels, not 1 to 4", ErrLayout, channels)
	}
	depth := int(unsafe.Sizeof(pix[0]))
	*m = Image{
		Format:      Format{Layout: Layout(channels), Depth: depth, BigEndian: depth == 2 && HostBigEndian},
		Rect:        r,
		Independent: true,
	}
	var err error
	if stride, err = checkRows("Pix", len(pix), stride, r, channels); err == nil {
		m.Plane = Plane{BytesOf(pix), stride * depth}
	}
	return err
}

// BytesOf returns the memory of v.
func BytesOf[T uint8 | int16 | uint16 | uint64 | float32](v []T) []uint8 {
	return unsafe.Slice((*uint8)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*int(unsafe.Sizeof(v[0])))
}

// floatsOf undoes BytesOf.
func floatsOf(pix []uint8) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(pix))), len(pix)/4)
}

func (p *Plane) check(name string, r image.Rectangle, size int) (err error) {
	p.Stride, err = checkRows(name, len(p.Pix), p.Stride, r, size)
	return err
}

// checkRows checks that length elements hold r. It returns the stride to use:
// that of a single row is never needed, so it may be anything but negative.
func checkRows(name string, length, stride int, r image.Rectangle, size int) (int, error) {
	if r.Empty() {
		return 0, nil
	}
	// Unsigned differences are right even where Dx and Dy overflow.
	width, height := uint(r.Max.X)-uint(r.Min.X), uint(r.Max.Y)-uint(r.Min.Y)
	if width <= uint(length/size) {
		rowLength := int(width) * size
		switch {
		case stride < 0 || height > 1 && stride < rowLength:
			return 0, fmt.Errorf("%w: the stride of %s is %d, but a row takes %d", ErrLayout, name, stride, rowLength)
		case height == 1:
			return rowLength, nil
		case height-1 <= uint((length-rowLength)/stride):
			return stride, nil
		}
	}
	return 0, fmt.Errorf("%w: %s is too short: %d elements for %d×%d with stride %d", ErrLayout, name, length, width, height, stride)
}

// From returns the first plane from pixel (x, y) on.
func (m *Image) From(x, y int) []uint8 {
	return m.Pix[(y-m.Rect.Min.Y)*m.Stride+(x-m.Rect.Min.X)*m.Size():]
}

// Writable reports whether a job can store into m.
func (m *Image) Writable() bool {
	if m.Kind == Other {
		_, ok := m.Source.(draw.Image)
		return ok
	}
	return m.Kind != Uniform && (m.Kind != YCbCr || !m.Straight)
}

// WithoutAlpha returns m with its colours as they are stored. Its alpha is then full, or else,
// on the way to a Buffer, a channel that the others do not depend on. A palette is loaded into p.
func (m *Image) WithoutAlpha(p *Palette) Image {
	view := *m
	view.Straight, view.Independent, view.A = false, m.Kind == Packed, Plane{}
	if m.Kind == Paletted {
		p.loadWithoutAlpha(m.Palette)
		view.Table = p
	}
	return view
}

// LacksAlpha reports whether m's format, or its loaded palette, has no translucent pixel.
func (m *Image) LacksAlpha() bool {
	switch m.Kind {
	case YCbCr:
		return !m.Straight
	case Paletted:
		return m.Table.Opaque
	}
	return m.Kind == CMYK || m.Layout == Gray || m.Layout == RGB
}
