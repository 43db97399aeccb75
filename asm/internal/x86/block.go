package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// blockAhead is how far along its rows a block prefetches: they are too many for the hardware to follow.
const blockAhead = 256

// An unpacker returns the samples of a vector of two rows as pairs of words, in so many vectors.
type unpacker struct {
	vectors int
	pairs   func(a, b Mem) []vector
}

// A block is the loop over the rows of a row.Block.
type block struct {
	*gen
	unpack  unpacker
	start   func(v int) Op // what vector v of a sum starts as
	weights []scalar       // each part of them
	rows    Mem            // their number
	room    int            // the registers hold the sums of so many outputs of one vector

	// finish takes the sums of an output, by each part of the weights, for the vector of columns from i + from on.
	finish func(which int, i scalar, from int, sums [][]vector)
}

// eachBlock runs a block. The parts are arguments.
func (g *gen) eachBlock(parts []string, unpack unpacker, start func(v int) Op, finish func(which int, i scalar, from int, sums [][]vector)) {
	b := &block{gen: g, unpack: unpack, start: start, finish: finish, rows: spill(length("offsets")), room: g.size / 4 / unpack.vectors / len(parts)}
	for _, name := range parts {
		b.weights = append(b.weights, base(name))
	}
	if g.avx512 { // its vectors are whole lines
		b.inPlace()
		return
	}
	g.cases(length("staged"), []int{0}, func(int) { b.inPlace() }, b.staged)
}

// inPlace makes as much at once as fits the registers.
func (b *block) inPlace() {
	offsets := base("offsets")
	b.sweepSums(integer("width"), b.size, max(1, b.room/2), func(i scalar, count int) {
		column := address(index(base("src"), i, 1))
		for outputs := range slices.Chunk([]int{0, 1}, b.room) {
			b.sum(i, outputs, count, func(scalar) {}, func(k scalar) (rows [2]Mem) {
				for r := range rows {
					rows[r] = index(column, unspill(index(offsets, k, 8).Offset(8*r)), 1)
					for v := range count {
						PREFETCHT0(rows[r].Offset(blockAhead + v*b.size))
					}
				}
				return rows
			})
		}
	})
}

// sum finishes count vectors of the outputs. For the rows k and k + 1 it runs always; and then, if they have weight, find.
func (b *block) sum(i scalar, outputs []int, count int, always func(k scalar), find func(k scalar) [2]Mem) {
	var sums [2][][]vector // by output and part
	for _, which := range outputs {
		sums[which] = make([][]vector, len(b.weights))
		for part := range b.weights {
			for v := range b.unpack.vectors * count {
				sums[which][part] = append(sums[which][part], b.load(b.start(v%b.unpack.vectors)))
			}
		}
	}
	k, skip := zeroed(), b.label("skip")
	weight := func(which, part int) Mem { return index(b.weights[part], k, 4).Offset(4 * which) }
	b.repeat("pair", k, b.rows, func() {
		always(k)
		if len(outputs) == 1 { // some rows are only the other's
			used := GP32()
			MOVL(weight(outputs[0], 0), used)
			ORL(weight(outputs[0], 1), used)
			JZ(skip)
		}
		var pairs []vector
		rows := find(k)
		for v := range count {
			pairs = append(pairs, b.unpack.pairs(rows[0].Offset(v*b.size), rows[1].Offset(v*b.size))...)
		}
		for _, which := range outputs {
			for part, own := range sums[which] {
				b.addPairs(own, pairs, weight(which, part))
			}
		}
		place(skip)
		advance(k, 2)
	})
	for v := range count {
		for _, which := range outputs {
			var own [][]vector
			for _, part := range sums[which] {
				own = append(own, part[b.unpack.vectors*v:][:b.unpack.vectors])
			}
			b.finish(which, i, v*b.size, own)
		}
	}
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
	return unpacker{4, func(upper, lower Mem) []vector {
		a, b := g.load(upper), g.load(lower)
		low, high := g.do(VPUNPCKLBW, b, a), g.do(VPUNPCKHBW, b, a)
		return []vector{g.do(VPUNPCKLBW, zero, low), g.do(VPUNPCKHBW, zero, low), g.do(VPUNPCKLBW, zero, high), g.do(VPUNPCKHBW, zero, high)}
	}}
}

// signedPairs is plainPairs for words, which become signed.
func (g *gen) signedPairs(source row.Source) unpacker {
	flip := g.dwords(uint32(source.Flip()))
	signed := func(m Mem) vector { return g.do(VXORPS, m, flip) }
	if source == row.BigWords {
		swap := g.pattern(2, 1, 0)
		signed = func(m Mem) vector { return g.do(VPSHUFB, swap, g.do(VXORPS, m, flip)) }
	}
	return unpacker{2, func(upper, lower Mem) []vector {
		a, b := signed(upper), signed(lower)
		return []vector{g.do(VPUNPCKLWD, b, a), g.do(VPUNPCKHWD, b, a)}
	}}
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
	return unpacker{4, func(upper, lower Mem) []vector {
		evenA, oddA := products(g.load(upper))
		evenB, oddB := products(g.load(lower))
		return []vector{g.do(VPUNPCKLWD, evenB, evenA), g.do(VPUNPCKHWD, evenB, evenA), g.do(VPUNPCKLWD, oddB, oddA), g.do(VPUNPCKHWD, oddB, oddA)}
	}}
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

// joinFine is the twin of generic.joinFine.
func (g *gen) joinFine(high, low vector, lowBits, scale, bias Op) vector {
	sum := g.do(VCVTDQ2PS, g.do(VPADDD, high, g.do(VPSRAVD, lowBits, low)))
	VFMADD213PS(bias, g.unstash(scale), sum)
	return sum
}

// SumFine is the twin of generic.sumFine.
func (g *gen) SumFine() {
	dst, zero, lowBits, zip := [2]scalar{base("first"), base("second")}, g.stash(g.zero()), g.stash(g.dwords(row.LowBits)), g.laneMixer()
	g.cases(arg("source"), []int{int(row.Bytes), int(row.Words), int(row.BigWords)}, func(kind int) {
		source := row.Source(kind)
		scale, bias := g.stash(g.floats(source.FineScale())), g.stash(g.floats(source.Bias()))
		unpack, growth := g.finePairs(source), 4/source.Size()
		g.eachBlock([]string{"weights", "low"}, unpack, func(int) Op { return zero }, func(which int, i scalar, from int, sums [][]vector) {
			var floats []vector
			for v, high := range sums[0] {
				floats = append(floats, g.joinFine(high, sums[1][v], lowBits, scale, bias))
			}
			for n, v := range inLaneOrder(floats, zip) {
				VMOVUPS(v, index(dst[which], i, uint8(growth)).Offset(growth*from+n*g.size))
			}
		})
	}, nil)
}

func (g *gen) finePairs(source row.Source) unpacker {
	if source == row.Bytes {
		return g.plainPairs()
	}
	return g.signedPairs(source)
}

// inLaneOrder returns the first lane of each of two or four vectors, then the second, and so on.
func inLaneOrder(v []vector, zip func(a, b vector) [2]vector) (ordered []vector) {
	if len(v) == 2 {
		both := zip(v[0], v[1])
		return both[:]
	}
	even, odd := zip(v[0], v[2]), zip(v[1], v[3])
	for half := range even {
		both := zip(even[half], odd[half])
		ordered = append(ordered, both[:]...)
	}
	return ordered
}
