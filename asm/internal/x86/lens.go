package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// lensTerms returns the first n of the argument lens.
func (g *gen) lensTerms(n int) (l []Op) {
	lens := integer("lens")
	for i := range n {
		term := g.do(VPBROADCASTQ, at(lens).Offset(8*i))
		if i < row.LensSeries {
			l = append(l, g.stash(term))
		} else {
			l = append(l, g.onStack(term))
		}
	}
	return l
}

// eachLensPoint has bend return the factor that moves a vector of points, whose squared radius is rr. forRow
// returns that function for a row. With tangential terms, it adds those to each coordinate.
func (g *gen) eachLensPoint(l []Op, tangential bool, forRow func(y vector) (bend func(x, rr vector) vector)) {
	nan := g.doubles(math.NaN())
	out, cols, rows, width := [2]scalar{base("xs"), base("ys")}, base("cols"), base("rows"), length("cols")
	g.countDown("row", length("rows"), func() {
		y := g.do(VMULPD, l[row.LensPerFy], g.do(VSUBPD, l[row.LensViewCy], g.do(VPBROADCASTQ, at(rows))))
		yy, bend := g.do(VMULPD, y, y), forRow(y)
		g.eachColumn(width, g.size/8, func(i scalar) {
			x := g.do(VMULPD, l[row.LensPerFx], g.do(VSUBPD, l[row.LensViewCx], g.load(index(cols, i, 8))))
			rr := g.do(VADDPD, yy, g.do(VMULPD, x, x))
			scale := bend(x, rr)
			scale = g.compare(double, rr, less, l[row.LensLimit]).choose(scale, nan)
			for axis, v := range []vector{x, y} {
				moved := g.do(VMULPD, scale, v)
				if tangential {
					VADDPD(g.do(VMULPD, l[row.LensP2-axis], rr), moved, moved)
				}
				VMOVUPS(g.do(VADDPD, l[row.LensCx+axis], g.do(VMULPD, l[row.LensFx+axis], moved)), index(out[axis], i, 8))
			}
		})
		for _, p := range out {
			LEAQ(index(p, width, 8), p)
		}
		advance(rows, 8)
	})
}

// polynomial returns that of x with the given terms, highest first, and then last.
func (g *gen) polynomial(terms []Op, last Op, x vector) vector {
	sum := g.do(VMULPD, terms[0], x)
	for _, term := range terms[1:] {
		sum = g.do(VMULPD, x, g.do(VADDPD, term, sum))
	}
	return g.do(VADDPD, last, sum)
}

// Distort is the twin of generic.distort.
func (g *gen) Distort() {
	l, one := g.lensTerms(row.LensSeries), g.doubles(1)
	twice := func(entry int) vector { return g.do(VADDPD, l[entry], g.load(l[entry])) }
	twiceP2 := twice(row.LensP2)
	g.eachLensPoint(l, true, func(y vector) func(x, rr vector) vector {
		ofY := g.do(VMULPD, y, twice(row.LensP1))
		return func(x, rr vector) vector {
			scale := g.polynomial(l[row.LensAbove:][:3], one, rr)
			g.either("rational", func() { VDIVPD(g.polynomial(l[row.LensBelow:][:3], one, rr), scale, scale) }, func() {})
			return g.do(VADDPD, g.do(VADDPD, ofY, g.do(VMULPD, twiceP2, x)), scale)
		}
	})
}

// Fisheye is the twin of generic.fisheye.
func (g *gen) Fisheye() {
	l, one := g.lensTerms(len(row.Lens{})), g.doubles(1)
	bend := func(_, rr vector) vector {
		squared := func(perRadius vector) vector { return g.do(VMULPD, rr, g.do(VMULPD, perRadius, perRadius)) }
		side := g.do(VADDPD, one, g.do(VSQRTPD, g.do(VADDPD, one, rr)))
		per := g.do(VDIVPD, g.do(VADDPD, side, g.do(VSQRTPD, g.do(VADDPD, rr, g.do(VMULPD, side, side)))), one)
		scale := g.do(VMULPD, per, g.polynomial(l[row.LensSeries:len(l)-1], l[len(l)-1], squared(per)))
		return g.do(VMULPD, scale, g.polynomial(l[row.LensAbove:][:4], one, squared(scale)))
	}
	g.eachLensPoint(l, false, func(vector) func(x, rr vector) vector { return bend })
}
