package draw

import (
	"image"
	"math"
)

// The loops here list, for a batch, the source pixels that each destination
// pixel reads: one for nearest, or four. They count them from the corner of sr.

// bracketAt returns the bracket of a position that has 32 fraction bits, counted from
// the first centre. last is that of the last centre.
func bracketAt(position, last int64) bracket {
	position = min(max(position, 0), last) >> 16
	return bracket{uint32(position >> 16), uint32((position + full) >> 16), uint32(position & full)}
}

// fixed returns a position in [0, 1<<31), or a step that is less in size, with 32 fraction bits.
func fixed(v float64) int64 { return int64(v * (1 << 32)) }

const halfPixel = 1 << 31

// An axis lays src source pixels over dst destination pixels, from first on.
type axis struct{ src, dst, first int }

// brackets sets out to those of the destination pixels from i on. For nearest, it sets only their firsts.
func (a axis) brackets(out []bracket, i int, nearest bool) {
	if i -= a.first; !nearest {
		step, last := float64(a.src)/float64(a.dst), int64(a.src-1)<<32
		for k := range out {
			out[k] = bracketAt(fixed(float64((float64(i+k)+0.5)*step))-halfPixel, last)
		}
		return
	}
	// The position is whole + part/unit, which spares a division for each.
	start, step, unit := (2*uint64(i)+1)*uint64(a.src), 2*uint64(a.src), 2*uint64(a.dst)
	whole, part, wholeStep, partStep := start/unit, start%unit, step/unit, step%unit
	for k := range out {
		out[k].first = uint32(whole)
		if whole, part = whole+wholeStep, part+partStep; part >= unit {
			whole, part = whole+1, part-unit
		}
	}
}

// scalePoints lays c.sr over dr.
func (c *call) scalePoints(dr image.Rectangle) {
	c.start()
	b, nearest := &c.batch, c.nearest()
	across, down := axis{c.sr.Dx(), dr.Dx(), dr.Min.X}, axis{c.sr.Dy(), dr.Dy(), dr.Min.Y}
	for x := c.visible.Min.X; x < c.visible.Max.X; x += batchSize {
		columns := b.columns[:min(batchSize, c.visible.Max.X-x)]
		across.brackets(columns, x, nearest)
		for y := c.visible.Min.Y; y < c.visible.Max.Y; y += batchSize {
			rows := b.rows[:min(batchSize, c.visible.Max.Y-y)]
			down.brackets(rows, y, nearest)
			for j := range rows {
				if at := c.add(x, y+j, len(columns)); nearest {
					crossPoints(b.points[at:], columns, rows[j].first)
				} else {
					crossQuads(b.quads[at:], columns, &rows[j])
				}
			}
		}
	}
	c.flush()
}

func crossPoints(out []point, columns []bracket, row uint32) {
	out = out[:len(columns)]
	for i := range columns {
		out[i] = point{columns[i].first, row}
	}
}

func crossQuads(out []quad, columns []bracket, row *bracket) {
	out = out[:len(columns)]
	for i := range columns {
		out[i].across, out[i].down = columns[i], *row
	}
}

// transformPoints draws what c.outline covers.
func (c *call) transformPoints() {
	c.start()
	// Only a matrix that has lost all precision gives a position that is
	// negative, too large to be exact, or in the part of sr that was cut off.
	o, b := &c.outline, &c.batch
	lo, hi := o.fromCorner(c.sr.Min), o.fromCorner(c.sr.Max)
	if !(max(math.Abs(hi[0]), math.Abs(hi[1])) < maxPosition) {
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
		out[i] = point{uint32(int64(across.at(centre)) - left), uint32(int64(down.at(centre)) - top)}
		centre++
	}
}

// quads is points for four pixels each, within a source of the given size. A
// blend has no ties, so adding up steps is close enough.
func (l *line) quads(out []quad, x int, left, top int64, size image.Point) {
	centre := float64(x) + 0.5
	brackets := func(c coordinate, corner int64, size int) (position, step, last int64) {
		return fixed(c.at(centre)-float64(corner)) - halfPixel, fixed(c.slope), int64(size-1) << 32
	}
	across, acrossStep, right := brackets(l.x, left, size.X)
	down, downStep, bottom := brackets(l.y, top, size.Y)
	for i := range out {
		out[i].across, out[i].down = bracketAt(across, right), bracketAt(down, bottom)
		across, down = across+acrossStep, down+downStep
	}
}
