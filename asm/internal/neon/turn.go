package neon

import (
	"fmt"
	"math/bits"

	"github.com/resample/resample/internal/row"
)

// Turn is the twin of generic.turn. It takes square tiles whose rows fill a vector.
func (g gen) Turn() {
	dst, src, dstStride, srcStride, width, height := g.Param("dst"), g.Param("src"), g.Param("dstStride"), g.Param("srcStride"), g.Param("width"), g.Param("height")
	g.cases("size", g.Param("size"), []int{4, 1, 2, 3, 6, 8, 12, 16, 48, 64, row.TwoLines, row.FourLines, row.WholeLines}, func(pixel int) {
		if pixel > vecBytes {
			g.gatherLines(pixel, dst, src, srcStride, width)
			return
		}
		if pixel == row.WholeLines { // only four rows are written at a time, so they stay in the cache
			pixel = 4
		}
		side := row.TurnSide(pixel)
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

// gatherLines takes the sizes of one line or of several.
func (g gen) gatherLines(bytes int, dst, src, srcStride, width reg) {
	count := (bytes-1)/64 + 1
	g.CountDown(fmt.Sprint("tile", bytes), width, 1, func() {
		lines := make([][]vec, count)
		for r := range lines {
			for at := 0; at < bytes/count; at += 2 * vecBytes {
				lines[r] = append(lines[r], g.load(min(2, (bytes/count-at)/vecBytes), b8, src.At(at))...)
			}
			g.ADD(src, src, srcStride)
		}
		for part := range lines[0] {
			var rows []vec
			for _, line := range lines {
				rows = append(rows, line[part])
			}
			g.Scope(func() { g.Store(dst.At(part*count*vecBytes), g.zipRows(rows, size(2-count/2))...) })
		}
		g.ADD(dst, dst, imm(bytes))
	})
}

// zipRows returns the first lane of each of rows, then the second, and so on.
func (g gen) zipRows(rows []vec, lane size) []vec {
	if len(rows) == 1 {
		return rows
	}
	var zipped []vec
	for half := range 2 {
		pairs := g.Vecs(len(rows)/2, lane)
		for i, v := range pairs {
			g.ZIP(half, v, rows[2*i], rows[2*i+1])
		}
		zipped = append(zipped, g.zipRows(pairs, lane+1)...)
	}
	return zipped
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
