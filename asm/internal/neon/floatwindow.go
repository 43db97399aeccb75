package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// SumFloatWindows is the twin of generic.sumFloatWindows. A vector holds a tap of
// each channel, or four taps of a single one.
func (g gen) SumFloatWindows() {
	of := func(words bool) func() {
		return func() {
			g.cases("channels", g.Param("channels"), []int{0, 1}, func(channels int) { g.sumFloatWindows(words, channels == 1) })
		}
	}
	g.either("words", of(true), of(false))
}

// A floatWalker is a walker of floats or words.
type floatWalker struct {
	*walker
	words, gray bool
	order       vec // of the bytes of words
}

func (g gen) sumFloatWindows(words, gray bool) {
	sample := b32
	if words {
		sample = b16
	}
	w := &floatWalker{walker: g.walker(sample), words: words, gray: gray}
	if words {
		w.order = g.patternFor("bigEndian", func(i int, bigEndian bool) int {
			if i%4 > 1 {
				return none
			}
			return i/4*2 + inWord(i%2, bigEndian)
		})
	}
	unit, cell := g.float32(1.0/math.MaxUint16), g.copyOf(imm(0))
	for _, along := range [][2]reg{{w.across, w.size}, {w.down, w.stride}} {
		g.Scope(func() {
			n := g.Reg()
			g.LSR(n, along[0], 1)
			g.SUB(n, n, imm(1))
			g.MADD(cell, n, along[1], cell)
		})
	}
	w.eachQuad(1, func() {
		refs, totals := w.taps(cell), g.Vecs(quad, b32)
		if gray {
			totals = totals[:1]
			for _, ref := range refs {
				g.DUPLane(ref, ref.Lane(0))
			}
		}
		if w.sum(totals, refs, false); !words {
			w.skipIfNaN(totals, refs)
		}
		step := b32 - sample // from the bytes of a source pixel to those of a result
		if gray {
			g.joinFirsts(refs[0], b32, refs)
			step += 2
		}
		for i, v := range totals {
			if g.FADD(v, v, refs[i]); words {
				g.FMUL(v, v, unit)
			}
			g.Store(w.dst.At(0), v)
			g.ADD(w.dst, w.dst, w.size.Times(step))
		}
	})
}

// taps returns a vector from each window, at an offset from its first tap.
func (w *floatWalker) taps(offset reg) (vs []vec) {
	for _, first := range w.firsts {
		v := w.loadPlus(b32, first, offset)
		if vs = append(vs, v); w.words {
			w.TBL(v, v, w.order)
			w.UCVTF(v, v)
		}
	}
	return vs
}

// skipIfNaN sums again, without the taps of no weight. Each adds either nothing or NaN, so only NaN calls for that.
func (w *floatWalker) skipIfNaN(totals, refs []vec) {
	check, done := w.Vec(b32), w.NewLabel("numbers")
	w.VMOV(check, totals[0])
	for _, v := range totals[1:] {
		w.FMAX(check, check, v)
	}
	w.FMAXV(check, check)
	w.FCMP(check, check)
	w.BCond(a64.VC, done)
	for _, ref := range refs {
		w.FSUB(check, ref, ref)
		w.FCMEQ(check, check, check)
		w.VAND(ref, ref, check)
	}
	w.sum(totals, refs, true)
	w.Place(done)
}

// sum sets totals to the weighted sums of the taps' differences from refs.
func (w *floatWalker) sum(totals, refs []vec, skipping bool) {
	// addTerm takes the weight in a lane, or with a lane of −1, all of them.
	addTerm := func(sum, v, weights vec, lane int) {
		w.Scope(func() {
			if lane < 0 {
				w.FMUL(v, v, weights)
			} else {
				w.FMUL(v, v, weights.Lane(lane))
			}
			if skipping {
				unused := w.Vec(b32)
				w.Zero(unused)
				if w.FCMEQ(unused, weights, unused); lane >= 0 {
					w.DUPLane(unused, unused.Lane(lane))
				}
				w.BIC(v, v, unused)
			}
			w.FADD(sum, sum, v)
		})
	}
	w.Scope(func() {
		column, wx, left, done := w.copyOf(imm(0)), w.copyOf(w.wx), w.copyOf(w.across), w.NewLabel("summed")
		w.Zero(totals...)
		taps := 1
		if w.gray {
			taps = 4
		}
		w.CountDown("columns", left, taps, func() {
			sums, weights, at, wy := w.Vecs(quad, b32), w.Vec(b32), w.copyOf(column), w.copyOf(w.wy)
			w.Zero(sums...)
			w.Repeat("rows", w.down, 1, func() {
				w.Load(wy.Next(batchBytes), weights)
				for i, tap := range w.taps(at) {
					w.FSUB(tap, tap, refs[i])
					addTerm(sums[i], tap, weights, i)
				}
				w.ADD(at, at, w.stride)
			})
			w.ADD(column, column, w.size.Times(size(taps/2)))
			if !w.gray {
				w.Load(wx.Next(batchBytes), weights)
				for i, sum := range sums {
					addTerm(totals[i], sum, weights, i)
				}
				return
			}
			w.transpose4(sums)
			for c, sum := range sums {
				if c == 2 {
					w.CMP(left, imm(2))
					w.BCond(a64.EQ, done)
				}
				w.Load(wx.Next(batchBytes), weights)
				addTerm(totals[0], sum, weights, -1)
			}
		})
		w.Place(done)
	})
}

// Monotone is the twin of generic.monotone.
func (g gen) Monotone() {
	dst, src, offsets, stride, pixel := g.Param("dst"), g.Param("src"), g.Param("offsets"), g.Param("stride"), g.bytesParam("channels", b32)
	xs, ys, mask, unit := g.Param("xs"), g.Param("ys"), g.constant(b32, 1<<row.FineBits-1), g.float32(1.0/(1<<row.FineBits))
	c := curve{g, g.float32(0), g.float32(0.5), g.float32(3)}
	fraction := func(p reg) vec {
		t := g.Vec(b32)
		g.LoadSplat(p.Next(4), t)
		g.VAND(t, t, mask)
		g.UCVTF(t, t)
		g.FMUL(t, t, unit)
		return t
	}
	g.CountDown("pixel", g.Len("offsets"), 1, func() {
		line, across, t := g.Reg(), g.Vecs(4, b32), fraction(xs)
		g.LoadInt(a64.Int32, line, offsets.Next(4))
		g.ADD(line, line, src)
		for _, result := range across {
			g.Scope(func() {
				taps, at := g.Vecs(4, b32), g.copyOf(line)
				for _, v := range taps {
					g.Load(at.At(0), v)
					g.ADD(at, at, pixel)
				}
				c.at(result, taps, t)
			})
			g.ADD(line, line, stride)
		}
		c.at(t, across, fraction(ys))
		g.Store(dst.At(0), t)
		g.ADD(dst, dst, pixel)
	})
}

// A curve is the twin of generic.monotoneCurve.
type curve struct {
	gen
	nought, half, three vec
}

// do returns a new vector, with the result of an instruction.
func (g gen) do(instruction func(d, a, b vec), a, b vec) vec {
	v := g.Vec(b32)
	instruction(v, a, b)
	return v
}

func (g curve) slope(before, after vec) (mean, slope vec) {
	mean, slope = g.do(g.FADD, before, after), g.do(g.FMAX, before, after)
	g.FMUL(mean, mean, g.half)
	g.FMIN(slope, slope, g.nought)
	g.FMUL(slope, slope, g.three)
	g.FMAX(slope, slope, mean)
	g.Scope(func() {
		most := g.do(g.FMIN, before, after)
		g.FMAX(most, most, g.nought)
		g.FMUL(most, most, g.three)
		g.FMIN(slope, slope, most)
	})
	return mean, slope
}

// at sets y, which is none of the others. It destroys the outer two of v.
func (g curve) at(y vec, v []vec, t vec) {
	rise := g.do(g.FSUB, v[2], v[1])
	g.FSUB(v[0], v[1], v[0])
	g.FSUB(v[3], v[3], v[2])
	all, start := g.slope(v[0], rise)
	second, end := g.slope(rise, v[3])
	g.FADD(all, all, second)
	g.FADD(y, start, end)
	g.FSUB(y, y, g.do(g.FADD, rise, rise))
	g.FSUB(rise, rise, start)
	g.FSUB(rise, rise, y)
	for _, coef := range []vec{rise, start, v[1]} {
		g.mulAdd(y, y, t, coef)
	}
	g.FADD(all, all, y)
	g.FSUB(all, all, all)
	g.FMAX(y, y, g.do(g.FMIN, v[1], v[2]))
	g.FMIN(y, y, g.do(g.FMAX, v[1], v[2]))
	g.FADD(y, y, all)
	g.BIT(y, v[1], g.do(g.FCMEQ, t, g.nought))
}
