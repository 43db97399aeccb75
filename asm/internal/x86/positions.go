package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// eachColumn runs body for i = 0, step, … below width, which is a positive multiple of step.
func (g *gen) eachColumn(width scalar, step int, body func(i scalar)) {
	i := zeroed()
	g.repeat("column", i, width, func() {
		body(i)
		advance(i, step)
	})
}

// grid is Tier.Grid, the twin of generic.fillGrid.
func (g *gen) grid() {
	dst, cols, rows, width := base("dst"), base("cols"), base("rows"), length("cols")
	g.countDown("row", length("rows"), func() {
		r := g.do(VPBROADCASTD, at(rows))
		g.eachColumn(width, g.lanes(), func(i scalar) { VMOVUPS(g.do(VPADDD, index(cols, i, 4), r), index(dst, i, 4)) })
		LEAQ(index(dst, width, 4), dst)
		advance(rows, 4)
	})
}

// project is Tier.Project, the twin of generic.project.
func (g *gen) project() {
	zero, one, nan, m := g.zero(), g.doubles(1), g.doubles(math.NaN()), integer("m")
	entry := func(r, c int) vector { return g.do(VPBROADCASTQ, at(m).Offset(8*(3*r+c))) }
	perX := [3]vector{entry(0, 0), entry(1, 0), entry(2, 0)}
	xs, ys, cols, rows, width := base("xs"), base("ys"), base("cols"), base("rows"), length("cols")
	g.countDown("row", length("rows"), func() {
		y := g.do(VPBROADCASTQ, at(rows))
		var start [3]vector
		for r := range start {
			start[r] = g.do(VADDPD, entry(r, 2), g.do(VMULPD, entry(r, 1), y))
		}
		g.eachColumn(width, g.size/8, func(i scalar) {
			x := g.load(index(cols, i, 8))
			sum := func(r int) vector { return g.do(VADDPD, start[r], g.do(VMULPD, perX[r], x)) }
			w := sum(2)
			scale := g.compare(double, zero, less, w).choose(g.do(VDIVPD, w, one), nan)
			VMOVUPS(g.do(VMULPD, scale, sum(0)), index(xs, i, 8))
			VMOVUPS(g.do(VMULPD, scale, sum(1)), index(ys, i, 8))
		})
		LEAQ(index(xs, width, 8), xs)
		LEAQ(index(ys, width, 8), ys)
		advance(rows, 8)
	})
}

// promote is Tier.Promote, the twin of generic.promote. It prefetches the
// block to the right, since so many short rows defeat the hardware.
func (g *gen) promote() {
	dst, src, dstStride, srcStride, width := base("dst"), base("src"), integer("dstStride"), integer("srcStride"), integer("width")
	g.countDown("row", integer("height"), func() {
		next := address(index(src, width, 4))
		g.eachColumn(width, row.Batch, func(i scalar) {
			PREFETCHT1(index(next, i, 4))
			for done := 0; done < row.Batch; done += g.size / 8 {
				VMOVUPS(g.do(VCVTPS2PD, index(src, i, 4).Offset(4*done)), index(dst, i, 8).Offset(8*done))
			}
		})
		LEAQ(index(dst, dstStride, 8), dst)
		LEAQ(index(src, srcStride, 4), src)
	})
}

// reduce returns a register whose first 32 bits combine all those of v.
func reduce(v vector, combine func(...Op)) vector {
	for v.Size() > 16 {
		upper := upperHalf(v)
		lower := v.AsX()
		if upper.Size() == 32 {
			lower = v.AsY()
		}
		v = into(like(upper), combine, upper, lower)
	}
	for _, swap := range []U8{0x4e, 0xb1} {
		v = into(XMM(), combine, into(XMM(), VPSHUFD, swap, v), v)
	}
	return v
}

// fix is Tier.Fix, the twin of generic.fix.
func (g *gen) fix() {
	const magic = 3 << 51 // see generic.fix
	scale, bias := g.do(VBROADCASTSD, arg("scale")), g.do(VSUBPD, g.do(VBROADCASTSD, arg("origin")), g.doubles(magic))
	floor, ceiling := g.doubles(magic-row.FixLimit), g.doubles(magic+row.FixLimit)
	lo, hi, unzip := g.dwords(math.MaxInt32), g.dwords(1<<31), g.unzipper()
	dst, src, stride, width := base("dst"), base("src"), integer("stride"), integer("width")
	g.countDown("row", integer("height"), func() {
		g.eachColumn(width, g.lanes(), func(i scalar) {
			round := func(offset int) vector {
				t := g.do(VADDPD, bias, g.do(VMULPD, index(src, i, 8).Offset(offset), scale))
				return g.do(VMINPD, ceiling, g.do(VMAXPD, floor, t)) // NaN gives floor
			}
			v := unzip(g.do(VSHUFPS, U8(0x88), round(g.size), round(0)))
			VMOVUPS(v, index(dst, i, 4))
			VPMINSD(v, lo, lo)
			VPMAXSD(v, hi, hi)
		})
		LEAQ(index(dst, width, 4), dst)
		LEAQ(index(src, stride, 8), src)
	})
	for i, v := range []vector{reduce(lo, VPMINSD), reduce(hi, VPMAXSD)} {
		r := GP32()
		VMOVD(v, r)
		Store(r, ReturnIndex(i))
	}
}

// stretch is Tier.Stretch, the twin of generic.stretch. It ends in float32,
// on half a vector.
func (g *gen) stretch() {
	halfOf := func(v float32) vector { return into(g.half(), VBROADCASTSS, g.dword(math.Float32bits(v))) }
	missing, one, knee, greatest := g.doubles(row.MissingStep), halfOf(1), halfOf(1+2*row.StretchSlack), halfOf(1)
	dst, above, stride, width := base("dst"), base("src"), integer("stride"), integer("width")
	g.countDown("row", integer("height"), func() {
		here := address(index(above, stride, 8))
		below := address(index(here, stride, 8))
		g.eachColumn(width, g.size/8, func(i scalar) {
			v := g.load(index(here, i, 8).Offset(8))
			smallerStep := func(neighbours ...Mem) vector {
				least := missing
				for _, m := range neighbours {
					d := g.do(VSUBPD, m, v)
					least = g.do(VMINPD, least, g.do(VMULPD, d, d)) // NaN leaves least
				}
				return g.compare(double, least, less, missing).orZero(least)
			}
			squared := g.do(VADDPD,
				smallerStep(index(here, i, 8), index(here, i, 8).Offset(16)),
				smallerStep(index(above, i, 8).Offset(8), index(below, i, 8).Offset(8)))
			s := g.half()
			if g.wide {
				VCVTPD2PS(squared, s)
			} else {
				VCVTPD2PSY(squared, s)
			}
			VSQRTPS(s, s)
			VMINPS(into(g.half(), VSUBPS, knee, into(g.half(), VADDPS, s, s)), s, s)
			VMAXPS(one, s, s)
			VMOVUPS(s, index(dst, i, 4))
			VMAXPS(s, greatest, greatest)
		})
		MOVQ(here, above)
		LEAQ(index(dst, width, 4), dst)
	})
	result, err := ReturnIndex(0).Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSS(reduce(greatest, VMAXPS), result.Addr)
}
