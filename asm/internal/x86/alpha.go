package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// inPlace replaces each vector of the argument v. Its length is a multiple of
// the step, so none is changed twice.
func (g *gen) inPlace(change func(v vector, i scalar) vector) {
	p := base("v")
	g.each(length("v"), g.lanes(), func(i scalar) {
		VMOVUPS(change(g.load(index(p, i, 4)), i), index(p, i, 4))
	})
}

func (g *gen) alphas(pixels vector) vector { return g.do(VPERMILPS, U8(0xff), pixels) }

// alphaKeeper returns the function that takes colour from one vector and alpha from
// another. It spoils the first.
func (g *gen) alphaKeeper() func(colour, alpha vector) vector {
	if g.avx512 {
		k := mask(0x8888)
		return func(colour, alpha vector) vector { return into(colour, VBLENDMPS, alpha, colour, k) }
	}
	return func(colour, alpha vector) vector {
		VBLENDPS(U8(0x88), alpha, colour, colour)
		return colour
	}
}

// Premultiply is the twin of generic.premultiply.
func (g *gen) Premultiply() {
	keep := g.alphaKeeper()
	g.inPlace(func(v vector, _ scalar) vector { return keep(g.do(VMULPS, g.alphas(v), v), v) })
}

// Unpremultiply is the twin of generic.unpremultiply.
func (g *gen) Unpremultiply() {
	keep, floor := g.alphaKeeper(), g.param("floor")
	g.inPlace(func(v vector, _ scalar) vector {
		alpha := g.alphas(v)
		return keep(g.compare(single, floor, less, alpha).orZero(g.do(VDIVPS, alpha, v)), v)
	})
}

// ifDividing runs body if the argument divideAlpha is set, and the condition holds for some pixel's alpha.
func (g *gen) ifDividing(over func() condition, body func()) {
	done := g.label("no_rim")
	CMPB(arg("divideAlpha"), U8(0))
	JEQ(done)
	over().skipUnless(0x8888, done)
	body()
	place(done)
}

// greater returns the condition a > b, for 32-bit integers.
func (g *gen) greater(a vector, b Op) condition {
	var bits reg.Register = like(a)
	if g.avx512 {
		bits = reg.K0 // the samplers use all the others
	}
	VPCMPGTD(b, a, bits)
	return condition{g, single, bits}
}

// A divider is the twin of generic.divideByAlpha. most is full plus half.
type divider struct {
	*gen
	half, most Op
	keep       Op // if not nil, the bits of a sum that take part
}

// byteDivider is for sums that have shift fraction bits.
func (g *gen) byteDivider(shift vector) divider {
	half := g.do(VPSRLD, U8(1), g.do(VPSLLVD, shift, g.dwords(1)))
	return divider{g, g.stash(half), g.stash(g.do(VPADDD, half, g.do(VPSLLVD, shift, g.dwords(math.MaxUint8)))), nil}
}

// divide changes sums, a pixel in each lane, if the argument divideAlpha is set. Opaque pixels only take the test.
func (d divider) divide(sums ...vector) {
	d.ifDividing(func() condition {
		greatest := sums[0]
		for _, v := range sums[1:] {
			greatest = d.do(VPMAXSD, v, greatest)
		}
		return d.greater(greatest, d.most)
	}, func() {
		for _, v := range sums {
			if d.keep != nil {
				VANDPS(d.keep, v, v)
			}
			d.divideOne(v)
		}
	})
}

func (d divider) divideOne(v vector) {
	alpha := d.do(VPMAXSD, d.most, d.alphas(v))
	share := d.do(VCVTDQ2PS, d.do(VPSUBD, d.most, alpha))
	VDIVPS(d.do(VCVTDQ2PS, d.do(VPSUBD, d.half, alpha)), share, share)
	VPSUBD(d.do(VCVTPS2DQ, d.do(VMULPS, share, d.do(VCVTDQ2PS, d.do(VPSUBD, d.half, v)))), v, v)
}

// Clip is the twin of generic.clip.
func (g *gen) Clip() {
	zero, one := g.zero(), g.floats(1)
	g.inPlace(func(v vector, _ scalar) vector {
		v = g.atLeast(v, zero)
		g.ifDividing(func() condition { return g.compare(single, one, less, v) }, func() {
			VDIVPS(g.do(VMINPS, g.floats(math.MaxFloat32), g.atLeast(g.alphas(v), one)), v, v)
		})
		VMINPS(one, v, v)
		return g.do(VMINPS, g.alphas(v), v)
	})
}

// Over is the twin of generic.over.
func (g *gen) Over() {
	one, under := g.floats(1), base("under")
	g.inPlace(func(v vector, i scalar) vector {
		return g.do(VADDPS, g.do(VMULPS, index(under, i, 4), g.do(VSUBPS, g.alphas(v), one)), v)
	})
}

// Transfer is the twin of generic.transfer. It takes several
// vectors at once, since each step of the polynomial waits for the last.
func (g *gen) Transfer() {
	one, centre := g.floats(1), g.param("centre")
	knee, slope := g.param("knee"), g.param("slope")
	p, coefs, coefsEnd := base("v"), base("coefs"), end("coefs", 4)
	run := func(finish func(colour, alpha vector) vector) {
		g.sweep(length("v"), g.lanes(), g.size/8, func(i scalar, count int) {
			sample := func(v int) Mem { return index(p, i, 4).Offset(v * g.size) }
			us := make([]vector, count)
			for v := range us {
				us[v] = g.do(VMINPS, one, g.load(sample(v)))
			}
			roots, rooted := integer("roots"), g.label("rooted")
			TESTQ(roots, roots)
			JZ(rooted)
			g.countDown("root", roots, func() {
				for _, u := range us {
					VSQRTPS(u, u)
				}
			})
			place(rooted)
			for _, u := range us {
				VSUBPS(centre, u, u)
			}
			sums, next := g.copies(count, g.do(VBROADCASTSS, at(coefs))), address(at(coefs).Offset(4))
			g.repeat("term", next, coefsEnd, func() {
				c := g.do(VBROADCASTSS, at(next))
				for v, sum := range sums {
					VMULPS(us[v], sum, sum)
					VADDPS(c, sum, sum)
				}
				advance(next, 4)
			})
			for v, sum := range sums {
				x := g.load(sample(v))
				VMOVUPS(finish(g.compare(single, x, less, knee).choose(g.do(VMULPS, slope, x), sum), x), sample(v))
			}
		})
	}
	g.either("keepAlpha", func() { run(g.alphaKeeper()) }, func() { run(func(colour, _ vector) vector { return colour }) })
}
