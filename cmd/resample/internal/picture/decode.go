package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"github.com/resample/resample/cmd/resample/internal/container"
)

var decoders = map[container.Format]struct {
	header func(io.Reader) (image.Config, error)
	pixels func(io.Reader) (image.Image, error)
}{
	container.JPEG: {jpeg.DecodeConfig, jpeg.Decode},
	container.PNG:  {png.DecodeConfig, png.Decode},
	container.GIF:  {gif.DecodeConfig, gif.Decode},
	container.BMP:  {bmp.DecodeConfig, bmp.Decode},
	container.TIFF: {tiff.DecodeConfig, tiff.Decode},
	container.WebP: {webp.DecodeConfig, decodeWebP},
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
		return nil, s.explain(err)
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

// Decode reads the rest of the file and returns its first picture, upright.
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
	m, err := decoders[s.Format].pixels(bytes.NewReader(file))
	if err != nil {
		return Picture{}, s.explain(err)
	}
	switch {
	case meta.MoreFrames && s.Format == container.TIFF:
		warn("only the first page is used")
	case meta.MoreFrames:
		warn("only the first frame is used")
	}
	if meta.BadProfile {
		warn("the ICC profile is damaged, and is dropped")
	}

	p := Picture{Profile: meta.Profile, Gray: meta.GrayAlpha || layoutOf(m).gray}
	// An RGB profile describes even a palette of grays as colours.
	if hasGrayPalette(m) && meta.Profile.Space() != container.RGB {
		p.Gray = true
	}
	p.Image, err = upright(onCanvas(m, s.Size), meta.Orientation)
	return p, err
}

func (s *Source) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return container.ErrTruncated
	}
	return fmt.Errorf("cannot decode this %s: %w", s.Format, err)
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
