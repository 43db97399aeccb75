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

// Grid is the twin of generic.grid.
func (g *gen) Grid() {
	dst, cols, rows, width := base("dst"), base("cols"), base("rows"), length("cols")
	g.countDown("row", length("rows"), func() {
		r := g.do(VPBROADCASTD, at(rows))
		g.eachColumn(width, g.lanes(), func(i scalar) { VMOVUPS(g.do(VPADDD, index(cols, i, 4), r), index(dst, i, 4)) })
		LEAQ(index(dst, width, 4), dst)
		advance(rows, 4)
	})
}

// Project is the twin of generic.project.
func (g *gen) Project() {
	zero, one, nan := g.zero(), g.doubles(1), g.doubles(math.NaN())
	out, m := [2]scalar{base("xs"), base("ys")}, integer("m")
	entry := func(r, c int) vector { return g.do(VPBROADCASTQ, at(m).Offset(8*(3*r+c))) }
	perX := [3]Op{g.stash(entry(0, 0)), g.stash(entry(1, 0)), g.stash(entry(2, 0))}
	cols, rows, width := base("cols"), base("rows"), length("cols")
	g.countDown("row", length("rows"), func() {
		y := g.do(VPBROADCASTQ, at(rows))
		var start [3]vector
		for r := range start {
			start[r] = g.do(VADDPD, entry(r, 2), g.do(VMULPD, entry(r, 1), y))
		}
		g.eachColumn(width, g.size/8, func(i scalar) {
			points := g.load(index(cols, i, 8))
			timesRow := func(r int) vector { return g.do(VADDPD, start[r], g.do(VMULPD, perX[r], points)) }
			w := timesRow(2)
			scale := g.compare(double, zero, less, w).choose(g.do(VDIVPD, w, one), nan)
			for axis, p := range out {
				VMOVUPS(g.do(VMULPD, scale, timesRow(axis)), index(p, i, 8))
			}
		})
		for _, p := range out {
			LEAQ(index(p, width, 8), p)
		}
		advance(rows, 8)
	})
}

// unlessFitted runs again if wrong has a bit set, or e passes row.FixLimit.
func (g *gen) unlessFitted(wrong vector, e extent, again func()) {
	limit, sign, done := g.dwords(row.FixLimit), g.dwords(1<<31), g.label("fitted")
	for _, v := range []vector{e.lo, e.hi} { // v + limit has its top bit set past either limit
		VORPS(g.do(VANDPS, sign, g.do(VPADDD, limit, v)), wrong, wrong)
	}
	flags := GP32()
	VMOVD(reduce(wrong, VORPS), flags)
	TESTL(flags, flags)
	JZ(done)
	again()
	place(done)
}

// halve returns two vectors of float64 as one of float32. It spoils the first.
func (g *gen) halve(v [2]vector) vector {
	high, both := g.half(), g.vec()
	if g.avx512 {
		VCVTPD2PS(v[0], lowerHalf(v[0]))
		VCVTPD2PS(v[1], high)
		VINSERTI64X4(U8(1), high, v[0], both)
	} else {
		VCVTPD2PSY(v[0], lowerHalf(v[0]))
		VCVTPD2PSY(v[1], high)
		VINSERTI128(U8(1), high, v[0], both)
	}
	return both
}

// An extent is the least and the greatest of the positions stored through it, lane by lane.
type extent struct{ lo, hi vector }

func (g *gen) newExtent() extent { return extent{g.dwords(math.MaxInt32), g.dwords(1 << 31)} }

func (e extent) store(dst Mem, v vector) {
	VMOVUPS(v, dst)
	VPMINSD(v, e.lo, e.lo)
	VPMAXSD(v, e.hi, e.hi)
}

// fixBlock packs into dst what round makes of each vector's worth of src, and sets the results lo and hi.
func (g *gen) fixBlock(round func(src Mem) vector) extent {
	e := g.newExtent()
	dst, src, stride, width := base("dst"), base("src"), integer("stride"), integer("width")
	g.countDown("row", integer("height"), func() {
		g.eachColumn(width, g.lanes(), func(i scalar) { e.store(index(dst, i, 4), round(index(src, i, 8))) })
		LEAQ(index(dst, width, 4), dst)
		LEAQ(index(src, stride, 8), src)
	})
	for i, v := range []vector{reduce(e.lo, VPMINSD), reduce(e.hi, VPMAXSD)} {
		r := GP32()
		VMOVD(v, r)
		Store(r, ReturnIndex(i))
	}
	return e
}

// Promote is the twin of generic.promote.
func (g *gen) Promote() {
	dst, src, dstStride, srcStride, width := base("dst"), base("src"), integer("dstStride"), integer("srcStride"), integer("width")
	g.countDown("row", integer("height"), func() {
		g.eachColumn(width, row.Batch, func(i scalar) {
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
		v = into(like(upper), combine, upper, lowerHalf(v))
	}
	for _, swap := range []U8{0x4e, 0xb1} {
		v = into(XMM(), combine, into(XMM(), VPSHUFD, swap, v), v)
	}
	return v
}

// Fix is the twin of generic.fix. Adding a magic number leaves the
// result in the low half of a float64. Few blocks need limiting, so it first
// tries without: all fitted if the high halves are the magic number's own.
func (g *gen) Fix() {
	const magic = 3 << 51 // see generic.fix
	scale, origin := g.do(VBROADCASTSD, arg("scale")), g.do(VBROADCASTSD, arg("origin"))
	sign, unzip := g.dwords(1<<31), g.unzipper()
	each := func(round func(a, b Mem) vector) extent {
		return g.fixBlock(func(src Mem) vector { return unzip(round(src, src.Offset(g.size))) })
	}
	const lowHalves, highHalves = U8(0x88), U8(0xdd)

	// The scale is a power of two, so it can move into the magic number. The
	// extra 1<<31 keeps a negative result from borrowing.
	bias, wrong := g.do(VDIVPD, scale, g.do(VSUBPD, origin, g.doubles(magic+1<<31))), g.zero()
	high := g.do(VPSHUFD, highHalves, g.do(VDIVPD, scale, g.doubles(magic)))
	e := each(func(a, b Mem) vector {
		first, second := g.do(VADDPD, a, bias), g.do(VADDPD, b, bias)
		VORPS(g.do(VXORPS, high, g.do(VSHUFPS, highHalves, second, first)), wrong, wrong)
		return g.do(VXORPS, sign, g.do(VSHUFPS, lowHalves, second, first))
	})
	g.unlessFitted(wrong, e, func() {
		bias := g.do(VSUBPD, origin, g.doubles(magic))
		floor, ceiling := g.doubles(magic-row.FixLimit), g.doubles(magic+row.FixLimit)
		limited := func(m Mem) vector {
			return g.do(VMINPD, ceiling, g.do(VMAXPD, floor, g.do(VADDPD, bias, g.do(VMULPD, m, scale)))) // NaN gives floor
		}
		each(func(a, b Mem) vector { return g.do(VSHUFPS, lowHalves, limited(b), limited(a)) })
	})
}

// Blend is the twin of generic.blend.
func (g *gen) Blend() {
	dst, src, rows, width := base("dst"), base("src"), strideOf(scaled("srcStride", 3)), integer("width")
	factors, dstStride := base("factors"), scaled("dstStride", 3)
	g.countDown("row", rowsOfFactors(), func() {
		var f [4]vector
		for k := range f {
			f[k] = g.do(VPBROADCASTQ, at(factors).Offset(8*k))
		}
		g.eachColumn(width, g.size/8, func(i scalar) {
			column := address(index(src, i, 8))
			sum := g.do(VMULPD, at(column), f[0])
			for k := 1; k < len(f); k++ {
				VADDPD(g.do(VMULPD, rows.row(column, k), f[k]), sum, sum)
			}
			VMOVUPS(sum, index(dst, i, 8))
		})
		ADDQ(dstStride, dst)
		advance(factors, 32)
	})
}

func rowsOfFactors() scalar {
	n := length("factors")
	SHRQ(U8(2), n)
	return n
}
