package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/asm/internal/spec"
)

// Halve is the twin of generic.halve, for at least a vector of samples.
func (g *gen) Halve() {
	g.cases(arg("channels"), []int{1, 3}, func(channels int) {
		if channels == 3 {
			g.halveThrees()
			return
		}
		unzip := g.unzipper()
		g.halveRows(g.size, func(_ int, from Mem) vector { return g.load(from) }, func(v vector, dst Mem) { VMOVUPS(unzip(v), dst) })
	}, func() {
		channels := integer("channels")
		SHRQ(U8(2), channels)
		together := g.chosen(channels, 2, func(n, i int) int { return spec.Neighbours(2<<n, i%16) })
		unzip, limit := g.unzipper(), g.alphaLimit()
		load := func(_ int, from Mem) vector { return g.do(VPSHUFB, together, g.load(from)) }
		g.halveRows(g.size, load, func(v vector, dst Mem) { VMOVUPS(unzip(g.limitToAlpha(v, limit)), dst) })
	})
}

// halveRows makes step samples at a time. load returns the first (0) or the second (1) vector
// of such neighbours in a row, and store takes their means, lane by lane.
func (g *gen) halveRows(step int, load func(half int, from Mem) vector, store func(v vector, dst Mem)) {
	ones, quarter := g.words(0x0101), g.words(1<<15/4)
	dst, upper, stride := base("dst"), base("src"), integer("srcStride")
	g.countDown("row", integer("rows"), func() {
		lower := address(index(upper, stride, 1))
		soon := [2]scalar{address(index(upper, stride, 2)), address(index(lower, stride, 2))}
		g.each(integer("width"), step, func(i scalar) {
			var means [2]vector
			for half := range means {
				if half*step%cacheLine == 0 {
					PREFETCHT0(index(soon[0], i, 2).Offset(half * step))
					PREFETCHT0(index(soon[1], i, 2).Offset(half * step))
				}
				above, below := load(half, index(upper, i, 2).Offset(half*step)), load(half, index(lower, i, 2).Offset(half*step))
				means[half] = g.do(VPMULHRSW, quarter, g.do(VPADDW, g.do(VPMADDUBSW, ones, above), g.do(VPMADDUBSW, ones, below)))
			}
			store(g.do(VPACKUSWB, means[1], means[0]), index(dst, i, 1))
		})
		ADDQ(arg("dstStride"), dst)
		MOVQ(soon[0], upper)
	})
}

// halveThrees gives each lane eight pixels: four in each half. Those of the second are loaded from four bytes before, so as to end with the step.
func (g *gen) halveThrees() {
	const inLane, early = 12, 4
	lanes := g.size / 16
	step := inLane * lanes
	var together [2][]byte
	var closed, joined []byte
	for i := range 16 {
		together[0] = append(together[0], byte(spec.Neighbours(3, i%inLane)))
		together[1] = append(together[1], byte(spec.Neighbours(3, i%inLane)+early))
		closed = append(closed, byte(i%inLane/6*8+i%6))
	}
	for i := range g.lanes() {
		joined = append(joined, byte(i/3*4+i%3))
	}
	shuffles := [2]vector{g.pattern(0, together[0]...), g.pattern(0, together[1]...)}
	closeGaps, joinLanes := g.pattern(0, closed...), g.indices(4, joined...)
	g.halveRows(step, func(half int, from Mem) vector {
		first := from.Offset(half * (inLane - early - step))
		return g.do(VPSHUFB, shuffles[half], g.lanesOf(func(lane int) Mem { return first.Offset(2 * inLane * lane) }))
	}, func(v vector, dst Mem) {
		v = g.do(VPERMD, g.do(VPSHUFB, closeGaps, v), joinLanes)
		VMOVUPS(lowerHalf(v), dst)
		if rest := upperHalf(v); g.avx512 {
			VMOVUPS(rest.AsX(), dst.Offset(g.size/2))
		} else {
			VMOVQ(rest, dst.Offset(g.size/2))
		}
	})
}
