// Package bmp reads the pixels of BMP files, and writes those of one bit.
// x/image/bmp has no run lengths, no masks and no OS/2 headers, and takes a spare
// byte for alpha.
package bmp

import (
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"io"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/container"
)

var le = binary.LittleEndian

const (
	fileHeaderSize = 14

	// The sizes of the header after that, which tell its version.
	coreSize, infoSize, withAlphaSize, latestSize = 12, 40, 56, 124
)

// The kinds of compression.
const (
	plain, runs8, runs4, masked = 0, 1, 2, 3
	holdsJPEG, holdsPNG         = 4, 5
	maskedWithAlpha             = 6
)

type header struct {
	size        image.Point
	topDown     bool
	bits        int // in a pixel
	compression uint32
	masks       [4]uint32 // the bits of red, green, blue and alpha, above 8 bits a pixel

	pixelsAt, paletteAt uint32
	colours, entrySize  uint32 // of the palette
}

// DecodeConfig returns the size of the picture, and a model of its depth.
func DecodeConfig(r io.Reader) (image.Config, error) {
	start, err := io.ReadAll(io.LimitReader(r, fileHeaderSize+latestSize))
	if err != nil {
		return image.Config{}, err
	}
	h, err := readHeader(start)
	config := image.Config{Width: h.size.X, Height: h.size.Y, ColorModel: color.RGBAModel}
	if h.deep() {
		config.ColorModel = color.RGBA64Model
	}
	return config, err
}

func readHeader(file []byte) (h header, err error) {
	if len(file) < fileHeaderSize+4 {
		return h, container.ErrTruncated
	}
	h.pixelsAt = le.Uint32(file[10:])
	size := le.Uint32(file[fileHeaderSize:])
	if size != coreSize && (size < 16 || size > latestSize) {
		return h, container.Unsupportedf("a header of %d bytes", size)
	}
	if len(file) < fileHeaderSize+int(size) {
		return h, container.ErrTruncated
	}
	var info [latestSize]byte // fields that a version lacks are zero
	copy(info[:size], file[fileHeaderSize:])
	h.paletteAt, h.entrySize = fileHeaderSize+size, 4
	if size == coreSize {
		h.size, h.bits, h.entrySize = image.Pt(int(le.Uint16(info[4:])), int(le.Uint16(info[6:]))), int(le.Uint16(info[10:])), 3
	} else {
		width, height := int32(le.Uint32(info[4:])), int32(le.Uint32(info[8:]))
		h.size, h.topDown = image.Pt(int(width), int(max(height, -height))), height < 0
		h.bits, h.compression, h.colours = int(le.Uint16(info[14:])), le.Uint32(info[16:]), le.Uint32(info[32:])
	}
	if size < infoSize || size == 64 { // OS/2's, which has other things where the masks would be
		clear(info[infoSize:])
		if h.compression > runs4 {
			return h, container.Unsupported("OS/2's Huffman or 24-bit run-length compression")
		}
	}
	if end, ok := map[uint32]uint32{masked: withAlphaSize - 4, maskedWithAlpha: withAlphaSize}[h.compression]; ok && size < end {
		copy(info[:end], file[fileHeaderSize:]) // the masks follow a header that has no room for them
	}
	for i := range h.masks {
		h.masks[i] = le.Uint32(info[infoSize+4*i:])
	}
	return h, h.settle()
}

// settle checks that the fields suit each other, and sets the masks that they imply.
func (h *header) settle() error {
	switch c := h.compression; {
	case h.size.X < 1 || h.size.Y < 1:
		return errors.New("it gives no size")
	case h.pixelsAt < h.paletteAt:
		return errors.New("its pixels start inside its header")
	case c == holdsJPEG || c == holdsPNG:
		return container.Unsupported("a JPEG or a PNG inside")
	case c > maskedWithAlpha:
		return container.Unsupportedf("compression of an unknown kind (%d)", c)
	case c == plain && (h.bits == 1 || h.bits == 2 || h.bits == 4 || h.bits == 8), c == runs8 && h.bits == 8, c == runs4 && h.bits == 4:
		h.masks = [4]uint32{}
	case c == runs8 || c == runs4 || h.bits != 16 && h.bits != 24 && h.bits != 32:
		return container.Unsupportedf("%d bits a pixel under compression %d", h.bits, c)
	case c == plain && h.bits == 16:
		h.masks = [4]uint32{0x7c00, 0x3e0, 0x1f, h.masks[3] & 0x8000}
	case c == plain:
		h.masks = [4]uint32{0xff0000, 0xff00, 0xff, h.masks[3] & 0xff000000}
	}
	for i := range h.masks {
		h.masks[i] &= math.MaxUint32 >> (32 - h.bits) // writers leave an alpha mask on 24 bits
		if field := h.masks[i] >> bits.TrailingZeros32(h.masks[i]); field&(field+1) != 0 || field > 0xffff {
			return container.Unsupported("a colour mask with gaps, or of more than 16 bits")
		}
	}
	if h.bits > 8 && h.masks[0]|h.masks[1]|h.masks[2] == 0 {
		return errors.New("its colour masks are empty")
	}
	return nil
}

// deep reports whether a channel has more than 8 bits.
func (h *header) deep() bool {
	for _, mask := range h.masks {
		if bits.OnesCount32(mask) > 8 {
			return true
		}
	}
	return false
}

// palette returns the colours that lie between the header and the pixels.
func (h *header) palette(file []byte) (palette color.Palette) {
	count := uint32(1) << h.bits
	if h.colours != 0 {
		count = min(count, h.colours)
	}
	entries := file[h.paletteAt:h.pixelsAt]
	for ; len(palette) < int(count) && len(entries) >= int(h.entrySize); entries = entries[h.entrySize:] {
		palette = append(palette, color.RGBA{entries[2], entries[1], entries[0], 0xff})
	}
	return palette
}
