package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A staged block sums copies of one cache line of each row, and meanwhile copies the next. So it touches each line of the
// source only once, and nothing waits for it. Each pair of rows has two places in the scratch, which take turns.
const (
	stagedPair = 2 * cacheLine
	bothPlaces = 2 * stagedPair
)

// staged is for AVX2, whose vectors are half a line.
func (b *block) staged() {
	b.stageFirstLines()
	last, current := spill(address(at(integer("width")).Offset(-cacheLine))), spill(zeroed())
	i, done := zeroed(), b.label("done")
	top := b.here("line")
	next := address(at(i).Offset(cacheLine))
	CMPQ(next, last)
	CMOVQGT(last, next)
	column := address(index(base("src"), next, 1))
	half := zeroed()
	b.repeat("half", half, U8(cacheLine), func() {
		b.sumStaged(address(index(i, half, 1)), half, column, current)
		advance(half, b.size)
	})
	XORQ(U32(stagedPair), current)
	CMPQ(i, last)
	JEQ(done)
	MOVQ(column, i)
	SUBQ(base("src"), i)
	JMP(top)
	place(done)
}

func (b *block) stageFirstLines() {
	src, offsets, out := base("src"), base("offsets"), base("staged")
	b.repeat("first_lines", offsets, end("offsets", 8), func() {
		for r := range 2 {
			b.copyLine(at(out).Offset(r*cacheLine), index(src, unspill(at(offsets).Offset(8*r)), 1))
		}
		advance(offsets, 16)
		advance(out, bothPlaces)
	})
}

// sumStaged makes the vector of columns from i on, which lies half bytes into the lines at the current place.
// The first half copies the line at column of each pair's first row to the other place, and the second half that of the second.
func (b *block) sumStaged(i, half, column scalar, current Mem) {
	offsets := clone(half)
	SHRQ(U8(2), offsets) // 8 bytes on
	ADDQ(base("offsets"), offsets)
	toOther := address(at(half).Offset(stagedPair))
	SUBQ(current, toOther)
	SUBQ(current, toOther)
	for outputs := range slices.Chunk([]int{0, 1}, b.room) {
		pair := address(index(base("staged"), half, 1).Offset(-bothPlaces))
		ADDQ(current, pair)
		b.sum(i, outputs, 1, func(k scalar) {
			advance(pair, bothPlaces)
			if outputs[0] == 0 {
				b.copyLine(index(pair, toOther, 1), index(column, unspill(index(offsets, k, 8)), 1))
			}
		}, func(scalar) [2]Mem { return [2]Mem{at(pair), at(pair).Offset(cacheLine)} })
	}
}

func (b *block) copyLine(to, from Mem) {
	PREFETCHT1(from.Offset(blockAhead)) // not into the first-level cache, for which the rows compete
	for n := 0; n < cacheLine; n += b.size {
		VMOVUPS(b.load(from.Offset(n)), to.Offset(n))
	}
}
