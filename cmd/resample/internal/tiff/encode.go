package tiff

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"image/color"
	"io"
	"slices"

	"github.com/resample/resample/cmd/resample/internal/fax"
	"github.com/resample/resample/cmd/resample/internal/onebit"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/ifd"
)

// stripSize is about how many bytes a strip holds before it is compressed, and
// so how many a reader needs at once.
const stripSize = 1 << 18

// Encode writes m with Deflate, and with the profile and the resolution of tags.
// m is gray, RGBA or NRGBA of either depth, or has a palette without alpha.
func Encode(w io.Writer, m image.Image, tags container.Tags) error {
	fields := container.TIFFFields(tags)
	var s source
	photometric, alpha := uint16(ifd.RGB), uint16(premultipliedAlpha)
	switch m := m.(type) {
	case *image.Paletted:
		s, photometric = source{m.Pix, m.Stride, 1, 1}, ifd.Palette
		fields[ifd.ColorMap] = colourMap(m.Palette, 8)
	case *image.Gray:
		s, photometric = source{m.Pix, m.Stride, 1, 1}, ifd.BlackIsZero
	case *image.Gray16:
		s, photometric = source{m.Pix, m.Stride, 1, 2}, ifd.BlackIsZero
	case *image.RGBA:
		s = source{m.Pix, m.Stride, 4, 1}
	case *image.RGBA64:
		s = source{m.Pix, m.Stride, 4, 2}
	case *image.NRGBA:
		s, alpha = source{m.Pix, m.Stride, 4, 1}, straightAlpha
	case *image.NRGBA64:
		s, alpha = source{m.Pix, m.Stride, 4, 2}, straightAlpha
	default:
		return fmt.Errorf("a %T cannot be written as a TIFF", m)
	}
	samples := s.channels
	if samples == 4 && m.(interface{ Opaque() bool }).Opaque() {
		samples = 3
	} else if samples == 4 {
		fields[ifd.ExtraSamples] = ifd.Shorts(alpha)
	}

	size := m.Bounds().Size()
	row := make([]byte, size.X*samples*s.depth)
	rowsPerStrip := min(size.Y, 1+stripSize/len(row))
	var payload bytes.Buffer
	var offsets, lengths []uint32
	z := zlib.NewWriter(nil)
	for top := 0; top < size.Y; top += rowsPerStrip {
		start := payload.Len()
		z.Reset(&payload)
		for y := top; y < min(size.Y, top+rowsPerStrip); y++ {
			s.readRow(row, y, samples)
			_, _ = z.Write(row) // a bytes.Buffer takes everything
		}
		_ = z.Close()
		offsets, lengths = append(offsets, uint32(ifd.HeaderSize+start)), append(lengths, uint32(payload.Len()-start))
	}
	fields[ifd.Photometric], fields[ifd.Compression] = ifd.Shorts(photometric), ifd.Shorts(deflated)
	setLayout(fields, size, samples, 8*s.depth, rowsPerStrip)
	fields[ifd.StripOffsets], fields[ifd.StripByteCounts] = ifd.Longs(offsets...), ifd.Longs(lengths...)
	return ifd.Write(w, payload.Bytes(), fields)
}

// EncodeOneBit writes m as one strip. Black and white is in Group 4, unless Deflate
// is smaller, as it is for dithering. A palette has no alpha.
func EncodeOneBit(w io.Writer, m *onebit.Image, tags container.Tags) error {
	var deflate bytes.Buffer
	z := zlib.NewWriter(&deflate)
	_, _ = z.Write(m.Bits) // a bytes.Buffer takes everything
	_ = z.Close()
	strip := deflate.Bytes()

	fields := container.TIFFFields(tags)
	fields[ifd.Photometric] = ifd.Shorts(ifd.WhiteIsZero)
	fields[ifd.Compression] = ifd.Shorts(deflated)
	if m.Palette != nil {
		fields[ifd.Photometric] = ifd.Shorts(ifd.Palette)
		fields[ifd.ColorMap] = colourMap(m.Palette, 1)
	} else if group4 := fax.Encode(m.Bits, m.Size.X); len(group4) <= len(strip) {
		strip = group4
		fields[ifd.Compression] = ifd.Shorts(faxGroup4)
	}
	setLayout(fields, m.Size, 1, 1, m.Size.Y)
	fields[ifd.StripOffsets] = ifd.Longs(ifd.HeaderSize)
	fields[ifd.StripByteCounts] = ifd.Longs(uint32(len(strip)))
	return ifd.Write(w, strip, fields)
}

func setLayout(fields map[ifd.Tag]ifd.Value, size image.Point, samples, bits, rowsPerStrip int) {
	fields[ifd.ImageWidth] = ifd.Longs(uint32(size.X))
	fields[ifd.ImageLength] = ifd.Longs(uint32(size.Y))
	fields[ifd.SamplesPerPixel] = ifd.Shorts(uint16(samples))
	fields[ifd.BitsPerSample] = ifd.Shorts(slices.Repeat([]uint16{uint16(bits)}, samples)...)
	fields[ifd.RowsPerStrip] = ifd.Longs(uint32(rowsPerStrip))
}

// colourMap returns all the reds, then the greens, then the blues, for indices of so many bits.
func colourMap(palette color.Palette, bits int) ifd.Value {
	n := 1 << bits
	values := make([]uint16, 3*n)
	for i, c := range palette {
		r, g, b, _ := c.RGBA()
		values[i], values[n+i], values[2*n+i] = uint16(r), uint16(g), uint16(b)
	}
	return ifd.Shorts(values...)
}

// A source is the memory of an image.
type source struct {
	pix                     []byte
	stride, channels, depth int
}

// readRow fills row with the first samples of each pixel, the low byte first.
func (s source) readRow(row []byte, y, samples int) {
	kept := samples * s.depth
	for i := range kept {
		copyEvery(row[i:], kept, s.pix[y*s.stride+i:], s.channels*s.depth, len(row)/kept)
	}
	if s.depth == 2 {
		swapBytes(row)
	}
}
