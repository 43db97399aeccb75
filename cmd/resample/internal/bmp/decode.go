package bmp

import (
	"errors"
	"image"
	"image/color"
	"math/bits"
	"slices"

	"github.com/resample/resample/cmd/resample/internal/container"
)

// Decode returns the picture in a file.
func Decode(file []byte) (image.Image, error) {
	h, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	length := h.stride() * uint64(h.size.Y)
	if h.compression == runs8 || h.compression == runs4 {
		length = 0 // only they tell where they end
	}
	if _, ok := container.Span(file, uint64(h.pixelsAt), length); !ok {
		return nil, container.ErrTruncated
	}
	data := file[h.pixelsAt:]
	if h.bits > 8 {
		return h.readColours(data), nil
	}
	m := image.NewPaletted(image.Rectangle{Max: h.size}, h.palette(file))
	if h.compression == plain {
		for i := range h.size.Y {
			h.unpack(h.row(m.Pix, i), data[i*int(h.stride()):])
		}
	} else if err := h.readRuns(m.Pix, data); err != nil {
		return nil, err
	}
	if int(slices.Max(m.Pix)) >= len(m.Palette) {
		return nil, errors.New("a pixel has no colour in the palette")
	}
	if isRamp(m.Palette) {
		return &image.Gray{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}, nil
	}
	return m, nil
}

// stride returns the bytes in a stored row, which is padded to a multiple of four.
func (h *header) stride() uint64 { return (uint64(h.size.X)*uint64(h.bits) + 31) / 32 * 4 }

// row returns the part of an image's memory that the ith stored row fills.
func (h *header) row(pix []byte, i int) []byte {
	if !h.topDown {
		i = h.size.Y - 1 - i
	}
	n := len(pix) / h.size.Y
	return pix[i*n:][:n]
}

// isRamp reports whether each index is its own gray level, which is how a BMP holds gray.
func isRamp(palette color.Palette) bool {
	for i, c := range palette {
		if c != (color.RGBA{byte(i), byte(i), byte(i), 0xff}) {
			return false
		}
	}
	return len(palette) == 256
}

// unpack fills indices from bytes that hold one or more each, the first highest.
func (h *header) unpack(indices, packed []byte) {
	for x := range indices {
		at := uint(x) * uint(h.bits)
		indices[x] = packed[at/8] << (at % 8) >> (8 - h.bits)
	}
}

// readRuns expands run lengths. Pixels that they skip keep the first colour,
// and those past the end of a row are padding, as ImageMagick writes them.
func (h *header) readRuns(pix, data []byte) error {
	const endOfRow, endOfPicture, skip = 0, 1, 2
	var buffer [255]byte
	for x, y := 0, 0; y < h.size.Y; {
		if len(data) < 2 {
			return container.ErrTruncated
		}
		count, value := int(data[0]), data[1]
		data = data[2:]
		var run []byte
		switch {
		case count > 0:
			run = buffer[:count]
			h.unpack(run[:min(count, 8/h.bits)], []byte{value})
			for i := 8 / h.bits; i < count; i++ {
				run[i] = run[i-8/h.bits]
			}
		case value == endOfRow:
			x, y = 0, y+1
		case value == endOfPicture:
			return nil
		case value == skip && len(data) >= 2:
			x, y, data = min(h.size.X, x+int(data[0])), y+int(data[1]), data[2:]
		default: // that many pixels follow, padded to a multiple of two bytes
			length := (int(value)*h.bits + 15) / 16 * 2
			if len(data) < length {
				return container.ErrTruncated
			}
			run = buffer[:value]
			h.unpack(run, data)
			data = data[length:]
		}
		if run != nil {
			x += copy(h.row(pix, y)[x:], run)
		}
	}
	return nil
}

// readColours returns pixels of 16, 24 or 32 bits.
func (h *header) readColours(data []byte) image.Image {
	depth := 1
	if h.deep() {
		depth = 2
	}
	stride, size := 4*depth*h.size.X, h.bits/8
	pix := make([]byte, stride*h.size.Y)
	var channels [4]channel
	for c, mask := range h.masks {
		channels[c] = newChannel(mask, depth)
	}
	if h.masks[3] == 0 {
		channels[3].levels[0] = 0xffff
	}
	stored := make([]uint32, h.size.X)
	for i := range h.size.Y {
		from := data[i*int(h.stride()):]
		for x := range stored {
			pixel := from[x*size:][:size]
			stored[x] = uint32(le.Uint16(pixel)) | uint32(le.Uint16(pixel[size-2:]))<<(8*(size-2))
		}
		for c, channel := range channels {
			channel.extract(h.row(pix, i)[c*depth:], stored, depth)
		}
	}
	switch bounds := (image.Rectangle{Max: h.size}); {
	case depth == 2:
		return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}
	case h.masks[3] != 0:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}
	default:
		return &image.RGBA{Pix: pix, Stride: stride, Rect: bounds}
	}
}

// A channel is some of the bits of a pixel.
type channel struct {
	mask   uint32
	shift  uint
	levels []uint16 // for each value of those bits
}

func newChannel(mask uint32, depth int) channel {
	c := channel{mask: mask, shift: uint(bits.TrailingZeros32(mask))}
	most, top := mask>>c.shift, uint32(1)<<(8*depth)-1
	for v := range most + 1 {
		c.levels = append(c.levels, uint16((v*top+most/2)/max(1, most)))
	}
	return c
}

// extract writes c's level in each stored pixel to every fourth sample of row.
func (c channel) extract(row []byte, stored []uint32, depth int) {
	for x, pixel := range stored {
		level := c.levels[pixel&c.mask>>(c.shift%32)]
		if depth == 2 {
			row[8*x], row[8*x+1] = byte(level>>8), byte(level)
		} else {
			row[4*x] = byte(level)
		}
	}
}
