package neon

import (
	"github.com/resample/resample/internal/row"
)

// Controls is the twin of generic.controls.
func (g gen) Controls() {
	zero, oneSixth, most := g.float32(0), g.float32(1.0/6), g.float32(row.AlmostOne)
	out, in, srcStride := [2]reg{g.Param("dst"), g.bytesParam("dstStride", b32)}, [3]reg{g.Param("src")}, g.bytesParam("srcStride", b32)
	g.ADD(out[1], out[1], out[0])
	in[1] = g.sum(in[0], srcStride)
	in[2] = g.sum(in[1], srcStride)
	do := func(op func(d, a, b vec), a, b vec) vec {
		d := g.Vec(b32)
		op(d, a, b)
		return d
	}
	g.CountDown("vector", g.Param("width"), 4, func() {
		var v [3]vec
		for r, p := range in {
			v[r] = g.load(1, b32, p.Next(vecBytes))[0]
		}
		before, after := do(g.FSUB, v[1], v[0]), do(g.FSUB, v[2], v[1])
		sixth := do(g.FADD, before, after)
		g.FMUL(sixth, sixth, oneSixth)
		third, bad := do(g.FMAX, sixth, do(g.FMIN, do(g.FMAX, before, after), zero)), do(g.FSUB, sixth, sixth)
		g.FMIN(third, third, do(g.FMAX, do(g.FMIN, before, after), zero))
		g.FMUL(third, third, most)
		g.FADD(v[1], v[1], bad)
		g.Store(out[0].Next(vecBytes), do(g.FSUB, v[1], third))
		g.Store(out[1].Next(vecBytes), do(g.FADD, v[1], third))
	})
}

// Transpose is the twin of generic.transpose. It turns a batch of rows by four
// columns at a time, so that it stores whole cache lines.
func (g gen) Transpose() {
	dst, src, cols := g.Param("dst"), g.Param("src"), g.Param("cols")
	dstStride, srcStride := g.bytesParam("dstStride", b32), g.bytesParam("srcStride", b32)
	g.CountDown("strip", g.Param("rows"), row.Batch, func() {
		to, column, from := g.copyOf(dst), g.copyOf(src), g.Reg()
		g.Repeat("columns", cols, 4, func() {
			g.MOV(from, column)
			vs := g.Vecs(row.Batch, b32)
			for _, v := range vs {
				g.Load(from.At(0), v)
				g.ADD(from, from, srcStride)
			}
			for i := 0; i < len(vs); i += 4 {
				g.Scope(func() { g.transpose4(vs[i : i+4]) })
			}
			for c := range 4 {
				g.Store(to.At(0), vs[c], vs[4+c], vs[8+c], vs[12+c])
				g.ADD(to, to, dstStride)
			}
			g.ADD(column, column, imm(vecBytes))
		})
		g.ADD(dst, dst, imm(batchBytes))
		g.MADD(src, srcStride, g.copyOf(imm(row.Batch)), src)
	})
}

// transpose4 transposes four vectors in place.
func (g gen) transpose4(vs []vec) {
	pairs := g.Vecs(4, b32)
	for i, p := range pairs {
		g.TRN(i%2, p, vs[i&^1], vs[i|1])
	}
	for i, v := range vs {
		g.TRN(i/2, v.As(b64), pairs[i%2], pairs[2+i%2])
	}
}
