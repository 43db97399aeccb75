package warp

import (
	"image"
	"math"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A prober makes the slanted pixels of a block, a strip of a few rows at a time. It lays out
// their probes as the pixels of another block, with a row for each probe of each row of the
// strip. That is sampled as any block is, and then each column of probes is summed.
type prober struct {
	plan    Plan     // that of the pixels, but with the probes' stretch, and never on a grid
	scratch *Scratch // for the block of probes
	results probeResults

	// lines has, for each axis, the four rows that row.Ops.Blend takes: positions, steps and zeros.
	lines   [2][4 * blockWidth]float64
	factors [4 * blockHeight]float64

	// These are for the sums of the columns.
	tents   []float32
	scales  lut.Scales
	middles []int32
	windows row.Windows
	weights [2][]float32
	sums    []float32
	wide    []int16
}

// probeResults are those of a block of probes, packed. They start as wide samples if the route is in fixed point.
type probeResults struct {
	wide   []int16
	floats []float32
}

// keep copies the given pixels of region r from sums to the same places in a whole block.
func keep[T int16 | float32](s *Scratch, block []T, r image.Rectangle, pixels *mask, sums []T) {
	ch := s.channels()
	s.eachRun(r, pixels, func(at int, run image.Rectangle) {
		for j := range run.Dy() {
			copy(block[((run.Min.Y+j)*s.padded+run.Min.X)*ch:], sums[(at+j*run.Dx())*ch:][:run.Dx()*ch])
		}
	})
}

func (b *prober) open(s *Scratch) {
	if b.plan.ops != nil {
		return
	}
	if b.scratch == nil {
		b.scratch = &Scratch{kept: &b.results}
	}
	b.plan = *s.plan
	b.plan.stretch = s.plan.footprint(s.plan.stretch, s.plan.narrowing).stretch
	b.plan.narrowing, b.plan.affine = 1, false
	b.scratch.open(&b.plan, s.pipe)
	b.scratch.ctx, b.scratch.sums.pixels = s.ctx, 2*s.sums.pixels // each has two probes at the least
	b.scales.Open(s.plan.ops, lut.SamplingOf(kernels.Bilinear, false), false)
	b.weights[1] = b.weights[1][:0]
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
			s.sampleStrip(image.Rect(0, top, s.padded, bottom), &slanted, most)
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
		// Positive floats are in the order of their bits.
		const one = 0x3f800000
		least, upright := uint32(one), uint64(0)
		for i, v := range s.narrowing[j*s.padded:][:s.block.Dx()] {
			if width := math.Float32bits(v) &^ (1 << 31); width == one {
				upright |= 1 << (i & 63)
			} else if width < least && wanted>>(i&63)&1 != 0 {
				least = width
			}
		}
		slanted, narrowest = wanted&^upright, math.Float32frombits(least)
	}
	if slanted == 0 {
		return 0, 0
	}
	f := p.footprint(unstretched, narrowest)
	return slanted, f.probes()
}

// sampleStrip makes the given pixels of some whole rows of the block, with so many probes each.
func (s *Scratch) sampleStrip(strip image.Rectangle, pixels *mask, probes int) {
	b := &s.prober
	b.open(s)
	block := image.Rect(0, 0, s.padded, strip.Dy()*probes)
	wanted := new(mask)
	all := true
	for j := range block.Dy() {
		wanted[j] = pixels[strip.Min.Y+j/probes]
		all = all && wanted[j] == bitRange(0, s.padded)
	}
	if all { // which is quicker without masks
		wanted, pixels = nil, nil
	}
	b.scratch.enter(block)
	s.layOutProbes(strip, pixels, probes)

	samples := area(block) * s.channels()
	floats := row.Grow(&b.results.floats, samples+2*row.Batch)
	if s.scale == coarse {
		row.Grow(&b.results.wide, samples)
	}
	b.scratch.sample(block, wanted, cutsPerBlock)
	if s.ctx.Err() != nil {
		return
	}
	if s.scale == coarse {
		s.plan.ops.FromWide(floats[:samples], b.results.wide, false)
	}
	s.sumProbes(strip, pixels, probes)
}

// layOutProbes sets the positions and the stretch of the block of probes, and the tent of each pixel.
func (s *Scratch) layOutProbes(strip image.Rectangle, pixels *mask, probes int) {
	p, b, width := s.plan, &s.prober, s.padded
	c := b.scratch
	c.first, c.stride, c.loaded = 0, width, true
	for axis := range 2 {
		row.Grow(&c.exact[axis], area(c.block))
		row.Grow(&c.stretch[axis], area(c.block))
	}
	for k := range probes {
		*(*[4]float64)(b.factors[4*k:]) = [4]float64{1, float64(2*k+1-probes) / 2}
	}
	row.Grow(&b.tents, area(strip))
	if p.varies {
		c.greatest = unstretched
	}
	for j := range strip.Dy() {
		first := j * probes * width
		if p.varies || j == 0 {
			s.shapeProbes(strip.Min.Y+j, pixels, first, b.tents[j*width:][:width])
		}
		for axis := range 2 {
			copy(b.lines[axis][:width], s.exact[axis][s.first+(strip.Min.Y+j)*s.stride:])
			p.ops.Blend(c.exact[axis][first:], width, b.lines[axis][:], blockWidth, width, b.factors[:4*probes])
			for k, v := 1, c.stretch[axis][first:]; k < probes && p.varies; k++ {
				copy(v[k*width:], v[:width])
			}
		}
	}
	if p.edge.Drops() {
		c.holdWithinSource()
	}
}

// shapeProbes sets the steps and the tents for row j of the block, and the stretch of its probes from first on.
func (s *Scratch) shapeProbes(j int, pixels *mask, first int, tents []float32) {
	p, b := s.plan, &s.prober
	c := b.scratch
	stepsX, stepsY := b.lines[0][blockWidth:][:len(tents)], b.lines[1][blockWidth:][:len(tents)]
	across, down := c.stretch[0][first:][:len(tents)], c.stretch[1][first:][:len(tents)]
	if !p.varies {
		f := s.footprintAt(0, 0)
		for i := range tents {
			stepsX[i], stepsY[i], tents[i] = f.step[0], f.step[1], f.tent
		}
		return
	}
	// This is Plan.footprint for a row, without the copies of its result.
	wanted, at, least := pixels.line(j, 0, len(tents)), j*s.padded, p.least
	boxX, boxY, narrowings := s.stretch[0][at:][:len(tents)], s.stretch[1][at:][:len(tents)], s.narrowing[at:][:len(tents)]
	mostX, mostY := c.greatest[0], c.greatest[1]
	for i, narrowing := range narrowings {
		if wanted>>(i&63)&1 == 0 {
			stepsX[i], stepsY[i], tents[i], across[i], down[i] = 0, 0, leastTent, 1, 1
			continue
		}
		x, y := float32(boxX[i]*magnitude(narrowing)), float32(boxY[i]*narrowing)
		tent, spacing := tentOf(narrowing)
		stepsX[i], stepsY[i], tents[i] = float64(x*spacing), float64(y*spacing), tent
		x, y = larger(x, least), larger(magnitude(y), least)
		across[i], down[i] = x, y
		mostX, mostY = larger(mostX, x), larger(mostY, y)
	}
	c.greatest = [2]float32{mostX, mostY}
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

// sumProbes weighs the results of the probes, and stores the given pixels of the strip.
// A pixel's column of probes is a window. That must be two taps wide, so the second gets no weight.
func (s *Scratch) sumProbes(strip image.Rectangle, pixels *mask, probes int) {
	ops, b, ch, n := s.plan.ops, &s.prober, s.channels(), area(strip)
	for len(b.middles) < n {
		for range row.Batch {
			b.middles = append(b.middles, 1<<row.FineBits/2)
			b.weights[0] = append(b.weights[0], 1)
		}
		b.weights[0] = append(b.weights[0], make([]float32, row.Batch)...)
	}
	b.scales.Pos, b.scales.Taps = b.middles[:n], probes
	if s.plan.varies {
		b.scales.Stretch = b.tents
		b.scales.Floats(row.Grow(&b.weights[1], n*probes), false)
	} else if len(b.weights[1]) < n*probes { // all the pixels of the job have the same
		b.scales.StretchAll(b.tents[0])
		b.scales.Floats(row.Grow(&b.weights[1], n*probes), false)
	}

	w := &b.windows
	w.Src, w.Stride, w.Across, w.Down, w.Channels = pixel.BytesOf(b.results.floats), 4*ch*s.padded, 2, probes, ch
	offsets := row.Grow(&w.Offsets, n)
	for j := range strip.Dy() {
		line, first := offsets[j*s.padded:][:s.padded], int32(j*probes*w.Stride)
		for i := range line {
			line[i] = first + int32(4*ch*i)
		}
	}
	sums := row.Grow(&b.sums, n*ch+pixel.Slack)
	ops.SumFloatWindows(sums, w, b.weights[0], b.weights[1], false, false)
	if s.scale != coarse {
		s.storeFloats(strip, pixels, sums)
		return
	}
	wide := row.Grow(&b.wide, n*ch+row.Batch)
	ops.ToWide(wide[:n*ch], sums)
	s.storeWide(strip, pixels, wide)
}
