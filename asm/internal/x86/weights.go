package x86

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Weights is the twin of generic.weights.
func (g *gen) Weights() {
	g.eachWeighed(scaled("taps", 6), 1, func(dst scalar) scalar { return dst }, func(dst, raw, rawEnd scalar, scale vector) {
		g.repeat("scale", raw, rawEnd, func() {
			for tap := range 2 {
				VMOVUPS(g.do(VMULPS, at(raw).Offset(tap*batchBytes), scale), at(raw).Offset(tap*batchBytes))
			}
			advance(raw, 2*batchBytes)
		})
	})
}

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
	mask, unit := g.stash(g.do(VBROADCASTSS, arg("mask"))), g.stash(g.do(VBROADCASTSS, arg("unit")))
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

// FixedWeights is the twin of generic.fixedWeights.
func (g *gen) FixedWeights() {
	join := g.wordJoiner()
	g.eachWeighed(scaled("taps", 5), 1<<row.WeightBits, func(scalar) scalar { return base("scratch") }, func(dst, raw, rawEnd scalar, scale vector) {
		out, sum, rounded := clone(dst), g.zero(), g.zero()
		g.repeat("round", raw, rawEnd, func() {
			VADDPS(g.do(VMULPS, at(raw), scale), sum, sum)
			between := g.do(VCVTPS2DQ, sum)
			low := g.do(VPSUBD, rounded, between)
			VADDPS(g.do(VMULPS, at(raw).Offset(batchBytes), scale), sum, sum)
			VCVTPS2DQ(sum, rounded)
			VMOVUPS(join(low, g.do(VPSLLD, U8(16), g.do(VPSUBD, between, rounded))), at(out))
			advance(raw, 2*batchBytes)
			advance(out, batchBytes)
		})
	})
}

// eachWeighed is the twin of generic.weigh for each vector of positions. It puts their
// weights at what rawOf gives, and finish gets the factor that makes those sum to one.
// A batch takes groupBytes of dst.
func (g *gen) eachWeighed(groupBytes scalar, one float32, rawOf func(dst scalar) scalar, finish func(dst, raw, rawEnd scalar, scale vector)) {
	param := func(name string) Op { return g.stash(g.do(VBROADCASTSS, arg(name))) }
	mask, half, keep, unit, nudge, perUnit := param("mask"), param("half"), param("keep"), param("unit"), param("nudge"), param("perUnit")
	whole, least, last, step := g.stash(g.floats(one)), g.stash(g.floats(row.LeastSum)), g.stash(g.floats(row.LastPiece)), g.floats(1)
	stretchStep, posEnd := spill(scaled("stretchStep", 6)), spill(end("pos", 4))
	dst, pos, stretch, coefs, tapBytes := base("dst"), base("pos"), base("stretch"), base("coefs"), scaled("taps", 5)
	rare := func(name string) Op { return g.onStack(g.do(VBROADCASTSS, arg(name))) }
	flat, widest, floor := rare("flat"), rare("widest"), rare("floor")
	run := func(plateau bool, polynomial func(pieces, us [2]vector) [2]vector) {
		g.repeat("batch", pos, posEnd, func() {
			for part := 0; part < batchBytes; part += g.size {
				f := g.do(VANDPS, keep, g.do(VPADDD, half, g.do(VANDPS, mask, g.load(at(pos).Offset(part)))))
				f = g.do(VADDPS, nudge, g.do(VMULPS, unit, g.do(VCVTDQ2PS, f)))
				fractions, by := [2]vector{f, g.do(VSUBPS, f, step)}, g.load(at(stretch).Offset(part))
				if plateau {
					half := g.do(VMULPS, flat, g.do(VMAXPS, g.do(VSUBPS, by, step), g.do(VSUBPS, step, by)))
					fractions, by = [2]vector{g.do(VSUBPS, half, fractions[0]), g.do(VSUBPS, half, fractions[1])}, g.do(VMINPS, widest, by)
				}
				shrink := g.do(VDIVPS, by, g.load(perUnit))
				out := address(at(dst).Offset(part))
				raw := rawOf(out)
				right := address(index(raw, tapBytes, 1))
				left, rawEnd, j, sum := clone(right), address(index(right, tapBytes, 1)), g.zero(), g.zero()
				g.repeat("pair", right, rawEnd, func() {
					var pieces, us [2]vector
					for side, fraction := range fractions {
						t := g.do(VMINPS, last, g.do(VMULPS, shrink, g.do(VADDPS, fraction, j)))
						if plateau {
							VMAXPS(floor, t, t)
						}
						pieces[side] = g.do(VCVTTPS2DQ, t)
						us[side] = g.do(VSUBPS, g.do(VCVTDQ2PS, pieces[side]), t)
					}
					ws := polynomial(pieces, us)
					advance(left, -batchBytes)
					VMOVUPS(ws[0], at(left))
					VMOVUPS(ws[1], at(right))
					VADDPS(g.do(VADDPS, ws[1], ws[0]), sum, sum)
					VADDPS(step, j, j)
					advance(right, batchBytes)
				})
				finish(out, left, rawEnd, g.do(VDIVPS, g.do(VMAXPS, least, sum), g.load(whole)))
			}
			ADDQ(groupBytes, dst)
			ADDQ(stretchStep, stretch)
			advance(pos, batchBytes)
		})
	}
	lookUp := func(term Op, pieces [2]vector) [2]vector {
		return [2]vector{g.do(VPERMPS, term, pieces[0]), g.do(VPERMPS, term, pieces[1])}
	}
	horner := func(ws, pieces, us [2]vector, term Op) {
		for side, w := range ws {
			VMULPS(us[side], w, w)
			VADDPS(g.do(VPERMPS, term, pieces[side]), w, w)
		}
	}
	g.cases(length("coefs"), []int{4 * row.Batch, 2 * row.Batch}, func(n int) {
		terms := make([]Op, n/row.Batch)
		for i := range terms {
			terms[i] = g.stash(g.load(at(coefs).Offset(i * batchBytes)))
		}
		run(len(terms) == 2, func(pieces, us [2]vector) [2]vector {
			ws := lookUp(terms[0], pieces)
			for _, term := range terms[1:] {
				horner(ws, pieces, us, term)
			}
			return ws
		})
	}, func() {
		coefsEnd := spill(end("coefs", 4))
		run(false, func(pieces, us [2]vector) [2]vector {
			ws, term := lookUp(at(coefs), pieces), address(at(coefs).Offset(batchBytes))
			g.repeat("term", term, coefsEnd, func() {
				horner(ws, pieces, us, at(term))
				advance(term, batchBytes)
			})
			return ws
		})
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
