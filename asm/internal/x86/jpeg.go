package x86

import (
	"encoding/binary"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/jpeg/t81"
)

// JPEG's transforms are for AVX2 alone, where a vector is one value of each block of a group.
const (
	valueBytes = 2 * spec.JPEGLanes
	workRow    = 8 * valueBytes
)

var blockSides = []int{8, 4, 2, 1}

// InverseDCT is the twin of dct.inverse. across and down are 1, 2, 4 or 8.
func (g *gen) InverseDCT() {
	const (
		firstShift  = t81.CosineBits - t81.PassBits
		secondShift = t81.CosineBits + t81.PassBits + t81.GainBits
	)
	coefs, table, column, columns := base("coefs"), integer("table"), integer("work"), integer("across")
	g.cases(integer("down"), blockSides, func(n int) {
		g.countDown("column", columns, func() {
			dequantised := func(v int) vector {
				offset := GP64()
				MOVWQZX(at(table).Offset(4*v), offset)
				return g.do(VPMULLW, index(coefs, offset, 1), g.do(VPBROADCASTW, at(table).Offset(4*v+2)))
			}
			g.synthesise(n, dequantised, 0, firstShift, func(y int) Mem { return at(column).Offset(y * workRow) })
			advance(table, 4*8)
			advance(column, valueBytes)
		})
	}, nil)

	dst, row, rows := base("dst"), integer("work"), integer("down")
	value := func(x int) Mem { return at(row).Offset(x * valueBytes) }
	g.cases(integer("across"), blockSides, func(n int) {
		g.countDown("row", rows, func() {
			g.synthesise(n, func(u int) vector { return g.load(value(u)) }, 128, secondShift, value)
			g.storeBlockRows(dst, n, value)
			ADDQ(arg("stride"), dst)
			advance(row, workRow)
		})
	}, nil)
}

// A wordPairs is two vectors of words, interleaved for VPMADDWD.
type wordPairs [2]vector

// A longs is a 32-bit number for each of those pairs.
type longs [2]vector

func (g *gen) pairUp(a, b vector) wordPairs {
	return wordPairs{g.do(VPUNPCKLWD, b, a), g.do(VPUNPCKHWD, b, a)}
}

// everyDword returns memory for a vector with v in each 32 bits.
func (g *gen) everyDword(v uint32) Mem {
	return g.data(slices.Repeat(binary.LittleEndian.AppendUint32(nil, v), g.lanes()))
}

// weighPairs returns the sum of each pair of words times its two weights.
func (g *gen) weighPairs(pairs []wordPairs, weights ...int16) (sum longs) {
	for half := range sum {
		for i, p := range pairs {
			product := g.do(VPMADDWD, g.everyDword(uint32(uint16(weights[2*i]))|uint32(weights[2*i+1])<<16), p[half])
			if i > 0 {
				VPADDD(sum[half], product, product)
			}
			sum[half] = product
		}
	}
	return sum
}

// biased adds level and the half of a rounding by shift bits.
func (g *gen) biased(sum longs, level, shift int) longs {
	for _, v := range sum {
		VPADDD(g.everyDword(uint32(level<<shift+1<<(shift-1))), v, v)
	}
	return sum
}

// butterfly returns a+b and a−b. It spoils a.
func (g *gen) butterfly(a, b longs) (sum, difference longs) {
	for half := range a {
		sum[half] = g.do(VPADDD, b[half], a[half])
		VPSUBD(b[half], a[half], a[half])
	}
	return sum, a
}

// storeShifted shifts sum right, and stores it as saturated words.
func (g *gen) storeShifted(dst Mem, sum longs, shift int) {
	for _, v := range sum {
		VPSRAD(U8(shift), v, v)
	}
	VMOVUPS(g.do(VPACKSSDW, sum[1], sum[0]), dst)
}

// synthesise turns n frequencies into n samples about level. It reads them all before it stores one.
func (g *gen) synthesise(n int, frequency func(u int) vector, level, shift int, sample func(x int) Mem) {
	w := t81.Cosines[n]
	pair := func(u, other int) wordPairs { return g.pairUp(frequency(u), frequency(other)) }
	if n == 1 {
		only := frequency(0)
		g.storeShifted(sample(0), g.biased(g.weighPairs([]wordPairs{g.pairUp(only, only)}, w[0][0], 0), level, shift), shift)
		return
	}
	// Frequencies 0 and n/2 weigh the same everywhere, but for the sign.
	flat := []wordPairs{pair(0, n/2)}
	even := []longs{
		g.biased(g.weighPairs(flat, w[0][0], w[0][n/2]), level, shift),
		g.biased(g.weighPairs(flat, w[0][0], -w[0][n/2]), level, shift),
	}
	var odd []wordPairs
	switch n {
	case 2:
		g.storeShifted(sample(0), even[0], shift)
		g.storeShifted(sample(1), even[1], shift)
		return
	case 4:
		odd = []wordPairs{pair(1, 3)}
	case 8:
		turned := []wordPairs{pair(2, 6)}
		even = append(even, longs{}, longs{})
		for x := range 2 {
			even[x], even[3-x] = g.butterfly(even[x], g.weighPairs(turned, w[x][2], w[x][6]))
		}
		odd = []wordPairs{pair(1, 3), pair(5, 7)}
	}
	for x, e := range even {
		var weights []int16
		for u := 1; u < n; u += 2 {
			weights = append(weights, w[x][u])
		}
		near, far := g.butterfly(e, g.weighPairs(odd, weights...))
		g.storeShifted(sample(x), near, shift)
		g.storeShifted(sample(n-1-x), far, shift)
	}
}

// halvesInTurn returns the shuffle that interleaves the two halves of each lane, byte by byte.
func (g *gen) halvesInTurn() vector { return g.pattern(1, 0, 8) }

// wordsInTurn interleaves 1, 2 or 4 vectors, word by word, within each lane.
func (g *gen) wordsInTurn(vs []vector) (out []vector) {
	if len(vs) == 1 {
		return vs
	}
	low, high := VPUNPCKLWD, VPUNPCKHWD
	if len(vs) == 4 {
		low, high = VPUNPCKLDQ, VPUNPCKHDQ
	}
	first, second := g.wordsInTurn(vs[:len(vs)/2]), g.wordsInTurn(vs[len(vs)/2:])
	for i, a := range first {
		out = append(out, g.do(low, second[i], a), g.do(high, second[i], a))
	}
	return out
}

// storeBlockRows clips the n samples of each block to bytes, and stores them side by side.
func (g *gen) storeBlockRows(dst scalar, n int, sample func(x int) Mem) {
	if n == 1 {
		only := g.load(sample(0))
		VMOVUPS(into(XMM(), VPACKUSWB, upperHalf(only), only.AsX()), at(dst))
		return
	}
	var pairs []vector
	order := g.halvesInTurn()
	for x := 0; x < n; x += 2 {
		pairs = append(pairs, g.do(VPSHUFB, order, g.do(VPACKUSWB, sample(x+1), g.load(sample(x)))))
	}
	for i, v := range g.wordsInTurn(pairs) {
		VMOVUPS(v.AsX(), at(dst).Offset(16*i))
		VEXTRACTI128(U8(1), v, at(dst).Offset(8*n+16*i))
	}
}

// ForwardDCT is the twin of dct.forward.
func (g *gen) ForwardDCT() {
	const level = -8 * 128 << t81.PassBits // of the sum of a row
	src, row := base("src"), integer("work")
	g.countDown("row", number(8), func() {
		g.analyse(g.loadBlockRows(src), level, t81.CosineBits-t81.PassBits, func(u int) Mem { return at(row).Offset(u * valueBytes) })
		ADDQ(arg("stride"), src)
		advance(row, workRow)
	})
	column := integer("work")
	g.countDown("column", number(8), func() {
		value := func(y int) Mem { return at(column).Offset(y * workRow) }
		var samples []vector
		for y := range 8 {
			samples = append(samples, g.load(value(y)))
		}
		g.analyse(samples, 0, t81.CosineBits+t81.PassBits, value)
		advance(column, valueBytes)
	})
	g.quantise()
}

// loadBlockRows returns the eight samples of a row of each block, as words.
func (g *gen) loadBlockRows(src scalar) (samples []vector) {
	var twoBlocks []vector
	order := g.halvesInTurn()
	for i := range 4 {
		twoBlocks = append(twoBlocks, g.do(VPSHUFB, order, g.lanesOf(func(lane int) Mem { return at(src).Offset(64*lane + 16*i) })))
	}
	zero := g.zero()
	for _, v := range g.wordsInTurn(twoBlocks) {
		samples = append(samples, g.do(VPUNPCKLBW, zero, v), g.do(VPUNPCKHBW, zero, v))
	}
	return samples
}

// foldWords returns the sums and the differences of words at the same distance from either end.
func (g *gen) foldWords(vs []vector) (sums, differences []vector) {
	for i, v := range vs[:len(vs)/2] {
		mirror := vs[len(vs)-1-i]
		sums = append(sums, g.do(VPADDW, mirror, v))
		differences = append(differences, g.do(VPSUBW, mirror, v))
	}
	return sums, differences
}

// analyse turns eight samples into frequencies, and adds level to the first.
func (g *gen) analyse(samples []vector, level, shift int, frequency func(u int) Mem) {
	even, odd := g.foldWords(samples)
	flat, turned := g.foldWords(even)
	for _, part := range []struct {
		values      []vector
		frequencies []int
	}{{flat, []int{0, 4}}, {turned, []int{2, 6}}, {odd, []int{1, 3, 5, 7}}} {
		var pairs []wordPairs
		for two := range slices.Chunk(part.values, 2) {
			pairs = append(pairs, g.pairUp(two[0], two[1]))
		}
		for _, u := range part.frequencies {
			var weights []int16
			for x := range part.values {
				weights = append(weights, t81.Cosines[8][x][u])
			}
			g.storeShifted(frequency(u), g.biased(g.weighPairs(pairs, weights...), level, shift), shift)
			level = 0
		}
	}
}

// quantise divides the coefficients in work, in zig-zag order, and notes those that are not zero.
func (g *gen) quantise() {
	const entryBytes, perWord, perTurn = 16, 16, 4
	dst, work, table := integer("dst"), integer("work"), integer("table")
	masks := address(at(dst).Offset(64 * valueBytes))
	g.countDown("word", number(64/perWord), func() {
		nonZero, bit := g.zero(), g.words(1)
		g.countDown("divide", number(perWord/perTurn), func() {
			for k := range perTurn {
				field := func(i int) vector { return g.do(VPBROADCASTD, at(table).Offset(k*entryBytes+4*i)) }
				offset := GP64()
				MOVL(at(table).Offset(k*entryBytes), offset.As32())
				c := g.load(index(work, offset, 1))
				size := g.do(VPADDW, field(1), g.do(VPABSW, c))
				VPSLLW(U8(2), size, size) // since each multiplication drops 16 bits, not 15
				VPMULHUW(field(2), size, size)
				VPMULHUW(field(3), size, size)
				VPSIGNW(c, size, c)
				VMOVUPS(c, at(dst).Offset(k*valueBytes))
				VPSIGNW(size, bit, size)
				VPOR(size, nonZero, nonZero)
				VPADDW(bit, bit, bit)
			}
			advance(table, perTurn*entryBytes)
			advance(dst, perTurn*valueBytes)
		})
		VMOVUPS(nonZero, at(masks))
		advance(masks, valueBytes)
	})
}
