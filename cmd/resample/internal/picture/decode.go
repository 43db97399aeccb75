package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"

	"golang.org/x/image/webp"

	"github.com/resample/resample/cmd/resample/internal/bmp"
	"github.com/resample/resample/cmd/resample/internal/tiff"
	"github.com/resample/resample/internal/container"
)

var decoders = map[container.Format]struct {
	header func(io.Reader) (image.Config, error)
	pixels func(file []byte, warn Warn) (image.Image, error)
}{
	container.JPEG: {jpeg.DecodeConfig, fromReader(jpeg.Decode)},
	container.PNG:  {png.DecodeConfig, fromReader(png.Decode)},
	container.GIF:  {gif.DecodeConfig, fromReader(gif.Decode)},
	container.BMP:  {bmp.DecodeConfig, func(file []byte, _ Warn) (image.Image, error) { return bmp.Decode(file) }},
	container.TIFF: {tiff.DecodeConfig, tiff.Decode},
	container.WebP: {webp.DecodeConfig, decodeWebP},
}

func fromReader(decode func(io.Reader) (image.Image, error)) func([]byte, Warn) (image.Image, error) {
	return func(file []byte, _ Warn) (image.Image, error) { return decode(bytes.NewReader(file)) }
}

// A Source is a file of which only the header has been read.
type Source struct {
	Format container.Format
	Size   image.Point // as stored, before the picture is turned upright
	Deep   bool        // it has 16 bits a sample
	Length int64       // of the file in bytes, or 0 for a pipe

	file *os.File
	read bytes.Buffer // what has been taken from file so far
}

// Open reads the header of f, which may be a pipe.
func Open(f *os.File) (*Source, error) {
	s := &Source{file: f}
	if _, err := io.CopyN(&s.read, f, container.HeadSize); err != nil && err != io.EOF {
		return nil, err
	}
	var err error
	if s.Format, err = container.Sniff(s.read.Bytes()); err != nil {
		return nil, err
	}
	config, err := decoders[s.Format].header(s.fromStart())
	if err != nil {
		const enough = 1 << 24                                        // to reach a JPEG's frame, past its profile and its thumbnails
		start, _ := io.ReadAll(io.LimitReader(s.fromStart(), enough)) // any of it may tell the cause
		return nil, s.explain(start, err)
	}
	s.Size, s.Deep = image.Pt(config.Width, config.Height), isDeep(config.ColorModel)
	if s.Size.X < 1 || s.Size.Y < 1 {
		return nil, fmt.Errorf("the picture is empty (%dx%d)", s.Size.X, s.Size.Y)
	}
	return s, nil
}

// fromStart returns a reader of the whole file that loses nothing for Decode.
// A TIFF's header is often at its end, so it seeks there if it can.
func (s *Source) fromStart() io.Reader {
	info, err := s.file.Stat()
	if err == nil && info.Mode().IsRegular() {
		if at, err := s.file.Seek(0, io.SeekCurrent); err == nil {
			start := at - int64(s.read.Len())
			s.Length = info.Size() - start
			return io.NewSectionReader(s.file, start, s.Length)
		}
	}
	return io.MultiReader(bytes.NewReader(s.read.Bytes()), io.TeeReader(s.file, &s.read))
}

// Rewind returns the whole file, for another process to read in place of Decode.
func (s *Source) Rewind() (io.Reader, error) {
	if s.Length == 0 {
		return io.MultiReader(bytes.NewReader(s.read.Bytes()), s.file), nil
	}
	_, err := s.file.Seek(-int64(s.read.Len()), io.SeekCurrent)
	s.read.Reset()
	return s.file, err
}

// Decode reads the rest of the file and returns its first picture.
func (s *Source) Decode(warn Warn) (Picture, error) {
	s.read.Grow(int(s.Length) + bytes.MinRead)
	if _, err := s.read.ReadFrom(s.file); err != nil {
		return Picture{}, err
	}
	file := s.read.Bytes()
	s.read = bytes.Buffer{}

	meta, err := container.Read(s.Format, file)
	if err != nil {
		return Picture{}, err
	}
	m, err := decoders[s.Format].pixels(file, warn)
	if err != nil {
		return Picture{}, s.explain(file, err)
	}
	switch {
	case meta.MoreFrames && s.Format == container.TIFF:
		warn("only the first page is used")
	case meta.MoreFrames:
		warn("only the first frame is used")
	}
	if meta.Preview {
		warn("only a preview is used; the full picture is in a subdirectory")
	}
	if meta.BadProfile {
		warn("the ICC profile is damaged, and is dropped")
	}
	if meta.UnreadColour != "" {
		warn(meta.UnreadColour + " is dropped; colours may shift")
	}

	p := Picture{Image: onCanvas(m, s.Size), Turn: turns[meta.Orientation], Tags: meta.Tags, Gray: meta.GrayAlpha || layoutOf(m).gray}
	p.OneBit = meta.OneBit
	p.Partial = meta.MoreFrames || meta.Preview
	if p.Turn.Transpose {
		p.Resolution = p.Resolution.Transposed()
	}
	// An RGB profile describes even a palette of grays as colours.
	if hasGrayPalette(m) && meta.Profile.Space() != container.RGB {
		p.Gray = true
	}
	return p, nil
}

// explain puts a decoder's error in plain words, given the file or the start of it.
func (s *Source) explain(file []byte, err error) error {
	if s.Format == container.JPEG {
		err = container.ExplainJPEG(file, err)
	}
	if feature, ok := errors.AsType[container.Unsupported](err); ok {
		return fmt.Errorf("this %s has %s, which cannot be read", s.Format, string(feature))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, container.ErrTruncated) {
		return container.ErrTruncated
	}
	return fmt.Errorf("cannot decode this %s: %w", s.Format, err)
}

// onCanvas puts a frame that covers only part of an animation in its place,
// with transparency around it.
func onCanvas(frame image.Image, size image.Point) image.Image {
	place, r := frame.Bounds(), image.Rectangle{Max: size}
	if place == r {
		return frame
	}
	if m, ok := frame.(*image.Paletted); ok {
		if m, clearIndex, ok := withColour(*m, color.Transparent); ok {
			canvas := &image.Paletted{Pix: bytes.Repeat([]byte{byte(clearIndex)}, size.X*size.Y), Stride: size.X, Rect: r, Palette: m.Palette}
			for y := place.Min.Y; y < place.Max.Y; y++ {
				copy(canvas.Pix[canvas.PixOffset(place.Min.X, y):], m.Pix[m.PixOffset(place.Min.X, y):][:place.Dx()])
			}
			return canvas
		}
	}
	canvas := image.NewNRGBA(r)
	draw.Draw(canvas, place, frame, place.Min, draw.Src)
	return canvas
}

func hasGrayPalette(m image.Image) bool {
	p, ok := m.(*image.Paletted)
	if !ok {
		return false
	}
	for _, c := range p.Palette {
		if !isGray(c) {
			return false
		}
	}
	return true
}
