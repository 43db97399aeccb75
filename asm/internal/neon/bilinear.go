package neon

import "github.com/resample/resample/asm/internal/a64"

const (
	// snapBits is the fraction bits of a snapped fraction, and of a bilinear weight.
	snapBits = 14

	// coarseBits is the fraction bits that steps which divide 64 need.
	coarseBits = 6
)

// A snap is a row.Snap in registers.
type snap struct {
	gen
	mul, bias vec
	unit      reg // Spread×Unit: one step, with 16 more fraction bits
	uneven    reg // zero if it only rounds to snapBits, as plain bilinear does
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
		// Plain bilinear has Mul 2<<snapBits, Bias 1 and a unit of 1<<16.
		g.UBFX(s.uneven, packed, 0, 32)
		g.EOR(s.uneven, s.uneven, g.copyOf(imm(1<<16|2<<snapBits)))
		other := g.Reg()
		g.EOR(other, s.unit, imm(1<<16))
		g.ADD(s.uneven, s.uneven, other)
	})
	return s
}

// toStep replaces fractions by the numbers of their steps.
func (g snap) toStep(v vec) {
	g.mulHigh(v, v, g.mul)
	g.UHADD(v, v, g.bias)
}

// wholeUnit returns one step, with snapBits fraction bits, rounded down.
func (g snap) wholeUnit() vec {
	v := g.Vec(b16)
	g.Scope(func() {
		whole := g.Reg()
		g.LSR(whole, g.unit, 16)
		g.DUP(v, whole)
	})
	return v
}

// bilinear runs body for each run, with the weights of its top left, top
// right, bottom left and bottom right taps.
func (g sampler) bilinear(body func(f fetch, weights []vec)) {
	weights, fractions, s := g.Vecs(4, b16), g.Vecs(2, b16), g.snap()
	whole, rest := s.wholeUnit(), g.splat(b16, s.unit)
	one, minusTwo := g.constant(b16, 1<<snapBits), g.constant(b16, -2<<snapBits)
	g.eachRun(fractions, func(f fetch) {
		g.Switch(s.uneven, func() {
			step := g.Vec(b16)
			for _, v := range fractions {
				s.toStep(v)
				g.VMOV(step, v)
				g.mulHigh(v, step, rest)
				g.MLA(v, step, whole)
			}
		}, a64.Case{Name: "plain", Value: 0, Body: func() {
			for _, v := range fractions {
				g.URSHR(v, v, 16-snapBits)
			}
		}})

		// SQDMULH shifts by 15, so one factor is doubled. Two does not fit a lane,
		// but minus two does, so both factors are negated.
		fx, fy, left, right := fractions[0], fractions[1], weights[2], weights[3]
		g.VNEG(fy, fy)
		g.VSUB(weights[0], one, fx)
		g.VADD(left, fx, fx)
		g.VNEG(right, left)
		g.VADD(left, left, minusTwo)
		g.SQDMULH(left, left, fy)
		g.SQDMULH(right, right, fy)
		g.VSUB(weights[0], weights[0], left)
		g.VSUB(weights[1], fx, right)
		body(f, weights)
	})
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

// bilinearBytes rounds sums, which cannot exceed a byte, to bytes.
func (g gen) bilinearBytes(sums []vec) []vec {
	return g.halved(g.narrowed(sums, b16, g.roundedBy(snapBits)), b8, 0)
}

// Bilinear1 is the twin of generic.bilinear for one channel.
func (g gen) Bilinear1() {
	lowByte := g.constant(b16, 0xff)
	g.sampler(1).bilinear(func(f fetch, weights []vec) {
		top, bottom := f.grayPairs()
		taps, sums := g.Vecs(4, b16), g.Vecs(2, b32)
		for r, pairs := range []vec{top, bottom} {
			g.VAND(taps[2*r], pairs, lowByte)
			g.USHR(taps[2*r+1], pairs, 8)
		}
		for k, tap := range taps {
			for half, sum := range sums {
				g.unsignedProduct(k)(sum, tap.Half(half), weights[k].Half(half))
			}
		}
		g.StoreFirst(f.dst.At(0), g.bilinearBytes(sums)[0].As(b64))
	})
}

func (g gen) Bilinear2() { g.bilinearColours(2) }
func (g gen) Bilinear3() { g.bilinearColours(3) }
func (g gen) Bilinear4() { g.bilinearColours(4) }

// bilinearColours is the twin of generic.bilinear for 2 to 4 channels.
func (g gen) bilinearColours(channels int) {
	c := g.colours(channels)
	g.sampler(channels).bilinear(func(f fetch, weights []vec) {
		sums := g.Vecs(run, b32)
		for i, sum := range sums {
			g.Scope(func() {
				top, bottom := f.colourPairs(i, c)
				rows := []vec{top.As(b16), bottom.As(b16)}
				for _, v := range rows {
					g.USHLL(v, v.As(b8).Half(0), 0)
				}
				for k, w := range weights {
					g.unsignedProduct(k)(sum, rows[k/2].Half(k%2), w.Lane(i))
				}
			})
		}
		c.store(f.dst, g.bilinearBytes(sums))
	})
}

// coarse runs body for each run, for a snap whose steps divide 64. No weight
// is rounded then, so a pixel can be blended down and then across, in 16 bits.
// across is −2 times the fraction of x, with snapBits fraction bits; down is
// that of y, with coarseBits, times spread.
func (g sampler) coarse(spread int64, body func(f fetch, across, down vec)) {
	fractions, s := g.Vecs(2, b16), g.snap()
	units := []vec{s.wholeUnit(), g.Vec(b16)}
	g.Scope(func() {
		g.USHR(units[1], units[0], snapBits-coarseBits)
		g.VMUL(units[1], units[1], g.constant(b16, spread))
		g.VMUL(units[0], units[0], g.constant(b16, -2))
	})
	g.eachRun(fractions, func(f fetch) {
		for axis, v := range fractions {
			s.toStep(v)
			g.VMUL(v, v, units[axis])
		}
		body(f, fractions[0], fractions[1])
	})
}

// blendAcross sets dst to bytes from a and b, in which left and right columns
// of the given size alternate. Rounding the product down does no harm: it
// drops only bits below those that decide the last rounding.
func (g gen) blendAcross(dst a64.Half, column size, a, b, across vec) {
	left := g.Vec(b16)
	g.UZP(0, left.As(column), a, b)
	g.UZP(1, a.As(column), a, b)
	g.VSUB(a, left, a)
	g.SQDMULH(a, a, across)
	g.VADD(a, a, left)
	g.RSHRN(dst, a, coarseBits)
}

// Coarse1 is the twin of generic.coarse for one channel and steps that divide 64.
func (g gen) Coarse1() {
	one := g.constant(b8, 1<<coarseBits)
	g.sampler(1).coarse(0x0101, func(f fetch, across, down vec) {
		top, bottom := f.grayPairs()
		up, columns, out := g.Vec(b8), g.Vecs(2, b16), g.Vec(b8)
		g.VSUB(up, one, down.As(b8))
		for half, v := range columns {
			g.UMULL(v, top.As(b8).Half(half), up.Half(half))
			g.UMLAL(v, bottom.As(b8).Half(half), down.As(b8).Half(half))
		}
		g.blendAcross(out.Half(0), b16, columns[0], columns[1], across)
		g.StoreFirst(f.dst.At(0), out.As(b64))
	})
}

func (g gen) Coarse2() { g.coarseColours(2) }
func (g gen) Coarse3() { g.coarseColours(3) }
func (g gen) Coarse4() { g.coarseColours(4) }

// coarseColours is the twin of generic.coarse for 2 to 4 channels and steps that divide 64.
func (g gen) coarseColours(channels int) {
	c := g.colours(channels)
	var spreads [run / 2]vec // a lane to each channel, for two pixels
	for pair := range spreads {
		spreads[pair] = g.pattern(func(i int) int { return 4*pair + i/8*2 + i%2 })
	}
	g.sampler(channels).coarse(1, func(f fetch, across, down vec) {
		pixels, columns := g.Vecs(2, b8), g.Vecs(run, b16)
		for i, v := range columns {
			g.Scope(func() {
				top, bottom := f.colourPairs(i, c)
				g.USHLL(v, top.Half(0), coarseBits)
				g.USUBL(bottom.As(b16), bottom.Half(0), top.Half(0))
				g.MLA(v, bottom.As(b16), down.Lane(i))
			})
		}
		for pair, spread := range spreads {
			g.Scope(func() {
				both := g.Vec(b16)
				g.TBL(both, across, spread)
				g.blendAcross(pixels[pair/2].Half(pair%2), b64, columns[2*pair], columns[2*pair+1], both)
			})
		}
		c.store(f.dst, pixels)
	})
}
