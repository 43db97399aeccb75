package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// In the passes of a scale a pixel is four float64: an AVX2 vector, or half of an AVX-512 one.
const (
	sumBytes   = 4 * 8
	stripBytes = row.StripRows * sumBytes

	// accumulators hide the latency of additions.
	accumulators = 8
)

// ToStrip is the twin of generic.toStrip.
func (g *gen) ToStrip() {
	const step = 4 // pixels
	dst, limit, src, rows := base("dst"), end("dst", 8), base("src"), strideOf(scaled("stride", 3))
	convert := func(r int) {
		for x := range step {
			VMOVUPS(g.do(VCVTDQ2PD, into(XMM(), VPMOVZXWD, rows.row(src, r).Offset(8*x))), at(dst).Offset(x*stripBytes+r*sumBytes))
		}
	}
	if g.avx512 {
		var pickers [step]vector // of a pixel from each half, into 64-bit elements
		for x := range byte(step) {
			pickers[x] = g.indices(8, 4*x, 4*x+1, 4*x+2, 4*x+3, 4*x+16, 4*x+17, 4*x+18, 4*x+19)
		}
		bits, lowWords := GP32(), K()
		MOVL(U32(0x11111111), bits)
		KMOVD(bits, lowWords)
		convert = func(r int) {
			both := g.do(VBROADCASTI64X4, rows.row(src, r))
			VINSERTI64X4(U8(1), rows.row(src, r+1), both, both)
			for x, picker := range pickers {
				picked := g.vec()
				VPERMW_Z(both, picker, lowWords, picked)
				VMOVUPS(g.do(VCVTQQ2PD, picked), at(dst).Offset(x*stripBytes+r*sumBytes))
			}
		}
	}
	g.repeat("pixels", dst, limit, func() {
		for r := 0; r < row.StripRows; r += g.size / sumBytes {
			convert(r)
		}
		advance(src, 8*step)
		advance(dst, step*stripBytes)
	})
}

// ScaleAcross is the twin of generic.scaleAcross.
func (g *gen) ScaleAcross() {
	each := stripBytes / g.size // the vectors of a pixel
	dst, rows, i, n := base("dst"), strideOf(scaled("stride", 3)), zeroed(), spill(length("scales"))
	reach := integer("taps")
	IMUL3Q(I32(tapBytes), reach, reach)
	tapsEnd := spill(reach)
	g.repeat("pixels", i, n, func() {
		windows, sums, starts, strip := make([]scalar, accumulators/each), make([]vector, accumulators), base("starts"), base("strip")
		for p := range windows {
			windows[p] = GP64()
			MOVLQSX(index(starts, i, 4).Offset(4*p), windows[p])
			SUBQ(arg("origin"), windows[p])
			limitTo(windows[p], "last")
			IMUL3Q(I32(stripBytes), windows[p], windows[p])
			ADDQ(strip, windows[p])
		}
		for k := range sums {
			sums[k] = g.zero()
		}
		weights, tap := firstWeight("weights", i, arg("taps")), zeroed()
		g.repeat("tap", tap, tapsEnd, func() {
			for p, window := range windows {
				weight := g.do(VPBROADCASTQ, index(weights, tap, 1).Offset(8*p))
				for k, sum := range sums[p*each:][:each] {
					VADDPD(g.do(VMULPD, index(window, tap, stripBytes/tapBytes).Offset(k*g.size), weight), sum, sum)
				}
			}
			advance(tap, tapBytes)
		})
		scales := base("scales")
		for p := range windows {
			scale := g.do(VPBROADCASTQ, index(scales, i, 8).Offset(8*p))
			for _, sum := range sums[p*each:][:each] {
				VMULPD(scale, sum, sum)
			}
		}
		g.storeRows(dst, rows, sums, each)
		advance(i, len(windows))
		advance(dst, len(windows)*sumBytes)
	})
}

// storeRows stores pixels of a strip, of so many vectors each, in its rows.
func (g *gen) storeRows(dst scalar, rows stride, sums []vector, each int) {
	for k, sum := range sums {
		p, r := k/each, k%each
		switch {
		case !g.avx512:
			VMOVUPS(sum, rows.row(dst, r).Offset(p*sumBytes))
		case p%2 == 0:
			for half, lanes := range []U8{0x44, 0xee} {
				VMOVUPS(g.do(VSHUFF64X2, lanes, sums[k+each], sum), rows.row(dst, 2*r+half).Offset(p*sumBytes))
			}
		}
	}
}

// ScaleDown is the twin of generic.scaleDown.
func (g *gen) ScaleDown() {
	dst, src, offsets, weights, taps := base("dst"), base("src"), base("offsets"), base("weights"), length("offsets")
	scale, full, half := g.quadArg("scale"), g.quadArg("full"), g.doubles(0.5)
	each := row.Octet * sumBytes / g.size // the vectors of an octet
	g.sweep(length("dst"), row.Octet, accumulators/each, func(i scalar, octets int) {
		column, tap, sums := clone(i), zeroed(), make([]vector, octets*each)
		IMUL3Q(I32(sumBytes), column, column)
		ADDQ(src, column)
		eachProduct := func(use func(k int, product vector)) {
			offset, weight := GP64(), g.do(VPBROADCASTQ, index(weights, tap, 8))
			MOVQ(index(offsets, tap, 8), offset)
			for k := range sums {
				use(k, g.do(VMULPD, index(column, offset, 8).Offset(k*g.size), weight))
			}
			INCQ(tap)
		}
		eachProduct(func(k int, product vector) { sums[k] = product })
		summed := g.label("summed")
		CMPQ(tap, taps)
		JEQ(summed)
		g.repeat("tap", tap, taps, func() { eachProduct(func(k int, product vector) { VADDPD(product, sums[k], sums[k]) }) })
		place(summed)

		rounded := func(sum vector) vector {
			limited := g.do(VMINPD, sum, g.do(VPERMPD, U8(0xff), sum)) // in this order, a NaN on either side leaves sum
			return g.truncated(g.do(VADDPD, half, g.do(VMULPD, full, g.do(VMULPD, scale, limited))))
		}
		to := index(dst, i, 8)
		for pair := range slices.Chunk(sums, 2) {
			first := rounded(pair[0])
			colors := into(first, VPACKUSDW, rounded(pair[1]), first)
			if g.avx512 {
				VPERMQ(U8(0xd8), colors, colors)
			}
			VMOVUPS(colors, to)
			to = to.Offset(g.size / 2)
		}
	})
}
