package pixel

import (
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// A Job is the two ends of a resize or a warp.
type Job struct {
	Ops          *row.Ops
	Dst, Src     *Image
	DR, SR       image.Rectangle
	Edge         edge.Mode
	Background   Color
	Over, Linear bool

	// ShowsBackground says that the background may reach the result.
	ShowsBackground bool
	// Copies says that each result is one source pixel.
	Copies bool
	// Samplers says that bytes go through row's samplers, which take 1 or 4
	// channels and give no wide samples.
	Samplers bool
}

// A Pipe reads a Job's source and writes its destination. Floats serve every
// job. Bytes are faster, and serve where they lose nothing. The form depends
// on the formats and the options alone, so all tiles of a job agree.
type Pipe struct {
	Floats Reader[float32]
	Bytes  Reader[uint8]
	Out    Writer

	// InBytes says that Bytes may be used. In a job that copies, they may be
	// whole pixels of any format.
	InBytes bool
	// Wide says how floats may be filtered as wide samples, which is faster.
	Wide Wide
	// ClampAlpha says that filtered bytes must not leave colour above alpha.
	ClampAlpha bool
	// Exact says that floats reach the caller, or come from there, as they are.
	Exact bool

	decoder floatDecoder
	piece   []float32 // on their way to or from wide samples
	lined   Image     // for Gather
	one     [4 + Slack]float32
}

// Open prepares p for j.
func (p *Pipe) Open(j *Job) {
	src, dst := j.Src, j.Dst
	p.decoder.init(j.Ops, src)
	p.Out.under.init(j.Ops, dst)
	masks := src.masked() || dst.masked()
	opaque := p.sourceOpaque(src) && !src.masked() && (!j.ShowsBackground || j.Background.Opaque())
	over := j.Over && !opaque
	p.Out.ops, p.Out.image, p.Out.origin, p.Out.Over = j.Ops, dst, j.DR.Min, over

	layout := RGBA
	if src.Layout == dst.Layout && !masks && !over {
		layout = src.Layout
	}
	independent := src.Independent && dst.Independent && src.Layout == dst.Layout && !over && !masks
	p.openFloats(j, layout, layout == RGBA && !independent)
	p.InBytes = !masks && p.openBytes(j, layout, opaque)
	if p.Wide = (Wide{}); !masks && !p.InBytes {
		p.openWide(j, layout, opaque)
	}
}

func (p *Pipe) sourceOpaque(m *Image) bool {
	switch m.Kind {
	case YCbCr:
		return !m.Straight
	case Paletted:
		return p.decoder.palette.opaque
	}
	return m.Kind == CMYK || m.Layout == Gray || m.Layout == RGB
}

func (p *Pipe) openFloats(j *Job, layout Layout, alpha bool) {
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
	d.layout, d.alpha, d.linear, d.masks = layout, alpha, unlessFloat(src, decode), src.masked()
	w.under.layout, w.under.alpha, w.under.linear = RGBA, alpha, unlessFloat(dst, decode)
	w.layout, w.curve, w.clip = layout, unlessFloat(dst, encode), alpha && dst.Depth != 4
	p.Exact = src.Depth == 4 || dst.Depth == 4

	r := &p.Floats
	r.init(j, layout.Channels(), d)
	if src.Depth == 4 && src.Layout == layout && !d.masks && !r.Covered.Empty() {
		r.Pix, r.Stride = floatsOf(coveredPix(j, r.Covered)), src.Stride/4
	}
	if j.ShowsBackground {
		*(*[4]float32)(p.one[:]) = j.Background.floats()
		if layout != RGBA {
			reduce(p.one[:4], layout)
		}
		d.prepare(p.one[:r.Channels], false, decode)
		copy(r.Background, p.one[:])
	}
}

func coveredPix(j *Job, covered image.Rectangle) []uint8 {
	return j.Src.From(covered.Min.X+j.SR.Min.X, covered.Min.Y+j.SR.Min.Y)
}

// openBytes reports whether bytes can serve, and if so prepares them. layout
// is that of the floats.
func (p *Pipe) openBytes(j *Job, layout Layout, opaque bool) bool {
	src, dst, w := j.Src, j.Dst, &p.Out
	verbatim := j.Copies && !w.Over && src.Format == dst.Format && (src.Kind == Packed || src.Kind == CMYK)
	if !verbatim && !p.bytesLoseNothing(j, layout, opaque) {
		return false
	}

	// The bytes are the source's own if they can be, and otherwise RGBA.
	own, size := true, src.Size()
	w.shuffle = nil
	switch {
	case verbatim || src.Kind == Packed && src.Layout == layout:
		if j.Samplers && (size == 2 || size == 3) {
			own, w.shuffle = false, fromRGBA[size]
		}
	case src.Kind == Packed && !j.ShowsBackground && (src.Layout == Gray || src.Layout == RGB && !j.Samplers):
		w.shuffle = toRGBA[src.Layout] // fewer channels to filter
	default:
		own = false
	}
	if !own {
		size = 4
	}
	p.initBytes(j, size, own)
	p.ClampAlpha = p.decoder.alpha && size == 4 && !verbatim
	if j.ShowsBackground {
		p.encodeBackground(j)
	}
	return true
}

// initBytes prepares p.Bytes for pixels of the given size, which may be the source's own.
func (p *Pipe) initBytes(j *Job, size int, own bool) {
	r := &p.Bytes
	r.init(j, size, &p.decoder.byteDecoder)
	if own && !r.Covered.Empty() {
		r.Pix, r.Stride = coveredPix(j, r.Covered), j.Src.Stride
	}
}

func (p *Pipe) bytesLoseNothing(j *Job, layout Layout, opaque bool) bool {
	src, dst := j.Src, j.Dst
	switch {
	case src.Depth != 1 || src.Straight || src.Kind == CMYK || src.Kind == Paletted && !p.decoder.palette.exact:
	case dst.Depth != 1 || dst.Kind != Packed || dst.Layout != layout || dst.Straight && !opaque:
	case j.Linear && layout != Alpha:
	case j.ShowsBackground && !j.Background.As(layout).inBytes():
	case j.Samplers && p.Out.Over && !j.Copies:
	default:
		return true
	}
	return false
}

// encodeBackground gives the background the bytes that it would get by way of floats.
func (p *Pipe) encodeBackground(j *Job) {
	w, r := &p.Out, &p.Bytes
	v := p.one[:copy(p.one[:], p.Floats.Background)]
	if w.clip {
		j.Ops.Clip(v[:row.Batch])
	}
	if w.shuffle == nil {
		w.encode(r.Background, w.finish(v))
		return
	}
	own := r.background[8:][:w.shuffle.Out]
	w.encode(own, w.finish(v))
	j.Ops.Shuffle(r.Background, own, toRGBA[len(own)])
}

// Close drops p's hold on the caller's memory.
func (p *Pipe) Close() { p.Floats.Pix, p.Bytes.Pix = nil, nil }
