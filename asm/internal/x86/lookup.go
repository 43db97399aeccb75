package x86

import (
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lookup is Tier.Lookup, the twin of generic.lookup.
func (g *gen) lookup() {
	entries, all := g.gatherWords, g.dwords(math.MaxUint32)
	table := integer("table")
	if g.wide {
		entries = g.wordPermuter(table)
	}
	dst, src, soon := base("dst"), base("src"), later("src", "ahead")
	g.each(length("dst"), g.size, func(i scalar) {
		PREFETCHT0(index(soon, i, 1))
		VANDPS(index(src, i, 1), all, all)
		for half := range 2 {
			VMOVUPS(entries(table, index(src, i, 1).Offset(half*g.size/2)), index(dst, i, 2).Offset(half*g.size))
		}
	})
	returnAnd(all)
}

// returnAnd returns the AND of the 32-bit elements of all.
func returnAnd(all vector) {
	r := GP32()
	VMOVD(reduce(all, VANDPS), r)
	Store(r, ReturnIndex(0))
}

// gatherWords returns the words of table for half a vector of bytes, with AVX2.
func (g *gen) gatherWords(table scalar, bytes Mem) vector {
	var halves [2]vector
	for h := range halves {
		// The register is fixed because QEMU 7 takes Y4, as an index, to mean none.
		words, wanted, places := g.zero(), g.dwords(math.MaxUint32), reg.Y15
		VPMOVZXBD(bytes.Offset(h*g.lanes()), places)
		VPGATHERDD(wanted, Mem{Base: table, Index: places, Scale: 2}, words)
		VORPS(places, wanted, wanted) // keeps the three in different registers, as a gather requires
		halves[h] = g.do(VPSRAD, U8(16), g.do(VPSLLD, U8(16), words))
	}
	return g.unzipper()(g.do(VPACKSSDW, halves[1], halves[0]))
}

// wordPermuter is gatherWords for AVX-512, which holds the table in registers:
// a permute chooses among 64 words, and the top two bits among four permutes.
func (g *gen) wordPermuter(table scalar) func(scalar, Mem) vector {
	var parts [8]vector
	for i := range parts {
		parts[i] = g.load(at(table).Offset(i * g.size))
	}
	bits := [2]vector{g.words(64), g.words(128)}
	return func(_ scalar, bytes Mem) vector {
		places := g.do(VPMOVZXBW, bytes)
		var choices []vector
		for pair := range slices.Chunk(parts[:], 2) {
			choices = append(choices, into(g.load(places), VPERMI2W, pair[1], pair[0]))
		}
		for _, bit := range bits {
			set := K()
			VPTESTMW(bit, places, set)
			for i := range len(choices) / 2 {
				choices[i] = into(choices[2*i], VPBLENDMW, choices[2*i+1], choices[2*i], set)
			}
			choices = choices[:len(choices)/2]
		}
		return choices[0]
	}
}
