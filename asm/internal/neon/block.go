package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// eachBlock calls finish with the sums of each output of a row.Block, by each part of its weights, for some columns from i on.
// A part is a parameter and a vector, which lies below V16, as a factor must. widen gives the samples of a row in 16-bit lanes.
func (g gen) eachBlock(parts []string, weights []vec, sample size, widen func(bytes []vec) []vec, finish func(which int, i reg, sums [][]vec)) {
	src, firstOffsets, rows, columns := g.Param("src"), g.Param("offsets"), g.Len("offsets"), width/len(parts)*sample.Bytes()
	g.overlapping(g.Param("width"), columns, func(i reg) {
		var sums [2][][]vec
		var next []reg
		for part, name := range parts {
			next = append(next, g.Param(name))
			for which := range sums {
				sums[which] = append(sums[which], g.Vecs(columns/sample.Bytes()/4, b32))
				g.Zero(sums[which][part]...)
			}
		}
		column, offsets := g.sum(src, i), g.copyOf(firstOffsets)
		g.Repeat("pair", rows, 2, func() {
			at, used := [2]reg{g.Reg(), g.Reg()}, g.Reg()
			g.LDP(at[0], at[1], offsets.Next(16))
			var samples [2][]vec
			for r := range samples {
				samples[r] = widen(g.loadAt(columns/vecBytes, b8, column, at[r]))
			}
			for part, w := range weights {
				g.LoadFirst(next[part].At(0), w.As(b64))
				for which, own := range sums {
					g.LoadInt(a64.Int32, used, next[part].Next(4))
					g.If("sum", used, func() { g.addPair(own[part], samples, w, 2*which) })
				}
			}
		})
		for which, own := range sums {
			g.Scope(func() { finish(which, i, own) })
		}
	})
}

// addPair adds two rows to sums, by the weights from the given lane on.
func (g gen) addPair(sums []vec, rows [2][]vec, weights vec, lane int) {
	for r, line := range rows {
		for j, sum := range sums {
			g.SMLAL(sum, line[j/2].Half(j%2), weights.Lane(lane+r))
		}
	}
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
	weights, dst := g.Vecs(1, b16), [2]reg{g.Param("first"), g.Param("second")}
	run := func(more int, widen func(bytes []vec) []vec) {
		round := g.toWide(more)
		g.eachBlock([]string{"weights"}, weights, b8, widen, func(which int, i reg, sums [][]vec) { g.storeAt(dst[which], i, b16, round(sums[0])) })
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

// SumFine is the twin of generic.sumFine.
func (g gen) SumFine() {
	weights, dst, lowShift := g.Vecs(2, b16), [2]reg{g.Param("first"), g.Param("second")}, g.constant(b32, -row.LowBits)
	g.cases("source", g.Param("source"), []int{int(row.Bytes), int(row.Words), int(row.BigWords)}, func(kind int) {
		source, sample, widen := row.Source(kind), b8, g.widenInPlace
		scale, bias := g.float32(source.FineScale()), g.float32(source.Bias())
		if source != row.Bytes {
			sample, widen = b16, g.signedWords(source)
		}
		g.eachBlock([]string{"weights", "low"}, weights, sample, widen, func(which int, i reg, sums [][]vec) {
			g.storeAt(dst[which], i, b32-sample, g.joinFine(sums[0], sums[1], lowShift, scale, bias))
		})
	})
}

// signedWords returns what makes the words of a source signed, and puts them in the machine's order.
func (g gen) signedWords(source row.Source) func(bytes []vec) []vec {
	flip, swap := g.constant(b32, int64(source.Flip())), g.pattern(func(i int) int { return i ^ 1 })
	return func(bytes []vec) (words []vec) {
		for _, v := range bytes {
			g.VEOR(v, v, flip)
			if source == row.BigWords {
				g.TBL(v, v, swap)
			}
			words = append(words, v.As(b16))
		}
		return words
	}
}
