package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// colorMatrix returns the function that makes RGBA pixels from 32-bit samples, by the argument m.
func (g *gen) colorMatrix() func(y, cb, cr, alpha vector) vector {
	interleave, matrix := g.pattern(1, 0, 4, 8, 12), integer("m")
	var m [len(row.ColorMatrix{})]vector
	for i := range m {
		m[i] = g.do(VPBROADCASTD, at(matrix).Offset(4*i))
	}
	return func(y, cb, cr, alpha vector) vector {
		VPMULLD(m[row.Luma], y, y)
		channel := func(bias int, chroma vector) vector {
			VPADDD(y, chroma, chroma)
			VPADDD(m[bias], chroma, chroma)
			return g.do(VPSRAVD, m[row.MatrixShift], chroma)
		}
		ba := g.do(VPACKSSDW, alpha, channel(row.BlueBias, g.do(VPMULLD, m[row.BlueCb], cb)))
		green := channel(row.GreenBias, g.do(VPADDD, g.do(VPMULLD, m[row.GreenCb], cb), g.do(VPMULLD, m[row.GreenCr], cr)))
		rg := g.do(VPACKSSDW, green, channel(row.RedBias, g.do(VPMULLD, m[row.RedCr], cr)))
		return g.do(VPSHUFB, interleave, g.do(VPACKUSWB, ba, rg))
	}
}

// YCbCr is the twin of generic.yCbCr.
func (g *gen) YCbCr() {
	convert, dst, y, cb, cr := g.colorMatrix(), base("dst"), base("y"), base("cb"), base("cr")
	g.each(length("y"), g.lanes(), func(i scalar) {
		sample := func(plane scalar) vector { return g.do(VPMOVSXWD, index(plane, i, 2)) }
		VMOVUPS(convert(sample(y), sample(cb), sample(cr), g.dwords(math.MaxUint8)), index(dst, i, 4))
	})
}

// FloatYCbCr is the twin of generic.floatYCbCr.
func (g *gen) FloatYCbCr() {
	dst, y, cb, cr, gray, one := base("dst"), base("y"), base("cb"), base("cr"), g.floats(row.FloatNoChroma), g.floats(1)
	redCr, greenCb, greenCr, blueCb := g.floats(row.FloatRedCr), g.floats(row.FloatGreenCb), g.floats(row.FloatGreenCr), g.floats(row.FloatBlueCb)
	var pixels []byte // in the order that transposeLanes undoes
	for i := range g.lanes() {
		pixels = append(pixels, byte(i%4*g.lanes()/4+i/4))
	}
	order := g.indices(4, pixels...)
	g.each(length("y"), g.lanes(), func(i scalar) {
		sample := func(plane scalar) vector { return g.do(VPERMPS, index(plane, i, 4), order) }
		luma, blue, red := sample(y), g.do(VSUBPS, gray, sample(cb)), g.do(VSUBPS, gray, sample(cr))
		green := g.do(VSUBPS, g.do(VADDPS, g.do(VMULPS, greenCr, red), g.do(VMULPS, greenCb, blue)), luma)
		out := address(index(address(index(dst, i, 8)), i, 8))
		for n, v := range g.transposeLanes([4]vector{g.do(VADDPS, g.do(VMULPS, redCr, red), luma), green, g.do(VADDPS, g.do(VMULPS, blueCb, blue), luma), one}) {
			VMOVUPS(v, at(out).Offset(n*g.size))
		}
	})
}

// FromPlanes is the twin of generic.fromPlanes. It has a loop for each shift.
func (g *gen) FromPlanes() {
	convert, dst, y, cb, cr, alpha := g.colorMatrix(), base("dst"), base("y"), base("cb"), base("cr"), base("alpha")
	laterY, laterCb, laterCr := later("y", "lumaAhead"), later("cb", "chromaAhead"), later("cr", "chromaAhead")
	done := g.label("done")
	for shift := range 3 {
		other := g.label("other_shift")
		CMPQ(arg("shift"), U8(shift))
		JNE(other)
		var order []byte
		for i := range g.lanes() {
			order = append(order, byte(i>>shift), none, none, none)
		}
		g.each(length("y"), g.lanes(), func(i scalar) {
			cell := clone(i)
			SHRQ(U8(shift), cell)
			PREFETCHT0(index(laterY, i, 1))
			PREFETCHT0(index(laterCb, cell, 1))
			PREFETCHT0(index(laterCr, cell, 1))
			sample := func(plane scalar) vector { return g.do(VPMOVZXBD, index(plane, i, 1)) }
			chroma := func(plane scalar) vector {
				if shift == 0 {
					return sample(plane)
				}
				broadcast := map[int]func(...Op){2: VPBROADCASTW, 4: VPBROADCASTD, 8: VPBROADCASTQ}[g.lanes()>>shift]
				return g.do(VPSHUFB, g.data(order), g.do(broadcast, index(plane, cell, 1)))
			}
			VMOVUPS(convert(sample(y), chroma(cb), chroma(cr), sample(alpha)), index(dst, i, 4))
		})
		JMP(done)
		place(other)
	}
	place(done)
}
