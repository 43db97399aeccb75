package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A pass is AVX-512's loop over the groups of a row.Pass, in row.PassRows rows at a time. AVX2 has a turn in its place.
type pass struct {
	*gen
	paired    bool
	dst       scalar
	dstStride stride
	rows      [row.PassRows]scalar
	table     scalar
	read      int // the bytes of it that it has yet to move on by
}

// firstResult returns where a pass starts to write. The samples that it skips, of 1<<size bytes each, fall in the margin.
func firstResult(size int) scalar {
	first := address(at(base("dst")).Offset(row.Margin))
	SUBQ(scaled("skip", size), first)
	return first
}

// eachGroup runs group with the offset of its first menu. The destination's samples take 1<<size bytes.
func (g *gen) eachGroup(size int, group func(p *pass, start scalar)) {
	first := firstResult(size)
	line, step, startsEnd, rowsEnd := spill(first), spill(scaled("advance", size)), spill(end("starts", 4)), spill(end("rows", 8))
	nextRows := spill(base("rows"))
	run := func(paired bool) {
		p := &pass{gen: g, paired: paired, dstStride: strideOf(scaled("dstStride", size))}
		top := g.here("rows")
		rows := unspill(nextRows)
		for r := range p.rows {
			p.rows[r] = base("src")
			ADDQ(at(rows).Offset(8*r), p.rows[r])
		}
		starts := base("starts")
		p.dst, p.table = unspill(line), base("table")
		g.repeat("group", starts, startsEnd, func() {
			start := GP64()
			MOVLQSX(at(starts), start)
			p.prefetch(start)
			group(p, start)
			p.moveOn()
			ADDQ(step, p.dst)
			advance(starts, 4)
		})
		MOVQ(address(index(unspill(line), p.dstStride.one, row.PassRows)), line)
		rows = address(at(unspill(nextRows)).Offset(8 * row.PassRows))
		MOVQ(rows, nextRows)
		CMPQ(rows, rowsEnd)
		JB(top)
	}
	g.either("paired", func() { run(true) }, func() { run(false) })
}

// prefetch asks for the menus that lie ahead of those at start, unless that argument is 0.
func (p *pass) prefetch(start scalar) {
	later, none := integer("ahead"), p.label("not_ahead")
	TESTQ(later, later)
	JZ(none)
	ADDQ(start, later)
	for _, r := range p.rows {
		PREFETCHT0(index(r, later, 1))
	}
	place(none)
}

// menus loads those at start: one or two vectors for each row.
func (p *pass) menus(start scalar) (menus [][]vector) {
	for _, line := range p.rows {
		first := index(line, start, 1)
		menu := []vector{p.load(first)}
		if p.paired {
			menu = append(menu, p.load(first.Offset(p.size)))
		}
		menus = append(menus, menu)
	}
	return menus
}

// next returns the next vector of the table.
func (p *pass) next() vector {
	p.read += p.size
	return p.load(at(p.table).Offset(p.read - p.size))
}

func (p *pass) moveOn() {
	if p.read > 0 {
		advance(p.table, p.read)
	}
	p.read = 0
}

// pick returns the bytes of a menu that control names. kept has a bit for each that is not zero.
func (p *pass) pick(menu []vector, control vector, kept Op) vector {
	if p.paired {
		v := p.load(menu[0])
		VPERMT2B_Z(menu[1], control, kept, v)
		return v
	}
	v := p.vec()
	VPERMB_Z(menu[0], control, kept, v)
	return v
}

func (p *pass) store(r int, v vector) { VMOVUPS(v, p.dstStride.row(p.dst, r)) }

// keptBytes returns the mask for pick: every other byte if there is an argument bytes and it is set, and otherwise all.
func (g *gen) keptBytes(bytes bool) Op {
	bits, kept := number(-1), K()
	if bytes {
		low := GP64()
		MOVQ(U64(0x5555555555555555), low)
		CMPB(arg("bytes"), U8(0))
		CMOVQNE(low, bits)
	}
	KMOVQ(bits, kept)
	return kept
}

// wideShapes are the values of row.Filter.shape that have a loop of their own. So few taps nearly always fit one menu.
var wideShapes = []int{0x11, 0x22, 0x33, 0x44, 0x01, 0x02}

// filter stores the sums of each group, one for each part of the weights and each row.
// They start as given. ready changes each vector of a menu.
func (g *gen) filter(size int, starts []Op, ready func(v vector), store func(p *pass, sums [][]vector)) {
	kept, step := g.keptBytes(true), g.do(VPBROADCASTB, g.spread(integer("step")).AsX())
	moved := integer("step")
	IMULQ(arg("steps"), moved)
	menuStep := spill(moved)
	// run unrolls all the steps of a group, and each of a menu, unless those are 0.
	run := func(all, each int) {
		g.eachGroup(size, func(p *pass, start scalar) {
			first, sums := p.next(), make([][]vector, len(starts))
			for part, v := range starts {
				sums[part] = g.copies(row.PassRows, v)
			}
			sumMenu := func(steps int) {
				control, menus := g.load(first), p.menus(start)
				for _, v := range slices.Concat(menus...) {
					ready(v)
				}
				if steps == 0 {
					g.countDown("step", integer("steps"), func() {
						p.step(sums, menus, control, kept)
						p.moveOn()
						VPADDB(step, control, control)
					})
				}
				for k := range steps {
					if p.step(sums, menus, control, kept); k < steps-1 {
						VPADDB(step, control, control)
					}
				}
			}
			if all == 0 {
				p.moveOn()
				g.countDown("menu", integer("menus"), func() {
					sumMenu(each)
					p.moveOn()
					ADDQ(menuStep, start)
				})
				g.fold(slices.Concat(sums...))
			}
			if all > 0 {
				sumMenu(all)
			}
			store(p, sums)
		})
	}
	g.cases(arg("shape"), wideShapes, func(shape int) { run(shape>>4, shape&15) }, func() { run(0, 0) })
}

// step adds one to the sums.
func (p *pass) step(sums, menus [][]vector, control vector, kept Op) {
	var weights []vector
	for range sums {
		weights = append(weights, p.next())
	}
	for v, menu := range menus {
		taps := p.pick(menu, control, kept)
		for part, w := range weights {
			p.dot(sums[part][v], taps, w)
		}
	}
}

// fold adds the upper half of a group's lanes to the lower, as often as the
// fold argument says.
func (g *gen) fold(sums []vector) {
	const swapHalves, swapNeighbours = U8(0x4e), U8(0xb1)
	acrossLanes := func(control U8) func(vector) vector {
		return func(v vector) vector { return g.do(VSHUFI64X2, control, v, v) }
	}
	withinLanes := func(control U8) func(vector) vector {
		return func(v vector) vector { return g.do(VPSHUFD, control, v) }
	}
	swaps := []func(vector) vector{acrossLanes(swapHalves), acrossLanes(swapNeighbours), withinLanes(swapHalves), withinLanes(swapNeighbours)}
	done := g.label("folded")
	for level, swap := range swaps {
		CMPQ(arg("fold"), U8(level))
		JEQ(done)
		for _, sum := range sums {
			VPADDD(swap(sum), sum, sum)
		}
	}
	place(done)
}

// Filter is the twin of generic.filter. See row.Filter for the table.
func (g *gen) Filter() {
	g.cases(arg("shape"), []int{row.LerpShape}, func(int) { g.lerp() }, g.filterToWide)
}

// permute stores what finish makes of the bytes that one permute picks. A group has so many vectors of the table.
func (g *gen) permute(size, vectors int, finish func(taps vector, table []vector) vector) {
	if !g.avx512 {
		g.permuteInLanes(size, vectors, finish)
		return
	}
	kept := g.keptBytes(false)
	g.eachGroup(size, func(p *pass, start scalar) {
		var table []vector
		for range vectors {
			table = append(table, p.next())
		}
		for r, menu := range p.menus(start) {
			p.store(r, finish(p.pick(menu, table[0], kept), table))
		}
	})
}

func (g *gen) lerp() {
	first, difference := g.words(1<<row.WideBits), g.words(1<<row.WideBits|(256-1<<row.WideBits)<<8)
	g.permute(1, 2, func(taps vector, table []vector) vector {
		return g.do(VPADDW, g.do(VPMADDUBSW, first, taps), g.do(VPMULHRSW, table[1], g.do(VPMADDUBSW, difference, taps)))
	})
}

func (g *gen) filterToWide() {
	if !g.avx512 {
		g.filterToWideInLanes()
		return
	}
	round := g.rounderOf(0, arg("fold"))
	g.filter(1, []Op{round.half}, func(vector) {}, func(p *pass, sums [][]vector) {
		for r, sum := range sums[0] {
			p.store(r, into(YMM(), VPMOVSDW, g.do(VPSRAVD, round.shift, sum)))
		}
	})
}

// FilterFine is the twin of generic.filterFine.
func (g *gen) FilterFine() {
	flip, scale, lowBits := g.stash(g.param("flip")), g.stash(g.param("scale")), g.stash(g.param("lowBits"))
	bias := g.stash(g.param("bias"))
	if !g.avx512 {
		g.filterFineInLanes(flip, lowBits, scale, bias)
		return
	}
	g.filter(2, []Op{g.zero(), g.zero()}, func(v vector) { VXORPS(flip, v, v) }, func(p *pass, sums [][]vector) {
		for r, high := range sums[0] {
			p.store(r, g.joinFine(high, sums[1][r], lowBits, scale, bias))
		}
	})
}

// Pick is the twin of generic.pick.
func (g *gen) Pick() {
	g.permute(0, 1, func(taps vector, _ []vector) vector { return taps })
}
