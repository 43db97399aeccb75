package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// SumRounded is the twin of generic.sumRounded, for rows of at least width bytes.
// It sums the high and the low parts of the weights apart.
func (g gen) SumRounded() {
	dst, src, starts, weights, taps := g.Param("dst"), g.Param("src"), g.Param("starts"), g.Param("weights"), g.Param("taps")
	n, dstStride, srcStride, origin, last := g.Param("width"), g.Param("dstStride"), g.Param("srcStride"), g.Param("origin"), g.Param("last")
	parts := g.Vec(b16)
	g.CountDown("row", g.Len("starts"), 1, func() {
		window := g.Reg()
		g.LoadInt(a64.Int32, window, starts.Next(4))
		g.SUB(window, window, origin)
		g.MUL(window, window, srcStride)
		g.limitTo(window, last)
		g.ADD(window, window, src)
		g.overlapping(n, width, func(i reg) {
			tap, weight, high, low := g.sum(window, i), g.copyOf(weights), g.Vecs(width/4, b32), g.Vecs(width/4, b32)
			g.peeled("taps", taps, 2, func(k int) {
				g.LoadFirst(weight.Next(8), parts.As(b64))
				for r := range 2 {
					samples := g.widened(g.load(width/vecBytes, b8, tap.At(0)), 0)
					g.ADD(tap, tap, srcStride)
					for j := range high {
						g.signedProduct(k+r)(high[j], samples[j/2].Half(j%2), parts.Lane(r))
						g.signedProduct(k+r)(low[j], samples[j/2].Half(j%2), parts.Lane(2+r))
					}
				}
			})
			for j, v := range high {
				g.SHL(v, v, row.RoundedLowBits)
				g.VADD(v, v, low[j])
			}
			// The half lies in the upper 16 bits, so the lower ones can go first.
			g.storeAt(dst, i, b8, g.narrowed(g.halved(high, b16, 1), b8, func(d a64.Half, v vec) { g.SQRSHRUN(d, v, row.RoundedBits-16) }))
		})
		g.ADD(dst, dst, dstStride)
		g.ADD(weights, weights, taps.Times(b32))
	})
}

// DoubleChroma is the twin of generic.doubleChroma, for at least 32 results.
func (g gen) DoubleChroma() {
	dst, near, far, reach, cells := g.Param("dst"), g.Param("near"), g.Param("far"), g.Param("reach"), g.Len("dst")
	one, three, threeWords := g.constant(b8, 1), g.constant(b8, 3), g.constant(b16, 3)
	biases := []vec{g.splatParam(b16, "evenBias"), g.splatParam(b16, "oddBias")}
	g.LSR(cells, cells, imm(1))
	g.overlapping(cells, vecBytes, func(i reg) {
		var columns [3][]vec
		at := g.copyOf(i)
		for k := range columns {
			nearer, farther := g.loadPlus(b8, near, at), g.loadPlus(b8, far, at)
			columns[k] = g.Vecs(2, b16)
			for half, v := range columns[k] {
				g.UMULL(v, nearer.Half(half), three.Half(half))
				g.UMLAL(v, farther.Half(half), one.Half(half))
			}
			g.ADD(at, at, reach)
		}
		for half, own := range columns[1] {
			even, odd := columns[0][half], columns[2][half]
			for k, v := range []vec{even, odd} {
				g.MLA(v, own, threeWords)
				g.VADD(v, v, biases[k])
				g.USHR(v, v, 4)
			}
			g.TRN(0, even.As(b8), even, odd)
		}
		g.storeAt(dst, i, b16, columns[0])
	})
}

// Standardise is the twin of generic.standardise, for at least a batch.
func (g gen) Standardise() {
	dst, src, means, stds := g.Param("dst"), g.Param("src"), g.Param("mean"), g.Param("std")
	high, low := g.float32(row.UnitHigh), g.float32(row.UnitLow)
	g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
		words, mean, std := g.widened(g.loadAt(1, b8, src, i), 0), g.loadAt(batchVecs, b32, means, i), g.loadAt(batchVecs, b32, stds, i)
		values := g.Vecs(batchVecs, b32)
		for j, v := range values {
			bytes := g.Vec(b32)
			g.USHLL(bytes, words[j/2].Half(j%2), 0)
			g.UCVTF(bytes, bytes)
			g.FMUL(v, bytes, low)
			g.FMLA(v, bytes, high)
			g.FSUB(v, v, mean[j])
			g.FDIV(v, v, std[j])
		}
		g.storeAt(dst, i, b32, values)
	})
}

// ToHalves is the twin of generic.toHalves, for at least a batch.
func (g gen) ToHalves() {
	dst, src := g.Param("dst"), g.Param("src")
	g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
		g.storeAt(dst, i, b16, g.narrowed(g.loadAt(batchVecs, b32, src, i), b16, g.FCVTN))
	})
}
