package tiff

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/cmd/resample/internal/ifd"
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
		var colours [3][256]uint16
		for i, c := range m.Palette {
			r, g, b, _ := c.RGBA()
			colours[0][i], colours[1][i], colours[2][i] = uint16(r), uint16(g), uint16(b)
		}
		fields[ifd.ColorMap] = ifd.Shorts(slices.Concat(colours[0][:], colours[1][:], colours[2][:])...)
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
	fields[ifd.ImageWidth], fields[ifd.ImageLength] = ifd.Longs(uint32(size.X)), ifd.Longs(uint32(size.Y))
	fields[ifd.Photometric], fields[ifd.Compression] = ifd.Shorts(photometric), ifd.Shorts(deflated)
	fields[ifd.SamplesPerPixel] = ifd.Shorts(uint16(samples))
	fields[ifd.BitsPerSample] = ifd.Shorts(slices.Repeat([]uint16{uint16(8 * s.depth)}, samples)...)
	fields[ifd.RowsPerStrip] = ifd.Longs(uint32(rowsPerStrip))
	fields[ifd.StripOffsets], fields[ifd.StripByteCounts] = ifd.Longs(offsets...), ifd.Longs(lengths...)
	return ifd.Write(w, payload.Bytes(), fields)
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
