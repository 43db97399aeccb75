// Package tiff reads and writes the pixels of TIFF files. What it cannot read
// it refuses by name. x/image/tiff reads fewer kinds, misreads those whose tags
// it ignores, and writes no resolution.
package tiff

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"

	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/ifd"
	"github.com/resample/resample/internal/pixel"
)

// maxSamples and the longest side bound the buffer for a row.
const maxSamples = 32

// The values of ExtraSamples that mean alpha.
const premultipliedAlpha, straightAlpha = 1, 2

// A page is a directory whose pixels can be read.
type page struct {
	dir     ifd.Directory
	lacking bool // a field that was asked for lies past the end of the file
	flawed  bool // something else is wrong, which the pixels can do without

	size        image.Point
	photometric uint64
	compression uint64
	bits        int // in each sample, from 1 to 16
	samples     int // in each pixel
	colours     int // how many of those, the first, make the colour
	palette     color.Palette

	alpha         int // which sample is alpha, or 0 if none is
	premultiplied bool
	planar        bool // each sample has strips or tiles of its own

	predicted   bool // samples are stored as differences
	lowBitFirst bool
	faxOptions  uint64
	jpegTables  []byte

	workLeft int64 // see spend
}

// DecodeConfig returns the size of the first page, and a model of its depth.
// If r is an [ifd.File], only directories are read.
func DecodeConfig(r io.Reader) (image.Config, error) {
	f, ok := r.(ifd.File)
	if !ok {
		file, err := io.ReadAll(r)
		if err != nil {
			return image.Config{}, err
		}
		f = bytes.NewReader(file)
	}
	p, err := firstPage(f)
	if err != nil {
		return image.Config{}, err
	}
	config := image.Config{Width: p.size.X, Height: p.size.Y, ColorModel: color.RGBAModel}
	if p.bits > 8 {
		config.ColorModel = color.RGBA64Model
	}
	return config, nil
}

func firstPage(f ifd.File) (*page, error) {
	dir, sequel := ifd.FirstPage(f)
	if dir.IsReduced() && sequel == ifd.Unknown { // the full picture is what is lost
		return nil, container.ErrTruncated
	}
	p := &page{dir: dir, flawed: !dir.Whole || sequel == ifd.Unknown}
	for _, read := range []func() error{p.readSize, p.readSamples, p.readColours, p.readCompression} {
		if err := p.blame(read()); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// need notes that the pixels depend on the first n values of a field.
func (p *page) need(tag ifd.Tag, n int) { p.lacking = p.lacking || p.dir.Lacks(tag, n) }

func (p *page) number(tag ifd.Tag, absent uint64) uint64 {
	p.need(tag, 1)
	return p.dir.Number(tag, absent)
}

func (p *page) numbers(tag ifd.Tag, most int) []uint64 {
	p.need(tag, most)
	return p.dir.Numbers(tag, most)
}

// blame returns err, unless a field is lacking: then what was made of the rest means nothing.
func (p *page) blame(err error) error {
	if p.lacking {
		return container.ErrTruncated
	}
	return err
}

func (p *page) readSize() error {
	w, h := p.number(ifd.ImageWidth, 0), p.number(ifd.ImageLength, 0)
	switch {
	case min(w, h) == 0:
		return errors.New("it gives no size")
	case max(w, h) > pixel.MaxSide:
		return container.Unsupportedf("a side of more than %d pixels", pixel.MaxSide)
	case p.dir.Number(ifd.ImageDepth, 1) > 1:
		return container.Unsupported("a third dimension")
	}
	p.size = image.Pt(int(w), int(h))
	return nil
}

func (p *page) readSamples() error {
	samples := p.number(ifd.SamplesPerPixel, uint64(max(1, len(p.dir.Numbers(ifd.BitsPerSample, maxSamples)))))
	if samples < 1 || samples > maxSamples {
		return container.Unsupportedf("%d samples in a pixel", samples)
	}
	p.samples = int(samples)
	const unsigned, signed, float, unknown = 1, 2, 3, 4
	for _, format := range p.numbers(ifd.SampleFormat, p.samples) {
		switch format {
		case unsigned, unknown:
		case signed:
			return container.Unsupported("signed samples")
		case float:
			return container.Unsupported("floating-point samples")
		default:
			return container.Unsupported("complex samples")
		}
	}
	depths := slices.Compact(p.numbers(ifd.BitsPerSample, p.samples))
	switch bits := append(depths, 1)[0]; {
	case bits < 1 || bits > 16:
		return container.Unsupportedf("%d-bit samples", bits)
	case len(depths) > 1:
		return container.Unsupported("samples of different depths")
	default:
		p.bits = int(bits)
	}
	p.planar = p.samples > 1 && p.number(ifd.PlanarConfiguration, 1) == 2
	return nil
}

var unreadColours = map[uint64]string{
	4: "only a transparency mask", 8: "CIELAB colours", 9: "CIELAB colours", 10: "CIELAB colours",
	32803: "a camera's raw samples", 34892: "a camera's raw samples", 32844: "LogLuv colours", 32845: "LogLuv colours",
}

func (p *page) readColours() error {
	guess := uint64(ifd.WhiteIsZero) // the field is required, but faxes have been known to lack it
	if p.samples >= 3 {
		guess = ifd.RGB
	}
	p.photometric = p.number(ifd.Photometric, guess)
	p.colours = map[uint64]int{ifd.WhiteIsZero: 1, ifd.BlackIsZero: 1, ifd.Palette: 1, ifd.RGB: 3, ifd.YCbCr: 3, ifd.Inks: 4}[p.photometric]
	switch inks, video := p.photometric == ifd.Inks, p.photometric == ifd.YCbCr; {
	case p.colours == 0:
		return unsupported(unreadColours, p.photometric, "colours")
	case p.photometric == ifd.Palette && p.bits > 8:
		return container.Unsupported("a palette of more than 256 colours")
	case p.photometric != ifd.Palette && p.number(ifd.Indexed, 0) != 0:
		return container.Unsupported("a palette that is not RGB")
	case inks && (p.number(ifd.InkSet, 1) != 1 || p.samples < p.colours):
		return container.Unsupported("inks other than CMYK")
	case inks && !p.absentOr(ifd.DotRange, 0, float64(int(1)<<p.bits-1)):
		return container.Unsupported("inks of a narrowed dot range")
	case video && p.bits != 8:
		return container.Unsupportedf("YCbCr of %d bits", p.bits)
	case video && !p.absentOr(ifd.YCbCrCoefficients, 0.299, 0.587, 0.114),
		video && !p.absentOr(ifd.ReferenceBlackWhite, 0, 255, 128, 255, 128, 255):
		return container.Unsupported("YCbCr with other levels or weights than JPEG's")
	case p.samples < p.colours:
		return fmt.Errorf("it has %d samples in a pixel, and its colours need %d", p.samples, p.colours)
	}
	if p.photometric == ifd.Palette {
		p.readPalette()
	}
	if p.samples == p.colours {
		return nil
	}
	extras := p.numbers(ifd.ExtraSamples, p.samples-p.colours)
	if extras == nil && p.photometric == ifd.RGB { // as writers meant it before there was such a field
		extras = []uint64{straightAlpha}
	}
	for i, kind := range extras {
		if kind == premultipliedAlpha || kind == straightAlpha {
			p.alpha, p.premultiplied = p.colours+i, kind == premultipliedAlpha
			break
		}
	}
	return nil
}

// absentOr reports whether a field says nothing but the usual values, or repeats of them.
func (p *page) absentOr(tag ifd.Tag, usual ...float64) bool {
	most := 2 * p.colours
	p.need(tag, most)
	for i, v := range p.dir.Fractions(tag, most) {
		if math.Abs(v-usual[i%len(usual)]) > 0.002 {
			return false
		}
	}
	return true
}

// unsupported refuses a value of a field by its name, or else by its number.
func unsupported(names map[uint64]string, value uint64, field string) error {
	if name, ok := names[value]; ok {
		return container.Unsupported(name)
	}
	return container.Unsupportedf("%s of an unknown kind (%d)", field, value)
}

// depth returns the bytes in a sample once it is decoded.
func (p *page) depth() int { return (p.bits + 7) / 8 }

// kept returns how many of a pixel's samples are colour or alpha.
func (p *page) kept() int { return p.colours + min(1, p.alpha) }

// keeps reports whether a sample is one of those.
func (p *page) keeps(sample int) bool { return sample < p.colours || sample == p.alpha }
