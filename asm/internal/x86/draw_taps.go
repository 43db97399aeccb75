package x86

import (
	"encoding/binary"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// tapBytes lie between one weight of a pixel and its next.
const tapBytes = 8 * row.Octet

// firstWeight returns the address of row.WeightIndex(i, taps) in a slice of float64.
func firstWeight(slice string, i scalar, taps Op) scalar {
	at := weightIndex(i, taps)
	LEAQ(index(base(slice), at, 8), at)
	return at
}

func weightIndex(i scalar, taps Op) scalar {
	at, within := clone(i), clone(i)
	ANDQ(I8(-row.Octet), at)
	ANDQ(I8(row.Octet-1), within)
	if n, fixed := taps.(I32); fixed {
		IMUL3Q(n, at, at)
	} else {
		IMULQ(taps, at)
	}
	ADDQ(within, at)
	return at
}

func (g *gen) floor(v vector) vector {
	const down = U8(0x09) // and no exception
	if g.avx512 {
		return g.do(VRNDSCALEPD, down, v)
	}
	floor := g.vec()
	VROUNDPD(down, v, floor)
	return floor
}

// eachPlace runs body with row.Axis.Place of each vector of pixels. It returns their first taps.
func (g *gen) eachPlace(taps Op, body func(place vector, weights scalar) vector) {
	var steps []byte
	for i := range g.quads() {
		steps = binary.LittleEndian.AppendUint64(steps, math.Float64bits(float64(i)))
	}
	starts, centres := base("starts"), g.do(VADDPD, g.data(steps), g.quadArg("centre"))
	// A constant keeps a register if there are enough, and is otherwise loaded for each use.
	constant := func(load func() vector) func() vector {
		if _, fixed := taps.(I32); !fixed && !g.avx512 {
			return load
		}
		v := load()
		return func() vector { return v }
	}
	argument := func(name string) func() vector { return constant(func() vector { return g.quadArg(name) }) }
	number := func(x float64) func() vector { return constant(func() vector { return g.doubles(x) }) }
	slope, lo, step := argument("slope"), argument("lo"), number(float64(g.quads()))
	terms := []func() vector{argument("ofRow"), argument("shift"), argument("bias"), number(-0.5)}
	g.eachVector("starts", func(i scalar) {
		place := g.do(VMULPD, slope(), centres)
		for _, term := range terms {
			VADDPD(term(), place, place)
		}
		VADDPD(step(), centres, centres)
		start := body(place, firstWeight("weights", i, taps))
		VMOVUPS(g.truncated(g.do(VSUBPD, lo(), start)), index(starts, i, 4))
	})
}

// BracketTaps is the twin of generic.bracketTaps.
func (g *gen) BracketTaps() {
	one, lo := g.doubles(1), g.quadArg("lo")
	last := g.do(VSUBPD, one, g.quadArg("hi"))
	g.eachPlace(I32(2), func(place vector, weights scalar) vector {
		place = g.do(VMINPD, last, g.do(VMAXPD, lo, place))
		start := g.floor(place)
		fraction := g.do(VSUBPD, start, place)
		VMOVUPS(g.do(VSUBPD, fraction, one), at(weights))
		VMOVUPS(fraction, at(weights).Offset(tapBytes))
		return start
	})
}

// A piece is a kernel between two whole distances.
type piece func(t vector) vector

// catmullRom returns the twin of row.CatmullRom.
func (g *gen) catmullRom(one, two vector) []piece {
	times := func(v, t vector) vector { return into(v, VMULPD, t, v) }
	return []piece{
		func(t vector) vector {
			return g.do(VADDPD, one, times(times(g.do(VSUBPD, g.doubles(2.5), times(g.doubles(1.5), t)), t), t))
		},
		func(t vector) vector {
			v := times(g.do(VSUBPD, times(g.doubles(0.5), t), g.doubles(2.5)), t)
			return g.do(VADDPD, two, times(g.do(VSUBPD, g.doubles(4), v), t))
		},
	}
}

// A weigher holds the constants of WeighTaps.
type weigher struct {
	*gen
	one, support vector
	pieces       []piece
}

// WeighTaps is the twin of generic.weighTaps.
func (g *gen) WeighTaps() {
	one, support := g.doubles(1), g.quadArg("support")
	weigh := func(pieces ...piece) {
		w := weigher{g, one, support, pieces}
		g.eachPlace(arg("taps"), func(place vector, weights scalar) vector {
			start, general, done := g.vec(), g.label("general"), g.label("weighed")
			CMPB(arg("plain"), U8(0))
			JEQ(general)
			VSUBPD(g.doubles(float64(len(pieces)-1)), g.floor(place), start)
			g.compare(double, w.bounded(start), notEqual, start).jumpIfAny(general)
			w.plainWindows(start, place, weights)
			JMP(done)
			Label(string(general))
			w.anyWindows(start, place, weights)
			Label(string(done))
			return start
		})
	}
	g.either("cubic",
		func() { weigh(g.catmullRom(one, support)...) },
		func() { weigh(func(t vector) vector { return g.do(VSUBPD, t, one) }) })
}

func (g weigher) bounded(start vector) vector {
	return g.do(VMAXPD, g.quadArg("lo"), g.do(VMINPD, g.quadArg("lastStart"), start))
}

// plainWindows is for windows that are neither stretched nor cut short, and are normalised. Each tap has its piece.
func (g weigher) plainWindows(start, place vector, to scalar) {
	half := len(g.pieces)
	weights, tap, total := make([]vector, 2*half), start, g.zero()
	for k := range weights {
		if k < half {
			weights[k] = g.pieces[half-1-k](g.do(VSUBPD, tap, place))
		} else {
			weights[k] = g.pieces[k-half](g.do(VSUBPD, place, tap))
		}
		if k == len(weights)-1 {
			weights[k] = g.compare(double, tap, less, g.do(VADDPD, g.support, place)).orZero(weights[k])
		} else {
			tap = g.do(VADDPD, g.one, tap)
		}
		VADDPD(weights[k], total, total)
	}
	for k, weight := range weights {
		VMOVUPS(g.do(VDIVPD, total, weight), at(to).Offset(k*tapBytes))
	}
}

// anyWindows sets start too. Both kernels are exactly 0 at their support, so it limits distances to that.
func (g weigher) anyWindows(start, place vector, weights scalar) {
	argScale, magnitude := g.quadArg("argScale"), g.doubles(math.Float64frombits(math.MaxInt64))
	distance := func(tap vector) vector { return g.do(VMULPD, argScale, g.do(VSUBPD, tap, place)) }
	eachWeight := func(name string, body func(weight Mem)) {
		next := clone(weights)
		g.countDown(name, integer("taps"), func() {
			body(at(next))
			advance(next, tapBytes)
		})
	}
	tap := g.floor(g.do(VSUBPD, g.quadArg("halfWidth"), place))
	tap = g.bounded(g.compare(double, distance(tap), less, g.support).choose(g.load(tap), g.do(VADDPD, g.one, tap)))
	VMOVUPS(tap, start)
	end, total := g.do(VMINPD, g.quadArg("hi"), g.do(VADDPD, g.quadArg("halfWidth"), place)), g.zero()
	eachWeight("tap", func(to Mem) {
		t := g.do(VMINPD, g.support, g.do(VANDPS, magnitude, distance(tap)))
		weight := g.pieces[0](t)
		for _, outer := range g.pieces[1:] {
			weight = g.compare(double, t, less, g.one).choose(weight, outer(t))
		}
		weight = g.compare(double, tap, less, end).orZero(weight)
		VMOVUPS(weight, to)
		VADDPD(weight, total, total)
		VADDPD(g.one, tap, tap)
	})
	g.either("normalise", func() {
		eachWeight("divide", func(weight Mem) { VMOVUPS(g.do(VDIVPD, total, g.load(weight)), weight) })
	}, func() {})
}

// limitTo lowers r, taken as unsigned, to an argument.
func limitTo(r scalar, name string) {
	CMPQ(r, arg(name))
	CMOVQHI(arg(name), r)
}

// corners returns the addresses of the windows of a vector of pixels from i on.
func (g *gen) corners(i scalar) []scalar {
	corners, src, lefts, tops := make([]scalar, g.quads()), base("src"), base("lefts"), base("tops")
	for p := range corners {
		offset := GP64()
		MOVL(index(tops, i, 4).Offset(4*p), offset.As32())
		IMULQ(arg("stride"), offset)
		ADDL(index(lefts, i, 4).Offset(4*p), offset.As32())
		limitTo(offset, "last")
		LEAQ(index(src, offset, 8), offset)
		corners[p] = offset
	}
	return corners
}

// twoTaps returns the colour at an offset from each corner, and the next.
func (g *gen) twoTaps(corners []scalar, offset scalar) [2]vector {
	even := g.lanesOf(func(lane int) Mem { return index(corners[2*lane], offset, 8) })
	odd := g.lanesOf(func(lane int) Mem { return index(corners[2*lane+1], offset, 8) })
	return [2]vector{g.do(VPUNPCKLQDQ, odd, even), g.do(VPUNPCKHQDQ, odd, even)}
}

// eachFootprint stores the colours of the channels that body returns for each vector of dst. It asks
// for three if the argument opaque is set, and otherwise four. The corners take most of the registers.
func (g *gen) eachFootprint(body func(i scalar, corners []scalar, channels int) []vector) {
	loop := func(channels int) {
		i, n := zeroed(), spill(length("dst"))
		g.repeat("pixels", i, n, func() {
			sums := body(i, g.corners(i), channels)
			if channels == alphaChannel {
				sums = append(sums, g.doubles(math.MaxUint16))
			}
			g.storeChannels(index(base("dst"), i, 8), sums)
			advance(i, g.quads())
		})
	}
	g.either("opaque", func() { loop(alphaChannel) }, func() { loop(alphaChannel + 1) })
}

// SumColors is the twin of generic.sumColors.
func (g *gen) SumColors() {
	channel := g.channelReader()
	g.eachFootprint(func(i scalar, corners []scalar, channels int) (sums []vector) {
		for range channels {
			sums = append(sums, g.zero())
		}
		firstAcross, down := spill(firstWeight("across", i, arg("columns"))), firstWeight("down", i, arg("rows"))
		rows, offset := spill(integer("rows")), zeroed()
		g.countDown("row", rows, func() {
			ofRow, across, end := g.load(at(down)), GP64(), integer("columns")
			MOVQ(firstAcross, across)
			ADDQ(offset, end)
			g.repeat("taps", offset, end, func() {
				for k, colors := range g.twoTaps(corners, offset) {
					weight := g.do(VMULPD, at(across).Offset(k*tapBytes), ofRow)
					for c, sum := range sums {
						VADDPD(g.do(VMULPD, weight, channel(colors, c)), sum, sum)
					}
				}
				advance(across, 2*tapBytes)
				advance(offset, 2)
			})
			SUBQ(arg("columns"), offset)
			ADDQ(arg("stride"), offset)
			advance(down, tapBytes)
		})
		for _, alpha := range sums[alphaChannel:] {
			for _, sum := range sums[:alphaChannel] {
				VMINPD(sum, alpha, sum) // in this order, a NaN on either side leaves sum
			}
		}
		half := g.doubles(0.5)
		for _, sum := range sums {
			VADDPD(half, sum, sum)
		}
		return sums
	})
}

// LerpColors is the twin of generic.lerpColors.
func (g *gen) LerpColors() {
	channel := g.channelReader()
	g.eachFootprint(func(i scalar, corners []scalar, channels int) []vector {
		sums := make([]vector, channels)
		across, down := firstWeight("across", i, I32(2)), firstWeight("down", i, I32(2))
		left, right := g.load(at(across)), g.load(at(across).Offset(tapBytes))
		for j, offset := range []scalar{zeroed(), integer("stride")} {
			taps, weight := g.twoTaps(corners, offset), g.load(at(down).Offset(j*tapBytes))
			for c := range sums {
				v := g.do(VMULPD, weight, g.do(VADDPD, g.do(VMULPD, left, channel(taps[0], c)), g.do(VMULPD, right, channel(taps[1], c))))
				if j > 0 {
					VADDPD(sums[c], v, v)
				}
				sums[c] = v
			}
		}
		return sums
	})
}
