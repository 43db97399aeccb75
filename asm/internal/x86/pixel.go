package x86

import (
	"encoding/binary"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// FromBytes is the twin of generic.fromBytes.
func (g *gen) FromBytes() {
	soon := later("src", "ahead")
	g.fromIntegers(g.floats(1.0/math.MaxUint8), func(src, i scalar, v int) vector {
		if v == 0 {
			PREFETCHT0(index(soon, i, 1))
		}
		return g.do(VPMOVZXBD, index(src, i, 1).Offset(v*g.lanes()))
	})
}

// wordOrder returns, in half a vector, the shuffle between words in memory and our own.
func (g *gen) wordOrder() Op { return lowerHalf(g.chosenBy("bigEndian", g.patternData(2, 1, 0))) }

// FromWords is the twin of generic.fromWords.
func (g *gen) FromWords() {
	order, soon := g.wordOrder(), later("src", "ahead")
	g.fromIntegers(g.floats(1.0/math.MaxUint16), func(src, i scalar, v int) vector {
		if from := v * g.size / 2; from%cacheLine == 0 {
			PREFETCHT0(index(soon, i, 2).Offset(from))
		}
		return g.do(VPMOVZXWD, into(g.half(), VPSHUFB, order, into(g.half(), VMOVUPS, index(src, i, 2).Offset(v*g.size/2))))
	})
}

// fromIntegers scales what load gives for vector v from sample i on.
func (g *gen) fromIntegers(scale vector, load func(src, i scalar, v int) vector) {
	dst, src := base("dst"), base("src")
	g.sweep(length("dst"), g.lanes(), 4, func(i scalar, count int) {
		for v := range count {
			VMOVUPS(g.do(VMULPS, scale, g.do(VCVTDQ2PS, load(src, i, v))), index(dst, i, 4).Offset(v*g.size))
		}
	})
}

// ToBytes is the twin of generic.toBytes.
func (g *gen) ToBytes() {
	g.toIntegers(math.MaxUint8, 1, g.storeBytes)
}

// ToWords is the twin of generic.toWords.
func (g *gen) ToWords() {
	order := g.wordOrder()
	g.toIntegers(math.MaxUint16, 2, func(dst Mem, v vector) { VMOVUPS(into(g.half(), VPSHUFB, order, g.lowWords(v)), dst) })
}

// atLeast returns the greater of v and floor, and floor for NaN.
func (g *gen) atLeast(v, floor vector) vector { return g.do(VMAXPS, floor, v) }

// toIntegers stores samples of size bytes.
func (g *gen) toIntegers(most float32, size uint8, store func(dst Mem, v vector)) {
	zero, half, one, scale := g.zero(), g.floats(0.5), g.floats(1), g.floats(most)
	dst, src, soon := base("dst"), base("src"), nextBlock()
	g.each(length("src"), g.lanes(), func(i scalar) {
		PREFETCHT0(index(soon, i, size))
		v := g.do(VMINPS, one, g.atLeast(g.load(index(src, i, 4)), zero))
		store(index(dst, i, size), g.do(VCVTTPS2DQ, g.do(VADDPS, half, g.do(VMULPS, scale, v))))
	})
}

// perChannel returns a vector with one factor for colour and another for alpha.
func (g *gen) perChannel(colour, alpha float32) vector {
	var b []byte
	for _, v := range []float32{colour, colour, colour, alpha} {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(v))
	}
	return g.eachLane(g.data(b))
}

// Widen is the twin of generic.widen.
func (g *gen) Widen() {
	dst, src := base("dst"), base("src")
	g.sweep(length("dst"), g.size/2, 2, func(i scalar, count int) {
		for v := range count {
			words := g.do(VPMOVZXBW, index(src, i, 1).Offset(v*g.size/2))
			VMOVUPS(g.do(VPSLLW, U8(row.WideBits), words), index(dst, i, 2).Offset(v*g.size))
		}
	})
}

// Centre is the twin of generic.centre. Alpha takes the same steps
// as a colour of 256.
func (g *gen) Centre() {
	alphas, colours := g.pattern(8, 6, 7, 6, 7, 6, 7, 6, 7), g.pattern(8, 0, 1, 2, 3, 4, 5, none, none)
	middle := g.do(VPBROADCASTQ, g.data([]byte{128, 0, 128, 0, 128, 0, 0x80, 0xff}))
	dst, src, soon := base("dst"), base("src"), later("src", "ahead")
	g.each(length("dst"), g.size/2, func(i scalar) {
		PREFETCHT0(index(soon, i, 1))
		v := g.do(VPMOVZXBW, index(src, i, 1))
		product := g.do(VPMULLW, g.do(VPSHUFB, alphas, v), g.do(VPSUBW, middle, g.do(VPSHUFB, colours, v)))
		VMOVUPS(g.do(VPSRAW, U8(1), product), index(dst, i, 2))
	})
}

// ToWide is the twin of generic.toWide.
func (g *gen) ToWide() {
	scale, unzip, dst, src := g.floats(row.WideScale), g.unzipper(), base("dst"), base("src")
	g.sweep(length("dst"), g.lanes(), 2, func(i scalar, count int) {
		round := func(v int) vector { return g.do(VCVTPS2DQ, g.do(VMULPS, index(src, i, 4).Offset(v*g.size), scale)) }
		if first := round(0); count == 1 {
			VMOVUPS(lowerHalf(unzip(g.do(VPACKSSDW, first, first))), index(dst, i, 2))
		} else {
			VMOVUPS(unzip(g.do(VPACKSSDW, round(1), first)), index(dst, i, 2))
		}
	})
}

// FromWide is the twin of generic.fromWide.
func (g *gen) FromWide() {
	load := func(src, i scalar, v int) vector { return g.do(VPMOVSXWD, index(src, i, 2).Offset(v*g.size/2)) }
	g.either("centred", func() {
		g.fromIntegers(g.perChannel(1/row.CentredScale, 0.5/row.WideScale), func(src, i scalar, v int) vector {
			samples := load(src, i, v)
			return g.do(VPADDD, g.alphas(samples), samples)
		})
	}, func() { g.fromIntegers(g.floats(1.0/row.WideScale), load) })
}

// Opaque is the twin of generic.opaque. It gathers
// the bits in which an alpha differs from 1.
func (g *gen) Opaque() {
	one, differences, p := g.floats(1), g.zero(), base("v")
	g.sweep(length("v"), g.lanes(), 2, func(i scalar, count int) {
		step := g.do(VXORPS, index(p, i, 4), one)
		if count == 2 {
			VORPS(g.do(VXORPS, index(p, i, 4).Offset(g.size), one), step, step)
		}
		VORPS(step, differences, differences)
	})
	r := GP32()
	VMOVD(reduce(g.alphas(differences), VORPS), r)
	Store(r, ReturnIndex(0))
}

// menu returns a register of the width that a byte permute can choose from.
func (g *gen) menu() vector {
	if g.avx512 {
		return ZMM()
	}
	return XMM()
}

// permuteBytes returns the bytes of the menu at src that control names.
func (g *gen) permuteBytes(src Mem, control vector) vector {
	if g.avx512 {
		return g.do(VPERMB, src, control)
	}
	return into(XMM(), VPSHUFB, control, into(XMM(), VMOVUPS, src))
}

// Shuffle is the twin of generic.shuffle.
func (g *gen) Shuffle() {
	dst, src, pattern, in, out := base("dst"), base("src"), integer("pattern"), integer("in"), integer("out")
	control, set := into(g.menu(), VMOVUPS, at(pattern)), into(g.menu(), VMOVUPS, at(pattern).Offset(64))
	g.countDown("step", integer("steps"), func() {
		VMOVUPS(into(g.menu(), VORPS, set, g.permuteBytes(at(src), control)), at(dst))
		ADDQ(in, src)
		ADDQ(out, dst)
	})
}
