package x86

import (
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// In the passes of a scale a pixel is four float64: an AVX2 vector, or half of an AVX-512 one.
const (
	sumBytes = 4 * 8

	// accumulators hide the latency of additions.
	accumulators = 8
)

// ToStrip is the twin of generic.toStrip.
func (g *gen) ToStrip() {
	const step = 4 // pixels
	dst, limit, src, rows := base("dst"), end("dst", 8), base("src"), strideOf(scaled("stride", 3))
	convert := func(r int) {
		for x := range step {
			VMOVUPS(g.do(VCVTDQ2PD, into(XMM(), VPMOVZXWD, rows.row(src, r).Offset(8*x))), at(dst).Offset(x*row.StripBytes+r*sumBytes))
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
				VMOVUPS(g.do(VCVTQQ2PD, picked), at(dst).Offset(x*row.StripBytes+r*sumBytes))
			}
		}
	}
	g.repeat("pixels", dst, limit, func() {
		for r := 0; r < row.ExactRows; r += g.size / sumBytes {
			convert(r)
		}
		advance(src, 8*step)
		advance(dst, step*row.StripBytes)
	})
}

// A sample is the type of float that a pass sums.
type sample struct {
	bytes                    int
	broadcast, multiply, add func(...Op)
}

var (
	exactSample     = sample{8, VPBROADCASTQ, VMULPD, VADDPD}
	estimatedSample = sample{4, VPBROADCASTD, VMULPS, VADDPS}
)

// sumStrip sums the windows of a strip. finish gets the vectors of some pixels from i on, before they are stored.
func (g *gen) sumStrip(s sample, finish func(i scalar, pixels [][]vector)) {
	const pixelBytes = row.StripBytes
	tapStep, each := row.Octet*s.bytes, pixelBytes/g.size // the vectors of a pixel
	dst, rows, i, n := base("dst"), strideOf(scaled("stride", bits.TrailingZeros(uint(s.bytes)))), zeroed(), spill(length("starts"))
	tapsEnd := scaled("taps", bits.TrailingZeros(uint(tapStep)))
	g.repeat("pixels", i, n, func() {
		windows, pixels, starts, strip := make([]scalar, accumulators/each), make([][]vector, accumulators/each), base("starts"), base("strip")
		for p := range windows {
			windows[p] = GP64()
			MOVLQSX(index(starts, i, 4).Offset(4*p), windows[p])
			SUBQ(arg("origin"), windows[p])
			limitTo(windows[p], "last")
			SHLQ(U8(bits.TrailingZeros(uint(pixelBytes))), windows[p])
			ADDQ(strip, windows[p])
			for range each {
				pixels[p] = append(pixels[p], g.zero())
			}
		}
		weights := weightIndex(i, arg("taps"))
		LEAQ(index(base("weights"), weights, uint8(s.bytes)), weights)
		tap := zeroed()
		g.repeat("tap", tap, tapsEnd, func() {
			for p, window := range windows {
				weight := g.do(s.broadcast, index(weights, tap, 1).Offset(p*s.bytes))
				for k, sum := range pixels[p] {
					s.add(g.do(s.multiply, index(window, tap, uint8(pixelBytes/tapStep)).Offset(k*g.size), weight), sum, sum)
				}
			}
			advance(tap, tapStep)
		})
		finish(i, pixels)
		g.storeRows(rows.eight(dst), g.size/(4*s.bytes), pixels)
		advance(i, len(pixels))
		advance(dst, len(pixels)*4*s.bytes)
	})
}

// eight is row, for twice as many.
func (s stride) eight(p scalar) func(r int) Mem {
	lower := address(index(p, s.one, 4))
	return func(r int) Mem { return s.row([...]scalar{p, lower}[r/4], r%4) }
}

// storeRows transposes pixels of a strip into its rows. A vector holds side rows of a pixel, or as many pixels of a row.
func (g *gen) storeRows(rowAt func(r int) Mem, side int, pixels [][]vector) {
	for p := 0; p < len(pixels); p += side {
		for k := range pixels[p] {
			var square []vector
			for _, pixel := range pixels[p : p+side] {
				square = append(square, pixel[k])
			}
			for r, v := range g.transposeParts(square) {
				VMOVUPS(v, rowAt(k*side+r).Offset(p/side*g.size))
			}
		}
	}
}

// transposeParts transposes one, two or four vectors, as if each had that many elements.
func (g *gen) transposeParts(vs []vector) []vector {
	pair := func(a, b vector, low, high U8) []vector {
		return []vector{g.do(VSHUFF64X2, low, b, a), g.do(VSHUFF64X2, high, b, a)}
	}
	switch {
	case len(vs) == 1:
		return vs
	case len(vs) == 4:
		first, second := g.transposeParts(vs[:2]), g.transposeParts(vs[2:])
		return append(pair(first[0], second[0], 0x88, 0xdd), pair(first[1], second[1], 0x88, 0xdd)...)
	case g.avx512:
		return pair(vs[0], vs[1], 0x44, 0xee)
	}
	low, high := YMM(), YMM()
	VPERM2F128(U8(0x20), vs[1], vs[0], low)
	VPERM2F128(U8(0x31), vs[1], vs[0], high)
	return []vector{low, high}
}

// ScaleAcross is the twin of generic.scaleAcross.
func (g *gen) ScaleAcross() {
	g.sumStrip(exactSample, func(i scalar, pixels [][]vector) {
		scales := base("scales")
		for p, pixel := range pixels {
			scale := g.do(VPBROADCASTQ, index(scales, i, 8).Offset(8*p))
			for _, sum := range pixel {
				VMULPD(scale, sum, sum)
			}
		}
	})
}

// sumRing sums rows down for n pixels, step at a time. store gets the vectors of each step, and its first pixel as i+more.
func (g *gen) sumRing(s sample, n scalar, step int, store func(i scalar, more int, sums []vector)) {
	src, offsets, weights, taps := base("src"), base("offsets"), base("weights"), length("offsets")
	each := step * 4 * s.bytes / g.size
	g.sweep(n, step, accumulators/each, func(i scalar, steps int) {
		column, tap, sums := clone(i), zeroed(), make([]vector, steps*each)
		IMUL3Q(I32(4*s.bytes), column, column)
		ADDQ(src, column)
		eachProduct := func(use func(k int, product vector)) {
			offset, weight := GP64(), g.do(s.broadcast, index(weights, tap, uint8(s.bytes)))
			MOVQ(index(offsets, tap, 8), offset)
			LEAQ(index(column, offset, uint8(s.bytes)), offset)
			for k := range sums {
				use(k, g.do(s.multiply, at(offset).Offset(k*g.size), weight))
			}
			INCQ(tap)
		}
		eachProduct(func(k int, product vector) { sums[k] = product })
		summed := g.label("summed")
		CMPQ(tap, taps)
		JEQ(summed)
		g.repeat("tap", tap, taps, func() { eachProduct(func(k int, product vector) { s.add(product, sums[k], sums[k]) }) })
		place(summed)
		for k := range steps {
			store(i, k*step, sums[k*each:][:each])
		}
	})
}

// ScaleDown is the twin of generic.scaleDown.
func (g *gen) ScaleDown() {
	dst, scale, full, half := base("dst"), g.quadArg("scale"), g.quadArg("full"), g.doubles(0.5)
	rounded := func(sum vector) vector {
		limited := g.do(VMINPD, sum, g.do(VPERMPD, U8(0xff), sum)) // in this order, a NaN on either side leaves sum
		return g.truncated(g.do(VADDPD, half, g.do(VMULPD, full, g.do(VMULPD, scale, limited))))
	}
	g.sumRing(exactSample, length("dst"), row.Octet, func(i scalar, more int, sums []vector) {
		to := index(dst, i, 8).Offset(8 * more)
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
