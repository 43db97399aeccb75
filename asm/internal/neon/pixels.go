package neon

import (
	"math"

	"github.com/resample/resample/internal/row"
)

// Shuffle is the twin of generic.shuffle, for one or more steps.
func (g gen) Shuffle() {
	dst, src, in, out, pattern := g.Param("dst"), g.Param("src"), g.Param("in"), g.Param("out"), g.Param("pattern")
	index, opaque := g.load(1, b8, pattern.At(0))[0], g.load(1, b8, pattern.At(64))[0]
	g.CountDown("step", g.Param("steps"), 1, func() {
		v := g.load(1, b8, src.At(0))[0]
		g.TBL(v, v, index)
		g.VORR(v, v, opaque)
		g.Store(dst.At(0), v)
		g.ADD(src, src, in)
		g.ADD(dst, dst, out)
	})
}

// FromBytes is the twin of generic.fromBytes, for at least a batch.
func (g gen) FromBytes() {
	var spread []vec
	for part := range 4 {
		spread = append(spread, g.pattern(func(i int) int {
			if i%4 > 0 {
				return none
			}
			return 4*part + i/4
		}))
	}
	g.fromIntegers(b8, spread, 1.0/math.MaxUint8)
}

// FromWords is the twin of generic.fromWords, for at least a batch.
func (g gen) FromWords() {
	var spread []vec
	for part := range 2 {
		spread = append(spread, g.patternFor("bigEndian", func(i int, bigEndian bool) int {
			if i%4 > 1 {
				return none
			}
			return inWord(8*part+i/4*2+i%4, bigEndian)
		}))
	}
	g.fromIntegers(b16, spread, 1.0/math.MaxUint16)
}

// inWord returns where byte i of little-endian words lies in memory.
func inWord(i int, bigEndian bool) int {
	if bigEndian {
		return i ^ 1
	}
	return i
}

// fromIntegers scales samples to floats. Each of spread puts four of a vector's samples in 32-bit lanes.
func (g gen) fromIntegers(sample size, spread []vec, unit float32) {
	dst, src, scale := g.Param("dst"), g.Param("src"), g.float32(unit)
	g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
		in, out := g.loadAt(row.Batch/sample.Lanes(), sample, src, i), g.Vecs(batchVecs, b32)
		for j, v := range out {
			g.TBL(v, in[j/len(spread)], spread[j%len(spread)])
			g.UCVTF(v, v)
			g.FMUL(v, v, scale)
		}
		g.storeAt(dst, i, b32, out)
	})
}

// ToBytes is the twin of generic.toBytes, for at least a batch.
func (g gen) ToBytes() {
	g.toIntegers(b8, math.MaxUint8, func(words []vec) []vec { return g.narrowed(words, b8, g.UQXTN) })
}

// ToWords is the twin of generic.toWords, for at least a batch.
func (g gen) ToWords() {
	order := g.patternFor("bigEndian", inWord)
	g.toIntegers(b16, math.MaxUint16, func(words []vec) []vec {
		for _, v := range words {
			g.TBL(v, v, order)
		}
		return words
	})
}

// toIntegers scales floats to words and stores what finish makes of them. The
// conversions saturate and take NaN to 0, which does all the clipping.
func (g gen) toIntegers(sample size, most float32, finish func(words []vec) []vec) {
	dst, src, scale, half := g.Param("dst"), g.Param("src"), g.float32(most), g.float32(0.5)
	g.overlapping(g.Len("src"), row.Batch, func(i reg) {
		vs := g.loadAt(batchVecs, b32, src, i)
		for _, v := range vs {
			g.FMUL(v, v, scale)
			g.FADD(v, v, half)
			g.FCVTZU(v, v)
		}
		g.storeAt(dst, i, sample, finish(g.narrowed(vs, b16, g.UQXTN)))
	})
}

// Centre is the twin of generic.centre, for at least a batch. Alpha takes the
// same steps as a colour of 256.
func (g gen) Centre() {
	dst, src, middle := g.Param("dst"), g.Param("src"), g.constant(b64, -128<<48|128<<32|128<<16|128).As(b16)
	// words spreads half of the bytes; from says which channel each takes.
	words := func(half int, from func(channel int) int) vec {
		return g.pattern(func(i int) int {
			if i%2 == 1 || from(i/2%4) == none {
				return none
			}
			return 8*half + i/8*4 + from(i/2%4)
		})
	}
	var colours, alphas [2]vec
	for half := range colours {
		colours[half] = words(half, func(c int) int { return [4]int{0, 1, 2, none}[c] })
		alphas[half] = words(half, func(int) int { return 3 })
	}
	g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
		in, out, alpha := g.loadAt(1, b8, src, i)[0], g.Vecs(2, b16), g.Vec(b16)
		for half, v := range out {
			g.TBL(v, in, colours[half])
			g.TBL(alpha, in, alphas[half])
			g.VSUB(v, v, middle)
			g.VMUL(v, v, alpha)
			g.SSHR(v, v, 1)
		}
		g.storeAt(dst, i, b16, out)
	})
}

// ToWide is the twin of generic.toWide, for whole batches.
func (g gen) ToWide() {
	dst, src, scale := g.Param("dst"), g.Param("src"), g.float32(row.WideScale)
	g.CountDown("batch", g.Len("dst"), row.Batch, func() {
		vs := g.load(batchVecs, b32, src.Next(batchBytes))
		for _, v := range vs {
			g.FMUL(v, v, scale)
			g.FCVTNS(v, v)
		}
		g.Store(dst.Next(batchBytes/2), g.narrowed(vs, b16, g.SQXTN)...)
	})
}

// FromWide is the twin of generic.fromWide, for whole batches. A centred alpha
// is added to itself too, and scaled half as far, which is exact.
func (g gen) FromWide() {
	perLane := func(plain float32, centred [4]float32) vec {
		return g.patternFor("centred", func(i int, set bool) int {
			v := plain
			if set {
				v = centred[i/4]
			}
			return int(uint8(math.Float32bits(v) >> (i % 4 * 8)))
		}).As(b32)
	}
	const colour = 1 / row.CentredScale
	dst, src := g.Param("dst"), g.Param("src")
	scale, shared := perLane(1.0/row.WideScale, [4]float32{colour, colour, colour, 0.5 / row.WideScale}), perLane(0, [4]float32{1, 1, 1, 1})
	g.CountDown("batch", g.Len("dst"), row.Batch, func() {
		in, out, alpha := g.load(batchVecs/2, b16, src.Next(batchBytes/2)), g.Vecs(batchVecs, b32), g.Vec(b32)
		for i, v := range out {
			g.SXTL(v, in[i/2].Half(i%2))
			g.SCVTF(v, v)
			g.FMUL(alpha, shared, v.Lane(3))
			g.FADD(v, v, alpha)
			g.FMUL(v, v, scale)
		}
		g.Store(dst.Next(batchBytes), out...)
	})
}

// Opaque is the twin of generic.opaque. It gathers the bits in which an alpha differs from 1.
func (g gen) Opaque() {
	p, one, differences := g.Param("v"), g.float32(1), g.constant(b32, 0)
	g.CountDown("batch", g.Len("v"), row.Batch, func() {
		alphas := g.halved(g.halved(g.load(batchVecs, b32, p.Next(batchBytes)), b32, 1), b32, 1)[0]
		g.VEOR(alphas, alphas, one)
		g.VORR(differences, differences, alphas)
	})
	g.returnAcross("ret", g.UMAXV, differences)
}

// Lookup is the twin of generic.lookup, for at least a batch. The registers hold
// the low or the high bytes of the table, so it goes over the row twice.
func (g gen) Lookup() {
	dst, src, n := g.Param("dst"), g.Param("src"), g.Len("dst")
	var quarters [4][]vec
	for i := range quarters {
		quarters[i] = g.Vecs(4, b8)
	}
	all, zero, step := g.constant(b8, 0xff), g.constant(b8, 0), g.constant(b8, 64)
	for plane := range 2 {
		g.Scope(func() {
			table := g.sum(g.Param("table"), imm(256*plane))
			for _, quarter := range quarters {
				g.Load(table.Next(4*vecBytes), quarter...)
			}
			g.overlapping(n, row.Batch, func(i reg) {
				places, found, part := g.loadAt(1, b8, src, i)[0], g.Vec(b8), g.Vec(b8)
				g.VAND(all, all, places)
				g.TBLs(found, quarters[0], places)
				for _, quarter := range quarters[1:] { // a place outside it gives zero
					g.VSUB(places, places, step)
					g.TBLs(part, quarter, places)
					g.VORR(found, found, part)
				}
				words := g.Vecs(2, b8)
				if plane == 0 {
					g.ZIP(0, words[0], found, zero)
					g.ZIP(1, words[1], found, zero)
				} else {
					for half, low := range g.loadAt(2, b16, dst, i) {
						g.ZIP(half, words[half], zero, found)
						g.VORR(words[half], words[half], low)
					}
				}
				g.storeAt(dst, i, b16, words)
			})
		})
	}
	g.returnAnd(all)
}

// returnAnd returns the AND of the 32-bit lanes of all.
func (g gen) returnAnd(all vec) {
	r, other := g.Reg(), g.Reg()
	g.UMOV(r, all.As(b32).Lane(0))
	for lane := 1; lane < 4; lane++ {
		g.UMOV(other, all.As(b32).Lane(lane))
		g.AND(r, r, other)
	}
	g.Return("ret", r)
}
