package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// eachPixels runs body for each step pixels of n, in whole octets.
func (g gen) eachPixels(n reg, step int, body func(i reg)) {
	i := g.copyOf(imm(0))
	g.Loop("pixels", func() a64.Cond {
		body(i)
		g.ADD(i, i, imm(step))
		g.CMP(i, n)
		return a64.LT
	})
}

// firstWeight returns the address of row.WeightIndex(i, taps) in weights.
func (g gen) firstWeight(weights, i, taps reg) reg {
	at := g.Reg()
	g.Scope(func() {
		within := g.Reg()
		g.AND(within, i, imm(row.Octet-1))
		g.SUB(at, i, within)
		g.MADD(at, at, taps, within)
		g.ADD(at, weights, at.Times(b64))
	})
	return at
}

// eachPlace runs body with row.Axis.Place of each two pixels. It sets start to their first taps.
func (g gen) eachPlace(taps reg, lo vec, body func(start, place vec, weights reg)) {
	starts, weights, centres, two := g.Param("starts"), g.Param("weights"), g.splatParam(b64, "centre"), g.float64(2)
	g.Scope(func() {
		next := g.float64(1)
		g.FADD(next, next, centres)
		g.INS(centres.Lane(1), next.Lane(1))
	})
	slope, terms := g.splatParam(b64, "slope"), []vec{g.splatParam(b64, "ofRow"), g.splatParam(b64, "shift"), g.splatParam(b64, "bias"), g.float64(-0.5)}
	g.eachPixels(g.Len("starts"), 2, func(i reg) {
		start, place := g.Vec(b64), g.Vec(b64)
		g.FMUL(place, centres, slope)
		for _, term := range terms {
			g.FADD(place, place, term)
		}
		g.FADD(centres, centres, two)
		body(start, place, g.firstWeight(weights, i, taps))
		g.FSUB(start, start, lo)
		g.FCVTZS(start, start)
		g.UZP(0, start.As(b32), start, start)
		g.StoreFirst(starts.Next(8), start)
	})
}

// BracketTaps is the twin of generic.bracketTaps.
func (g gen) BracketTaps() {
	one, lo, last := g.float64(1), g.splatParam(b64, "lo"), g.splatParam(b64, "hi")
	g.FSUB(last, last, one)
	g.eachPlace(g.copyOf(imm(2)), lo, func(start, place vec, weights reg) {
		g.FMAX(place, place, lo)
		g.FMIN(place, place, last)
		g.FRINTM(start, place)
		g.FSUB(place, place, start)
		g.Store(weights.At(octetBytes), place)
		g.FSUB(place, one, place)
		g.Store(weights.At(0), place)
	})
}

// catmullRom returns the twin of row.CatmullRom, which works in place.
func (g gen) catmullRom(one, two vec) func(t vec) {
	half, oneAndAHalf, twoAndAHalf, four := g.float64(0.5), g.float64(1.5), g.float64(2.5), g.float64(4)
	return func(t vec) {
		inner, outer := g.Vec(b64), g.Vec(b64)
		g.FMUL(inner, t, oneAndAHalf)
		g.FSUB(inner, inner, twoAndAHalf)
		g.FMUL(inner, inner, t)
		g.FMUL(inner, inner, t)
		g.FADD(inner, inner, one)

		g.FMUL(outer, t, half)
		g.FSUB(outer, twoAndAHalf, outer)
		g.FMUL(outer, outer, t)
		g.FSUB(outer, outer, four)
		g.FMUL(outer, outer, t)
		g.FADD(outer, outer, two)

		g.FCMGT(t, one, t)
		g.BSL(t, inner, outer)
	}
}

// WeighTaps is the twin of generic.weighTaps. Both kernels are exactly 0 at their support, so it limits distances to that.
func (g gen) WeighTaps() {
	param := func(name string) vec { return g.splatParam(b64, name) }
	lo, hi, lastStart, support, halfWidth, argScale := param("lo"), param("hi"), param("lastStart"), param("support"), param("halfWidth"), param("argScale")
	one, taps, normalise := g.float64(1), g.Param("taps"), g.Param("normalise")
	weigh := func(kernel func(t vec)) {
		g.eachPlace(taps, lo, func(start, place vec, weights reg) {
			tap, end, total, v, counts := g.Vec(b64), g.Vec(b64), g.Vec(b64), g.Vec(b64), g.Vec(b64)
			distance := func(to vec) {
				g.FSUB(v, place, to)
				g.FMUL(v, v, argScale)
			}
			g.FSUB(start, place, halfWidth)
			g.FRINTM(start, start)
			distance(start)
			g.FCMGT(counts, support, v)
			g.BIC(v, one, counts)
			g.FADD(start, start, v)
			g.FMIN(start, start, lastStart)
			g.FMAX(start, start, lo)

			g.VMOV(tap, start)
			g.FADD(end, place, halfWidth)
			g.FMIN(end, end, hi)
			g.Zero(total)
			next := g.copyOf(weights)
			g.Repeat("tap", taps, 1, func() {
				distance(tap)
				g.FABS(v, v)
				g.FMIN(v, v, support)
				kernel(v)
				g.FCMGT(counts, end, tap)
				g.VAND(v, v, counts)
				g.Store(next.Next(octetBytes), v)
				g.FADD(total, total, v)
				g.FADD(tap, tap, one)
			})
			g.If("normalise", normalise, func() {
				g.Repeat("divide", taps, 1, func() {
					g.Load(weights.At(0), v)
					g.FDIV(v, v, total)
					g.Store(weights.Next(octetBytes), v)
				})
			})
		})
	}
	g.either("cubic", func() { weigh(g.catmullRom(one, support)) }, func() { weigh(func(t vec) { g.FSUB(t, one, t) }) })
}

// limitTo lowers r, taken as unsigned, to last.
func (g gen) limitTo(r, last reg) {
	g.CMP(r, last)
	g.CSEL(r, r, last, a64.LS)
}

// eachFootprint runs body with the addresses of the windows of each two pixels, and of their first
// weights. It stores the four channels that body returns.
func (g gen) eachFootprint(stride, columns, rows reg, body func(corners []reg, across, down reg) []vec) {
	dst, src, lefts, tops, last := g.Param("dst"), g.Param("src"), g.Param("lefts"), g.Param("tops"), g.Param("last")
	across, down := g.Param("across"), g.Param("down")
	byPixel := g.pattern(func(i int) int { return i%8/2*4 + i/8*2 + i%2 })
	g.eachPixels(g.Len("dst"), 2, func(i reg) {
		corners := []reg{g.Reg(), g.Reg()}
		for _, corner := range corners {
			g.Scope(func() {
				left := g.Reg()
				g.LoadInt(a64.Int32, left, lefts.Next(4))
				g.LoadInt(a64.Int32, corner, tops.Next(4))
				g.MADD(corner, corner, stride, left)
				g.limitTo(corner, last)
				g.ADD(corner, src, corner.Times(b64))
			})
		}
		colors := g.clippedWords(body(corners, g.firstWeight(across, i, columns), g.firstWeight(down, i, rows)))[0]
		g.TBL(colors, colors, byPixel)
		g.Store(dst.Next(vecBytes), colors)
	})
}

// twoTaps returns the colour at an offset, in bytes, from each corner, and the next.
func (g gen) twoTaps(corners []reg, offset reg) []vec {
	taps := g.Vecs(2, b64)
	g.Scope(func() {
		first, second := g.loadPlus(b64, corners[0], offset), g.loadPlus(b64, corners[1], offset)
		for k, v := range taps {
			g.ZIP(k, v, first, second)
		}
	})
	return taps
}

// limitToAlpha lowers v to alpha. A NaN on either side leaves it.
func (g gen) limitToAlpha(v, alpha vec) {
	g.Scope(func() {
		above := g.Vec(b64)
		g.FCMGT(above, v, alpha)
		g.BIT(v, alpha, above)
	})
}

// SumColors is the twin of generic.sumColors.
func (g gen) SumColors() {
	channel, half, full := g.channelReader(), g.float64(0.5), g.float64(math.MaxUint16)
	stride, columns, rows := g.Param("stride"), g.Param("columns"), g.Param("rows")
	g.eachFootprint(stride, columns, rows, func(corners []reg, across, down reg) []vec {
		sums, line := g.Vecs(4, b64), g.copyOf(imm(0))
		g.Zero(sums...)
		g.Repeat("row", rows, 1, func() {
			ofRow, next, offset := g.load(1, b64, down.Next(octetBytes))[0], g.copyOf(across), g.copyOf(line)
			g.Repeat("taps", columns, 2, func() {
				for _, colors := range g.twoTaps(corners, offset) {
					weight, v := g.load(1, b64, next.Next(octetBytes))[0], g.Vec(b64)
					g.FMUL(weight, weight, ofRow)
					for c, sum := range sums {
						channel(v, colors, c)
						g.FMUL(v, v, weight)
						g.FADD(sum, sum, v)
					}
				}
				g.ADD(offset, offset, imm(vecBytes))
			})
			g.ADD(line, line, stride.Times(b64))
		})
		g.either("opaque", func() { g.VMOV(sums[alphaChannel], full) }, func() {
			for _, sum := range sums[:alphaChannel] {
				g.limitToAlpha(sum, sums[alphaChannel])
			}
		})
		for _, sum := range sums {
			g.FADD(sum, sum, half)
		}
		return sums
	})
}

// LerpColors is the twin of generic.lerpColors.
func (g gen) LerpColors() {
	channel, two, offsets := g.channelReader(), g.copyOf(imm(2)), []reg{g.copyOf(imm(0)), g.bytesParam("stride", b64)}
	g.eachFootprint(g.Param("stride"), two, two, func(corners []reg, across, down reg) []vec {
		weights, sums := append(g.load(1, b64, across.At(0)), g.load(1, b64, across.At(octetBytes))...), g.Vecs(8, b64)
		for j, offset := range offsets {
			g.Scope(func() {
				taps, ofRow, second := g.twoTaps(corners, offset), g.load(1, b64, down.At(j*octetBytes))[0], g.Vec(b64)
				for c, sum := range sums[4*j:][:4] {
					for k, v := range []vec{sum, second} {
						channel(v, taps[k], c)
						g.FMUL(v, v, weights[k])
					}
					g.FADD(sum, sum, second)
					g.FMUL(sum, sum, ofRow)
				}
			})
		}
		for c, sum := range sums[:4] {
			g.FADD(sum, sum, sums[4+c])
		}
		return sums[:4]
	})
}
