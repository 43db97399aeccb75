package neon

import (
	"github.com/resample/resample/asm/internal/a64"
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

// grid is the twin of generic.fillGrid.
func (g gen) grid() {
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

// project is the twin of generic.project.
func (g gen) project() {
	xs, ys, cols, n, rows := g.Param("xs"), g.Param("ys"), g.Param("cols"), g.Len("cols"), g.Param("rows")
	zero, one, m, entries := g.float64(0), g.float64(1), g.Vecs(9, b64), g.Param("m")
	for _, v := range m {
		g.LoadSplat(entries.Next(8), v)
	}
	g.CountDown("row", g.Len("rows"), 1, func() {
		next, y, starts := g.copyOf(cols), g.Vec(b64), g.Vecs(3, b64)
		g.LoadSplat(rows.Next(8), y)
		for i, start := range starts {
			g.mulAdd(start, m[3*i+1], y, m[3*i+2])
		}
		g.Repeat("vector", n, 4, func() {
			out, scale, ahead := [][]vec{g.Vecs(2, b64), g.Vecs(2, b64)}, g.Vec(b64), g.Vec(b64)
			for i, x := range g.load(2, b64, next.Next(2*vecBytes)) {
				g.mulAdd(scale, m[6], x, starts[2])
				g.FCMGT(ahead, scale, zero)
				g.FDIV(scale, one, scale)
				g.ORN(scale, scale, ahead) // all ones is a NaN
				for axis, vs := range out {
					g.mulAdd(vs[i], m[3*axis], x, starts[axis])
					g.FMUL(vs[i], vs[i], scale)
				}
			}
			g.Store(xs.Next(2*vecBytes), out[0]...)
			g.Store(ys.Next(2*vecBytes), out[1]...)
		})
	})
}

// promote is the twin of generic.promote.
func (g gen) promote() {
	dst, src := plane{g.Param("dst"), g.bytesParam("dstStride", b64)}, plane{g.Param("src"), g.bytesParam("srcStride", b32)}
	g.eachRow(row.Batch, []plane{dst, src}, func(at []reg) {
		in, out := g.load(batchVecs, b32, at[1].Next(batchBytes)), g.Vecs(2*batchVecs, b64)
		for i, v := range out {
			g.FCVTL(v, in[i/2].Half(i%2))
		}
		g.Store(at[0].Next(2*batchBytes), out...)
	})
}

// returnAcross reduces the lanes of v to the result called name.
func (g gen) returnAcross(name string, reduce func(d, a vec), v vec) {
	r := g.Reg()
	reduce(v, v)
	g.UMOV(r, v.Lane(0))
	g.Return(name, r)
}

// fix is the twin of generic.fix, and rounds by adding the same number.
func (g gen) fix() {
	const magic = 3 << 51
	dst, src := g.Param("dst"), plane{g.Param("src"), g.bytesParam("stride", b64)}
	scale, bias := g.splatParam(b64, "scale"), g.float64(magic)
	g.FSUB(bias, bias, g.splatParam(b64, "origin"))
	floor, ceiling := g.float64(magic-row.FixLimit), g.float64(magic+row.FixLimit)
	lo, hi := g.constant(b32, row.FixLimit), g.constant(b32, -row.FixLimit)
	g.eachRow(8, []plane{src}, func(at []reg) {
		vs := g.load(4, b64, at[0].Next(4*vecBytes))
		for _, v := range vs {
			g.mulAdd(v, v, scale, bias)
			g.FMAXNM(v, v, floor)
			g.FMIN(v, v, ceiling)
		}
		fixed := g.halved(vs, b32, 0)
		for _, v := range fixed {
			g.SMIN(lo, lo, v)
			g.SMAX(hi, hi, v)
		}
		g.Store(dst.Next(2*vecBytes), fixed...)
	})
	g.returnAcross("lo", g.SMINV, lo)
	g.returnAcross("hi", g.SMAXV, hi)
}

// smallerStep is the twin of generic.smallerStep. It destroys b and returns a.
func (g gen) smallerStep(v, a, b, missing vec) vec {
	for _, step := range []vec{a, b} {
		g.FSUB(step, step, v)
		g.FMUL(step, step, step)
	}
	g.FMINNM(a, a, b)
	g.FCMGT(b, missing, a)
	g.VAND(a, a, b)
	return a
}

// stretch is the twin of generic.stretch.
func (g gen) stretch() {
	dst, src := g.Param("dst"), plane{g.Param("src"), g.bytesParam("stride", b64)}
	missing, slack, one, greatest := g.float64(row.MissingStep), g.float32(1+2*row.StretchSlack), g.float32(1), g.float32(1)
	g.ADD(src.at, src.at, imm(8))
	g.eachRow(4, []plane{src}, func(at []reg) {
		middle := g.sum(at[0], src.stride)
		four := func(m a64.Mem) []vec { return g.load(2, b64, m) }
		here, below := four(middle.At(0)), four(g.sum(middle, src.stride).At(0))
		left, right := four(g.sum(middle, imm(-8)).At(0)), four(g.sum(middle, imm(8)).At(0))
		above := four(at[0].Next(2 * vecBytes))
		for i, v := range here {
			g.FADD(v, g.smallerStep(v, left[i], right[i], missing), g.smallerStep(v, above[i], below[i], missing))
		}
		s, eased := g.narrowed(here, b32, g.FCVTN)[0], g.Vec(b32)
		g.FSQRT(s, s)
		g.FADD(eased, s, s)
		g.FSUB(eased, eased, slack)
		g.FMIN(s, s, eased)
		g.FMAX(s, s, one)
		g.FMAX(greatest, greatest, s)
		g.Store(dst.Next(vecBytes), s)
	})
	g.returnAcross("ret", g.FMAXV, greatest)
}
