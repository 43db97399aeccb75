package draw

import (
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

const batchSize = 256

// A batch is some destination pixels on their way through the loops: first
// where they come from, then their colours. It brackets rows, so that a narrow
// image does not pay for each.
type batch struct {
	runs     [batchSize]run
	runCount int
	size     int

	points [batchSize]point // for nearest, and later the destination's pixels
	quads  [batchSize]quad
	colors [batchSize]rgba
	bytes  [batchSize]uint32
	staged []rgba // all of the source, or empty

	tapPoints     [4 * batchSize]point
	taps, masks   [4 * batchSize]rgba
	columns, rows [batchSize]bracket
	palette       paletteCache  // the source's
	choices       pixel.Palette // the destination's
	spare         color.RGBA64  // saves an allocation for each Set
}

// A run is n destination pixels from (x, y) on.
type run struct{ x, y, n int }

// A point is a pixel, counted from the corner of some rectangle.
type point struct{ x, y uint32 }

// A bracket is the source pixels on either side of a position along one axis, and
// the share of the second in 65536ths.
type bracket struct {
	first, second uint32
	fraction      uint32
}

// A quad is the four source pixels around a position.
type quad struct{ across, down bracket }

// start prepares for the first batch of a call.
func (c *call) start() {
	c.detach()
	c.batch.runCount, c.batch.size, c.batch.staged = 0, 0, c.batch.staged[:0]
	if !c.nearest() && (c.widens || c.repaysStaging()) {
		c.stage(c.widens)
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
	switch points, bytes := b.points[:len(colors)], b.bytes[:len(colors)]; {
	case c.widens:
		c.small.next(colors)
	case !c.nearest():
		c.blend(colors, b.quads[:len(colors)])
	case c.op == Src && !c.masked() && c.dst.isRGBA8() && c.src.readBytes(bytes, points, c.sr.Min, c.dst.Straight):
		c.dst.storeBytes(runs, bytes)
		return
	default:
		c.readSource(colors, points)
	}
	switch masked := c.opts.DstMask != nil; {
	case !masked && c.op == Over && c.dst.isRGBA8() && !c.dst.Straight:
		c.dst.writeOver(runs, colors)
		return
	case masked || c.op == Over:
		c.composite(runs, colors)
	}
	c.write(runs, colors)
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

// composite combines colors with what the destination holds.
func (c *call) composite(runs []run, colors []rgba) {
	b, corner, masked := &c.batch, c.visible.Min, c.opts.DstMask != nil
	points, under := b.points[:0], b.taps[:len(colors)]
	for _, r := range runs {
		for i := range r.n {
			points = append(points, point{uint32(r.x - corner.X + i), uint32(r.y - corner.Y)})
		}
	}
	if c.dst.isIndexed() {
		readIndexed(under, points, c.dst.From(corner.X, corner.Y), c.dst.Stride, &b.choices)
	} else {
		c.dst.read(under, points, corner)
	}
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
