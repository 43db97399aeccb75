package pixel

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"

	"github.com/resample/resample/internal/row"
)

// A Writer stores rows in the destination. Its coordinates start at the
// corner of the destination rectangle.
type Writer struct {
	store        Store
	over, divide bool
	ops          *row.Ops
	image        *Image
	origin       image.Point

	shuffle *row.Shuffle // from the bytes given to the image's, for StoreShuffled
	bytes   []uint8
	wide    []int16

	layout  Layout // of the floats given
	clip    bool
	curve   *row.Curve   // from linear light, or nil
	under   floatDecoder // reads the image
	old     []float32
	reduced []float32
	matcher matcher
	words   []uint8
}

// Direct returns the destination from (x, y) on, and its stride, if bytes can
// be made in place; otherwise nil, and they go through WriteBytes or Pipe.WriteWide.
func (w *Writer) Direct(x, y int) ([]uint8, int) {
	if w.store != StoreInPlace {
		return nil, 0
	}
	return w.from(x, y), w.image.Stride
}

func (w *Writer) from(x, y int) []uint8 { return w.image.From(x+w.origin.X, y+w.origin.Y) }

// WriteBytes stores v from (x, y) on.
func (w *Writer) WriteBytes(v []uint8, x, y int) {
	switch w.store {
	case StoreOver:
		w.ops.Widen(row.Grow(&w.wide, len(v)), v)
		w.ops.OverBytes(w.from(x, y)[:len(v)], w.wide, w.divide)
	case StoreShuffled:
		w.ops.Shuffle(w.from(x, y)[:len(v)/w.shuffle.In*w.shuffle.Out], v, w.shuffle)
	default:
		copy(w.from(x, y), v)
	}
}

// Memory returns the destination from (x, y) on, and its stride, for a route that makes its samples there.
func (w *Writer) Memory(x, y int) (pix []uint8, stride int) { return w.from(x, y), w.image.Stride }

// BigEndian returns the order of the destination's words.
func (w *Writer) BigEndian() bool { return w.image.BigEndian }

// WriteFloats stores v from (x, y) on. It overwrites v, and up to Slack floats after it.
func (w *Writer) WriteFloats(v []float32, x, y int) {
	m, ch := w.image, w.layout.Channels()
	if w.spreads() {
		if w.curve != nil {
			w.ops.Transfer(v[:row.RoundUp(len(v))], w.curve, false)
		}
		w.ops.ToBytes(row.Grow(&w.bytes, len(v)), v)
		w.WriteBytes(w.bytes, x, y)
		return
	}
	x, y = x+w.origin.X, y+w.origin.Y
	for ; len(v) > 0; x += piece {
		part := v[:min(len(v), piece*ch)]
		v = v[len(part):]
		if w.clip {
			w.ops.Clip(part[:row.RoundUp(len(part))], w.divide)
		}
		if w.over {
			whole := row.RoundUp(len(part))
			w.under.decode(row.Grow(&w.old, whole)[:len(part)], x, y)
			w.ops.Over(part[:whole], w.old)
		}
		part = w.finish(part)
		if m.Kind == Other {
			w.set(part, x, y)
		} else {
			w.encode(m.From(x, y), part)
		}
	}
}

// spreads reports whether the floats have fewer channels than the image, which is then RGBA bytes.
func (w *Writer) spreads() bool { return w.layout != RGBA && w.layout != w.image.Layout }

// WriteFloatRows is WriteFloats for the rows of r, which lie end to end in v and are at most a few pieces.
func (w *Writer) WriteFloatRows(v []float32, r image.Rectangle) {
	m, rows := w.image, r.Dy()
	if w.over || m.Kind == Other || w.spreads() {
		for j, width := rows-1, len(v)/rows; j >= 0; j-- {
			w.WriteFloats(v[j*width:][:width], r.Min.X, r.Min.Y+j)
		}
		return
	}
	if w.clip {
		w.ops.Clip(v[:row.RoundUp(len(v))], w.divide)
	}
	v = w.finish(v)
	pix, width := w.from(r.Min.X, r.Min.Y), r.Dx()*m.Layout.Channels()
	for j := range rows {
		w.encode(pix[j*m.Stride:], v[j*width:][:width])
	}
}

// finish gives v the image's transfer function, kind of alpha and layout.
func (w *Writer) finish(v []float32) []float32 {
	m, whole := w.image, v[:row.RoundUp(len(v))]
	divided := m.Straight || w.curve != nil && w.under.alpha
	translucent := divided && !w.ops.Opaque(whole)
	if translucent {
		// An alpha that is stored as zero takes its colour along.
		floor := float32(0)
		if m.Straight {
			floor = 0.499 / float32(int(1)<<(8*m.Depth)-1)
		}
		w.ops.Unpremultiply(whole, floor)
	}
	if w.curve != nil {
		w.ops.Transfer(whole, w.curve, w.under.alpha)
	}
	if translucent && !m.Straight {
		w.ops.Premultiply(whole)
		w.ops.Clip(whole, false) // the curve may pass 1 by a rounding error
	}
	if m.Layout == w.layout {
		return v
	}
	return reduce(w.ops, &w.reduced, v, m.Layout)
}

// encode stores finished floats as the image's bytes.
func (w *Writer) encode(dst []uint8, v []float32) {
	switch m := w.image; {
	case m.Kind == Paletted:
		words, last, index := w.toWords(v), color.RGBA64{}, uint8(0)
		for i := range len(v) / 4 {
			if c := colorOfWords(words[8*i:]); c != last || i == 0 {
				last, index = c, w.matcher.nearest(c)
			}
			dst[i] = index
		}
	case m.Depth == 1:
		w.ops.ToBytes(dst[:len(v)], v)
		for p := dst[:len(v)]; m.Kind == CMYK && len(p) >= 4; p = p[4:] {
			binary.LittleEndian.PutUint32(p, Inks(p[0], p[1], p[2]))
		}
	case m.Depth == 2:
		w.ops.ToWords(dst[:2*len(v)], v, m.BigEndian)
	default:
		copy(floatsOf(dst), v)
	}
}

func (w *Writer) toWords(v []float32) []uint8 {
	w.ops.ToWords(row.Grow(&w.words, 2*len(v)), v, false)
	return w.words
}

func colorOfWords(words []uint8) color.RGBA64 {
	v := binary.LittleEndian.Uint64(words)
	return color.RGBA64{R: uint16(v), G: uint16(v >> 16), B: uint16(v >> 32), A: uint16(v >> 48)}
}

// set stores finished floats through the image's methods.
func (w *Writer) set(v []float32, x, y int) {
	direct, _ := w.image.Source.(draw.RGBA64Image)
	words := w.toWords(v)
	for i := range len(v) / 4 {
		if out := colorOfWords(words[8*i:]); direct != nil {
			direct.SetRGBA64(x+i, y, out)
		} else {
			w.image.Source.(draw.Image).Set(x+i, y, out)
		}
	}
}
