package x86

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// The routines here hold each channel in a vector of its own, so that alpha
// takes no part in the curve and a pixel costs one division. They take several
// vectors at once, since each step of a polynomial waits for the last, and load
// constants as they go, which leaves registers for that.

// A light is the address of a row.Light.
type light struct {
	*gen
	table scalar
}

func (g light) entry(i int) vector { return g.do(VBROADCASTSS, at(g.table).Offset(4*i)) }

// polynomial returns that of each of xs whose coefficients are entries [first, end).
func (g light) polynomial(xs []vector, first, end int) []vector {
	ys := slices.Repeat([]vector{g.entry(first)}, len(xs))
	for k := first + 1; k < end; k++ {
		c := g.entry(k)
		for v, x := range xs {
			ys[v] = g.do(VMULPS, x, ys[v])
			VADDPS(c, ys[v], ys[v])
		}
	}
	return ys
}

// toe replaces each of ys whose x lies below a knee by x times a slope.
func (g light) toe(ys, xs []vector, knee, slope vector) {
	for v, x := range xs {
		if low := g.compare(single, x, less, knee); g.avx512 {
			VMULPS(slope, x, low.bits, ys[v])
		} else {
			ys[v] = low.choose(g.do(VMULPS, slope, x), ys[v])
		}
	}
}

// encoded returns the encoding of each of xs. It spoils them.
func (g light) encoded(xs []vector) []vector {
	one, fraction, ms := g.floats(1), g.dwords(row.FractionMask), make([]vector, len(xs))
	for v, x := range xs {
		VMINPS(one, x, x)
		ms[v] = g.do(VORPS, one, g.do(VANDPS, fraction, x))
	}
	ys := g.polynomial(ms, row.EncodeCoefs, row.EncodeOffset)
	offset := g.entry(row.EncodeOffset)
	for v, y := range ys {
		VMULPS(g.octave(xs[v]), y, y)
		VADDPS(offset, y, y)
	}
	g.toe(ys, xs, g.entry(row.EncodeKnee), g.entry(row.EncodeSlope))
	return ys
}

// octave returns the factor that the low four bits of each exponent choose.
func (g light) octave(x vector) vector {
	exponents, factors := g.do(VPSRLD, U8(row.FractionBits), x), at(g.table).Offset(4*row.EncodeOctaves)
	found := g.do(VPERMPS, factors, exponents)
	if !g.avx512 { // a permute chooses among eight, and the fourth bit between two
		VBLENDVPS(g.do(VPSLLD, U8(28), exponents), g.do(VPERMPS, factors.Offset(g.size), exponents), found, found)
	}
	return found
}

// times returns integer samples as floats, multiplied by factor.
func (g *gen) times(factor vector, samples ...vector) (xs []vector) {
	for _, v := range samples {
		xs = append(xs, g.do(VMULPS, factor, g.do(VCVTDQ2PS, v)))
	}
	return xs
}

func (g *gen) inverse(v vector) vector { return g.do(VDIVPS, v, g.floats(1)) }

// rounded returns floats, multiplied by factor, as integers.
func (g *gen) rounded(factor vector, xs ...vector) (samples []vector) {
	for _, x := range xs {
		samples = append(samples, g.do(VCVTPS2DQ, g.do(VMULPS, factor, x)))
	}
	return samples
}

// ToLinear is the twin of generic.toLinear.
func (g *gen) ToLinear() {
	dst, src, soon, l := base("dst"), base("src"), later("src", "ahead"), light{g, integer("light")}
	all, limit, store := g.dwords(math.MaxUint32), g.alphaLimit(), g.laneZipper()
	g.sweep(length("dst"), g.size, g.pixelVectors(), func(i scalar, count int) {
		from := func(v int) Mem { return index(src, i, 1).Offset(v * g.size) }
		var xs []vector
		for v := range count {
			PREFETCHT0(index(soon, i, 1).Offset(v * g.size))
			pixels := g.limitToAlpha(g.load(from(v)), limit)
			VANDPS(pixels, all, all)
			channel := func(c byte) vector { return g.do(VPSHUFB, g.pattern(4, c, none, none, none), pixels) }
			divisor := g.atLeast(g.do(VCVTDQ2PS, channel(3)), g.param("floor"))
			xs = append(xs, g.times(g.inverse(divisor), channel(0), channel(1), channel(2))...)
		}
		ys := l.polynomial(xs, row.DecodeCoefs, row.EncodeKnee)
		l.toe(ys, xs, l.entry(row.DecodeKnee), l.entry(row.DecodeSlope))
		for v := range count {
			alpha := g.do(VPSLLD, U8(row.WideBits), g.do(VPSRLD, U8(24), g.load(from(v))))
			rgb := g.rounded(g.do(VCVTDQ2PS, alpha), ys[3*v:][:3]...)
			rb, ga := g.do(VPACKSSDW, rgb[2], rgb[0]), g.do(VPACKSSDW, alpha, rgb[1])
			rg, ba := g.do(VPUNPCKLWD, ga, rb), g.do(VPUNPCKHWD, ga, rb)
			store(index(dst, i, 2).Offset(2*v*g.size), g.do(VPUNPCKLDQ, ba, rg), g.do(VPUNPCKHDQ, ba, rg))
		}
	})
	returnAnd(all)
}

// FromLinear is the twin of generic.fromLinear.
func (g *gen) FromLinear() {
	dst, src, l := base("dst"), base("src"), light{g, integer("light")}
	channels, packed := g.planar(src)
	g.either("alpha", func() {
		g.sweep(length("dst"), g.size, g.pixelVectors(), func(i scalar, count int) {
			var xs, levels []vector
			for v := range count {
				c := channels(i, v)
				alpha := g.atLeast(g.do(VCVTDQ2PS, c[3]), g.floats(1))
				level := g.do(VMINPS, g.floats(row.WideScale), alpha)
				xs, levels = append(xs, g.times(g.inverse(alpha), c[:3]...)...), append(levels, g.do(VMULPS, g.floats(1.0/(1<<row.WideBits)), level))
			}
			ys := l.encoded(xs)
			for v, level := range levels {
				pixels := packed(append(g.rounded(level, ys[3*v:][:3]...), g.do(VCVTPS2DQ, level)))
				VMOVUPS(g.limitToAlpha(pixels, g.pattern(4, 3, 3, 3, 3)), index(dst, i, 1).Offset(v*g.size))
			}
		})
	}, func() {
		g.each(length("dst"), g.size, func(i scalar) {
			c := channels(i, 0)
			ys := l.encoded(g.times(g.floats(1.0/row.WideScale), c[:]...))
			VMOVUPS(packed(g.rounded(g.floats(math.MaxUint8), ys...)), index(dst, i, 1))
		})
	})
}

// pixelVectors returns how many vectors of pixels the registers hold at once.
func (g *gen) pixelVectors() int {
	if g.avx512 {
		return 3
	}
	return 1
}

// planar returns the function that gives each channel of vector v of the wide pixels from
// sample i of src on, and the one that packs such channels into bytes.
func (g *gen) planar(src scalar) (channels func(i scalar, v int) [4]vector, packed func(c []vector) vector) {
	unzip := g.unzipper()
	// Each lane of a channel has two pixels from one vector of src and two from the next.
	channels = func(i scalar, v int) (c [4]vector) {
		first, second := g.load(index(src, i, 2).Offset(2*v*g.size)), index(src, i, 2).Offset((2*v+1)*g.size)
		for half, choice := range [...]U8{0x88, 0xdd} {
			pairs := g.do(VSHUFPS, choice, second, first)
			c[2*half], c[2*half+1] = g.do(VPMADDWD, g.dwords(1), pairs), g.do(VPSRAD, U8(16), pairs)
		}
		return c
	}
	return channels, func(c []vector) vector {
		bytes := g.do(VPACKUSWB, g.do(VPACKSSDW, c[3], c[2]), g.do(VPACKSSDW, c[1], c[0]))
		return unzip(g.do(VPSHUFB, g.pattern(1, 0, 4, 8, 12), bytes))
	}
}
