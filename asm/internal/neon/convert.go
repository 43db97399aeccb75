package neon

import (
	"math"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// This file has the conversions from RGBA to other layouts and kinds of alpha.

// channels returns red, green, blue and alpha of the next 16 pixels, and moves from past them.
func (g gen) channels(from reg) []vec {
	rgba := g.Vecs(4, b8)
	g.LD4(from.Next(4*vecBytes), rgba)
	return rgba
}

// words returns a vector whose first 16-bit lanes hold values.
func (g gen) words(values ...int) vec {
	return g.pattern(func(i int) int { return values[i/2%len(values)] >> (i % 2 * 8) }).As(b16)
}

// ToLuma is the twin of generic.toLuma, for at least 16 pixels.
func (g gen) ToLuma() {
	dst, src, weights := g.Param("dst"), g.Param("src"), g.words(row.LumaOfRed, row.LumaOfGreen, row.LumaOfBlue)
	g.overlapping(g.Len("dst"), vecBytes, func(i reg) {
		rgba, sums, wide := g.channels(g.sum(src, i.Times(b32))), g.Vecs(4, b32), g.Vecs(2, b16)
		for c, channel := range rgba[:3] {
			for half, v := range wide {
				g.USHLL(v, channel.Half(half), 0)
			}
			for n, sum := range sums {
				g.unsignedProduct(c)(sum, wide[n/2].Half(n%2), weights.Lane(c))
			}
		}
		g.storeAt(dst, i, b8, g.halved(g.narrowed(sums, b16, g.roundedBy(row.LumaBits)), b8, 0))
	})
}

// FloatLuma is the twin of generic.floatLuma, for at least four pixels.
func (g gen) FloatLuma() {
	dst, src, ofRed, ofBlue := g.Param("dst"), g.Param("src"), g.float32(row.FloatOfRed), g.float32(row.FloatOfBlue)
	g.overlapping(g.Len("dst"), 4, func(i reg) {
		rgba, isGray, offset := g.Vecs(4, b32), g.Vec(b32), g.Reg()
		g.LSL(offset, i, imm(4))
		g.LD4(g.sum(src, offset).At(0), rgba)
		red, green, blue, luma := rgba[0], rgba[1], rgba[2], rgba[3]
		g.FCMEQ(isGray, red, green)
		g.FCMEQ(luma, blue, green)
		g.VAND(isGray, isGray, luma)
		g.FSUB(red, red, green)
		g.FSUB(blue, blue, green)
		g.FMUL(red, red, ofRed)
		g.FMUL(blue, blue, ofBlue)
		g.FADD(luma, red, blue)
		g.FADD(luma, green, luma)
		g.BIT(luma, green, isGray)
		g.storeAt(dst, i, b32, []vec{luma})
	})
}

// lessGreen sets red and blue, two vectors each, to those channels less green, added
// up over the next 16 cells of two rows. A cell is 1<<shift pixels wide.
func (g gen) lessGreen(red, blue []vec, top, bottom reg, shift int) {
	if shift > 0 {
		for half := range 2 {
			g.Scope(func() {
				reds, blues := g.Vecs(2, b16), g.Vecs(2, b16)
				g.lessGreen(reds, blues, top, bottom, shift-1)
				g.ADDP(red[half], reds[0], reds[1])
				g.ADDP(blue[half], blues[0], blues[1])
			})
		}
		return
	}
	g.Scope(func() {
		above, below, other := g.channels(top), g.channels(bottom), g.Vec(b16)
		for n, sums := range [][]vec{red, blue} {
			for half, sum := range sums {
				g.USUBL(sum, above[2*n].Half(half), above[1].Half(half))
				g.USUBL(other, below[2*n].Half(half), below[1].Half(half))
				g.VADD(sum, sum, other)
			}
		}
	})
}

// ToChroma is the twin of generic.toChroma, for at least 16 cells. It has a loop for each shift.
func (g gen) ToChroma() {
	planes, top, bottom := []reg{g.Param("cb"), g.Param("cr")}, g.Param("top"), g.Param("bottom")
	weights := g.words(row.CbOfRed, row.CbOfBlue, row.CrOfRed, row.CrOfBlue)
	g.cases("shift", g.Param("shift"), []int{1, 0, 2}, func(shift int) {
		bias := g.constant(b32, row.ChromaBias<<(shift+1))
		g.overlapping(g.Len("cb"), vecBytes, func(i reg) {
			red, blue, offset := g.Vecs(2, b16), g.Vecs(2, b16), g.Reg()
			g.LSL(offset, i, imm(2+shift))
			g.lessGreen(red, blue, g.sum(top, offset), g.sum(bottom, offset), shift)
			for p, plane := range planes {
				g.Scope(func() {
					sums := g.Vecs(4, b32)
					for n, sum := range sums {
						g.VMOV(sum, bias)
						g.SMLAL(sum, red[n/2].Half(n%2), weights.Lane(2*p))
						g.SMLAL(sum, blue[n/2].Half(n%2), weights.Lane(2*p+1))
					}
					whole := g.narrowed(sums, b16, func(d a64.Half, v vec) { g.SQSHRUN(d, v, row.ChromaBits+shift+1) })
					g.storeAt(plane, i, b8, g.narrowed(whole, b8, g.UQXTN))
				})
			}
		})
	})
}

// eachColour stores in dst the pixels of src, 16 at a time. The function that
// forAlpha returns changes each channel of their colour, unless they are all opaque.
func (g gen) eachColour(forAlpha func(alpha vec) func(colour vec)) {
	dst, src, opaque := g.Param("dst"), g.Param("src"), g.constant(b8, math.MaxUint8)
	g.overlapping(g.Len("dst"), 4*vecBytes, func(i reg) {
		rgba := g.channels(g.sum(src, i))
		lack := g.Vec(b8)
		g.VEOR(lack, rgba[3], opaque)
		g.If("translucent", g.anySet(lack), func() {
			change := forAlpha(rgba[3])
			for _, colour := range rgba[:3] {
				g.Scope(func() { change(colour) })
			}
		})
		g.ST4(g.sum(dst, i).At(0), rgba)
	})
}

// MultiplyAlpha is the twin of generic.multiplyAlpha, for at least 16 pixels.
func (g gen) MultiplyAlpha() {
	g.eachColour(func(alpha vec) func(vec) {
		return func(colour vec) {
			products, carry := g.Vecs(2, b16), g.Vec(b16)
			for half, p := range products {
				g.UMULL(p, colour.Half(half), alpha.Half(half))
				g.URSHR(carry, p, 8)
				g.VADD(p, p, carry)
			}
			for half, p := range products {
				g.RSHRN(colour.Half(half), p, 8)
			}
		}
	})
}

// DivideAlpha is the twin of generic.divideAlpha, for at least 16 pixels.
func (g gen) DivideAlpha() {
	one, full := g.float32(1), g.float32(math.MaxUint8)
	var spread [4]vec
	for part := range spread {
		spread[part] = g.pattern(func(i int) int { return [4]int{4*part + i/4, none, none, none}[i%4] })
	}
	floats := func(bytes vec) []vec {
		vs := g.Vecs(4, b32)
		for part, v := range vs {
			g.TBL(v, bytes, spread[part])
			g.UCVTF(v, v)
		}
		return vs
	}
	g.eachColour(func(alpha vec) func(vec) {
		scales := floats(alpha)
		for _, v := range scales {
			g.FMAX(v, v, one)
			g.FDIV(v, full, v)
		}
		return func(colour vec) {
			g.UMIN(colour, colour, alpha)
			vs := floats(colour)
			for part, v := range vs {
				g.FMUL(v, v, scales[part])
				g.FCVTNS(v, v)
			}
			words := g.halved(vs, b16, 0)
			g.UZP(0, colour, words[0], words[1])
		}
	})
}
