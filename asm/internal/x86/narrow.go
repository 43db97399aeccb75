package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// The routines here take wide samples at the end of a job.

// wideDivider returns the twin of generic.divideByAlpha for two vectors of wide pixels, if the argument
// divideAlpha is set. It gives them so many more fraction bits, and rounds those down again.
func (g *gen) wideDivider(extra int) func(halves [2]vector) {
	rim := divider{g, g.stash(g.zero()), g.stash(g.dwords(row.WideScale << extra)), nil}
	// A dword with blue and alpha is above this just where the alpha is above full.
	opaque := g.dwords(row.WideScale<<16 | math.MaxUint16)
	return func(halves [2]vector) {
		g.ifSet("divideAlpha", func() {
			done := g.label("no_rim")
			g.greater(g.do(VPMAXSW, halves[0], halves[1]), opaque).skipUnless(0xaaaa, done)
			for _, s := range halves {
				pixels := []vector{g.do(VPUNPCKLWD, s, g.zero()), g.do(VPUNPCKHWD, s, g.zero())}
				for _, v := range pixels {
					VPSRAD(U8(16-extra), v, v)
					rim.divideOne(v)
					VPSRAD(U8(extra), v, v)
				}
				VPACKSSDW(pixels[1], pixels[0], s)
			}
			place(done)
		})
	}
}

// narrower returns the twin of generic.narrow for two vectors. Without alpha it leaves out the rule, which must be zero.
func (g *gen) narrower(alpha bool) func(halves [2]vector) vector {
	round, unzip := g.words(1<<(15-row.WideBits)), g.unzipper()
	pack := func(halves [2]vector) vector {
		return g.do(VPACKUSWB, g.do(VPMULHRSW, round, halves[1]), g.do(VPMULHRSW, round, halves[0]))
	}
	if !alpha {
		return func(halves [2]vector) vector { return unzip(pack(halves)) }
	}
	limit, divide := g.alphaLimit(), g.wideDivider(row.WeightBits)
	return func(halves [2]vector) vector {
		divide(halves)
		return unzip(g.limitToAlpha(pack(halves), limit))
	}
}

// byAlphaRule runs body with whether the arguments clampAlpha and divideAlpha ask for anything.
func (g *gen) byAlphaRule(body func(alpha bool)) {
	rule, other := GP8(), GP8()
	MOVB(arg("clampAlpha"), rule)
	MOVB(arg("divideAlpha"), other)
	ORB(other, rule)
	plain, done := g.label("no_alpha"), g.label("done")
	JZ(plain)
	body(true)
	JMP(done)
	place(plain)
	body(false)
	place(done)
}

// Narrow is the twin of generic.narrow.
func (g *gen) Narrow() {
	narrow, dst, src, soon := g.narrower(true), base("dst"), base("src"), nextBlock()
	g.each(length("dst"), g.size, func(i scalar) {
		PREFETCHT0(index(soon, i, 1))
		VMOVUPS(narrow([2]vector{g.load(index(src, i, 2)), g.load(index(src, i, 2).Offset(g.size))}), index(dst, i, 1))
	})
}

// nextBlock returns the end of dst, which is where a warp's next block starts. The hardware does not follow so many short rows.
func nextBlock() scalar { return end("dst", 1) }

// OverBytes is the twin of generic.overBytes. The length is a multiple of the step, so no pixel is composited twice.
func (g *gen) OverBytes() {
	zero, opaque, by257 := g.zero(), g.words(math.MaxUint8<<row.WideBits), g.words(257)
	alphas, narrow, unzip := g.pattern(8, 6, 7, 6, 7, 6, 7, 6, 7), g.words(1<<(15-row.WideBits)), g.unzipper()
	dst, src, soon, divide := base("dst"), base("src"), nextBlock(), g.wideDivider(0)
	g.each(length("dst"), g.size, func(i scalar) {
		halves := [2]vector{g.do(VPMAXSW, index(src, i, 2), zero), g.do(VPMAXSW, index(src, i, 2).Offset(g.size), zero)}
		divide(halves)
		for h, s := range halves {
			alpha := g.do(VPMINSW, opaque, g.do(VPSHUFB, alphas, s))
			under := g.do(VPMULLW, by257, g.do(VPMOVZXBW, index(dst, i, 1).Offset(h*g.size/2)))
			under = g.do(VPMULHUW, g.do(VPSUBW, alpha, opaque), under)
			halves[h] = g.do(VPMULHRSW, narrow, g.do(VPADDW, under, g.do(VPMINSW, alpha, s)))
		}
		PREFETCHT0(index(soon, i, 1))
		VMOVUPS(unzip(g.do(VPACKUSWB, halves[1], halves[0])), index(dst, i, 1))
	})
}

// Uncentre is the twin of generic.uncentre.
func (g *gen) Uncentre() {
	scale, alphas := g.words(row.Uncentring), g.pattern(8, 6, 7, 6, 7, 6, 7, none, none)
	colours, own := g.pattern(8, 0, 1, 2, 3, 4, 5, none, none), g.pattern(8, none, none, none, none, none, none, 6, 7)
	dst, src := base("dst"), base("src")
	g.each(length("dst"), g.size/2, func(i scalar) {
		v := g.load(index(src, i, 2))
		scaled := g.do(VPMULHRSW, scale, v)
		VMOVUPS(g.do(VPADDW, g.do(VPSHUFB, own, v), g.do(VPADDW, g.do(VPSHUFB, alphas, scaled), g.do(VPSHUFB, colours, scaled))), index(dst, i, 2))
	})
}

// Straighten is the twin of generic.straighten.
func (g *gen) Straighten() {
	const half = 1 << row.WideBits / 2
	dst, src, soon := base("dst"), base("src"), nextBlock()
	channels, packed := g.planar(src)
	middle, twiceFull, least, round := g.dwords(128), g.floats(128), g.floats(half-1), g.dwords(half)
	g.each(length("dst"), g.size, func(i scalar) {
		c := channels(i, 0)
		alpha := g.do(VCVTDQ2PS, c[3])
		visible, scale := g.compare(single, least, less, alpha), g.do(VDIVPS, g.atLeast(alpha, least), twiceFull)
		for k, v := range c[:3] {
			c[k] = visible.orZero(g.do(VPADDD, middle, g.do(VCVTPS2DQ, g.times(scale, v)[0])))
		}
		c[3] = g.do(VPSRAD, U8(row.WideBits), g.do(VPADDD, round, c[3]))
		PREFETCHT0(index(soon, i, 1))
		VMOVUPS(packed(c[:]), index(dst, i, 1))
	})
}
