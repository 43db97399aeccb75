package warp

import (
	"image"
	"math"
	"math/bits"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A floatSampler samples any pixels with any window up to maxReach, a group
// of row.Batch pixels at a time.
type floatSampler struct {
	gatherer[float32]
	window  row.Window
	weights [2][]float32
	stretch [2][row.Batch]float32 // the plan's, if it does not vary
	raw     [2 * maxReach]float64
	out     []float32
}

var fine = scale{row.FineBits, true}

// outRow returns room for n pixels on their way to the Writer.
func (f *floatSampler) outRow(n, channels int) []float32 {
	return row.Grow(&f.out, n*channels+pixel.Slack)[:n*channels]
}

// tapsFor returns the taps on an axis for the most stretched of the given
// pixels of r. The others' windows get taps of zero weight.
func (s *Scratch) tapsFor(axis int, r image.Rectangle, pixels *mask) int {
	taps := func(stretch float32) int { return 2 * int(math.Ceil(s.plan.reach(stretch))) }
	stretch := s.plan.stretch[axis]
	if !s.plan.varies || s.greatest[axis] < 1.5 && s.plan.support <= 3 { // a search would save little
		return taps(s.greatest[axis])
	}
	for j := r.Min.Y; j < r.Max.Y; j++ {
		line := s.stretch[axis][j*s.padded:]
		for rest := pixels.line(j, r.Min.X, min(r.Max.X, s.block.Dx())); rest != 0; rest &= rest - 1 {
			if v := line[bits.TrailingZeros64(rest)]; v > stretch {
				stretch = v
			}
		}
	}
	return taps(stretch)
}

// sampleFloats makes the given pixels of region r.
func (s *Scratch) sampleFloats(r image.Rectangle, pixels *mask) {
	if !pixels.any(r) || s.ctx.Err() != nil {
		return
	}
	f, reader := &s.floats, &s.pipe.Floats
	most := image.Pt(s.tapsFor(0, r, pixels), s.tapsFor(1, r, pixels))
	window := windowOf(most.X, most.Y)
	if s.plan.kernel.Steps() > 0 { // a position may snap to the next cell
		window.Max = window.Max.Add(image.Pt(1, 1))
	}
	if !f.gather(s, reader, r, s.locate(r, fine), fine, window, row.Batch, 4) {
		first, second := halves(r)
		s.sampleFloats(first, pixels)
		s.sampleFloats(second, pixels)
		return
	}
	ch := reader.Channels
	for j := r.Min.Y; j < r.Max.Y && s.ctx.Err() == nil; j++ {
		out := f.outRow(r.Dx(), ch)
		for i := r.Min.X; i < r.Max.X; i += row.Batch {
			if group := image.Rect(i, j, i+row.Batch, j+1); pixels.any(group) {
				s.convolve(out[(i-r.Min.X)*ch:cap(out)], (j-r.Min.Y)*r.Dx()+i-r.Min.X, group, pixels, most)
			}
		}
		eachRun(pixels.line(j, r.Min.X, min(r.Max.X, s.block.Dx())), func(from, to int) {
			s.pipe.Out.WriteFloats(out[(from-r.Min.X)*ch:(to-r.Min.X)*ch], s.block.Min.X+from, s.block.Min.Y+j)
		})
	}
}

// convolve samples one group, whose positions start at s.fixed[at]. The
// gathered windows have the most taps.
func (s *Scratch) convolve(dst []float32, at int, group image.Rectangle, pixels *mask, most image.Point) {
	f, w := &s.floats, &s.floats.window
	w.Xs, w.Ys = s.fixed[0][at:at+row.Batch], s.fixed[1][at:at+row.Batch]
	taps := most
	if s.plan.varies {
		taps = image.Pt(s.tapsFor(0, group, pixels), s.tapsFor(1, group, pixels))
	}
	wanted := uint16(pixels.line(group.Min.Y, group.Min.X, min(group.Max.X, s.block.Dx())) >> group.Min.X)
	w.Wx, w.Wy = s.weigh(0, w.Xs, group.Min, taps.X, wanted), s.weigh(1, w.Ys, group.Min, taps.Y, wanted)
	w.Dst, w.Src, w.Stride, w.Channels, w.Exact = dst, f.src, f.stride, s.pipe.Floats.Channels, s.pipe.Exact
	w.Base = f.base + (most.Y-taps.Y)/2*f.stride + (most.X-taps.X)/2*w.Channels
	row.Grow(&w.Sums, row.Batch*w.Pitch()+3)
	s.plan.ops.Convolve(w)
}

// weigh returns the weights along an axis for the group that starts at first.
// Only those of the wanted pixels, a bit for each, need be right.
func (s *Scratch) weigh(axis int, pos []int32, first image.Point, taps int, wanted uint16) []float32 {
	p, f := s.plan, &s.floats
	weights, stretch := row.Grow(&f.weights[axis], taps*row.Batch), f.stretch[axis][:]
	if p.varies {
		stretch = s.stretch[axis][first.Y*s.padded+first.X:][:row.Batch]
	} else if stretch[0] != p.stretch[axis] {
		for i := range stretch {
			stretch[i] = p.stretch[axis]
		}
	}
	if p.kernel.Steps() > 0 {
		for i, v := range pos {
			pos[i] = p.tables.SnapFine(v)
		}
	}
	if p.tables.Pieces == nil {
		clear(weights)
	} else if p.ops.Weights(weights, pos, stretch, p.tables.Pieces); !p.edge.Drops() {
		return weights
	}
	for ; wanted != 0; wanted &= wanted - 1 {
		i := bits.TrailingZeros16(wanted)
		from, to := 0, taps // those that count
		if p.edge.Drops() {
			origin, n := f.origins[i].X, p.sr.Dx()
			if axis == 1 {
				origin, n = f.origins[i].Y, p.sr.Dy()
			}
			start := origin + int(pos[i]>>row.FineBits) - (taps/2 - 1)
			from, to = min(max(-start, 0), taps), max(min(n-start, taps), 0)
		}
		if p.tables.Pieces == nil {
			f.weighAnyKernel(weights[i:], p.tables, pos[i], stretch[i], taps, from, to)
		} else if to-from < taps {
			dropOutside(weights[i:], taps, from, to)
		}
	}
	return weights
}

// weighAnyKernel is row.Ops.Weights and dropOutside for one pixel, with a kernel
// that is not made of cubics. dst starts as zeros.
func (f *floatSampler) weighAnyKernel(dst []float32, tables *lut.Sampling, pos int32, stretch float32, taps, from, to int) {
	fraction, raw := float64(pos&(1<<row.FineBits-1))/(1<<row.FineBits), f.raw[from:to]
	sum := tables.Weigh(raw, float64(from-(taps/2-1))-float64(fraction), 1/float64(stretch))
	if size := math.Abs(sum); !(size > 1e-30 && size < 1e30) { // no usable weight: take the nearest sample
		dst[(taps/2-1+int(pos>>(row.FineBits-1)&1))*row.Batch] = 1
		return
	}
	scale := 1 / sum
	for k, w := range raw {
		dst[(from+k)*row.Batch] = float32(w * scale)
	}
}

// dropOutside zeroes the weights of one pixel's taps outside [from, to), and
// rescales the rest. If none would be left it keeps them all; they then read
// the nearest sample.
func dropOutside(weights []float32, taps, from, to int) {
	var kept float32
	dropped := false
	for k := range taps {
		if w := weights[k*row.Batch]; k >= from && k < to {
			kept += w
		} else if w != 0 {
			dropped = true
		}
	}
	if !dropped || kept == 0 {
		return
	}
	for k := range taps {
		if k >= from && k < to {
			weights[k*row.Batch] /= kept
		} else {
			weights[k*row.Batch] = 0
		}
	}
}
