package neon

import (
	"math/bits"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// Weights is the twin of generic.weights.
func (g gen) Weights() {
	g.eachWeighed(false, func(_, raw, taps reg, scale vec) {
		g.Repeat("scale", taps, 1, func() {
			w := g.load(1, b32, raw.At(0))[0]
			g.FMUL(w, w, scale)
			g.Store(raw.Next(batchBytes), w)
		})
	})
}

// Cubics is the twin of generic.cubics.
func (g gen) Cubics() {
	g.eachCubic(1, func(next func() []vec, _ []vec) []vec { return next() })
}

// FixedCubics is the twin of generic.fixedCubics.
func (g gen) FixedCubics() {
	g.eachCubic(2, func(next func() []vec, rounded []vec) []vec {
		low, high := next(), next()
		for i, last := range rounded {
			g.FCVTNS(low[i], low[i])
			g.FCVTNS(high[i], high[i])
			g.VSUB(last, low[i], last)
			g.VSUB(low[i], high[i], low[i])
			g.TRN(0, low[i].As(b16), last, low[i])
			g.VMOV(last, high[i])
		}
		return low
	})
}

// eachCubic stores the batch that finish makes of the next count cubics. It gives it a batch more, which starts as zero.
func (g gen) eachCubic(count int, finish func(next func() []vec, kept []vec) []vec) {
	mask, unit := g.splatParam(b32, "mask"), g.splatParam(b32, "unit")
	dst, pos, first, length := g.Param("dst"), g.Param("pos"), g.Param("coefs"), g.Len("coefs")
	g.CountDown("batch", g.Len("pos"), row.Batch, func() {
		fractions, kept, coefs := g.load(batchVecs, b32, pos.Next(batchBytes)), g.Vecs(batchVecs, b32), g.copyOf(first)
		g.Zero(kept...)
		for _, f := range fractions {
			g.VAND(f, f, mask)
			g.UCVTF(f, f)
			g.FMUL(f, f, unit)
		}
		g.Repeat("tap", length, 4*count, func() {
			c := g.Vecs(4, b32)
			g.Store(dst.Next(batchBytes), finish(func() []vec {
				values := g.Vecs(batchVecs, b32)
				g.LoadSplat(coefs.Next(16), c...)
				for i, v := range values {
					g.mulAdd(v, c[0], fractions[i], c[1])
					g.mulAdd(v, v, fractions[i], c[2])
					g.mulAdd(v, v, fractions[i], c[3])
				}
				return values
			}, kept)...)
		})
	})
}

// FixedWeights is the twin of generic.fixedWeights.
func (g gen) FixedWeights() {
	g.eachWeighed(true, func(dst, sums, taps reg, scale vec) {
		out, last := g.copyOf(dst), g.Vec(b32)
		g.Zero(last) // only the low halves count
		rounder := g.float32(row.Rounder)
		g.Repeat("round", taps, 2, func() {
			pair, sum := g.Vecs(2, b32), g.Vec(b32)
			for _, rounded := range pair {
				g.Load(sums.Next(batchBytes), sum)
				g.VMOV(rounded, rounder)
				g.FMLA(rounded, sum, scale)
			}
			g.VSUB(sum, pair[0], last)
			g.VMOV(last, pair[1])
			g.VSUB(pair[1], pair[1], pair[0])
			g.TRN(0, sum.As(b16), sum, pair[1])
			g.Store(out.Next(batchBytes), sum)
		})
	})
}

// eachWeighed is the twin of generic.weigh for each vector of positions. It puts their weights in dst or,
// if they are to be fixed, their running sums in scratch. finish gets the factor that makes them sum to one.
func (g gen) eachWeighed(fixed bool, finish func(dst, raw, taps reg, scale vec)) {
	dst, pos, stretch, stretchStep := g.Param("dst"), g.Param("pos"), g.Param("stretch"), g.Param("stretchStep")
	one, groupBits, first := float32(1), 6, dst
	if fixed {
		one, groupBits, first = 1<<row.WeightBits, 5, g.Param("scratch")
	}
	param := func(name string) vec { return g.splatParam(b32, name) }
	mask, half, keep, unit, nudge, perUnit := param("mask"), param("half"), param("keep"), param("unit"), param("nudge"), param("perUnit")
	halfFlat, widest := param("flat"), param("widest")
	whole, least, step, kernel := g.float32(one), g.float32(row.LeastSum), g.float32(1), g.pieces()
	distances, taps, sums, skip := g.Param("taps"), g.Len("taps"), g.Param("sums"), g.Reg()
	g.LSL(stretchStep, stretchStep, 4)
	g.LSL(skip, taps, imm(groupBits))
	g.SUB(skip, skip, imm(batchBytes))
	g.CountDown("batch", g.Len("pos"), row.Batch, func() {
		g.CountDown("vector", g.copyOf(imm(batchVecs)), 1, func() {
			f, flat, shrink := g.load(1, b32, pos.Next(vecBytes))[0], g.Vec(b32), g.load(1, b32, stretch.At(0))[0]
			g.ADD(stretch, stretch, stretchStep)
			g.VAND(f, f, mask)
			g.VADD(f, f, half)
			g.VAND(f, f, keep)
			g.UCVTF(f, f)
			g.mulAdd(f, f, unit, nudge)
			g.FABD(flat, shrink, step)
			g.FMUL(flat, flat, halfFlat)
			g.FMIN(shrink, shrink, widest)
			g.FDIV(shrink, perUnit, shrink)
			g.FMUL(f, f, shrink)
			raw, tap, sum := g.copyOf(first), g.copyOf(distances), g.Vec(b32)
			g.Zero(sum)
			g.Repeat("pair", taps, 2, func() {
				ts := g.Vecs(2, b32)
				g.Scope(func() {
					ks := g.Vecs(2, b32)
					g.LoadSplat(tap.Next(8), ks...)
					for i, t := range ts {
						g.VMOV(t, f)
						g.FMLS(t, ks[i], shrink)
						g.FABS(t, t)
						g.FMLS(t, flat, shrink)
					}
				})
				for _, w := range kernel.at(ts) {
					if g.FADD(sum, sum, w); fixed {
						w = sum
					}
					g.Store(raw.Next(batchBytes), w)
				}
			})
			g.FMAX(sum, sum, least)
			g.Store(sums.Next(vecBytes), sum)
			g.FDIV(sum, whole, sum)
			finish(dst, g.copyOf(first), taps, sum)
			g.ADD(dst, dst, imm(vecBytes))
		})
		g.ADD(dst, dst, skip)
	})
}

// pieces is a row.Pieces.
type pieces struct {
	gen
	coefs, more                   reg // more counts the coefficients after the first term's
	zero, last, magic, low, bytes vec
}

func (g gen) pieces() pieces {
	more := g.Len("coefs")
	g.SUB(more, more, imm(row.Batch))
	return pieces{
		gen: g, coefs: g.Param("coefs"), more: more, zero: g.float32(0), last: g.float32(row.LastPiece),
		magic: g.float32(1 << 21), // adding it leaves four times a small whole number in the low byte
		low:   g.pattern(func(i int) int { return i &^ 3 }),
		bytes: g.pattern(func(i int) int { return i & 3 }),
	}
}

// at returns the kernel at the distances ts, in pieces, which it destroys.
func (g pieces) at(ts []vec) []vec {
	ws, places, next := g.Vecs(len(ts), b32), g.Vecs(len(ts), b32), g.copyOf(g.coefs)
	term := g.load(2, b8, next.Next(batchBytes))
	for i, t := range ts {
		piece := places[i]
		g.FMIN(t, t, g.last)
		g.FMAX(t, t, g.zero)
		g.FRINTZ(piece, t)
		g.FSUB(t, t, piece)
		g.FADD(piece, piece, g.magic)
		g.TBL(piece, piece, g.low)
		g.VORR(piece, piece, g.bytes)
		g.TBLs(ws[i], term, piece)
	}
	// step sets each of into to the sum so far times t, plus the next term.
	step := func(into, sums []vec) {
		g.Load(next.Next(batchBytes), term...)
		for i, coef := range into {
			g.TBLs(coef, term, places[i])
			g.FMLA(coef, sums[i], ts[i])
		}
	}
	g.Switch(g.more, func() {
		g.Repeat("term", g.more, row.Batch, func() {
			sums := g.Vecs(len(ts), b32)
			step(sums, ws)
			for i, w := range ws {
				g.VMOV(w, sums[i])
			}
		})
	}, a64.Case{Name: "cubic", Value: 3 * row.Batch, Body: func() {
		first, second := g.Vecs(len(ts), b32), g.Vecs(len(ts), b32)
		step(first, ws)
		step(second, first)
		step(ws, second)
	}})
	return ws
}

// phaseAt sets phase to the nearest to the fraction of the position at m.
func (g gen) phaseAt(phase reg, m a64.Mem) {
	const step = 1 << row.PositionBits / row.Phases
	g.LoadInt(a64.Uint16, phase, m)
	g.ADD(phase, phase, imm(step/2))
	g.LSR(phase, phase, imm(bits.TrailingZeros(step)))
}

// PhaseWeights is the twin of generic.phaseWeights.
func (g gen) PhaseWeights() {
	dst, pos, table, pairs, pitch := g.Param("dst"), g.Param("pos"), g.Param("table"), g.Param("pairs"), g.bytesParam("pitch", b32)
	skip := g.Reg()
	g.LSL(skip, pairs, 6)
	g.SUB(skip, skip, imm(batchBytes))
	g.CountDown("batch", g.Len("pos"), row.Batch, func() {
		g.CountDown("vector", g.copyOf(imm(batchVecs)), 1, func() {
			var entries [quad]reg
			for i := range entries {
				entries[i] = g.Reg()
				g.phaseAt(entries[i], pos.Next(4))
				g.MADD(entries[i], entries[i], pitch, table)
			}
			out := g.copyOf(dst)
			g.Repeat("four_pairs", pairs, 4, func() {
				vs := g.Vecs(quad, b32)
				for i, v := range vs {
					g.Load(entries[i].Next(vecBytes), v)
				}
				g.transpose4(vs)
				for _, v := range vs {
					g.Store(out.Next(batchBytes), v)
				}
			})
			g.ADD(dst, dst, imm(vecBytes))
		})
		g.ADD(dst, dst, skip)
	})
}
