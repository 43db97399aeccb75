package x86

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A columnPass is AVX2's loop for a row.Filter that is InColumns, in a batch of rows at a time.
type columnPass struct {
	*gen
	fine    *laneSum
	table   scalar
	columns Mem // of the current group
	sources Mem // the address of each row
	results Mem // and in the destination, of each fourth
}

const quads = row.Batch / row.PassRows

func (g *gen) fineInColumns(f *laneSum) {
	p := &columnPass{
		gen: g, fine: f, sources: AllocLocal(8 * row.Batch), results: AllocLocal(8 * quads),
		columns: g.aligned(row.MostColumnMenus * row.ColumnMenu / 2 * row.ColumnBytes),
	}
	first := firstResult(f.size)
	line, rows, left, startsEnd := spill(first), spill(base("rows")), spill(length("rows")), spill(end("starts", 4))
	top := g.here("batch")
	p.findRows(line, rows)
	starts, x := spill(base("starts")), spill(zeroed())
	p.table = base("table")
	group := g.here("columns_group")
	p.transpose(starts)
	p.sumGroup(x)
	ADDQ(U8(4), starts)
	CMPQ(unspill(starts), startsEnd)
	JB(group)
	SUBQ(U8(row.Batch), left)
	JG(top)
}

// findRows takes the next batch, and moves line and rows on. If too few are left, the last four go several times.
func (p *columnPass) findRows(line, rows Mem) {
	out, offsets, last := unspill(line), unspill(rows), address(at(end("rows", 8)).Offset(-8*row.PassRows))
	quad, dstStride := zeroed(), scaled("dstStride", p.fine.size)
	p.repeat("quad", quad, U8(8*quads), func() {
		MOVQ(out, index(address(p.results), quad, 1))
		sources := index(address(p.sources), quad, row.PassRows)
		for r := range row.PassRows {
			source := base("src")
			ADDQ(at(offsets).Offset(8*r), source)
			MOVQ(source, sources.Offset(8*r))
		}
		CMPQ(offsets, last)
		CMOVQNE(address(index(out, dstStride, row.PassRows)), out)
		CMOVQNE(address(at(offsets).Offset(8*row.PassRows)), offsets)
		advance(quad, 8)
	})
	MOVQ(out, line)
	MOVQ(offsets, rows)
}

// transpose makes the columns of the group whose start that points to.
func (p *columnPass) transpose(starts Mem) {
	flip, order := p.load(p.fine.constants[0]), p.eachLane(at(p.table))
	advance(p.table, 2*row.ColumnMenu)
	for top := 0; top < row.Batch; top += p.lanes() {
		i, lines := GP64(), make([]scalar, p.lanes())
		MOVLQSX(at(unspill(starts)), i)
		for r := range lines {
			lines[r] = unspill(p.sources.Offset(8 * (top + r)))
		}
		p.prefetch(lines, i)
		out := address(p.columns.Offset(4 * top))
		p.countDown("columns_menu", integer("menus"), func() {
			var menus [4]vector
			for r := range menus {
				menu := p.lanesOf(func(lane int) Mem { return index(lines[4*lane+r], i, 1) })
				menus[r] = p.do(VPSHUFB, order, p.do(VXORPS, flip, menu))
			}
			for n, column := range p.transposeLanes(menus) {
				VMOVUPS(column, at(out).Offset(n*row.ColumnBytes))
			}
			advance(out, len(menus)*row.ColumnBytes)
			ADDQ(arg("step"), i)
		})
	}
}

// prefetch asks for what lies ahead of a group's menus, unless that argument is 0.
func (p *columnPass) prefetch(lines []scalar, start scalar) {
	later, none := integer("ahead"), p.label("not_ahead")
	TESTQ(later, later)
	JZ(none)
	ADDQ(start, later)
	end := integer("menus")
	IMULQ(arg("step"), end)
	ADDQ(later, end)
	p.repeat("ahead", later, end, func() {
		for _, line := range lines {
			PREFETCHT0(index(line, later, 1))
		}
		advance(later, cacheLine)
	})
	place(none)
}

// sumGroup stores its outputs from x bytes into each row on, and moves x on.
func (p *columnPass) sumGroup(x Mem) {
	rows, weightsEnd, left := strideOf(scaled("dstStride", p.fine.size)), scaled("steps", 3), integer("advance")
	top := p.here("columns_outputs")
	var outputs [][]vector
	for range row.TransposedRows {
		outputs = append(outputs, p.sum(weightsEnd))
	}
	p.storeTransposed(outputs, rows, func(quad int) scalar {
		out := unspill(p.results.Offset(8 * quad))
		ADDQ(x, out)
		return out
	})
	ADDQ(U8(4*row.TransposedRows), x)
	SUBQ(U8(row.TransposedRows), left)
	JNZ(top)
}

// sum returns the vectors of the next output, whose weights take so many bytes.
func (p *columnPass) sum(weights scalar) (results []vector) {
	first, k := GP64(), zeroed()
	MOVLQSX(at(p.table), first)
	ADDQ(address(p.columns), first)
	high, low := []vector{p.zero(), p.zero()}, []vector{p.zero(), p.zero()}
	p.repeat("columns_step", k, weights, func() {
		highs, lows := p.do(VPBROADCASTD, index(p.table, k, 1).Offset(4)), p.do(VPBROADCASTD, index(p.table, k, 1).Offset(8))
		for v := range high {
			taps := p.load(index(first, k, row.ColumnBytes/8).Offset(v * p.size))
			p.dot(high[v], taps, highs)
			p.dot(low[v], taps, lows)
		}
		advance(k, 8)
	})
	LEAQ(index(p.table, k, 1).Offset(4), p.table)
	for v := range high {
		results = append(results, p.fine.finish(p.fine.constants, []vector{high[v], low[v]}))
	}
	return results
}
