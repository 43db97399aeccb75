package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// heldTaps are the sums whose rows and weights stay in registers. Others gain too little for their code.
var heldTaps = []int{2, 4, 6}

// A summer is the loop over the rows of a row.Sums. Samples take 1<<in bytes in the source
// and as weights, and 1<<out in the destination. A step of the loop over taps takes each of them.
type summer struct {
	*gen
	in, out, each  int
	bytesOut       int // is out if dst is a slice of bytes all the same
	index, weights scalar
	i              scalar // the current column
	srcStride      Mem

	rows []scalar // of each tap, if they are unrolled
	held []Op     // and their weights

	column scalar // otherwise, where the current column would be in row 0
}

// run has body make count steps of columns, for each row. It prefetches dst if asked.
func (s *summer) run(step, unroll int, prefetch bool, body func(dst Mem, count int)) {
	s.srcStride = spill(scaled("srcStride", s.in))
	src, dstStride := spill(address(index(base("src"), integer("first"), 1<<s.in))), spill(scaled("dstStride", s.out-s.bytesOut))
	nextIndex, nextWeights, left, dst := spill(base("index")), spill(base("weights")), spill(integer("rows")), base("dst")
	eachRow := func(taps int) {
		s.countDown("row", left, func() {
			s.index, s.weights, s.rows, s.held = unspill(nextIndex), unspill(nextWeights), nil, nil
			n := integer("taps")
			MOVQ(address(index(s.index, n, 4)), nextIndex)
			MOVQ(address(index(s.weights, n, 1<<s.in)), nextWeights)
			for k := range taps {
				s.rows = append(s.rows, s.offset(at(s.index).Offset(4*k)))
				if ADDQ(src, s.rows[k]); k%s.each == 0 {
					s.held = append(s.held, s.stash(s.weight(at(s.weights).Offset(k<<s.in))))
				}
			}
			soon := dst
			if prefetch { // the hardware does not follow a narrow column
				soon = address(index(dst, unspill(dstStride), 2))
			}
			s.sweepRow(step, unroll, func(i scalar, count int) {
				if s.i = i; taps == 0 {
					s.column = address(index(unspill(src), i, 1<<s.in))
				}
				for line := 0; prefetch && line < count*step<<s.out; line += cacheLine {
					PREFETCHT0(index(soon, i, 1<<s.out).Offset(line))
				}
				body(index(dst, i, 1<<s.out), count)
			})
			ADDQ(dstStride, dst)
		})
	}
	s.cases(arg("taps"), heldTaps, eachRow, func() { eachRow(0) })
}

// sweepRow is sweepSums over the argument width. Each step of a long sum waits for all its
// taps in turn, so a row of two or three steps, as a short strip of floats has, goes at once.
func (s *summer) sweepRow(step, unroll int, body func(i scalar, count int)) {
	var narrow []int
	for count := 2; count < min(unroll, 4) && s.rows == nil; count++ {
		narrow = append(narrow, count*step)
	}
	s.cases(arg("width"), narrow, func(width int) { body(zeroed(), width/step) }, func() { s.sweepSums(integer("width"), step, unroll, body) })
}

// offset returns that of the source row whose number is at m.
func (s *summer) offset(m Mem) scalar {
	r := GP64()
	MOVLQSX(m, r)
	ANDQ(arg("mask"), r)
	IMULQ(s.srcStride, r)
	return r
}

func (s *summer) weight(m Mem) vector {
	if s.each<<s.in == 2 {
		return s.do(VPBROADCASTW, m)
	}
	return s.do(VPBROADCASTD, m)
}

// tap returns where the current columns are in the row whose number is at m.
func (s *summer) tap(m Mem) Mem {
	r := s.offset(m)
	ADDQ(s.column, r)
	return at(r)
}

// firstTap returns count vectors of it.
func (s *summer) firstTap(count int) (refs []vector) {
	var samples Mem
	if s.rows != nil {
		samples = index(s.rows[0], s.i, 1<<s.in)
	} else {
		samples = s.tap(at(s.index))
	}
	for v := range count {
		refs = append(refs, s.load(samples.Offset(v*s.size)))
	}
	return refs
}

// taps runs body for each step of them, from the given one on.
func (s *summer) taps(from int, body func(samples []Mem, weight vector)) {
	samples := make([]Mem, s.each)
	for k := from; k < len(s.rows); k += s.each {
		for n := range samples {
			samples[n] = index(s.rows[k+n], s.i, 1<<s.in)
		}
		body(samples, s.unstash(s.held[k/s.each]))
	}
	if s.rows != nil {
		return
	}
	k, done := number(from), s.label("summed")
	CMPQ(k, arg("taps"))
	JAE(done)
	s.repeat("tap", k, arg("taps"), func() {
		for n := range samples {
			samples[n] = s.tap(index(s.index, k, 4).Offset(4 * n))
		}
		body(samples, s.weight(index(s.weights, k, 1<<s.in)))
		advance(k, s.each)
	})
	place(done)
}

func (g *gen) copies(n int, of Op) []vector {
	list := make([]vector, n)
	for i := range list {
		list[i] = g.load(of)
	}
	return list
}

// SumWide is the twin of generic.sumWide.
func (g *gen) SumWide() {
	round, s := g.rounderOf(0, nil), &summer{gen: g, in: 1, out: 1, each: 2}
	s.run(g.size, 2, false, func(dst Mem, count int) {
		sums := g.copies(4*count, round.half)
		s.taps(0, func(rows []Mem, w vector) {
			for v := range 2 * count {
				first, second := g.load(rows[0].Offset(v*g.size)), g.load(rows[1].Offset(v*g.size))
				g.dot(sums[2*v], g.do(VPUNPCKLWD, second, first), w)
				g.dot(sums[2*v+1], g.do(VPUNPCKHWD, second, first), w)
			}
		})
		for v := range 2 * count {
			VMOVUPS(g.packWords(round, sums[2*v], sums[2*v+1]), dst.Offset(v*g.size))
		}
	})
}

// SumWideToBytes is the twin of generic.sumWideToBytes.
func (g *gen) SumWideToBytes() {
	narrow, s := g.narrower(), &summer{gen: g, in: 1, each: 1}
	s.run(g.size, 2, true, func(dst Mem, count int) {
		refs, sums := s.firstTap(2*count), []vector(nil)
		for _, r := range refs {
			sums = append(sums, g.load(r))
		}
		s.taps(1, func(rows []Mem, w vector) {
			for v, sum := range sums {
				VPSUBW(g.do(VPMULHRSW, w, g.do(VPSUBW, rows[0].Offset(v*g.size), refs[v])), sum, sum)
			}
		})
		for v := range count {
			VMOVUPS(narrow([2]vector(sums[2*v:])), dst.Offset(v*g.size))
		}
	})
}

// SumFloats is the twin of generic.sumFloats.
func (g *gen) SumFloats() {
	g.cases(arg("prefetch"), []int{int(row.Neither), int(row.FromImage), int(row.ToImage)}, func(prefetch int) {
		s := &summer{gen: g, in: 2, out: 2, each: 1}
		unroll := 4
		if g.avx512 && prefetch == int(row.FromImage) {
			unroll = 8
		}
		s.run(g.lanes(), unroll, prefetch == int(row.ToImage), func(dst Mem, count int) {
			refs, sums := s.firstTap(count), g.copies(count, g.zero())
			s.taps(1, func(rows []Mem, w vector) {
				for line := 0; line < count*g.size && prefetch == int(row.FromImage); line += cacheLine {
					PREFETCHT0(rows[0].Offset(2*blockAhead + line))
				}
				for v, sum := range sums {
					VFNMADD231PS(w, g.do(VSUBPS, rows[0].Offset(v*g.size), refs[v]), sum)
				}
			})
			for v, sum := range sums {
				VMOVUPS(g.do(VADDPS, refs[v], sum), dst.Offset(v*g.size))
			}
		})
	}, nil)
}

// SumFloatsToWords is the twin of generic.sumFloatsToWords.
func (g *gen) SumFloatsToWords() {
	full, most := g.stash(g.floats(math.MaxUint16)), g.stash(g.floats(row.MostWordAlpha))
	order, limit, unzip := g.chosenBy("bigEndian", g.patternData(2, 1, 0)), g.chosenBy("clampAlpha", g.patternData(8, 6, 7, 6, 7, 6, 7, 6, 7)), g.unzipper()
	s := &summer{gen: g, in: 2, out: 1, bytesOut: 1, each: 1}
	s.run(2*g.lanes(), 2, true, func(dst Mem, count int) {
		sums := g.copies(2*count, g.zero())
		s.taps(0, func(rows []Mem, w vector) {
			for v, sum := range sums {
				VFMADD231PS(rows[0].Offset(v*g.size), w, sum)
			}
		})
		for v := range count {
			two := sums[2*v:][:2]
			g.ifDividing(func() condition { return g.compare(single, g.do(VMAXPS, two[0], two[1]), above, most) }, func() {
				for _, sum := range two {
					alpha := g.alphas(sum)
					VMOVUPS(g.compare(single, alpha, above, most).choose(g.do(VMULPS, g.do(VDIVPS, alpha, g.load(full)), sum), sum), sum)
				}
			})
			words := g.do(VPACKUSDW, g.do(VCVTPS2DQ, two[1]), g.do(VCVTPS2DQ, two[0]))
			VMOVUPS(unzip(g.do(VPSHUFB, order, g.do(VPMINUW, g.do(VPSHUFB, limit, words), words))), dst.Offset(v*g.size))
		}
	})
}
