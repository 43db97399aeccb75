package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A filterLoop is the state of Tier.Filter or Tier.FilterToBytes. With AVX-512
// a vector holds a group of one row; with AVX2, a group of two rows.
type filterLoop struct {
	*gen
	toBytes              bool
	round                rounder
	rim                  divider
	limit, order         vector
	dst, src             scalar
	dstStride, srcStride stride
	starts, table        scalar
	startsEnd            Mem
	step, advance        Mem // in bytes
}

// Filter and FilterToBytes are the twins of generic.filter and generic.filterToBytes.
// See row.Filter for the table.

func (g *gen) Filter()        { g.filter(false) }
func (g *gen) FilterToBytes() { g.filter(true) }

func (g *gen) filter(toBytes bool) {
	f := filterLoop{gen: g, toBytes: toBytes}
	extra, dstShift := 0, 1
	if toBytes {
		extra, dstShift, f.limit = row.WideBits, 0, g.alphaLimit()
	}
	switch {
	case g.avx512 && toBytes:
		f.order = g.indices(4, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15)
	case g.avx512:
		f.order = g.indices(8, 0, 2, 4, 6, 1, 3, 5, 7)
	}
	f.round = g.rounderOf(extra, arg("fold"))
	if toBytes {
		f.rim = g.byteDivider(f.round.shift)
	}
	f.step, f.advance, f.startsEnd = spill(scaled("step", 1)), spill(scaled("advance", dstShift)), spill(end("starts", 4))
	f.dst, f.src, f.starts, f.table = base("dst"), base("src"), base("starts"), base("table")
	SUBQ(scaled("origin", 1), f.src)
	f.dstStride, f.srcStride = strideOf(scaled("dstStride", dstShift)), strideOf(scaled("srcStride", 1))
	if g.avx512 {
		g.either("paired", func() { f.groups(true) }, func() { f.groups(false) })
	} else {
		f.groups(false)
	}
}

func (f *filterLoop) groups(paired bool) {
	tableVector, vectors := 16, row.PassRows/2
	if f.avx512 {
		tableVector, vectors = 64, row.PassRows
	}
	next := func() (v vector) {
		if f.avx512 {
			v = f.load(at(f.table))
		} else {
			v = f.eachLane(at(f.table))
		}
		advance(f.table, tableVector)
		return v
	}
	f.repeat("group", f.starts, f.startsEnd, func() {
		menu := GP64()
		MOVLQSX(at(f.starts), menu)
		LEAQ(index(f.src, menu, 2), menu)
		indices, sums := next(), f.copies(vectors, f.round.half)
		f.countDown("step", integer("steps"), func() {
			weights := next()
			for v, sum := range sums {
				f.dot(sum, f.taps(menu, v, indices, paired), weights)
			}
			ADDQ(f.step, menu)
		})
		f.fold(sums)
		if f.toBytes {
			f.rim.divide(sums...)
		}
		if f.avx512 {
			f.storeRows(sums)
		} else {
			f.storeRowPairs(sums)
		}
		ADDQ(f.advance, f.dst)
		advance(f.starts, 4)
	})
}

// taps returns the pairs of taps for vector v of the sums.
func (f *filterLoop) taps(menu scalar, v int, indices vector, paired bool) vector {
	switch {
	case paired:
		taps := f.load(f.srcStride.row(menu, v))
		VPERMT2W(f.srcStride.row(menu, v).Offset(f.size), indices, taps)
		return taps
	case f.avx512:
		return f.do(VPERMW, f.srcStride.row(menu, v), indices)
	}
	rows := f.eachLane(f.srcStride.row(menu, 2*v))
	VINSERTI128(U8(1), f.srcStride.row(menu, 2*v+1), rows, rows)
	return f.do(VPSHUFB, indices, rows)
}

// fold adds the upper half of a group's lanes to the lower, as often as the
// fold argument says.
func (f *filterLoop) fold(sums []vector) {
	const swapHalves, swapNeighbours = U8(0x4e), U8(0xb1)
	acrossLanes := func(control U8) func(vector) vector {
		return func(v vector) vector { return f.do(VSHUFI64X2, control, v, v) }
	}
	withinLanes := func(control U8) func(vector) vector {
		return func(v vector) vector { return f.do(VPSHUFD, control, v) }
	}
	swaps := []func(vector) vector{acrossLanes(swapHalves), acrossLanes(swapNeighbours), withinLanes(swapHalves), withinLanes(swapNeighbours)}
	if !f.avx512 {
		swaps = swaps[2:]
	}
	done := f.label("folded")
	for level, swap := range swaps {
		CMPQ(arg("fold"), U8(level))
		JEQ(done)
		for _, sum := range sums {
			VPADDD(swap(sum), sum, sum)
		}
	}
	place(done)
}

func (f *filterLoop) storeRows(sums []vector) {
	packed := []vector{f.packWords(f.round, sums[0], sums[1]), f.packWords(f.round, sums[2], sums[3])}
	if f.toBytes {
		rows := f.do(VPERMD, f.limitToAlpha(f.do(VPACKUSWB, packed[1], packed[0]), f.limit), f.order)
		VMOVUPS(rows.AsX(), at(f.dst))
		for r := 1; r < row.PassRows; r++ {
			VEXTRACTI32X4(U8(r), rows, f.dstStride.row(f.dst, r))
		}
		return
	}
	for i, v := range packed {
		rows := f.do(VPERMQ, v, f.order)
		VMOVUPS(rows.AsY(), f.dstStride.row(f.dst, 2*i))
		VEXTRACTI64X4(U8(1), rows, f.dstStride.row(f.dst, 2*i+1))
	}
}

// storeRowPairs finds rows 0 and 2 in the low lane, and 1 and 3 in the high.
func (f *filterLoop) storeRowPairs(sums []vector) {
	v := f.packWords(f.round, sums[0], sums[1])
	if f.toBytes {
		v = f.limitToAlpha(f.do(VPACKUSWB, v, v), f.limit)
	}
	for r, lane := range []Op{v.AsX(), upperHalf(v)} {
		first, second := f.dstStride.row(f.dst, r), f.dstStride.row(f.dst, r+2)
		if f.toBytes {
			VMOVD(lane, first)
			VPEXTRD(U8(1), lane, second)
		} else {
			VMOVQ(lane, first)
			VMOVHPS(lane, second)
		}
	}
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

// Pick is the twin of generic.pick.
func (g *gen) Pick() {
	dst, src, starts, startsEnd := base("dst"), base("src"), base("starts"), end("starts", 4)
	patterns, step := base("patterns"), integer("advance")
	SUBQ(arg("origin"), src)
	groups := func(paired bool) {
		g.repeat("group", starts, startsEnd, func() {
			start, v := GP64(), into(g.menu(), VMOVUPS, at(patterns))
			MOVLQSX(at(starts), start)
			if menu := index(src, start, 1); paired {
				VPERMI2B(menu.Offset(g.size), g.load(menu), v)
			} else {
				v = g.permuteBytes(menu, v)
			}
			VMOVUPS(v, at(dst))
			ADDQ(step, dst)
			advance(patterns, int(v.Size()))
			advance(starts, 4)
		})
	}
	if g.avx512 {
		g.either("paired", func() { groups(true) }, func() { groups(false) })
	} else {
		groups(false)
	}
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
