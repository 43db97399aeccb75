package x86

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Cubics is the twin of generic.cubics.
func (g *gen) Cubics() {
	g.eachCubic(1, func(dst Mem, ws []vector, _ vector) { VMOVUPS(ws[0], dst) })
}

// FixedCubics is the twin of generic.fixedCubics.
func (g *gen) FixedCubics() {
	join := g.wordJoiner()
	g.eachCubic(2, func(dst Mem, sums []vector, rounded vector) {
		between := g.do(VCVTPS2DQ, sums[0])
		low := g.do(VPSUBD, rounded, between)
		VCVTPS2DQ(sums[1], rounded)
		VMOVUPS(join(low, g.do(VPSLLD, U8(16), g.do(VPSUBD, between, rounded))), dst)
	})
}

// eachCubic has store make a vector of dst from so many cubics. It gives it one more, which starts as zero for each position.
func (g *gen) eachCubic(count int, store func(dst Mem, values []vector, kept vector)) {
	mask, unit := g.stash(g.param("mask")), g.stash(g.param("unit"))
	dst, pos, posEnd, coefsEnd := base("dst"), base("pos"), end("pos", 4), end("coefs", 4)
	g.repeat("batch", pos, posEnd, func() {
		var fractions, kept []vector
		for part := 0; part < batchBytes; part += g.size {
			fractions = append(fractions, g.do(VMULPS, unit, g.do(VCVTDQ2PS, g.do(VANDPS, mask, g.load(at(pos).Offset(part))))))
			kept = append(kept, g.zero())
		}
		coefs := base("coefs")
		g.repeat("tap", coefs, coefsEnd, func() {
			for i, f := range fractions {
				values := make([]vector, count)
				for k := range values {
					coef := func(term int) vector { return g.do(VBROADCASTSS, at(coefs).Offset(16*k+4*term)) }
					values[k] = coef(0)
					for term := 1; term < 4; term++ {
						values[k] = g.do(VADDPS, coef(term), g.do(VMULPS, f, values[k]))
					}
				}
				store(at(dst).Offset(i*g.size), values, kept[i])
			}
			advance(coefs, 16*count)
			advance(dst, batchBytes)
		})
		advance(pos, batchBytes)
	})
}

// PhaseWeights is the twin of generic.phaseWeights. It loads four pairs of each
// pixel into a lane, and transposes the lanes of four vectors.
func (g *gen) PhaseWeights() {
	const step = 1 << row.PositionBits / row.Phases
	dst, pos, posEnd, table, pitch := base("dst"), base("pos"), end("pos", 4), base("table"), scaled("pitch", 2)
	groupBytes := scaled("pairs", 6)
	g.repeat("batch", pos, posEnd, func() {
		column, out, outEnd := clone(table), clone(dst), address(index(dst, groupBytes, 1))
		g.repeat("four_pairs", out, outEnd, func() {
			for part := 0; part < batchBytes; part += g.size {
				var entries [4]vector
				for q := range entries {
					entries[q] = g.lanesOf(func(lane int) Mem {
						phase := GP64()
						MOVWQZX(at(pos).Offset(part+4*(4*lane+q)), phase)
						advance(phase, step/2)
						SHRQ(U8(bits.TrailingZeros(step)), phase)
						IMULQ(pitch, phase)
						return index(column, phase, 1)
					})
				}
				for pair, v := range g.transposeLanes(entries) {
					VMOVUPS(v, at(out).Offset(pair*batchBytes+part))
				}
			}
			advance(column, 16)
			advance(out, 4*batchBytes)
		})
		MOVQ(outEnd, dst)
		advance(pos, batchBytes)
	})
}
