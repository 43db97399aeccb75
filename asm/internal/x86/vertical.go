package x86

import (
	"fmt"
	"math"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A summer is the loop over the rows of a row.Sums. Samples take 1<<in bytes in the source
// and as weights, and 1<<out in the destination. A step of the loop over taps takes each of them.
type summer struct {
	*gen
	in, out, each int
	bytesOut      int   // is out if dst is a slice of bytes all the same
	narrow        []int // the widths of a few steps that have a loop of their own, for other numbers of taps
	prefetches    bool  // the destination

	index, weights scalar
	i              scalar // the current column
	srcStride      Mem

	rows []scalar // of each tap, if they are held
	held []vector // and their weights

	column scalar // otherwise, where the current column would be in row 0
}

// The rows and weights of up to mostHeld taps stay in registers: that takes in a cubic that shrinks by 2. The
// numbers of taps that enlarge have loops of their own. The others share one, whose steps end after their last tap.
const leastShared, mostHeld = 3, 8

var ownLoops = []int{4, 2}

// run has body make count steps of columns, for each row. Where the taps are not held, count is up to unroll.
func (s *summer) run(step, unroll int, body func(dst Mem, count int)) {
	s.srcStride = spill(scaled("srcStride", s.in))
	src, dstStride := spill(address(index(base("src"), integer("first"), 1<<s.in))), spill(scaled("dstStride", s.out-s.bytesOut))
	dst, allTaps := base("dst"), integer("taps")
	s.index, s.weights = base("index"), base("weights")
	IMULQ(arg("rows"), allTaps)
	indexEnd, last := spill(address(index(s.index, allTaps, 4))), spill(address(at(integer("width")).Offset(-step)))
	ahead := s.dstAhead(dstStride)
	eachRow := func(taps int) {
		hold := s.holdTaps(taps, src)
		s.repeat("row", s.index, indexEnd, func() {
			hold()
			soon := dst
			if s.prefetches {
				soon = clone(dst)
				ADDQ(ahead, soon)
			}
			columns := func(i scalar, count int) {
				s.i = i
				if taps == 0 {
					s.column = address(index(unspill(src), i, 1<<s.in))
				}
				for line := 0; s.prefetches && line < count*step<<s.out; line += cacheLine {
					PREFETCHT0(index(soon, i, 1<<s.out).Offset(line))
				}
				body(index(dst, i, 1<<s.out), count)
			}
			if taps == 0 {
				s.sweepLong(step, unroll, columns)
			} else {
				s.sweepHeld(taps, step, last, columns)
			}
			n := integer("taps")
			LEAQ(index(s.index, n, 4), s.index)
			LEAQ(index(s.weights, n, 1<<s.in), s.weights)
			ADDQ(dstStride, dst)
		})
	}
	s.cases(arg("taps"), ownLoops, eachRow, func() {
		long, done := s.label("long"), s.label("done")
		CMPQ(address(at(integer("taps")).Offset(-leastShared)), U8(mostHeld-leastShared))
		JA(long)
		eachRow(mostHeld)
		JMP(done)
		place(long)
		eachRow(0)
		place(done)
	})
}

// dstAhead returns how far to prefetch the destination. The hardware does not follow a
// narrow column, so that is two rows on. Two wide rows would only crowd the cache.
func (s *summer) dstAhead(dstStride Mem) Mem {
	const wideRow, alongRow = 4 << 10, 1 << 10
	ahead := unspill(dstStride)
	ADDQ(ahead, ahead)
	along := number(alongRow)
	CMPQ(arg("width"), I32(wideRow>>s.out))
	CMOVQGT(along, ahead)
	return spill(ahead)
}

// holdTaps returns what loads those of a row. There may be fewer than mostHeld, so their registers are taken beforehand.
func (s *summer) holdTaps(taps int, src Mem) func() {
	s.rows, s.held = make([]scalar, taps), make([]vector, taps/s.each)
	for k := range taps {
		s.rows[k], s.held[k/s.each] = GP64(), s.vec()
		if taps == mostHeld && k >= leastShared {
			s.rows[k], s.held[k/s.each] = zeroed(), s.zero()
		}
	}
	return func() {
		s.eachHeld(func(k int) {
			s.weight(at(s.weights).Offset(k<<s.in), s.held[k/s.each])
			for n := k; n < k+s.each; n++ {
				s.offset(at(s.index).Offset(4*n), s.rows[n])
				ADDQ(src, s.rows[n])
			}
		})
	}
}

// eachHeld runs body for the first tap of each step, up to the last that there is.
func (s *summer) eachHeld(body func(k int)) {
	done := s.label("last_tap")
	for k := 0; k < len(s.rows); k += s.each {
		if len(s.rows) == mostHeld && k >= leastShared && !slices.Contains(ownLoops, k) {
			CMPQ(arg("taps"), U8(k))
			JEQ(done)
		}
		body(k)
	}
	place(done)
}

// sweepHeld is gen.sweep over the argument width, with little to set up: a row may be only a step or two.
// A step of very few taps, or of one vector, is too short to pay for its turn of the loop, and goes two at a time.
func (s *summer) sweepHeld(taps, step int, last Mem, body func(i scalar, count int)) {
	i, done := zeroed(), s.label("swept")
	if taps == 2 && s.in == 1 || step<<s.in == s.size {
		rest, lastTwo := s.label("rest"), address(at(unspill(last)).Offset(-step))
		CMPQ(i, lastTwo)
		JG(rest)
		top := s.here(fmt.Sprintf("taps_%d_steps", taps))
		body(i, 2)
		advance(i, 2*step)
		CMPQ(i, lastTwo)
		JLE(top)
		CMPQ(i, arg("width"))
		JEQ(done)
		place(rest)
		CMPQ(i, last)
		CMOVQGT(last, i)
	}
	top := s.here(fmt.Sprintf("taps_%d_step", len(s.rows)))
	body(i, 1)
	advance(i, step)
	CMPQ(i, last)
	JLE(top)
	CMPQ(i, arg("width"))
	JEQ(done)
	MOVQ(last, i)
	JMP(top)
	place(done)
}

// sweepLong is sweepSums over the argument width. Each step of a long sum waits for all its
// taps in turn, so a narrow row goes at once.
func (s *summer) sweepLong(step, unroll int, body func(i scalar, count int)) {
	s.cases(arg("width"), s.narrow, func(width int) { body(zeroed(), width/step) }, func() { s.sweepSums(integer("width"), step, unroll, body) })
}

// offset sets r to that of the source row whose number is at m.
func (s *summer) offset(m Mem, r scalar) scalar {
	MOVLQSX(m, r)
	ANDQ(arg("mask"), r)
	IMULQ(s.srcStride, r)
	return r
}

// weight fills v with those of a step.
func (s *summer) weight(m Mem, v vector) vector {
	if s.each<<s.in == 2 {
		return into(v, VPBROADCASTW, m)
	}
	return into(v, VPBROADCASTD, m)
}

// tap returns where the current columns are in the row whose number is at m.
func (s *summer) tap(m Mem) Mem {
	r := s.offset(m, GP64())
	ADDQ(s.column, r)
	return at(r)
}

// taps runs body for each step of them in turn. first says that it is the first.
func (s *summer) taps(body func(first bool, samples []Mem, weight vector)) {
	samples := make([]Mem, s.each)
	if len(s.rows) > 0 {
		s.eachHeld(func(k int) {
			for n := range samples {
				samples[n] = index(s.rows[k+n], s.i, 1<<s.in)
			}
			body(k == 0, samples, s.held[k/s.each])
		})
		return
	}
	for n := range samples {
		samples[n] = s.tap(at(s.index).Offset(4 * n))
	}
	body(true, samples, s.weight(at(s.weights), s.vec()))
	k, done := number(s.each), s.label("summed")
	CMPQ(k, arg("taps"))
	JAE(done)
	s.repeat("tap", k, arg("taps"), func() {
		for n := range samples {
			samples[n] = s.tap(index(s.index, k, 4).Offset(4 * n))
		}
		body(false, samples, s.weight(index(s.weights, k, 1<<s.in), s.vec()))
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
	s.run(g.size, 2, func(dst Mem, count int) {
		sums := make([]vector, 4*count)
		s.taps(func(first bool, rows []Mem, w vector) {
			for v := range 2 * count {
				upper, lower := g.load(rows[0].Offset(v*g.size)), g.load(rows[1].Offset(v*g.size))
				for half, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
					if pairs := g.do(unpack, lower, upper); first {
						sums[2*v+half] = g.dotFrom(round.half, pairs, w)
					} else {
						g.dot(sums[2*v+half], pairs, w)
					}
				}
			}
		})
		for v := range 2 * count {
			VMOVUPS(g.packWords(round, sums[2*v], sums[2*v+1]), dst.Offset(v*g.size))
		}
	})
}

// dotFrom is dot into a new vector, which starts as start.
func (g *gen) dotFrom(start, a, b vector) vector {
	if g.avx512 {
		return g.dots(start, a, b)
	}
	return g.do(VPADDD, start, g.do(VPMADDWD, b, a))
}

// SumWideToBytes is the twin of generic.sumWideToBytes.
func (g *gen) SumWideToBytes() { g.byAlphaRule(g.sumWideToBytes) }

func (g *gen) sumWideToBytes(alpha bool) {
	narrow, s := g.narrower(alpha), &summer{gen: g, in: 1, each: 1, prefetches: true}
	s.run(g.size, 2, func(dst Mem, count int) {
		sums := make([]vector, 2*count)
		s.taps(func(first bool, rows []Mem, w vector) {
			for v, sum := range sums {
				if product := g.do(VPMULHRSW, rows[0].Offset(v*g.size), w); first {
					sums[v] = product
				} else {
					VPADDW(product, sum, sum)
				}
			}
		})
		for v := range count {
			VMOVUPS(narrow([2]vector(sums[2*v:])), dst.Offset(v*g.size))
		}
	})
}

// floatsAhead is how far along the rows of an image a sum prefetches: they are too many for the hardware to follow.
const floatsAhead = 512

// SumFloats is the twin of generic.sumFloats.
func (g *gen) SumFloats() {
	g.cases(arg("kind"), []int{int(row.Transposed)}, func(int) { g.sumTransposed() }, g.sumFloatRows)
}

func (g *gen) sumFloatRows() {
	perStep := row.Batch / g.lanes()
	g.cases(arg("kind"), []int{int(row.InScratch), int(row.FromImage), int(row.ToImage)}, func(kind int) {
		s := &summer{gen: g, in: 2, out: 2, each: 1, prefetches: kind == int(row.ToImage)}
		unroll := 4 / perStep
		if kind == int(row.FromImage) { // as many sums as the registers hold
			unroll = 3
			if g.avx512 {
				unroll = 8
			}
		}
		if g.avx512 && kind == int(row.InScratch) { // a strip of three channels
			s.narrow = []int{3 * row.Batch}
		}
		s.run(row.Batch, unroll, func(dst Mem, count int) {
			refs, sums := make([]vector, perStep*count), make([]vector, perStep*count)
			s.taps(func(first bool, rows []Mem, w vector) {
				for line := 0; line < len(sums)*g.size && kind == int(row.FromImage); line += cacheLine {
					PREFETCHT0(rows[0].Offset(floatsAhead + line))
				}
				for v, sum := range sums {
					if tap := rows[0].Offset(v * g.size); first {
						refs[v], sums[v] = g.load(tap), g.zero()
					} else {
						VFNMADD231PS(w, g.do(VSUBPS, tap, refs[v]), sum)
					}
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
	swap, unzip := g.table(2, 1, 0), g.unzipper()
	s := &summer{gen: g, in: 2, out: 1, bytesOut: 1, each: 1, prefetches: true}
	pack := func(two []vector) vector { return g.do(VPACKUSDW, g.do(VCVTPS2DQ, two[1]), g.do(VCVTPS2DQ, two[0])) }
	s.run(4*g.lanes(), 1, func(dst Mem, _ int) {
		sums := make([]vector, 4)
		s.taps(func(first bool, rows []Mem, w vector) {
			for v, sum := range sums {
				if tap := rows[0].Offset(v * g.size); first {
					sums[v] = g.do(VMULPS, tap, w)
				} else {
					VFMADD231PS(tap, w, sum)
				}
			}
		})
		g.ifSet("clampAlpha", func() {
			g.ifDividing(func() condition {
				return g.compare(single, g.do(VMAXPS, g.do(VMAXPS, sums[0], sums[1]), g.do(VMAXPS, sums[2], sums[3])), above, most)
			}, func() {
				for _, sum := range sums {
					alpha := g.alphas(sum)
					VMOVUPS(g.compare(single, alpha, above, most).choose(g.do(VMULPS, g.do(VDIVPS, alpha, g.load(full)), sum), sum), sum)
				}
			})
			for _, sum := range sums {
				VMINPS(g.alphas(sum), sum, sum)
			}
		})
		words := []vector{pack(sums[:2]), pack(sums[2:])}
		g.ifSet("bigEndian", func() {
			for _, v := range words {
				VPSHUFB(swap, v, v)
			}
		})
		for n, v := range words {
			VMOVUPS(unzip(v), dst.Offset(n*g.size))
		}
	})
}

// ifSet runs body if a bool argument is set. The branch goes the same way throughout a call, and costs less than the body.
func (g *gen) ifSet(flag string, body func()) {
	done := g.label("not_" + flag)
	CMPB(arg(flag), U8(0))
	JEQ(done)
	body()
	place(done)
}
