package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os"

	"golang.org/x/image/math/f64"
	"golang.org/x/image/webp"

	"github.com/resample/resample/cmd/resample/internal/bmp"
	"github.com/resample/resample/cmd/resample/internal/tiff"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/orient"
	"github.com/resample/resample/jpeg"
	"github.com/resample/resample/photo"
)

// headers read from a stream, so that a file can be refused before it is in memory.
var headers = map[container.Format]func(io.Reader) (image.Config, error){
	container.JPEG: jpeg.DecodeConfig,
	container.PNG:  png.DecodeConfig,
	container.GIF:  gif.DecodeConfig,
	container.BMP:  bmp.DecodeConfig,
	container.TIFF: tiff.DecodeConfig,
	container.WebP: webp.DecodeConfig,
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
	config, err := headers[s.Format](s.fromStart())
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

// Rewind returns the whole file, for another process to read in place of Decode.
func (s *Source) Rewind() (io.Reader, error) {
	if s.Length == 0 {
		return io.MultiReader(bytes.NewReader(s.read.Bytes()), s.file), nil
	}
	_, err := s.file.Seek(-int64(s.read.Len()), io.SeekCurrent)
	s.read.Reset()
	return s.file, err
}

// A Shrinker decodes less than the whole of a JPEG, and returns the map from that to the whole.
type Shrinker = func(*photo.File) (m image.Image, toFull f64.Aff3, err error)

// Decode reads the rest of the file and returns its first picture. shrink may be nil.
func (s *Source) Decode(warn Warn, shrink Shrinker) (Picture, error) {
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
	turn := orient.Of(meta.Orientation)
	p := Picture{Size: turn.Size(s.Size), Tags: meta.Tags, OneBit: meta.OneBit, Partial: meta.MoreFrames || meta.Preview}
	if s.Format == container.TIFF || s.Format == container.BMP {
		err = p.decodeScan(s.Format, file, turn, warn)
	} else {
		err = p.decodePhoto(file, shrink)
	}
	if err != nil {
		return Picture{}, s.explain(err)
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

	if turn.Transpose {
		p.Resolution = p.Resolution.Transposed()
	}
	// An RGB profile describes even a palette of grays as colours.
	p.Gray = meta.GrayAlpha || layoutOf(p.Image).gray || hasGrayPalette(p.Image) && meta.Profile.Space() != container.RGB
	return p, nil
}

// decodePhoto takes the formats of package photo.
func (p *Picture) decodePhoto(file []byte, shrink Shrinker) error {
	f, err := photo.Open(file, math.MaxInt) // the caller has a limit of its own
	switch {
	case err != nil:
	case shrink != nil && f.Format() == "jpeg":
		p.Image, p.ToFull, err = shrink(f)
	default:
		p.Image, err = f.Decode(context.Background())
	}
	if errors.Is(err, image.ErrFormat) {
		return errors.Unwrap(err) // the decoder's own, which explain puts in the command's words
	}
	return err
}

// decodeScan takes the formats that the command has its own readers for.
func (p *Picture) decodeScan(format container.Format, file []byte, turn orient.Turn, warn Warn) (err error) {
	if format == container.TIFF {
		p.Image, err = tiff.Decode(file, warn)
	} else {
		p.Image, err = bmp.Decode(file)
	}
	if err == nil {
		p.Image, err = turn.Upright(p.Image)
	}
	return err
}

// explain puts a decoder's error in plain words.
func (s *Source) explain(err error) error {
	if feature, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		err = container.Unsupported(feature)
	}
	if feature, ok := errors.AsType[container.Unsupported](err); ok {
		return fmt.Errorf("this %s has %s, which cannot be read", s.Format, string(feature))
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return container.ErrTruncated
	}
	if damage, ok := errors.AsType[jpeg.FormatError](err); ok {
		err = errors.New(string(damage))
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
