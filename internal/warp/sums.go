package warp

import (
	"image"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// windowSums samples any pixels with any window up to maxReach, or with a comb, a few rows of a region at a time.
type windowSums struct {
	row.Windows
	scales lut.Scales
	opened bool
	pixels int64 // in the tile

	fixed   [2][]int32
	floats  [2][]float32
	stretch []float32
	wide    []int16

	// phases has the weights in fixed point for the stretch phasesOf, unless that is 0.
	phases   [2][]int32
	phasesOf [2]float32
}

func (w *windowSums) close() {
	w.scales.Close()
	w.Src, w.opened, w.phasesOf = nil, false, [2]float32{}
}

const (
	// chunkTaps keeps the weights of a chunk in the first-level cache.
	chunkTaps = 4096

	// phasePixels is the least tile that repays a table of phases. One of row.Phases does if weights are slow.
	phasePixels = 8 * row.Phases
)

// sumWindows makes the given pixels of r, whose windows of so many taps are gathered for the given stretch.
// crosses says that some may have taps to drop.
func (s *Scratch) sumWindows(r image.Rectangle, pixels *mask, most [2]float32, taps image.Point, crosses bool) {
	p, g, w := s.plan, &s.gathered, &s.sums
	if !w.opened {
		w.opened = true
		w.scales.Open(p.ops, p.tables, s.scale == coarse)
	}
	w.Src, w.Stride, w.Channels = g.src, g.stride, s.channels()
	w.Across, w.Down = taps.X, taps.Y
	if c := s.comb; c.apart > 0 {
		w.Across, w.Down, w.Stride = along(taps, 1-c.axis), along(taps, c.axis)/c.apart, g.stride*c.apart
	}
	w.Ahead = s.ahead(r)
	rows := max(1, chunkTaps/max(w.Across, w.Down, 8)/r.Dx())
	for chunk := r; chunk.Min.Y < r.Max.Y && s.ctx.Err() == nil; chunk.Min.Y = chunk.Max.Y {
		if chunk.Max.Y = min(chunk.Min.Y+rows, r.Max.Y); !pixels.any(chunk) {
			continue
		}
		from, n := (chunk.Min.Y-r.Min.Y)*r.Dx(), area(chunk)
		xs, ys := s.fixed[0][from:][:n], s.fixed[1][from:][:n]
		if offsets := row.Grow(&w.Offsets, n); g.byLane {
			copy(offsets, g.starts[:])
		} else {
			p.ops.Offsets(offsets, xs, ys, int32(s.scale.bits), int32(g.base), int32(g.pitch.Y), int32(g.pitch.X))
		}
		if s.comb.apart > 0 {
			s.combChunk(chunk, pixels, [2][]int32{xs, ys}, most, crosses)
			continue
		}
		if p.Sums() {
			s.weigh(0, taps.X, chunk, pixels, xs, most[0], crosses)
			s.weigh(1, taps.Y, chunk, pixels, ys, most[1], crosses)
		}
		s.sumChunk(chunk, pixels, xs, ys)
	}
}

// ahead returns about how much further on in the source the middles of the next block's windows are than the corners of r's.
func (s *Scratch) ahead(r image.Rectangle) int {
	g, n := &s.gathered, r.Dx()
	if !g.isSource {
		return 0
	}
	step := func(v []int32) int {
		return int((int64(v[n-1]) - int64(v[0])) * blockWidth / int64(n-1) >> s.scale.bits)
	}
	return (step(s.fixed[1])+s.sums.Down/2)*g.stride + (step(s.fixed[0])+s.sums.Across/2)*g.size
}

// sumChunk samples and stores the given pixels of a chunk whose windows are ready.
func (s *Scratch) sumChunk(chunk image.Rectangle, pixels *mask, xs, ys []int32) {
	ops, pipe, w := s.plan.ops, s.pipe, &s.sums
	ch := w.Channels
	if s.scale == coarse {
		wide := row.Grow(&w.wide, len(xs)*ch+row.Batch)
		ops.SumWindows(wide, &w.Windows, w.fixed[0], w.fixed[1], pipe.Form == pixel.Centred)
		s.storeWide(chunk, pixels, wide)
		if pipe.Store == pixel.StoreStraight && !s.plan.affine && s.kept == nil {
			s.eachRun(chunk, pixels, s.restoreFaintest)
		}
		return
	}
	floats := row.Grow(&s.out, len(xs)*ch+pixel.Slack)
	if s.plan.Sums() {
		ops.SumFloatWindows(floats, &w.Windows, w.floats[0], w.floats[1], pipe.Size > 0, pipe.BigEndian())
	} else {
		ops.Monotone(floats, &w.Windows, xs, ys)
	}
	s.storeFloats(chunk, pixels, floats)
}

// restoreFaintest keeps the promise that the identity is a copy, when it comes as a table or a function. At an alpha
// of 1 a centred sample stands for two colours. If one is that of the pixel in the middle of the window, that is stored.
func (s *Scratch) restoreFaintest(at int, run image.Rectangle) {
	w := &s.sums
	for i := range area(run) {
		sum := [4]int16(w.wide[4*(at+i):])
		if sum[3] != 1<<row.WideBits {
			continue
		}
		middle := w.Src[int(w.Offsets[at+i])+(w.Down/2-1)*w.Stride+(w.Across/2-1)*4:][:4]
		if pixel.Centre([4]uint8(middle)) == sum {
			s.pipe.Out.WriteBytes(middle, run.Min.X+i%run.Dx(), run.Min.Y+i/run.Dx())
		}
	}
}

// channels returns how many a sum has.
func (s *Scratch) channels() int {
	if s.scale == coarse {
		return s.pipe.LoadedSize()
	}
	return s.pipe.Floats.Channels
}

// storeWide stores the given pixels of region r. sums has all of r, and room for a batch more.
func (s *Scratch) storeWide(r image.Rectangle, pixels *mask, sums []int16) {
	ch := s.channels()
	if s.kept != nil {
		s.keepWide(r, pixels, sums)
		return
	}
	s.eachRun(r, pixels, func(at int, run image.Rectangle) { s.pipe.WriteWide(sums[at*ch:], run.Dx()*ch, run) })
}

// storeFloats is storeWide for floats, which it destroys.
func (s *Scratch) storeFloats(r image.Rectangle, pixels *mask, sums []float32) {
	ch := s.channels()
	if s.kept != nil {
		s.keep(r, pixels, sums)
		return
	}
	s.eachRun(r, pixels, func(at int, run image.Rectangle) { s.pipe.Out.WriteFloatRows(sums[at*ch:][:area(run)*ch], run) })
}

// storeMeans is storeFloats for means of the samplers' results, which are to be wide samples again if those were.
func (s *Scratch) storeMeans(r image.Rectangle, pixels *mask, means []float32) {
	if s.scale != coarse {
		s.storeFloats(r, pixels, means)
		return
	}
	n := area(r) * s.channels()
	wide := row.Grow(&s.sums.wide, n+row.Batch)
	s.plan.ops.ToWide(wide[:n], means)
	s.storeWide(r, pixels, wide)
}

// weigh sets the weights of so many taps along one axis for a chunk. most is its greatest stretch.
func (s *Scratch) weigh(axis, taps int, chunk image.Rectangle, pixels *mask, pos []int32, most float32, crosses bool) {
	p, w, scales := s.plan, &s.sums, &s.sums.scales
	scales.Pos, scales.Taps = pos, taps
	even, neverStretched, n := !p.varies || most == 1 && p.least == 1, !p.varies && most == 1, len(pos)*scales.Taps
	if even {
		scales.StretchAll(most)
	} else {
		scales.Stretch = s.stretchOf(axis, chunk)
	}
	if s.scale == fine {
		dst := row.Grow(&w.floats[axis], n)
		if scales.Coefs == nil { // each weight is a call of the kernel, so none is made that is not needed
			clear(dst)
			s.eachRun(chunk, pixels, func(at int, run image.Rectangle) {
				for i := at; i < at+area(run); i++ {
					from, to := s.tapsWithin(axis, i)
					scales.FloatsWithin(dst, i, from, to)
				}
			})
			return
		}
		scales.Floats(dst, neverStretched)
	} else {
		switch dst := row.Grow(&w.fixed[axis], n/2+3*row.Batch); {
		case neverStretched && s.pipe.Math != pixel.Unrolled && scales.FixedCubics(dst): // an unrolled sampler has phases
		case even && w.repaysPhases(p):
			p.ops.PhaseWeights(dst, pos, w.phasesFor(axis, most), scales.Taps/2)
		default:
			scales.Fixed(dst)
		}
	}
	if crosses {
		s.dropOutside(axis, chunk, pixels)
	}
}

func (w *windowSums) repaysPhases(p *Plan) bool {
	return p.tables.HasPhases() && (w.pixels >= phasePixels || w.pixels >= row.Phases && p.tables.Slow())
}

// phasesFor returns the table of phases for an axis.
func (w *windowSums) phasesFor(axis int, stretch float32) []int32 {
	if w.phasesOf[1-axis] == stretch {
		axis = 1 - axis
	}
	if w.phasesOf[axis] != stretch {
		w.phasesOf[axis] = stretch
		w.scales.Phases(&w.phases[axis])
	}
	return w.phases[axis]
}

// stretchOf returns the stretch along an axis of each pixel of a chunk.
func (s *Scratch) stretchOf(axis int, chunk image.Rectangle) []float32 {
	width, v := chunk.Dx(), s.stretch[axis][chunk.Min.Y*s.padded+chunk.Min.X:]
	if width == s.padded {
		return v[:width*chunk.Dy()]
	}
	packed := row.Grow(&s.sums.stretch, width*chunk.Dy())
	for j := range chunk.Dy() {
		copy(packed[j*width:][:width], v[j*s.padded:])
	}
	return packed
}

// tapsWithin returns the taps along an axis that count for pixel i of a chunk.
func (s *Scratch) tapsWithin(axis, i int) (from, to int) {
	taps := s.sums.scales.Taps
	if !s.rescales {
		return 0, taps
	}
	start := int(s.gathered.origins[axis][i%row.Batch]+s.sums.scales.Pos[i]>>s.scale.bits) - (taps/2 - 1)
	return min(max(-start, 0), taps), max(min(along(s.plan.sr.Size(), axis)-start, taps), 0)
}

// dropOutside gives new weights to those of the given pixels that have a tap outside the source.
func (s *Scratch) dropOutside(axis int, chunk image.Rectangle, pixels *mask) {
	w, scales := &s.sums, &s.sums.scales
	s.eachRun(chunk, pixels, func(at int, run image.Rectangle) {
		// The cells whose windows lie within the source are so many, from first on.
		first, inside := int32(scales.Taps/2-1), uint32(max(along(s.plan.sr.Size(), axis)-scales.Taps+1, 0))
		origins, bits := &s.gathered.origins[axis], s.scale.bits&31
		for n, pos := range scales.Pos[at:][:area(run)] {
			if i := at + n; uint32(origins[i&(row.Batch-1)]+pos>>bits-first) >= inside {
				if from, to := s.tapsWithin(axis, i); s.scale == fine {
					scales.DropFloats(w.floats[axis], i, from, to)
				} else {
					scales.DropFixed(w.fixed[axis], i, from, to)
				}
			}
		}
	})
}
