package warp

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/row"
)

// positions holds the source positions of a block. Arrays of two are x and y.
type positions struct {
	// exact has pixel (i, j) of the block at first + j×stride + i, in the
	// source's own coordinates. Columns past the block's edge repeat the last.
	exact         [2][]float64
	first, stride int
	loaded        bool
	cols, rows    centres
	sweepEnd      int // the column at which the sweep ends

	// stretch and narrowing are packed, and set only if they were measured. Otherwise
	// greatest and the plan's narrowing are those of every pixel.
	measured  bool
	stretch   [2][]float32
	narrowing []float32
	greatest  [2]float32
	slanted   bool // some pixel's narrowing is not 1

	mesh       meshScratch
	underCells [2][]float64
}

// centres keeps the centres of a run of pixels from one block to the next.
type centres struct {
	first  int
	values []float64
}

// from returns the centres of n pixels. If it has to compute them, it goes on to pixel end.
func (c *centres) from(first, n, end int) []float64 {
	if first < c.first || first+n > c.first+len(c.values) {
		c.first = first
		for i := range row.Grow(&c.values, max(n, min(end-first, sweepWidth)+2*row.Batch)) {
			c.values[i] = centre(first + i)
		}
	}
	return c.values[first-c.first:][:n]
}

// loadPositions computes the exact positions of the block, and their stretch.
func (s *Scratch) loadPositions() {
	if s.loaded {
		return
	}
	s.loaded = true
	p, width, height := s.plan, s.block.Dx(), s.block.Dy()
	area := s.block.Add(p.dr.Min)
	inside, ring := area, 0
	s.first, s.stride = 0, s.padded
	s.measured = p.varies && !p.cannotStretch(area)
	if p.varies && !s.measured {
		s.greatest, s.slanted = unstretched, false
	}
	if s.measured { // the stretch needs each pixel's neighbours, and theirs to tell a cut
		if ring = 1; p.mayBeCut {
			ring = row.StretchMargin
		}
		area, s.stride = area.Inset(-ring), s.padded+row.Batch/2
		inside, s.first = area.Intersect(p.dr), row.StretchMargin*s.stride+row.Batch/2
	}
	corner := s.first - ring*(s.stride+1)
	size := 2*s.first + height*s.stride + row.Batch
	xs, ys := row.Grow(&s.exact[0], size), row.Grow(&s.exact[1], size)
	at := corner + (inside.Min.Y-area.Min.Y)*s.stride + inside.Min.X - area.Min.X
	s.field.fill(s, xs[at:], ys[at:], s.stride, inside)
	if s.measured {
		if inside != area || width < s.padded {
			for _, v := range s.exact {
				blankOutside(v[corner:][:area.Dy()*s.stride], s.stride, inside.Sub(area.Min))
			}
		}
		n, margin := s.padded*height, s.first-row.StretchMargin*(s.stride+1)
		narrowest := p.ops.Stretch(row.Grow(&s.stretch[0], n), row.Grow(&s.stretch[1], n), row.Grow(&s.narrowing, n), xs[margin:], ys[margin:],
			s.stride, s.padded, height, p.trusted[0], p.trusted[1], p.least, p.knee, &s.greatest)
		s.slanted = narrowest < 1
	}
	for _, v := range s.exact {
		for j := 0; j < height && width < s.padded; j++ {
			line := v[s.first+j*s.stride:][:s.padded]
			for i := width; i < len(line); i++ {
				line[i] = line[width-1]
			}
		}
	}
}

// blankOutside sets v to NaN outside r, so that no stretch is measured there.
func blankOutside(v []float64, stride int, r image.Rectangle) {
	blank := func(v []float64) {
		for i := range v {
			v[i] = math.NaN()
		}
	}
	blank(v[:r.Min.Y*stride])
	for j := r.Min.Y; j < r.Max.Y; j++ {
		blank(v[j*stride:][:r.Min.X])
		blank(v[j*stride:][r.Max.X:stride])
	}
	blank(v[r.Max.Y*stride:])
}

// position returns that of pixel (i, j) of the block, from the corner of sr.
// A bad one is NaN.
func (s *Scratch) position(i, j int) f64.Vec2 {
	at := s.first + j*s.stride + i
	x, y := s.exact[0][at], s.exact[1][at]
	if !(math.Abs(x) < huge && math.Abs(y) < huge) {
		x = math.NaN()
	}
	return f64.Vec2{x - float64(s.plan.sr.Min.X), y - float64(s.plan.sr.Min.Y)}
}

// setFootprint sets f to that of pixel (i, j) of the block. To return it would take longer than to find an upright one.
func (s *Scratch) setFootprint(f *footprint, i, j int) {
	across, down, narrowing := s.greatest[0], s.greatest[1], s.plan.narrowing
	if at := j*s.padded + i; s.measured {
		across, down, narrowing = s.stretch[0][at], s.stretch[1][at], s.narrowing[at]
	}
	if narrowing == 1 {
		*f = footprint{}
		f.stretch[0], f.stretch[1] = across, down
	} else {
		*f = s.plan.footprint([2]float32{across, down}, narrowing)
	}
}

// centresOf returns the centres of the first n columns of area, and of its rows.
func (s *Scratch) centresOf(area image.Rectangle, n int) (cols, rows []float64) {
	return s.cols.from(area.Min.X, n, s.sweepEnd), s.rows.from(area.Min.Y, area.Dy(), area.Max.Y)
}
