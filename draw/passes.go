package draw

import (
	"image"
	"unsafe"

	"github.com/resample/resample/internal/row"
)

// A Kernel's Scale goes in tiles of columns. Strips of source rows are summed
// across into a ring of rows, which are summed down as soon as they are there.
// Destination pixels count from the corner of those that are visible, as in tables.

const (
	// A ring stays in the second-level cache, and the part of a strip that is summed at a time in the first.
	ringBytes   = 384 << 10
	stripPixels = 128
)

// passes is the memory of a Kernel's Scale.
type passes struct {
	tables   tables
	exact    ring[float64]
	estimate ring[float32]
	doubts   [4 * maxRun]uint8
	column   []row.Sum // see scaleThin
}

// scaleInPasses lays c.sr over dr. t may be nil.
func (c *call) scaleInPasses(dr image.Rectangle, t *tables) {
	if part := c.visible.Sub(dr.Min); t == nil || t.part != part {
		if t = &c.passes.tables; !t.plan(c.ops, c.method, dr.Size(), c.sr.Size(), part) {
			return
		}
	}
	all := c.visible.Sub(c.visible.Min)
	_, columns := t.across.reach(0, all.Max.X)
	_, rows := t.down.reach(0, all.Max.Y)
	switch {
	case int64(columns)*int64(rows) > maxFiltered:
	case t.thin:
		c.scaleThin(t, all.Max)
	case t.slack != 0 && c.dst.isRGBA8() && c.opts.DstMask == nil && !c.holdsBack:
		c.scaleByEstimates(t, all)
	default:
		c.scaleExactly(t, all)
	}
}

// scaleExactly draws a part whose first column starts an octet.
func (c *call) scaleExactly(t *tables, part image.Rectangle) {
	r := &c.passes.exact
	for tile, width := part, r.shape(t, part.Dx()); tile.Min.X < part.Max.X; tile.Min.X += width {
		tile.Max.X = min(tile.Min.X+width, part.Max.X)
		r.next = 0
		for y := tile.Min.Y; y < tile.Max.Y; y++ {
			for r.lacks(&t.down, y) {
				c.sumStrip(&t.across, tile)
			}
			results := c.results[:tile.Dx()]
			r.list(&t.down, t.down.Weights, y)
			c.ops.ScaleDown(wholeOctets(results), r.samples, r.offsets, r.weights, t.down.scales[y], full)
			c.put(results, c.visible.Min.X+tile.Min.X, c.visible.Min.Y+y)
		}
	}
}

// sumStrip adds the next strip to the ring.
func (c *call) sumStrip(t *table, tile image.Rectangle) {
	r := &c.passes.exact
	rows, step := r.add(t, tile)
	for from := tile.Min.X; from < tile.Max.X; from += step {
		to := row.WholeOctets(min(from+step, tile.Max.X))
		left, n := t.reach(from, to)
		colors, stride := c.readStrip(left, r.next-row.ExactRows, n, row.ExactRows)
		c.ops.ToStrip(row.Grow(&r.strip, row.WholeOctets(n)*4*row.ExactRows), colors, stride)
		c.ops.ScaleAcross(rows[4*(from-tile.Min.X):], r.pitch, r.strip, left, t.Starts[from:to], t.Weights[from*t.Taps:], t.Taps, t.scales[from:])
	}
	for alpha := 3; c.ignoresAlpha && alpha < len(rows); alpha += 4 {
		rows[alpha] = 1
	}
}

// readStrip returns the colours of a strip, counted from the corner of sr. The last row stands in for any below it.
func (c *call) readStrip(left, top, length, rows int) (colors []rgba, stride int) {
	stride = row.WholeOctets(length)
	colors = c.growPatch(rows * stride)
	for j := range rows {
		c.readSource(colors[j*stride:][:length], c.sr.Min.X+left, c.sr.Min.Y+min(top+j, c.sr.Dy()-1))
	}
	return colors, stride
}

// A ring holds the latest rows that have been summed across. Its row y%rows is row y of sr.
type ring[T float32 | float64] struct {
	samples     []T
	pitch, rows int
	next        int // the row of sr at which the next strip starts

	strip   []T
	offsets []int // these two are the taps of one sum down
	weights []T
}

func (*ring[T]) stripRows() int { return row.StripBytes / (4 * int(unsafe.Sizeof(T(0)))) }

// shape makes room for the tiles of so many columns, and returns their width.
func (r *ring[T]) shape(t *tables, columns int) int {
	const line = 64 // bytes; one more in each row puts the rows in different sets of the cache
	size := int(unsafe.Sizeof(T(0)))
	r.rows = (t.down.Taps + 2*(r.stripRows()-1)) &^ (r.stripRows() - 1) // a window, and the rest of its last strip
	widest := min(max(ringBytes/(4*size)/r.rows, 1), maxRun)
	width := share(columns, (columns+widest-1)/widest)
	r.pitch = 4*width + line/size
	row.Grow(&r.samples, r.rows*r.pitch)
	return width
}

// lacks reports whether destination row y needs another strip. It skips those that no row does.
func (r *ring[T]) lacks(down *table, y int) bool {
	top := int(down.Starts[y])
	r.next = max(r.next, top&^(r.stripRows()-1))
	return r.next < top+down.Taps
}

// add returns the rows for the next strip of a tile, and how many columns to sum at a time.
func (r *ring[T]) add(across *table, tile image.Rectangle) (rows []T, step int) {
	rows = r.samples[r.next%r.rows*r.pitch:][:r.stripRows()*r.pitch]
	r.next += r.stripRows()
	// Neighbouring steps both convert the taps that they share.
	_, length := across.reach(tile.Min.X, tile.Max.X)
	steps := 1 + length/max(stripPixels, 8*across.Taps)
	return rows, share(tile.Dx(), steps)
}

// share returns the whole octets that each of some parts takes of n pixels.
func share(n, parts int) int { return row.WholeOctets((n + parts - 1) / parts) }

// list sets r.offsets and r.weights for destination row y. It leaves out taps of no weight, whose sums may not be finite.
func (r *ring[T]) list(down *table, all []T, y int) {
	offsets, weights, n := row.Grow(&r.offsets, down.Taps), row.Grow(&r.weights, down.Taps), 0
	window, offset := all[row.WeightIndex(y, down.Taps):], int(down.Starts[y])%r.rows*r.pitch
	for k := range down.Taps {
		if offsets[n], weights[n] = offset, window[k*row.Octet]; weights[n] != 0 {
			n++
		}
		if offset += r.pitch; offset == len(r.samples) {
			offset = 0
		}
	}
	r.offsets = offsets[:n]
}
