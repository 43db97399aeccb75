package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// The routines in this file change v, a positive number of batches, in place.

// eachBatch gives body the vectors of each batch of v, and stores those that it returns.
func (g gen) eachBatch(body func(pixels []vec) []vec) {
	v := g.Param("v")
	g.CountDown("batch", g.Len("v"), row.Batch, func() {
		g.Store(v.Next(batchBytes), body(g.load(batchVecs, b32, v.At(0)))...)
	})
}

// eachPlanarBatch lets body change each four pixels of v, with a vector for each channel.
func (g gen) eachPlanarBatch(body func(colours []vec, alpha vec)) {
	v := g.Param("v")
	g.CountDown("batch", g.Len("v"), row.Batch, func() {
		planes := g.Vecs(4, b32)
		g.LD4(v.At(0), planes)
		body(planes[:3], planes[3])
		g.ST4(v.Next(batchBytes), planes)
	})
}

// Premultiply is the twin of generic.premultiply.
func (g gen) Premultiply() {
	g.eachBatch(func(pixels []vec) []vec {
		out := g.Vecs(len(pixels), b32)
		for i, p := range pixels {
			g.FMUL(out[i], p, p.Lane(3))
			g.INS(out[i].Lane(3), p.Lane(3))
		}
		return out
	})
}

// Unpremultiply is the twin of generic.unpremultiply.
func (g gen) Unpremultiply() {
	floor, visible := g.splatParam(b32, "floor"), g.Vec(b32)
	g.eachPlanarBatch(func(colours []vec, alpha vec) {
		g.FCMGT(visible, alpha, floor)
		for _, c := range colours {
			g.FDIV(c, c, alpha)
			g.VAND(c, c, visible)
		}
	})
}

// Clip is the twin of generic.clip.
func (g gen) Clip() {
	zero, one, positive := g.float32(0), g.float32(1), g.Vec(b32)
	limit := func(v, most vec) {
		g.FCMGT(positive, v, zero) // FMAXNM would let a signalling NaN through
		g.VAND(v, v, positive)
		g.FMIN(v, v, most)
	}
	g.eachPlanarBatch(func(colours []vec, alpha vec) {
		g.ifDividing(func() a64.Lane { // as integers, floats that are not negative keep their order
			g.FCMGT(positive, alpha, zero)
			g.VAND(alpha, alpha, positive)
			g.UMAXV(positive, alpha)
			return positive.Lane(0)
		}, one, func() {
			by := g.float32(math.MaxFloat32)
			g.FMIN(by, by, alpha)
			g.FMAX(by, by, one)
			for _, c := range colours {
				g.FDIV(c, c, by)
			}
		})
		limit(alpha, one)
		for _, c := range colours {
			limit(c, alpha)
		}
	})
}

// Over is the twin of generic.over.
func (g gen) Over() {
	under, one, rest := g.Param("under"), g.float32(1), g.Vec(b32)
	g.eachBatch(func(pixels []vec) []vec {
		for i, u := range g.load(batchVecs, b32, under.Next(batchBytes)) {
			g.FSUB(rest, one, pixels[i])
			g.FMUL(u, u, rest.Lane(3))
			g.FADD(pixels[i], pixels[i], u)
		}
		return pixels
	})
}

// Transfer is the twin of generic.transfer, for at least two coefficients.
func (g gen) Transfer() {
	knee, slope, centre := g.splatParam(b32, "knee"), g.splatParam(b32, "slope"), g.splatParam(b32, "centre")
	one, roots, coefs, terms := g.float32(1), g.Param("roots"), g.Param("coefs"), g.Len("coefs")
	kept := g.patternFor("keepAlpha", func(i int, keep bool) int {
		if keep && i >= 12 {
			return 0xff
		}
		return 0
	})
	g.eachBatch(func(xs []vec) []vec {
		us := g.Vecs(len(xs), b32)
		for i, u := range us {
			g.FCMGT(u, one, xs[i])
			g.BSL(u, xs[i], one)
		}
		g.If("root", roots, func() {
			g.Repeat("root", roots, 1, func() {
				for _, u := range us {
					g.FSQRT(u, u)
				}
			})
		})
		for _, u := range us {
			g.FSUB(u, u, centre)
		}
		ys, low, line := g.horner(us, coefs, terms), g.Vec(b32), g.Vec(b32)
		for i, x := range xs {
			g.FCMGT(low, knee, x)
			g.FMUL(line, x, slope)
			g.BIT(ys[i], line, low)
			g.BIT(ys[i], x, kept)
		}
		return ys
	})
}

// horner returns the polynomial of each of us whose terms ≥ 2 coefficients are at coefs.
func (g gen) horner(us []vec, coefs, terms reg) []vec {
	sums, highest, coef := g.Vecs(len(us), b32), g.Vec(b32), g.Vec(b32)
	next, degree := g.copyOf(coefs), g.Reg()
	g.LoadSplat(next.Next(4), highest)
	g.SUB(degree, terms, imm(1))
	g.peeled("term", degree, 1, func(k int) {
		g.LoadSplat(next.Next(4), coef)
		for i, sum := range sums {
			g.FMUL(sum, [...]vec{highest, sum}[k], us[i])
			g.FADD(sum, sum, coef)
		}
	})
	return sums
}
