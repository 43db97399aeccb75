package x86

import (
	"math"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// EstimateStrip is the twin of generic.estimateStrip, for at least four pixels. Each lane takes a row.
func (g *gen) EstimateStrip() {
	dst, n, rows := base("dst"), length("dst"), strideOf(integer("stride"))
	src, ahead, sign, all := base("src"), later("src", "ahead"), g.dwords(1<<31), g.dwords(math.MaxUint32)
	SHRQ(U8(bits.TrailingZeros(4*row.EstimateRows)), n)
	g.cases(integer("size"), []int{4, 8}, func(size int) {
		pickers, depth := make([]vector, 16/size), byte(size/4)
		for x := range pickers {
			first := byte(x * size)
			pickers[x] = g.pattern(int(depth), none, none, first, first+depth-1)
		}
		g.sweep(n, len(pickers), 4, func(i scalar, steps int) {
			from, soon, to := rows.eight(address(index(src, i, uint8(size)))), rows.eight(address(index(ahead, i, uint8(size)))), GP64()
			IMUL3Q(I32(row.StripBytes), i, to)
			ADDQ(dst, to)
			for r := range row.EstimateRows {
				PREFETCHT0(soon(r))
			}
			for step := range steps {
				for r := 0; r < row.EstimateRows; r += g.size / 16 {
					pixels := g.lanesOf(func(lane int) Mem { return from(r + lane).Offset(16 * step) })
					VANDPS(pixels, all, all)
					for x, picker := range pickers {
						v := g.do(VCVTDQ2PS, g.do(VXORPS, sign, g.do(VPSHUFB, picker, pixels)))
						VMOVUPS(v, at(to).Offset((step*len(pickers)+x)*row.StripBytes+16*r))
					}
				}
			}
		})
		if size == 4 {
			g.alphasAsColors(all)
		}
	}, nil)
	returnLackingAlpha(all)
}

// EstimateAcross is the twin of generic.estimateAcross.
func (g *gen) EstimateAcross() { g.sumStrip(estimatedSample, func(scalar, [][]vector) {}) }

// EstimateDown is the twin of generic.estimateDown, for at least a batch.
func (g *gen) EstimateDown() {
	dst, doubts, ahead, n := base("dst"), base("doubts"), later("dst", "ahead"), length("dst")
	SHRQ(U8(2), n)
	order := make([]byte, g.lanes()) // packing deals pixels out to the lanes
	for i := range order {
		order[i] = byte(i%(g.size/16)*4 + i/(g.size/16))
	}
	inOrder := g.indices(4, order...)
	g.sumRing(estimatedSample, n, g.lanes(), func(i scalar, more int, sums []vector) {
		for _, sum := range sums {
			VCVTPS2DQ(sum, sum)
		}
		levels := func(name string) vector {
			bias := g.param(name)
			level := func(k int) vector { return g.do(VPSRAD, U8(16), g.do(VPADDD, bias, sums[k])) }
			return g.do(VPERMD, g.do(VPACKUSWB, g.do(VPACKSSDW, level(3), level(2)), g.do(VPACKSSDW, level(1), level(0))), inOrder)
		}
		high := levels("high")
		doubt := g.do(VPSUBB, levels("low"), high)
		PREFETCHT0(index(ahead, i, 4).Offset(4 * more))
		VMOVUPS(high, index(dst, i, 4).Offset(4*more))
		VMOVUPS(doubt, index(doubts, i, 4).Offset(4*more))
	})
}
