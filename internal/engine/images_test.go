package engine_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/reference"
)

// A store hands out the memory of one plane: rows of so many samples of depth
// bytes. Its stride counts samples.
type store func(samples, rows, depth int) (pix []byte, stride int)

// padded returns a store that leaves pad samples between rows, and none after the last.
func padded(pad int, allocate func(bytes int) []byte) store {
	return func(samples, rows, depth int) ([]byte, int) {
		return allocate(max(0, (rows-1)*(samples+pad)+samples) * depth), samples + pad
	}
}

// padding is what heap fills memory with, so that a stray write shows.
const padding = 0xa5

func heap(n int) []byte { return slices.Repeat([]byte{padding}, n) }

var packed = padded(0, heap)

// A format is one type of image.
type format struct {
	name string
	make func(r image.Rectangle, s store) image.Image
}

func (f *format) String() string {
	if f == nil { // a job that is only planned
		return "any image"
	}
	return f.name
}

// standard covers the types of package image whose fields are Pix, Stride and Rect.
func standard[T ~struct {
	Pix    []uint8
	Stride int
	Rect   image.Rectangle
}](name string, size int) *format {
	return &format{name, func(r image.Rectangle, s store) image.Image {
		pix, stride := s(r.Dx()*size, r.Dy(), 1)
		return any(&T{Pix: pix, Stride: stride, Rect: r}).(image.Image)
	}}
}

type sample interface{ uint8 | uint16 | float32 }

// reinterpret returns the memory of s as elements of another type.
func reinterpret[To, From sample](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*binary.Size(From(0))/binary.Size(To(0)))
}

func buffers[T sample]() (byChannels [5]*format) {
	for channels := 1; channels <= 4; channels++ {
		byChannels[channels] = &format{fmt.Sprintf("%Tx%d", T(0), channels), func(r image.Rectangle, s store) image.Image {
			pix, stride := s(r.Dx()*channels, r.Dy(), binary.Size(T(0)))
			return &resample.Buffer[T]{Pix: reinterpret[T](pix), Stride: stride, Channels: channels, Rect: r}
		}}
	}
	return byChannels
}

// cellsOf returns the cells that r touches, by package image's truncating division.
func cellsOf(r image.Rectangle, cell image.Point) image.Rectangle {
	if r.Empty() {
		return image.Rectangle{}
	}
	return image.Rect(r.Min.X/cell.X, r.Min.Y/cell.Y, (r.Max.X-1)/cell.X+1, (r.Max.Y-1)/cell.Y+1)
}

func planar(alpha bool) (byRatio [6]*format) {
	for i := range byRatio {
		ratio := image.YCbCrSubsampleRatio(i)
		name := map[bool]string{false: "YCbCr", true: "NYCbCrA"}[alpha] + ratio.String()[len("YCbCrSubsampleRatio"):]
		byRatio[i] = &format{name, func(r image.Rectangle, s store) image.Image {
			m := &image.NYCbCrA{YCbCr: image.YCbCr{SubsampleRatio: ratio, Rect: r}}
			cells := cellsOf(r, reference.Cell(ratio))
			m.Y, m.YStride = s(r.Dx(), r.Dy(), 1)
			m.Cb, m.CStride = s(cells.Dx(), cells.Dy(), 1)
			m.Cr, _ = s(cells.Dx(), cells.Dy(), 1)
			if !alpha {
				return &m.YCbCr
			}
			m.A, m.AStride = s(r.Dx(), r.Dy(), 1)
			return m
		}}
	}
	return byRatio
}

func palettedWith(name string, entry func(i uint8) color.Color) *format {
	palette := make(color.Palette, 256)
	for i := range palette {
		palette[i] = entry(uint8(i))
	}
	return &format{name, func(r image.Rectangle, s store) image.Image {
		pix, stride := s(r.Dx(), r.Dy(), 1)
		return &image.Paletted{Pix: pix, Stride: stride, Rect: r, Palette: palette}
	}}
}

// Types that the library cannot know: one has At and Set only, the other their 64-bit kin too.
type (
	foreignImage   struct{ draw.Image }
	foreignImage64 struct{ draw.RGBA64Image }
)

var (
	rgba    = standard[image.RGBA]("RGBA", 4)
	nrgba   = standard[image.NRGBA]("NRGBA", 4)
	gray    = standard[image.Gray]("Gray", 1)
	alpha   = standard[image.Alpha]("Alpha", 1)
	rgba64  = standard[image.RGBA64]("RGBA64", 8)
	nrgba64 = standard[image.NRGBA64]("NRGBA64", 8)
	gray16  = standard[image.Gray16]("Gray16", 2)
	alpha16 = standard[image.Alpha16]("Alpha16", 2)
	cmyk    = standard[image.CMYK]("CMYK", 4)

	bytesOf, wordsOf, floatsOf = buffers[uint8](), buffers[uint16](), buffers[float32]()

	yCbCrs, nYCbCrAs = planar(false), planar(true)
	yCbCr420         = yCbCrs[image.YCbCrSubsampleRatio420]

	paletted      = palettedWith("Paletted", func(i uint8) color.Color { return color.RGBA{i, i * 7, i * 29, 255} })
	palettedAlpha = palettedWith("PalettedAlpha", func(i uint8) color.Color { return color.NRGBA{i * 7, i * 29, i * 101, i} })

	foreign = &format{"foreign", func(r image.Rectangle, s store) image.Image {
		return &foreignImage{rgba64.make(r, s).(draw.Image)}
	}}
	foreign64 = &format{"foreign64", func(r image.Rectangle, s store) image.Image {
		return &foreignImage64{rgba64.make(r, s).(draw.RGBA64Image)}
	}}

	// plainFormats hold their samples as they are.
	plainFormats = slices.Concat([]*format{rgba, gray, nrgba, alpha, rgba64, gray16, nrgba64, alpha16}, bytesOf[1:], wordsOf[1:], floatsOf[1:])
	// Any source goes to any of writableFormats.
	writableFormats = slices.Concat(plainFormats, []*format{cmyk, paletted, palettedAlpha, foreign, foreign64})
	allFormats      = slices.Concat(writableFormats, yCbCrs[:], nYCbCrAs[:])
	// mainFormats has one format for each kind of loop.
	mainFormats = []*format{rgba, gray, bytesOf[2], bytesOf[3], nrgba, gray16, rgba64, floatsOf[1], floatsOf[3]}
)

// A plane is one array of an image's samples.
type plane struct {
	pix             []byte
	stride          int // in bytes
	channels, depth int
	order           binary.ByteOrder
	premultiplied   bool
	bounds          image.Rectangle
	cell            image.Point
}

func planesOf(img image.Image) []plane {
	one := func(pix []byte, stride, channels, depth int, premultiplied bool) []plane {
		return []plane{{pix, stride, channels, depth, binary.BigEndian, premultiplied, img.Bounds(), image.Pt(1, 1)}}
	}
	switch m := img.(type) {
	case *image.RGBA:
		return one(m.Pix, m.Stride, 4, 1, true)
	case *image.NRGBA:
		return one(m.Pix, m.Stride, 4, 1, false)
	case *image.CMYK:
		return one(m.Pix, m.Stride, 4, 1, false)
	case *image.Gray:
		return one(m.Pix, m.Stride, 1, 1, false)
	case *image.Alpha:
		return one(m.Pix, m.Stride, 1, 1, false)
	case *image.Paletted:
		return one(m.Pix, m.Stride, 1, 1, false)
	case *image.RGBA64:
		return one(m.Pix, m.Stride, 4, 2, true)
	case *image.NRGBA64:
		return one(m.Pix, m.Stride, 4, 2, false)
	case *image.Gray16:
		return one(m.Pix, m.Stride, 1, 2, false)
	case *image.Alpha16:
		return one(m.Pix, m.Stride, 1, 2, false)
	case *image.YCbCr:
		planes := slices.Concat(one(m.Y, m.YStride, 1, 1, false), one(m.Cb, m.CStride, 1, 1, false), one(m.Cr, m.CStride, 1, 1, false))
		planes[1].cell, planes[2].cell = reference.Cell(m.SubsampleRatio), reference.Cell(m.SubsampleRatio)
		return planes
	case *image.NYCbCrA:
		return append(planesOf(&m.YCbCr), one(m.A, m.AStride, 1, 1, false)...)
	case *resample.Buffer[uint8]:
		return bufferPlanes(m)
	case *resample.Buffer[uint16]:
		return bufferPlanes(m)
	case *resample.Buffer[float32]:
		return bufferPlanes(m)
	case *foreignImage:
		return planesOf(m.Image)
	case *foreignImage64:
		return planesOf(m.RGBA64Image)
	}
	panic(fmt.Sprintf("no planes in a %T", img))
}

func bufferPlanes[T sample](b *resample.Buffer[T]) []plane {
	depth := binary.Size(T(0))
	return []plane{{reinterpret[byte](b.Pix), b.Stride * depth, b.Channels, depth, binary.NativeEndian, b.Channels%2 == 0, b.Rect, image.Pt(1, 1)}}
}

// rows yields the memory that holds the pixels of r.
func (p plane) rows(r image.Rectangle) iter.Seq[[]byte] {
	r = cellsOf(r, p.cell).Sub(cellsOf(p.bounds, p.cell).Min)
	return func(yield func([]byte) bool) {
		size := p.channels * p.depth
		for y := r.Min.Y; y < r.Max.Y; y++ {
			if !yield(p.pix[y*p.stride+r.Min.X*size:][:r.Dx()*size]) {
				return
			}
		}
	}
}

// bits returns the sample at the start of b.
func (p plane) bits(b []byte) uint32 {
	switch p.depth {
	case 1:
		return uint32(b[0])
	case 2:
		return uint32(p.order.Uint16(b))
	}
	return p.order.Uint32(b)
}

// put stores level, out of 65535, at the start of b.
func (p plane) put(b []byte, level uint16) {
	switch p.depth {
	case 1:
		b[0] = uint8(level >> 8)
	case 2:
		p.order.PutUint16(b, level)
	default:
		p.order.PutUint32(b, math.Float32bits(float32(level)/math.MaxUint16))
	}
}

// samplesIn returns the bits of each sample of img within r, plane after plane.
func samplesIn(img image.Image, r image.Rectangle) (all []uint32) {
	for _, p := range planesOf(img) {
		for row := range p.rows(r) {
			for ; len(row) > 0; row = row[p.depth:] {
				all = append(all, p.bits(row))
			}
		}
	}
	return all
}

// memoryOf returns a copy of all the bytes of img, padding included.
func memoryOf(img image.Image) (all []byte) {
	for _, p := range planesOf(img) {
		all = append(all, p.pix...)
	}
	return all
}

// copyPixels copies the pixels within r between two images of one format.
func copyPixels(dst, src image.Image, r image.Rectangle) {
	to := planesOf(dst)
	for i, from := range planesOf(src) {
		rows := slices.Collect(from.rows(r))
		for row := range to[i].rows(r) {
			copy(row, rows[0])
			rows = rows[1:]
		}
	}
}

// crop returns a copy, in s, of the part r of img, which has format f.
func (f *format) crop(img image.Image, r image.Rectangle, s store) image.Image {
	part := f.make(r, s)
	copyPixels(part, img, r)
	return part
}

// A texture gives the level, out of 65535, of the next sample of a channel.
type texture func(rng *rand.Rand, channel int) uint16

func noise(rng *rand.Rand, _ int) uint16 { return uint16(rng.Uint64()) }

// extremes is the worst case for overshoot and for rounded weights.
func extremes(rng *rand.Rand, _ int) uint16 { return -uint16(rng.Uint64() & 1) }

func flat(levels ...uint16) texture {
	return func(_ *rand.Rand, channel int) uint16 { return levels[channel%len(levels)] }
}

// paint fills img with a texture, keeping premultiplied colour within alpha.
func paint(img image.Image, next texture, seed uint64) image.Image {
	rng := rand.New(rand.NewPCG(seed, 0))
	for _, p := range planesOf(img) {
		for row := range p.rows(p.bounds) {
			for pixel := range slices.Chunk(row, p.channels*p.depth) {
				most := uint16(math.MaxUint16)
				for c := p.channels - 1; c >= 0; c-- {
					level := min(next(rng, c), most)
					if p.premultiplied && c == p.channels-1 {
						most = level
					}
					p.put(pixel[c*p.depth:], level)
				}
			}
		}
	}
	return img
}

func (f *format) noisy(r image.Rectangle) image.Image { return paint(f.make(r, packed), noise, 1) }

// read copies img for the reference.
func read(img image.Image) *reference.Image {
	switch b := img.(type) {
	case *resample.Buffer[uint8]:
		return readBuffer(b, math.MaxUint8)
	case *resample.Buffer[uint16]:
		return readBuffer(b, math.MaxUint16)
	case *resample.Buffer[float32]:
		return readBuffer(b, 0)
	}
	return reference.Read(img)
}

func readBuffer[T sample](b *resample.Buffer[T], most float64) *reference.Image {
	f := reference.Format{Layout: reference.Layout(b.Channels), Max: most, Buffer: true}
	return reference.NewImage(f, b.Rect, func(x, y int) (p reference.Pixel) {
		for c := range b.Channels {
			p[c] = float64(b.Pix[(y-b.Rect.Min.Y)*b.Stride+(x-b.Rect.Min.X)*b.Channels+c])
		}
		return p
	})
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must(t tester, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// same fails the test at the first element that differs.
func same[T comparable](t tester, what any, got, want []T) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%v: got %d samples, want %d", what, len(got), len(want))
	}
	for i := range got {
		if got[i] != want[i] {
			t.Fatalf("%v: sample %d of %d is %v, want %v", what, i, len(got), got[i], want[i])
		}
	}
}

// samePixels compares two whole images, which may differ in origin and stride.
func samePixels(t tester, what any, got, want image.Image) {
	t.Helper()
	if got.Bounds().Size() != want.Bounds().Size() {
		t.Fatalf("%v: got size %v, want %v", what, got.Bounds().Size(), want.Bounds().Size())
	}
	same(t, what, samplesIn(got, got.Bounds()), samplesIn(want, want.Bounds()))
}

func size(w, h int) image.Rectangle { return image.Rect(0, 0, w, h) }

func box(x, y, w, h int) image.Rectangle { return image.Rect(x, y, x+w, y+h) }

// thinned yields all of list, or with -short every nth element.
func thinned[T any](list []T, n int) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for i, v := range list {
			if (!testing.Short() || i%n == 0) && !yield(i, v) {
				return
			}
		}
	}
}
