package draw

import (
	"image"
	"slices"

	"github.com/resample/resample/internal/row"
)

// The passes hold whole octets of windows, and every row of a window. Where very long windows
// make a few pixels, that is many times the picture. Those go a column at a time instead.

// maxScratch is the memory that the passes may take for any picture.
const maxScratch = 16 << 20

// isThin reports whether the passes would take more than that, and more than x/image/draw's rows of sums.
func isThin(across, down *row.Axis, columns int) bool {
	const (
		sum          = 4 * 8
		perTapDown   = (row.Octet+2)*sum + (row.Octet+2)*8          // a row of the ring, and its weights and offset
		perTapAcross = row.StripBytes + (row.ExactRows+row.Octet)*8 // a column of a strip, its colours, and weights
	)
	strip := min(across.Hi, row.Octet*across.Slope+(row.Octet+1)*float64(across.Taps))
	return perTapDown*float64(down.Taps)+perTapAcross*strip > max(maxScratch, sum*float64(columns)*down.Hi)
}

func (t *table) weighThin(n int) {
	t.Taps = t.axis.Taps
	row.Grow(&t.Starts, n)
	row.Grow(&t.Weights, n*t.Taps)
	for i := range row.Grow(&t.scales, n) {
		t.Starts[i] = t.axis.LoneWindow(t.thinWindow(i), i)
		total := 0.0
		for _, weight := range t.thinWindow(i) {
			total += weight
		}
		t.scales[i] = 1 / total
	}
}

func (t *table) thinWindow(i int) []float64 { return t.Weights[i*t.Taps:][:t.Taps] }

// scaleThin draws the visible pixels, which have the given size.
func (c *call) scaleThin(t *tables, size image.Point) {
	c.passes.column = slices.Grow(c.passes.column[:0], size.Y)[:size.Y]
	for x := range size.X {
		c.sumColumn(t, x)
		for y, sum := range c.passes.column {
			c.results[0] = sum.Limited().Times(t.down.scales[y]).Times(full).Color(0.5)
			c.put(c.results[:1], c.visible.Min.X+x, c.visible.Min.Y+y)
		}
	}
}

// sumColumn sums each source row across once, and adds it to all the pixels of column x that read it.
func (c *call) sumColumn(t *tables, x int) {
	sums, down := c.passes.column, &t.down
	clear(sums)
	next := 0 // the first source row that is not yet added
	for first, top := range down.Starts {
		next = max(next, int(top))
		for ; next < int(top)+down.Taps; next++ {
			across := c.addRow(row.Sum{}, c.sr.Min.X+int(t.across.Starts[x]), c.sr.Min.Y+next, t.across.thinWindow(x), 1)
			across = across.Times(t.across.scales[x])
			if c.ignoresAlpha {
				across.A = 1
			}
			for y := first; y < len(sums) && int(down.Starts[y]) <= next; y++ {
				// The sum across may not be finite, so a tap of no weight is left out.
				if tap := next - int(down.Starts[y]); tap < down.Taps && down.thinWindow(y)[tap] != 0 {
					sums[y] = sums[y].Plus(across, down.thinWindow(y)[tap])
				}
			}
		}
	}
}

// addRow adds to sum the source from (x, y) on, each pixel by its weight times a factor.
func (c *call) addRow(sum row.Sum, x, y int, weights []float64, factor float64) row.Sum {
	for ; len(weights) > 0; x += maxRun {
		colors := c.growPatch(min(len(weights), maxRun))
		c.readSource(colors, x, y)
		for k, color := range colors {
			sum = sum.Plus(row.SumOf(color), weights[k]*factor)
		}
		weights = weights[len(colors):]
	}
	return sum
}
