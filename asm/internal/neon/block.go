package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// eachBlock calls finish with both sums of a row.Block, for width columns from i on. widen
// gives the samples of a row in 16-bit lanes. weights lies below V16, as a factor must.
func (g gen) eachBlock(weights vec, widen func(bytes []vec) []vec, finish func(i reg, sums [2][]vec)) {
	src, firstOffsets, firstWeights, rows := g.Param("src"), g.Param("offsets"), g.Param("weights"), g.Len("offsets")
	g.overlapping(g.Param("width"), width, func(i reg) {
		sums := [2][]vec{g.Vecs(width/4, b32), g.Vecs(width/4, b32)}
		g.Zero(sums[0]...)
		g.Zero(sums[1]...)
		column, offsets, next := g.sum(src, i), g.copyOf(firstOffsets), g.copyOf(firstWeights)
		g.Repeat("pair", rows, 2, func() {
			at, used := [2]reg{g.Reg(), g.Reg()}, g.Reg()
			g.LDP(at[0], at[1], offsets.Next(16))
			g.LoadFirst(next.At(0), weights.As(b64))
			var samples [2][]vec
			for r := range samples {
				samples[r] = widen(g.loadAt(width/vecBytes, b8, column, at[r]))
			}
			for which, own := range sums {
				g.LoadInt(a64.Int32, used, next.Next(4))
				g.If("sum", used, func() {
					for r, line := range samples {
						for j, sum := range own {
							g.SMLAL(sum, line[j/2].Half(j%2), weights.Lane(2*which+r))
						}
					}
				})
			}
		})
		finish(i, sums)
	})
}

// widenInPlace is widened, but half the results take the registers of the bytes.
func (g gen) widenInPlace(bytes []vec) (words []vec) {
	for _, v := range bytes {
		low := g.Vec(b16)
		g.USHLL(low, v.Half(0), 0)
		g.USHLL(v.As(b16), v.Half(1), 0)
		words = append(words, low, v.As(b16))
	}
	return words
}

// SumBytes is the twin of generic.sumBytes.
func (g gen) SumBytes() {
	weights, dst := g.Vec(b16), [2]reg{g.Param("first"), g.Param("second")}
	run := func(more int, widen func(bytes []vec) []vec) {
		round := g.toWide(more)
		g.eachBlock(weights, widen, func(i reg, sums [2][]vec) {
			for which, own := range sums {
				g.Scope(func() { g.storeAt(dst[which], i, b16, round(own)) })
			}
		})
	}
	g.either("straight", func() {
		alphas, middle := g.pattern(func(i int) int { return i&8 | 6 | i&1 }), g.constant(b64, -128<<48|128<<32|128<<16|128).As(b16)
		colours, alpha := g.constant(b64, 1<<48-1), g.Vec(b16)
		run(1, func(bytes []vec) []vec {
			words := g.widenInPlace(bytes)
			for _, v := range words {
				g.TBL(alpha, v, alphas)
				g.VAND(v, v, colours)
				g.VSUB(v, v, middle)
				g.VMUL(v, v, alpha)
			}
			return words
		})
	}, func() { run(-row.WideBits, g.widenInPlace) })
}

// SumBytesFine is the twin of generic.sumBytesFine.
func (g gen) SumBytesFine() {
	weights, dst, scale := g.Vec(b16), g.Param("dst"), g.float32(row.Bytes.FineScale())
	g.eachBlock(weights, g.widenInPlace, func(i reg, sums [2][]vec) { g.storeAt(dst, i, b32, g.joinFine(sums[0], sums[1], scale)) })
}
