package draw

import (
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

const batchSize = 256

// A batch is some destination pixels on their way through the loops: first
// where they come from, then their colours. It spans rows, so that a narrow
// image does not pay for each.
type batch struct {
	runs     [batchSize]run
	runCount int
	size     int

	points [batchSize]point // for nearest, and later the destination's pixels
	quads  [batchSize]quad
	colors [batchSize]rgba

	tapPoints   [4 * batchSize]point
	taps, masks [4 * batchSize]rgba
	columns     [batchSize]span
	palette     paletteCache // the source's
	spare       color.RGBA64 // saves an allocation for each Set
}

// A run is n destination pixels from (x, y) on.
type run struct{ x, y, n int }

// A point is a pixel, counted from the corner of some rectangle.
type point struct{ x, y int32 }

// A span is the source pixels on either side of a position along one axis, and
// the share of the second in 65536ths.
type span struct {
	first, second int32
	fraction      uint32
}

// A quad is the four source pixels around a position.
type quad struct{ across, down span }

// start prepares for the first batch of a call.
func (c *call) start() {
	c.detach()
	c.batch.runCount, c.batch.size = 0, 0
	if c.src.Kind == pixel.Paletted {
		clear(c.batch.palette.known[:])
	}
}

// add appends a run of at most batchSize pixels, after drawing the batch if it
// has no room. It returns the index of the first.
func (c *call) add(x, y, n int) int {
	b := &c.batch
	if b.size+n > batchSize {
		c.flush()
	}
	b.runs[b.runCount] = run{x, y, n}
	b.runCount++
	b.size += n
	return b.size - n
}

// flush draws the batch and empties it.
func (c *call) flush() {
	b := &c.batch
	runs, colors := b.runs[:b.runCount], b.colors[:b.size]
	b.runCount, b.size = 0, 0
	if c.nearest() && c.op == Src && !c.masked() && c.dst.copyBytes(runs, &c.src, b.points[:len(colors)], c.sr.Min) {
		return
	}
	if c.nearest() {
		c.readSource(colors, b.points[:len(colors)])
	} else {
		c.blend(colors, b.quads[:len(colors)])
	}
	switch masked := c.opts.DstMask != nil; {
	case !masked && c.op == Over && c.dst.isRGBA8() && !c.dst.Straight:
		c.dst.writeOver(runs, colors)
		return
	case masked || c.op == Over:
		c.composite(runs, colors)
	}
	c.dst.write(runs, colors, &b.spare)
}

func (c *call) readSource(out []rgba, points []point) {
	if c.src.Kind == pixel.Paletted && c.src.inside {
		c.batch.palette.read(&c.src, out, points, c.sr.Min)
	} else {
		c.src.read(out, points, c.sr.Min)
	}
	if c.opts.SrcMask != nil {
		masks := c.batch.masks[:len(out)]
		c.srcMask.read(masks, points, c.sr.Min.Add(c.opts.SrcMaskP))
		for i, m := range masks {
			out[i] = out[i].times(m.alpha())
		}
	}
}

// blend interpolates within each quad.
func (c *call) blend(out []rgba, quads []quad) {
	if c.opts.SrcMask == nil && c.src.blendBytes(out, quads, c.sr.Min) {
		return
	}
	// A glyph is one colour, so its mask can be blended in its place.
	if c.src.Kind == pixel.Uniform && c.srcMask.blendBytes(out, quads, c.sr.Min.Add(c.opts.SrcMaskP)) {
		ink := fromColor(c.src.at(0, 0))
		for i, m := range out {
			out[i] = ink.times(m.alpha())
		}
		return
	}
	b := &c.batch
	for i := range quads {
		x, y, p := &quads[i].across, &quads[i].down, (*[4]point)(b.tapPoints[4*i:])
		p[0], p[1], p[2], p[3] = point{x.first, y.first}, point{x.second, y.first}, point{x.first, y.second}, point{x.second, y.second}
	}
	c.readSource(b.taps[:4*len(quads)], b.tapPoints[:4*len(quads)])
	for i := range quads {
		fx, fy, t := rgba(quads[i].across.fraction), rgba(quads[i].down.fraction), (*[4]rgba)(b.taps[4*i:])
		out[i] = t[0].mix(t[1], fx).mix(t[2].mix(t[3], fx), fy)
	}
}

// composite combines colors with what the destination holds.
func (c *call) composite(runs []run, colors []rgba) {
	b, corner, masked := &c.batch, c.visible.Min, c.opts.DstMask != nil
	points, under := b.points[:0], b.taps[:len(colors)]
	for _, r := range runs {
		for i := range r.n {
			points = append(points, point{int32(r.x - corner.X + i), int32(r.y - corner.Y)})
		}
	}
	c.dst.read(under, points, corner)
	if masked {
		c.dstMask.read(b.masks[:len(colors)], points, corner.Add(c.opts.DstMaskP))
	}
	for i, v := range colors {
		cover := rgba(full)
		if masked {
			cover = b.masks[i].alpha()
			v = v.times(cover)
		}
		if c.op == Over {
			cover = v.alpha()
		}
		colors[i] = v.plus(under[i].times(full - cover))
	}
}
