package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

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

// toWide returns what rounds int32 sums with shift+more extra fraction bits to wide samples. It destroys them.
func (g gen) toWide(more int) func(sums []vec) []vec {
	by := g.shiftRight(b32, more)
	return func(sums []vec) []vec {
		for _, v := range sums {
			g.SRSHL(v, v, by)
		}
		return g.narrowed(sums, b16, g.SQXTN)
	}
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

// A summer is some columns of one row of a row.Sums.
type summer struct {
	gen
	sample                 size
	taps, index, weights   reg // the last two move on with each tap
	column, mask, rowBytes reg
}

// eachSum stores what body makes of each step of columns in each row. Weights are as large as the source's samples.
// dstStride counts in units of unit.
func (g gen) eachSum(in, out, unit size, step int, body func(s summer) []vec) {
	dst, src, index, weights, n := g.Param("dst"), g.Param("src"), g.Param("index"), g.Param("weights"), g.Param("width")
	g.Scope(func() { g.ADD(src, src, g.Param("first").Times(in)) })
	s, dstStride := summer{gen: g, sample: in, taps: g.Param("taps"), mask: g.Param("mask"), rowBytes: g.bytesParam("srcStride", in)}, g.bytesParam("dstStride", unit)
	g.CountDown("row", g.Param("rows"), 1, func() {
		g.overlapping(n, step, func(i reg) {
			s.index, s.weights, s.column = g.copyOf(index), g.copyOf(weights), g.sum(src, i.Times(in))
			g.storeAt(dst, i, out, body(s))
		})
		g.ADD(dst, dst, dstStride)
		g.ADD(index, index, s.taps.Times(b32))
		g.ADD(weights, weights, s.taps.Times(in))
	})
}

// nextTap returns n vectors of it.
func (s summer) nextTap(n int) []vec {
	at := s.Reg()
	s.LoadInt(a64.Int32, at, s.index.Next(4))
	s.AND(at, at, s.mask)
	s.MADD(at, at, s.rowBytes, s.column)
	return s.load(n, s.sample, at.At(0))
}

// SumWide is the twin of generic.sumWide.
func (g gen) SumWide() {
	pair, round := g.Vec(b16), g.toWide(0)
	g.eachSum(b16, b16, b16, width, func(s summer) []vec {
		sums := g.Vecs(width/4, b32)
		g.peeled("taps", s.taps, 2, func(k int) {
			g.LoadFirst(s.weights.Next(4), pair.As(b32))
			for r := range 2 {
				samples := s.nextTap(width / 8)
				for j, sum := range sums {
					g.signedProduct(k+r)(sum, samples[j/2].Half(j%2), pair.Lane(r))
				}
			}
		})
		return round(sums)
	})
}

// SumWideToBytes is the twin of generic.sumWideToBytes.
func (g gen) SumWideToBytes() {
	narrow := g.narrower()
	g.eachSum(b16, b8, b8, width, func(s summer) []vec {
		sums, weight := g.Vecs(width/8, b16), g.Vec(b16)
		g.peeled("tap", s.taps, 1, func(k int) {
			g.LoadSplat(s.weights.Next(2), weight)
			for i, v := range s.nextTap(len(sums)) {
				if k == 0 {
					g.SQRDMULH(sums[i], v, weight)
				} else {
					g.SQRDMULH(v, v, weight)
					g.VADD(sums[i], sums[i], v)
				}
			}
		})
		return narrow(sums)
	})
}

// SumFloats is the twin of generic.sumFloats.
func (g gen) SumFloats() {
	g.Switch(g.Param("kind"), func() {
		g.eachSum(b32, b32, b32, row.Batch, func(s summer) []vec {
			sums := g.Vecs(batchVecs, b32)
			s.sumFloats(sums)
			return sums
		})
	}, a64.Case{Name: "transposed", Value: imm(row.Transposed), Body: g.sumTransposed})
}

// sumFloats sets sums, and moves on to the taps of the next row.
func (s summer) sumFloats(sums []vec) {
	first, left, weight := s.nextTap(len(sums)), s.Reg(), s.Vec(b32)
	s.Zero(sums...)
	s.SUB(left, s.taps, imm(1))
	s.ADD(s.weights, s.weights, imm(4))
	s.If("tap", left, func() {
		s.CountDown("tap", left, 1, func() {
			s.LoadSplat(s.weights.Next(4), weight)
			for i, v := range s.nextTap(len(sums)) {
				s.FSUB(v, first[i], v)
				s.FMLS(sums[i], v, weight)
			}
		})
	})
	for i, sum := range sums {
		s.FADD(sum, sum, first[i])
	}
}

// sumTransposed is SumFloats for row.Transposed. It turns four outputs back into rows while they are in registers.
func (g gen) sumTransposed() {
	dst, dstStride, index, weights := g.Param("dst"), g.bytesParam("dstStride", b32), g.Param("index"), g.Param("weights")
	s := summer{gen: g, sample: b32, taps: g.Param("taps"), column: g.Param("src"), mask: g.Param("mask"), rowBytes: g.bytesParam("srcStride", b32)}
	g.Scope(func() { g.ADD(s.column, s.column, g.Param("first").Times(b32)) })
	g.overlapping(g.Param("rows"), row.TransposedRows, func(i reg) {
		listed, out := g.Reg(), g.sum(dst, i.Times(b32))
		g.MUL(listed, i, s.taps)
		s.index, s.weights = g.sum(index, listed.Times(b32)), g.sum(weights, listed.Times(b32))
		var sums [row.TransposedRows][]vec
		for output := range sums {
			sums[output] = g.Vecs(batchVecs, b32)
			g.Scope(func() { s.sumFloats(sums[output]) })
		}
		for v := range batchVecs {
			rows := []vec{sums[0][v], sums[1][v], sums[2][v], sums[3][v]}
			g.Scope(func() { g.transpose4(rows) })
			for _, part := range rows {
				g.Store(out.At(0), part)
				g.ADD(out, out, dstStride)
			}
		}
	})
}

// SumFloatsToWords is the twin of generic.sumFloatsToWords.
func (g gen) SumFloatsToWords() {
	full, most, weight := g.float32(math.MaxUint16), g.float32(row.MostWordAlpha), g.Vec(b32)
	order, limit := g.shuffleIf("bigEndian", func(i int) int { return i ^ 1 }), g.shuffleIf("clampAlpha", func(i int) int { return i | 6 })
	g.eachSum(b32, b16, b8, width, func(s summer) []vec {
		sums := g.Vecs(width/4, b32)
		g.Zero(sums...)
		g.Repeat("tap", s.taps, 1, func() {
			g.LoadSplat(s.weights.Next(4), weight)
			for i, v := range s.nextTap(len(sums)) {
				g.FMLA(sums[i], v, weight)
			}
		})
		alpha, over := g.Vec(b32), g.Vec(b32)
		// Positive floats are in the order of their bits, and a negative one may pass the test.
		g.ifDividing(func() a64.Lane { return g.greatest(sums, b32).Lane(3) }, most, func() {
			for _, sum := range sums {
				g.DUPLane(alpha, sum.Lane(3))
				g.FCMGT(over, alpha, most)
				g.FDIV(alpha, full, alpha)
				g.FMUL(alpha, alpha, sum)
				g.BIT(sum, alpha, over)
			}
		})
		for _, sum := range sums {
			g.FCVTNS(sum, sum)
		}
		words := g.narrowed(sums, b16, g.SQXTUN)
		for _, v := range words {
			g.TBL(alpha, v, limit)
			g.UMIN(v, v, alpha.As(b16))
			g.TBL(v, v, order)
		}
		return words
	})
}
