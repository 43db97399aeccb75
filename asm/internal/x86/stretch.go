package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// neighbours gives the position so many steps from a pixel, along one axis of a block.
type neighbours struct {
	at      func(steps int) Mem
	trusted Op
}

// steps returns those to and from a pixel.
func (g *gen) steps(near neighbours) (before, after vector) {
	v := g.load(near.at(0))
	return g.do(VSUBPD, near.at(-1), v), g.do(VSUBPD, v, g.load(near.at(1)))
}

// smallerStep is the twin of generic.smallerStep.
func (g *gen) smallerStep(near neighbours, missing Op) vector {
	before, after := g.steps(near)

	// This is positive if anything confirms the step.
	best := g.do(VMAXPD, g.zero(), g.do(VMULPD, after, before))
	for side, inner := range []vector{before, after} {
		outer := g.do(VSUBPD, near.at(3*side-2), g.load(near.at(3*side-1)))
		VMAXPD(best, g.do(VMULPD, inner, g.do(VSUBPD, inner, g.do(VADDPD, outer, outer))), best)
	}
	first := g.do(VMINPD, missing, g.do(VMULPD, before, before)) // NaN gives missing
	step := g.compare(double, g.do(VMULPD, after, after), less, first).choose(after, before)
	squared := g.do(VMULPD, step, step)
	step = g.compare(double, squared, less, missing).orZero(step)
	unconfirmed := g.compare(double, best, equal, g.zero()).orZero(squared)
	return g.compare(double, unconfirmed, above, near.trusted).choose(g.zero(), step)
}

// gradientProducts returns xx, yy and xy for row.Narrowing, from the neighbours of x and then of y. Most
// pixels have all of those, and steps that go one way; so it first tries without the cases for the rest.
func (g *gen) gradientProducts(near [4]neighbours, missing Op, cuts bool) (xx, yy, xy vector) {
	xx, yy, xy = g.vec(), g.vec(), g.vec()
	multiply := func(step func(near neighbours) vector) {
		var s [4]vector
		for i := range s {
			s[i] = step(near[i])
		}
		VADDPD(g.do(VMULPD, s[0], s[0]), g.do(VMULPD, s[1], s[1]), xx)
		VADDPD(g.do(VMULPD, s[2], s[2]), g.do(VMULPD, s[3], s[3]), yy)
		VADDPD(g.do(VMULPD, s[0], s[2]), g.do(VMULPD, s[1], s[3]), xy)
	}
	careful, done := g.label("careful"), g.label("measured")
	multiply(func(near neighbours) vector {
		before, after := g.steps(near)
		first, second := g.do(VMULPD, before, before), g.do(VMULPD, after, after)
		if cuts { // the product of steps that go one way is at least the smaller square
			g.compare(double, g.do(VMINPD, first, second), above, g.do(VMAXPD, near.trusted, g.do(VMULPD, before, after))).jumpIfAny(careful)
		}
		return g.compare(double, second, less, first).choose(after, before)
	})
	g.compare(double, g.do(VADDPD, xx, yy), notLess, missing).skipUnless(0xffff, done)
	place(careful)
	multiply(func(near neighbours) vector { return g.smallerStep(near, missing) })
	place(done)
	return xx, yy, xy
}

// slantMeasurer returns the twin of row.Narrowing. That stores half a vector at dst, and lowers narrowest to their magnitudes.
func (g *gen) slantMeasurer(narrowest vector) func(dst Mem, xx, yy, xy vector) {
	least := g.do(VCVTPS2PD, lowerHalf(g.param("least")))
	floor, noSlant, one := g.stash(g.do(VMULPD, least, least)), g.stash(g.doubles(row.NoSlant)), g.floats(1)
	return func(dst Mem, xx, yy, xy vector) {
		xx, yy = g.do(VMAXPD, floor, xx), g.do(VMAXPD, floor, yy)
		product, upright := g.do(VMULPD, xx, yy), g.label("upright")
		VMOVUPS(lowerHalf(one), dst)
		g.compare(double, g.do(VMULPD, noSlant, g.do(VMULPD, xy, xy)), above, product).skipUnless(0xffff, upright)

		size := g.do(VMAXPD, xy, g.do(VSUBPD, xy, g.zero()))
		squared := g.do(VSUBPD, g.do(VDIVPD, g.do(VSQRTPD, product), size), g.doubles(1))
		VMAXPD(g.do(VDIVPD, g.do(VMAXPD, xx, yy), g.unstash(floor)), squared, squared)
		VMAXPD(g.doubles(row.LeastNarrowing*row.LeastNarrowing), squared, squared)
		VMAXPD(g.do(VSUBPD, g.doubles(row.SlantRamp*(1-row.LeastSlant)-1), g.do(VMULPD, g.doubles(row.SlantRamp), squared)), squared, squared)
		width := g.do(VMINPS, one, g.do(VSQRTPS, g.halve([2]vector{squared, g.load(squared)})))
		VMINPS(width, narrowest, narrowest)
		sign := g.do(VANDPS, g.dwords(1<<31), g.halve([2]vector{xy, g.load(xy)}))
		VMOVUPS(lowerHalf(g.do(VORPS, width, g.compare(single, width, less, one).orZero(sign))), dst)
		place(upright)
	}
}

// Stretch is the twin of generic.stretch. A vector of float32 holds x in its lower half, and y in its upper.
func (g *gen) Stretch() {
	missing, least, knee := g.stash(g.doubles(row.MissingStep)), g.stash(g.param("least")), g.stash(g.param("knee"))
	trusted := [2]Op{g.stash(g.do(VBROADCASTSD, arg("trustedAcross"))), g.stash(g.do(VBROADCASTSD, arg("trustedDown")))}
	greatest, narrowest := g.floats(1), g.floats(1)
	narrow := g.slantMeasurer(narrowest)
	down, up := scaled("stride", 3), scaled("stride", 3)
	NEGQ(up)
	planes, out := []scalar{base("xs"), base("ys")}, []scalar{base("across"), base("down"), base("narrowing")}
	var near [4]neighbours
	for axis, p := range planes {
		LEAQ(index(p, down, row.StretchMargin).Offset(8*row.StretchMargin), p)
		near[2*axis] = neighbours{func(n int) Mem { return at(p).Offset(8 * n) }, trusted[0]}
		near[2*axis+1] = neighbours{func(n int) Mem {
			return [...]Mem{index(p, up, 2), index(p, up, 1), at(p), index(p, down, 1), index(p, down, 2)}[n+2]
		}, trusted[1]}
	}
	width, gap := integer("width"), integer("stride")
	SUBQ(width, gap)
	run := func(cuts bool) {
		g.countDown("row", integer("height"), func() {
			g.eachColumn(width, g.size/8, func(i scalar) {
				xx, yy, xy := g.gradientProducts(near, missing, cuts)
				narrow(index(out[2], i, 4), xx, yy, xy)
				s := g.do(VSQRTPS, g.halve([2]vector{xx, yy}))
				s = g.do(VMAXPS, least, g.do(VMINPS, g.do(VSUBPS, knee, g.do(VADDPS, s, s)), s))
				VMOVUPS(lowerHalf(s), index(out[0], i, 4))
				VMOVUPS(upperHalf(s), index(out[1], i, 4))
				VMAXPS(s, greatest, greatest)
				for _, p := range planes {
					advance(p, g.size)
				}
			})
			for _, p := range planes {
				LEAQ(index(p, gap, 8), p)
			}
			for _, p := range out {
				LEAQ(index(p, width, 4), p)
			}
		})
	}
	g.either("cuts", func() { run(true) }, func() { run(false) })
	for axis, half := range []Op{lowerHalf(greatest), upperHalf(greatest)} {
		VMOVSS(reduce(into(g.half(), VMOVUPS, half), VMAXPS), at(integer("greatest")).Offset(4*axis))
	}
	result, err := ReturnIndex(0).Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSS(reduce(narrowest, VMINPS), result.Addr)
}
