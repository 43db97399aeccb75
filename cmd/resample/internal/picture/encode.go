package picture

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strings"

	xbmp "golang.org/x/image/bmp"

	"github.com/resample/resample/cmd/resample/internal/bmp"
	"github.com/resample/resample/cmd/resample/internal/onebit"
	"github.com/resample/resample/cmd/resample/internal/tiff"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/jpeg"
)

// An Encoding says how to write a picture.
type Encoding struct {
	Format  container.Format // any but WebP
	Quality int              // of a JPEG, from 1 to 100
	Matte   color.Color      // opaque; what alpha is flattened onto if the format has none
}

// abilities lists what each format can hold, as its encoder writes it.
var abilities = map[container.Format]struct {
	deep, alpha, profile bool
	maxSide              int
	maxPixels            int64 // so that 32-bit offsets reach the end of the file
}{
	container.PNG:  {deep: true, alpha: true, profile: true, maxSide: math.MaxInt32, maxPixels: math.MaxInt64},
	container.JPEG: {profile: true, maxSide: math.MaxUint16, maxPixels: math.MaxInt64},
	container.TIFF: {deep: true, alpha: true, profile: true, maxSide: math.MaxInt32, maxPixels: 530e6},
	container.GIF:  {alpha: true, maxSide: math.MaxUint16, maxPixels: math.MaxInt64},
	container.BMP:  {maxSide: math.MaxInt32, maxPixels: 1e9},
}

// KeepsAlpha reports whether transparent pixels stay transparent.
func (e Encoding) KeepsAlpha() bool { return abilities[e.Format].alpha }

// KeepsShape reports whether pixels of that resolution are still shown in their proportions.
func (e Encoding) KeepsShape(r container.Resolution) bool {
	return r.Square() || e.Format != container.GIF && (e.Format != container.BMP || !r.Relative)
}

// Check returns an error if the format cannot hold a picture of that size.
func (e Encoding) Check(size image.Point) error {
	can := abilities[e.Format]
	if max(size.X, size.Y) > can.maxSide || int64(size.X)*int64(size.Y) > can.maxPixels {
		return fmt.Errorf("%dx%d is too large for a %s; write a PNG", size.X, size.Y, e.Format)
	}
	return nil
}

// Write encodes p, which is upright, with no metadata but its tags.
func (e Encoding) Write(w io.Writer, p Picture, warn Warn) error {
	m, l, err := e.storable(p)
	if err != nil {
		return err
	}
	tags := p.Tags
	tags.Profile = e.profile(p.Profile, l, warn)
	if lost := p.BeyondProfile(); lost != "" && e.Format != container.PNG {
		warn(fmt.Sprintf("%s is not carried into a %s; colours may shift", lost, e.Format))
	}
	var packed *onebit.Image
	if p.OneBit {
		packed = onebit.Pack(m)
	}
	switch e.Format {
	case container.JPEG:
		addJFIF := func(start []byte) []byte { return append(start, container.JFIF(tags.Resolution)...) }
		encoder := jpeg.Encoder{Quality: e.Quality, Profile: tags.Profile}
		return encoder.Encode(&headEditor{w: w, size: 2, edit: addJFIF}, m)
	case container.TIFF:
		if packed != nil {
			return tiff.EncodeOneBit(w, packed, tags)
		}
		return tiff.Encode(w, m, tags)
	case container.BMP:
		addResolution := func(header []byte) []byte { return container.BMPHeader(header, tags.Resolution) }
		w = &headEditor{w: w, size: container.BMPHeaderSize, edit: addResolution}
		if packed != nil {
			return bmp.EncodeOneBit(w, packed)
		}
		return xbmp.Encode(w, m)
	case container.GIF:
		return encodeGIF(w, m, e.Matte)
	}
	if packed != nil && packed.Palette == nil { // image/png packs a palette itself
		_, err := w.Write(container.OneBitPNG(packed.Bits, packed.Size, tags))
		return err
	}
	return encodePNG(w, m, l, tags)
}

// storable returns p's image with no more than the format can hold, and gray
// again if it began gray and has gained no colour.
func (e Encoding) storable(p Picture) (m image.Image, l layout, err error) {
	can := abilities[e.Format]
	m = p.Image
	have := layoutOf(m)
	indexed, hasPalette := m.(*image.Paletted)
	if hasPalette && e.holds(indexed.Palette, have) {
		return m, have, nil
	}
	if have.alpha && !can.alpha {
		if m, err = flatten(m, e.Matte); err != nil {
			return nil, l, err
		}
		have, hasPalette = layout{}, false
	}
	l = layout{gray: have.gray || p.Gray && allGray(m), deep: have.deep && can.deep, alpha: have.alpha}
	if e.Format == container.TIFF && l.alpha {
		l.gray = false // gray with alpha is allowed, but many readers refuse it
	}
	if hasPalette || l.deep != have.deep || l.gray != have.gray && !l.alpha {
		m, err = l.convert(m)
	}
	return m, l, err
}

// holds reports whether the format can keep a palette, whose pixels have the layout l.
func (e Encoding) holds(palette color.Palette, l layout) bool {
	switch e.Format {
	case container.PNG:
		return true
	case container.GIF:
		return suitsGIF(palette)
	case container.JPEG:
		return false
	}
	return !l.alpha
}

func allGray(m image.Image) bool {
	pixels, ok := m.(image.RGBA64Image)
	if !ok {
		return false
	}
	r := m.Bounds()
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			if c := pixels.RGBA64At(x, y); c.R != c.G || c.G != c.B {
				return false
			}
		}
	}
	return true
}

// profile returns p if the file can carry it and it describes pixels of layout l.
func (e Encoding) profile(p container.Profile, l layout, warn Warn) container.Profile {
	space := container.RGB
	if l.gray {
		space = container.Gray
	}
	switch {
	case p == nil:
	case p.Space() != space:
		name := strings.TrimSpace(string(p.Space()))
		warn(fmt.Sprintf("the ICC profile is for %q pixels, which the output's are not; colours may shift", name))
	case !abilities[e.Format].profile:
		warn(fmt.Sprintf("the ICC profile is not carried into a %s; colours may shift", e.Format))
	default:
		return p
	}
	return nil
}

// A headEditor passes on what is written to it, but with the first size bytes
// replaced by what edit makes of them.
type headEditor struct {
	w    io.Writer
	size int
	edit func(head []byte) []byte
	head []byte
}

func (h *headEditor) Write(data []byte) (int, error) {
	taken := min(len(data), h.size-len(h.head))
	h.head = append(h.head, data[:taken]...)
	if taken > 0 && len(h.head) == h.size {
		if _, err := h.w.Write(h.edit(h.head)); err != nil {
			return 0, err
		}
	}
	n, err := h.w.Write(data[taken:])
	return taken + n, err
}
