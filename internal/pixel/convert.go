package pixel

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// A converter turns the source's pixels into the destination's, for LoadConverted.
// A job that only moves pixels can then move them as bytes, whatever its two formats.
type converter struct {
	from *floatDecoder
	to   *Writer

	// inBytes says that the way is through RGBA bytes, and not through floats. The
	// steps are those that such pixels take, and none if they are the destination's.
	inBytes bool
	steps   []step

	// roundsFirst says that gray or RGB of more bits becomes bytes before it becomes RGBA.
	roundsFirst bool

	stepsRoom [2]step
	between   [2][]uint8
	floats    []float32
}

// A step converts RGBA bytes. ahead is as in row.Ops.
type step func(ops *row.Ops, dst, src []uint8, ahead int)

func multiplyAlpha(ops *row.Ops, dst, src []uint8, ahead int) { ops.MultiplyAlpha(dst, src, ahead) }
func divideAlpha(ops *row.Ops, dst, src []uint8, ahead int)   { ops.DivideAlpha(dst, src, ahead) }

var onlyAlpha = row.NewShuffle(4, 3)

// fromRGBA holds the last step to each layout that has one.
var fromRGBA = [Alpha + 1]step{
	Gray:  func(ops *row.Ops, dst, src []uint8, _ int) { ops.ToLuma(dst, src) },
	RGB:   func(ops *row.Ops, dst, src []uint8, _ int) { ops.Shuffle(dst, src, dropAlpha) },
	Alpha: func(ops *row.Ops, dst, src []uint8, _ int) { ops.Shuffle(dst, src, onlyAlpha) },
}

func (c *converter) open(p *Pipe, j *Ends) {
	src, dst := j.Src, j.Dst
	c.from, c.to, c.steps = &p.decoder, &p.Out, c.stepsRoom[:0]
	hasBytes := src.Depth == 1 && src.Kind != CMYK && (src.Kind != Paletted || src.Table.InBytes)
	c.inBytes = hasBytes && dst.Depth == 1 && dst.Layout != GrayAlpha && !j.Linear
	c.roundsFirst = src.Depth > 1 && src.LacksAlpha() && dst.Depth == 1 && dst.Layout == RGBA && !j.Linear
	switch {
	case src.LacksAlpha():
	case src.Straight && !dst.Straight:
		c.steps = append(c.steps, multiplyAlpha)
	case !src.Straight && dst.Straight:
		c.steps = append(c.steps, divideAlpha)
	}
	if last := fromRGBA[dst.Layout]; last != nil {
		c.steps = append(c.steps, last)
	}
}

func (c *converter) decode(dst []uint8, x, y int) {
	n := len(dst) / c.to.image.Size()
	switch {
	case c.inBytes:
		c.throughBytes(dst, x, y, n)
	case c.roundsFirst:
		d, layout := c.from, c.from.image.Layout
		d.loadPacked(row.Grow(&c.floats, n*layout.Channels()), x, y)
		d.ops.ToBytes(row.Grow(&c.between[0], len(c.floats)), c.floats)
		d.ops.Shuffle(dst, c.between[0][:cap(c.between[0])], toRGBA[layout]) // with room to read on, it ends on vector code
	default:
		c.throughFloats(dst, x, y, n)
	}
}

func (c *converter) throughBytes(dst []uint8, x, y, n int) {
	src := c.from.image
	var pixels []uint8
	ahead := 0
	switch inPlace := src.Kind == Packed && src.Layout == RGBA; {
	case inPlace && len(c.steps) == 0:
		copy(dst, src.From(x, y))
	case inPlace:
		pixels, ahead = src.From(x, y)[:4*n], rowsAhead*src.Stride
	case len(c.steps) == 0:
		c.from.byteDecoder.decode(dst, x, y)
	default:
		pixels = row.Grow(&c.between[0], 4*n)
		c.from.byteDecoder.decode(pixels, x, y)
	}
	for i, convert := range c.steps {
		out := dst
		if i < len(c.steps)-1 {
			out = row.Grow(&c.between[1], 4*n)
		}
		convert(c.from.ops, out, pixels, ahead)
		pixels, ahead = out, 0
	}
}

func (c *converter) throughFloats(dst []uint8, x, y, pixels int) {
	n, w := pixels*c.from.layout.Channels(), c.to
	v := row.Grow(&c.floats, n+Slack)[:n]
	c.from.decode(v, x, y)
	if w.clip {
		w.ops.Clip(v[:row.RoundUp(n)], w.divide)
	}
	w.encode(dst, w.finish(v))
}

func (c *converter) decodeRect(dst []uint8, stride int, r image.Rectangle) bool {
	return c.inBytes && len(c.steps) == 0 && c.from.byteDecoder.decodeRect(dst, stride, r)
}

// CopyRow makes n pixels from to on, which are those of the source from from on.
// The route's Math is Copy, or else it loads floats.
func (p *Pipe) CopyRow(to, from image.Point, n int) {
	if p.Math != Copy {
		p.copyFloats(to, from, n)
		return
	}
	if dst, _ := p.Out.Direct(to.X, to.Y); dst != nil {
		p.Bytes.Read(dst, from.X, from.X+n, from.Y)
		return
	}
	for i := 0; i < n; i += piece {
		part := image.Rect(i, 0, min(i+piece, n), 1).Add(from)
		src, _ := p.Bytes.inPlace(part)
		if src == nil {
			src = row.Grow(&p.Out.bytes, part.Dx()*p.Size)
			p.Bytes.Read(src, part.Min.X, part.Max.X, from.Y)
		}
		p.Out.WriteBytes(src[:part.Dx()*p.Size], to.X+i, to.Y)
	}
}

func (p *Pipe) copyFloats(to, from image.Point, n int) {
	floats := row.Grow(&p.piece, widePiece*p.Floats.Channels+Slack)
	for i := 0; i < n; i += widePiece {
		count := min(widePiece, n-i)
		p.Floats.Read(floats, from.X+i, from.X+i+count, from.Y)
		p.Out.WriteFloats(floats[:count*p.Floats.Channels], to.X+i, to.Y)
	}
}
