package neon

import (
	"math/bits"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// A snap is a row.Snap in registers.
type snap struct {
	gen
	mul, bias vec
	unit      reg // Spread×Unit: one step, with 16 more fraction bits
	uneven    reg // zero if it only rounds to row.Phases, as plain bilinear does
}

func (g gen) snap() snap {
	packed := g.Param("snap")
	field := func(i imm) reg {
		r := g.Reg()
		g.UBFX(r, packed, 16*i, 16)
		return r
	}
	s := snap{g, g.splat(b16, packed), g.Vec(b16), field(2), packed}
	g.Scope(func() {
		g.DUP(s.bias, field(1))
		g.MUL(s.unit, s.unit, field(3))
		// Plain bilinear has Mul 2×row.Phases, Bias 1 and a unit of one phase.
		g.UBFX(s.uneven, packed, 0, 32)
		g.EOR(s.uneven, s.uneven, g.copyOf(imm(1<<16|2*row.Phases)))
		other := g.Reg()
		g.EOR(other, s.unit, imm(1<<(16+row.WeightBits)/row.Phases))
		g.ADD(s.uneven, s.uneven, other)
	})
	return s
}

// toStep replaces fractions by the numbers of their steps.
func (g snap) toStep(v vec) {
	g.mulHigh(v, v, g.mul)
	g.UHADD(v, v, g.bias)
}

// wholeUnit returns one step, with row.WeightBits fraction bits, rounded down.
func (g snap) wholeUnit() vec {
	v := g.Vec(b16)
	g.Scope(func() {
		whole := g.Reg()
		g.LSR(whole, g.unit, 16)
		g.DUP(v, whole)
	})
	return v
}

// bilinear runs body for each run, with its snapped fractions times −2: the multiplies
// shift by 15, and twice a fraction of one fits a lane only as a negative.
func (g sampler) bilinear(body func(f fetch, across, down vec)) {
	fractions, s := g.Vecs(2, b16), g.snap()
	whole, rest := s.wholeUnit(), g.splat(b16, s.unit)
	minusTwo, minusTwoPhases := g.constant(b16, -2), g.constant(b16, -2<<row.WeightBits/row.Phases)
	g.eachRun(fractions, func(f fetch) {
		g.Switch(s.uneven, func() {
			step := g.Vec(b16)
			for _, v := range fractions {
				s.toStep(v)
				g.VMOV(step, v)
				g.mulHigh(v, step, rest)
				g.MLA(v, step, whole)
				g.VMUL(v, v, minusTwo)
			}
		}, a64.Case{Name: "plain", Value: 0, Body: func() {
			for _, v := range fractions {
				g.URSHR(v, v, row.PositionBits-bits.TrailingZeros(row.Phases))
				g.VMUL(v, v, minusTwoPhases)
			}
		}})
		body(f, fractions[0], fractions[1])
	})
}

// blend moves the wide samples of from a fraction of the way to those of to, which it
// destroys. The fraction is times −2, and multiply decides how the step is rounded.
func (g gen) blend(multiply func(d, a, b vec), from, to, fraction vec) {
	g.VSUB(to, from, to)
	multiply(to, to, fraction)
	g.VADD(from, from, to)
}

// grayPairs returns the top and the bottom taps of a run, with a pixel's left and right byte in each lane.
func (g fetch) grayPairs() (top, bottom vec) {
	top, bottom = g.Vec(b16), g.Vec(b16)
	for r, from := range []reg{g.src, g.sum(g.src, g.srcStride)} {
		g.Scope(func() {
			pairs := g.Vecs(run, b32)
			for i, v := range pairs {
				g.ADD(g.tap, from, g.offset(i))
				g.LoadFirst(g.tap.At(0), v) // two bytes too many, which Overread allows
			}
			g.joinFirsts([...]vec{top, bottom}[r], b16, pairs)
		})
	}
	return top, bottom
}

// colourPairs returns the two top and the two bottom taps of pixel i.
func (g fetch) colourPairs(i int, c colours) (top, bottom vec) {
	top, bottom = g.Vec(b8), g.Vec(b8)
	at := g.topLeft(i)
	g.LoadFirst(at.At(0), top.As(b64))
	g.LoadFirst(at.Plus(g.srcStride), bottom.As(b64))
	c.spread(top)
	c.spread(bottom)
	return top, bottom
}

// Bilinear1 is the twin of generic.bilinear for one channel.
func (g gen) Bilinear1() {
	lowByte := g.constant(b16, 0xff)
	g.sampler(1).bilinear(func(f fetch, across, down vec) {
		top, bottom := f.grayPairs()
		right, out := g.Vec(b16), g.Vec(b8)
		for _, v := range []vec{top, bottom} {
			g.BIC(right, v, lowByte)
			g.USHR(right, right, 8-row.WideBits)
			g.VAND(v, v, lowByte)
			g.SHL(v, v, row.WideBits)
			g.blend(g.SQRDMULH, v, right, across)
		}
		g.blend(g.SQDMULH, top, bottom, down)
		g.RSHRN(out.Half(0), top, row.WideBits)
		g.StoreFirst(f.dst.At(0), out.As(b64))
	})
}

func (g gen) Bilinear2() { g.bilinearColours(2) }
func (g gen) Bilinear3() { g.bilinearColours(3) }
func (g gen) Bilinear4() { g.bilinearColours(4) }

// bilinearColours is the twin of generic.bilinear for 2 to 4 channels. It takes two pixels at a time.
func (g gen) bilinearColours(channels int) {
	c := g.colours(channels)
	var spreads [run / 2]vec // a lane to each channel, for two pixels
	for pair := range spreads {
		spreads[pair] = g.pattern(func(i int) int { return 4*pair + i/8*2 + i%2 })
	}
	g.sampler(channels).bilinear(func(f fetch, across, down vec) {
		pixels, rows := g.Vecs(2, b8), g.Vecs(run, b16) // the top row of two pixels, then their bottom row
		for pair, spread := range spreads {
			g.Scope(func() {
				fraction := g.Vec(b16)
				g.TBL(fraction, across, spread)
				top, bottom := f.colourPairs(2*pair, c)
				nextTop, nextBottom := f.colourPairs(2*pair+1, c)
				for r, taps := range [2][2]vec{{top, nextTop}, {bottom, nextBottom}} {
					both, left, right := taps[0], rows[2*pair+r], taps[1].As(b16)
					g.ZIP(0, both.As(b32), taps[0], taps[1]) // the two left taps, then the two right ones
					g.USHLL(left, both.Half(0), row.WideBits)
					g.USHLL(right, both.Half(1), row.WideBits)
					g.blend(g.SQRDMULH, left, right, fraction)
				}
			})
		}
		for pair, spread := range spreads {
			g.Scope(func() {
				fraction := g.Vec(b16)
				g.TBL(fraction, down, spread)
				g.blend(g.SQDMULH, rows[2*pair], rows[2*pair+1], fraction)
				g.RSHRN(pixels[pair/2].Half(pair%2), rows[2*pair], row.WideBits)
			})
		}
		c.store(f.dst, pixels)
	})
}
