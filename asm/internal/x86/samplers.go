package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

func (g *gen) Nearest1()  { g.nearest(1) }
func (g *gen) Nearest2()  { g.nearest(2) }
func (g *gen) Nearest3()  { g.nearest(3) }
func (g *gen) Nearest4()  { g.nearest(4) }
func (g *gen) Bilinear1() { g.bilinear(1) }
func (g *gen) Bilinear2() { g.bilinear(2) }
func (g *gen) Bilinear3() { g.bilinear(3) }
func (g *gen) Bilinear4() { g.bilinear(4) }
func (g *gen) Bicubic1()  { g.bicubic(1) }
func (g *gen) Bicubic2()  { g.bicubic(2) }
func (g *gen) Bicubic3()  { g.bicubic(3) }
func (g *gen) Bicubic4()  { g.bicubic(4) }

// nearest is the twin of generic.nearest.
func (g *gen) nearest(channels int) {
	lowByte := g.dwords(0xff)
	f := g.newFetcher(channels, 1)
	f.run(func() vector {
		v := f.collect(f.rows, f.offsets, 4, inOrder)[0]
		if channels == 1 && !g.avx512 {
			VANDPS(lowByte, v, v)
		}
		return v
	})
}

// fractions is what the bilinear sampler needs of a position.
type fractions struct {
	*gen
	join                    func(low, high vector) vector
	mul, bias, spread, unit Op
	one                     Op // in the low word
}

func (g *gen) newFractions() *fractions {
	snap := integer("snap")
	field := func() Op {
		v := g.spread(snap)
		SHRQ(U8(16), snap)
		return g.stash(g.do(VPBROADCASTW, v.AsX()))
	}
	return &fractions{g, g.wordJoiner(), field(), field(), field(), field(), g.stash(g.dwords(1 << 14))}
}

// snapped returns the fraction of x in the low word, and of y in the high,
// after row.Snap.Apply.
func (r *fractions) snapped(f *fetcher) vector {
	v := r.join(r.load(f.x), r.do(VPSLLD, U8(16), r.load(f.y)))
	VPMULHUW(r.mul, v, v)
	VPADDW(r.bias, v, v)
	VPSRLW(U8(1), v, v)
	VPMULLW(r.spread, v, v)
	VPMULHUW(r.unit, v, v)
	return v
}

// weights turns a fraction f, in both words, into 1−f and f.
func (r *fractions) weights(f vector) vector { return r.do(VPABSW, r.do(VPSUBW, r.one, f)) }

// packPixels packs the results for pixels 0…3 of each lane, a channel in each 32 bits.
func (g *gen) packPixels(pixel func(q int) vector) vector {
	low := pixel(0)
	VPACKSSDW(pixel(1), low, low)
	high := pixel(2)
	VPACKSSDW(pixel(3), high, high)
	return g.do(VPACKUSWB, high, low)
}

// channelPairs is the shuffle that gives each channel of the pixel at byte
// first and of the one after it, side by side as words.
func (g *gen) channelPairs(first, channels int) Op {
	return g.table(1, byte(first), none, byte(first+channels), none)
}

// grayPairs is the shuffle that gives two bytes of each 32 bits as words.
func (g *gen) grayPairs(first byte) Op { return g.table(4, first, none, first+1, none) }

// bilinear is the twin of generic.bilinear. Each sum is its first term plus a part of the
// difference from the second, which rounds the same and stays within 16 bits.
func (g *gen) bilinear(channels int) {
	r := g.newFractions()
	first, fall := g.words(1<<row.WideBits), g.words(0xc040) // as bytes: 64 and 0; 64 and −64
	// Twice a fraction of one does not fit a word, but its negative does.
	minusTwo := g.stash(g.words(0xfffe))
	// across returns a wide sample for each two bytes, given their fraction times minusTwo.
	across := func(pairs, fraction vector) vector {
		return g.do(VPADDW, g.do(VPMADDUBSW, first, pairs), g.do(VPMULHRSW, fraction, g.do(VPMADDUBSW, fall, pairs)))
	}
	if channels == 1 {
		const down = row.WeightBits + row.WideBits
		lowTwice, highTwice, half := g.table(4, 0, 1, 0, 1), g.table(4, 2, 3, 2, 3), g.dwords(1<<down/2)
		f := g.newFetcher(channels, 2)
		f.run(func() vector {
			xy, taps := r.snapped(f), f.collect(f.rows, f.offsets, 4, inOrder)
			rows := across(r.join(taps[0], g.do(VPSLLD, U8(16), taps[1])), g.do(VPMULLW, minusTwo, g.do(VPSHUFB, lowTwice, xy)))
			return g.do(VPSRAD, U8(down), g.dots(half, rows, r.weights(g.do(VPSHUFB, highTwice, xy))))
		})
		return
	}
	// forChannels repeats one fraction of each of two positions, four times.
	forChannels := func(half, axis byte) Op {
		low := 8*half + 2*axis
		return g.table(4, low, low+1, low, low+1, low, low+1, low, low+1)
	}
	xOf, yOf := [2]Op{forChannels(0, 0), forChannels(1, 0)}, [2]Op{forChannels(0, 1), forChannels(1, 1)}
	next := byte(channels)
	neighbours, narrow := g.table(8, 0, next, 1, next+1, 2, next+2, 3, next+3), g.stash(g.words(1<<(15-row.WideBits)))
	f := g.newFetcher(channels, 2)
	f.run(func() vector {
		xy := g.do(VPMULLW, minusTwo, r.snapped(f))
		var halves [2]vector
		for h := range halves {
			taps, x := f.collect(f.rows, f.offsets, 8, pairOf(h)), g.do(VPSHUFB, xOf[h], xy)
			top, bottom := across(g.do(VPSHUFB, neighbours, taps[0]), x), across(g.do(VPSHUFB, neighbours, taps[1]), x)
			drop := g.do(VPSUBW, bottom, top)
			step := g.do(VPMULHW, g.do(VPSHUFB, yOf[h], xy), g.do(VPADDW, drop, drop))
			halves[h] = g.do(VPMULHRSW, narrow, g.do(VPADDW, step, top))
		}
		return g.do(VPACKUSWB, halves[1], halves[0])
	})
}

// bicubic is the twin of generic.bicubic.
func (g *gen) bicubic(channels int) {
	const across, down = 14 - row.WideBits, 14 + row.WideBits
	const phase = 1 << row.PositionBits / row.Phases
	fraction, halfPhase, join := g.stash(g.dwords(0xffff)), g.stash(g.dwords(phase/2)), g.wordJoiner()
	halfAcross, halfDown, ceiling := g.dwords(1<<across/2), g.dwords(1<<down/2), g.stash(g.dwords(0xff))
	pairs := [2]Op{g.grayPairs(0), g.grayPairs(2)}
	if channels > 1 {
		pairs = [2]Op{g.channelPairs(0, channels), g.channelPairs(2*channels, channels)}
	}
	rim := g.byteDivider(g.dwords(down))
	rim.keep = g.stash(g.dwords(1<<32 - 1<<row.WeightBits)) // the bits that SumWindows keeps
	f, table := g.newFetcher(channels, 4), []scalar{base("cubic")}
	// entry is where in the table a position's weights are.
	entry := func(pos vector) vector {
		return g.do(VPSLLD, U8(3), g.do(VPSRLD, U8(6), g.do(VPADDD, halfPhase, g.do(VANDPS, fraction, pos))))
	}
	entries := [2]Mem{f.newRing(func(x, _ vector) vector { return entry(x) }), f.newRing(func(_, y vector) vector { return entry(y) })}

	// blend takes two rows at a time from taps, and the weights in pairs.
	blend := func(taps func(rows []scalar) []vector, wx [2]vector, wy func(i int) vector) vector {
		sum := g.load(halfDown)
		for i := range 2 {
			rows := taps(f.rows[2*i:][:2])
			for r, v := range rows {
				rows[r] = g.dots(halfAcross, g.do(VPSHUFB, pairs[0], v), wx[0], g.do(VPSHUFB, pairs[1], v), wx[1])
			}
			g.dot(sum, join(g.do(VPSRLD, U8(across), rows[0]), g.do(VPSLLD, U8(16-across), rows[1])), wy(i))
		}
		return sum
	}
	f.run(func() vector {
		weights := func(axis, half int) vector { return f.collect(table, entries[axis], 8, pairOf(half))[0] }
		if channels == 1 {
			split := func(axis int) [2]vector {
				a, b := weights(axis, 0), weights(axis, 1)
				return [2]vector{g.do(VSHUFPS, U8(0x88), b, a), g.do(VSHUFPS, U8(0xdd), b, a)}
			}
			wx, wy := split(0), split(1)
			v := blend(func(rows []scalar) []vector { return f.collect(rows, f.offsets, 4, inOrder) }, wx, func(i int) vector { return wy[i] })
			return g.do(VPMINSD, ceiling, g.do(VPMAXSD, g.zero(), g.do(VPSRAD, U8(down), v)))
		}
		var wx, wy vector
		var sums [4]vector
		for q := range sums {
			if q%2 == 0 {
				wx, wy = weights(0, q/2), weights(1, q/2)
			}
			first := 2 * (q % 2)
			sums[q] = blend(func(rows []scalar) []vector { return f.collect(rows, f.offsets, 16, oneOf(q)) },
				[2]vector{g.repeatDword(wx, first), g.repeatDword(wx, first+1)},
				func(i int) vector { return g.repeatDword(wy, first+i) })
		}
		if channels == 4 {
			rim.divide(sums[:]...)
		}
		return g.packPixels(func(q int) vector { return g.do(VPSRAD, U8(down), sums[q]) })
	})
}
