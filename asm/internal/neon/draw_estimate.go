package neon

import (
	"math"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// EstimateStrip is the twin of generic.estimateStrip, for at least four pixels.
func (g gen) EstimateStrip() {
	dst, src, stride, n := g.Param("dst"), g.Param("src"), g.Param("stride"), g.Len("dst")
	sign, all := g.constant(b32, math.MinInt32), g.constant(b64, -1)
	g.LSR(n, n, imm(bits.TrailingZeros(4*row.EstimateRows)))
	g.cases("size", g.Param("size"), []int{4, 8}, func(bytes int) {
		pickers, depth := make([]vec, vecBytes/bytes), bytes/4
		for x := range pickers {
			pickers[x] = g.pattern(func(i int) int { return [...]int{none, none, x*bytes + i/4*depth, x*bytes + (i/4+1)*depth - 1}[i%4] })
		}
		g.overlapping(n, len(pickers), func(i reg) {
			from, to, rows, pixel := g.sum(src, i.Times(b16+size(depth))), g.Reg(), g.Vecs(row.EstimateRows, b8), g.Vecs(row.EstimateRows, b32)
			g.MADD(to, i, g.copyOf(imm(row.StripBytes)), dst)
			for _, v := range rows {
				g.Load(from.At(0), v)
				g.ADD(from, from, stride)
				g.VAND(all, all, v)
			}
			for x, picker := range pickers {
				for r, v := range pixel {
					g.TBL(v, rows[r], picker)
					g.VEOR(v, v, sign)
					g.SCVTF(v, v)
				}
				g.Store(to.At(x*row.StripBytes), pixel...)
			}
		})
		if bytes == 4 {
			g.alphasAsColors(all)
		}
	})
	g.returnLackingAlpha(all)
}

// EstimateAcross is the twin of generic.estimateAcross.
func (g gen) EstimateAcross() { g.sumStrip(b32, func([]vec) {}) }

// EstimateDown is the twin of generic.estimateDown, for at least a batch.
func (g gen) EstimateDown() {
	dst, doubts, n := g.Param("dst"), g.Param("doubts"), g.Len("dst")
	low, high := g.splatParam(b32, "low"), g.splatParam(b32, "high")
	g.LSR(n, n, 2)
	g.sumRing(b32, n, func(i reg, sums []vec) {
		for _, v := range sums {
			g.FCVTNS(v, v)
		}
		biased := g.Vecs(len(sums), b32)
		levels := func(bias vec) []vec {
			for k, v := range biased {
				g.VADD(v, sums[k], bias)
			}
			return g.narrowed(g.halved(biased, b16, 1), b8, g.SQXTUN)
		}
		highs, lows := levels(high), levels(low)
		for k, v := range lows {
			g.VSUB(v, highs[k], v)
		}
		g.storeAt(dst, i, b32, highs)
		g.storeAt(doubts, i, b32, lows)
	})
}
