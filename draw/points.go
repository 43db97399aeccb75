package draw

import (
	"image"
	"math"
)

// The loops here list, for a batch, the source pixels that each destination
// pixel reads: one for nearest, or four. They count them from the corner of sr.

// spanAt returns the span of a position, which is not negative, less offset.
// It keeps to the pixels [0, last].
func spanAt(position float64, offset, last int64) span {
	fixed := int64(position*(1<<16)) + 1<<15
	second := fixed>>16 - offset
	return span{int32(max(second-1, 0)), int32(min(second, last)), uint32(fixed & full)}
}

// An axis lays src source pixels over dst destination pixels, from first on.
type axis struct {
	src, dst, first int
	step            float64
}

func newAxis(src, dst, first int) axis { return axis{src, dst, first, float64(src) / float64(dst)} }

// span returns that of destination pixel i. For nearest, only its first is set.
func (a *axis) span(i int, nearest bool) span {
	if i -= a.first; nearest {
		return span{first: int32((2*uint64(i) + 1) * uint64(a.src) / (2 * uint64(a.dst)))}
	}
	return spanAt(float64((float64(i)+0.5)*a.step), 0, int64(a.src-1))
}

// scalePoints lays c.sr over dr.
func (c *call) scalePoints(dr image.Rectangle) {
	c.start()
	b, nearest := &c.batch, c.nearest()
	across, down := newAxis(c.sr.Dx(), dr.Dx(), dr.Min.X), newAxis(c.sr.Dy(), dr.Dy(), dr.Min.Y)
	for x := c.visible.Min.X; x < c.visible.Max.X; x += batchSize {
		columns := b.columns[:min(batchSize, c.visible.Max.X-x)]
		for i := range columns {
			columns[i] = across.span(x+i, nearest)
		}
		for y := c.visible.Min.Y; y < c.visible.Max.Y; y++ {
			at, row := c.add(x, y, len(columns)), down.span(y, nearest)
			if nearest {
				points := b.points[at:][:len(columns)]
				for i := range columns {
					points[i] = point{columns[i].first, row.first}
				}
				continue
			}
			quads := b.quads[at:][:len(columns)]
			for i := range columns {
				quads[i].across, quads[i].down = columns[i], row
			}
		}
	}
	c.flush()
}

// transformPoints draws what c.outline covers.
func (c *call) transformPoints() {
	c.start()
	// Only a matrix that has lost all precision gives a position that is
	// negative, too large for spanAt, or in the part of sr that was cut off.
	o, b := &c.outline, &c.batch
	lo, hi := o.fromCorner(c.sr.Min), o.fromCorner(c.sr.Max)
	if !(max(math.Abs(hi[0]), math.Abs(hi[1])) < 1<<46) {
		return
	}
	o.inside.lo[0], o.inside.lo[1], o.inside.hi = max(lo[0], 0), max(lo[1], 0), hi
	var line line
	left, top, flat, nearest := int64(lo[0]), int64(lo[1]), c.flat(), c.nearest()
	for y := c.visible.Min.Y; y < c.visible.Max.Y; y++ {
		line.moveTo(&o.d2s, y)
		for x, end := line.within(&o.inside, c.visible.Min.X, c.visible.Max.X); x < end; x += batchSize {
			n := min(batchSize, end-x)
			if at := c.add(x, y, n); flat {
				continue // any points will do
			} else if nearest {
				line.points(b.points[at:][:n], x, left, top)
			} else {
				line.quads(b.quads[at:][:n], x, left, top, c.sr.Size())
			}
		}
	}
	c.flush()
}

// points lists the pixels from x on. The corner of sr is at position (left, top).
// Inlined, it would run out of registers.
//
//go:noinline
func (l *line) points(out []point, x int, left, top int64) {
	across, down, centre := l.x, l.y, float64(x)+0.5
	for i := range out {
		out[i] = point{int32(int64(across.at(centre)) - left), int32(int64(down.at(centre)) - top)}
		centre++
	}
}

// quads is points for four pixels each, within a source of the given size.
func (l *line) quads(out []quad, x int, left, top int64, size image.Point) {
	across, down, centre := l.x, l.y, float64(x)+0.5
	for i := range out {
		out[i].across = spanAt(across.at(centre), left, int64(size.X-1))
		out[i].down = spanAt(down.at(centre), top, int64(size.Y-1))
		centre++
	}
}
