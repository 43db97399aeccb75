package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// Offsets is the twin of generic.offsets.
func (g gen) Offsets() {
	shift, first, stride, size := g.splatParam(b32, "bits"), g.splatParam(b32, "base"), g.splatParam(b32, "stride"), g.splatParam(b32, "size")
	dst, xs, ys := g.Param("dst"), g.Param("xs"), g.Param("ys")
	g.VNEG(shift, shift)
	g.CountDown("batch", g.Len("dst"), row.Batch, func() {
		across, down := g.load(batchVecs, b32, xs.Next(batchBytes)), g.load(batchVecs, b32, ys.Next(batchBytes))
		for i, x := range across {
			g.SSHL(x, x, shift)
			g.SSHL(down[i], down[i], shift)
			g.VMUL(x, x, size)
			g.MLA(x, down[i], stride)
			g.VADD(x, x, first)
		}
		g.Store(dst.Next(batchBytes), across...)
	})
}

// quad is the pixels whose windows are summed at a time: a vector of one tap's weights.
const quad = 4

var everyChannelCount = []int{4, 1, 2, 3}

// A walker is what the routines on row.Windows share. A vector holds one pixel, with a channel in each lane.
type walker struct {
	gen
	dst, stride, across, down reg
	size                      reg       // the bytes of a source pixel
	wx, wy                    reg       // the first weights of the quad
	firsts                    [quad]reg // its top left taps
}

func (g gen) walker(sample size) *walker {
	w := &walker{
		gen: g, dst: g.Param("dst"), stride: g.Param("stride"), across: g.Param("across"), down: g.Param("down"),
		size: g.bytesParam("channels", sample), wx: g.Param("wx"), wy: g.Param("wy"),
	}
	for i := range w.firsts {
		w.firsts[i] = g.Reg()
	}
	return w
}

// eachQuad runs body for each. A row of weights holds so many taps.
func (w *walker) eachQuad(tapsInRow int, body func()) {
	offsets, src := w.Param("offsets"), w.Param("src")
	w.CountDown("batch", w.Len("offsets"), row.Batch, func() {
		w.CountDown("quad", w.copyOf(imm(row.Batch)), quad, func() {
			for _, first := range w.firsts {
				w.LoadInt(a64.Int32, first, offsets.Next(4))
				w.ADD(first, first, src)
			}
			w.Scope(body)
			w.ADD(w.wx, w.wx, imm(vecBytes))
			w.ADD(w.wy, w.wy, imm(vecBytes))
		})
		rowBytes := w.copyOf(imm(batchBytes / tapsInRow))
		for _, along := range [][2]reg{{w.wx, w.across}, {w.wy, w.down}} {
			w.MADD(along[0], along[1], rowBytes, along[0])
			w.SUB(along[0], along[0], imm(batchBytes))
		}
	})
}

// SumWindows is the twin of generic.sumWindows.
func (g gen) SumWindows() {
	g.either("straight", func() { g.sumWindows(true) }, func() { g.sumWindows(false) })
}

// widener returns the function that gives the first or the second two of four taps in 16-bit lanes.
func (w *walker) widener(straight bool) func(taps vec, pair int) vec {
	words := func(from func(channel int) int) (patterns [2]vec) {
		for pair := range patterns {
			patterns[pair] = w.patternBy(w.size, everyChannelCount, func(channels, i int) int {
				if i%2 == 1 || from(i/2%4) == none {
					return none
				}
				return (2*pair+i/8)*channels + from(i/2%4)
			})
		}
		return patterns
	}
	spread := func(taps, pattern vec) vec {
		v := w.Vec(b16)
		w.TBL(v, taps, pattern)
		return v
	}
	if !straight {
		plain := words(func(c int) int { return c })
		return func(taps vec, pair int) vec { return spread(taps, plain[pair]) }
	}
	colours, alphas := words(func(c int) int { return [4]int{0, 1, 2, none}[c] }), words(func(int) int { return 3 })
	middle := w.constant(b64, -128<<48|128<<32|128<<16|128).As(b16)
	return func(taps vec, pair int) vec {
		v := spread(taps, colours[pair])
		w.VSUB(v, v, middle)
		w.VMUL(v, v, spread(taps, alphas[pair]))
		return v
	}
}

func (g gen) sumWindows(straight bool) {
	shift := row.WeightBits - row.WideBits
	if straight {
		shift = row.WeightBits + 1
	}
	weights, w := g.Vecs(2, b16), g.walker(b8)
	widen := w.widener(straight)
	pack := g.patternBy(w.size, everyChannelCount, func(channels, i int) int { return i/2/channels*8 + i%(2*channels) })
	w.eachQuad(2, func() {
		totals, wy, top := g.Vecs(quad, b32), g.copyOf(w.wy), g.copyOf(imm(0))
		g.Zero(totals...)
		g.Repeat("rows", w.down, 2, func() {
			sums, wx, left := g.Vecs(2*quad, b32), g.copyOf(w.wx), g.Reg()
			rows := [2]reg{g.copyOf(top), g.sum(top, w.stride)}
			g.ADD(top, rows[1], w.stride)
			// addTaps takes one pair of taps or two. The first of a row has k = 0.
			addTaps := func(k, pairs int) {
				for _, v := range weights[:pairs] {
					g.Load(wx.Next(batchBytes), v)
				}
				for n, sum := range sums {
					g.Scope(func() {
						taps := g.loadPlus(b8, w.firsts[n/2], rows[n%2])
						for pair, weight := range weights[:pairs] {
							v := widen(taps, pair)
							for half := range 2 {
								g.signedProduct(k+pair+half)(sum, v.Half(half), weight.Lane(n&^1+half))
							}
						}
					})
				}
				for _, at := range rows {
					g.ADD(at, at, w.size.Times(size(pairs)))
				}
			}
			g.AND(left, w.across, imm(2))
			g.Switch(left, func() { addTaps(0, 1) }, a64.Case{Name: "fours", Body: func() { addTaps(0, 2) }})
			g.SUB(left, w.across, imm(1))
			g.LSR(left, left, 2)
			g.If("taps", left, func() { g.CountDown("taps", left, 1, func() { addTaps(1, 2) }) })
			g.Load(wy.Next(batchBytes), weights[0])
			for n, sum := range sums {
				wide := sum.As(b16).Half(0)
				g.RSHRN(wide, sum, shift)
				g.SMLAL(totals[n/2], wide, weights[0].Lane(n))
			}
		})
		for _, v := range totals {
			g.SSHR(v, v, row.WeightBits)
		}
		for _, v := range g.narrowed(totals, b16, g.SQXTN) {
			g.TBL(v, v, pack)
			g.Store(w.dst.At(0), v)
			g.ADD(w.dst, w.dst, w.size.Times(b32))
		}
	})
}
