package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// The routines here take four pixels at a time, with a vector for each channel.

// A light holds some entries of a row.Light, each filling a vector.
type light struct {
	gen
	entries [row.EncodeOctaves]vec
	one     vec
}

func (g gen) light(first, end int) *light {
	l := &light{gen: g, one: g.float32(1)}
	table := g.sum(g.Param("light"), imm(4*first))
	for i := first; i < end; i++ {
		l.entries[i] = g.Vec(b32)
		g.LoadSplat(table.Next(4), l.entries[i])
	}
	return l
}

// polynomial sets y to that of x whose coefficients are entries [first, end).
func (g *light) polynomial(y, x vec, first, end int) {
	for k, sum := first+1, g.entries[first]; k < end; k, sum = k+1, y {
		g.FMUL(y, sum, x)
		g.FADD(y, y, g.entries[k])
	}
}

// toe replaces y by x times a slope where x lies below a knee. It spoils x.
func (g *light) toe(y, x vec, knee, slope int) {
	g.Scope(func() {
		low := g.Vec(b32)
		g.FCMGT(low, g.entries[knee], x)
		g.FMUL(x, x, g.entries[slope])
		g.BIT(y, x, low)
	})
}

// divide multiplies each of xs by 1/divisor.
func (g *light) divide(xs []vec, divisor vec) {
	g.Scope(func() {
		inverse := g.Vec(b32)
		g.FDIV(inverse, g.one, divisor)
		for _, x := range xs {
			g.FMUL(x, x, inverse)
		}
	})
}

// ToLinear is the twin of generic.toLinear, for at least a batch.
func (g gen) ToLinear() {
	dst, src, l := g.Param("dst"), g.Param("src"), g.light(row.DecodeKnee, row.EncodeKnee)
	floor, all, limit := g.splatParam(b32, "floor"), g.constant(b8, 0xff), g.alphaClamp()
	var channels [3]vec
	for channel := range channels {
		channels[channel] = g.pattern(func(i int) int {
			if i%4 > 0 {
				return none
			}
			return i + channel
		})
	}
	g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
		pixels, xs, ys, alpha, scale := g.loadAt(1, b8, src, i)[0], g.Vecs(3, b32), g.Vecs(3, b32), g.Vec(b32), g.Vec(b32)
		limit(pixels)
		g.VAND(all, all, pixels)
		for channel, x := range xs {
			g.TBL(x, pixels, channels[channel])
			g.UCVTF(x, x)
		}
		g.USHR(alpha, pixels.As(b32), 24)
		g.UCVTF(scale, alpha)
		g.FMAX(scale, scale, floor)
		l.divide(xs, scale)
		g.SHL(alpha, alpha, row.WideBits)
		g.UCVTF(scale, alpha)
		for c, y := range ys {
			l.polynomial(y, xs[c], row.DecodeCoefs, row.EncodeKnee)
			l.toe(y, xs[c], row.DecodeKnee, row.DecodeSlope)
			g.FMUL(y, y, scale)
			g.FCVTNS(y, y)
		}
		rg, ba, out := xs[0], xs[1], ys[:2]
		g.TRN(0, rg.As(b16), ys[0], ys[1])
		g.TRN(0, ba.As(b16), ys[2], alpha)
		for half, v := range out {
			g.ZIP(half, v, rg, ba)
		}
		g.storeAt(dst, i, b16, out)
	})
	g.returnAnd(all)
}

// encoder returns the function that replaces x by its encoding times scale, rounded.
func (g *light) encoder() func(x, scale vec) {
	octaves := g.load(4, b8, g.sum(g.Param("light"), imm(4*row.EncodeOctaves)).At(0))
	fraction, entry := g.constant(b32, row.FractionMask), g.constant(b32, 15)
	each, bytes := g.constant(b32, 0x04040404), g.constant(b32, 0x03020100)
	return func(x, scale vec) {
		g.Scope(func() {
			t, y := g.Vec(b32), g.Vec(b32)
			g.FMIN(x, x, g.one)
			g.VAND(t, x, fraction)
			g.VORR(t, t, g.one)
			g.polynomial(y, t, row.EncodeCoefs, row.EncodeOffset)
			g.USHR(t, x, row.FractionBits)
			g.VAND(t, t, entry)
			g.VMUL(t, t, each)
			g.VADD(t, t, bytes)
			g.TBLs(t, octaves, t)
			g.FMUL(y, y, t)
			g.FADD(y, y, g.entries[row.EncodeOffset])
			g.toe(y, x, row.EncodeKnee, row.EncodeSlope)
			g.FMUL(y, y, scale)
			g.FCVTNS(x, y)
		})
	}
}

// FromLinear is the twin of generic.fromLinear, for at least a batch.
func (g gen) FromLinear() {
	dst, src, l := g.Param("dst"), g.Param("src"), g.light(row.EncodeKnee, row.EncodeOctaves)
	encode, interleave := l.encoder(), g.pattern(func(i int) int { return i%4*4 + i/4 })
	// run lets levels turn the channels from floats into those of the result.
	run := func(levels func(xs []vec)) {
		g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
			xs := g.Vecs(4, b32)
			g.Scope(func() {
				in := g.loadAt(2, b16, src, i)
				for half := range 2 {
					g.UZP(half, xs[2*half+1], in[0], in[1])
					g.SHL(xs[2*half], xs[2*half+1], 16)
				}
			})
			for _, x := range xs {
				g.SSHR(x, x, 16)
				g.SCVTF(x, x)
			}
			levels(xs)
			bytes := g.narrowed(g.narrowed(xs, b16, g.SQXTN), b8, g.SQXTUN)
			g.TBL(bytes[0], bytes[0], interleave)
			g.storeAt(dst, i, b8, bytes)
		})
	}
	g.Switch(g.Param("alpha"), func() {
		opaque, unit := g.float32(row.WideScale), g.float32(1.0/(1<<row.WideBits))
		run(func(xs []vec) {
			colours, alpha := xs[:3], xs[3]
			g.FMAX(alpha, alpha, l.one)
			l.divide(colours, alpha)
			g.FMIN(alpha, alpha, opaque)
			g.FMUL(alpha, alpha, unit)
			for _, x := range colours {
				encode(x, alpha)
			}
			g.FCVTNS(alpha, alpha)
			for _, x := range colours {
				g.SMIN(x, x, alpha)
			}
		})
	}, a64.Case{Name: "no_alpha", Value: 0, Body: func() {
		unit, white := g.float32(1.0/row.WideScale), g.float32(math.MaxUint8)
		run(func(xs []vec) {
			for _, x := range xs {
				g.FMUL(x, x, unit)
				encode(x, white)
			}
		})
	}})
}
