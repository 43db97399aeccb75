package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// colorMatrix is a row.ColorMatrix in registers.
type colorMatrix struct {
	gen
	entries []vec // the first eight
	biases  []vec
	shift   vec
}

func (g gen) colorMatrix() colorMatrix {
	from := g.Param("m")
	m := colorMatrix{g, g.load(2, b32, from.At(0)), g.Vecs(3, b32), g.Vec(b32)}
	g.LoadSplat(g.sum(from, imm(4*row.RedBias)).At(0), m.biases...)
	g.LoadSplat(g.sum(from, imm(4*row.MatrixShift)).At(0), m.shift)
	g.VNEG(m.shift, m.shift)
	return m
}

// apply sets one half of each of rgb from that half of each of the planes Y, Cb and Cr.
func (g colorMatrix) apply(rgb, planes []vec, half int) {
	in, out := g.Vecs(3, b32), g.Vecs(3, b32)
	for i, v := range in {
		g.SXTL(v, planes[i].Half(half))
	}
	y, cb, cr := in[0], in[1], in[2]
	g.VMUL(y, y, laneOf(g.entries, b32, row.Luma))
	for c, v := range out {
		g.VADD(v, y, g.biases[c])
	}
	g.MLA(out[0], cr, laneOf(g.entries, b32, row.RedCr))
	g.MLA(out[1], cb, laneOf(g.entries, b32, row.GreenCb))
	g.MLA(out[1], cr, laneOf(g.entries, b32, row.GreenCr))
	g.MLA(out[2], cb, laneOf(g.entries, b32, row.BlueCb))
	for c, v := range out {
		g.SSHL(v, v, g.shift)
		g.SQXTN(rgb[c].Half(half), v)
	}
}

// convert sets rgb, 16 pixels of each channel, from the planes Y, Cb and Cr of each eight.
func (g colorMatrix) convert(rgb []vec, eight func(part int) []vec) {
	for part := range 2 {
		g.Scope(func() {
			planes, words := eight(part), g.Vecs(3, b16)
			for half := range 2 {
				g.Scope(func() { g.apply(words, planes, half) })
			}
			for c, v := range words {
				g.SQXTUN(rgb[c].Half(part), v)
			}
		})
	}
}

// YCbCr is the twin of generic.yCbCr, for at least 16 pixels.
func (g gen) YCbCr() {
	dst, m := g.Param("dst"), g.colorMatrix()
	sources, rgb, alpha := []reg{g.Param("y"), g.Param("cb"), g.Param("cr")}, g.Vecs(3, b8), g.constant(b8, math.MaxUint8)
	g.overlapping(g.Len("y"), vecBytes, func(i reg) {
		var planes [2][]vec
		for _, src := range sources {
			vs := g.loadAt(2, b16, src, i)
			planes[0], planes[1] = append(planes[0], vs[0]), append(planes[1], vs[1])
		}
		m.convert(rgb, func(part int) []vec { return planes[part] })
		g.ST4(g.sum(dst, i.Times(b32)).At(0), append(rgb, alpha))
	})
}

// FloatYCbCr is the twin of generic.floatYCbCr.
func (g gen) FloatYCbCr() {
	dst, y, cb, cr, gray := g.Param("dst"), g.Param("y"), g.Param("cb"), g.Param("cr"), g.float32(row.FloatNoChroma)
	redCr, greenCb, greenCr, blueCb := g.float32(row.FloatRedCr), g.float32(row.FloatGreenCb), g.float32(row.FloatGreenCr), g.float32(row.FloatBlueCb)
	rgba := append(g.Vecs(3, b32), g.float32(1))
	g.overlapping(g.Len("y"), 4, func(i reg) {
		offset := g.Reg()
		g.LSL(offset, i, imm(b32))
		luma, blue, red := g.loadPlus(b32, y, offset), g.loadPlus(b32, cb, offset), g.loadPlus(b32, cr, offset)
		g.FSUB(blue, blue, gray)
		g.FSUB(red, red, gray)
		g.FMUL(rgba[0], red, redCr)
		g.FADD(rgba[0], luma, rgba[0])
		g.FMUL(rgba[2], blue, blueCb)
		g.FADD(rgba[2], luma, rgba[2])
		g.FMUL(blue, blue, greenCb)
		g.FMUL(red, red, greenCr)
		g.FADD(rgba[1], blue, red)
		g.FSUB(rgba[1], luma, rgba[1])
		g.ST4(g.sum(dst, offset.Times(b32)).At(0), rgba)
	})
}

// FromPlanes is the twin of generic.fromPlanes, for at least 16 pixels. It has a loop for each shift.
func (g gen) FromPlanes() {
	dst, y, cb, cr, alpha, m := g.Param("dst"), g.Param("y"), g.Param("cb"), g.Param("cr"), g.Param("alpha"), g.colorMatrix()
	chroma := func(plane, i reg, shift int) vec {
		if shift == 0 {
			return g.loadPlus(b8, plane, i)
		}
		cell, v := g.Reg(), g.Vec(b8)
		g.LSR(cell, i, imm(shift))
		g.LoadFirst(g.sum(plane, cell).At(0), v.As([...]size{1: b64, 2: b32}[shift]))
		for range shift {
			g.ZIP(0, v, v, v)
		}
		return v
	}
	loop := func(shift int) func() {
		return func() {
			g.overlapping(g.Len("y"), vecBytes, func(i reg) {
				rgba := append(g.Vecs(3, b8), g.loadPlus(b8, alpha, i))
				planes := []vec{g.loadPlus(b8, y, i), chroma(cb, i, shift), chroma(cr, i, shift)}
				m.convert(rgba, func(part int) []vec {
					words := g.Vecs(3, b16)
					for c, v := range words {
						g.USHLL(v, planes[c].Half(part), 0)
					}
					return words
				})
				g.ST4(g.sum(dst, i.Times(b32)).At(0), rgba)
			})
		}
	}
	g.Switch(g.Param("shift"), loop(1), a64.Case{Name: "full", Value: 0, Body: loop(0)}, a64.Case{Name: "quarter", Value: 2, Body: loop(2)})
}
