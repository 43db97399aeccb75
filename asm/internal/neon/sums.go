package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// A rounding turns int32 sums, which it may destroy, into samples.
type rounding struct {
	sample size
	apply  func(sums []vec) []vec
}

// shiftRight returns the operand with which SSHL and SRSHL shift right by the
// parameter shift, plus more.
func (g gen) shiftRight(lane size, more int) vec {
	v := g.Vec(lane)
	g.Scope(func() {
		by := g.copyOf(imm(-more))
		g.SUB(by, by, g.Param("shift"))
		g.DUP(v, by)
	})
	return v
}

// toWide rounds sums with shift+more extra fraction bits to wide samples.
func (g gen) toWide(more int) rounding {
	by := g.shiftRight(b32, more)
	return rounding{b16, func(sums []vec) []vec {
		for _, v := range sums {
			g.SRSHL(v, v, by)
		}
		return g.narrowed(sums, b16, g.SQXTN)
	}}
}

// wideToBytes rounds sums of wide samples to bytes. At least 20 bits go, so
// the low 16 cannot affect the rounding and are dropped first.
func (g gen) wideToBytes() rounding {
	by, clamp := g.shiftRight(b16, row.WideBits-16), g.alphaClamp()
	full := g.constant(b32, row.WideScale)
	g.Scope(func() { g.SSHL(full, full, g.splatParam(b32, "shift")) })
	return rounding{b8, func(sums []vec) []vec {
		g.dividePixels(sums, full, 0)
		high := g.halved(sums, b16, 1)
		for _, v := range high {
			g.SRSHL(v, v, by)
		}
		bytes := g.narrowed(high, b8, g.SQXTUN)
		clamp(bytes...)
		return bytes
	}}
}

// peeled runs body n/step ≥ 1 times. The first run, with k = 0, is apart from
// the loop of the others, with k = 1.
func (g gen) peeled(name string, n reg, step int, body func(k int)) {
	g.Scope(func() {
		left := g.Reg()
		g.SUB(left, n, imm(step))
		g.Scope(func() { body(0) })
		g.If(name, left, func() { g.CountDown(name, left, step, func() { body(1) }) })
	})
}

// vertical holds the parameters of a vertical sum: an even number of taps,
// and at least width samples. It ignores ahead, and leaves prefetching to the
// hardware.
type vertical struct {
	gen
	dst, n, src, offsets, taps, weights reg
}

func (g gen) vertical() vertical {
	return vertical{g, g.Param("dst"), g.Len("dst"), g.Param("src"), g.Param("offsets"), g.Len("offsets"), g.Param("weights")}
}

// eachPair loads width samples from column i of two rows at a time. body must
// move weights on. k is 0 for the first pair only.
func (g vertical) eachPair(i reg, sample size, body func(k int, weights reg, rows [2][]vec)) {
	g.Scope(func() {
		column, offsets, weights := g.sum(g.src, i.Times(sample)), g.copyOf(g.offsets), g.copyOf(g.weights)
		g.peeled("taps", g.taps, 2, func(k int) {
			a, b, n := g.Reg(), g.Reg(), width/sample.Lanes()
			g.LDP(a, b, offsets.Next(16))
			body(k, weights, [2][]vec{g.loadAt(n, sample, column, a), g.loadAt(n, sample, column, b)})
		})
	})
}

// sumRows is the twin of generic.sumRows and the narrowing after it.
func (g vertical) sumRows(sample size, round rounding) {
	pair := g.Vec(b16)
	g.overlapping(g.n, width, func(i reg) {
		sums := g.Vecs(width/4, b32)
		g.eachPair(i, sample, func(k int, weights reg, rows [2][]vec) {
			g.LoadFirst(weights.Next(4), pair.As(b32))
			for r, samples := range rows {
				g.Scope(func() {
					if sample == b8 {
						samples = g.widened(samples, 0)
					}
					for j, sum := range sums {
						g.signedProduct(k+r)(sum, samples[j/2].Half(j%2), pair.Lane(r))
					}
				})
			}
		})
		g.storeAt(g.dst, i, round.sample, round.apply(sums))
	})
}

// widened returns bytes in 16-bit lanes, shifted left.
func (g gen) widened(bytes []vec, by int) []vec {
	out := g.Vecs(2*len(bytes), b16)
	for i, v := range out {
		g.USHLL(v, bytes[i/2].Half(i%2), by)
	}
	return out
}

// Widen is the twin of generic.widen, for at least width samples.
func (g gen) Widen() {
	dst, src := g.Param("dst"), g.Param("src")
	g.overlapping(g.Len("dst"), width, func(i reg) {
		g.storeAt(dst, i, b16, g.widened(g.loadAt(width/vecBytes, b8, src, i), row.WideBits))
	})
}

// SumBytes, SumWide and SumWideToBytes are the twins of generic's, under the conditions of vertical.

func (g gen) SumBytes()       { g.vertical().sumRows(b8, g.toWide(-row.WideBits)) }
func (g gen) SumWide()        { g.vertical().sumRows(b16, g.toWide(0)) }
func (g gen) SumWideToBytes() { g.vertical().sumRows(b16, g.wideToBytes()) }

// SumCoarse is the twin of generic.sumCoarse, under the conditions of
// vertical. No instruction multiplies unsigned by signed bytes, so it takes 128
// from each sample and adds 128 times the weights back.
func (g gen) SumCoarse() {
	v := g.vertical()
	total, next := g.copyOf(imm(0)), g.copyOf(v.weights)
	g.Repeat("total", v.taps, 1, func() {
		weight := g.Reg()
		g.LoadInt(a64.Int8, weight, next.Next(1))
		g.ADD(total, total, weight)
	})
	g.LSL(total, total, 7)
	bias, sign := g.splat(b16, total), g.constant(b8, 0x80)

	g.overlapping(v.n, width, func(i reg) {
		sums := g.Vecs(width/8, b16)
		v.eachPair(i, b8, func(k int, weights reg, rows [2][]vec) {
			for r, samples := range rows {
				weight := g.Vec(b8)
				g.LoadSplat(weights.Next(1), weight)
				for _, s := range samples {
					g.VEOR(s, s, sign)
				}
				for j, sum := range sums {
					g.signedProduct(k+r)(sum, samples[j/2].Half(j%2), weight.Half(j%2))
				}
			}
		})
		for _, sum := range sums {
			g.VADD(sum, sum, bias)
		}
		g.storeAt(v.dst, i, b16, sums)
	})
}
