package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// compositeBytes is Tier.CompositeBytes, the twin of generic.overBytes. The
// length is a multiple of the step, so no pixel is composited twice.
func (g *gen) compositeBytes() {
	zero, opaque, by257 := g.zero(), g.words(math.MaxUint8<<row.WideBits), g.words(257)
	alphas, narrow, unzip := g.pattern(8, 6, 7, 6, 7, 6, 7, 6, 7), g.words(1<<(15-row.WideBits)), g.unzipper()
	dst, src := base("dst"), base("src")
	g.each(length("dst"), g.size, func(i scalar) {
		var halves [2]vector
		for h := range halves {
			s := g.do(VPMAXSW, index(src, i, 2).Offset(h*g.size), zero)
			alpha := g.do(VPMINSW, opaque, g.do(VPSHUFB, alphas, s))
			under := g.do(VPMULLW, by257, g.do(VPMOVZXBW, index(dst, i, 1).Offset(h*g.size/2)))
			under = g.do(VPMULHUW, g.do(VPSUBW, alpha, opaque), under)
			halves[h] = g.do(VPMULHRSW, narrow, g.do(VPADDW, under, g.do(VPMINSW, alpha, s)))
		}
		VMOVUPS(unzip(g.do(VPACKUSWB, halves[1], halves[0])), index(dst, i, 1))
	})
}

// yCbCr is Tier.YCbCr, the twin of generic.yCbCr.
func (g *gen) yCbCr() {
	interleave, matrix := g.pattern(1, 0, 4, 8, 12), integer("m")
	var m [len(row.ColorMatrix{})]vector
	for i := range m {
		m[i] = g.do(VPBROADCASTD, at(matrix).Offset(4*i))
	}
	dst, y, cb, cr, alpha := base("dst"), base("y"), base("cb"), base("cr"), base("alpha")
	g.each(length("y"), g.lanes(), func(i scalar) {
		sample := func(plane scalar) vector { return g.do(VPMOVSXWD, index(plane, i, 2)) }
		luma, blue, red := g.do(VPMULLD, m[row.Luma], sample(y)), sample(cb), sample(cr)
		channel := func(bias int, chroma vector) vector {
			VPADDD(luma, chroma, chroma)
			VPADDD(m[bias], chroma, chroma)
			return g.do(VPSRAVD, m[row.MatrixShift], chroma)
		}
		green := channel(row.GreenBias, g.do(VPADDD, g.do(VPMULLD, m[row.GreenCb], blue), g.do(VPMULLD, m[row.GreenCr], red)))
		rg := g.do(VPACKSSDW, green, channel(row.RedBias, g.do(VPMULLD, m[row.RedCr], red)))
		b := channel(row.BlueBias, g.do(VPMULLD, m[row.BlueCb], blue))
		ba := g.do(VPACKSSDW, g.do(VPSRAD, U8(row.WideBits), sample(alpha)), b)
		VMOVUPS(g.do(VPSHUFB, interleave, g.do(VPACKUSWB, ba, rg)), index(dst, i, 4))
	})
}

// fromBytes is Tier.FromBytes, the twin of generic.fromBytes.
func (g *gen) fromBytes() {
	g.fromIntegers(math.MaxUint8, func(src, i scalar, v int) vector { return g.do(VPMOVZXBD, index(src, i, 1).Offset(v*g.lanes())) })
}

// wordOrder returns, in half a vector, the shuffle between words in memory and our own.
func (g *gen) wordOrder() Op {
	from, swapped := address(g.patternData(1, 0)), address(g.patternData(2, 1, 0))
	CMPB(arg("bigEndian"), U8(0))
	CMOVQNE(swapped, from)
	return lowerHalf(g.eachLane(at(from)))
}

// fromWords is Tier.FromWords, the twin of generic.fromWords.
func (g *gen) fromWords() {
	order := g.wordOrder()
	g.fromIntegers(math.MaxUint16, func(src, i scalar, v int) vector {
		return g.do(VPMOVZXWD, into(g.half(), VPSHUFB, order, into(g.half(), VMOVUPS, index(src, i, 2).Offset(v*g.size/2))))
	})
}

// fromIntegers scales by 1/most what load gives for vector v from sample i on.
func (g *gen) fromIntegers(most float64, load func(src, i scalar, v int) vector) {
	scale, dst, src := g.floats(float32(1/most)), base("dst"), base("src")
	g.sweep(length("dst"), g.lanes(), 2, func(i scalar, count int) {
		for v := range count {
			VMOVUPS(g.do(VMULPS, scale, g.do(VCVTDQ2PS, load(src, i, v))), index(dst, i, 4).Offset(v*g.size))
		}
	})
}

// toBytes is Tier.ToBytes, the twin of generic.toBytes.
func (g *gen) toBytes() {
	g.toIntegers(math.MaxUint8, func(dst, i scalar, v vector) { g.storeBytes(index(dst, i, 1), v) })
}

// toWords is Tier.ToWords, the twin of generic.toWords.
func (g *gen) toWords() {
	order := g.wordOrder()
	g.toIntegers(math.MaxUint16, func(dst, i scalar, v vector) {
		VMOVUPS(into(g.half(), VPSHUFB, order, g.lowWords(v)), index(dst, i, 2))
	})
}

// atLeast returns the greater of v and floor, and floor for NaN.
func (g *gen) atLeast(v, floor vector) vector { return g.do(VMAXPS, floor, v) }

func (g *gen) toIntegers(most float32, store func(dst, i scalar, v vector)) {
	zero, half, one, scale := g.zero(), g.floats(0.5), g.floats(1), g.floats(most)
	dst, src := base("dst"), base("src")
	g.each(length("src"), g.lanes(), func(i scalar) {
		v := g.do(VMINPS, one, g.atLeast(g.load(index(src, i, 4)), zero))
		store(dst, i, g.do(VCVTTPS2DQ, g.do(VADDPS, half, g.do(VMULPS, scale, v))))
	})
}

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
	if g.wide {
		k := mask(0x8888)
		return func(colour, alpha vector) vector { return into(colour, VBLENDMPS, alpha, colour, k) }
	}
	return func(colour, alpha vector) vector {
		VBLENDPS(U8(0x88), alpha, colour, colour)
		return colour
	}
}

// premultiply is Tier.Premultiply, the twin of generic.premultiply.
func (g *gen) premultiply() {
	keep := g.alphaKeeper()
	g.inPlace(func(v vector, _ scalar) vector { return keep(g.do(VMULPS, g.alphas(v), v), v) })
}

// unpremultiply is Tier.Unpremultiply, the twin of generic.unpremultiply.
func (g *gen) unpremultiply() {
	keep, floor := g.alphaKeeper(), g.do(VBROADCASTSS, arg("floor"))
	g.inPlace(func(v vector, _ scalar) vector {
		alpha := g.alphas(v)
		return keep(g.compare(single, floor, less, alpha).orZero(g.do(VDIVPS, alpha, v)), v)
	})
}

// clip is Tier.Clip, the twin of generic.clipPixels.
func (g *gen) clip() {
	zero, one := g.zero(), g.floats(1)
	g.inPlace(func(v vector, _ scalar) vector {
		v = g.do(VMINPS, one, g.atLeast(v, zero))
		return g.do(VMINPS, g.alphas(v), v)
	})
}

// composite is Tier.Composite, the twin of generic.over.
func (g *gen) composite() {
	one, under := g.floats(1), base("under")
	g.inPlace(func(v vector, i scalar) vector {
		return g.do(VADDPS, g.do(VMULPS, index(under, i, 4), g.do(VSUBPS, g.alphas(v), one)), v)
	})
}

// transfer is Tier.Transfer, the twin of generic.transfer. It takes several
// vectors at once, since each step of the polynomial waits for the last.
func (g *gen) transfer() {
	one, centre := g.floats(1), g.do(VBROADCASTSS, arg("centre"))
	knee, slope := g.do(VBROADCASTSS, arg("knee")), g.do(VBROADCASTSS, arg("slope"))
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
