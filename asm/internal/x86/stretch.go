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

// steps returns those to and from v.
func (g *gen) steps(v vector, near neighbours) (before, after vector) {
	return g.do(VSUBPD, near.at(-1), v), g.do(VSUBPD, v, g.load(near.at(1)))
}

// smallerStep is the twin of generic.smallerStep.
func (g *gen) smallerStep(v vector, near neighbours, missing vector) vector {
	before, after := g.steps(v, near)
	least := g.do(VMINPD, g.do(VMINPD, missing, g.do(VMULPD, before, before)), g.do(VMULPD, after, after)) // NaN leaves the other
	least = g.compare(double, least, less, missing).orZero(least)

	// This is positive if anything confirms the step.
	best := g.do(VMAXPD, g.zero(), g.do(VMULPD, after, before))
	for side, inner := range []vector{before, after} {
		outer := g.do(VSUBPD, near.at(3*side-2), g.load(near.at(3*side-1)))
		VMAXPD(best, g.do(VMULPD, inner, g.do(VSUBPD, inner, g.do(VADDPD, outer, outer))), best)
	}
	unconfirmed := g.compare(double, best, equal, g.zero()).orZero(least)
	return g.compare(double, unconfirmed, above, near.trusted).choose(g.zero(), least)
}

// squaredStretch returns the sum of smallerStep along both axes. Most pixels have all their
// neighbours, and steps that go one way; so it first tries without the cases for the rest.
func (g *gen) squaredStretch(axes [2]neighbours, missing vector, cuts bool) vector {
	v, careful, done := g.load(axes[0].at(0)), g.label("careful"), g.label("measured")
	var least [2]vector
	for i, near := range axes {
		before, after := g.steps(v, near)
		least[i] = g.do(VMINPD, g.do(VMULPD, before, before), g.do(VMULPD, after, after))
		if cuts { // the product of steps that go one way is at least the smaller square
			g.compare(double, least[i], above, g.do(VMAXPD, near.trusted, g.do(VMULPD, before, after))).jumpIfAny(careful)
		}
	}
	sum := g.do(VADDPD, least[0], least[1])
	g.compare(double, sum, notLess, missing).skipUnless(0xffff, done)
	place(careful)
	VADDPD(g.smallerStep(v, axes[0], missing), g.smallerStep(v, axes[1], missing), sum)
	place(done)
	return sum
}

// Stretch is the twin of generic.stretch.
func (g *gen) Stretch() {
	missing, least, knee, greatest := g.doubles(row.MissingStep), g.param("least"), g.stash(g.param("knee")), g.floats(1)
	across, down := g.stash(g.do(VBROADCASTSD, arg("trustedAcross"))), g.stash(g.do(VBROADCASTSD, arg("trustedDown")))
	dst, top, stride, width := base("dst"), base("src"), integer("stride"), integer("width")
	advance(top, 8*row.StretchMargin)
	run := func(cuts bool) {
		g.countDown("row", integer("height"), func() {
			rows := []scalar{top}
			for range 2 * row.StretchMargin {
				rows = append(rows, address(index(rows[len(rows)-1], stride, 8)))
			}
			g.eachColumn(width, g.lanes(), func(i scalar) {
				var halves [2]vector
				for h := range halves {
					place := func(right, below int) Mem {
						return index(rows[row.StretchMargin+below], i, 8).Offset(h*g.size + 8*right)
					}
					halves[h] = g.squaredStretch([2]neighbours{
						{func(n int) Mem { return place(n, 0) }, across}, {func(n int) Mem { return place(0, n) }, down},
					}, missing, cuts)
				}
				s := g.do(VSQRTPS, g.halve(halves, VCVTPD2PS, VCVTPD2PSY))
				s = g.do(VMAXPS, least, g.do(VMINPS, g.do(VSUBPS, knee, g.do(VADDPS, s, s)), s))
				VMOVUPS(s, index(dst, i, 4))
				VMAXPS(s, greatest, greatest)
			})
			MOVQ(rows[1], top)
			LEAQ(index(dst, width, 4), dst)
		})
	}
	g.either("cuts", func() { run(true) }, func() { run(false) })
	result, err := ReturnIndex(0).Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSS(reduce(greatest, VMAXPS), result.Addr)
}
