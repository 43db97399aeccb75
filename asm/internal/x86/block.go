package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// blockAhead is how far along its rows a block prefetches: they are too many for the hardware to follow.
const blockAhead = 256

// An unpacker returns the samples of a vector of two rows as pairs of words, in four vectors.
type unpacker func(a, b vector) [4]vector

// A block is the loop over the rows of a row.Block.
type block struct {
	*gen
	unpack   unpacker
	start    func(v int) Op // what vector v of a sum starts as
	offsets  scalar
	weights  []scalar // each part of them
	from, to Mem      // the rows of the chunk
	held     scalar   // moves on through the sums of the earlier chunks

	// aside is the code for chunks, which goes after the loop so that other calls take no branch.
	aside []func()
}

// eachBlock calls finish with the sums of each output, by each part of the weights, for each vector
// of columns from i + from on. The parts are arguments. It makes as much at once as fits the registers.
func (g *gen) eachBlock(parts []string, unpack unpacker, start func(v int) Op, finish func(which int, i scalar, from int, sums [][]vector)) {
	b := &block{gen: g, unpack: unpack, start: start, offsets: base("offsets"), from: spill(zeroed())}
	for _, name := range parts {
		b.weights = append(b.weights, base(name))
	}
	rows := spill(length("offsets"))
	room := g.size / 16 / len(parts) // in outputs of one vector

	top := g.here("chunk")
	to := unspill(b.from)
	ADDQ(arg("chunk"), to)
	CMPQ(to, rows)
	CMOVQGT(rows, to)
	b.to = spill(to)
	b.held = base("held")
	g.sweepSums(integer("width"), g.size, max(1, room/2), func(i scalar, count int) {
		column := base("src")
		ADDQ(i, column)
		for outputs := range slices.Chunk([]int{0, 1}, room) {
			sums := b.sum(column, outputs, count)
			all := slices.Concat(slices.Concat(sums[:]...)...)
			b.finishOrHold(rows, all, func() {
				for v := range count {
					for _, which := range outputs {
						var own [][]vector
						for _, part := range sums[which] {
							own = append(own, part[4*v:][:4])
						}
						finish(which, i, v*g.size, own)
					}
				}
			})
		}
	})
	to = unspill(b.to)
	MOVQ(to, b.from)
	CMPQ(to, rows)
	JB(top)
	done := g.label("done")
	JMP(done)
	for _, code := range b.aside {
		code()
	}
	place(done)
}

// asideIf runs code and goes on at next, if the last comparison found a difference.
func (b *block) asideIf(name string, next LabelRef, code func()) {
	start := b.label(name)
	JNE(start)
	b.aside = append(b.aside, func() {
		place(start)
		code()
		JMP(next)
	})
}

// finishOrHold runs finish in the last chunk, and otherwise keeps the sums for the next.
func (b *block) finishOrHold(rows Mem, sums []vector, finish func()) {
	done := b.label("done")
	CMPQ(unspill(b.to), rows)
	b.asideIf("hold", done, func() {
		for n, sum := range sums {
			VMOVUPS(sum, at(b.held).Offset(n*b.size))
		}
	})
	finish()
	place(done)
	advance(b.held, len(sums)*b.size)
}

// begin returns what the sums of count vectors start as in this chunk, by output and part. k is its first row.
func (b *block) begin(k scalar, outputs []int, count int) (sums [2][][]vector) {
	begun := b.label("begun")
	TESTQ(k, k)
	b.asideIf("resume", begun, func() {
		for n, sum := range slices.Concat(slices.Concat(sums[:]...)...) {
			VMOVUPS(at(b.held).Offset(n*b.size), sum)
		}
	})
	for _, which := range outputs {
		sums[which] = make([][]vector, len(b.weights))
		for part := range b.weights {
			for v := range 4 * count {
				sums[which][part] = append(sums[which][part], b.load(b.start(v%4)))
			}
		}
	}
	place(begun)
	return sums
}

// sum returns those of count vectors from column on, up to the end of the chunk.
func (b *block) sum(column scalar, outputs []int, count int) [2][][]vector {
	k, skip := unspill(b.from), b.label("skip")
	sums := b.begin(k, outputs, count)
	weight := func(which, part int) Mem { return index(b.weights[part], k, 4).Offset(4 * which) }
	b.repeat("pair", k, b.to, func() {
		if len(outputs) == 1 { // some rows are only the other's
			used := GP32()
			MOVL(weight(outputs[0], 0), used)
			ORL(weight(outputs[0], 1), used)
			JZ(skip)
		}
		pairs := b.pairs(column, k, count)
		for _, which := range outputs {
			for part, own := range sums[which] {
				b.addPairs(own, pairs, weight(which, part))
			}
		}
		place(skip)
		advance(k, 2)
	})
	return sums
}

// pairs unpacks count vectors of rows k and k + 1.
func (b *block) pairs(column, k scalar, count int) (pairs []vector) {
	upper, lower := index(column, unspill(index(b.offsets, k, 8)), 1), index(column, unspill(index(b.offsets, k, 8).Offset(8)), 1)
	for v := range count {
		PREFETCHT0(upper.Offset(blockAhead + v*b.size))
		PREFETCHT0(lower.Offset(blockAhead + v*b.size))
		unpacked := b.unpack(b.load(upper.Offset(v*b.size)), b.load(lower.Offset(v*b.size)))
		pairs = append(pairs, unpacked[:]...)
	}
	return pairs
}

// addPairs adds pairs times two weights to sums, unless both are zero.
func (g *gen) addPairs(sums, pairs []vector, weights Mem) {
	unused := g.label("unused")
	CMPL(weights, U8(0))
	JEQ(unused)
	w := g.do(VPBROADCASTD, weights)
	for v, sum := range sums {
		g.dot(sum, pairs[v], w)
	}
	place(unused)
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
		g.eachBlock([]string{"weights"}, unpack, func(v int) Op { return halves[v/2] }, func(which int, i scalar, from int, sums [][]vector) {
			s := sums[0]
			for v, sum := range s {
				VPSRAVD(by[v/2], sum, sum)
			}
			low, high := order(g.do(VPACKSSDW, s[1], s[0]), g.do(VPACKSSDW, s[3], s[2]))
			store(index(dst[which], i, 2).Offset(2*from), low, high)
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
func (g *gen) joinFine(high, low vector, lowBits, scale Op) vector {
	return g.do(VMULPS, scale, g.do(VCVTDQ2PS, g.do(VPADDD, high, g.do(VPSRAVD, lowBits, low))))
}

// SumBytesFine is the twin of generic.sumBytesFine.
func (g *gen) SumBytesFine() {
	dst, zero, scale, zip := [2]scalar{base("first"), base("second")}, g.stash(g.zero()), g.stash(g.floats(row.Bytes.FineScale())), g.laneMixer()
	lowBits := g.stash(g.dwords(row.LowBits))
	g.eachBlock([]string{"weights", "low"}, g.plainPairs(), func(int) Op { return zero }, func(which int, i scalar, from int, sums [][]vector) {
		var floats [4]vector
		for v := range floats {
			floats[v] = g.joinFine(sums[0][v], sums[1][v], lowBits, scale)
		}
		even, odd := zip(floats[0], floats[2]), zip(floats[1], floats[3])
		for half := range even {
			for n, v := range zip(even[half], odd[half]) {
				VMOVUPS(v, index(dst[which], i, 4).Offset(4*from+(2*half+n)*g.size))
			}
		}
	})
}
