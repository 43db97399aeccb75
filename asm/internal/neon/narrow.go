package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// The routines here take wide samples at the end of a job, at least width of them.

// wideDivider returns the twin of generic.divideByAlpha for wide pixels, if the parameter
// divideAlpha is set. It gives them so many more fraction bits, and rounds those down again.
func (g gen) wideDivider(extra int) func(vs []vec) {
	opaque, alphas := g.constant(b16, row.WideScale), g.pattern(func(i int) int { return i | 6 })
	return func(vs []vec) {
		g.ifDividing(func() a64.Lane {
			alpha := g.greatest(vs, b16)
			g.TBL(alpha, alpha, alphas)
			g.SMAXV(alpha, alpha)
			return alpha.Lane(0)
		}, opaque, func() {
			pixels, full := g.Vecs(2, b32), g.constant(b32, row.WideScale<<extra)
			for _, v := range vs {
				for half, p := range pixels {
					g.SXTL(p, v.Half(half))
					g.SHL(p, p, extra)
					g.divideByAlpha(p, full)
					g.SHL(p, p, 16-extra)
				}
				g.UZP(1, v, pixels[0], pixels[1])
			}
		})
	}
}

// narrower returns the twin of generic.narrow.
func (g gen) narrower() func(wide []vec) []vec {
	clamp, divide := g.alphaClamp(), g.wideDivider(row.WeightBits)
	return func(wide []vec) []vec {
		divide(wide)
		bytes := g.narrowed(wide, b8, func(d a64.Half, v vec) { g.SQRSHRUN(d, v, row.WideBits) })
		g.Scope(func() { g.If("clamp", g.Param("clampAlpha"), func() { clamp(bytes...) }) })
		return bytes
	}
}

// Narrow is the twin of generic.narrow.
func (g gen) Narrow() {
	dst, src, narrow := g.Param("dst"), g.Param("src"), g.narrower()
	g.overlapping(g.Len("dst"), width, func(i reg) { g.storeAt(dst, i, b8, narrow(g.loadAt(width/8, b16, src, i))) })
}

// OverBytes is the twin of generic.overBytes, for a multiple of width samples.
func (g gen) OverBytes() {
	dst, src, divide := g.Param("dst"), g.Param("src"), g.wideDivider(0)
	zero, opaque := g.constant(b16, 0), g.constant(b16, math.MaxUint8<<row.WideBits)
	alphas := g.pattern(func(i int) int { return i | 6 })
	g.CountDown("vector", g.Len("dst"), width, func() {
		over, under := g.load(width/8, b16, src.Next(2*width)), g.load(width/16, b8, dst.At(0))
		alpha, below := g.Vec(b16), g.Vec(b16)
		for _, v := range over {
			g.SMAX(v, v, zero)
		}
		divide(over)
		for i, v := range over {
			g.TBL(alpha, v, alphas)
			g.SMIN(alpha, alpha, opaque)
			g.SMIN(v, v, alpha)
			g.VSUB(alpha, opaque, alpha)
			g.ZIP(i%2, below.As(b8), under[i/2], under[i/2]) // ×257
			g.mulHigh(below, below, alpha)
			g.VADD(v, v, below)
		}
		g.Store(dst.Next(width), g.narrowed(over, b8, g.roundedBy(row.WideBits))...)
	})
}

// eachPlanarWide gives body a vector for each channel of eight pixels, and moves on by eight.
func (g gen) eachPlanarWide(body func(i reg, colours []vec, alpha vec)) {
	src := g.Param("src")
	g.overlapping(g.Len("dst"), width, func(i reg) {
		planes := g.Vecs(4, b16)
		g.LD4(g.sum(src, i.Times(b16)).At(0), planes)
		body(i, planes[:3], planes[3])
	})
}

// Uncentre is the twin of generic.uncentre.
func (g gen) Uncentre() {
	dst, scale := g.Param("dst"), g.constant(b16, row.Uncentring)
	g.eachPlanarWide(func(i reg, colours []vec, alpha vec) {
		scaled := g.Vec(b16)
		g.SQRDMULH(scaled, alpha, scale)
		for _, v := range colours {
			g.SQRDMULH(v, v, scale)
			g.VADD(v, v, scaled)
		}
		g.ST4(g.sum(dst, i.Times(b16)).At(0), append(colours, alpha))
	})
}

// Straighten is the twin of generic.straighten.
func (g gen) Straighten() {
	dst, twiceFull, middle, least := g.Param("dst"), g.float32(128), g.constant(b32, 128), g.float32(1<<row.WideBits/2-1)
	floats := func(v vec) []vec {
		halves := g.Vecs(2, b32)
		for half, f := range halves {
			g.SXTL(f, v.Half(half))
			g.SCVTF(f, f)
		}
		return halves
	}
	g.eachPlanarWide(func(i reg, colours []vec, alpha vec) {
		scales, visible, bytes := floats(alpha), g.Vecs(2, b32), g.Vecs(4, b8)
		for half, v := range scales {
			g.FCMGT(visible[half], v, least)
			g.FDIV(v, twiceFull, v)
		}
		for c, colour := range colours {
			g.Scope(func() {
				halves := floats(colour)
				for half, v := range halves {
					g.FMUL(v, v, scales[half])
					g.FCVTNS(v, v)
					g.VADD(v, v, middle)
					g.VAND(v, v, visible[half])
				}
				g.SQXTUN(bytes[c].Half(0), g.narrowed(halves, b16, g.SQXTN)[0])
			})
		}
		g.SQRSHRUN(bytes[3].Half(0), alpha, row.WideBits)
		g.ZIP(0, bytes[0], bytes[0], bytes[1])
		g.ZIP(0, bytes[2], bytes[2], bytes[3])
		pixels := g.Vecs(2, b16)
		for half, v := range pixels {
			g.ZIP(half, v, bytes[0], bytes[2])
		}
		g.storeAt(dst, i, b8, pixels)
	})
}
