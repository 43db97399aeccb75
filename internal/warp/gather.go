package warp

import (
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The samplers have no edge logic. Their taps are gathered in one of three ways:
// in place; as a patch, which is a converted copy of a rectangle of the endless
// source; or, when the positions are scattered, as a mosaic of each pixel's own window.
type gathered struct {
	buffer []float32

	// The window of a position whose cell in Scratch.fixed is (x, y) starts at
	// src[base + y×pitch + x×size], and its rows are stride apart.
	src                       []uint8
	base, pitch, stride, size int
	isSource                  bool // src is read in place

	// origins has, for each axis, the source cell that position i of a batch counts from.
	origins [2][row.Batch]int32
}

// patchBytes keeps a patch well within the second-level cache.
const patchBytes = 192 << 10

// windowOf returns so many taps, relative to the cell of their position.
func windowOf(taps image.Point) image.Rectangle {
	return image.Rectangle{Max: taps}.Sub(image.Pt((taps.X-1)/2, (taps.Y-1)/2))
}

// under returns the pixels that windows of so many taps read from the given cells.
func under(cells image.Rectangle, taps image.Point) image.Rectangle {
	window := windowOf(taps)
	return image.Rectangle{Min: cells.Min.Add(window.Min), Max: cells.Max.Add(window.Max).Sub(image.Pt(1, 1))}
}

// gather brings read, which holds the taps for region r as l locates it, in place or as a patch, if either suits.
func (s *Scratch) gather(r image.Rectangle, l located, read image.Rectangle, taps image.Point) bool {
	g := &s.gathered
	g.size = s.pipe.LoadedSize()
	if !g.inPlace(s.pipe, read) {
		if !g.suitsPatch(read.Size(), taps, area(r)) {
			return false
		}
		g.patch(s.pipe, read)
	}
	first := l.cells.Min.Sub(l.origin)
	g.base, g.pitch = -first.Y*g.stride-first.X*g.size, g.stride
	for i := 0; i < row.Batch && s.rescales; i++ {
		g.origins[0][i], g.origins[1][i] = int32(l.origin.X), int32(l.origin.Y)
	}
	s.fillGrid(r)
	return true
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

// suitsPatch reports whether a patch is cheaper than a mosaic for that many pixels, and is small or cannot be split.
func (g *gathered) suitsPatch(patch, taps image.Point, pixels int) bool {
	const rowCost = 256 // starting a row takes as long as copying this many bytes
	cost := func(size image.Point) int64 { return int64(size.Y) * (rowCost + int64(size.X)*int64(g.size)) }
	bytes := int64(patch.X) * int64(patch.Y) * int64(g.size)
	return cost(patch) <= int64(pixels)*cost(taps) && (pixels == row.Batch || bytes <= patchBytes*int64(1+taps.X/16))
}

func (g *gathered) patch(pipe *pixel.Pipe, read image.Rectangle) {
	wider := pipe.Aligned(read)
	g.allocate(wider.Dx(), wider.Dy())
	pipe.ReadRect(g.src, g.stride, wider)
	g.src = g.src[(read.Min.X-wider.Min.X)*g.size:]
}

// allocate makes room for rows that are filled in order.
func (g *gathered) allocate(width, height int) {
	g.stride, g.isSource = row.RoundUp(width)*g.size, false
	g.src = pixel.BytesOf(row.Grow(&g.buffer, (g.stride*height+row.Overread)/4+pixel.Slack))
}

// mosaic copies the windows of the given pixels of one batch, one below the other, and points Scratch.fixed at the copies.
func (s *Scratch) mosaic(r image.Rectangle, pixels *mask, taps image.Point) {
	p, g, f := s.plan, &s.gathered, s.scale
	g.size = s.pipe.LoadedSize()
	g.allocate(taps.X, row.Batch*taps.Y)
	// An unrolled sampler takes a cell for a row. Fine positions cannot count so far.
	cellsEach := taps.Y
	if g.base, g.pitch = 0, g.stride; f == fine {
		cellsEach, g.pitch = 1, taps.Y*g.stride
	}
	xs, ys := row.Grow(&s.fixed[0], row.Batch), row.Grow(&s.fixed[1], row.Batch)
	wanted := pixels.line(r.Min.Y, r.Min.X, min(r.Max.X, s.block.Dx())) >> r.Min.X
	for i := range row.Batch {
		if wanted>>i&1 == 0 {
			xs[i], ys[i] = 0, 0
			continue
		}
		x := s.fixedAt(0, r.Min.X+i, r.Min.Y) - f.zero(int64(p.sr.Min.X))
		y := s.fixedAt(1, r.Min.X+i, r.Min.Y) - f.zero(int64(p.sr.Min.Y))
		cell := image.Pt(p.nearer(x>>f.bits, 0), p.nearer(y>>f.bits, 1))
		g.origins[0][i], g.origins[1][i] = int32(cell.X), int32(cell.Y-i*cellsEach)
		xs[i], ys[i] = int32(x&(1<<f.bits-1)), int32(y&(1<<f.bits-1))+int32(i*cellsEach)<<f.bits
		s.pipe.ReadRect(g.src[i*taps.Y*g.stride:], g.stride, windowOf(taps).Add(cell))
	}
}
