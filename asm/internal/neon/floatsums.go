package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// sumDifferences returns a batch of the sums that row.Ops.SumFloats defines,
// over 1+more taps. Each call of nextTap emits the loads of the next tap.
func (g gen) sumDifferences(more, weights reg, nextTap func() []vec) []vec {
	refs, sums := nextTap(), g.Vecs(batchVecs, b32)
	g.Zero(sums...)
	g.If("tap", more, func() {
		next, weight := g.sum(weights, imm(4)), g.Vec(b32)
		g.Repeat("tap", more, 1, func() {
			g.LoadSplat(next.Next(4), weight)
			for i, v := range nextTap() {
				g.FSUB(v, v, refs[i])
				g.FMUL(v, v, weight)
				g.FADD(sums[i], sums[i], v)
			}
		})
	})
	for i, sum := range sums {
		g.FADD(sum, sum, refs[i])
	}
	return sums
}

// SumFloats is the twin of generic.sumFloats, for at least a batch and at least one tap.
func (g gen) SumFloats() {
	v := g.vertical()
	g.SUB(v.taps, v.taps, imm(1))
	g.overlapping(v.n, row.Batch, func(i reg) {
		column, offsets, offset := g.sum(v.src, i.Times(b32)), g.copyOf(v.offsets), g.Reg()
		g.storeAt(v.dst, i, b32, g.sumDifferences(v.taps, v.weights, func() []vec {
			g.LoadInt(a64.Int64, offset, offsets.Next(8))
			return g.loadAt(batchVecs, b32, column, offset)
		}))
	})
}

// FilterFloats is the twin of generic.filterFloats, for at least one pixel.
func (g gen) FilterFloats() {
	dst, src, counts, index, weights := g.Param("dst"), g.Param("src"), g.Param("counts"), g.Param("index"), g.Param("weights")
	channels, pixelBytes, origin := g.Param("channels"), g.copyOf(imm(batchBytes)), g.Param("origin")
	g.MUL(pixelBytes, pixelBytes, channels)
	g.MUL(origin, origin, pixelBytes)
	g.SUB(src, src, origin)
	g.CountDown("pixel", g.Len("counts"), 1, func() {
		taps, more, channel := g.Reg(), g.Reg(), g.copyOf(src)
		g.LoadInt(a64.Int32, taps, counts.Next(4))
		g.SUB(more, taps, imm(1))
		g.Repeat("channel", channels, 1, func() {
			next, at := g.copyOf(index), g.Reg()
			g.Store(dst.Next(batchBytes), g.sumDifferences(more, weights, func() []vec {
				g.LoadInt(a64.Int32, at, next.Next(4))
				g.MADD(at, at, pixelBytes, channel)
				return g.load(batchVecs, b32, at.At(0))
			})...)
			g.ADD(channel, channel, imm(batchBytes))
		})
		g.ADD(index, index, taps.Times(b32))
		g.ADD(weights, weights, taps.Times(b32))
	})
}

// Transpose is the twin of generic.transpose. It turns a batch of rows by four
// columns at a time, so that it stores whole cache lines.
func (g gen) Transpose() {
	dst, src, cols := g.Param("dst"), g.Param("src"), g.Param("cols")
	dstStride, srcStride := g.bytesParam("dstStride", b32), g.bytesParam("srcStride", b32)
	g.CountDown("strip", g.Param("rows"), row.Batch, func() {
		to, column, from := g.copyOf(dst), g.copyOf(src), g.Reg()
		g.Repeat("columns", cols, 4, func() {
			g.MOV(from, column)
			vs := g.Vecs(row.Batch, b32)
			for _, v := range vs {
				g.Load(from.At(0), v)
				g.ADD(from, from, srcStride)
			}
			for i := 0; i < len(vs); i += 4 {
				g.Scope(func() { g.transpose4(vs[i : i+4]) })
			}
			for c := range 4 {
				g.Store(to.At(0), vs[c], vs[4+c], vs[8+c], vs[12+c])
				g.ADD(to, to, dstStride)
			}
			g.ADD(column, column, imm(vecBytes))
		})
		g.ADD(dst, dst, imm(batchBytes))
		g.MADD(src, srcStride, g.copyOf(imm(row.Batch)), src)
	})
}

// transpose4 transposes four vectors in place.
func (g gen) transpose4(vs []vec) {
	pairs := g.Vecs(4, b32)
	for i, p := range pairs {
		g.TRN(i%2, p, vs[i&^1], vs[i|1])
	}
	for i, v := range vs {
		g.TRN(i/2, v.As(b64), pairs[i%2], pairs[2+i%2])
	}
}
