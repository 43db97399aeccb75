package neon

import (
	"fmt"
	"slices"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// A pass is the loop over the groups of a row.Pass, in row.PassRows rows at a time.
// A menu is never paired, and prefetching is left to the hardware.
type pass struct {
	gen
	dst, rows   [row.PassRows]reg
	table, step reg // step is the bytes that a group moves dst on by
}

// eachGroup runs group with the offset of its first menu. group moves p.dst on.
func (g gen) eachGroup(name string, sample size, group func(p *pass, start reg)) {
	line, dstStride, offsets := g.sum(g.Param("dst"), imm(row.Margin)), g.bytesParam("dstStride", sample), g.Param("rows")
	g.Scope(func() { g.SUB(line, line, g.Param("skip").Times(sample)) })
	p := &pass{gen: g, step: g.bytesParam("advance", sample)}
	g.CountDown("rows", g.Len("rows"), row.PassRows, func() {
		for r := range p.rows {
			p.dst[r], p.rows[r] = g.copyOf(line), g.Reg()
			g.ADD(line, line, dstStride)
			g.LoadInt(a64.Int64, p.rows[r], offsets.Next(8))
			g.Scope(func() { g.ADD(p.rows[r], p.rows[r], g.Param("src")) })
		}
		starts := g.Param("starts")
		p.table = g.Param("table")
		g.CountDown(name, g.Len("starts"), 1, func() {
			start := g.Reg()
			g.LoadInt(a64.Int32, start, starts.Next(4))
			group(p, start)
		})
	})
}

func (p *pass) next(lane size) vec { return p.load(1, lane, p.table.Next(vecBytes))[0] }

func (p *pass) menus(start reg) []vec {
	menus := p.Vecs(row.PassRows, b16)
	for r, line := range p.rows {
		p.LoadIndexed(line, start, menus[r])
	}
	return menus
}

// filter stores what finish makes of the sums of each group: for each of so many parts of the weights,
// 4>>fold samples of each row in turn. ready, if not nil, changes each menu.
func (g gen) filter(sample size, parts int, ready func(menu vec), finish func(sums [][]vec) []vec) {
	step, menus, steps, menuStep := g.splatParam(b8, "step"), g.Param("menus"), g.Param("steps"), g.Param("step")
	g.MUL(menuStep, menuStep, steps)
	g.cases("fold", g.Param("fold"), []int{0, 1, 2}, func(fold int) {
		name := fmt.Sprint("fold", fold)
		g.eachGroup(name+"_group", sample, func(p *pass, start reg) {
			// The two products of each lane of the table stay apart until the end.
			first, products := p.next(b8), g.Vecs(2*row.PassRows*parts, b32)
			// The first step sets them, which spares zeroing them.
			g.peeled(name+"_menu", menus, 1, func(menu int) {
				control, taps, loaded := g.Vec(b8), g.Vec(b16), p.menus(start)
				g.VMOV(control, first)
				g.ADD(start, start, menuStep)
				for i := 0; i < len(loaded) && ready != nil; i++ {
					ready(loaded[i])
				}
				addStep := func(k int) {
					weights := g.load(parts, b16, p.table.Next(parts*vecBytes))
					for r, v := range loaded {
						g.TBL(taps, v, control)
						for n := range 2 * parts {
							g.signedProduct(k)(products[2*(n/2*row.PassRows+r)+n%2], taps.Half(n%2), weights[n/2].Half(n%2))
						}
					}
					g.VADD(control, control, step)
				}
				if menu == 0 {
					g.peeled(name+"_step", steps, 1, addStep)
				} else {
					g.Repeat(name+"_later_step", steps, 1, func() { addStep(1) })
				}
			})
			var sums [][]vec
			for own := range slices.Chunk(products, 2*row.PassRows) {
				sums = append(sums, g.folded(g.addNeighbours(own), fold))
			}
			p.store(finish(sums), sample+size(2-fold))
		})
	})
}

func (g gen) folded(sums []vec, fold int) []vec {
	switch fold {
	case 1:
		return g.addHalves(sums)
	case 2:
		return g.addNeighbours(g.addNeighbours(sums))
	}
	return sums
}

// addNeighbours adds the lanes of vs in pairs, into half as many of its vectors.
func (g gen) addNeighbours(vs []vec) (sums []vec) {
	for ; len(vs) > 0; vs = vs[2:] {
		g.ADDP(vs[0], vs[0], vs[1])
		sums = append(sums, vs[0])
	}
	return sums
}

// addHalves adds the two halves of each of vs, into half as many vectors.
func (g gen) addHalves(vs []vec) (sums []vec) {
	for ; len(vs) > 0; vs = vs[2:] {
		low := g.Vec(b32)
		g.UZP(0, low.As(b64), vs[0], vs[1])
		g.UZP(1, vs[0].As(b64), vs[0], vs[1])
		g.VADD(low, low, vs[0])
		sums = append(sums, low)
	}
	return sums
}

// store gives each row its share of vs, which is 1<<each bytes.
func (p *pass) store(vs []vec, each size) {
	for r, dst := range p.dst {
		if each > b64 {
			p.Store(dst.At(0), vs[r])
			p.ADD(dst, dst, p.step)
		} else {
			p.StoreLane(dst.NextBy(p.step), laneOf(vs, each, r))
		}
	}
}

// Filter is the twin of generic.filter.
func (g gen) Filter() {
	g.Switch(g.Param("shape"), func() {
		round := g.toWide(0)
		g.filter(b16, 1, nil, func(sums [][]vec) []vec { return round(sums[0]) })
	}, a64.Case{Name: "lerp", Value: row.LerpShape, Body: g.lerp})
}

func (g gen) lerp() {
	apart := g.pattern(func(i int) int { return i%8*2 + i/8 })
	g.eachGroup("lerp_group", b16, func(p *pass, start reg) {
		control, weights, menus := p.next(b8), p.next(b16), p.menus(start)
		g.TBL(control, control, apart)
		for _, v := range menus {
			g.TBL(v, v, control)
			taps := g.widened([]vec{v.As(b8)}, row.WideBits)
			g.VSUB(v, taps[0], taps[1])
			g.SQRDMULH(v, v, weights)
			g.VADD(v, v, taps[0])
		}
		p.store(menus, b64+1)
	})
}

// joinFine is the twin of generic.joinFine. The floats replace low. lowShift is the bits of the low parts, negated.
func (g gen) joinFine(high, low []vec, lowShift, scale, bias vec) []vec {
	for i, v := range high {
		g.SSHL(low[i], low[i], lowShift)
		g.VADD(v, v, low[i])
		g.SCVTF(v, v)
		g.VMOV(low[i], bias)
		g.FMLA(low[i], v, scale)
	}
	return low
}

// FilterFine is the twin of generic.filterFine.
func (g gen) FilterFine() {
	flip, bias, scale := g.splatParam(b32, "flip"), g.splatParam(b32, "bias"), g.splatParam(b32, "scale")
	lowShift := g.Vec(b32)
	g.Zero(lowShift)
	g.Scope(func() { g.VSUB(lowShift, lowShift, g.splatParam(b32, "lowBits")) })
	g.filter(b32, 2, func(menu vec) { g.VEOR(menu, menu, flip) }, func(sums [][]vec) []vec {
		return g.joinFine(sums[0], sums[1], lowShift, scale, bias)
	})
}

// Pick is the twin of generic.pick.
func (g gen) Pick() {
	g.eachGroup("group", b8, func(p *pass, start reg) {
		control, menus := p.next(b8), p.menus(start)
		for _, menu := range menus {
			g.TBL(menu, menu, control)
		}
		p.store(menus, b64+1)
	})
}
