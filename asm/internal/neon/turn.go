package neon

import (
	"fmt"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// Turn is the twin of generic.turn. It takes square tiles whose rows fill a vector.
func (g gen) Turn() {
	dst, src, dstStride, srcStride, width, height := g.Param("dst"), g.Param("src"), g.Param("dstStride"), g.Param("srcStride"), g.Param("width"), g.Param("height")
	g.cases("size", g.Param("size"), []int{4, 1, 2, 3, 6, 8, 12, 16, 48, 64}, func(pixel int) {
		side := row.TurnSide(pixel)
		if pixel > vecBytes {
			g.turnLines(pixel, dst, src, dstStride, srcStride, width, height)
			return
		}
		load, store := g.tileRows(pixel, side)
		g.CountDown(fmt.Sprint("strip", pixel), height, side, func() {
			to, from := g.copyOf(dst), g.copyOf(src)
			g.Repeat(fmt.Sprint("tile", pixel), width, side, func() {
				rows, out := g.Vecs(side, b8), g.copyOf(to)
				for _, v := range rows {
					load(from, v)
					g.ADD(from, from, srcStride)
				}
				g.transposeTile(rows)
				for _, v := range rows {
					store(out, v)
					g.ADD(out, out, dstStride)
				}
				g.ADD(to, to, imm(side*pixel))
			})
			g.MADD(dst, dstStride, g.copyOf(imm(side)), dst)
			g.ADD(src, src, imm(side*pixel))
		})
	})
}

// turnLines takes the sizes of row.TurnLine, which are tiles of their own.
func (g gen) turnLines(line int, dst, src, dstStride, srcStride, width, height reg) {
	g.CountDown(fmt.Sprint("strip", line), height, 1, func() {
		to, from := g.copyOf(dst), g.copyOf(src)
		g.Repeat(fmt.Sprint("tile", line), width, 1, func() {
			for at := 0; at < line; at += 2 * vecBytes {
				g.Store(to.At(at), g.load(min(2, (line-at)/vecBytes), b8, from.At(at))...)
			}
			g.ADD(from, from, srcStride)
			g.ADD(to, to, imm(line))
		})
		g.ADD(dst, dst, dstStride)
		g.ADD(src, src, imm(line))
	})
}

// transposeTile transposes as many vectors as they have elements. It changes which register holds each.
func (g gen) transposeTile(rows []vec) {
	spare := g.Vec(b8)
	for apart, lane := 1, size(4-bits.TrailingZeros(uint(len(rows)))); apart < len(rows); apart, lane = 2*apart, lane+1 {
		for i, a := range rows {
			if i&apart == 0 {
				b := rows[i+apart]
				g.TRN(0, spare.As(lane), a, b)
				g.TRN(1, b.As(lane), a, b)
				rows[i], spare = spare, a
			}
		}
	}
}

// tileRows returns the functions that load and store exactly side pixels, which a vector holds padded.
func (g gen) tileRows(pixel, side int) (load, store func(p reg, v vec)) {
	padded := vecBytes / side
	if pixel == padded {
		return func(p reg, v vec) { g.Load(p.At(0), v) }, func(p reg, v vec) { g.Store(p.At(0), v) }
	}
	spread := g.pattern(func(i int) int { return i/padded*pixel + i%padded })
	packed := g.pattern(func(i int) int { return i/pixel*padded + i%pixel })
	load = func(p reg, v vec) {
		g.Scope(func() {
			rest := g.Vec(b32)
			g.LoadFirst(p.At(0), v.As(b64))
			g.LoadFirst(p.At(8), rest)
			g.ZIP(0, v.As(b64), v, rest)
			g.TBL(v, v, spread)
		})
	}
	return load, func(p reg, v vec) {
		g.TBL(v, v, packed)
		g.storeTwelve(p, 0, v)
	}
}

// storeTwelve stores the first 12 bytes of v.
func (g gen) storeTwelve(p reg, offset int, v vec) {
	g.StoreFirst(p.At(offset), v.As(b64))
	g.Scope(func() { g.StoreLane(g.sum(p, imm(offset+8)).At(0), v.As(b32).Lane(2)) })
}
