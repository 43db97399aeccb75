package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Weights and FixedWeights make three passes, which is a quarter quicker than one long chain with two
// divisions. For each batch, scratch has these two rows and then one for each tap.
const (
	factorRow = 0 // pieces to a pixel; later, what makes the weights sum to one
	shiftRow  = batchBytes
	tapRows   = 2 * batchBytes
)

// Weights is the twin of generic.weights.
func (g *gen) Weights() {
	g.weigh(false)
	g.eachPairWeighed(2, func(out Mem, pair [2]vector, scale, _ vector) {
		for i, w := range pair {
			VMOVUPS(g.do(VMULPS, scale, w), out.Offset(i*batchBytes))
		}
	})
}

// FixedWeights is the twin of generic.fixedWeights.
func (g *gen) FixedWeights() {
	g.weigh(true)
	join, rounder := g.wordJoiner(), g.floats(row.Rounder)
	g.eachPairWeighed(1, func(out Mem, sums [2]vector, scale, last vector) { // only the low words count
		for _, sum := range sums {
			VFMADD213PS(rounder, scale, sum)
		}
		VMOVUPS(join(g.do(VPSUBD, last, sums[0]), g.do(VPSLLD, U8(16), g.do(VPSUBD, sums[0], sums[1]))), out)
		VMOVAPS(sums[1], last)
	})
}

// eachWeighed runs body for each vector of positions, with its own part of scratch and its place in the batch.
// It runs next after each batch.
func (g *gen) eachWeighed(name string, body func(own scalar, part int), next func()) {
	own, pitch, left := base("scratch"), length("taps"), length("pos")
	SHLQ(U8(6), pitch)
	advance(pitch, tapRows)
	SHRQ(U8(4), left)
	g.countDown(name, left, func() {
		for part := 0; part < batchBytes; part += g.size {
			body(address(at(own).Offset(part)), part)
		}
		ADDQ(pitch, own)
		next()
	})
}

// eachPairWeighed has store make so many rows of dst from each two taps. It gives it a vector more, which starts as zero.
func (g *gen) eachPairWeighed(rows int, store func(out Mem, pair [2]vector, scale, kept vector)) {
	dst, tapBytes := base("dst"), length("taps")
	SHLQ(U8(6), tapBytes)
	var out scalar
	g.eachWeighed("finish", func(own scalar, part int) {
		scale, kept, last := g.load(at(own).Offset(factorRow)), g.zero(), address(index(own, tapBytes, 1))
		out = clone(dst)
		g.repeat("two", own, last, func() {
			store(at(out).Offset(part), [2]vector{g.load(at(own).Offset(tapRows)), g.load(at(own).Offset(tapRows + batchBytes))}, scale, kept)
			advance(own, 2*batchBytes)
			advance(out, rows*batchBytes)
		})
	}, func() { MOVQ(out, dst) })
}

// weigh is the twin of generic.weigh. For weights in fixed point it leaves their running sums.
func (g *gen) weigh(fixed bool) {
	g.startWeighing()
	coefs := base("coefs")
	lookUp := func(term Op, pieces [2]vector) [2]vector {
		return [2]vector{g.do(VPERMPS, term, pieces[0]), g.do(VPERMPS, term, pieces[1])}
	}
	horner := func(ws, pieces, us [2]vector, term Op) {
		for i, piece := range pieces {
			VFMADD213PS(g.do(VPERMPS, term, piece), us[i], ws[i])
		}
	}
	g.cases(length("coefs"), []int{4 * row.Batch, 2 * row.Batch}, func(n int) {
		terms := make([]Op, n/row.Batch)
		for i := range terms {
			terms[i] = g.load(at(coefs).Offset(i * batchBytes))
		}
		g.weighTaps(fixed, len(terms) == 2, func(pieces, us [2]vector) [2]vector {
			ws := lookUp(terms[0], pieces)
			for _, term := range terms[1:] {
				horner(ws, pieces, us, term)
			}
			return ws
		})
	}, func() {
		coefsEnd := spill(end("coefs", 4))
		g.weighTaps(fixed, false, func(pieces, us [2]vector) [2]vector {
			ws, term := lookUp(at(coefs), pieces), address(at(coefs).Offset(batchBytes))
			g.repeat("term", term, coefsEnd, func() {
				horner(ws, pieces, us, at(term))
				advance(term, batchBytes)
			})
			return ws
		})
	})
}

// startWeighing sets the first two rows.
func (g *gen) startWeighing() {
	mask, half, keep, unit, nudge := g.param("mask"), g.param("half"), g.param("keep"), g.param("unit"), g.param("nudge")
	perUnit, widest := g.param("perUnit"), g.param("widest")
	pos, stretch, stretchStep := base("pos"), base("stretch"), scaled("stretchStep", 6)
	g.eachWeighed("start", func(own scalar, part int) {
		f := g.do(VCVTDQ2PS, g.do(VANDPS, keep, g.do(VPADDD, half, g.do(VANDPS, at(pos).Offset(part), mask))))
		shrink := g.do(VDIVPS, g.do(VMINPS, at(stretch).Offset(part), widest), perUnit)
		VMOVUPS(shrink, at(own).Offset(factorRow))
		VMOVUPS(g.do(VMULPS, shrink, into(f, VFMADD213PS, nudge, unit)), at(own).Offset(shiftRow))
	}, func() {
		ADDQ(stretchStep, stretch)
		advance(pos, batchBytes)
	})
}

// weighTaps sets the rows of the taps, and then the first. Only with plateau may there be one.
func (g *gen) weighTaps(fixed, plateau bool, polynomial func(pieces, us [2]vector) [2]vector) {
	one := float32(1)
	if fixed {
		one = 1 << row.WeightBits
	}
	whole, least, last, unsigned := g.stash(g.floats(one)), g.stash(g.floats(row.LeastSum)), g.floats(row.LastPiece), g.dwords(math.MaxInt32)
	tapsEnd, stretch, stretchStep := end("taps", 4), base("stretch"), scaled("stretchStep", 6)
	sums := base("sums")
	g.eachWeighed("weigh", func(own scalar, part int) {
		shrink, shift, sum := g.load(at(own).Offset(factorRow)), g.load(at(own).Offset(shiftRow)), g.zero()
		limited := func(t vector) vector { return g.leastSize(t, last, unsigned) }
		if plateau {
			flat := g.do(VMULPS, g.param("flat"), g.do(VANDPS, unsigned, g.do(VSUBPS, at(stretch).Offset(part), g.floats(1))))
			limited = func(t vector) vector {
				return g.do(VMINPS, last, g.do(VMAXPS, g.zero(), into(g.do(VANDPS, unsigned, t), VFNMADD231PS, flat, shrink)))
			}
		}
		tap, out := base("taps"), address(at(own).Offset(tapRows))
		g.repeat("pair", tap, tapsEnd, func() {
			var pieces, us [2]vector
			for i := range pieces {
				pieces[i], us[i] = g.wholeAndRest(limited(into(g.do(VBROADCASTSS, at(tap).Offset(4*i)), VFMSUB213PS, shift, shrink)))
			}
			for i, w := range polynomial(pieces, us) {
				if VADDPS(w, sum, sum); fixed {
					w = sum
				}
				VMOVUPS(w, at(out).Offset(i*batchBytes))
			}
			advance(tap, 8)
			advance(out, 2*batchBytes)
		})
		VMAXPS(least, sum, sum)
		VMOVUPS(sum, at(sums).Offset(part))
		VMOVUPS(g.do(VDIVPS, sum, g.load(whole)), at(own).Offset(factorRow))
	}, func() {
		ADDQ(stretchStep, stretch)
		advance(sums, batchBytes)
	})
}

// leastSize returns the lesser of |t| and most. unsigned has all bits but the sign.
func (g *gen) leastSize(t, most, unsigned vector) vector {
	if g.avx512 {
		return g.do(VRANGEPS, U8(0b1010), most, t)
	}
	return g.do(VMINPS, most, g.do(VANDPS, unsigned, t))
}

// wholeAndRest splits t, which is not negative.
func (g *gen) wholeAndRest(t vector) (whole, rest vector) {
	if whole = g.do(VCVTTPS2DQ, t); g.avx512 {
		return whole, g.do(VREDUCEPS, U8(0b1011), t)
	}
	return whole, g.do(VSUBPS, g.do(VCVTDQ2PS, whole), t)
}
