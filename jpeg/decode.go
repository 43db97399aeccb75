package jpeg

import (
	"context"
	"image"
	"io"

	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/internal/jpeg/t81"
)

// Decode reads a baseline, extended or progressive JPEG of 8-bit samples. The
// result is an *image.Gray, *image.YCbCr, *image.RGBA or *image.CMYK, as with
// image/jpeg. Chroma that package image has no ratio for is enlarged to 4:4:4.
//
// A file that is cut short gives [io.ErrUnexpectedEOF], and one that is damaged
// a [FormatError]. The image is then what could be decoded, or nil. Arithmetic
// coding, lossless coding, 12-bit samples and more than 100 scans give an [UnsupportedError].
//
// A size that the data cannot fill is refused before it is allocated. But a flat
// picture takes only a bit for each 64 pixels, so check a stranger's file with [DecodeConfig].
func Decode(r io.Reader) (image.Image, error) {
	file, readErr := readUntil(r, sizeOf(r), func(s t81.Segment) bool { return s.Marker == t81.EOI })
	picture, damage := decoder.Decode(context.Background(), file, decoder.Options{})
	damage = cause(damage, readErr)
	if picture == nil {
		return nil, damage
	}
	m, err := picture.Image()
	if err != nil {
		return nil, err
	}
	return m, damage
}

// DecodeConfig returns the colour model and the size of what [Decode] would. It reads little more than the header.
func DecodeConfig(r io.Reader) (image.Config, error) {
	jfif := false // then nothing after the frame changes the colour model
	start, readErr := readUntil(r, 0, func(s t81.Segment) bool {
		jfif = jfif || decoder.IsJFIF(s)
		return s.Marker == t81.SOS || s.Marker == t81.EOI || jfif && s.Marker.StartsFrame()
	})
	h, err := decoder.ReadHeader(start)
	if err != nil {
		return image.Config{}, cause(err, readErr)
	}
	return image.Config{ColorModel: h.Space().Model(), Width: h.Size.X, Height: h.Size.Y}, nil
}

// cause returns the reader's own error if that is why the file ends early.
func cause(err, readErr error) error {
	if err == io.ErrUnexpectedEOF && readErr != nil && readErr != io.EOF {
		return readErr
	}
	return err
}
