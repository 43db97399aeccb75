package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// sumDifferences stores at dst count vectors of r + Σ weight×(tap − r), as
// row.Ops.SumFloats defines it. It takes taps first…end of the list that
// weights holds; tap returns where the samples of tap k are.
func (g *gen) sumDifferences(dst Mem, count int, weights scalar, end Op, tap func(k scalar) Mem) {
	k, done := zeroed(), g.label("summed")
	first := tap(k)
	refs, sums := make([]vector, count), make([]vector, count)
	for v := range count {
		refs[v], sums[v] = g.load(first.Offset(v*g.size)), g.zero()
	}
	INCQ(k)
	CMPQ(k, end)
	JAE(done)
	g.repeat("tap", k, end, func() {
		samples, w := tap(k), g.do(VBROADCASTSS, index(weights, k, 4))
		for v, sum := range sums {
			difference := g.do(VSUBPS, refs[v], g.load(samples.Offset(v*g.size)))
			VADDPS(g.do(VMULPS, w, difference), sum, sum)
		}
		INCQ(k)
	})
	place(done)
	for v, sum := range sums {
		VMOVUPS(g.do(VADDPS, refs[v], sum), dst.Offset(v*g.size))
	}
}

// SumFloats is the twin of generic.sumFloats.
func (g *gen) SumFloats() {
	dst, src, taps := base("dst"), base("src"), loadTaps(4)
	// Past this offset, a row moved on by ahead is one that this call does not read.
	ahead, fresh, never := integer("ahead"), GP64(), GP64()
	MOVQ(index(taps.offsets, taps.count, 8).Offset(-8), fresh)
	SUBQ(ahead, fresh)
	MOVQ(U64(math.MaxInt64), never)
	TESTQ(ahead, ahead)
	CMOVQEQ(never, fresh)
	g.sweep(length("dst"), g.lanes(), 4, func(i scalar, count int) {
		column := address(index(src, i, 4))
		g.sumDifferences(index(dst, i, 4), count, taps.weights, taps.count, func(k scalar) Mem {
			offset := GP64()
			MOVQ(index(taps.offsets, k, 8), offset)
			held := g.label("held")
			CMPQ(offset, fresh)
			JLE(held)
			later := address(index(offset, ahead, 1))
			for line := 0; line < count*g.size; line += 64 {
				PREFETCHT0(index(column, later, 4).Offset(line))
			}
			place(held)
			return index(column, offset, 4)
		})
	})
}

// FilterFloats is the twin of generic.filterFloats.
func (g *gen) FilterFloats() {
	const sampleShift = 6 // a sample is row.Batch floats
	countsEnd := spill(end("counts", 4))
	dst, src, counts, indices, weights := base("dst"), base("src"), base("counts"), base("index"), base("weights")
	pixel, origin := scaled("channels", sampleShift), integer("origin")
	IMULQ(pixel, origin)
	SUBQ(origin, src)
	// run takes each pixel so many samples at a time.
	run := func(samples int) {
		bytes := samples << sampleShift
		g.repeat("pixel", counts, countsEnd, func() {
			taps, part, pixelEnd := GP64(), clone(src), address(index(dst, pixel, 1))
			MOVLQSX(at(counts), taps)
			g.repeat("part", dst, pixelEnd, func() {
				g.sumDifferences(at(dst), bytes/g.size, weights, taps, func(k scalar) Mem {
					offset := GP64()
					MOVLQSX(index(indices, k, 4), offset)
					IMULQ(pixel, offset)
					return index(part, offset, 1)
				})
				advance(part, bytes)
				advance(dst, bytes)
			})
			LEAQ(index(indices, taps, 4), indices)
			LEAQ(index(weights, taps, 4), weights)
			advance(counts, 4)
		})
	}
	fewer, done := g.label("fewer"), g.label("done")
	CMPQ(arg("channels"), U8(4))
	JNE(fewer)
	run(4 * g.size >> sampleShift)
	JMP(done)
	place(fewer)
	run(1)
	place(done)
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
				VADDPS(g.do(VMULPS, w, g.do(VSUBPS, refs[r], tap(r, place))), sum, sum)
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
