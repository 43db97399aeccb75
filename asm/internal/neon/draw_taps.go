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
func (g gen) firstWeight(weights, i, taps reg, element size) reg {
	at := g.Reg()
	g.Scope(func() {
		within := g.Reg()
		g.AND(within, i, imm(row.Octet-1))
		g.SUB(at, i, within)
		g.MADD(at, at, taps, within)
		g.ADD(at, weights, at.Times(element))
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
		body(start, place, g.firstWeight(weights, i, taps, b64))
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

// A piece sets d to a kernel between two whole distances.
type piece func(d, t vec)

// catmullRom returns the twin of row.CatmullRom.
func (g gen) catmullRom(one, two vec) []piece {
	half, oneAndAHalf, twoAndAHalf, four := g.float64(0.5), g.float64(1.5), g.float64(2.5), g.float64(4)
	return []piece{
		func(d, t vec) {
			g.FMUL(d, t, oneAndAHalf)
			g.FSUB(d, d, twoAndAHalf)
			g.FMUL(d, d, t)
			g.FMUL(d, d, t)
			g.FADD(d, d, one)
		},
		func(d, t vec) {
			g.FMUL(d, t, half)
			g.FSUB(d, twoAndAHalf, d)
			g.FMUL(d, d, t)
			g.FSUB(d, d, four)
			g.FMUL(d, d, t)
			g.FADD(d, d, two)
		},
	}
}

// A weigher holds the parameters of WeighTaps.
type weigher struct {
	gen
	taps                                                 reg
	one, lo, hi, lastStart, support, halfWidth, argScale vec
	pieces                                               []piece
}

// WeighTaps is the twin of generic.weighTaps.
func (g gen) WeighTaps() {
	param := func(name string) vec { return g.splatParam(b64, name) }
	w := weigher{g, g.Param("taps"), g.float64(1), param("lo"), param("hi"), param("lastStart"), param("support"), param("halfWidth"), param("argScale"), nil}
	weigh := func(pieces ...piece) {
		w.pieces = pieces
		g.eachPlace(w.taps, w.lo, func(start, place vec, weights reg) {
			done := g.NewLabel("weighed")
			g.If("plain", g.Param("plain"), func() {
				g.FRINTM(start, place)
				for range pieces[1:] {
					g.FSUB(start, start, w.one)
				}
				g.If("whole", w.isBounded(start), func() {
					w.plainWindows(start, place, weights)
					g.B(done)
				})
			})
			g.Scope(func() { w.anyWindows(start, place, weights) })
			g.Place(done)
		})
	}
	g.either("cubic", func() { weigh(g.catmullRom(w.one, w.support)...) }, func() { weigh(func(d, t vec) { g.FSUB(d, w.one, t) }) })
}

func (g weigher) bound(d, start vec) {
	g.FMIN(d, start, g.lastStart)
	g.FMAX(d, d, g.lo)
}

// isBounded returns a register that is zero if bound would move either start.
func (g weigher) isBounded(start vec) reg {
	both := g.Reg()
	g.Scope(func() {
		same, second := g.Vec(b64), g.Reg()
		g.bound(same, start)
		g.FCMEQ(same, same, start)
		g.UMOV(both, same.Lane(0))
		g.UMOV(second, same.Lane(1))
		g.AND(both, both, second)
	})
	return both
}

// plainWindows is for windows that are neither stretched nor cut short, and are normalised. Each tap has its piece.
func (g weigher) plainWindows(start, place vec, to reg) {
	half := len(g.pieces)
	weights, tap, total, t := g.Vecs(2*half, b64), g.Vec(b64), g.Vec(b64), g.Vec(b64)
	g.VMOV(tap, start)
	g.Zero(total)
	for k, weight := range weights {
		g.FABD(t, place, tap)
		g.pieces[max(half-1-k, k-half)](weight, t)
		if k == len(weights)-1 {
			g.FADD(t, place, g.support)
			g.FCMGT(t, t, tap)
			g.VAND(weight, weight, t)
		} else {
			g.FADD(tap, tap, g.one)
		}
		g.FADD(total, total, weight)
	}
	for k, weight := range weights {
		g.FDIV(weight, weight, total)
		g.Store(to.At(k*octetBytes), weight)
	}
}

// anyWindows sets start too. Both kernels are exactly 0 at their support, so it limits distances to that.
func (g weigher) anyWindows(start, place vec, weights reg) {
	tap, end, total, t, weight, holds := g.Vec(b64), g.Vec(b64), g.Vec(b64), g.Vec(b64), g.Vec(b64), g.Vec(b64)
	distance := func(to vec) {
		g.FABD(t, place, to)
		g.FMUL(t, t, g.argScale)
	}
	g.FSUB(start, place, g.halfWidth)
	g.FRINTM(start, start)
	distance(start)
	g.FCMGT(holds, g.support, t)
	g.BIC(t, g.one, holds)
	g.FADD(start, start, t)
	g.bound(start, start)

	g.VMOV(tap, start)
	g.FADD(end, place, g.halfWidth)
	g.FMIN(end, end, g.hi)
	g.Zero(total)
	next := g.copyOf(weights)
	g.Repeat("tap", g.taps, 1, func() {
		distance(tap)
		g.FMIN(t, t, g.support)
		g.pieces[len(g.pieces)-1](weight, t)
		if len(g.pieces) > 1 {
			inner := g.Vec(b64)
			g.pieces[0](inner, t)
			g.FCMGT(holds, g.one, t)
			g.BIT(weight, inner, holds)
		}
		g.FCMGT(holds, end, tap)
		g.VAND(weight, weight, holds)
		g.Store(next.Next(octetBytes), weight)
		g.FADD(total, total, weight)
		g.FADD(tap, tap, g.one)
	})
	g.If("normalise", g.Param("normalise"), func() {
		g.Repeat("divide", g.taps, 1, func() {
			g.Load(weights.At(0), weight)
			g.FDIV(weight, weight, total)
			g.Store(weights.Next(octetBytes), weight)
		})
	})
}

// limitTo lowers r, taken as unsigned, to last.
func (g gen) limitTo(r, last reg) {
	g.CMP(r, last)
	g.CSEL(r, r, last, a64.LS)
}

// eachFootprint runs body with the addresses of the windows of each two pixels, and of their first
// weights. It stores the channels that body sets: three if the parameter opaque is set, and otherwise four.
func (g gen) eachFootprint(stride, columns, rows reg, body func(corners []reg, across, down reg, sums []vec)) {
	dst, src, lefts, tops, last := g.Param("dst"), g.Param("src"), g.Param("lefts"), g.Param("tops"), g.Param("last")
	across, down := g.Param("across"), g.Param("down")
	opaque, full := g.Param("opaque"), g.float64(math.MaxUint16)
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
		sums, firstAcross, firstDown := g.Vecs(4, b64), g.firstWeight(across, i, columns, b64), g.firstWeight(down, i, rows, b64)
		g.Switch(opaque, func() {
			body(corners, firstAcross, firstDown, sums[:alphaChannel])
			g.VMOV(sums[alphaChannel], full)
		}, a64.Case{Name: "translucent", Body: func() { body(corners, firstAcross, firstDown, sums) }})
		colors := g.clippedWords(sums)[0]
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
	channel, half := g.channelReader(), g.float64(0.5)
	stride, columns, rows := g.Param("stride"), g.Param("columns"), g.Param("rows")
	g.eachFootprint(stride, columns, rows, func(corners []reg, across, down reg, sums []vec) {
		line := g.copyOf(imm(0))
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
		for _, alpha := range sums[alphaChannel:] {
			for _, sum := range sums[:alphaChannel] {
				g.limitToAlpha(sum, alpha)
			}
		}
		for _, sum := range sums {
			g.FADD(sum, sum, half)
		}
	})
}

// LerpColors is the twin of generic.lerpColors.
func (g gen) LerpColors() {
	channel, two, offsets := g.channelReader(), g.copyOf(imm(2)), []reg{g.copyOf(imm(0)), g.bytesParam("stride", b64)}
	g.eachFootprint(g.Param("stride"), two, two, func(corners []reg, across, down reg, sums []vec) {
		weights, lower := append(g.load(1, b64, across.At(0)), g.load(1, b64, across.At(octetBytes))...), g.Vecs(len(sums), b64)
		for j, offset := range offsets {
			g.Scope(func() {
				taps, ofRow, second := g.twoTaps(corners, offset), g.load(1, b64, down.At(j*octetBytes))[0], g.Vec(b64)
				for c, sum := range [...][]vec{sums, lower}[j] {
					for k, v := range []vec{sum, second} {
						channel(v, taps[k], c)
						g.FMUL(v, v, weights[k])
					}
					g.FADD(sum, sum, second)
					g.FMUL(sum, sum, ofRow)
				}
			})
		}
		for c, sum := range sums {
			g.FADD(sum, sum, lower[c])
		}
	})
}
