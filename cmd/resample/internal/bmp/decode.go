package bmp

import (
	"errors"
	"image"
	"image/color"
	"math/bits"
	"slices"

	"github.com/resample/resample/internal/container"
)

// Decode returns the picture in a file.
func Decode(file []byte) (image.Image, error) {
	h, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	data, err := h.pixelData(file)
	if err != nil {
		return nil, err
	}
	if h.bits > 8 {
		return h.readColours(data), nil
	}
	m := image.NewPaletted(image.Rectangle{Max: h.size}, h.palette(file))
	if h.compression == plain {
		for i := range h.size.Y {
			h.unpack(h.row(m.Pix, i), data[i*int(h.stride()):])
		}
	} else if err := h.walkRuns(data, func(r run) { h.expand(m.Pix, r) }); err != nil {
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

// pixelData returns the file from its pixels on, if they can fill the picture.
func (h *header) pixelData(file []byte) ([]byte, error) {
	length := h.stride() * uint64(h.size.Y)
	if h.hasRuns() {
		length = 0 // only they tell where they end
	}
	if _, ok := container.Span(file, uint64(h.pixelsAt), length); !ok {
		return nil, container.ErrTruncated
	}
	data := file[h.pixelsAt:]
	if !h.hasRuns() {
		return data, nil
	}
	blank := int64(h.size.X) * int64(h.size.Y)
	if err := h.walkRuns(data, func(r run) { blank -= int64(r.count) }); err != nil {
		return nil, err
	}
	if blank > container.MostBlank(len(file)) {
		return nil, errors.New("its runs leave out nearly all of the picture")
	}
	return data, nil
}

func (h *header) hasRuns() bool { return h.compression == runs8 || h.compression == runs4 }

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
