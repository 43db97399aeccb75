package x86

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// A pass is the loop over the groups of a row.Pass, in row.PassRows rows at a time.
type pass struct {
	*gen
	paired    bool
	dst       scalar
	dstStride stride
	rows      [row.PassRows]scalar
	table     scalar
	read      int // the bytes of it that it has yet to move on by
}

// eachGroup runs group with the offset of its first menu. The destination's samples take 1<<size bytes.
func (g *gen) eachGroup(size int, group func(p *pass, start scalar)) {
	first := address(at(base("dst")).Offset(row.Margin))
	SUBQ(scaled("skip", size), first)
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
	if g.avx512 {
		g.either("paired", func() { run(true) }, func() { run(false) })
	} else {
		run(false)
	}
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

// menus loads those at start: with AVX-512 one or two vectors for each row, and with AVX2 a vector for two rows.
func (p *pass) menus(start scalar) (menus [][]vector) {
	for r, line := range p.rows {
		switch first := index(line, start, 1); {
		case p.paired:
			menus = append(menus, []vector{p.load(first), p.load(first.Offset(p.size))})
		case p.avx512:
			menus = append(menus, []vector{p.load(first)})
		case r%2 == 0:
			menus = append(menus, []vector{p.lanesOf(func(lane int) Mem { return index(p.rows[r+lane], start, 1) })})
		}
	}
	return menus
}

// tableVector returns the bytes in a vector of the table. With AVX2 both lanes take the same.
func (p *pass) tableVector() int {
	if p.avx512 {
		return p.size
	}
	return 16
}

// next returns the next one.
func (p *pass) next() vector {
	m := at(p.table).Offset(p.read)
	if p.read += p.tableVector(); p.avx512 {
		return p.load(m)
	}
	return p.eachLane(m)
}

func (p *pass) moveOn() {
	if p.read > 0 {
		advance(p.table, p.read)
	}
	p.read = 0
}

// pick returns the bytes of a menu that control names. With AVX-512, kept has a bit for each that is not zero.
func (p *pass) pick(menu []vector, control vector, kept Op) vector {
	v := p.vec()
	switch {
	case p.paired:
		v = p.load(menu[0])
		VPERMT2B_Z(menu[1], control, kept, v)
	case p.avx512:
		VPERMB_Z(menu[0], control, kept, v)
	default:
		VPSHUFB(control, menu[0], v)
	}
	return v
}

// store stores what was made of the nth vector of menus.
func (p *pass) store(n int, v vector) {
	if p.avx512 {
		VMOVUPS(v, p.dstStride.row(p.dst, n))
		return
	}
	VMOVUPS(v.AsX(), p.dstStride.row(p.dst, 2*n))
	VEXTRACTF128(U8(1), v, p.dstStride.row(p.dst, 2*n+1))
}

// keptBytes returns the mask for pick: every other byte if there is an argument bytes and it is set, and otherwise all.
func (g *gen) keptBytes(bytes bool) Op {
	if !g.avx512 {
		return nil
	}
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

// unrolledShapes are the values of row.Filter.shape that have a loop of their own.
var unrolledShapes = []int{0x11, 0x22, 0x33, 0x44, 0x21, 0x31, 0x41, 0x32, 0x42, 0x01, 0x02}

// filter stores the sums of each group, one for each part of the weights and each vector of menus.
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
				sums[part] = g.copies(g.size/16, v)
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
			for done := 0; done < all; done += each {
				if done > 0 {
					ADDQ(menuStep, start)
				}
				sumMenu(min(each, all-done))
			}
			if all > each && all%each > 0 { // a step only fills the last menu
				p.read += len(starts) * p.tableVector()
			}
			store(p, sums)
		})
	}
	g.cases(arg("shape"), unrolledShapes, func(shape int) { run(shape>>4, shape&15) }, func() { run(0, 0) })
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
	if !g.avx512 {
		swaps = swaps[2:]
	}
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

func (g *gen) lerp() {
	kept, first, difference := g.keptBytes(false), g.words(1<<row.WideBits), g.words(1<<row.WideBits|(256-1<<row.WideBits)<<8)
	g.eachGroup(1, func(p *pass, start scalar) {
		control, weights := p.next(), p.next()
		for v, menu := range p.menus(start) {
			taps := p.pick(menu, control, kept)
			p.store(v, g.do(VPADDW, g.do(VPMADDUBSW, first, taps), g.do(VPMULHRSW, weights, g.do(VPMADDUBSW, difference, taps))))
		}
	})
}

func (g *gen) filterToWide() {
	round := g.rounderOf(0, arg("fold"))
	if !g.avx512 { // rows 0 and 2 are in the low lane, and 1 and 3 in the high
		g.filter(1, []Op{round.half}, func(vector) {}, func(p *pass, sums [][]vector) {
			v := g.packWords(round, sums[0][0], sums[0][1])
			for r, lane := range []Op{v.AsX(), upperHalf(v)} {
				VMOVQ(lane, p.dstStride.row(p.dst, r))
				VMOVHPS(lane, p.dstStride.row(p.dst, r+2))
			}
		})
		return
	}
	g.filter(1, []Op{round.half}, func(vector) {}, func(p *pass, sums [][]vector) {
		for r, sum := range sums[0] {
			VMOVUPS(into(YMM(), VPMOVSDW, g.do(VPSRAVD, round.shift, sum)), p.dstStride.row(p.dst, r))
		}
	})
}

// FilterFine is the twin of generic.filterFine.
func (g *gen) FilterFine() {
	flip, scale, bias := g.stash(g.param("flip")), g.stash(g.param("scale")), g.stash(g.do(VPSRLVD, g.spread(integer("fold")), g.param("bias")))
	lowBits := g.stash(g.param("lowBits"))
	g.filter(2, []Op{bias, g.stash(g.zero())}, func(v vector) { VXORPS(flip, v, v) }, func(p *pass, sums [][]vector) {
		for v, high := range sums[0] {
			p.store(v, g.joinFine(high, sums[1][v], lowBits, scale))
		}
	})
}

// Pick is the twin of generic.pick.
func (g *gen) Pick() {
	kept := g.keptBytes(false)
	g.eachGroup(0, func(p *pass, start scalar) {
		control := p.next()
		for v, menu := range p.menus(start) {
			p.store(v, p.pick(menu, control, kept))
		}
	})
}
