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

	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/cmd/resample/internal/ifd"
)

// These bound the buffers that a small file can ask for.
const (
	maxSide    = 1 << 22
	maxSamples = 32
)

// The values of ExtraSamples that mean alpha.
const premultipliedAlpha, straightAlpha = 1, 2

// A page is a directory whose pixels can be read.
type page struct {
	ifd.Directory
	size        image.Point
	photometric uint64
	compression uint64
	bits        int // in each sample, from 1 to 16
	samples     int // in each pixel
	colours     int // how many of those, the first, make the colour

	alpha         int // which sample is alpha, or 0 if none is
	premultiplied bool
	planar        bool // each sample has strips or tiles of its own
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
	dir, _ := ifd.FirstPage(f)
	if !dir.Whole {
		return nil, container.ErrTruncated
	}
	w, h := dir.Number(ifd.ImageWidth, 0), dir.Number(ifd.ImageLength, 0)
	switch {
	case min(w, h) == 0:
		return nil, errors.New("it gives no size")
	case max(w, h) > maxSide:
		return nil, container.Unsupportedf("a side of more than %d pixels", maxSide)
	case dir.Number(ifd.ImageDepth, 1) > 1:
		return nil, container.Unsupported("a third dimension")
	}
	p := &page{Directory: dir, size: image.Pt(int(w), int(h))}
	for _, read := range []func() error{p.readSamples, p.readColours, p.readCompression} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *page) readSamples() error {
	const unsigned, signed, float, unknown = 1, 2, 3, 4
	for _, format := range p.Numbers(ifd.SampleFormat, maxSamples) {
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
	depths := p.Numbers(ifd.BitsPerSample, maxSamples)
	bits, samples := p.Number(ifd.BitsPerSample, 1), p.Number(ifd.SamplesPerPixel, uint64(max(1, len(depths))))
	switch {
	case samples < 1 || samples > maxSamples:
		return container.Unsupportedf("%d samples in a pixel", samples)
	case bits < 1 || bits > 16:
		return container.Unsupportedf("%d-bit samples", bits)
	case len(slices.Compact(depths[:min(len(depths), int(samples))])) > 1:
		return container.Unsupported("samples of different depths")
	}
	p.bits, p.samples = int(bits), int(samples)
	p.planar = p.samples > 1 && p.Number(ifd.PlanarConfiguration, 1) == 2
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
	p.photometric = p.Number(ifd.Photometric, guess)
	p.colours = map[uint64]int{ifd.WhiteIsZero: 1, ifd.BlackIsZero: 1, ifd.Palette: 1, ifd.RGB: 3, ifd.YCbCr: 3, ifd.Inks: 4}[p.photometric]
	switch inks, video := p.photometric == ifd.Inks, p.photometric == ifd.YCbCr; {
	case p.colours == 0:
		return unsupported(unreadColours, p.photometric, "colours")
	case p.photometric == ifd.Palette && p.bits > 8:
		return container.Unsupported("a palette of more than 256 colours")
	case p.photometric != ifd.Palette && p.Number(ifd.Indexed, 0) != 0:
		return container.Unsupported("a palette that is not RGB")
	case inks && (p.Number(ifd.InkSet, 1) != 1 || p.samples < p.colours):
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
	for i, kind := range p.Numbers(ifd.ExtraSamples, p.samples-p.colours) {
		if kind == premultipliedAlpha || kind == straightAlpha {
			p.alpha, p.premultiplied = p.colours+i, kind == premultipliedAlpha
			break
		}
	}
	return nil
}

// absentOr reports whether a field says nothing but the usual values, or repeats of them.
func (p *page) absentOr(tag ifd.Tag, usual ...float64) bool {
	for i, v := range p.Fractions(tag, 2*maxSamples) {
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
