package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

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

// A tapList is the offsets and weights arguments of a vertical sum.
type tapList struct {
	offsets, weights, count scalar
	weightSize              uint8
}

func loadTaps(weightSize uint8) tapList {
	return tapList{base("offsets"), base("weights"), length("offsets"), weightSize}
}

// eachPair runs body for each two taps, with their rows' offsets and their weights.
func (g *gen) eachPair(t tapList, body func(a, b scalar, weights Mem)) {
	k := zeroed()
	g.repeat("pair", k, t.count, func() {
		a, b := GP64(), GP64()
		MOVQ(index(t.offsets, k, 8), a)
		MOVQ(index(t.offsets, k, 8).Offset(8), b)
		body(a, b, index(t.weights, k, t.weightSize))
		advance(k, 2)
	})
}

// interleavedBytes runs use with the bytes of two rows side by side, for each
// half of each of count vectors. It prefetches the same place in later rows.
func (g *gen) interleavedBytes(column, later, a, b scalar, count int, use func(half int, pairs vector)) {
	for v := range count {
		if v*g.size%64 == 0 {
			PREFETCHT0(index(later, a, 1).Offset(v * g.size))
			PREFETCHT0(index(later, b, 1).Offset(v * g.size))
		}
		first, second := g.load(index(column, a, 1).Offset(v*g.size)), g.load(index(column, b, 1).Offset(v*g.size))
		use(2*v, g.do(VPUNPCKLBW, second, first))
		use(2*v+1, g.do(VPUNPCKHBW, second, first))
	}
}

func (g *gen) copies(n int, of vector) []vector {
	list := make([]vector, n)
	for i := range list {
		list[i] = g.load(of)
	}
	return list
}

// SumBytes is the twin of generic.sumBytes.
func (g *gen) SumBytes() {
	round, zero, store := g.rounderOf(-row.WideBits, nil), g.zero(), g.laneZipper()
	dst, src, taps := base("dst"), base("src"), loadTaps(2)
	g.sweep(length("dst"), g.size, 2, func(i scalar, count int) {
		column := address(index(src, i, 1))
		later := clone(column)
		ADDQ(arg("ahead"), later)
		sums := g.copies(4*count, round.half)
		g.eachPair(taps, func(a, b scalar, weights Mem) {
			w := g.do(VPBROADCASTD, weights)
			g.interleavedBytes(column, later, a, b, count, func(half int, pairs vector) {
				g.dot(sums[2*half], g.do(VPUNPCKLBW, zero, pairs), w)
				g.dot(sums[2*half+1], g.do(VPUNPCKHBW, zero, pairs), w)
			})
		})
		for v := range count {
			s := sums[4*v:]
			store(index(dst, i, 2).Offset(2*v*g.size), g.packWords(round, s[0], s[1]), g.packWords(round, s[2], s[3]))
		}
	})
}

// SumCoarse is the twin of generic.sumCoarse. The weights'
// magnitudes sum to at most 128, so no word saturates.
func (g *gen) SumCoarse() {
	zero, store := g.zero(), g.laneZipper()
	dst, src, taps := base("dst"), base("src"), loadTaps(1)
	g.sweep(length("dst"), g.size, 2, func(i scalar, count int) {
		column := address(index(src, i, 1))
		later := clone(column)
		ADDQ(arg("ahead"), later)
		sums := g.copies(2*count, zero)
		g.eachPair(taps, func(a, b scalar, weights Mem) {
			w := g.do(VPBROADCASTW, weights)
			g.interleavedBytes(column, later, a, b, count, func(half int, pairs vector) {
				VPADDW(g.do(VPMADDUBSW, w, pairs), sums[half], sums[half])
			})
		})
		for v := range count {
			store(index(dst, i, 2).Offset(2*v*g.size), sums[2*v], sums[2*v+1])
		}
	})
}

// SumWide and SumWideToBytes are the twins of generic.sumWide and generic.sumWideToBytes.

func (g *gen) SumWide()        { g.sumWide(false) }
func (g *gen) SumWideToBytes() { g.sumWide(true) }

func (g *gen) sumWide(toBytes bool) {
	extra := 0
	var limit vector
	var unzip func(vector) vector
	if toBytes {
		extra, limit, unzip = row.WideBits, g.alphaLimit(), g.unzipper()
	}
	round := g.rounderOf(extra, nil)
	var rim divider
	if toBytes {
		rim = g.byteDivider(round.shift)
	}
	dst, src, taps := base("dst"), base("src"), loadTaps(2)
	g.sweep(length("dst"), g.size, 2, func(i scalar, count int) {
		column, sums := address(index(src, i, 2)), g.copies(4*count, round.half)
		g.eachPair(taps, func(a, b scalar, weights Mem) {
			w := g.do(VPBROADCASTD, weights)
			for v := range 2 * count {
				first, second := g.load(index(column, a, 2).Offset(v*g.size)), g.load(index(column, b, 2).Offset(v*g.size))
				g.dot(sums[2*v], g.do(VPUNPCKLWD, second, first), w)
				g.dot(sums[2*v+1], g.do(VPUNPCKHWD, second, first), w)
			}
		})
		if toBytes {
			rim.divide(sums...)
		}
		for v := range count {
			s := sums[4*v:]
			low, high := g.packWords(round, s[0], s[1]), g.packWords(round, s[2], s[3])
			if toBytes {
				VMOVUPS(unzip(g.limitToAlpha(g.do(VPACKUSWB, high, low), limit)), index(dst, i, 1).Offset(v*g.size))
			} else {
				VMOVUPS(low, index(dst, i, 2).Offset(2*v*g.size))
				VMOVUPS(high, index(dst, i, 2).Offset((2*v+1)*g.size))
			}
		}
	})
}
