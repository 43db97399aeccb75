package warp

import (
	"image"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The samplers have no edge logic. Their taps are gathered in one of three ways:
// in place; as a patch, which is a converted copy of a rectangle of the endless
// source; or, when the positions are scattered, as a mosaic of each pixel's own window.
type gathered struct {
	buffer, transposed []float32

	// The window of a position whose cell in Scratch.fixed is (x, y) starts at
	// src[base + y×pitch.Y + x×pitch.X], and its rows are stride apart.
	src                []uint8
	base, stride, size int
	pitch              image.Point
	isSource           bool // src is read in place

	// If byLane is set, the windows of one batch start at src[starts[i]] instead, and Scratch.fixed has only fractions.
	byLane bool
	starts [row.Batch]int32

	// origins has, for each axis, the source cell that position i of a batch counts from.
	origins [2][row.Batch]int32
}

const (
	// patchBytes keeps a patch well within the second-level cache.
	patchBytes = 192 << 10

	// windowBytes is the most source for a window that is summed whole: the widest, of four floats to a pixel.
	windowBytes = row.WidestWindow * row.WidestWindow * 16
)

// windowOf returns so many taps, relative to the cell of their position.
func windowOf(taps image.Point) image.Rectangle {
	return image.Rectangle{Max: taps}.Sub(image.Pt((taps.X-1)/2, (taps.Y-1)/2))
}

// under returns the pixels that windows of so many taps read from the given cells.
func under(cells image.Rectangle, taps image.Point) image.Rectangle {
	window := windowOf(taps)
	return image.Rectangle{Min: cells.Min.Add(window.Min), Max: cells.Max.Add(window.Max).Sub(image.Pt(1, 1))}
}

// bring gathers read, which holds the windows of so many pixels, in place or as a patch, if either suits.
func (s *Scratch) bring(read image.Rectangle, taps image.Point, pixels int) bool {
	g := &s.gathered
	g.size = s.pipe.LoadedSize()
	if s.comb.transposes() { // vector code takes no fewer rows
		read.Max.Y = max(read.Max.Y, read.Min.Y+row.TurnSide(g.size))
	}
	inPlace := g.inPlace(s.pipe, read)
	if (!inPlace || s.comb.transposes()) && !g.suitsPatch(read.Size(), taps, pixels) {
		return false
	}
	if !inPlace {
		g.patch(s.pipe, read)
	}
	s.orient(read.Size())
	return true
}

// gather is bring for the taps of region r, as l locates it.
func (s *Scratch) gather(r image.Rectangle, l located, read image.Rectangle, taps image.Point) bool {
	if !s.bring(read, taps, area(r)) {
		return false
	}
	g := &s.gathered
	g.byLane = false
	first := l.cells.Min.Sub(l.origin)
	g.base = -first.Y*g.pitch.Y - first.X*g.pitch.X
	for i := 0; i < row.Batch && s.rescales; i++ {
		g.origins[0][i], g.origins[1][i] = int32(l.origin.X), int32(l.origin.Y)
	}
	s.fillGrid(r)
	return true
}

// orient sets the pitch of so many gathered pixels, after transposing them if the comb needs that.
func (s *Scratch) orient(pixels image.Point) {
	g, t := &s.gathered, &s.turn
	if !s.comb.transposes() {
		g.pitch = image.Pt(g.size, g.stride)
		return
	}
	*t = row.Turn{Staged: row.Grow(&t.Staged, row.TurnScratch), Src: g.src, SrcStride: g.stride, Width: pixels.Y, Height: pixels.X, Size: g.size}
	g.allocate(&g.transposed, pixels.Y|1, pixels.X) // at an even width, teeth would compete for the cache
	t.Dst, t.DstStride = g.src, g.stride
	s.plan.ops.Turn(t)
	g.pitch = image.Pt(g.stride, g.size)
}

func (g *gathered) inPlace(pipe *pixel.Pipe, read image.Rectangle) bool {
	pix, stride := pipe.InPlace(read)
	if pix == nil {
		return false
	}
	end, ok := readsWithin(len(pix), stride, g.size, read.Size())
	if ok {
		g.src, g.stride, g.isSource = pix[:end], stride, true
	}
	return ok
}

// readsWithin returns the end of what a sampler may read of some pixels, and whether
// that is within the given length and within reach of an int32.
func readsWithin(length, stride, size int, pixels image.Point) (int, bool) {
	end := int64(pixels.Y-1)*int64(stride) + int64(pixels.X*size) + row.Overread
	return int(end), end <= min(int64(length), math.MaxInt32)
}

// suitsPatch reports whether a patch is cheaper than a mosaic for that many pixels, and is small enough.
func (g *gathered) suitsPatch(patch, taps image.Point, pixels int) bool {
	const rowCost = 256 // starting a row takes as long as copying this many bytes
	cost := func(size image.Point) int64 { return int64(size.Y) * (rowCost + int64(size.X)*int64(g.size)) }
	area := int64(patch.X) * int64(patch.Y)
	most := patchBytes * int64(1+min(taps.X, row.WidestWindow)/16)
	if pixels == row.Batch { // they cannot be split, so the patch may be as large as a mosaic
		most = row.Batch * windowBytes
	}
	return area <= most/int64(g.size) && cost(patch) <= int64(pixels)*cost(taps)
}

func (g *gathered) patch(pipe *pixel.Pipe, read image.Rectangle) {
	wider := pipe.Aligned(read)
	g.allocate(&g.buffer, row.RoundUp(wider.Dx()), wider.Dy())
	pipe.ReadRect(g.src, g.stride, wider)
	g.src = g.src[(read.Min.X-wider.Min.X)*g.size:]
}

// allocate makes room for rows that are filled in order.
func (g *gathered) allocate(buffer *[]float32, width, height int) {
	g.stride, g.isSource = width*g.size, false
	g.src = pixel.BytesOf(row.Grow(buffer, (g.stride*height+row.Overread)/4+pixel.Slack))
}

// gatherBatch brings the windows of the given pixels of one batch, which gather could not.
func (s *Scratch) gatherBatch(r image.Rectangle, pixels *mask, taps image.Point) {
	p, g, f := s.plan, &s.gathered, s.scale
	xs, ys := row.Grow(&s.fixed[0], row.Batch), row.Grow(&s.fixed[1], row.Batch)
	clear(xs)
	clear(ys)
	wanted := pixels.line(r.Min.Y, r.Min.X, min(r.Max.X, s.block.Dx())) >> r.Min.X
	var cells image.Rectangle
	for rest := wanted; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		x := s.fixedAt(0, r.Min.X+i, r.Min.Y) - f.zero(int64(p.sr.Min.X))
		y := s.fixedAt(1, r.Min.X+i, r.Min.Y) - f.zero(int64(p.sr.Min.Y))
		cell := image.Pt(p.nearer(x>>f.bits, 0), p.nearer(y>>f.bits, 1))
		g.origins[0][i], g.origins[1][i] = int32(cell.X), int32(cell.Y)
		xs[i], ys[i] = int32(x&(1<<f.bits-1)), int32(y&(1<<f.bits-1))
		cells = cells.Union(image.Rectangle{Min: cell, Max: cell.Add(image.Pt(1, 1))})
	}
	// Fine positions count only 256 pixels from their origin, so even windows that overlap may have had none.
	g.byLane, g.starts = f == fine, [row.Batch]int32{}
	if !g.byLane || !s.bring(under(cells, taps), taps, row.Batch) {
		s.mosaic(wanted, taps)
		return
	}
	for rest := wanted; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		g.starts[i] = int32((int(g.origins[0][i])-cells.Min.X)*g.pitch.X + (int(g.origins[1][i])-cells.Min.Y)*g.pitch.Y)
	}
}

// mosaic copies the windows of the wanted pixels of that batch, one below the other.
func (s *Scratch) mosaic(wanted uint64, taps image.Point) {
	g := &s.gathered
	g.size, g.base = s.pipe.LoadedSize(), 0
	g.allocate(&g.buffer, row.RoundUp(taps.X), row.Batch*taps.Y)
	for rest := wanted; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		s.pipe.ReadRect(g.src[i*taps.Y*g.stride:], g.stride, windowOf(taps).Add(image.Pt(int(g.origins[0][i]), int(g.origins[1][i]))))
	}
	s.orient(image.Pt(taps.X, row.Batch*taps.Y))
	for rest := wanted; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		if top := int32(i * taps.Y); g.byLane {
			g.starts[i] = top * int32(g.pitch.Y)
		} else { // as an unrolled sampler needs
			s.fixed[1][i] += top << s.scale.bits
			g.origins[1][i] -= top
		}
	}
}
