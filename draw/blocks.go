package draw

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/row"
)

// A Transform, and ApproxBiLinear's Scale, go a block of the destination at a time. The source
// that a block reads is converted into a patch or, if it reads little of that, gathered tap by tap.

const (
	// patchPixels is the size of a patch that stays in the second-level cache.
	patchPixels = 1 << 15

	// The most pixels that are sampled at a time: so that their taps fit a run, or their weights the first-level cache.
	gatheredRun, patchRun = maxRun / 4, maxRun / 2
)

// blocks is the state of such a call.
type blocks struct {
	origin image.Point
	d2s    f64.Aff3 // from the destination, counted from origin, to positions
	corner f64.Vec2 // where in the source position zero is
	inside box      // the positions of sr

	across, down row.Axis
	windows      row.Footprints
}

// drawMapped draws the visible pixels whose centres come from within c.sr. Its arguments are as in blocks.
func (c *call) drawMapped(d2s *f64.Aff3, origin image.Point, corner f64.Vec2) {
	b := &c.blocks
	b.d2s, b.origin, b.corner, b.inside = *d2s, origin, corner, outlineOf(c.sr).moved(-corner[0], -corner[1])
	// Only a matrix that has lost all precision gives a position that is negative, or too large to be exact.
	if !(max(math.Abs(b.inside.hi[0]), math.Abs(b.inside.hi[1])) < maxPosition) {
		return
	}
	b.inside.lo = f64.Vec2{max(b.inside.lo[0], 0), max(b.inside.lo[1], 0)}
	for i, a := range []*row.Axis{&b.across, &b.down} {
		m, shrink, ok := d2s[3*i:], 1.0, false
		if c.sampler == weighted {
			shrink = max(math.Abs(m[0]), math.Abs(m[1]))
		}
		if *a, ok = c.axis(shrink, [...]int{c.sr.Dx(), c.sr.Dy()}[i]); !ok {
			return
		}
		a.Slope, a.Shift, a.Normalise = m[0], m[2], true
		if c.sampler == weighted { // the others stay with positions
			a.Bias = corner[i]
		}
	}
	if c.sampler != weighted || area(c.taps(c.visible)) <= maxFiltered {
		c.drawBlock(c.visible, image.Pt(b.across.Taps, b.down.Taps))
	}
}

// taps returns a part of c.sr that holds all that a block reads.
func (c *call) taps(block image.Rectangle) image.Rectangle {
	b := &c.blocks
	block = block.Sub(b.origin)
	block.Max = block.Max.Sub(image.Pt(1, 1))
	places := boxOf(&b.d2s, outlineOf(block).moved(0.5, 0.5)).moved(b.corner[0], b.corner[1]).moved(-0.5, -0.5)
	return places.pixels(max(b.across.HalfWidth, 1), max(b.down.HalfWidth, 1)).Intersect(c.sr)
}

// drawBlock halves a block until its taps suit one of the ways to read them. window is the size of each pixel's.
func (c *call) drawBlock(block image.Rectangle, window image.Point) {
	taps, size, each := c.taps(block), block.Size(), int64(window.X)*int64(window.Y)
	sparse := c.sampler == nearest || c.sampler == approximate && area(taps) > c.src.gatherCost()*area(block)
	switch {
	case taps.Empty():
	case c.sampler == nearest && max(size.X, size.Y) <= gatheredRun:
		c.eachRun(block, gatheredRun, func(n int) { c.pickRun(n, taps) })
	case sparse && max(size.X, size.Y) <= gatheredRun:
		c.bound(taps, window)
		c.eachRun(block, gatheredRun, func(n int) { c.gatherRun(n, taps) })
	case each > row.MostTaps:
		c.bound(taps, window)
		c.eachRun(block, 1, func(int) { c.results[0] = c.sumLargeWindow(taps) })
	case !sparse && (area(taps) <= max(patchPixels, 16*each) || area(block) == 1):
		c.bound(taps, window)
		c.readPatch(taps)
		c.eachRun(block, min(patchRun, row.MostTaps/int(each)*row.Octet), c.sampleRun)
	default:
		first, second := block, block
		if size.Y == 1 || size.X > 2*size.Y { // runs cost more than rows of a patch
			first.Max.X = block.Min.X + min(row.WholeOctets(size.X/2), size.X-1)
			second.Min.X = first.Max.X
		} else {
			first.Max.Y = block.Min.Y + size.Y/2
			second.Min.Y = first.Max.Y
		}
		c.drawBlock(first, window)
		c.drawBlock(second, window)
	}
}

// eachRun has sample make c.results for each run of a block that comes from within c.sr, and puts them.
func (c *call) eachRun(block image.Rectangle, longest int, sample func(n int)) {
	b := &c.blocks
	across, down := &b.across.Line, &b.down.Line
	for y := block.Min.Y; y < block.Max.Y; y++ {
		centre := float64(y-b.origin.Y) + 0.5
		across.OfRow, down.OfRow = float64(b.d2s[1]*centre), float64(b.d2s[4]*centre)
		startAt := func(x int) {
			across.Centre = float64(x-b.origin.X) + 0.5
			down.Centre = across.Centre
		}
		// Rounding keeps the order of positions, so those within sr have no gaps.
		startAt(block.Min.X)
		from, to := 0, block.Dx()
		for from < to && !b.inside.holds(across.Position(from), down.Position(from)) {
			from++
		}
		for from < to && !b.inside.holds(across.Position(to-1), down.Position(to-1)) {
			to--
		}
		for ; from < to; from += longest {
			x, n := block.Min.X+from, min(longest, to-from)
			startAt(x)
			sample(n)
			c.put(c.results[:n], x, y)
		}
	}
}

// pickRun is nearest.
func (c *call) pickRun(n int, taps image.Rectangle) {
	b, points := &c.blocks, c.points[:n]
	across, down := b.across.Line, b.down.Line
	left, top := int64(taps.Min.X)-int64(b.corner[0]), int64(taps.Min.Y)-int64(b.corner[1])
	for i := range points {
		points[i] = point{uint32(int64(across.Position(i)) - left), uint32(int64(down.Position(i)) - top)}
	}
	c.gatherSource(c.results[:], points, taps)
}

// bound keeps windows within taps, from whose corner their starts then count.
func (c *call) bound(taps image.Rectangle, window image.Point) {
	b, outline := &c.blocks, outlineOf(taps)
	for i, a := range []*row.Axis{&b.across, &b.down} {
		by := a.Bias - b.corner[i]
		a.Lo, a.Hi = outline.lo[i]+by, outline.hi[i]+by
	}
	b.across.Taps, b.down.Taps = (min(window.X, taps.Dx())+1)&^1, min(window.Y, taps.Dy())
}

func (c *call) readPatch(taps image.Rectangle) {
	w, width := &c.blocks.windows, taps.Dx()
	w.Src, w.Stride = c.growPatch(width*(taps.Dy()+1)+1), width // a tap of no weight may lie past either side
	for j := range taps.Dy() {
		c.readSource(w.Src[j*width:][:width], taps.Min.X, taps.Min.Y+j)
	}
	w.Opaque = c.ignoresAlpha || c.skipsAlpha(w.Src[:width*taps.Dy()])
}

// skipsAlpha reports whether a full alpha will do for each sum of the given taps. From solid ones
// a kernel that vector code knows gives just that, and ApproxBiLinear its high byte.
func (c *call) skipsAlpha(taps []rgba) bool {
	showsHighByte := c.op == Src && c.opts.DstMask == nil && c.dst.isRGBA8() && !c.dst.Straight
	return c.custom == nil && (c.sampler == weighted || showsHighByte) && c.ops.SolidColors(taps)
}

// sampleRun reads the patch.
func (c *call) sampleRun(n int) {
	b, results := &c.blocks, wholeOctets(c.results[:n])
	if c.sampler == approximate {
		c.bracket(n)
		c.ops.LerpColors(results, &b.windows)
		return
	}
	weigh(c.ops, &b.windows.Across, &b.across, n)
	weigh(c.ops, &b.windows.Down, &b.down, n)
	c.ops.SumColors(results, &b.windows)
}

func (c *call) bracket(n int) {
	b, across, down := &c.blocks, &c.blocks.windows.Across, &c.blocks.windows.Down
	across.Resize(n, 2)
	down.Resize(n, 2)
	c.ops.BracketTaps(across.Starts, across.Weights, &b.across)
	c.ops.BracketTaps(down.Starts, down.Weights, &b.down)
}

// gatherRun is sampleRun for ApproxBiLinear with no patch: it lays the four taps of each pixel end to end.
func (c *call) gatherRun(n int, taps image.Rectangle) {
	c.bracket(n)
	w, right, bottom := &c.blocks.windows, uint32(taps.Dx()-1), uint32(taps.Dy()-1)
	lefts, tops := w.Across.Starts, w.Down.Starts
	for i := range n {
		x, y := uint32(lefts[i]), uint32(tops[i])
		nextX, nextY, four := min(x+1, right), min(y+1, bottom), (*[4]point)(c.points[4*i:])
		four[0], four[1], four[2], four[3] = point{x, y}, point{nextX, y}, point{x, nextY}, point{nextX, nextY}
		lefts[i] = int32(4 * i)
	}
	clear(lefts[n:])
	clear(tops)
	w.Src, w.Stride = c.growPatch(4*n), 2
	c.gatherSource(w.Src, c.points[:4*n], taps)
	w.Opaque = c.skipsAlpha(w.Src)
	c.ops.LerpColors(wholeOctets(c.results[:n]), w)
}

// sumLargeWindow is sampleRun for one pixel whose window is too large for a patch.
func (c *call) sumLargeWindow(taps image.Rectangle) rgba {
	b := &c.blocks
	across := row.Grow(&b.windows.Across.Weights, b.across.Taps)
	down := row.Grow(&b.windows.Down.Weights, b.down.Taps)
	first := taps.Min.Add(image.Pt(int(b.across.LoneWindow(across, 0)), int(b.down.LoneWindow(down, 0))))
	var sum row.Sum
	for j, weight := range down {
		sum = c.addRow(sum, first.X, first.Y+j, across[:min(len(across), taps.Dx())], weight)
	}
	return sum.Rounded(c.ignoresAlpha)
}
