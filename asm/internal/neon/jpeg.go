package neon

import (
	"slices"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/jpeg/t81"
)

// One value of each block of a group takes two vectors. The transforms do one half of the blocks, and then the other.
const (
	valueBytes = 2 * spec.JPEGLanes
	workRow    = 8 * valueBytes
)

var blockSides = []int{8, 4, 2, 1}

// cosines holds each weight of some transforms once, as a factor.
type cosines map[int16]a64.Lane

// cosinesOf must take its registers first, since a 16-bit factor lies below V16.
func (g gen) cosinesOf(sides ...int) cosines {
	var weights []int16
	for _, n := range sides {
		weights = append(weights, slices.Concat(t81.Cosines[n]...)...)
	}
	slices.Sort(weights)
	c := cosines{}
	for eight := range slices.Chunk(slices.Compact(weights), b16.Lanes()) {
		v := g.pattern(func(i int) int { return int(eight[i/2%len(eight)]) >> (i % 2 * 8) }).As(b16)
		for i, w := range eight {
			c[w] = v.Lane(i)
		}
	}
	return c
}

// weighWords sets sum to one half of each of values, times its weight.
func (g gen) weighWords(c cosines, sum vec, values []vec, half int, weight func(i int) int16) {
	for i, v := range values {
		g.signedProduct(i)(sum, v.Half(half), c[weight(i)])
	}
}

// eachHalf runs body for the first eight blocks and for the last, with 0 and then 1 in a register.
func (g gen) eachHalf(body func(half reg)) {
	half := g.copyOf(imm(0))
	g.Loop("half", func() a64.Cond {
		body(half)
		g.ADD(half, half, imm(1))
		g.CMP(half, imm(2))
		return a64.LT
	})
}

// paramPlus returns a parameter plus i×bytes.
func (g gen) paramPlus(name string, i, bytes reg) reg {
	r := g.Param(name)
	g.MADD(r, i, bytes, r)
	return r
}

// InverseDCT is the twin of dct.inverse. across and down are 1, 2, 4 or 8.
func (g gen) InverseDCT() {
	const secondShift = t81.CosineBits + t81.PassBits + t81.GainBits
	c := g.cosinesOf(blockSides...)
	across, down, stride, vector := g.Param("across"), g.Param("down"), g.Param("stride"), g.copyOf(imm(vecBytes))
	g.eachHalf(func(half reg) {
		coefs, table, column := g.paramPlus("coefs", half, vector), g.Param("table"), g.paramPlus("work", half, vector)
		row := g.copyOf(column)
		g.cases("down", down, blockSides, func(n int) {
			g.Repeat("column", across, 1, func() {
				samples := g.synthesise(c, g.dequantised(n, coefs, table), func(d a64.Half, sum vec) { g.SQRSHRN(d, sum, t81.CosineBits-t81.PassBits) })
				for y, v := range samples {
					g.Store(column.At(y*workRow), v)
				}
				g.ADD(table, table, imm(4*8))
				g.ADD(column, column, imm(valueBytes))
			})
		})
		level := g.constant(b16, 128<<(secondShift-16))
		g.cases("across", across, blockSides, func(n int) {
			dst := g.paramPlus("dst", half, g.copyOf(imm(8*n)))
			g.Repeat("row", down, 1, func() {
				frequencies := g.Vecs(n, b16)
				for u, v := range frequencies {
					g.Load(row.At(u*valueBytes), v)
				}
				// The half lies in the upper 16 bits, so the lower ones can go first.
				samples := g.synthesise(c, frequencies, func(d a64.Half, sum vec) { g.SHRN(d, sum, 16) })
				for _, v := range samples {
					g.VADD(v, v, level)
					g.SQRSHRUN(v.As(b8).Half(0), v, secondShift-16)
				}
				g.storeBlockRows(dst, samples, frequencies)
				g.ADD(dst, dst, stride)
				g.ADD(row, row, imm(workRow))
			})
		})
	})
}

// dequantised returns the first n coefficients of the column at table, each times its step.
func (g gen) dequantised(n int, coefs, table reg) []vec {
	column := g.Vecs(n, b16)
	g.Scope(func() {
		entries, offset := g.load(2, b16, table.At(0)), g.Reg()
		for i, v := range column {
			g.LoadInt(a64.Uint16, offset, table.At(4*i))
			g.LoadIndexed(coefs, offset, v)
			g.VMUL(v, v, laneOf(entries, b16, 2*i+1))
		}
	})
	return column
}

// everyOther returns vs[first], vs[first+step] and so on.
func everyOther(vs []vec, first, step int) (picked []vec) {
	for i := first; i < len(vs); i += step {
		picked = append(picked, vs[i])
	}
	return picked
}

// synthesise returns the samples of 1, 2, 4 or 8 frequencies.
func (g gen) synthesise(c cosines, frequencies []vec, narrow func(a64.Half, vec)) []vec {
	n := len(frequencies)
	samples, w := g.Vecs(n, b16), t81.Cosines[n]
	for half := range 2 {
		g.Scope(func() {
			sums, odd := g.Vecs(n, b32), g.Vec(b32)
			g.weighWords(c, sums[0], frequencies[:1], half, func(int) int16 { return w[0][0] })
			// Each round doubles the samples, with the frequencies that lie between those so far.
			for done := 1; done < n; done *= 2 {
				first, step := n/done/2, n/done
				for x := range done {
					g.weighWords(c, odd, everyOther(frequencies, first, step), half, func(i int) int16 { return w[x][first+i*step] })
					g.VSUB(sums[2*done-1-x], sums[x], odd)
					g.VADD(sums[x], sums[x], odd)
				}
			}
			for x, sum := range sums {
				narrow(samples[x].Half(half), sum)
			}
		})
	}
	return samples
}

// inTurn interleaves 1, 2 or 4 vectors, word by word. spare is as many others; the result is in one of the two lists.
func (g gen) inTurn(vs, spare []vec) []vec {
	for run, lane := 1, b16; run < len(vs); run, lane = 2*run, lane+1 {
		for i := range spare {
			a := i/(2*run)*2*run + i%(2*run)/2
			g.ZIP(i%2, spare[i].As(lane), vs[a], vs[a+run])
		}
		vs, spare = spare, vs
	}
	return vs
}

// storeBlockRows stores side by side the samples of each block, which are bytes in the low halves of vectors.
func (g gen) storeBlockRows(dst reg, samples, spare []vec) {
	if len(samples) == 1 {
		g.StoreFirst(dst.At(0), samples[0].As(b64))
		return
	}
	pairs := spare[:len(samples)/2]
	for i, v := range pairs {
		g.ZIP(0, v.As(b8), samples[2*i], samples[2*i+1])
	}
	g.Store(dst.At(0), g.inTurn(pairs, samples[:len(pairs)])...)
}

// ForwardDCT is the twin of dct.forward.
func (g gen) ForwardDCT() {
	c := g.cosinesOf(8)
	stride, vector, eight := g.Param("stride"), g.copyOf(imm(vecBytes)), g.copyOf(imm(8))
	g.Scope(func() {
		order, level := g.pattern(func(i int) int { return i/2 + i%2*8 }), g.constant(b8, 128)
		g.eachHalf(func(half reg) {
			src, row := g.paramPlus("src", half, g.copyOf(imm(8*8))), g.paramPlus("work", half, vector)
			column := g.copyOf(row)
			g.Repeat("row", eight, 1, func() {
				g.analyse(c, g.loadBlockRows(src, order, level), t81.CosineBits-t81.PassBits, func(u int) a64.Mem { return row.At(u * valueBytes) })
				g.ADD(src, src, stride)
				g.ADD(row, row, imm(workRow))
			})
			g.Repeat("column", eight, 1, func() {
				value := func(y int) a64.Mem { return column.At(y * workRow) }
				samples := g.Vecs(8, b16)
				for y, v := range samples {
					g.Load(value(y), v)
				}
				g.analyse(c, samples, t81.CosineBits+t81.PassBits, value)
				g.ADD(column, column, imm(valueBytes))
			})
		})
	})
	g.quantise()
}

// loadBlockRows returns the eight samples of a row of each block, less level.
func (g gen) loadBlockRows(src reg, order, level vec) []vec {
	samples := g.Vecs(8, b16)
	g.Scope(func() {
		twoBlocks := g.load(4, b8, src.At(0))
		for _, v := range twoBlocks {
			g.TBL(v, v, order)
		}
		columns := g.inTurn(twoBlocks, g.Vecs(4, b8))
		for x, v := range samples {
			g.USUBL(v, columns[x/2].As(b8).Half(x%2), level.Half(x%2))
		}
	})
	return samples
}

// analyse stores the frequencies of eight samples, which it spoils.
func (g gen) analyse(c cosines, samples []vec, shift int, frequency func(u int) a64.Mem) {
	store := func(values []vec, frequencies ...int) {
		for _, u := range frequencies {
			g.Scope(func() {
				sums := g.Vecs(2, b32)
				for half, sum := range sums {
					g.weighWords(c, sum, values, half, func(x int) int16 { return t81.Cosines[8][x][u] })
				}
				g.Store(frequency(u), g.narrowed(sums, b16, g.roundedBy(shift))...)
			})
		}
	}
	// fold leaves in the first half of vs the sums of values at the same distance from either end, and returns their differences.
	fold := func(vs []vec) []vec {
		differences := g.Vecs(len(vs)/2, b16)
		for i, d := range differences {
			g.VSUB(d, vs[i], vs[len(vs)-1-i])
			g.VADD(vs[i], vs[i], vs[len(vs)-1-i])
		}
		return differences
	}
	store(fold(samples), 1, 3, 5, 7)
	store(fold(samples[:4]), 2, 6)
	store(samples[:2], 0, 4)
}

// quantise divides the coefficients in work, in zig-zag order, and notes those that are not zero.
func (g gen) quantise() {
	const perWord = 16
	dst, work, table := g.Param("dst"), g.Param("work"), g.Param("table")
	masks := g.sum(dst, imm(64*valueBytes))
	g.CountDown("word", g.copyOf(imm(64/perWord)), 1, func() {
		entry, nonZero, bit := g.Vec(b16), g.Vecs(2, b16), g.constant(b16, 1)
		g.Zero(nonZero...)
		g.CountDown("divide", g.copyOf(imm(perWord)), 1, func() {
			offset, half, reciprocal, scale := g.Reg(), g.Vec(b16), g.Vec(b16), g.Vec(b16)
			g.LoadInt(a64.Int32, offset, table.At(0))
			g.Load(table.Next(vecBytes), entry)
			for i, v := range []vec{half, reciprocal, scale} {
				g.DUPLane(v, entry.Lane(2+2*i))
			}
			coefs, sizes, mask := g.load(2, b16, g.sum(work, offset).At(0)), g.Vecs(2, b16), g.Vec(b16)
			for i, size := range sizes {
				g.VABS(size, coefs[i])
				g.VADD(size, size, half)
				g.SQDMULH(size, size, reciprocal)
				g.SQDMULH(size, size, scale)
				g.CMTST(mask, size, size)
				g.BIT(nonZero[i], mask, bit)
				g.SSHR(mask, coefs[i], 15)
				g.VEOR(size, size, mask)
				g.VSUB(size, size, mask)
			}
			g.Store(dst.Next(valueBytes), sizes...)
			g.VADD(bit, bit, bit)
		})
		g.Store(masks.Next(valueBytes), nonZero...)
	})
}
