package neon

import (
	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// run is the pixels that a sampler makes at a time: a vector of 16-bit fractions.
const run = 8

// A sampler holds the parameters of a row.Fetch. NEON has no gather, so
// offsets are worked out in vectors and then moved to general registers.
type sampler struct {
	gen
	channels               int
	src, srcStride, xs, ys reg
	strides, bases         vec
}

func (g gen) sampler(channels int) sampler {
	stride := g.Param("srcStride")
	return sampler{g, channels, g.Param("src"), stride, g.Param("xs"), g.Param("ys"), g.splat(b32, stride), g.splatParam(b32, "base")}
}

// A fetch is a run of pixels.
type fetch struct {
	sampler
	dst     reg
	offsets [run / 2]reg // of the top left taps, two in each
	tap     reg
}

// eachRun runs body for each run of the block. If fractions has two vectors,
// they get the fractions of x and of y.
func (g sampler) eachRun(fractions []vec, body func(f fetch)) {
	dstRow, dstStride, n, left := g.Param("dst"), g.Param("dstStride"), g.Param("width"), g.Len("xs")
	f := fetch{sampler: g, dst: g.Reg(), tap: g.Reg()}
	for i := range f.offsets {
		f.offsets[i] = g.Reg()
	}
	g.Loop("row", func() a64.Cond {
		g.MOV(f.dst, dstRow)
		g.Repeat("run", n, run, func() {
			g.Scope(func() { f.locate(fractions) })
			body(f)
			g.ADD(f.dst, f.dst, imm(run*g.channels))
		})
		g.ADD(dstRow, dstRow, dstStride)
		g.SUB(left, left, n)
		g.CMP(left, imm(0))
		return a64.GT
	})
}

// locate is the twin of generic.topLeft for the next run. It moves xs and ys on.
func (g fetch) locate(fractions []vec) {
	xs, ys := g.load(2, b32, g.xs.Next(4*run)), g.load(2, b32, g.ys.Next(4*run))
	for axis, v := range fractions {
		pos := [...][]vec{xs, ys}[axis]
		g.UZP(0, v, pos[0], pos[1])
	}
	for i, x := range xs {
		g.SSHR(x, x, row.PositionBits)
		g.SSHR(ys[i], ys[i], row.PositionBits)
		if g.channels == 3 {
			g.Scope(func() { g.VADD(x, x, g.do(g.VADD, x, x)) })
		} else if g.channels > 1 {
			g.SHL(x, x, g.channels/2)
		}
		g.VADD(x, x, g.bases)
		g.MLA(x, ys[i], g.strides)
	}
	for i, r := range g.offsets {
		g.UMOV(r, laneOf(xs, b64, i))
	}
}

// offset returns the distance from src to the first tap of pixel i.
func (g fetch) offset(i int) a64.Shifted { return g.offsets[i/2].Word(i % 2) }

// topLeft returns a register, the same each time, that points at the first tap of pixel i.
func (g fetch) topLeft(i int) reg {
	g.ADD(g.tap, g.src, g.offset(i))
	return g.tap
}

func (g gen) Nearest1() { g.sampler(1).nearest() }
func (g gen) Nearest2() { g.sampler(2).nearest() }
func (g gen) Nearest3() { g.sampler(3).nearest() }
func (g gen) Nearest4() { g.sampler(4).nearest() }

// nearest is the twin of generic.nearest. Each store but the last may take a byte of the next pixel's place.
func (g sampler) nearest() {
	pixel := [...]a64.Int{1: a64.Uint8, a64.Uint16, a64.Int32, a64.Int32}[g.channels]
	g.eachRun(nil, func(f fetch) {
		var values [run]reg
		for i := range values {
			values[i] = g.Reg()
			g.LoadInt(pixel, values[i], f.topLeft(i).At(0))
		}
		for i, v := range values {
			if g.channels != 3 || i < run-1 {
				g.StoreInt(pixel, v, f.dst.At(i*g.channels))
				continue
			}
			g.StoreInt(a64.Uint16, v, f.dst.At(3*i))
			g.LSR(v, v, 16)
			g.StoreInt(a64.Uint8, v, f.dst.At(3*i+2))
		}
	})
}

// colours are how pixels of 2 to 4 channels go through the loops for 4.
type colours struct {
	spread func(taps vec)              // gives each of them four bytes
	store  func(dst reg, pixels []vec) // takes a run
}

func (g gen) colours(channels int) colours {
	if channels == 4 {
		clamp := g.alphaClamp()
		return colours{func(vec) {}, func(dst reg, pixels []vec) {
			clamp(pixels...)
			g.Store(dst.At(0), pixels...)
		}}
	}
	spread, packed := g.pattern(func(i int) int { return i/4*channels + i%4 }), g.pattern(func(i int) int { return i/channels*4 + i%channels })
	return colours{func(taps vec) { g.TBL(taps, taps, spread) }, func(dst reg, pixels []vec) {
		for i, v := range pixels {
			if g.TBL(v, v, packed); channels == 2 {
				g.StoreFirst(dst.At(8*i), v.As(b64))
			} else {
				g.storeTwelve(dst, 12*i, v)
			}
		}
	}}
}

// cubicWeights loads the table's entries for pixel i of the run just located.
// The vector pipes are the limit here, so the index is left to the scalar ones.
func (g fetch) cubicWeights(table reg, i int, wx, wy vec) {
	g.Scope(func() {
		phase := g.Reg()
		for axis, pos := range []reg{g.xs, g.ys} {
			g.phaseAt(phase, pos.At(4*(i-run)))
			g.LoadFirst(table.Plus(phase.Times(b64)), [...]vec{wx, wy}[axis].As(b64))
		}
	})
}

// sumAcross returns four wide sums, in the low half of a vector. Each half of
// taps holds one tap of all four.
func (g gen) sumAcross(taps []vec, wx vec) a64.Half {
	sum := g.Vec(b32)
	for k := range 4 {
		g.signedProduct(k)(sum, taps[k/2].Half(k%2), wx.Lane(k))
	}
	wide := sum.As(b16).Half(0)
	g.RSHRN(wide, sum, row.WeightBits-row.WideBits)
	return wide
}

// cubicBytes rounds sums of wide samples to bytes.
func (g gen) cubicBytes(sums []vec) []vec {
	return g.narrowed(g.halved(sums, b16, 1), b8, func(d a64.Half, v vec) { g.SQRSHRUN(d, v, row.WeightBits+row.WideBits-16) })
}

// Bicubic1 is the twin of generic.bicubic for one channel. The four rows
// of a pixel take the place of four channels. Each row's sum must fit a wide sample.
func (g gen) Bicubic1() {
	wx, wy, s, table := g.Vec(b16), g.Vec(b16), g.sampler(1), g.Param("cubic")
	var columns [2]vec // Widen two columns of a 4×4 window
	for part := range columns {
		columns[part] = g.pattern(func(i int) int {
			if i%2 == 1 {
				return none
			}
			return i/2%4*4 + 2*part + i/8
		})
	}
	s.eachRun(nil, func(f fetch) {
		products := g.Vecs(run, b32)
		for i, p := range products {
			g.Scope(func() {
				f.cubicWeights(table, i, wx, wy)
				window, taps, at := g.Vec(b32), g.Vecs(2, b16), f.topLeft(i)
				rows := g.Vecs(4, b32)
				for k, v := range rows {
					if k > 0 {
						g.ADD(at, at, s.srcStride)
					}
					g.LoadFirst(at.At(0), v)
				}
				g.joinFirsts(window, b32, rows)
				for part, v := range taps {
					g.TBL(v, window, columns[part])
				}
				g.SMULL(p, g.sumAcross(taps, wx), wy.Half(0))
			})
		}
		g.StoreFirst(f.dst.At(0), g.cubicBytes(g.addNeighbours(g.addNeighbours(products)))[0].As(b64))
	})
}

func (g gen) Bicubic2() { g.bicubicColours(2) }
func (g gen) Bicubic3() { g.bicubicColours(3) }
func (g gen) Bicubic4() { g.bicubicColours(4) }

// bicubicColours is the twin of generic.bicubic for 2 to 4 channels. Each row's
// sum must fit a wide sample.
func (g gen) bicubicColours(channels int) {
	wx, wy, s, table, c := g.Vec(b16), g.Vec(b16), g.sampler(channels), g.Param("cubic"), g.colours(channels)
	full := g.constant(b32, row.WideScale<<row.WeightBits)
	s.eachRun(nil, func(f fetch) {
		sums := g.Vecs(run, b32)
		for i, sum := range sums {
			g.Scope(func() {
				f.cubicWeights(table, i, wx, wy)
				at := f.topLeft(i)
				var rows [4]a64.Half
				for k := range rows {
					if k > 0 {
						g.ADD(at, at, s.srcStride)
					}
					taps := g.load(1, b8, at.At(0))
					c.spread(taps[0])
					rows[k] = g.sumAcross(g.widened(taps, 0), wx)
				}
				for k, wide := range rows {
					g.signedProduct(k)(sum, wide, wy.Lane(k))
				}
			})
		}
		if channels == 4 {
			g.dividePixels(sums, full, row.WeightBits)
		}
		c.store(f.dst, g.cubicBytes(sums))
	})
}
