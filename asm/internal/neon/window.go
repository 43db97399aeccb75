package neon

import (
	"math/bits"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// pieces is a row.Pieces in registers.
type pieces struct {
	gen
	coefs                   []vec // highest first; a lane for each piece
	last, magic, low, bytes vec
}

func (g gen) pieces() pieces {
	return pieces{
		gen: g, coefs: g.load(4, b32, g.Param("p").At(0)), last: g.float32(3),
		magic: g.float32(1 << 21), // adding it leaves four times a small whole number in the low byte
		low:   g.pattern(func(i int) int { return i &^ 3 }),
		bytes: g.pattern(func(i int) int { return i & 3 }),
	}
}

// at sets w to the kernel at the distances t ≥ 0, which it destroys.
func (g pieces) at(w, t vec) {
	piece, coef := g.Vec(b32), g.Vec(b32)
	g.FRINTZ(piece, t)
	g.FMIN(piece, piece, g.last)
	g.FSUB(t, t, piece)
	g.FADD(piece, piece, g.magic)
	g.TBL(piece, piece, g.low)
	g.VORR(piece, piece, g.bytes)
	g.TBL(w, g.coefs[0], piece)
	for _, table := range g.coefs[1:] {
		g.TBL(coef, table, piece)
		g.mulAdd(w, w, t, coef)
	}
}

// Weights is the twin of generic.weights, for an even number of taps.
func (g gen) Weights() {
	dst, n, kernel, one := g.Param("dst"), g.Len("dst"), g.pieces(), g.float32(1)
	fractions, shrinks := g.load(batchVecs, b32, g.Param("pos").At(0)), g.load(batchVecs, b32, g.Param("stretch").At(0))
	sums, tap := g.Vecs(batchVecs, b32), g.splat(b32, n)
	g.Scope(func() {
		mask, unit := g.constant(b32, 1<<row.FineBits-1), g.float32(1.0/(1<<row.FineBits))
		for i, v := range fractions {
			g.VAND(v, v, mask)
			g.UCVTF(v, v)
			g.FMUL(v, v, unit)
			g.FDIV(shrinks[i], one, shrinks[i])
		}
		// The first tap lies at 1 − taps/2.
		g.UCVTF(tap, tap)
		g.mulAdd(tap, tap, g.float32(-0.5/row.Batch), one)
	})
	g.Zero(sums...)

	next := g.copyOf(dst)
	g.Repeat("tap", n, row.Batch, func() {
		ws, t := g.Vecs(batchVecs, b32), g.Vec(b32)
		for i, w := range ws {
			g.FABD(t, tap, fractions[i])
			g.FMUL(t, t, shrinks[i])
			g.Scope(func() { kernel.at(w, t) })
			g.FADD(sums[i], sums[i], w)
		}
		g.Store(next.Next(batchBytes), ws...)
		g.FADD(tap, tap, one)
	})

	for _, sum := range sums {
		g.FDIV(sum, one, sum)
	}
	g.CountDown("scale", n, row.Batch, func() {
		ws := g.load(batchVecs, b32, dst.At(0))
		for i, w := range ws {
			g.FMUL(w, w, sums[i])
		}
		g.Store(dst.Next(batchBytes), ws...)
	})
}

// quad is the pixels that convolve takes at a time: a vector of one tap's weights.
const quad = 4

// An axis is one of convolve's two sums. Distances are in bytes.
type axis struct {
	gen
	name           string
	exact          reg
	weights, count reg       // of the present quad; count is Batch for each tap
	step, centre   reg       // from the first tap to the next, and to that of the position's cell
	firsts         [quad]reg // each pixel's first tap
}

func (g gen) axis(name, weights string, step reg) axis {
	a := axis{gen: g, name: name, exact: g.Param("exact"), weights: g.Param(weights), count: g.Len(weights), step: step}
	a.centre = g.tapsOf(weights)
	g.LSR(a.centre, a.centre, 1)
	g.SUB(a.centre, a.centre, imm(1))
	g.MUL(a.centre, a.centre, step)
	for i := range a.firsts {
		a.firsts[i] = g.Reg()
	}
	return a
}

func (g gen) tapsOf(weights string) reg {
	r := g.Len(weights)
	g.LSR(r, r, imm(bits.TrailingZeros(row.Batch)))
	return r
}

// eachQuad runs body for each quad of the batch.
func (g axis) eachQuad(body func()) {
	g.CountDown(g.name+"_quad", g.copyOf(imm(row.Batch)), quad, func() {
		body()
		g.ADD(g.weights, g.weights, imm(vecBytes))
	})
}

// loadTaps returns a vector from each pixel, at an offset from its first tap.
func (g axis) loadTaps(offset reg) (vs []vec) {
	for _, first := range g.firsts {
		vs = append(vs, g.loadPlus(b32, first, offset))
	}
	return vs
}

// addTerms sets each pixel's sum to that of its taps, after term has changed them in place.
func (g axis) addTerms(name string, sums []vec, term func(i int, tap, weights vec)) {
	g.Zero(sums...)
	g.Scope(func() {
		offset, next := g.copyOf(imm(0)), g.copyOf(g.weights)
		g.Repeat(g.name+"_"+name, g.count, row.Batch, func() {
			weights := g.load(1, b32, next.Next(batchBytes))[0]
			for i, tap := range g.loadTaps(offset) {
				g.Scope(func() { term(i, tap, weights) })
				g.FADD(sums[i], sums[i], tap)
			}
			g.ADD(offset, offset, g.step)
		})
	})
}

// sumTaps is the twin of generic.sumTaps, for one vector of each pixel of a quad.
func (g axis) sumTaps() []vec {
	sums := g.Vecs(quad, b32)
	g.Switch(g.exact, func() { g.sumExactly(sums) }, a64.Case{Name: g.name + "_inexact", Value: 0, Body: func() {
		g.addTerms("product", sums, func(i int, tap, weights vec) { g.FMUL(tap, tap, weights.Lane(i)) })
	}})
	return sums
}

// sumExactly first includes the taps of zero weight. Each adds either nothing
// or NaN, so only a NaN calls for the slower sum that leaves them out.
func (g axis) sumExactly(sums []vec) {
	refs, check, done := g.loadTaps(g.centre), g.Vecs(2, b32), g.NewLabel(g.name+"_numbers")
	difference := func(i int, tap, weights vec) {
		g.FSUB(tap, tap, refs[i])
		g.FMUL(tap, tap, weights.Lane(i))
	}
	g.addTerms("difference", sums, difference)
	g.FMAX(check[0], sums[0], sums[1])
	g.FMAX(check[1], sums[2], sums[3])
	g.FMAX(check[0], check[0], check[1])
	g.FMAXV(check[0], check[0])
	g.FCMP(check[0], check[0])
	g.BCond(a64.VC, done)

	zero := g.float32(0)
	g.addTerms("masked", sums, func(i int, tap, weights vec) {
		difference(i, tap, weights)
		unused := g.Vec(b32)
		g.DUPLane(unused, weights.Lane(i))
		g.FCMEQ(unused, unused, zero)
		g.BIC(tap, tap, unused)
	})
	g.Place(done)
	for i, sum := range sums {
		g.FADD(sum, sum, refs[i])
	}
}

// Convolve is the twin of generic.convolve. It sums down all the pixels before
// it sums across any, so that no load straddles stores still in flight.
func (g gen) Convolve() {
	// pitch is the bytes of sums that a pixel takes: whole vectors, so at most Window.Pitch floats.
	pixelBytes, pitch := g.bytesParam("channels", b32), g.tapsOf("wx")
	g.MUL(pitch, pitch, pixelBytes)
	g.ADD(pitch, pitch, imm(vecBytes-1))
	g.AND(pitch, pitch, imm(-vecBytes))
	g.Scope(func() { g.convolveDown(pixelBytes, pitch) })

	a, dst, sums := g.axis("across", "wx", pixelBytes), g.Param("dst"), g.Param("sums")
	a.eachQuad(func() {
		for _, first := range a.firsts {
			g.MOV(first, sums)
			g.ADD(sums, sums, pitch)
		}
		for _, pixel := range a.sumTaps() {
			g.Store(dst.At(0), pixel) // the next pixel overwrites the lanes past the last channel
			g.ADD(dst, dst, pixelBytes)
		}
	})
}

func (g gen) convolveDown(pixelBytes, pitch reg) {
	a, src, xs, ys, sums := g.axis("down", "wy", g.bytesParam("stride", b32)), g.Param("src"), g.Param("xs"), g.Param("ys"), g.Param("sums")
	g.Scope(func() { g.ADD(src, src, g.Param("base").Times(b32)) })
	a.eachQuad(func() {
		at := g.Reg()
		for _, first := range a.firsts {
			for _, along := range []struct{ pos, step, from reg }{{xs, pixelBytes, src}, {ys, a.step, first}} {
				g.LoadInt(a64.Int32, at, along.pos.Next(4))
				g.ASR(at, at, row.FineBits)
				g.MADD(first, at, along.step, along.from)
			}
		}
		g.Repeat("column", pitch, vecBytes, func() {
			g.MOV(at, sums)
			for i, sum := range a.sumTaps() {
				g.Store(at.At(0), sum)
				g.ADD(at, at, pitch)
				g.ADD(a.firsts[i], a.firsts[i], imm(vecBytes))
			}
			g.ADD(sums, sums, imm(vecBytes))
		})
		g.MADD(sums, pitch, g.copyOf(imm(quad-1)), sums) // the loop passed one pixel's sums
	})
}
