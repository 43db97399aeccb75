package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// blockAhead is how far along its rows a block prefetches: they are too many for the hardware to follow.
const blockAhead = 256

// An unpacker returns the samples of a vector of two rows as pairs of words, in four vectors.
type unpacker func(a, b vector) [4]vector

// eachBlock calls finish with both sums of a row.Block, for each vector of columns from i + from on.
// start gives what vector v of a sum starts as.
func (g *gen) eachBlock(unpack unpacker, start func(v int) Op, finish func(i scalar, from int, sums [2][]vector)) {
	unroll := 1 // AVX2 has no registers for more
	if g.avx512 {
		unroll = 2
	}
	src, offsets, weights, rows := base("src"), base("offsets"), base("weights"), length("offsets")
	g.sweepSums(integer("width"), g.size, unroll, func(i scalar, count int) {
		var sums [2][]vector
		for v := range 8 * count {
			sums[v%2] = append(sums[v%2], g.load(start(v/2%4)))
		}
		column, k := address(index(src, i, 1)), zeroed()
		g.repeat("pair", k, rows, func() {
			a, b := index(column, unspill(index(offsets, k, 8)), 1), index(column, unspill(index(offsets, k, 8).Offset(8)), 1)
			var pairs []vector
			for v := range count {
				PREFETCHT0(a.Offset(blockAhead + v*g.size))
				PREFETCHT0(b.Offset(blockAhead + v*g.size))
				unpacked := unpack(g.load(a.Offset(v*g.size)), g.load(b.Offset(v*g.size)))
				pairs = append(pairs, unpacked[:]...)
			}
			for which, own := range sums {
				weight, unused := index(weights, k, 4).Offset(4*which), g.label("unused")
				CMPL(weight, U8(0))
				JEQ(unused)
				w := g.do(VPBROADCASTD, weight)
				for v, sum := range own {
					g.dot(sum, pairs[v], w)
				}
				place(unused)
			}
			advance(k, 2)
		})
		for v := range count {
			finish(i, v*g.size, [2][]vector{sums[0][4*v:][:4], sums[1][4*v:][:4]})
		}
	})
}

// plainPairs gives each four samples of a lane in turn.
func (g *gen) plainPairs() unpacker {
	zero := g.zero()
	return func(a, b vector) [4]vector {
		low, high := g.do(VPUNPCKLBW, b, a), g.do(VPUNPCKHBW, b, a)
		return [4]vector{g.do(VPUNPCKLBW, zero, low), g.do(VPUNPCKHBW, zero, low), g.do(VPUNPCKLBW, zero, high), g.do(VPUNPCKHBW, zero, high)}
	}
}

// straightPairs gives (c − 128)×a for red and blue, of two pixels of a lane and of the other two;
// and then likewise for green, with 64×a beside it.
func (g *gen) straightPairs() unpacker {
	colours, flips, alphas := g.stash(g.dwords(0x00ffffff)), g.stash(g.dwords(0x40808080)), g.table(4, 3, none, 3, none)
	products := func(v vector) (even, odd vector) {
		even = g.do(VPSHUFB, alphas, v)
		if g.avx512 {
			VPTERNLOGD(U8(0x6a), flips, colours, v) // v&colours ^ flips
		} else {
			VXORPS(flips, g.do(VANDPS, colours, v), v)
		}
		odd = g.do(VPMADDUBSW, v, g.do(VPSLLW, U8(8), even))
		return into(even, VPMADDUBSW, v, even), odd
	}
	return func(a, b vector) [4]vector {
		evenA, oddA := products(a)
		evenB, oddB := products(b)
		return [4]vector{g.do(VPUNPCKLWD, evenB, evenA), g.do(VPUNPCKHWD, evenB, evenA), g.do(VPUNPCKLWD, oddB, oddA), g.do(VPUNPCKHWD, oddB, oddA)}
	}
}

// SumBytes is the twin of generic.sumBytes.
func (g *gen) SumBytes() {
	dst := [2]scalar{base("first"), base("second")}
	// run rounds the first two vectors of a sum by one shift and the others by another. order puts the results right.
	run := func(unpack unpacker, shifts [2]vector, order func(a, b vector) (low, high vector)) {
		var by, halves [2]Op
		for n, shift := range shifts {
			by[n], halves[n] = g.onStack(shift), g.onStack(g.do(VPSRLD, U8(1), g.do(VPSLLVD, shift, g.dwords(1))))
		}
		store := g.laneZipper()
		g.eachBlock(unpack, func(v int) Op { return halves[v/2] }, func(i scalar, from int, sums [2][]vector) {
			for which, s := range sums {
				for v, sum := range s {
					VPSRAVD(by[v/2], sum, sum)
				}
				low, high := order(g.do(VPACKSSDW, s[1], s[0]), g.do(VPACKSSDW, s[3], s[2]))
				store(index(dst[which], i, 2).Offset(2*from), low, high)
			}
		})
	}
	shift := g.spread(integer("shift"))
	g.either("straight", func() {
		colour := g.do(VPADDD, g.dwords(1), shift)
		run(g.straightPairs(), [2]vector{colour, g.do(VPSUBD, g.do(VPSLLQ, U8(32), g.dwords(1)), colour)}, func(a, b vector) (low, high vector) {
			return g.do(VPUNPCKLWD, b, a), g.do(VPUNPCKHWD, b, a)
		})
	}, func() {
		VPSUBD(g.dwords(row.WideBits), shift, shift)
		run(g.plainPairs(), [2]vector{shift, shift}, func(a, b vector) (low, high vector) { return a, b })
	})
}

// joinFine is the twin of generic.joinFine, once high has its bias.
func (g *gen) joinFine(high, low vector, scale Op) vector {
	return g.do(VMULPS, scale, g.do(VCVTDQ2PS, g.do(VPADDD, high, g.do(VPSRAD, U8(row.LowBits), low))))
}

// SumBytesFine is the twin of generic.sumBytesFine.
func (g *gen) SumBytesFine() {
	dst, zero, scale, zip := base("dst"), g.stash(g.zero()), g.stash(g.floats(row.Bytes.FineScale())), g.laneMixer()
	g.eachBlock(g.plainPairs(), func(int) Op { return zero }, func(i scalar, from int, sums [2][]vector) {
		var floats [4]vector
		for v := range floats {
			floats[v] = g.joinFine(sums[0][v], sums[1][v], scale)
		}
		even, odd := zip(floats[0], floats[2]), zip(floats[1], floats[3])
		for half := range even {
			for n, v := range zip(even[half], odd[half]) {
				VMOVUPS(v, index(dst, i, 4).Offset(4*from+(2*half+n)*g.size))
			}
		}
	})
}
