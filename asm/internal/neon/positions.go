package neon

import (
	"github.com/resample/resample/internal/row"
)

// The routines in this file work on blocks: at least one row, of a positive
// number of batches.

// A plane is a pointer into a block, and the bytes between its rows.
type plane struct{ at, stride reg }

// eachRow runs body for each step elements of a block of the parameters width
// and height. It gets a pointer into each plane's row, and moves them on itself.
func (g gen) eachRow(step int, planes []plane, body func(at []reg)) {
	n := g.Param("width")
	g.CountDown("row", g.Param("height"), 1, func() {
		var at []reg
		for _, p := range planes {
			at = append(at, g.copyOf(p.at))
			g.ADD(p.at, p.at, p.stride)
		}
		g.Repeat("vector", n, step, func() { body(at) })
	})
}

// Grid is the twin of generic.grid.
func (g gen) Grid() {
	dst, cols, n, rows := g.Param("dst"), g.Param("cols"), g.Len("cols"), g.Param("rows")
	g.CountDown("row", g.Len("rows"), 1, func() {
		next, offset := g.copyOf(cols), g.Vec(b32)
		g.LoadSplat(rows.Next(4), offset)
		g.Repeat("vector", n, row.Batch, func() {
			vs := g.load(batchVecs, b32, next.Next(batchBytes))
			for _, v := range vs {
				g.VADD(v, v, offset)
			}
			g.Store(dst.Next(batchBytes), vs...)
		})
	})
}

// mulAdd sets d = a×b + c, rounded twice. d must not be c.
func (g gen) mulAdd(d, a, b, c vec) {
	g.FMUL(d, a, b)
	g.FADD(d, d, c)
}

// eachProjected runs body for each four points of a block. body gets the
// function that gives row r of m times the first (0) or the second (1) two.
func (g gen) eachProjected(body func(sum func(r, pair int) vec)) {
	cols, n, rows, m, entries := g.Param("cols"), g.Len("cols"), g.Param("rows"), g.Vecs(3, b64), g.Param("m")
	entry := func(d vec, r, c int) { g.Scope(func() { g.LoadSplat(g.sum(entries, imm(8*(3*r+c))).At(0), d) }) }
	for r, v := range m {
		entry(v, r, 0)
	}
	g.CountDown("row", g.Len("rows"), 1, func() {
		next, starts := g.copyOf(cols), g.Vecs(3, b64)
		g.Scope(func() {
			y, constant := g.Vec(b64), g.Vec(b64)
			g.LoadSplat(rows.Next(8), y)
			for r, start := range starts {
				entry(start, r, 1)
				entry(constant, r, 2)
				g.mulAdd(start, start, y, constant)
			}
		})
		g.Repeat("vector", n, 4, func() {
			points := g.load(2, b64, next.Next(2*vecBytes))
			body(func(r, pair int) vec {
				v := g.Vec(b64)
				g.mulAdd(v, m[r], points[pair], starts[r])
				return v
			})
		})
	})
}

// scaledPairs returns row r of m times four points, each pair times its scale.
func (g gen) scaledPairs(sum func(r, pair int) vec, r int, scales []vec) []vec {
	vs := []vec{sum(r, 0), sum(r, 1)}
	for i, v := range vs {
		g.FMUL(v, v, scales[i])
	}
	return vs
}

// Project is the twin of generic.project.
func (g gen) Project() {
	out, zero, one := []reg{g.Param("xs"), g.Param("ys")}, g.float64(0), g.float64(1)
	g.eachProjected(func(sum func(r, pair int) vec) {
		scales, ahead := []vec{sum(2, 0), sum(2, 1)}, g.Vec(b64)
		for _, scale := range scales {
			g.FCMGT(ahead, scale, zero)
			g.FDIV(scale, one, scale)
			g.ORN(scale, scale, ahead) // all ones is a NaN
		}
		for axis, p := range out {
			g.Store(p.Next(2*vecBytes), g.scaledPairs(sum, axis, scales)...)
		}
	})
}

// Promote is the twin of generic.promote.
func (g gen) Promote() {
	dst, src := plane{g.Param("dst"), g.bytesParam("dstStride", b64)}, plane{g.Param("src"), g.bytesParam("srcStride", b32)}
	g.eachRow(row.Batch, []plane{dst, src}, func(at []reg) {
		g.Store(at[0].Next(2*batchBytes), g.promoted(g.load(batchVecs, b32, at[1].Next(batchBytes)))...)
	})
}

// promoted returns float32 lanes as float64.
func (g gen) promoted(in []vec) []vec {
	out := g.Vecs(2*len(in), b64)
	for i, v := range out {
		g.FCVTL(v, in[i/2].Half(i%2))
	}
	return out
}

// returnAcross reduces the lanes of v to the result called name.
func (g gen) returnAcross(name string, reduce func(d, a vec), v vec) {
	r := g.Reg()
	reduce(v, v)
	g.UMOV(r, v.Lane(0))
	g.Return(name, r)
}

// Fix is the twin of generic.fix, and rounds by adding the same number.
func (g gen) Fix() {
	const magic = 3 << 51
	bias, scale := g.splatParam(b64, "origin"), g.splatParam(b64, "scale")
	g.Scope(func() { g.FSUB(bias, g.float64(magic), bias) })
	floor, ceiling := g.float64(magic-row.FixLimit), g.float64(magic+row.FixLimit)
	lo, hi := g.constant(b32, row.FixLimit), g.constant(b32, -row.FixLimit)
	dst, src := g.Param("dst"), plane{g.Param("src"), g.bytesParam("stride", b64)}
	g.eachRow(8, []plane{src}, func(at []reg) {
		vs := g.load(4, b64, at[0].Next(4*vecBytes))
		for _, v := range vs {
			g.mulAdd(v, v, scale, bias)
			g.FMAXNM(v, v, floor)
			g.FMIN(v, v, ceiling)
		}
		for _, v := range g.halved(vs, b32, 0) {
			g.SMIN(lo, lo, v)
			g.SMAX(hi, hi, v)
			g.Store(dst.Next(vecBytes), v)
		}
	})
	g.returnAcross("lo", g.SMINV, lo)
	g.returnAcross("hi", g.SMAXV, hi)
}

// Blend is the twin of generic.blend.
func (g gen) Blend() {
	dst, dstStride, src, srcStride := g.Param("dst"), g.bytesParam("dstStride", b64), g.Param("src"), g.bytesParam("srcStride", b64)
	width, factors, n := g.Param("width"), g.Param("factors"), g.Len("factors")
	g.AND(n, n, imm(-4))
	g.CountDown("row", n, 4, func() {
		f, out, column := g.Vecs(4, b64), g.copyOf(dst), g.copyOf(src)
		g.LoadSplat(factors.Next(32), f...)
		g.Repeat("vector", width, 8, func() {
			at := g.copyOf(column)
			sums := g.load(4, b64, at.At(0))
			for _, sum := range sums {
				g.FMUL(sum, sum, f[0])
			}
			for _, factor := range f[1:] {
				g.ADD(at, at, srcStride)
				for i, v := range g.load(4, b64, at.At(0)) {
					g.FMUL(v, v, factor)
					g.FADD(sums[i], sums[i], v)
				}
			}
			g.Store(out.Next(4*vecBytes), sums...)
			g.ADD(column, column, imm(4*vecBytes))
		})
		g.ADD(dst, dst, dstStride)
	})
}
