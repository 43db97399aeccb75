package x86

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// tent is the twin of row.ProbeTent.
func (g *gen) tent(narrowing vector) (tent, spacing vector) {
	one := g.floats(1)
	tent = g.do(VSQRTPS, g.do(VSUBPS, one, g.do(VDIVPS, g.do(VMULPS, narrowing, narrowing), one)))
	VMULPS(g.floats(row.TentWidth/row.ProbeSpacing), tent, tent)
	spacing = g.do(VMINPS, g.floats(row.ProbeSpacing), g.do(VMULPS, g.floats(row.ProbeSpacing/row.LeastTent), tent))
	return g.do(VMAXPS, g.floats(row.LeastTent), tent), spacing
}

// Probe is the twin of generic.probe. It takes one axis after the other, for a vector of float32 at a time.
func (g *gen) Probe() {
	width := length("narrowing")
	// eachPair runs body with the places of both probes of each pair.
	eachPair := func(i scalar, body func(ahead, behind scalar)) {
		ahead := clone(i)
		g.countDown("pair", integer("pairs"), func() {
			behind := address(index(ahead, width, 1))
			body(ahead, behind)
			LEAQ(index(behind, width, 1), ahead)
		})
	}
	greatest := integer("greatest")
	most := [2]vector{g.do(VBROADCASTSS, at(greatest)), g.do(VBROADCASTSS, at(greatest).Offset(4))}
	g.eachColumn(width, g.lanes(), func(i scalar) {
		narrowing, unsigned := g.load(index(base("narrowing"), i, 4)), g.dwords(math.MaxInt32)
		tent, spacing := g.tent(narrowing)
		narrowing = g.compare(single, narrowing, notEqual, g.floats(1)).orZero(narrowing)

		shares, steps := base("shares"), g.floats(0.5)
		eachPair(i, func(ahead, behind scalar) {
			share := g.do(VMAXPS, g.zero(), g.do(VSUBPS, steps, tent))
			VMOVUPS(share, index(shares, ahead, 4))
			VMOVUPS(share, index(shares, behind, 4))
			VADDPS(g.floats(1), steps, steps)
		})
		for axis, names := range [2][4]string{{"xs", "across", "fromXs", "fromAcross"}, {"ys", "down", "fromYs", "fromDown"}} {
			factor := narrowing
			if axis == 0 {
				factor = g.do(VANDPS, unsigned, narrowing)
			}
			signed := g.do(VMULPS, index(base(names[3]), i, 4), factor)
			stretch, step := g.do(VMAXPS, g.param("least"), g.do(VANDPS, unsigned, signed)), g.do(VMULPS, spacing, signed)
			VMAXPS(stretch, most[axis], most[axis])
			halves := [2]vector{g.do(VCVTPS2PD, lowerHalf(step)), g.do(VCVTPS2PD, upperHalf(step))}
			positions, stretches, from, steps := base(names[0]), base(names[1]), base(names[2]), g.doubles(0.5)
			eachPair(i, func(ahead, behind scalar) {
				for h, step := range halves {
					position, apart := g.load(index(from, i, 8).Offset(h*g.size)), g.do(VMULPD, steps, step)
					VMOVUPS(g.do(VADDPD, apart, position), index(positions, ahead, 8).Offset(h*g.size))
					VMOVUPS(g.do(VSUBPD, apart, position), index(positions, behind, 8).Offset(h*g.size))
				}
				VMOVUPS(stretch, index(stretches, ahead, 4))
				VMOVUPS(stretch, index(stretches, behind, 4))
				VADDPD(g.doubles(1), steps, steps)
			})
		}
	})
	for axis, v := range most {
		VMOVSS(reduce(v, VMAXPS), at(greatest).Offset(4*axis))
	}
}

// Average is the twin of generic.average. A vector of shares serves as many vectors of samples as there are channels.
func (g *gen) Average() {
	var lanes []byte
	for i := range g.lanes() {
		lanes = append(lanes, byte(i))
	}
	// A sample's pixel is its number over the channels. Half a sample more keeps the quotient clear of whole numbers.
	firstSamples := g.do(VADDPS, g.floats(0.5), g.do(VCVTDQ2PS, g.indices(4, lanes...)))
	perChannel := g.do(VDIVPS, g.do(VCVTDQ2PS, g.spread(integer("channels"))), g.floats(1))
	zero, one, each := g.zero(), g.floats(1), g.floats(float32(g.lanes()))
	dst, src, shares, width := base("dst"), base("src"), base("shares"), integer("width")
	srcStride := scaled("channels", 2)
	IMULQ(width, srcStride)
	// eachRow runs body with the shares of each row.
	eachRow := func(i scalar, body func(shares Mem)) {
		p := address(index(shares, i, 4))
		g.countDown("row", integer("count"), func() {
			body(at(p))
			LEAQ(index(p, width, 4), p)
		})
	}
	g.eachColumn(width, g.lanes(), func(i scalar) {
		total, samples := g.zero(), g.load(firstSamples)
		eachRow(i, func(shares Mem) { VADDPS(shares, total, total) })
		scale := g.do(VDIVPS, total, one)
		g.countDown("channel", integer("channels"), func() {
			pixels := g.do(VCVTTPS2DQ, g.do(VMULPS, perChannel, samples))
			ref, sum, p := g.load(at(src)), g.zero(), clone(src)
			ref = g.compare(single, g.do(VSUBPS, ref, ref), equal, zero).orZero(ref)
			eachRow(i, func(shares Mem) {
				share := g.do(VPERMPS, g.do(VMULPS, shares, scale), pixels)
				term := g.do(VMULPS, share, g.do(VSUBPS, ref, g.load(at(p))))
				VADDPS(g.compare(single, share, notEqual, zero).orZero(term), sum, sum)
				ADDQ(srcStride, p)
			})
			VMOVUPS(g.do(VADDPS, ref, sum), at(dst))
			VADDPS(each, samples, samples)
			advance(src, g.size)
			advance(dst, g.size)
		})
	})
}
