package x86

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Offsets is the twin of generic.offsets.
func (g *gen) Offsets() {
	shift, first, stride, size := g.param("bits"), g.param("base"), g.param("stride"), g.param("size")
	dst, xs, ys := base("dst"), base("xs"), base("ys")
	g.eachColumn(length("dst"), g.lanes(), func(i scalar) {
		term := func(p scalar, by vector) vector {
			return g.do(VPMULLD, by, g.do(VPSRAVD, shift, g.load(index(p, i, 4))))
		}
		VMOVUPS(g.do(VPADDD, g.do(VPADDD, first, term(xs, size)), term(ys, stride)), index(dst, i, 4))
	})
}

// A walker is what the routines on row.Windows share. Each 128-bit lane holds
// one pixel, with a channel in each 32 bits, and loads its own taps.
type walker struct {
	*gen
	offsets  []scalar // of each lane's window
	wx, wy   scalar   // the first weights of those pixels
	spreader vector
	sizeless scalar // the channels, less 1
}

func (g *gen) newWalker(wx, wy string) *walker {
	w := &walker{gen: g, wx: base(wx), wy: base(wy), sizeless: integer("channels")}
	DECQ(w.sizeless)
	var lanes []byte
	for i := range g.lanes() {
		lanes = append(lanes, byte(i/4))
	}
	w.spreader = g.indices(4, lanes...)
	return w
}

// taps returns the 16 bytes from p on in each lane's window.
func (w *walker) taps(p scalar, offset int) vector {
	return w.lanesOf(func(lane int) Mem { return index(p, w.offsets[lane], 1).Offset(offset) })
}

// weight returns the 32 bits of each lane's pixel, which lie side by side at m, in all of its lane.
func (w *walker) weight(m Mem) vector {
	if w.avx512 {
		return w.do(VPERMILPS, w.spreader, w.eachLane(m))
	}
	return w.do(VPERMILPS, w.spreader, w.do(VPBROADCASTQ, m))
}

// packer returns the control that keeps the first channels of each pixel. Its elements take size bytes.
func (w *walker) packer(size int, element func(sample, i int) int) vector {
	return w.chosen(w.sizeless, 4, func(n, i int) int { return element(i/size/(n+1)*4+i/size%(n+1), i%size) })
}

// run stores what sample returns for each vector of pixels, whose samples take 1<<depth bytes.
// A batch has so many rows of weights across and down.
func (w *walker) run(depth int, across, down func() scalar, sample func() Op) {
	pixels := w.size / 16
	skip := func(rows scalar) Mem {
		DECQ(rows)
		SHLQ(U8(6), rows)
		return spill(rows)
	}
	skipX, skipY, step := skip(across()), skip(down()), spill(scaled("channels", depth+bits.TrailingZeros(uint(pixels))))
	offsetsEnd, soon, left := spill(end("offsets", 4)), spill(later("src", "ahead")), AllocLocal(8)
	dst, offsets := base("dst"), base("offsets")
	w.repeat("batch", offsets, offsetsEnd, func() {
		MOVQ(U32(row.Batch/pixels), left)
		w.countDown("pixels", left, func() {
			w.offsets = nil
			for lane := range pixels {
				w.offsets = append(w.offsets, GP64())
				MOVL(at(offsets).Offset(4*lane), w.offsets[lane].As32())
			}
			PREFETCHT0(index(unspill(soon), w.offsets[0], 1))
			VMOVUPS(sample(), at(dst))
			ADDQ(step, dst)
			for _, p := range []scalar{offsets, w.wx, w.wy} {
				advance(p, 4*pixels)
			}
		})
		ADDQ(skipX, w.wx)
		ADDQ(skipY, w.wy)
	})
}

// rowsOf returns the function that gives a parameter, shifted right.
func rowsOf(name string, shift int) func() scalar {
	return func() scalar {
		r := integer(name)
		SHRQ(U8(shift), r)
		return r
	}
}

// cursor runs body with a pointer that starts at p, until that has moved on by the bytes at length.
func (g *gen) cursor(name string, p scalar, length Mem, body func(p scalar)) {
	p, last := clone(p), clone(p)
	ADDQ(length, last)
	g.repeat(name, p, last, func() { body(p) })
}

// unrolledTaps are the widths of window whose weights across stay in registers.
var unrolledTaps = []int{2, 4, 6, 8, 10}

// SumWindows is the twin of generic.sumWindows.
func (g *gen) SumWindows() {
	g.either("straight", func() { g.sumWindows(true) }, func() { g.sumWindows(false) })
}

// pairer returns the function that gives the first or the second two taps of each lane as pairs of words.
func (w *walker) pairer(straight bool) func(taps vector) func(pair int) vector {
	if !straight {
		var patterns [2]Op
		for pair := range patterns {
			patterns[pair] = w.chosen(w.sizeless, 4, func(n, i int) int { // in registers, as loads limit the speed
				if i%2 == 1 {
					return none
				}
				return i%16/4 + (2*pair+i%4/2)*(n+1)
			})
		}
		return func(taps vector) func(int) vector {
			return func(pair int) vector { return w.do(VPSHUFB, patterns[pair], taps) }
		}
	}
	// A multiply of bytes takes colour less 128, which is signed, times alpha. Alpha takes 64 twice.
	var colours, alphas [2]Op
	for pair := range colours {
		a, b := byte(8*pair), byte(8*pair+4)
		colours[pair] = w.stash(w.pattern(0, a, none, b, none, a+1, none, b+1, none, a+2, none, b+2, none, 3, 3, 3, 3))
		alphas[pair] = w.table(0, a+3, a+3, b+3, b+3)
	}
	colourBits, flips := w.stash(w.dwords(0x00ffffff)), w.stash(w.dwords(0x40808080))
	return func(taps vector) func(int) vector {
		signed := w.do(VXORPS, flips, w.do(VANDPS, colourBits, taps))
		return func(pair int) vector {
			return w.do(VPMADDUBSW, w.do(VPSHUFB, colours[pair], signed), w.do(VPSHUFB, alphas[pair], taps))
		}
	}
}

func (g *gen) sumWindows(straight bool) {
	shift := row.WeightBits - row.WideBits
	if straight {
		shift = row.WeightBits + 1
	}
	w := g.newWalker("wx", "wy")
	pairsOf, join, half := w.pairer(straight), g.wordJoiner(), g.dwords(1<<shift/2)
	pack := w.wordPacker()
	pairBytes, downBytes := scaled("channels", 1), spill(scaled("down", 5))

	// addTaps adds to the sums of two rows as many pairs of taps as there are weights.
	var eight func(p scalar) func(pair int) vector
	pairsAtOnce := 2
	if g.avx512 && !straight {
		pairsAtOnce, eight = 4, w.eightPairer()
	}
	addTaps := func(sums [2]vector, rows [2]scalar, weights []vector) {
		for r, p := range rows {
			var pair func(int) vector
			if len(weights) > 2 {
				pair = eight(p)
			} else {
				pair = pairsOf(w.taps(p, 0))
			}
			for k, weight := range weights {
				g.dot(sums[r], pair(k), weight)
			}
		}
	}
	skipPairs := func(rows [2]scalar, pairs int) {
		for _, p := range rows {
			LEAQ(index(p, pairBytes, uint8(pairs)), p)
		}
	}
	// sumRows returns the pixels. across adds up two rows.
	sumRows := func(nextRows Mem, across func(sums [2]vector, rows [2]scalar)) Op {
		total, rows := g.zero(), [2]scalar{base("src"), later("src", "stride")}
		g.cursor("rows", w.wy, downBytes, func(wy scalar) {
			sums := [2]vector{g.load(half), g.load(half)}
			across(sums, rows)
			g.dot(total, join(g.do(VPSRLD, U8(shift), sums[0]), g.do(VPSLLD, U8(16-shift), sums[1])), w.weight(at(wy)))
			for _, p := range rows {
				ADDQ(nextRows, p)
			}
			advance(wy, batchBytes)
		})
		return pack(g.do(VPSRAD, U8(row.WeightBits), total))
	}
	nextRowsAfter := func(skippedPairs scalar) Mem {
		next := scaled("stride", 1)
		IMULQ(pairBytes, skippedPairs)
		SUBQ(skippedPairs, next)
		return spill(next)
	}
	run := func(sample func() Op) { w.run(1, rowsOf("across", 1), rowsOf("down", 1), sample) }

	weightsAt := func(p scalar, pairs int) (weights []vector) {
		for k := range pairs {
			weights = append(weights, w.weight(at(p).Offset(k*batchBytes)))
		}
		return weights
	}
	g.cases(arg("across"), unrolledTaps, func(across int) {
		next := nextRowsAfter(number((across/2 - 1) &^ (pairsAtOnce - 1)))
		run(func() Op {
			weights := weightsAt(w.wx, across/2)
			return sumRows(next, func(sums [2]vector, rows [2]scalar) {
				for k := 0; k < len(weights); k += pairsAtOnce {
					if k > 0 {
						skipPairs(rows, pairsAtOnce)
					}
					addTaps(sums, rows, weights[k:min(k+pairsAtOnce, len(weights))])
				}
			})
		})
	}, func() {
		wholeBytes := scaled("across", 5)
		ANDQ(I32(-pairsAtOnce*batchBytes), wholeBytes)
		whole, next := spill(wholeBytes), nextRowsAfter(rowsOf("across", 1)())
		run(func() Op {
			return sumRows(next, func(sums [2]vector, rows [2]scalar) {
				var last scalar
				step := func(pairs int) {
					addTaps(sums, rows, weightsAt(last, pairs))
					skipPairs(rows, pairs)
					advance(last, pairs*batchBytes)
				}
				g.cursor("taps", w.wx, whole, func(wx scalar) {
					last = wx
					step(pairsAtOnce)
				})
				for pairs := pairsAtOnce / 2; pairs > 0; pairs /= 2 { // what is left
					none := g.label("no_more")
					TESTQ(U32(2*pairs), arg("across"))
					JZ(none)
					step(pairs)
					place(none)
				}
			})
		})
	})
}

// eightPairer returns the function that gives one of the four pairs of plain taps from p on.
// Loads limit the speed, so it takes all of a pixel's in one. It is for AVX-512.
func (w *walker) eightPairer() func(p scalar) func(pair int) vector {
	var picks [4]vector
	for pair := range picks {
		picks[pair] = w.chosen(w.sizeless, 4, func(n, i int) int { return i/16*32 + i%16/4 + (2*pair+i%4/2)*(n+1) })
	}
	bits, lowBytes := GP64(), K()
	MOVQ(U64(0x5555555555555555), bits)
	KMOVQ(bits, lowBytes)
	return func(p scalar) func(int) vector {
		twoPixels := func(first int) vector {
			v := w.do(VBROADCASTI64X4, index(p, w.offsets[first], 1))
			VINSERTI64X4(U8(1), index(p, w.offsets[first+1], 1), v, v)
			return v
		}
		a, b := twoPixels(0), twoPixels(2)
		return func(pair int) vector {
			v := w.load(a)
			VPERMT2B_Z(b, picks[pair], lowBytes, v)
			return v
		}
	}
}

// wordPacker returns the function that saturates the channels to words, in half a vector.
func (w *walker) wordPacker() func(v vector) Op {
	if w.avx512 {
		control := w.packer(2, func(sample, i int) int { return sample * (1 - i) })
		return func(v vector) Op { return into(YMM(), VPERMW, into(YMM(), VPMOVSDW, v), control.AsY()) }
	}
	control := w.stash(w.packer(2, func(sample, i int) int { return (2*sample + i) % 16 }))
	return func(v vector) Op { return into(XMM(), VPSHUFB, control, into(XMM(), VPACKSSDW, upperHalf(v), v.AsX())) }
}

// floatPacker is wordPacker for floats.
func (w *walker) floatPacker() func(v vector) Op {
	control := w.stash(w.packer(4, func(sample, i int) int { return sample * max(1-i, 0) }))
	return func(v vector) Op { return w.do(VPERMPS, v, w.load(control)) }
}
