package pixel

import (
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// Ends are the two images of a job, and the route between them.
type Ends struct {
	Ops        *row.Ops
	Dst, Src   *Image
	DR, SR     image.Rectangle
	Edge       edge.Mode
	Background Color
	Raw        *[4]float32 // if not nil, the background as floats, which no Color holds
	raw, given [4]float32  // its memory, and the same in the Buffer's own layout
	Linear     bool

	// LikeLibjpeg says that pixels of YCbCr become RGB as they do in libjpeg-turbo.
	LikeLibjpeg bool

	// ShowsBackground says that the background may reach the result.
	ShowsBackground bool

	Route Route
}

// A Pipe reads the source and writes the destination of a job, for one goroutine.
type Pipe struct {
	Route

	Floats Reader[float32]
	Bytes  Reader[uint8] // open if the route has a Size; a Copy takes pixels of any format, and Fine and Floats words too
	Out    Writer

	showsBackground bool
	decoder         floatDecoder
	converter       converter
	translucent     bool      // the last row of sRGB was, so the next is likely to be
	piece           []float32 // on their way to or from wide samples
	uncentred       []int16
	lined           Image // for Gather
	one             [4 + Slack]float32
}

// Open prepares p to follow j's route.
func (p *Pipe) Open(j *Ends) {
	p.Route, p.showsBackground, p.translucent = j.Route, j.ShowsBackground, false
	p.decoder.ops, p.decoder.image, p.Out.under.ops, p.Out.under.image = j.Ops, j.Src, j.Ops, j.Dst
	p.Out.ops, p.Out.image, p.Out.origin, p.Out.store, p.Out.over = j.Ops, j.Dst, j.DR.Min, p.Store, p.Over
	p.Out.divide, p.decoder.likeLibjpeg = p.Divide, j.LikeLibjpeg
	if j.Dst.Kind == Paletted {
		p.Out.matcher.open(j.Dst.Table)
	}
	p.openFloats(j, p.Layout, p.Alpha)
	if p.Size > 0 {
		p.openBytes(j)
	}
	if p.Out.shuffle = toRGBA[j.Src.Layout]; p.Load == LoadPlanes {
		p.Out.shuffle = dropAlpha
	}
}

// Rule returns the rule for filtered bytes or words.
func (p *Pipe) Rule() row.AlphaRule {
	rgba := p.Alpha && (p.Size == 4 || p.Store == StoreWords) && p.Math != Copy
	return row.AlphaRule{Clamp: rgba, Divide: rgba && p.Divide}
}

func (p *Pipe) openFloats(j *Ends, layout Layout, alpha bool) {
	src, dst := j.Src, j.Dst
	var decode, encode *row.Curve
	if j.Linear && layout != Alpha {
		curves := lut.SRGB16()
		if dst.Depth == 1 {
			curves = lut.SRGB8()
		}
		decode, encode = &curves.Decode, &curves.Encode
	}
	// Floats hold linear light already.
	unlessFloat := func(m *Image, c *row.Curve) *row.Curve {
		if m.Depth == 4 {
			return nil
		}
		return c
	}
	d, w := &p.decoder, &p.Out
	d.layout, d.alpha, d.linear = layout, alpha, unlessFloat(src, decode)
	w.under.layout, w.under.alpha, w.under.linear = RGBA, alpha, unlessFloat(dst, decode)
	w.layout, w.curve, w.clip = layout, unlessFloat(dst, encode), alpha && dst.Depth != 4

	r := &p.Floats
	r.init(j, layout.Channels(), d)
	if src.Depth == 4 && src.Layout == layout && !r.Covered.Empty() {
		r.Pix, r.Stride = floatsOf(coveredPix(j, r.Covered)), src.Stride/4
	}
	if j.ShowsBackground {
		if *(*[4]float32)(p.one[:]) = j.Background.floats(); j.Raw != nil {
			copy(p.one[:], j.Raw[:])
			if src.Depth == 4 || dst.Depth == 4 && !src.Independent { // it is in linear light, as such a Buffer is
				decode = nil
			}
		}
		if layout != RGBA {
			copy(p.one[:], reduce(j.Ops, &w.reduced, p.one[:4], layout))
		}
		d.prepare(p.one[:r.Channels], false, decode)
		copy(r.Background, p.one[:])
	}
}

func coveredPix(j *Ends, covered image.Rectangle) []uint8 {
	return j.Src.From(covered.Min.X+j.SR.Min.X, covered.Min.Y+j.SR.Min.Y)
}

func (p *Pipe) openBytes(j *Ends) {
	r := &p.Bytes
	if p.Load == LoadConverted {
		p.converter.open(p, j)
		r.init(j, p.Size, &p.converter)
	} else {
		r.init(j, p.Size, &p.decoder.byteDecoder)
	}
	if p.Load == LoadInPlace && !r.Covered.Empty() {
		r.Pix, r.Stride = coveredPix(j, r.Covered), j.Src.Stride
	}
	switch w, v := &p.Out, p.one[:p.Floats.Channels]; {
	case !j.ShowsBackground:
	case p.Math >= Fine && j.Src.Depth == 2: // the samples are words, and so the background must be
		j.Ops.ToWords(r.Background, p.Floats.Background, j.Src.BigEndian)
		j.Ops.FromWords(p.Floats.Background, r.Background, j.Src.BigEndian, 0)
	case p.Math == Fine && p.Form == Plain:
		j.Ops.ToBytes(r.Background, p.Floats.Background)
	case p.Form != Plain || p.Store == StoreFloats:
		background := j.Background.bytes()
		copy(r.Background, background[:])
	default: // it gets the bytes that it would get by way of floats
		if w.clip {
			j.Ops.Clip(v[:row.Batch], false)
		}
		w.encode(r.Background, w.finish(v))
	}
}

// BigEndian returns the order of the source's words.
func (p *Pipe) BigEndian() bool { return p.decoder.image.BigEndian }

// Close drops p's hold on the caller's memory.
func (p *Pipe) Close() { p.Floats.Pix, p.Bytes.Pix = nil, nil }
