package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// SumRounded is the twin of generic.sumRounded, for rows of at least a vector.
// It sums the high and the low parts of the weights apart.
func (g *gen) SumRounded() {
	unpack, half := g.plainPairs(), g.stash(g.dwords(1<<(row.RoundedBits-1)))
	dst, starts, weights, srcStride := base("dst"), base("starts"), base("weights"), integer("srcStride")
	g.repeat("row", starts, spill(end("starts", 4)), func() {
		window := GP64()
		MOVLQSX(at(starts), window)
		SUBQ(arg("origin"), window)
		IMULQ(srcStride, window)
		limitTo(window, "last")
		ADDQ(base("src"), window)
		nextWeights := address(index(weights, integer("taps"), 4))
		g.each(integer("width"), g.size, func(i scalar) {
			high, low := g.copies(4, g.zero()), g.copies(4, half)
			tap, weight := address(index(window, i, 1)), clone(weights)
			g.repeat("pair", weight, nextWeights, func() {
				pairs := unpack.pairs(at(tap), index(tap, srcStride, 1))
				for part, sums := range [][]vector{high, low} {
					w := g.do(VPBROADCASTD, at(weight).Offset(4*part))
					for v, sum := range sums {
						g.dot(sum, pairs[v], w)
					}
				}
				LEAQ(index(tap, srcStride, 2), tap)
				advance(weight, 8)
			})
			for v, sum := range low {
				VPADDD(g.do(VPSLLD, U8(row.RoundedLowBits), high[v]), sum, sum)
				VPSRAD(U8(row.RoundedBits), sum, sum)
			}
			VMOVUPS(g.do(VPACKUSWB, g.do(VPACKSSDW, low[3], low[2]), g.do(VPACKSSDW, low[1], low[0])), index(dst, i, 1))
		})
		MOVQ(nextWeights, weights)
		ADDQ(arg("dstStride"), dst)
		advance(starts, 4)
	})
}

// DoubleChroma is the twin of generic.doubleChroma, for at least a vector of results.
func (g *gen) DoubleChroma() {
	dst, near, far, reach, cells := base("dst"), base("near"), base("far"), integer("reach"), length("dst")
	words := func(name string) vector { return g.do(VPBROADCASTW, g.spread(integer(name)).AsX()) }
	three, evenBias, oddBias := g.words(3), words("evenBias"), words("oddBias")
	SHRQ(U8(1), cells)
	g.each(cells, g.size/2, func(i scalar) {
		var columns [3]vector
		for k := range columns {
			at := i
			if k > 0 {
				at = address(index(i, reach, uint8(k)))
			}
			nearer := g.do(VPMULLW, three, g.do(VPMOVZXBW, index(near, at, 1)))
			columns[k] = g.do(VPADDW, nearer, g.do(VPMOVZXBW, index(far, at, 1)))
		}
		own := g.do(VPMULLW, three, columns[1])
		sample := func(beside, bias vector) vector {
			return g.do(VPSRLW, U8(4), g.do(VPADDW, own, g.do(VPADDW, bias, beside)))
		}
		even, odd := sample(columns[0], evenBias), sample(columns[2], oddBias)
		VMOVUPS(g.do(VORPS, even, g.do(VPSLLW, U8(8), odd)), index(dst, i, 2))
	})
}

// Standardise is the twin of generic.standardise, for at least a batch.
func (g *gen) Standardise() {
	dst, src, mean, std := base("dst"), base("src"), base("mean"), base("std")
	high, low := g.floats(row.UnitHigh), g.floats(row.UnitLow)
	g.each(length("dst"), g.lanes(), func(i scalar) {
		bytes := g.do(VCVTDQ2PS, g.do(VPMOVZXBD, index(src, i, 1)))
		unit := into(g.do(VMULPS, low, bytes), VFMADD231PS, high, bytes)
		VMOVUPS(g.do(VDIVPS, index(std, i, 4), g.do(VSUBPS, index(mean, i, 4), unit)), index(dst, i, 4))
	})
}

// ToHalves is the twin of generic.toHalves, for at least a batch. It has the same steps, and so needs no F16C.
func (g *gen) ToHalves() {
	dst, src := base("dst"), base("src")
	unsigned, exponent, raise := g.dwords(math.MaxInt32), g.dwords(math.MaxInt32&^row.FractionMask), g.dwords(row.HalfDropped<<row.FractionBits)
	least, most := g.dwords(row.HalfLeastNormal), g.dwords(row.HalfOverflow)
	g.each(length("dst"), g.lanes(), func(i scalar) {
		v := g.load(index(src, i, 4))
		size := g.do(VPMINSD, most, g.do(VANDPS, unsigned, v))
		octave := g.do(VPMAXSD, least, g.do(VANDPS, exponent, size))
		rounder := g.do(VPADDD, raise, octave)
		places := g.do(VPSUBD, rounder, g.do(VADDPS, rounder, size))
		VPADDD(g.do(VPSRLD, U8(row.HalfDropped), g.do(VPSUBD, least, octave)), places, places)
		sign := g.do(VPSRLD, U8(16), g.do(VANDNPS, v, unsigned))
		VMOVUPS(g.lowWords(g.do(VORPS, sign, places)), index(dst, i, 2))
	})
}
