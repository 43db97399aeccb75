package bmp

import (
	"image/color"
	"io"
	"slices"

	"github.com/resample/resample/cmd/resample/internal/onebit"
)

// EncodeOneBit writes m with one bit a pixel, which x/image/bmp cannot.
func EncodeOneBit(w io.Writer, m *onebit.Image) error {
	const pixelsAt = fileHeaderSize + infoSize + 2*4
	h := header{size: m.Size, bits: 1}
	length := uint32(h.stride()) * uint32(m.Size.Y)
	out := []byte("BM")
	for _, field := range []uint32{
		pixelsAt + length, 0, pixelsAt,
		infoSize, uint32(m.Size.X), uint32(m.Size.Y),
		1 | 1<<16, // one plane, of one bit
		plain, length,
		0, 0, // the resolution
		2, 0, // the colours, and those that matter most
	} {
		out = le.AppendUint32(out, field)
	}
	palette := color.Palette{color.White, color.Black}
	copy(palette, m.Palette)
	for _, c := range palette {
		r, g, b, _ := c.RGBA()
		out = append(out, byte(b>>8), byte(g>>8), byte(r>>8), 0)
	}
	out = slices.Grow(out, int(length))
	padding := make([]byte, int(h.stride())-m.Stride())
	for y := m.Size.Y - 1; y >= 0; y-- {
		out = append(out, m.Bits[y*m.Stride():][:m.Stride()]...)
		out = append(out, padding...)
	}
	_, err := w.Write(out)
	return err
}
