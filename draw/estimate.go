package draw

import (
	"bytes"
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// From solid colours onto 8-bit RGBA, only the high byte of each sum shows. Passes in float32
// take half the time and come within a known slack of it, which settles the byte unless a step
// lies that near. The few bytes in doubt are summed again, exactly.

const (
	// A sum down counts in 1/256 of a 16-bit level, from the middle of their range.
	estimateUnit = 256
	estimateBias = 0x8000*estimateUnit + estimateUnit/2

	// maxSlack keeps flat colour, which can lie half a level from a step, out of doubt.
	maxSlack = estimateUnit / 4

	// Smaller calls do not repay the weights in float32.
	minEstimated = 32 * 32
)

// planEstimates sets the rough weights, and t.slack to the most that they can miss by, or to 0 if they will not do.
func (t *tables) planEstimates(ops *row.Ops) {
	t.slack = 0
	if ops.Shape.Lanes == 0 || t.part.Dx() < row.Batch || area(t.part) < minEstimated { // only vectors gain from float32
		return
	}
	gainAcross, lossAcross := t.across.roughen(t.part.Dx(), 1)
	gainDown, lossDown := t.down.roughen(t.part.Dy(), estimateUnit/float64(1<<16))
	// A sample is at most 2¹⁵ levels from the middle, and rounding moves a float32 by 2⁻²⁴ of itself. The
	// margins cover errors of errors, those of float64, and rounding the sum to an integer.
	if slack := 1.01*0x1p-9*estimateUnit*(lossAcross*gainDown+lossDown*gainAcross) + 1; slack < maxSlack {
		t.slack = int32(slack) + 1
	}
}

// roughen sets t.rough for n windows, times a power of two. For samples of at most 1, a sum is at most
// gain, and the sizes of all that is rounded on the way (weights, products, partial sums) add up to at most loss.
func (t *table) roughen(n int, times float64) (gain, loss float64) {
	clear(row.Grow(&t.rough, len(t.Weights)))
	for i, scale := range t.scales[:n] {
		// A negative total turns the limit to alpha round, and one far from 1 may overflow.
		if !(scale > 0x1p-100 && scale < 0x1p100) {
			return math.Inf(1), math.Inf(1)
		}
		reached, partials := 0.0, 0.0
		for k, at := 0, row.WeightIndex(i, t.Taps); k < t.Taps; k, at = k+1, at+row.Octet {
			weight := t.Weights[at] * scale
			t.rough[at] = float32(weight * times)
			reached += math.Abs(weight)
			partials += reached
		}
		gain, loss = max(gain, reached), max(loss, 2*reached+partials)
	}
	return gain, loss
}

// scaleByEstimates is scaleExactly, to which it leaves the rows where estimates fail.
func (c *call) scaleByEstimates(t *tables, part image.Rectangle) {
	for tile, width := part, c.passes.estimate.shape(t, part.Dx()); tile.Min.X < part.Max.X; tile.Min.X += width {
		tile.Max.X = min(tile.Min.X+width, part.Max.X)
		// Each failure sends twice as many rows the exact way, so trying again costs little.
		for rest, rows := tile, 16; !rest.Empty(); rows *= 2 {
			failed := rest
			failed.Min.Y = c.estimateRows(t, rest)
			failed.Max.Y = failed.Min.Y + min(rows, rest.Max.Y-failed.Min.Y)
			if rest.Min.Y = failed.Max.Y; !failed.Empty() {
				c.scaleExactly(t, failed)
			}
		}
	}
}

// estimateRows draws a tile down to the row that it returns, which reads a pixel that is not solid, or has too many in doubt.
func (c *call) estimateRows(t *tables, tile image.Rectangle) int {
	r, doubts := &c.passes.estimate, c.passes.doubts[:4*tile.Dx()]
	r.next = 0
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		for r.lacks(&t.down, y) {
			if !c.estimateStrip(&t.across, tile) {
				return y
			}
		}
		r.list(&t.down, t.down.rough, y)
		pix := c.dst.From(c.visible.Min.X+tile.Min.X, c.visible.Min.Y+y)[:4*tile.Dx()]
		c.ops.EstimateDown(pix, doubts, r.samples, r.offsets, r.weights, estimateBias-t.slack, estimateBias+t.slack, rowsAhead*c.dst.Stride)
		for affordable := 2 + tile.Dx()/32; ; affordable-- {
			i := bytes.IndexByte(doubts, 1)
			if i < 0 {
				break
			}
			if affordable == 0 {
				return y
			}
			pix[i], doubts[i] = c.exactByte(t, tile.Min.X+i/4, y, i%4), 0
		}
	}
	return tile.Max.Y
}

// estimateStrip is sumStrip. It reports whether the pixels were solid.
func (c *call) estimateStrip(t *table, tile image.Rectangle) bool {
	r := &c.passes.estimate
	rows, step := r.add(t, tile)
	for from := tile.Min.X; from < tile.Max.X; from += step {
		to := row.WholeOctets(min(from+step, tile.Max.X))
		left, n := t.reach(from, to)
		pix, stride, size, ahead := c.stripBytes(left, r.next-row.EstimateRows, n)
		if !c.ops.EstimateStrip(row.Grow(&r.strip, n*4*row.EstimateRows), pix, stride, size, ahead) {
			return false
		}
		c.ops.EstimateAcross(rows[4*(from-tile.Min.X):], r.pitch, r.strip, left, t.Starts[from:to], t.rough[from*t.Taps:], t.Taps)
	}
	return true
}

// stripBytes is readStrip for EstimateStrip, which can take 8-bit RGBA where it lies.
// Each back end with vectors is little-endian.
func (c *call) stripBytes(left, top, length int) (pix []uint8, stride, size, ahead int) {
	if r := image.Rect(left, top, left+length, top+row.EstimateRows).Add(c.sr.Min); c.src.isRGBA8() && c.opts.SrcMask == nil && r.In(c.sr) && r.In(c.src.Rect) {
		return c.src.From(r.Min.X, r.Min.Y), c.src.Stride, 4, rowsAhead * c.src.Stride
	}
	colors, stride := c.readStrip(left, top, length, row.EstimateRows)
	return pixel.BytesOf(colors), 8 * stride, 8, 0
}

// exactByte is both exact passes for one channel of one pixel. The limit to a full alpha is the same as clipping.
func (c *call) exactByte(t *tables, x, y, channel int) uint8 {
	across, down := t.across.Weights[row.WeightIndex(x, t.across.Taps):], t.down.Weights[row.WeightIndex(y, t.down.Taps):]
	left, n := t.across.reach(x, x+1)
	line := c.growPatch(n)
	taps := line[int(t.across.Starts[x])-left:][:t.across.Taps]
	sum, shift := 0.0, 16*(channel&3)
	for j := range t.down.Taps {
		c.readSource(line, c.sr.Min.X+left, c.sr.Min.Y+int(t.down.Starts[y])+j)
		ofRow := 0.0
		for k, v := range taps {
			ofRow += float64(float64(uint16(v>>shift)) * across[k*row.Octet])
		}
		sum += float64(float64(ofRow*t.across.scales[x]) * down[j*row.Octet])
	}
	return uint8(row.Sum{R: sum}.Times(t.down.scales[y]).Times(full).Color(0.5) >> 8)
}
