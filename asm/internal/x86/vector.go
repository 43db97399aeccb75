package x86

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A pool holds each constant once.
type pool map[string]Mem

// data returns read-only memory that holds b, whose length is a multiple of 4.
func (g *gen) data(b []byte) Mem {
	m, ok := g.constants[string(b)]
	if !ok {
		m = GLOBL(fmt.Sprintf("constant%d", len(g.constants)), RODATA|NOPTR)
		for i := 0; i < len(b); i += 4 {
			DATA(i, U32(binary.LittleEndian.Uint32(b[i:])))
		}
		g.constants[string(b)] = m
	}
	return m
}

func (g *gen) vec() vector {
	if g.avx512 {
		return ZMM()
	}
	return YMM()
}

// half returns a register of half the width.
func (g *gen) half() vector {
	if g.avx512 {
		return YMM()
	}
	return XMM()
}

// like returns a new register of v's width.
func like(v reg.Register) vector {
	switch v.Size() {
	case 64:
		return ZMM()
	case 32:
		return YMM()
	}
	return XMM()
}

// into emits an instruction whose result goes to the new register v.
func into(v vector, instruction func(...Op), sources ...Op) vector {
	instruction(append(sources, v)...)
	return v
}

// do emits an instruction whose result is a new vector.
func (g *gen) do(instruction func(...Op), sources ...Op) vector {
	return into(g.vec(), instruction, sources...)
}

func (g *gen) load(from Op) vector { return g.do(VMOVUPS, from) }

func (g *gen) zero() vector {
	v := g.vec()
	VXORPS(v, v, v)
	return v
}

// param returns a vector with an argument in each 32 bits.
func (g *gen) param(name string) vector { return g.do(VBROADCASTSS, arg(name)) }

// dwords returns a vector with v in each 32 bits.
func (g *gen) dwords(v uint32) vector { return g.do(VPBROADCASTD, g.dword(v)) }

func (g *gen) dword(v uint32) Mem { return g.data(binary.LittleEndian.AppendUint32(nil, v)) }

func (g *gen) words(v uint16) vector { return g.dwords(uint32(v) * 0x10001) }

func (g *gen) floats(v float32) vector { return g.dwords(math.Float32bits(v)) }

func (g *gen) doubles(v float64) vector {
	return g.do(VPBROADCASTQ, g.data(binary.LittleEndian.AppendUint64(nil, math.Float64bits(v))))
}

// spread returns a vector with the low 32 bits of r in each 32 bits.
func (g *gen) spread(r scalar) vector {
	x := XMM()
	VMOVD(r.As32(), x)
	return g.do(VPBROADCASTD, x)
}

// eachLane returns a vector with the 16 bytes at m in each 128-bit lane.
func (g *gen) eachLane(m Mem) vector {
	if g.avx512 {
		return g.do(VBROADCASTI32X4, m)
	}
	v := YMM()
	VBROADCASTI128(m, v)
	return v
}

// lanesOf returns a vector with the 16 bytes at from(l) in lane l.
func (g *gen) lanesOf(from func(lane int) Mem) vector {
	v := g.eachLane(from(0))
	for lane := 1; lane < g.size/16; lane++ {
		if g.avx512 {
			VINSERTI32X4(U8(lane), from(lane), v, v)
		} else {
			VINSERTI128(U8(lane), from(lane), v, v)
		}
	}
	return v
}

// chosen returns the vector, out of count, that the register which picks. Byte i of number n is at(n, i).
func (g *gen) chosen(which scalar, count int, at func(n, i int) int) vector {
	b := make([]byte, count*g.size)
	for i := range b {
		b[i] = byte(at(i/g.size, i%g.size))
	}
	offset := clone(which)
	SHLQ(U8(bits.TrailingZeros(uint(g.size))), offset)
	return g.load(index(address(g.data(b)), offset, 1))
}

// none, in a pattern, gives a zero byte.
const none = 0x80

// pattern returns the control of a byte shuffle within lanes. A short list is
// repeated, moving on by step bytes each time.
func (g *gen) pattern(step int, from ...byte) vector { return g.eachLane(g.patternData(step, from...)) }

func (g *gen) patternData(step int, from ...byte) Mem {
	b := make([]byte, 16)
	for i := range b {
		if b[i] = from[i%len(from)]; b[i] != none {
			b[i] += byte(i / len(from) * step)
		}
	}
	return g.data(b)
}

// indices returns a vector of the given elements, each size bytes wide.
func (g *gen) indices(size int, values ...byte) vector {
	var b []byte
	for _, v := range values {
		b = append(append(b, v), make([]byte, size-1)...)
	}
	return g.load(g.data(b))
}

// mask returns a mask register that holds bits.
func mask(bits uint16) reg.OpmaskVirtual {
	r, k := GP32(), K()
	MOVL(U32(bits), r)
	KMOVW(r, k)
	return k
}

// dot adds to each 32 bits of sum the two products of the words of a and b.
func (g *gen) dot(sum, a vector, b Op) {
	if g.avx512 {
		VPDPWSSD(b, a, sum)
		return
	}
	VPADDD(g.do(VPMADDWD, b, a), sum, sum)
}

// dots returns start plus the dot products of the pairs given.
func (g *gen) dots(start vector, pairs ...vector) vector {
	sum := g.load(start)
	for pair := range slices.Chunk(pairs, 2) {
		g.dot(sum, pair[0], pair[1])
	}
	return sum
}

// rounder is a shift by a variable number of bits, and the half that is added first.
type rounder struct{ half, shift vector }

// rounderOf rounds off the shift argument plus extra bits. The half is cut
// into 1<<shares parts, if shares is not nil.
func (g *gen) rounderOf(extra int, shares Op) rounder {
	bits := integer("shift")
	advance(bits, extra)
	shift := g.spread(bits)
	if shares != nil {
		SUBQ(shares, bits)
	}
	DECQ(bits)
	return rounder{g.do(VPSLLVD, g.spread(bits), g.dwords(1)), shift}
}

// packWords shifts two vectors of sums and packs them, lane by lane.
func (g *gen) packWords(r rounder, a, b vector) vector {
	VPSRAVD(r.shift, a, a)
	VPSRAVD(r.shift, b, b)
	return g.do(VPACKSSDW, b, a)
}

// alphaLimit returns the shuffle for limitToAlpha: each byte's alpha if the
// clampAlpha argument is set, and otherwise the byte itself.
func (g *gen) alphaLimit() vector { return g.chosenBy("clampAlpha", g.patternData(4, 3, 3, 3, 3)) }

// chosenBy returns the given shuffle if a bool argument is set, and otherwise one that changes nothing.
func (g *gen) chosenBy(flag string, shuffle Mem) vector {
	from, other := address(g.patternData(1, 0)), address(shuffle)
	CMPB(arg(flag), U8(0))
	CMOVQNE(other, from)
	return g.eachLane(at(from))
}

func (g *gen) limitToAlpha(pixels, limit vector) vector {
	return g.do(VPMINUB, g.do(VPSHUFB, limit, pixels), pixels)
}

// unzipper returns the function that orders the result of a pack of two
// vectors: all of the first, then all of the second.
func (g *gen) unzipper() func(vector) vector {
	if !g.avx512 {
		return func(v vector) vector { return g.do(VPERMQ, U8(0xd8), v) }
	}
	order := g.indices(8, 0, 2, 4, 6, 1, 3, 5, 7)
	return func(v vector) vector { return g.do(VPERMQ, v, order) }
}

// laneMixer returns the function that gives the lanes of a and b in turn. It spoils a.
func (g *gen) laneMixer() func(a, b vector) [2]vector {
	if !g.avx512 {
		return func(a, b vector) [2]vector {
			low := YMM()
			VPERM2I128(U8(0x20), b, a, low)
			VPERM2I128(U8(0x31), b, a, a)
			return [2]vector{low, a}
		}
	}
	first, second := g.indices(8, 0, 1, 8, 9, 2, 3, 10, 11), g.indices(8, 4, 5, 12, 13, 6, 7, 14, 15)
	return func(a, b vector) [2]vector {
		return [2]vector{into(g.load(a), VPERMT2Q, b, first), into(a, VPERMT2Q, b, second)}
	}
}

// laneZipper returns the function that stores those.
func (g *gen) laneZipper() func(dst Mem, a, b vector) {
	mix := g.laneMixer()
	return func(dst Mem, a, b vector) {
		for n, v := range mix(a, b) {
			VMOVUPS(v, dst.Offset(n*g.size))
		}
	}
}

// lowerHalf names the lower half of v.
func lowerHalf(v vector) reg.Register {
	if v.Size() == 64 {
		return v.AsY()
	}
	return v.AsX()
}

// upperHalf returns the upper half of v.
func upperHalf(v reg.Register) vector {
	if v.Size() == 64 {
		return into(YMM(), VEXTRACTI64X4, U8(1), v)
	}
	x := XMM()
	VEXTRACTI128(U8(1), v, x)
	return x
}

// lowWords returns half a vector: the 32-bit elements of v, which lie in 0…65535, as words.
func (g *gen) lowWords(v vector) vector {
	if g.avx512 {
		return into(YMM(), VPMOVDW, v)
	}
	return into(XMM(), VPACKUSDW, upperHalf(v), v.AsX())
}

// storeBytes stores the 32-bit elements of v, which lie in 0…255, as bytes.
func (g *gen) storeBytes(dst Mem, v vector) {
	if g.avx512 {
		VMOVUPS(into(XMM(), VPMOVDB, v), dst)
		return
	}
	w := g.lowWords(v)
	VMOVQ(into(XMM(), VPACKUSWB, w, w), dst)
}

// The predicates of float comparisons. Only notEqual, notLess and unordered hold for NaN.
const (
	equal     = U8(0x00)
	unordered = U8(0x03)
	above     = U8(0x1e)
	less      = U8(0x11)
	notLess   = U8(0x15)
	notEqual  = U8(0x04)
)

// A precision is the instructions for floats of one size.
type precision struct {
	compare, blendByMask func(...Op)
	moveOrZero           func(src, mask, dst Op)
}

var (
	single = precision{VCMPPS, VBLENDMPS, VMOVAPS_Z}
	double = precision{VCMPPD, VBLENDMPD, VMOVAPD_Z}
)

// A condition is the result of comparing two vectors.
type condition struct {
	g *gen
	precision
	bits reg.Register
}

// compare returns the condition "a predicate b".
func (g *gen) compare(p precision, a vector, predicate U8, b Op) condition {
	var bits reg.Register = like(a)
	if g.avx512 {
		bits = K()
	}
	p.compare(predicate, b, a, bits)
	return condition{g, p, bits}
}

// orZero returns v where c holds, and zero elsewhere.
func (c condition) orZero(v vector) vector {
	if c.g.avx512 {
		kept := like(v)
		c.moveOrZero(v, c.bits, kept)
		return kept
	}
	return into(like(v), VANDPS, c.bits, v)
}

// choose returns yes where c holds, and no elsewhere. It spoils yes.
func (c condition) choose(yes, no vector) vector {
	if c.g.avx512 {
		return into(yes, c.blendByMask, yes, no, c.bits)
	}
	VBLENDVPS(c.bits, yes, no, yes)
	return yes
}

// skipUnless jumps to l unless c holds in one of the 32-bit elements that has a bit in among.
func (c condition) skipUnless(among uint16, l LabelRef) {
	c.test(among)
	JZ(l)
}

func (c condition) jumpIfAny(l LabelRef) {
	c.test(0xffff)
	JNZ(l)
}

func (c condition) test(among uint16) {
	if c.g.avx512 && among == 0xffff {
		KORTESTW(c.bits, c.bits)
		return
	}
	bits := GP32()
	if c.g.avx512 {
		KMOVW(c.bits, bits)
	} else {
		VMOVMSKPS(c.bits, bits)
	}
	TESTL(U32(among), bits)
}
