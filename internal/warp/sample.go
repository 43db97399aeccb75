package warp

import (
	"image"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// cutsPerBlock is how often over the pixels of a block may be parted by where they come from.
const cutsPerBlock = 3

// sample makes the given pixels of region r, which is whole batches of the block.
// None has a bad position, a slant or, unless there is a comb, a window past maxReach.
func (s *Scratch) sample(r image.Rectangle, pixels *mask, cuts int) {
	if r = pixels.around(r); !r.Empty() && s.ctx.Err() == nil {
		s.sampleAt(r, pixels, s.locate(r, pixels, s.scale), cuts)
	}
}

// sampleAt is sample for a region that has just been located. It splits one whose taps cannot be gathered.
func (s *Scratch) sampleAt(r image.Rectangle, pixels *mask, l located, cuts int) {
	p := s.plan
	stretch := [2]float32{s.mostStretch(0, r, pixels), s.mostStretch(1, r, pixels)}
	taps := s.comb.pad(image.Pt(p.taps(stretch[0]), p.taps(stretch[1])))
	read, source := under(l.cells, taps), image.Rectangle{Max: p.sr.Size()}
	crosses := s.rescales
	switch {
	case l.ok && p.edge == edge.Background && !read.Overlaps(source) && s.kept == nil:
		s.blank(r, pixels)
		return
	case l.ok && s.gather(r, l, read, taps):
		crosses = crosses && !read.In(source)
	case area(r) == row.Batch:
		s.gatherBatch(r, pixels, taps)
	default:
		s.split(r, pixels, cuts)
		return
	}
	if p.Copies() || s.pipe.Math == pixel.Unrolled && s.kept == nil && stretch == unstretched && (!crosses || taps.X == 2) {
		s.sampleUnrolled(r, pixels)
	} else {
		s.sumWindows(r, pixels, stretch, taps, crosses)
	}
}

// mostStretch returns the stretch along an axis of the most stretched of the given pixels of r, or more.
func (s *Scratch) mostStretch(axis int, r image.Rectangle, pixels *mask) float32 {
	p, greatest := s.plan, s.greatest[axis]
	if !p.varies || greatest == 1 {
		return greatest
	}
	// A search saves little unless some pixel has a much smaller window. The corners tell.
	v, right := s.stretch[axis], min(r.Max.X, s.block.Dx())
	top, bottom := v[r.Min.Y*s.padded:], v[(r.Max.Y-1)*s.padded:]
	if least := min(top[r.Min.X], top[right-1], bottom[r.Min.X], bottom[right-1]); greatest < 1.25*least && p.reach(greatest) <= maxReach && s.comb.apart == 0 {
		return greatest
	}
	most := math.Float32bits(1) // positive floats are in the order of their bits
	for j := r.Min.Y; j < r.Max.Y; j++ {
		line := v[j*s.padded:]
		for rest := pixels.line(j, r.Min.X, right); rest != 0; rest &= rest - 1 {
			most = max(most, math.Float32bits(line[bits.TrailingZeros64(rest)]))
		}
	}
	return math.Float32frombits(most)
}

// split samples a region of more than one batch in two parts.
func (s *Scratch) split(r image.Rectangle, pixels *mask, cuts int) {
	var near, afar mask
	if cuts > 0 && s.plan.mayBeCut && s.partFar(r, pixels, &near, &afar) {
		s.sample(r, &near, cuts-1)
		s.sample(r, &afar, cuts-1)
		return
	}
	a, b := r, r
	if r.Dx() > row.Batch && r.Dx() >= r.Dy() {
		a.Max.X = r.Min.X + row.RoundUp(r.Dx()/2)
		b.Min.X = a.Max.X
	} else {
		a.Max.Y = r.Min.Y + r.Dy()/2
		b.Min.Y = a.Max.Y
	}
	s.sample(a, pixels, 0)
	s.sample(b, pixels, 0)
}

// partFar parts the given pixels of r if most come from near each other, and the rest from afar.
// Holes in a table do, and there may be one in every batch.
func (s *Scratch) partFar(r image.Rectangle, pixels, near, afar *mask) bool {
	s.loadPositions()
	apart := 2 * blockWidth * float64(max(s.greatest[0], s.greatest[1]))
	seed, _ := pixels.first(r)
	for range 2 { // the first seed may be a hole
		x, y := s.exact[0][s.first+seed.Y*s.stride+seed.X], s.exact[1][s.first+seed.Y*s.stride+seed.X]
		majority := 0
		for j := r.Min.Y; j < r.Max.Y; j++ {
			xs, ys, far := s.exact[0][s.first+j*s.stride:][:r.Max.X], s.exact[1][s.first+j*s.stride:][:r.Max.X], uint64(0)
			for i := len(xs) - 1; i >= r.Min.X; i-- {
				far = far<<1 | math.Float64bits(apart-math.Abs(xs[i]-x)-math.Abs(ys[i]-y))>>63
			}
			wanted := pixels.line(j, r.Min.X, min(r.Max.X, s.block.Dx()))
			near[j], afar[j] = wanted&^(far<<r.Min.X), wanted&(far<<r.Min.X)
			majority += bits.OnesCount64(near[j]) - bits.OnesCount64(afar[j])
		}
		var some bool
		if seed, some = afar.first(r); !some || majority > 0 {
			return some
		}
	}
	return false
}

// sampleUnrolled makes the given pixels of r, whose taps are gathered, with the plan's own sampler.
func (s *Scratch) sampleUnrolled(r image.Rectangle, pixels *mask) {
	p, pipe, g, f := s.plan, s.pipe, &s.gathered, &s.fetch
	f.Src, f.SrcStride, f.Base, f.Channels = g.src, g.stride, int32(g.base), g.size
	f.Xs, f.Ys, f.Width, f.Alpha = s.fixed[0], s.fixed[1], r.Dx(), pipe.Rule()
	if p.tables.Snap != nil {
		f.Snap = *p.tables.Snap
	} else if p.tables.HasCubic() {
		f.Cubic = p.tables.Cubic(p.ops)
	}
	corner := s.block.Min.Add(r.Min)
	if t, ok := s.field.(*table); ok {
		f.Soon, f.SoonStride = t.after(corner.Add(p.dr.Min))
	}
	if f.Dst, f.DstStride = pipe.Out.Direct(corner.X, corner.Y); f.Dst != nil && pixels == nil && r.Max.X <= s.block.Dx() {
		p.unrolled(f)
		return
	}
	f.DstStride = r.Dx() * g.size
	floats := row.Grow(&s.out, f.DstStride*r.Dy()/4+pixel.Slack)
	f.Dst = pixel.BytesOf(floats)
	p.unrolled(f)
	s.eachRun(r, pixels, func(at int, run image.Rectangle) {
		if pipe.Size == 0 {
			pipe.Out.WriteFloatRows(floats[at*g.size/4:][:area(run)*g.size/4], run)
			return
		}
		for j, width := 0, run.Dx()*g.size; j < run.Dy(); j++ {
			pipe.Out.WriteBytes(f.Dst[at*g.size+j*width:][:width], run.Min.X, run.Min.Y+j)
		}
	})
}
