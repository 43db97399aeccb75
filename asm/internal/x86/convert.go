package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// This file has the conversions from RGBA to other layouts and kinds of alpha.

// wordPairs returns a vector with low and high in each 32 bits.
func (g *gen) wordPairs(low, high int16) vector {
	return g.dwords(uint32(uint16(low)) | uint32(uint16(high))<<16)
}

// lessGreen returns the function that gives red − green and blue − green, as words.
func (g *gen) lessGreen() func(pixels vector) vector {
	order, signs := g.pattern(4, 0, 1, 2, 1), g.words(0xff01)
	return func(pixels vector) vector { return g.do(VPMADDUBSW, signs, g.do(VPSHUFB, order, pixels)) }
}

// acrossLanes returns the permute that takes the first 32 bits of each 128-bit lane, then the second of each, and so on.
func (g *gen) acrossLanes() vector {
	var places []byte
	for i := range g.lanes() {
		places = append(places, byte(i%(g.size/16)*4+i/(g.size/16)))
	}
	return g.indices(4, places...)
}

// bytePacker returns the function that saturates the 32-bit elements of four vectors to bytes, in their order.
func (g *gen) bytePacker() func(v [4]vector) vector {
	order := g.acrossLanes()
	return func(v [4]vector) vector {
		return g.do(VPERMD, g.do(VPACKUSWB, g.do(VPACKSSDW, v[3], v[2]), g.do(VPACKSSDW, v[1], v[0])), order)
	}
}

// ToLuma is the twin of generic.toLuma, for at least a vector of results. The weight
// of green does not fit a signed word, so it takes half of it twice.
func (g *gen) ToLuma() {
	dst, src, pack, half := base("dst"), base("src"), g.bytePacker(), g.dwords(1<<(row.LumaBits-1))
	redGreen, blueGreen := g.pattern(4, 0, none, 1, none), g.pattern(4, 2, none, 1, none)
	ofRedGreen, ofBlueGreen := g.wordPairs(row.LumaOfRed, row.LumaOfGreen/2), g.wordPairs(row.LumaOfBlue, row.LumaOfGreen/2)
	g.each(length("dst"), g.size, func(i scalar) {
		var luma [4]vector
		for n := range luma {
			pixels := g.load(index(src, i, 4).Offset(n * g.size))
			sum := g.dots(half, g.do(VPSHUFB, redGreen, pixels), ofRedGreen, g.do(VPSHUFB, blueGreen, pixels), ofBlueGreen)
			luma[n] = g.do(VPSRLD, U8(row.LumaBits), sum)
		}
		VMOVUPS(pack(luma), index(dst, i, 1))
	})
}

// FloatLuma is the twin of generic.floatLuma, for at least a batch.
func (g *gen) FloatLuma() {
	dst, src, order := base("dst"), base("src"), g.acrossLanes()
	ofRed, ofBlue := g.floats(row.FloatOfRed), g.floats(row.FloatOfBlue)
	g.each(length("dst"), g.lanes(), func(i scalar) {
		from := address(index(address(index(src, i, 8)), i, 8))
		var pixels [4]vector
		for n := range pixels {
			pixels[n] = g.load(at(from).Offset(n * g.size))
		}
		channels := g.transposeLanes(pixels)
		red, green, blue := channels[0], channels[1], channels[2]
		tint := g.do(VADDPS, g.do(VMULPS, ofBlue, g.do(VSUBPS, green, blue)), g.do(VMULPS, ofRed, g.do(VSUBPS, green, red)))
		luma := g.do(VADDPS, tint, green)
		whereRedIsGreen := g.compare(single, blue, equal, green).choose(g.load(green), luma)
		VMOVUPS(g.do(VPERMPS, g.compare(single, red, equal, green).choose(whereRedIsGreen, luma), order), index(dst, i, 4))
	})
}

// ToChroma is the twin of generic.toChroma, for at least half a vector of cells. It has a loop for each shift.
func (g *gen) ToChroma() {
	cb, cr, top, bottom := base("cb"), base("cr"), base("top"), base("bottom")
	lessGreen, pack, unzip := g.lessGreen(), g.bytePacker(), g.unzipper()
	weights := [2]vector{g.wordPairs(row.CbOfRed, row.CbOfBlue), g.wordPairs(row.CrOfRed, row.CrOfBlue)}

	// sums returns the nth vector of cells that are 1<<shift pixels wide.
	var sums func(first scalar, n, shift int) vector
	sums = func(first scalar, n, shift int) vector {
		if shift == 0 {
			above := lessGreen(g.load(index(top, first, 4).Offset(n * g.size)))
			return g.do(VPADDW, above, lessGreen(g.load(index(bottom, first, 4).Offset(n*g.size))))
		}
		left, right := sums(first, 2*n, shift-1), sums(first, 2*n+1, shift-1)
		even, odd := g.do(VSHUFPS, U8(0x88), right, left), g.do(VSHUFPS, U8(0xdd), right, left)
		return unzip(g.do(VPADDW, even, odd))
	}
	g.cases(arg("shift"), []int{0, 1, 2}, func(shift int) {
		bias := g.dwords(row.ChromaBias << (shift + 1))
		g.each(length("cb"), 2*g.lanes(), func(i scalar) {
			first := clone(i)
			SHLQ(U8(shift), first)
			var chroma [4]vector
			for n := range 2 {
				cells := sums(first, n, shift)
				for plane, w := range weights {
					chroma[2*plane+n] = g.do(VPSRAD, U8(row.ChromaBits+shift+1), g.dots(bias, cells, w))
				}
			}
			both := pack(chroma)
			VMOVUPS(lowerHalf(both), index(cb, i, 1))
			VMOVUPS(upperHalf(both), index(cr, i, 1))
		})
	}, nil)
}

// eachTranslucent stores in dst what change makes of each vector of src. A vector of opaque pixels is only copied.
func (g *gen) eachTranslucent(change func(pixels vector) vector) {
	dst, src, soon, full := base("dst"), base("src"), later("src", "ahead"), g.dwords(math.MaxUint8)
	g.each(length("dst"), g.size, func(i scalar) {
		PREFETCHT0(index(soon, i, 1))
		pixels, store := g.load(index(src, i, 1)), g.label("store")
		g.greater(full, g.do(VPSRLD, U8(24), pixels)).skipUnless(0xffff, store)
		VMOVUPS(change(pixels), pixels)
		place(store)
		VMOVUPS(pixels, index(dst, i, 1))
	})
}

// MultiplyAlpha is the twin of generic.multiplyAlpha, for at least a batch. Alpha takes the same steps as a colour of 255.
func (g *gen) MultiplyAlpha() {
	alphas, lowBytes, full := g.pattern(4, 3, none, 3, none), g.words(0xff), g.dwords(0xff<<24)
	half, by255 := g.words(128), g.words(257)
	g.eachTranslucent(func(pixels vector) vector {
		alpha := g.do(VPSHUFB, alphas, pixels)
		multiply := func(colour vector) vector {
			return g.do(VPMULHUW, by255, g.do(VPADDW, half, g.do(VPMULLW, alpha, colour)))
		}
		redBlue := multiply(g.do(VANDPS, lowBytes, pixels))
		greenAlpha := multiply(g.do(VPSRLW, U8(8), g.do(VORPS, full, pixels)))
		return g.do(VORPS, redBlue, g.do(VPSLLW, U8(8), greenAlpha))
	})
}

// DivideAlpha is the twin of generic.divideAlpha, for at least a batch.
func (g *gen) DivideAlpha() {
	alphas, interleave := g.pattern(4, 3, 3, 3, 3), g.pattern(1, 0, 4, 8, 12)
	one, full := g.floats(1), g.floats(math.MaxUint8)
	var channels [3]vector
	for c := range channels {
		channels[c] = g.pattern(4, byte(c), none, none, none)
	}
	g.eachTranslucent(func(pixels vector) vector {
		alpha := g.do(VPSRLD, U8(24), pixels)
		scale := g.do(VDIVPS, g.do(VMAXPS, one, g.do(VCVTDQ2PS, alpha)), full)
		limited := g.limitToAlpha(pixels, alphas)
		var rgb [3]vector
		for c, channel := range channels {
			rgb[c] = g.do(VCVTPS2DQ, g.do(VMULPS, scale, g.do(VCVTDQ2PS, g.do(VPSHUFB, channel, limited))))
		}
		return g.do(VPSHUFB, interleave, g.do(VPACKUSWB, g.do(VPACKSSDW, alpha, rgb[2]), g.do(VPACKSSDW, rgb[1], rgb[0])))
	})
}
