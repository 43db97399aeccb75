package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A colour of row.DrawOps takes 64 bits, as a float64 does. So a vector of colours
// becomes a vector of float64 for each channel, with no move between lanes.

const alphaChannel = 3

// quads returns the 64-bit elements in a vector.
func (g *gen) quads() int { return g.size / 8 }

func (g *gen) quadArg(name string) vector { return g.do(VPBROADCASTQ, arg(name)) }

// wordMover returns the shuffle that moves one word of each colour, and clears the others.
func (g *gen) wordMover(to, from int) vector {
	control := []byte{none, none, none, none, none, none, none, none}
	control[2*to], control[2*to+1] = byte(2*from), byte(2*from+1)
	return g.pattern(8, control...)
}

// channelReader returns the function that gives a channel of some colours as float64.
func (g *gen) channelReader() func(colors vector, channel int) vector {
	var helpers []vector
	if g.avx512 {
		for c := range 4 {
			helpers = append(helpers, g.wordMover(0, c))
		}
		return func(colors vector, c int) vector { return g.do(VCVTQQ2PD, g.do(VPSHUFB, helpers[c], colors)) }
	}
	// In the mantissa of the right power of two, a word counts ones where it lies.
	for c := range alphaChannel {
		helpers = append(helpers, g.doubles(math.Ldexp(1, 52-16*c)))
	}
	return func(colors vector, c int) vector {
		if c == alphaChannel {
			colors, c = g.do(VPSRLQ, U8(16), colors), c-1
		}
		v := g.vec()
		VPBLENDW(U8(0x11<<c), colors, helpers[c], v)
		return into(v, VSUBPD, helpers[c], v)
	}
}

// truncated returns half a vector: the float64 of v as int32.
func (g *gen) truncated(v vector) vector {
	if g.avx512 {
		return into(YMM(), VCVTTPD2DQ, v)
	}
	return into(XMM(), VCVTTPD2DQY, v)
}

// joinChannels clips four channels of int32 and makes colours: the first two of each lane, and the other two.
func joinChannels(r, g, b, a vector) (first, second vector) {
	rb, ga := into(like(r), VPACKUSDW, b, r), into(like(r), VPACKUSDW, a, g)
	rg, ba := into(like(r), VPUNPCKLWD, ga, rb), into(like(r), VPUNPCKHWD, ga, rb)
	return into(like(r), VPUNPCKLDQ, ba, rg), into(like(r), VPUNPCKHDQ, ba, rg)
}

// storeChannels truncates four channels of float64, and stores their colours.
func (g *gen) storeChannels(dst Mem, channels []vector) {
	first, second := joinChannels(g.truncated(channels[0]), g.truncated(channels[1]), g.truncated(channels[2]), g.truncated(channels[3]))
	VMOVUPS(first.AsX(), dst)
	VMOVUPS(second.AsX(), dst.Offset(16))
	if g.avx512 {
		VEXTRACTI128(U8(1), first, dst.Offset(32))
		VEXTRACTI128(U8(1), second, dst.Offset(48))
	}
}

// eachVector runs body for each vector of colours in a slice of whole octets.
func (g *gen) eachVector(slice string, body func(i scalar)) {
	i, n := zeroed(), length(slice)
	g.repeat("colors", i, n, func() {
		body(i)
		advance(i, g.quads())
	})
}

// ToColors is the twin of generic.toColors, for at least an octet.
func (g *gen) ToColors() {
	dst, src, ahead, twice := base("dst"), base("src"), later("src", "ahead"), g.words(0x101)
	g.sweep(length("dst"), g.quads(), 16/g.quads(), func(i scalar, count int) {
		PREFETCHT0(index(ahead, i, 4))
		for k := range count {
			VMOVUPS(g.do(VPMULLW, twice, g.do(VPMOVZXBW, index(src, i, 4).Offset(k*g.size/2))), index(dst, i, 8).Offset(k*g.size))
		}
	})
}

// FromColors is the twin of generic.fromColors, for at least an octet.
func (g *gen) FromColors() {
	dst, src, unzip := base("dst"), base("src"), g.unzipper()
	g.each(length("src"), row.Octet, func(i scalar) {
		high := func(k int) vector { return g.do(VPSRLW, U8(8), g.load(index(src, i, 8).Offset(k*g.size))) }
		if g.avx512 {
			VMOVUPS(into(YMM(), VPMOVWB, high(0)), index(dst, i, 4))
		} else {
			VMOVUPS(unzip(g.do(VPACKUSWB, high(1), high(0))), index(dst, i, 4))
		}
	})
}

// spreadBytes returns the lanes()>>shift bytes at m, each for 1<<shift elements of 32 bits, and copies times in each.
func (g *gen) spreadBytes(m Mem, shift, copies int) vector {
	control := make([]byte, g.size)
	for i := range control {
		if control[i] = none; i%4 < copies {
			control[i] = byte(i / 4 >> shift)
		}
	}
	var v vector
	if bytes := g.lanes() >> shift; bytes == 16 {
		v = g.eachLane(m)
	} else {
		v = g.do([...]func(...Op){2: VPBROADCASTW, 4: VPBROADCASTD, 8: VPBROADCASTQ}[bytes], m)
	}
	return g.do(VPSHUFB, g.data(control), v)
}

// PlanesToColors is the twin of generic.planesToColors, for at least a batch.
func (g *gen) PlanesToColors() {
	dst, y, cb, cr, zip := base("dst"), base("y"), base("cb"), base("cr"), g.laneZipper()
	lumaAhead, chromaAhead := later("y", "lumaAhead"), []scalar{later("cb", "chromaAhead"), later("cr", "chromaAhead")}
	constant := func(v int32) vector { return g.dwords(uint32(v)) }
	redOfCr, greenOfCb, greenOfCr, blueOfCb := constant(row.RedOfCr), constant(row.GreenOfCb), constant(row.GreenOfCr), constant(row.BlueOfCb)
	middle, full := constant(128), constant(math.MaxUint16)
	g.cases(integer("shift"), []int{1, 0, 2}, func(shift int) {
		g.each(length("dst"), g.lanes(), func(i scalar) {
			PREFETCHT0(index(lumaAhead, i, 1))
			cell, chroma := clone(i), []vector{}
			SHRQ(U8(shift), cell)
			for p, plane := range []scalar{cb, cr} {
				PREFETCHT0(index(chromaAhead[p], cell, 1))
				chroma = append(chroma, g.do(VPSUBD, middle, g.spreadBytes(index(plane, cell, 1), shift, 1)))
			}
			luma := g.spreadBytes(index(y, i, 1), 0, 3)
			channel := func(v vector) vector { return g.do(VPSRAD, U8(8), g.do(VPADDD, luma, v)) }
			green := channel(g.do(VPADDD, g.do(VPMULLD, greenOfCb, chroma[0]), g.do(VPMULLD, greenOfCr, chroma[1])))
			first, second := joinChannels(channel(g.do(VPMULLD, redOfCr, chroma[1])), green, channel(g.do(VPMULLD, blueOfCb, chroma[0])), full)
			zip(index(dst, i, 8), first, second)
		})
	}, nil)
}

// andAll returns the AND of the vectors of the argument v, which has at least 64 bytes in elements of the given size.
func (g *gen) andAll(size int) vector {
	const line, ahead = cacheLine, 4096
	v, all := base("v"), g.dwords(math.MaxUint32)
	g.each(length("v"), line/size, func(i scalar) {
		PREFETCHT0(index(v, i, uint8(size)).Offset(ahead))
		for at := 0; at < line; at += g.size {
			VANDPS(index(v, i, uint8(size)).Offset(at), all, all)
		}
	})
	return all
}

// SolidColors is the twin of generic.solidColors, for at least an octet.
func (g *gen) SolidColors() { returnLackingAlpha(g.andAll(8)) }

// SolidBytes is the twin of generic.solidBytes, for at least two octets of whole pixels.
func (g *gen) SolidBytes() { returnLackingAlpha(g.alphasAsColors(g.andAll(1))) }

// alphasAsColors makes the alphas of each two RGBA pixels that of a colour, in place.
func (g *gen) alphasAsColors(v vector) vector {
	return into(v, VPSHUFB, g.pattern(8, none, none, none, none, none, none, 3, 7), v)
}

// returnLackingAlpha makes the result the bits that the alpha of some colour in all lacks.
func returnLackingAlpha(all vector) {
	for all.Size() > 16 {
		upper := upperHalf(all)
		all = into(upper, VANDPS, lowerHalf(all), upper)
	}
	lacking := GP64()
	VMOVQ(into(XMM(), VANDPS, all, into(XMM(), VPUNPCKHQDQ, all, all)), lacking)
	NOTQ(lacking)
	SHRQ(U8(48), lacking)
	Store(lacking.As32(), ReturnIndex(0))
}

// faded returns the words v×k/0xffff. That is the product's high half, plus the carry of its two halves and one.
func (g *gen) faded(v, k vector) vector {
	high := g.do(VPMULHUW, k, v)
	return g.do(VPADDW, high, g.do(VPSRLW, U8(15), g.do(VPAVGW, high, g.do(VPMULLW, k, v))))
}

func (g *gen) alphaSpreader() vector { return g.pattern(8, 6, 7, 6, 7, 6, 7, 6, 7) }

// MaskColors is the twin of generic.maskColors.
func (g *gen) MaskColors() {
	v, mask, keep, alphas := base("v"), base("mask"), g.quadArg("keep"), g.alphaSpreader()
	g.eachVector("v", func(i scalar) {
		factors := g.do(VORPS, keep, g.do(VPSHUFB, alphas, g.load(index(mask, i, 8))))
		VMOVUPS(g.faded(g.load(index(v, i, 8)), factors), index(v, i, 8))
	})
}

// CompositeColors is the twin of generic.compositeColors.
func (g *gen) CompositeColors() {
	v, under, cover, ones, alphas := base("v"), base("under"), base("cover"), g.dwords(math.MaxUint32), g.alphaSpreader()
	g.eachVector("v", func(i scalar) {
		rest := g.do(VPSHUFB, alphas, g.do(VXORPS, index(cover, i, 8), ones))
		VMOVUPS(g.do(VPADDW, index(v, i, 8), g.faded(g.load(index(under, i, 8)), rest)), index(v, i, 8))
	})
}

// StraightenColors is the twin of generic.straightenColors. A quotient is whole or over 2⁻¹⁶ short of
// the next, and a product is within 2⁻²⁰ of it. Adding 2³⁶ rounds that to 2⁻¹⁶, with the answer in word 1.
func (g *gen) StraightenColors() {
	v, channel := base("v"), g.channelReader()
	movers := []vector{g.wordMover(0, 1), g.wordMover(1, 1), g.wordMover(2, 1), g.wordMover(alphaChannel, alphaChannel)}
	g.eachVector("v", func(i scalar) {
		colors := g.load(index(v, i, 8))
		alpha := channel(colors, alphaChannel)
		factor := g.compare(double, alpha, equal, g.zero()).choose(g.quadArg("ifClear"), g.do(VDIVPD, alpha, g.doubles(math.MaxUint16)))
		straight, rounder := g.do(VPSHUFB, movers[alphaChannel], colors), g.doubles(1<<36)
		for c := range alphaChannel {
			VORPS(g.do(VPSHUFB, movers[c], g.do(VADDPD, rounder, g.do(VMULPD, factor, channel(colors, c)))), straight, straight)
		}
		VMOVUPS(straight, index(v, i, 8))
	})
}
