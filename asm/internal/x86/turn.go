package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Turn is the twin of generic.turn.
func (g *gen) Turn() {
	g.cases(arg("size"), []int{4, 1, row.WholeLines, 64, row.FourLines, row.TwoLines, 2, 3, 48, 6, 8, 12, 16}, func(size int) {
		switch {
		case size == row.WholeLines:
			g.turnWholeLines()
		case size > 16:
			g.gatherLines(size)
		default:
			g.turn(size)
		}
	}, nil)
}

// turnWholeLines makes a cache line of four rows at a time.
func (g *gen) turnWholeLines() {
	dst, src, to, from := base("dst"), base("src"), strideOf(integer("dstStride")), strideOf(integer("srcStride"))
	height, ahead := integer("height"), integer("ahead")
	strip := g.here("strip")
	in, out, width := clone(src), clone(dst), integer("width")
	line := g.here("line")
	soon := address(index(out, ahead, 1))
	for r := range 4 {
		PREFETCHT1(to.row(soon, r))
	}
	for half := range 2 {
		for r, v := range g.transposeHalves(in, from) {
			VMOVUPS(v, to.row(out, r).Offset(half*g.size))
		}
		LEAQ(index(in, from.one, 8), in)
	}
	advance(out, cacheLine)
	SUBQ(U8(row.Batch), width)
	JNZ(line)
	LEAQ(index(dst, to.one, 4), dst)
	advance(src, 16)
	SUBQ(U8(4), height)
	JNZ(strip)
}

// gatherLines takes the sizes of one line or of several. It prefetches the next line
// of each row, but only into the second-level cache: they would compete for the first.
func (g *gen) gatherLines(size int) {
	dst, src, rows := base("dst"), base("src"), strideOf(integer("srcStride"))
	count := (size-1)/cacheLine + 1
	g.countDown("line", integer("width"), func() {
		for r := range count {
			PREFETCHT1(rows.row(src, r).Offset(cacheLine))
		}
		for _, from := range []int{0, size/count - g.size} {
			var parts []vector
			for r := range count {
				parts = append(parts, g.load(rows.row(src, r).Offset(from)))
			}
			for n, v := range g.zipRows(parts) {
				VMOVUPS(v, at(dst).Offset(count*from+n*g.size))
			}
		}
		LEAQ(index(src, rows.one, uint8(count)), src)
		advance(dst, size)
	})
}

// zipRows returns the first pixel of each of one, two or four vectors, then the second, and so on. They take four bytes together.
func (g *gen) zipRows(rows []vector) []vector {
	if len(rows) == 1 {
		return rows
	}
	return inLaneOrder(interleaved(rows, 4/len(rows)), g.laneMixer())
}

// turn takes square tiles whose rows fill 16 bytes: memory is the limit, so wider registers gain nothing.
func (g *gen) turn(size int) {
	side := row.TurnSide(size)
	load, store := g.tileRows(size, side)
	dst, src, dstStride, srcStride, height := base("dst"), base("src"), integer("dstStride"), integer("srcStride"), integer("height")
	ahead, strip := integer("ahead"), g.here("strip")
	to, from, width := clone(dst), clone(src), integer("width")
	tile := g.here("tile")
	out := clone(to)
	// Each round interleaves rows that lie half a tile apart. The first makes
	// only half of its results at a time, which leaves registers for the rest.
	for half := range min(side, 2) {
		p, rows := clone(from), make([]vector, max(side/2, 1))
		for r := range side {
			if half == 0 {
				PREFETCHT0(at(p).Offset(128))
			}
			if v := load(p); r%2 == 0 {
				rows[r/2] = v
			} else {
				unpack(16/side, half)(v, rows[r/2], rows[r/2])
			}
			ADDQ(srcStride, p)
		}
		for _, v := range interleaved(rows, 2*16/side) {
			PREFETCHT0(index(out, ahead, 1))
			store(out, v)
			ADDQ(dstStride, out)
		}
		if half == min(side, 2)-1 {
			MOVQ(p, from)
		}
	}
	advance(to, side*size)
	SUBQ(U8(side), width)
	JNZ(tile)
	for range side {
		ADDQ(dstStride, dst)
	}
	advance(src, side*size)
	SUBQ(U8(side), height)
	JNZ(strip)
}

// unpack returns the instruction that interleaves the low (0) or the high (1) elements of a size.
func unpack(size, half int) func(...Op) {
	return map[int][2]func(...Op){
		1: {VPUNPCKLBW, VPUNPCKHBW}, 2: {VPUNPCKLWD, VPUNPCKHWD}, 4: {VPUNPCKLDQ, VPUNPCKHDQ}, 8: {VPUNPCKLQDQ, VPUNPCKHQDQ},
	}[size][half]
}

// interleaved transposes rows whose elements take size bytes.
func interleaved(rows []vector, size int) (columns []vector) {
	if len(rows) == 1 {
		return rows
	}
	var halves [2][]vector
	for pair := range slices.Chunk(rows, 2) {
		for half := range halves {
			halves[half] = append(halves[half], into(like(pair[0]), unpack(size, half), pair[1], pair[0]))
		}
	}
	return append(interleaved(halves[0], 2*size), interleaved(halves[1], 2*size)...)
}

// tileRows returns the functions that load and store exactly side pixels, which a register holds padded.
func (g *gen) tileRows(size, side int) (load func(p scalar) vector, store func(p scalar, v vector)) {
	padded := 16 / side
	if size == padded {
		return func(p scalar) vector { return into(XMM(), VMOVUPS, at(p)) }, func(p scalar, v vector) { VMOVUPS(v, at(p)) }
	}
	var spread, packed []byte
	for i := range 16 {
		spread, packed = append(spread, byte(i/padded*size+i%padded)), append(packed, byte(i/size*padded+i%size))
	}
	load = func(p scalar) vector {
		v := XMM()
		VMOVQ(at(p), v)
		VPINSRD(U8(2), at(p).Offset(8), v, v)
		return into(v, VPSHUFB, g.data(spread), v)
	}
	return load, func(p scalar, v vector) {
		VPSHUFB(g.data(packed), v, v)
		VMOVQ(v, at(p))
		VPEXTRD(U8(2), v, at(p).Offset(8))
	}
}
