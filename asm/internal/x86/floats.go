package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Controls is the twin of generic.controls.
func (g *gen) Controls() {
	zero, oneSixth, most := g.zero(), g.floats(1.0/6), g.floats(row.AlmostOne)
	dst, src, rows := base("dst"), base("src"), strideOf(scaled("srcStride", 2))
	out := [2]scalar{dst, address(index(dst, integer("dstStride"), 4))}
	g.eachColumn(integer("width"), g.lanes(), func(i scalar) {
		column := address(index(src, i, 4))
		b := g.load(rows.row(column, 1))
		before, after := g.do(VSUBPS, at(column), b), g.do(VSUBPS, b, g.load(rows.row(column, 2)))
		sixth := g.do(VMULPS, oneSixth, g.do(VADDPS, before, after))
		third := g.do(VMAXPS, g.do(VMINPS, zero, g.do(VMAXPS, before, after)), sixth)
		third = g.do(VMULPS, most, g.do(VMINPS, g.do(VMAXPS, zero, g.do(VMINPS, before, after)), third))
		VADDPS(g.do(VSUBPS, sixth, sixth), b, b)
		VMOVUPS(g.do(VSUBPS, third, b), index(out[0], i, 4))
		VMOVUPS(g.do(VADDPS, third, b), index(out[1], i, 4))
	})
}

// FilterFloatRows is the twin of generic.filterFloatRows.
func (g *gen) FilterFloatRows() {
	const below = U8(1)
	lane, perGroup := g.indices(4, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), g.spread(integer("advance"))
	inGroup := K()
	VPCMPUD(below, perGroup, lane, inGroup)
	// Each lane's sample, counted from dst. One to the left wraps round, so one comparison finds both ends.
	sample, samples := g.do(VPSUBD, g.spread(integer("skip")), lane), g.spread(integer("samples"))
	step, startsEnd := spill(scaled("advance", 2)), spill(end("starts", 4))
	dst, src, starts, places, factors := base("dst"), base("src"), base("starts"), base("places"), base("factors")
	SUBQ(scaled("skip", 2), dst)
	SUBQ(scaled("origin", 2), src)
	from, to := strideOf(scaled("srcStride", 2)), strideOf(scaled("dstStride", 2))
	g.repeat("group", starts, startsEnd, func() {
		menu := GP64()
		MOVLQSX(at(starts), menu)
		LEAQ(index(src, menu, 4), menu)
		var low, high, refs, sums [row.PassRows]vector
		next := func() (vector, Mem) {
			advance(places, row.Batch)
			advance(factors, batchBytes)
			return g.do(VPMOVZXBD, at(places).Offset(-row.Batch)), at(factors).Offset(-batchBytes)
		}
		tap := func(r int, place vector) vector { return into(g.load(low[r]), VPERMT2PS, high[r], place) }
		place0, _ := next()
		for r := range sums {
			low[r], high[r] = g.load(from.row(menu, r)), g.load(from.row(menu, r).Offset(g.size))
			refs[r], sums[r] = tap(r, place0), g.zero()
		}
		left, summed := integer("taps"), g.label("summed")
		DECQ(left)
		JZ(summed)
		g.countDown("tap", left, func() {
			place, factor := next()
			w := g.load(factor)
			for r, sum := range sums {
				VFNMADD231PS(w, g.do(VSUBPS, tap(r, place), refs[r]), sum)
			}
		})
		place(summed)
		wanted := K()
		VPCMPUD(below, samples, sample, inGroup, wanted)
		for r, sum := range sums {
			VMOVUPS(g.do(VADDPS, refs[r], sum), wanted, to.row(dst, r))
		}
		VPADDD(perGroup, sample, sample)
		ADDQ(step, dst)
		advance(starts, 4)
	})
}

// Transpose is the twin of generic.transpose. A step takes a
// vector's worth of rows and half as many columns: loading halves does the
// work of one round of shuffles.
func (g *gen) Transpose() {
	rows, cols := g.lanes(), g.lanes()/2
	from, to := strideOf(scaled("srcStride", 2)), strideOf(scaled("dstStride", 2))
	dst, src := base("dst"), base("src")
	rowsLeft, width := spill(integer("rows")), spill(scaled("cols", 2))
	top := g.here("rows")
	in, out, inEnd := clone(src), clone(dst), clone(src)
	ADDQ(width, inEnd)
	g.repeat("columns", in, inEnd, func() {
		upper := clone(in)
		first := g.transposeHalves(upper, from)
		if g.avx512 {
			LEAQ(index(upper, from.one, 8), upper)
			second := g.transposeHalves(upper, from)
			for _, lanes := range []U8{0x88, 0xdd} {
				for c := range first {
					VMOVUPS(g.do(VSHUFF32X4, lanes, second[c], first[c]), to.row(out, c))
				}
				LEAQ(index(out, to.one, 4), out)
			}
		} else {
			for c, v := range first {
				VMOVUPS(v, to.row(out, c))
			}
			LEAQ(index(out, to.one, 4), out)
		}
		advance(in, 4*cols)
	})
	for range rows / 8 {
		LEAQ(index(src, from.one, 8), src)
	}
	advance(dst, 4*rows)
	SUBQ(U8(rows), rowsLeft)
	JNZ(top)
}

// transposeHalves loads half a vector from each of 8 rows, rows r and r+4 side
// by side, and transposes each 128-bit lane.
func (g *gen) transposeHalves(p scalar, s stride) [4]vector {
	var v [4]vector
	lower := address(index(p, s.one, 4))
	for r := range v {
		if g.avx512 {
			v[r] = g.do(VBROADCASTF64X4, s.row(p, r))
			VINSERTF64X4(U8(1), s.row(lower, r), v[r], v[r])
		} else {
			v[r] = g.eachLane(s.row(p, r))
			VINSERTF128(U8(1), s.row(lower, r), v[r], v[r])
		}
	}
	return g.transposeLanes(v)
}

// transposeLanes transposes the 32-bit elements in each 128-bit lane of four vectors.
func (g *gen) transposeLanes(v [4]vector) [4]vector {
	a, b := g.do(VPUNPCKLDQ, v[1], v[0]), g.do(VPUNPCKHDQ, v[1], v[0])
	c, d := g.do(VPUNPCKLDQ, v[3], v[2]), g.do(VPUNPCKHDQ, v[3], v[2])
	return [4]vector{g.do(VPUNPCKLQDQ, c, a), g.do(VPUNPCKHQDQ, c, a), g.do(VPUNPCKLQDQ, d, b), g.do(VPUNPCKHQDQ, d, b)}
}

// batchBytes is the size of row.Batch floats.
const batchBytes = 4 * row.Batch
