package neon

import (
	"math"

	"github.com/resample/resample/internal/row"
)

// A colour of row.DrawOps takes 64 bits, as a float64 does, and an octet of either takes octetVecs vectors.
const (
	alphaChannel = 3
	octetBytes   = 8 * row.Octet
	octetVecs    = octetBytes / vecBytes
)

// wordPicker returns the TBL index that sets each 64-bit lane to the word that from gives for it.
func (g gen) wordPicker(from func(lane int) int) vec {
	return g.pattern(func(i int) int {
		if i%8 >= 2 {
			return none
		}
		return 2*from(i/8) + i%8
	})
}

// channelReader returns the function that sets d to a channel of two colours, as float64.
func (g gen) channelReader() func(d, colors vec, channel int) {
	var pickers [4]vec
	for c := range pickers {
		pickers[c] = g.wordPicker(func(lane int) int { return 4*lane + c })
	}
	return func(d, colors vec, c int) {
		g.TBL(d, colors, pickers[c])
		g.UCVTF(d, d)
	}
}

// clippedWords truncates vectors of float64, four at a time, to words. It spoils vs.
func (g gen) clippedWords(vs []vec) []vec {
	for _, v := range vs {
		g.FCVTZS(v, v)
	}
	var words []vec
	for ; len(vs) > 0; vs = vs[4:] {
		for i, v := range vs[:4] {
			g.SQXTN(vs[i&2].As(b32).Half(i%2), v)
		}
		for half := range 2 {
			g.SQXTUN(vs[0].As(b16).Half(half), vs[2*half].As(b32))
		}
		words = append(words, vs[0].As(b16))
	}
	return words
}

// ToColors is the twin of generic.toColors, for at least an octet.
func (g gen) ToColors() {
	dst, src := g.Param("dst"), g.Param("src")
	g.overlapping(g.Len("dst"), row.Octet, func(i reg) {
		pixels, colors := g.loadAt(octetVecs/2, b32, src, i), g.Vecs(octetVecs, b8)
		for k, v := range colors {
			g.ZIP(k%2, v, pixels[k/2], pixels[k/2])
		}
		g.storeAt(dst, i, b64, colors)
	})
}

// FromColors is the twin of generic.fromColors, for at least an octet.
func (g gen) FromColors() {
	dst, src := g.Param("dst"), g.Param("src")
	g.overlapping(g.Len("src"), row.Octet, func(i reg) {
		g.storeAt(dst, i, b32, g.halved(g.loadAt(octetVecs, b64, src, i), b8, 1))
	})
}

// PlanesToColors is the twin of generic.planesToColors, for at least a batch.
func (g gen) PlanesToColors() {
	dst, y, chroma := g.Param("dst"), g.Param("y"), []reg{g.Param("cb"), g.Param("cr")}
	redOfCr, greenOfCb := g.constant(b32, row.RedOfCr), g.constant(b32, row.GreenOfCb)
	greenOfCr, blueOfCb := g.constant(b32, row.GreenOfCr), g.constant(b32, row.BlueOfCb)
	middle, rgba := g.constant(b32, 128), append(g.Vecs(3, b16), g.constant(b16, math.MaxUint16))
	// spreaders give each four pixels of a batch their byte, so many times over in 32 bits.
	spreaders := func(shift, copies int) (quarters [batchVecs]vec) {
		for q := range quarters {
			quarters[q] = g.pattern(func(i int) int {
				if i%4 >= copies {
					return none
				}
				return (4*q + i/4) >> shift
			})
		}
		return quarters
	}
	ofLuma := spreaders(0, 3)
	g.cases("shift", g.Param("shift"), []int{1, 0, 2}, func(shift int) {
		ofChroma := spreaders(shift, 1)
		g.overlapping(g.Len("dst"), row.Batch, func(i reg) {
			luma, cells, cell, to := g.loadPlus(b8, y, i), g.Vecs(2, b8), g.Reg(), g.sum(dst, i.Times(b64))
			g.LSR(cell, i, imm(shift))
			for p, v := range cells {
				if shift == 0 {
					g.LoadIndexed(chroma[p], cell, v)
				} else {
					g.LoadFirst(g.sum(chroma[p], cell).At(0), v.As(b64+1-size(shift)))
				}
			}
			centred, rgb := g.Vecs(2, b32), g.Vecs(3, b32)
			for q := range batchVecs {
				for p, v := range centred {
					g.TBL(v, cells[p], ofChroma[q])
					g.VSUB(v, v, middle)
				}
				for _, v := range rgb {
					g.TBL(v, luma, ofLuma[q])
				}
				g.MLA(rgb[0], centred[1], redOfCr)
				g.MLA(rgb[1], centred[0], greenOfCb)
				g.MLA(rgb[1], centred[1], greenOfCr)
				g.MLA(rgb[2], centred[0], blueOfCb)
				for c, v := range rgb {
					g.SQSHRUN(rgba[c].Half(q%2), v, 8)
				}
				if q%2 == 1 {
					g.ST4(to.Next(octetBytes), rgba)
				}
			}
		})
	})
}

// andAll returns the AND of the vectors of the parameter v, which has at least 64 bytes.
func (g gen) andAll(element size) vec {
	v, all := g.Param("v"), g.constant(b64, -1)
	g.overlapping(g.Len("v"), octetBytes/element.Bytes(), func(i reg) {
		vs := g.loadAt(octetVecs, element, v, i)
		for _, other := range vs[1:] {
			g.VAND(vs[0], vs[0], other)
		}
		g.VAND(all, all, vs[0])
	})
	return all
}

// SolidColors is the twin of generic.solidColors, for at least an octet.
func (g gen) SolidColors() { g.returnLackingAlpha(g.andAll(b64)) }

// SolidBytes is the twin of generic.solidBytes, for at least two octets of whole pixels.
func (g gen) SolidBytes() { g.returnLackingAlpha(g.alphasAsColors(g.andAll(b8))) }

// alphasAsColors makes the alphas of each two RGBA pixels that of a colour, in place.
func (g gen) alphasAsColors(v vec) vec {
	g.TBL(v, v, g.pattern(func(i int) int { return i&8 + 3 + i%2*4 }))
	return v
}

// returnLackingAlpha makes the result the bits that the alpha of either colour in all lacks.
func (g gen) returnLackingAlpha(all vec) {
	first, second := g.Reg(), g.Reg()
	g.UMOV(first, all.Lane(0))
	g.UMOV(second, all.Lane(1))
	g.AND(first, first, second)
	g.LSR(first, first, 48)
	g.EOR(first, first, imm(math.MaxUint16))
	g.Return("ret", first)
}

// fade sets the words v to v×k/0xffff. That is the product's high half, plus the carry of its two halves and one.
func (g gen) fade(v, k vec) {
	g.Scope(func() {
		low := g.Vec(b16)
		g.VMUL(low, v, k)
		g.mulHigh(v, v, k)
		g.URHADD(low, low, v)
		g.USHR(low, low, 15)
		g.VADD(v, v, low)
	})
}

// changeColors runs body on each octet of the parameter v, with the alphas of another spread over their colours.
func (g gen) changeColors(other string, body func(colors, alphas []vec)) {
	v, from, spreader := g.Param("v"), g.Param(other), g.pattern(func(i int) int { return i | 6 })
	g.CountDown("octet", g.Len("v"), row.Octet, func() {
		colors, alphas := g.load(octetVecs, b16, v.At(0)), g.load(octetVecs, b16, from.Next(octetBytes))
		for _, a := range alphas {
			g.TBL(a, a, spreader)
		}
		body(colors, alphas)
		g.Store(v.Next(octetBytes), colors...)
	})
}

// MaskColors is the twin of generic.maskColors.
func (g gen) MaskColors() {
	keep := g.splatParam(b64, "keep")
	g.changeColors("mask", func(colors, alphas []vec) {
		for k, a := range alphas {
			g.VORR(a, a, keep)
			g.fade(colors[k], a)
		}
	})
}

// CompositeColors is the twin of generic.compositeColors.
func (g gen) CompositeColors() {
	under, ones := g.Param("under"), g.constant(b64, -1)
	g.changeColors("cover", func(colors, alphas []vec) {
		for k, shown := range g.load(octetVecs, b16, under.Next(octetBytes)) {
			g.VEOR(alphas[k], alphas[k], ones)
			g.fade(shown, alphas[k])
			g.VADD(colors[k], colors[k], shown)
		}
	})
}

// StraightenColors is the twin of generic.straightenColors. It rounds quotients as the x86 routine explains.
func (g gen) StraightenColors() {
	v, channel, ifClear := g.Param("v"), g.channelReader(), g.splatParam(b64, "ifClear")
	zero, full, rounder := g.float64(0), g.float64(math.MaxUint16), g.float64(1<<36)
	// The table is the quotients of three channels, and then the colours.
	joiner := g.pattern(func(i int) int {
		if c := i % 8 / 2; c < alphaChannel {
			return c*vecBytes + i&8 + 2 + i%2
		}
		return alphaChannel*vecBytes + i
	})
	g.CountDown("pair", g.Len("v"), 2, func() {
		table, factor, isClear := g.Vecs(4, b8), g.Vec(b64), g.Vec(b64)
		colors := table[alphaChannel]
		g.Load(v.At(0), colors)
		channel(factor, colors, alphaChannel)
		g.FCMEQ(isClear, factor, zero)
		g.FDIV(factor, full, factor)
		g.BIT(factor, ifClear, isClear)
		for c := range alphaChannel {
			quotient := table[c].As(b64)
			channel(quotient, colors, c)
			g.FMUL(quotient, quotient, factor)
			g.FADD(quotient, quotient, rounder)
		}
		g.TBLs(factor, table, joiner)
		g.Store(v.Next(vecBytes), factor)
	})
}
