package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// Turn is the twin of generic.turn. It takes square tiles whose rows fill 16 bytes:
// memory is the limit, so wider registers gain nothing.
func (g *gen) Turn() {
	g.cases(arg("size"), []int{4, 1, 64, 2, 3, 48, 6, 8, 12, 16}, func(size int) {
		if size > 16 {
			g.turnLines(size)
		} else {
			g.turn(size)
		}
	}, nil)
}

// turnLines takes the sizes of row.TurnLine, which are tiles of their own.
func (g *gen) turnLines(size int) {
	dst, src, dstStride, srcStride := base("dst"), base("src"), integer("dstStride"), integer("srcStride")
	g.countDown("strip", integer("height"), func() {
		to, from := clone(dst), clone(src)
		g.countDown("line", integer("width"), func() {
			PREFETCHT1(at(from).Offset(128))
			PREFETCHT1(at(to).Offset(128))
			first, rest := YMM(), YMM()
			if size == 48 {
				rest = XMM()
			}
			VMOVUPS(at(from), first)
			VMOVUPS(at(from).Offset(32), rest)
			VMOVUPS(first, at(to))
			VMOVUPS(rest, at(to).Offset(32))
			ADDQ(srcStride, from)
			advance(to, size)
		})
		ADDQ(dstStride, dst)
		advance(src, size)
	})
}

func (g *gen) turn(size int) {
	side := row.TurnSide(size)
	load, store := g.tileRows(size, side)
	dst, src, dstStride, srcStride, height := base("dst"), base("src"), integer("dstStride"), integer("srcStride"), integer("height")
	strip := g.here("strip")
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
			PREFETCHT0(at(out).Offset(128))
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
			halves[half] = append(halves[half], into(XMM(), unpack(size, half), pair[1], pair[0]))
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
