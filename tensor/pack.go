package tensor

import (
	"cmp"
	"image"
	"unsafe"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// values is a tensor of any type. The size of a value tells which.
type values struct {
	memory []uint8
	size   int
}

func valuesOf[T float32 | Float16 | uint8](v []T) values {
	size := int(unsafe.Sizeof(v[0]))
	return values{unsafe.Slice((*uint8)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*size), size}
}

// as returns memory, which is not empty, as values of its own type again.
func as[T float32 | int16](memory []uint8) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), len(memory)/int(unsafe.Sizeof(T(0))))
}

// A plane is a part of a tensor that has rows: one channel of CHW, or all of HWC.
type plane struct {
	channels []uint8 // of RGB, in the order that a pixel has them here

	// These pick them from a pixel of a tile. The plane of the layout Gray has none.
	fromGray, fromColour *row.Shuffle
}

func planeOf(channels ...uint8) plane {
	return plane{channels, row.NewShuffle(graySize, make([]uint8, len(channels))...), row.NewShuffle(colourSize, channels...)}
}

// The planes of each layout.
var (
	grayPlanes = []plane{{channels: []uint8{0}}}
	rgbPlanes  = [...][]plane{CHW: {planeOf(0), planeOf(1), planeOf(2)}, HWC: {planeOf(0, 1, 2)}, Gray: grayPlanes}
	bgrPlanes  = [...][]plane{CHW: {planeOf(2), planeOf(1), planeOf(0)}, HWC: {planeOf(2, 1, 0)}, Gray: grayPlanes}
)

// A packer stores tiles of pixels in a tensor.
type packer struct {
	ops           *row.Ops
	dst           values
	width, height int
	planes        []plane
	mean, std     [3][]float32 // for each value in a row of a tile of each plane

	bytes  []uint8
	floats []float32
}

func (p *packer) open(ops *row.Ops, dst values, s *Spec) {
	p.ops, p.dst, p.width, p.height, p.planes = ops, dst, s.Width, s.Height, rgbPlanes[s.Layout]
	if s.BGR {
		p.planes = bgrPlanes[s.Layout]
	}
	for i, plane := range p.planes {
		n := len(plane.channels)
		length := n * min(s.Width, tileWidth)
		mean, std := row.Grow(&p.mean[i], length), row.Grow(&p.std[i], length)
		for k, c := range plane.channels {
			mean[k], std[k] = s.Mean[c], cmp.Or(s.Std[c], 1)
		}
		pixel.Repeat(mean, mean[:n])
		pixel.Repeat(std, std[:n])
	}
}

// pick returns the bytes that a plane has of some pixels.
func (p *packer) pick(plane plane, pixels []uint8, pixelSize int) []uint8 {
	if pixelSize == graySize && len(plane.channels) == 1 {
		return pixels
	}
	bytes := row.Grow(&p.bytes, len(pixels)/pixelSize*len(plane.channels))
	switch {
	case pixelSize == graySize:
		p.ops.Shuffle(bytes, pixels, plane.fromGray)
	case plane.fromColour == nil:
		p.ops.ToLuma(bytes, pixels)
	default:
		p.ops.Shuffle(bytes, pixels, plane.fromColour)
	}
	return bytes
}

// pack stores the pixels of r, whose rows have no gaps.
func (p *packer) pack(pixels []uint8, pixelSize int, r image.Rectangle) {
	for i, plane := range p.planes {
		n := len(plane.channels) * r.Dx()
		bytes := p.pick(plane, pixels, pixelSize)
		for j := range r.Dy() {
			at := ((i*p.height+r.Min.Y+j)*p.width + r.Min.X) * len(plane.channels)
			dst, src := p.dst.memory[at*p.dst.size:][:n*p.dst.size], bytes[j*n:][:n]
			switch p.dst.size {
			case 1:
				copy(dst, src)
			case 2:
				p.ops.Standardise(row.Grow(&p.floats, n), src, p.mean[i], p.std[i])
				p.ops.ToHalves(as[int16](dst), p.floats)
			default:
				p.ops.Standardise(as[float32](dst), src, p.mean[i], p.std[i])
			}
		}
	}
}
