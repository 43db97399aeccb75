package neon

import (
	"fmt"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/asm/internal/spec"
)

// Halve is the twin of generic.halve, for at least width samples.
func (g gen) Halve() {
	dst, src, dstStride, srcStride, n := g.Param("dst"), g.Param("src"), g.Param("dstStride"), g.Param("srcStride"), g.Param("width")
	clamp := g.alphaClamp()
	g.cases("channels", g.Param("channels"), []int{4, 1, 2, 3}, func(channels int) {
		step := vecBytes / channels / 2 * 2 * channels // 12 samples of RGB, and otherwise 16
		// The second vector of a row is loaded so as to end with the step.
		early := vecBytes - step
		var together [2]vec
		for half := range together {
			together[half] = g.pattern(func(i int) int { return spec.Neighbours(channels, i%step) + half*early })
		}
		closeGaps := g.pattern(func(i int) int { return i%step/(step/2)*8 + i%(step/2) })
		g.Repeat(fmt.Sprint("row", channels), g.Param("rows"), 1, func() {
			g.overlapping(n, step, func(i reg) {
				from, sums := g.sum(src, i.Times(b16)), g.Vecs(2, b16)
				for _, add := range []func(d, a vec){g.UADDLP, g.UADALP} {
					for half, v := range g.twoVectors(from, step-early) {
						if channels > 1 {
							g.TBL(v, v, together[half])
						}
						add(sums[half], v)
					}
					g.ADD(from, from, srcStride)
				}
				means := g.narrowed(sums, b8, func(d a64.Half, v vec) { g.RSHRN(d, v, 2) })[0]
				switch to := g.sum(dst, i); channels {
				case 3:
					g.TBL(means, means, closeGaps)
					g.storeTwelve(to, 0, means)
				case 4:
					clamp(means)
					fallthrough
				default:
					g.Store(to.At(0), means)
				}
			})
			g.ADD(dst, dst, dstStride)
			g.ADD(src, src, srcStride.Times(b16))
		})
	})
}

// twoVectors loads the bytes at p, and those so far on.
func (g gen) twoVectors(p reg, apart int) []vec {
	if apart == vecBytes {
		return g.load(2, b8, p.At(0))
	}
	return append(g.load(1, b8, p.At(0)), g.load(1, b8, p.At(apart))...)
}
