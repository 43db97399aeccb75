package tiff

import (
	"errors"
	"image"
	"image/color"
	"slices"

	"github.com/resample/resample/internal/ifd"
)

// image turns the samples into gray, a palette or RGBA, where they lie.
func (r *raster) image() (image.Image, error) {
	palette := r.palette
	if r.photometric == ifd.Palette && int(r.highestIndex()) >= len(palette) {
		return nil, errors.New("a pixel has no colour in the palette")
	}
	bounds, deep := image.Rectangle{Max: r.size}, r.depth() == 2
	if r.channels == 1 {
		if r.photometric == ifd.WhiteIsZero {
			invert(r.pix)
		}
		switch {
		case palette != nil:
			return &image.Paletted{Pix: r.pix, Stride: r.size.X, Rect: bounds, Palette: palette}, nil
		case deep:
			return &image.Gray16{Pix: r.pix, Stride: 2 * r.size.X, Rect: bounds}, nil
		}
		return &image.Gray{Pix: r.pix, Stride: r.size.X, Rect: bounds}, nil
	}
	if r.photometric != ifd.RGB {
		r.toRGBA(palette)
	} else if r.alpha == 0 {
		r.makeOpaque()
	}
	stride := 4 * r.depth() * r.size.X
	pix := r.pix[:stride*r.size.Y]
	switch straight := r.alpha != 0 && (!r.premultiplied || palette != nil); {
	case straight && deep:
		return &image.NRGBA64{Pix: pix, Stride: stride, Rect: bounds}, nil
	case straight:
		return &image.NRGBA{Pix: pix, Stride: stride, Rect: bounds}, nil
	case deep:
		return &image.RGBA64{Pix: pix, Stride: stride, Rect: bounds}, nil
	}
	return &image.RGBA{Pix: pix, Stride: stride, Rect: bounds}, nil
}

// readPalette keeps the high byte of each value, since writers differ on whether
// white is 0xff00 or 0xffff. Some early ones wrote 0xff.
func (p *page) readPalette() {
	values := p.dir.Numbers(ifd.ColorMap, 3<<16)
	if values == nil { // its count may be too high
		values = p.numbers(ifd.ColorMap, 3<<p.bits)
	}
	n, shift := len(values)/3, 8
	if n > 0 && slices.Max(values) <= 0xff {
		shift = 0
	}
	for i := range min(n, 1<<p.bits) {
		p.palette = append(p.palette, color.RGBA{byte(values[i] >> shift), byte(values[n+i] >> shift), byte(values[2*n+i] >> shift), 0xff})
	}
}

// index returns the place in the palette that a sample of the raster was stored as.
func (r *raster) index(sample byte) byte {
	if r.alpha != 0 { // then it was scaled as alpha was
		return sample >> (8 - r.bits)
	}
	return sample
}

func (r *raster) highestIndex() byte {
	var highest byte
	for i := 0; i < len(r.pix); i += r.channels {
		highest = max(highest, r.pix[i])
	}
	return r.index(highest)
}

// makeOpaque fills the fourth channel.
func (r *raster) makeOpaque() {
	size := 4 * r.depth()
	for i := 3 * r.depth(); i < len(r.pix); i += size {
		r.pix[i], r.pix[i+r.depth()-1] = 0xff, 0xff
	}
}

// toRGBA rewrites each pixel as four channels. None grows, so none is overwritten unread.
func (r *raster) toRGBA(palette color.Palette) {
	depth := r.depth()
	opaque := uint32(1)<<(8*depth) - 1
	for from, to := r.pix, r.pix; len(from) > 0; from, to = from[r.channels*depth:], to[4*depth:] {
		var s [5]uint32
		for i := range r.channels {
			if s[i] = uint32(from[i*depth]); depth == 2 {
				s[i] = uint32(be.Uint16(from[2*i:]))
			}
		}
		alpha, white := opaque, opaque
		if r.alpha != 0 {
			alpha = s[r.channels-1]
		}
		if r.premultiplied {
			white = alpha
		}
		less := func(ink uint32) uint32 { return white - min(ink, white) }
		switch r.photometric {
		case ifd.WhiteIsZero:
			s[0] = less(s[0])
			fallthrough
		case ifd.BlackIsZero:
			s[1], s[2] = s[0], s[0]
		case ifd.Palette:
			c := palette[r.index(byte(s[0]))].(color.RGBA)
			s[0], s[1], s[2] = uint32(c.R), uint32(c.G), uint32(c.B)
		case ifd.YCbCr:
			red, green, blue := color.YCbCrToRGB(byte(s[0]), byte(s[1]), byte(s[2]))
			s[0], s[1], s[2] = uint32(red), uint32(green), uint32(blue)
		case ifd.Inks:
			for i := range 3 {
				s[i] = (less(s[i])*less(s[3]) + white/2) / max(1, white)
			}
		}
		s[3] = alpha
		for i, v := range s[:4] {
			if depth == 2 {
				be.PutUint16(to[2*i:], uint16(v))
			} else {
				to[i] = byte(v)
			}
		}
	}
}
