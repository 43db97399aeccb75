package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
)

// Lookup is the twin of generic.lookup. It finds the low and the high bytes apart.
func (g *gen) Lookup() {
	finder, spread := g.laneShuffler, []byte{0, 1, 4, 5, 2, 3, 6, 7}
	if g.avx512 {
		finder, spread = g.bytePermuter, []byte{0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15}
	}
	find, order, all := finder(integer("table")), g.indices(4, spread...), g.dwords(math.MaxUint32)
	dst, src, soon := base("dst"), base("src"), later("src", "ahead")
	g.each(length("dst"), g.size, func(i scalar) {
		PREFETCHT0(index(soon, i, 1))
		VANDPS(index(src, i, 1), all, all)
		low, high := find(g.do(VPERMD, index(src, i, 1), order)) // an unpack works within lanes
		VMOVUPS(g.do(VPUNPCKLBW, high, low), index(dst, i, 2))
		VMOVUPS(g.do(VPUNPCKHBW, high, low), index(dst, i, 2).Offset(g.size))
	})
	returnAnd(all)
}

// returnAnd returns the AND of the 32-bit elements of all.
func returnAnd(all vector) {
	r := GP32()
	VMOVD(reduce(all, VANDPS), r)
	Store(r, ReturnIndex(0))
}

// laneShuffler returns the function that looks up bytes with AVX2. A shuffle chooses
// among 16, and gives zero for the others. Sixteen of those still beat a gather.
func (g *gen) laneShuffler(table scalar) func(places vector) (low, high vector) {
	step, rest := g.dwords(0x10101010), g.dwords(0x70707070)
	return func(places vector) (low, high vector) {
		// The two halves of the table do not wait for each other.
		halves := [2]vector{places, g.do(VXORPS, g.dwords(0x80808080), places)}
		var found [2][2]vector
		for part := 0; part < 128; part += 16 {
			for h, from := range halves {
				within := g.do(VPADDUSB, rest, from) // the top bit is set from 16 on
				VPSUBB(step, from, from)
				for plane, sum := range found[h] {
					if v := g.do(VPSHUFB, within, g.eachLane(at(table).Offset(256*plane+128*h+part))); sum == nil {
						found[h][plane] = v
					} else {
						VORPS(v, sum, sum)
					}
				}
			}
		}
		return g.do(VORPS, found[0][0], found[1][0]), g.do(VORPS, found[0][1], found[1][1])
	}
}

// bytePermuter is laneShuffler for AVX-512, which holds the table in registers:
// a permute chooses among 128 bytes, and the top bit between two permutes.
func (g *gen) bytePermuter(table scalar) func(places vector) (low, high vector) {
	var parts [8]vector
	for i := range parts {
		parts[i] = g.load(at(table).Offset(i * g.size))
	}
	return func(places vector) (low, high vector) {
		top := K()
		VPMOVB2M(places, top)
		find := func(p []vector) vector {
			return g.do(VPBLENDMB, into(g.load(places), VPERMI2B, p[3], p[2]), into(g.load(places), VPERMI2B, p[1], p[0]), top)
		}
		return find(parts[:4]), find(parts[4:])
	}
}
