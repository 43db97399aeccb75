package warp

import (
	"image"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// A mask has a bit for each pixel of a block. A nil one holds them all.
type mask [blockHeight]uint64

// bitRange returns the bits [from, to).
func bitRange(from, to int) uint64 { return (1<<(to-from) - 1) << from }

// line returns the pixels of row j within [from, to).
func (m *mask) line(j, from, to int) uint64 {
	if m == nil {
		return bitRange(from, to)
	}
	return m[j] & bitRange(from, to)
}

// first returns the first pixel within r, if there is any.
func (m *mask) first(r image.Rectangle) (image.Point, bool) {
	for j := r.Min.Y; j < r.Max.Y; j++ {
		if line := m.line(j, r.Min.X, r.Max.X); line != 0 {
			return image.Pt(bits.TrailingZeros64(line), j), true
		}
	}
	return image.Point{}, false
}

func (m *mask) any(r image.Rectangle) bool {
	_, found := m.first(r)
	return found
}

// around returns the least whole batches of r that hold its pixels in m. They are empty if there are none.
func (m *mask) around(r image.Rectangle) image.Rectangle {
	if m == nil {
		return r
	}
	var columns, rows uint64
	for j := r.Min.Y; j < r.Max.Y; j++ {
		if line := m.line(j, r.Min.X, r.Max.X); line != 0 {
			columns |= line
			rows |= 1 << j
		}
	}
	if rows == 0 {
		return image.Rectangle{}
	}
	return image.Rect(bits.TrailingZeros64(columns)&-row.Batch, bits.TrailingZeros64(rows), row.RoundUp(bits.Len64(columns)), bits.Len64(rows))
}

// holds reports whether m has all the pixels in r's rows, of a block that is so wide.
func (m *mask) holds(r image.Rectangle, width int) bool {
	for j := r.Min.Y; j < r.Max.Y; j++ {
		if m.line(j, 0, width) != bitRange(0, width) {
			return false
		}
	}
	return true
}

// eachRun calls write for each run of the given pixels of region r, the last first: writing floats
// spoils those after them. A run is a part of dr, and at is where it starts among all of r.
// If every pixel of r is wanted, they are one run.
func (s *Scratch) eachRun(r image.Rectangle, pixels *mask, write func(at int, run image.Rectangle)) {
	if pixels == nil && r.Max.X <= s.block.Dx() {
		write(0, r.Add(s.block.Min))
		return
	}
	for j := r.Max.Y - 1; j >= r.Min.Y; j-- {
		for rest := pixels.line(j, r.Min.X, min(r.Max.X, s.block.Dx())); rest != 0; {
			to := bits.Len64(rest)
			from := bits.Len64(^rest & bitRange(0, to))
			write((j-r.Min.Y)*r.Dx()+from-r.Min.X, image.Rectangle{Min: image.Pt(from, j), Max: image.Pt(to, j+1)}.Add(s.block.Min))
			rest &= bitRange(0, from)
		}
	}
}

func area(r image.Rectangle) int { return r.Dx() * r.Dy() }

// blank gives the background to the given pixels of region r.
func (s *Scratch) blank(r image.Rectangle, pixels *mask) {
	if pixels == nil {
		s.pipe.Blank(r.Add(s.block.Min).Intersect(s.block))
		return
	}
	s.eachRun(r, pixels, func(_ int, run image.Rectangle) { s.pipe.Blank(run) })
}
