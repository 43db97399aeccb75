package draw

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// A Kernel's Scale goes in tiles of columns. Strips of source rows are summed
// across into a ring of rows, which are summed down as soon as they are there.

// ringBytes is the size of a ring, and stripPixels the length of a strip, that stay in cache.
var ringBytes, stripPixels = 96 << 10, 192

// tables are the windows of some destination pixels, with starts that count from the corner of sr.
type tables struct {
	part         image.Rectangle // from the corner of dr
	across, down table
}

// A table is one axis of them. scales undo the sums of the weights.
type table struct {
	row.AxisWindows
	scales []float64
	axis   row.Axis // here, it does not escape to the heap
}

// plan sets t for a part of dst pixels that cover src. It reports false if they are past the limits.
func (t *tables) plan(ops *row.Ops, m method, dst, src image.Point, part image.Rectangle) bool {
	t.part = part
	if !t.across.plan(ops, m, dst.X, src.X, part.Min.X, part.Dx()) || !t.down.plan(ops, m, dst.Y, src.Y, part.Min.Y, part.Dy()) {
		return false
	}
	for i := range t.across.scales {
		t.across.scales[i] /= full // between the passes, channels are in 0…1
	}
	return true
}

func (t *table) plan(ops *row.Ops, m method, dst, src, from, n int) bool {
	shrink := float64(src) / float64(dst)
	a, ok := m.axis(shrink, src)
	if !ok || n > maxWeights/a.Taps-row.Octet {
		return false
	}
	a.Centre, a.Slope, a.Hi = float64(from)+0.5, shrink, float64(src)
	t.axis = a
	weigh(ops, &t.AxisWindows, &t.axis, n)
	t.axis.At = nil
	clear(row.Grow(&t.scales, len(t.Starts)))
	for i := range n {
		total := 0.0
		for k, weights := 0, t.Weights[row.WeightIndex(i, t.Taps):]; k < t.Taps; k++ {
			total += weights[k*row.Octet]
		}
		t.scales[i] = 1 / total
	}
	for i := n; i < len(t.Starts); i++ { // the pixels that fill the last octet read nothing new
		t.Starts[i] = t.Starts[n-1]
	}
	return true
}

// weigh sets w to the windows of n pixels. Those that fill the last octet lie within a's bounds.
func weigh(ops *row.Ops, w *row.AxisWindows, a *row.Axis, n int) {
	w.Resize(n, a.Taps)
	if a.At == nil && len(w.Weights) <= row.Octet*row.MostTaps {
		ops.WeighTaps(w.Starts, w.Weights, a)
		return
	}
	for i := range n {
		w.Starts[i] = a.Window(w.Weights, i)
	}
	clear(w.Starts[n:])
}

// reach returns the first source pixel that windows from…to read, and how many they do.
func (t *table) reach(from, to int) (first, n int) {
	return int(t.Starts[from]), int(t.Starts[to-1]-t.Starts[from]) + t.Taps
}

// passes is the memory of a Kernel's Scale.
type passes struct {
	tables      tables
	part        row.AxisWindows
	strip, ring []float64
	pitch, rows int // of the ring, whose row y%rows holds source row y
	offsets     []int
	weights     []float64
}

// scaleInPasses lays c.sr over dr. t may be nil.
func (c *call) scaleInPasses(dr image.Rectangle, t *tables) {
	p := &c.passes
	if part := c.visible.Sub(dr.Min); t == nil || t.part != part {
		if t = &p.tables; !t.plan(c.ops, c.method, dr.Size(), c.sr.Size(), part) {
			return
		}
	}
	size := c.visible.Size()
	_, columns := t.across.reach(0, size.X)
	_, rows := t.down.reach(0, size.Y)
	if int64(columns)*int64(rows) > maxFiltered {
		return
	}
	p.rows = (t.down.Taps + 2*(row.StripRows-1)) &^ (row.StripRows - 1) // a window, and the rest of its last strip
	width := min(max(ringBytes/(32*p.rows)&^(row.Octet-1), row.Octet), maxRun, len(t.across.Starts))
	p.pitch = 4*width + 8 // so that rows fall in different sets of the cache
	row.Grow(&p.ring, p.rows*p.pitch)

	for from := 0; from < size.X; from += width {
		n, next := min(width, size.X-from), 0
		for i, top := range t.down.Starts[:size.Y] {
			for next = max(next, int(top)&^(row.StripRows-1)); next < int(top)+t.down.Taps; next += row.StripRows {
				c.sumStrip(&t.across, from, from+row.WholeOctets(n), next)
			}
			p.listRows(&t.down, i)
			c.ops.ScaleDown(wholeOctets(c.results[:n]), p.ring, p.offsets, p.weights, t.down.scales[i], full)
			c.put(c.results[:n], c.visible.Min.X+from, c.visible.Min.Y+i)
		}
	}
}

// sumStrip sums windows from…to across the strip that starts at row top of sr, into the ring.
func (c *call) sumStrip(t *table, from, to, top int) {
	p := &c.passes
	left, length := t.reach(from, to)
	stride := length + row.Octet
	colors := c.growPatch(row.StripRows * stride)
	for r := range min(row.StripRows, c.sr.Dy()-top) {
		c.readSource(colors[r*stride:][:length], c.sr.Min.X+left, c.sr.Min.Y+top+r)
	}
	rows := p.ring[top%p.rows*p.pitch:][:row.StripRows*p.pitch]
	// Neighbouring parts convert the taps that they share twice.
	step := max((to-from)*max(stripPixels, 4*t.Taps)/length&^(row.Octet-1), row.Octet)
	for i := from; i < to; i += step {
		end := min(i+step, to)
		first, n := t.reach(i, end)
		strip := row.Grow(&p.strip, row.WholeOctets(n)*row.StripPixel)
		c.ops.ToStrip(strip, colors[first-left:], stride)
		p.part = row.AxisWindows{Taps: t.Taps, Starts: t.Starts[i:], Weights: t.Weights[i*t.Taps:]}
		c.ops.ScaleAcross(rows[4*(i-from):], p.pitch, strip, t.scales[i:end], first, &p.part)
	}
	for alpha := 3; c.ignoresAlpha && alpha < len(rows); alpha += 4 {
		rows[alpha] = 1
	}
}

// listRows sets p.offsets and p.weights for window i. It leaves out taps of no weight, whose sums may not be finite.
func (p *passes) listRows(t *table, i int) {
	offsets, weights, n := row.Grow(&p.offsets, t.Taps), row.Grow(&p.weights, t.Taps), 0
	window, offset := t.Weights[row.WeightIndex(i, t.Taps):], int(t.Starts[i])%p.rows*p.pitch
	for k := range t.Taps {
		if offsets[n], weights[n] = offset, window[k*row.Octet]; weights[n] != 0 {
			n++
		}
		if offset += p.pitch; offset == len(p.ring) {
			offset = 0
		}
	}
	p.offsets = offsets[:n]
}
