package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// SumFloatWindows is the twin of generic.sumFloatWindows. A lane holds a tap of
// each channel, or four taps of a single one.
func (g *gen) SumFloatWindows() {
	of := func(words bool) func() {
		return func() {
			g.cases(arg("channels"), []int{1}, func(int) { g.sumFloatWindows(words, true) }, func() { g.sumFloatWindows(words, false) })
		}
	}
	g.either("words", of(true), of(false))
}

// A floatWalker is a walker of floats or words.
type floatWalker struct {
	*walker
	words, gray            bool
	size                   Mem // the bytes of a pixel
	acrossBytes, downBytes Mem // of weights

	patterns [2]Op // for words: the first and the second column
	magic    Op
}

func (g *gen) sumFloatWindows(words, gray bool) {
	depth := 2
	if words {
		depth = 1
	}
	w := &floatWalker{walker: g.newWalker("wx", "wy"), words: words, gray: gray, size: spill(scaled("channels", depth))}
	w.acrossBytes, w.downBytes = spill(scaled("across", 6)), spill(scaled("down", 6))
	pack, unit := w.floatPacker(), g.stash(g.floats(1.0/math.MaxUint16))
	if words {
		w.prepareWords()
	}
	cell := base("src") // in the window at offset 0
	for _, along := range []struct {
		taps string
		step Mem
	}{{"across", w.size}, {"down", arg("stride")}} {
		n := rowsOf(along.taps, 1)()
		DECQ(n)
		IMULQ(along.step, n)
		ADDQ(n, cell)
	}
	middle := spill(cell)
	w.run(2, rowsOf("across", 0), rowsOf("down", 0), func() Op {
		ref := w.columns(unspill(middle), 1)[0]
		if gray {
			ref = g.repeatDword(ref, 0)
		}
		total := w.sum(ref, false)
		if words {
			return pack(g.do(VMULPS, unit, g.do(VADDPS, g.do(VSUBPS, w.magic, ref), total)))
		}
		// A tap of no weight adds either nothing or NaN, so only NaN calls for the slower sum that skips them.
		done := g.label("numbers")
		g.compare(single, total, unordered, total).skipUnless(0xffff, done)
		VMOVUPS(g.compare(single, g.do(VSUBPS, ref, ref), equal, g.zero()).orZero(ref), ref)
		VMOVUPS(w.sum(ref, true), total)
		place(done)
		return pack(g.do(VADDPS, ref, total))
	})
}

// prepareWords has words put into the mantissa of 1<<23, which their differences do not see.
func (w *floatWalker) prepareWords() {
	which := GP64()
	MOVBQZX(arg("bigEndian"), which)
	LEAQ(index(w.sizeless, which, 4), which)
	for column := range w.patterns {
		w.patterns[column] = w.stash(w.chosen(which, 8, func(n, i int) int {
			if i%4 > 1 {
				return none
			}
			return 2*(column*(n%4+1)+i%16/4) + (i%4 ^ n/4)
		}))
	}
	w.magic = w.stash(w.floats(1 << 23))
}

// columns returns the taps of one or two columns from p on.
func (w *floatWalker) columns(p scalar, count int) []vector {
	taps := []vector{w.taps(p, 0)}
	if !w.words && count > 1 {
		next := clone(p)
		ADDQ(w.size, next)
		taps = append(taps, w.taps(next, 0))
	} else if w.words {
		both := taps[0]
		taps = nil
		for _, pattern := range w.patterns[:count] {
			taps = append(taps, w.do(VORPS, w.magic, w.do(VPSHUFB, pattern, both)))
		}
	}
	return taps
}

// sum returns the weighted sum of the taps' differences from ref.
func (w *floatWalker) sum(ref vector, skipping bool) vector {
	addTerm := func(sum, v, weight vector) {
		term := w.do(VMULPS, weight, v)
		if skipping {
			term = w.compare(single, weight, notEqual, w.zero()).orZero(term)
		}
		VADDPS(term, sum, sum)
	}
	total, column, count := w.zero(), base("src"), 2
	if w.gray {
		count = 1
	}
	wxEnd := clone(w.wx)
	ADDQ(w.acrossBytes, wxEnd)
	last, wx, done := spill(wxEnd), clone(w.wx), w.label("summed")
	w.repeat("columns", wx, last, func() {
		sums, p := w.copies(count, w.zero()), clone(column)
		w.cursor("rows", w.wy, w.downBytes, func(wy scalar) {
			for r := range 2 {
				weight := w.weight(at(wy).Offset(r * batchBytes))
				for c, tap := range w.columns(p, count) {
					addTerm(sums[c], w.do(VSUBPS, ref, tap), weight)
				}
				ADDQ(arg("stride"), p)
			}
			advance(wy, 2*batchBytes)
		})
		if w.gray {
			sums = []vector{w.repeatDword(sums[0], 0), w.repeatDword(sums[0], 1), w.repeatDword(sums[0], 2), w.repeatDword(sums[0], 3)}
		}
		for c, sum := range sums {
			if c == 2 {
				CMPQ(wx, last)
				JAE(done)
			}
			addTerm(total, sum, w.weight(at(wx)))
			advance(wx, batchBytes)
			ADDQ(w.size, column)
		}
	})
	place(done)
	return total
}

// Monotone is the twin of generic.monotone.
func (g *gen) Monotone() {
	w := g.newWalker("xs", "ys")
	pack, size := w.floatPacker(), spill(scaled("channels", 2))
	c := curve{g, g.stash(g.zero()), g.stash(g.floats(0.5)), g.stash(g.floats(3))}
	mask, unit := g.stash(g.dwords(1<<row.FineBits-1)), g.stash(g.floats(1.0/(1<<row.FineBits)))
	fraction := func(p scalar) vector { return g.do(VMULPS, unit, g.do(VCVTDQ2PS, g.do(VANDPS, mask, w.weight(at(p))))) }
	one := func() scalar {
		r := GP64()
		MOVQ(U32(1), r)
		return r
	}
	w.run(2, one, one, func() Op {
		t, line := fraction(w.wx), base("src")
		var across [4]Op
		for y := range across {
			var taps [4]vector
			p := clone(line)
			for x := range taps {
				taps[x] = w.taps(p, 0)
				ADDQ(size, p)
			}
			across[y] = g.stash(c.at(taps, t))
			ADDQ(arg("stride"), line)
		}
		return pack(c.at([4]vector{g.load(across[0]), g.load(across[1]), g.load(across[2]), g.load(across[3])}, fraction(w.wy)))
	})
}

// A curve is the twin of generic.monotoneCurve.
type curve struct {
	*gen
	nought, half, three Op
}

func (g curve) slope(before, after vector) (mean, slope vector) {
	mean = g.do(VMULPS, g.half, g.do(VADDPS, after, before))
	slope = g.do(VMAXPS, mean, g.do(VMULPS, g.three, g.do(VMINPS, g.nought, g.do(VMAXPS, after, before))))
	return mean, g.do(VMINPS, slope, g.do(VMULPS, g.three, g.do(VMAXPS, g.nought, g.do(VMINPS, after, before))))
}

func (g curve) at(v [4]vector, t vector) vector {
	rise := g.do(VSUBPS, v[1], v[2])
	first, start := g.slope(g.do(VSUBPS, v[0], v[1]), rise)
	second, end := g.slope(rise, g.do(VSUBPS, v[2], v[3]))
	all := g.do(VADDPS, second, first)
	y := g.do(VSUBPS, g.do(VADDPS, rise, rise), g.do(VADDPS, end, start))
	for _, coef := range []vector{g.do(VSUBPS, y, g.do(VSUBPS, start, rise)), start, v[1]} {
		y = g.do(VADDPS, coef, g.do(VMULPS, t, y))
	}
	VADDPS(y, all, all)
	y = g.do(VMINPS, g.do(VMAXPS, v[2], v[1]), g.do(VMAXPS, g.do(VMINPS, v[2], v[1]), y))
	return g.compare(single, t, notEqual, g.nought).choose(g.do(VADDPS, g.do(VSUBPS, all, all), y), v[1])
}
