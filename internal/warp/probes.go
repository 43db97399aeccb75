package warp

import (
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A prober makes the slanted pixels of a block, a strip of a few rows at a time. It lays out
// their probes as the pixels of another block, with a row for each probe of each row of the
// strip. That is sampled as any block is, and then each column of probes is averaged.
type prober struct {
	plan    Plan     // that of the pixels, but with the probes' stretch, and never on a grid
	scratch *Scratch // for the block of probes

	pixels   row.Slants // one row of them
	probes   row.Probes
	greatest [2]float32
	shares   []float32
	means    []float32

	// same has the stretch along each axis and the narrowing for a row of pixels, if they do not vary.
	same [3][blockWidth]float32
}

// keep copies the given pixels of region r from sums to their places in s.kept.
func (s *Scratch) keep(r image.Rectangle, pixels *mask, sums []float32) {
	ch := s.channels()
	s.eachRun(r, pixels, func(at int, run image.Rectangle) {
		for j := range run.Dy() {
			copy(s.kept[((run.Min.Y+j)*s.padded+run.Min.X)*ch:], sums[(at+j*run.Dx())*ch:][:run.Dx()*ch])
		}
	})
}

// keepWide is keep for wide samples.
func (s *Scratch) keepWide(r image.Rectangle, pixels *mask, sums []int16) {
	line := r.Dx() * s.channels()
	if pixels == nil && r.Dx() == s.padded {
		s.plan.ops.FromWide(s.kept[r.Min.Y*line:r.Max.Y*line], sums, false)
		return
	}
	floats := row.Grow(&s.out, r.Dy()*line)
	s.plan.ops.FromWide(floats, sums, false)
	s.keep(r, pixels, floats)
}

func (b *prober) open(s *Scratch) {
	if b.plan.ops != nil {
		return
	}
	if b.scratch == nil {
		b.scratch = &Scratch{}
	}
	b.plan = *s.plan
	b.plan.stretch = s.plan.footprint(s.plan.stretch, s.plan.narrowing).stretch
	b.plan.narrowing, b.plan.affine = 1, false
	b.scratch.open(&b.plan, s.pipe)
	b.scratch.ctx, b.scratch.sums.pixels = s.ctx, 2*s.sums.pixels // each has two probes at the least
	for k, v := range [3]float32{s.plan.stretch[0], s.plan.stretch[1], s.plan.narrowing} {
		for i := range b.same[k] {
			b.same[k][i] = v
		}
	}
}

func (b *prober) close() {
	if b.plan.ops != nil {
		b.scratch.close()
		b.plan = Plan{}
	}
}

// sampleBySlant is sample for a whole block in which some pixels are slanted.
func (s *Scratch) sampleBySlant(whole image.Rectangle, pixels *mask) {
	s.loadPositions()
	var upright, slanted mask
	var probes [blockHeight]int
	for j := range whole.Dy() {
		wanted := pixels.line(j, 0, s.block.Dx())
		slanted[j], probes[j] = s.slantedIn(j, wanted)
		upright[j] = wanted &^ slanted[j]
	}
	s.sample(whole, &upright, cutsPerBlock)
	for top := 0; top < whole.Dy() && s.ctx.Err() == nil; {
		// A probe of no weight changes nothing, so all the pixels of a strip get as many.
		most, bottom := probes[top], top+1
		for most > 0 && bottom < whole.Dy() && probes[bottom] > 0 && (bottom+1-top)*max(most, probes[bottom]) <= blockHeight {
			most = max(most, probes[bottom])
			bottom++
		}
		if most > 0 {
			s.sampleStrip(image.Rect(0, top, s.padded, bottom), pixels, &slanted, most)
		}
		top = bottom
	}
}

// slantedIn returns those of the wanted pixels of row j that are slanted, and the most probes that one of them has.
func (s *Scratch) slantedIn(j int, wanted uint64) (slanted uint64, probes int) {
	p := s.plan
	narrowest := p.narrowing
	slanted = wanted
	if p.varies {
		narrowest, slanted = narrowestOf(s.narrowing[j*s.padded:][:s.block.Dx()], wanted)
	}
	if slanted == 0 {
		return 0, 0
	}
	tent, _ := row.ProbeTent(narrowest)
	return slanted, probesUnder(tent)
}

// narrowestOf returns the least magnitude among the wanted narrowings, and which of those are not 1.
func narrowestOf(narrowings []float32, wanted uint64) (narrowest float32, slanted uint64) {
	// Positive floats are in the order of their bits.
	const one, sign = 0x3f800000, 1 << 31
	least, most := uint32(one), uint32(0)
	for _, v := range narrowings {
		width := math.Float32bits(v) &^ sign
		least, most = min(least, width), max(most, width)
	}
	if least == one {
		return 1, 0
	}
	if most < one && wanted == bitRange(0, len(narrowings)) {
		return math.Float32frombits(least), wanted
	}
	least = one
	for i, v := range narrowings {
		if bit := wanted & (1 << (i & 63)); bit != 0 && v != 1 {
			slanted |= bit
			least = min(least, math.Float32bits(v)&^sign)
		}
	}
	return math.Float32frombits(least), slanted
}

// sampleStrip makes the slanted pixels of some whole rows of the block, with so many probes each.
// It may probe any of the sound ones.
func (s *Scratch) sampleStrip(strip image.Rectangle, sound, slanted *mask, probes int) {
	b := &s.prober
	b.open(s)
	c := b.scratch
	c.comb = s.comb
	c.enter(image.Rect(0, 0, s.block.Dx(), strip.Dy()*probes))
	whole := image.Rect(0, 0, s.padded, c.block.Dy())
	s.layOutProbes(strip, probes)
	var wanted *mask // it is quicker to do without
	if !sound.holds(strip, s.block.Dx()) {
		wanted = new(mask)
		for j := range c.block.Dy() {
			wanted[j] = slanted[strip.Min.Y+j/probes]
		}
	}
	row.Grow(&c.kept, area(whole)*s.channels())
	c.gathered = s.gathered // its buffers may be large, and serve both
	c.sample(whole, wanted, cutsPerBlock)
	s.gathered = c.gathered
	if s.ctx.Err() != nil {
		return
	}
	line := s.padded * s.channels()
	means := row.Grow(&b.means, strip.Dy()*line+pixel.Slack)
	for j := range strip.Dy() {
		s.plan.ops.Average(means[j*line:], c.kept[j*probes*line:], b.shares[j*probes*s.padded:], s.padded, probes, s.channels())
	}
	if slanted.holds(strip, s.block.Dx()) {
		slanted = nil
	}
	s.storeMeans(strip, slanted, means)
}

// layOutProbes sets the positions and the stretch of the block of probes, and their shares.
func (s *Scratch) layOutProbes(strip image.Rectangle, probes int) {
	p, b, width := s.plan, &s.prober, s.padded
	c, n := b.scratch, area(strip)*probes
	c.first, c.stride, c.loaded = 0, width, true
	for axis := range 2 {
		row.Grow(&c.exact[axis], n)
		row.Grow(&c.stretch[axis], n)
	}
	row.Grow(&b.shares, n)
	b.greatest = unstretched
	b.pixels = row.Slants{Across: b.same[0][:], Down: b.same[1][:], Narrowing: b.same[2][:width]}
	for j := strip.Min.Y; j < strip.Max.Y; j++ {
		b.pixels.Xs, b.pixels.Ys = s.exact[0][s.first+j*s.stride:], s.exact[1][s.first+j*s.stride:]
		if p.varies {
			b.pixels.Across, b.pixels.Down = s.stretch[0][j*width:], s.stretch[1][j*width:]
			b.pixels.Narrowing = s.narrowing[j*width:][:width]
		}
		at := (j - strip.Min.Y) * probes * width
		b.probes.Xs, b.probes.Ys = c.exact[0][at:], c.exact[1][at:]
		b.probes.Across, b.probes.Down = c.stretch[0][at:], c.stretch[1][at:]
		b.probes.Shares, b.probes.Pairs = b.shares[at:], probes/2
		p.ops.Probe(&b.probes, &b.pixels, p.least, &b.greatest)
	}
	if p.varies {
		c.greatest = b.greatest
	}
	if p.edge.Drops() {
		c.holdWithinSource()
	}
}

// holdWithinSource moves the positions outside the source onto its outline, so that their windows keep some taps.
func (s *Scratch) holdWithinSource() {
	for axis, positions := range s.exact {
		lo, hi := float64(along(s.plan.sr.Min, axis)), float64(along(s.plan.sr.Max, axis))
		for i, v := range positions {
			if v < lo {
				positions[i] = lo
			} else if v > hi {
				positions[i] = hi
			}
		}
	}
}
