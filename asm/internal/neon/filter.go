package neon

import (
	"fmt"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/internal/row"
)

// Filter and FilterToBytes are the twins of generic.filter and
// generic.filterToBytes, for one or more groups in each of four rows. A menu
// is never paired.

func (g gen) Filter()        { g.horizontal(g.toWide(0)) }
func (g gen) FilterToBytes() { g.horizontal(g.wideToBytes()) }

// pass holds the parameters of a horizontal pass. Distances are in bytes.
type pass struct {
	gen
	round                 rounding
	dst                   [row.PassRows]reg
	below                 [row.PassRows]reg // from the first source row to each later one
	src, starts, groups   reg
	table, steps          reg
	stepBytes, groupBytes reg
}

func (g gen) horizontal(round rounding) {
	p := pass{
		gen: g, round: round, src: g.Param("src"), starts: g.Param("starts"), groups: g.Len("starts"),
		table: g.Param("table"), steps: g.Param("steps"),
		stepBytes: g.bytesParam("step", b16), groupBytes: g.bytesParam("advance", round.sample),
	}
	g.Scope(func() { g.SUB(p.src, p.src, g.Param("origin").Times(b16)) })
	dstStride := g.bytesParam("dstStride", round.sample)
	p.dst[0], p.below[1] = g.Param("dst"), g.bytesParam("srcStride", b16)
	for r := 1; r < row.PassRows; r++ {
		p.dst[r] = g.sum(p.dst[r-1], dstStride)
		if r > 1 {
			p.below[r] = g.sum(p.below[r-1], p.below[1])
		}
	}

	folded := func(fold int) a64.Case {
		name := fmt.Sprint("fold", fold)
		return a64.Case{Name: name, Value: imm(fold), Body: func() { p.permuted(name, fold) }}
	}
	g.Switch(g.Param("fold"), func() {
		// Without folding, only four channels make a step of a whole vector.
		g.Switch(p.stepBytes, func() { p.permuted("fold0", 0) }, a64.Case{Name: "rgba", Value: vecBytes, Body: p.wholePixels})
	}, folded(1), folded(2))
}

// eachStep loads a group's weights and each row's menu, step by step. k is
// 0 for the first step only.
func (g pass) eachStep(name string, weights vec, body func(k, r int, menu vec)) {
	at := g.Reg()
	g.LoadInt(a64.Int32, at, g.starts.Next(4))
	g.ADD(at, g.src, at.Times(b16))
	g.peeled(name+"_step", g.steps, 1, func(k int) {
		g.Load(g.table.Next(vecBytes), weights)
		menus := g.load(1, b16, at.At(0))
		for _, below := range g.below[1:] {
			menus = append(menus, g.loadPlus(b16, at, below))
		}
		g.ADD(at, at, g.stepBytes)
		for r, menu := range menus {
			body(k, r, menu)
		}
	})
}

// wholePixels needs no permute: each half of a menu is one tap of an RGBA pixel.
func (g pass) wholePixels() {
	g.CountDown("rgba_group", g.groups, 1, func() {
		weights, sums := g.Vec(b16), g.Vecs(row.PassRows, b32)
		g.ADD(g.table, g.table, imm(vecBytes))
		g.eachStep("rgba", weights, func(k, r int, menu vec) {
			for tap := range 2 {
				g.signedProduct(k+tap)(sums[r], menu.Half(tap), weights.Lane(tap))
			}
		})
		g.store(sums, 0)
	})
}

// permuted keeps the two products of each lane of the table apart until the last step.
func (g pass) permuted(name string, fold int) {
	g.CountDown(name+"_group", g.groups, 1, func() {
		index, weights := g.load(1, b8, g.table.Next(vecBytes))[0], g.Vec(b16)
		products := g.Vecs(2*row.PassRows, b32)
		g.eachStep(name, weights, func(k, r int, menu vec) {
			g.TBL(menu, menu, index)
			for half := range 2 {
				g.signedProduct(k)(products[2*r+half], menu.Half(half), weights.Half(half))
			}
		})
		sums := g.addNeighbours(products)
		switch fold {
		case 1:
			sums = g.addHalves(sums)
		case 2:
			sums = g.addNeighbours(g.addNeighbours(sums))
		}
		g.store(sums, fold)
	})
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

// store rounds sums, which hold 4>>fold samples for each row in turn.
func (g pass) store(sums []vec, fold int) {
	samples := g.round.apply(sums)
	perRow := g.round.sample + size(2-fold)
	for r, dst := range g.dst {
		g.StoreLane(dst.NextBy(g.groupBytes), laneOf(samples, perRow, r))
	}
}

// Pick is the twin of generic.pick, for one or more groups. A menu is never paired.
func (g gen) Pick() {
	dst, src, starts, patterns, advance := g.Param("dst"), g.Param("src"), g.Param("starts"), g.Param("patterns"), g.Param("advance")
	g.SUB(src, src, g.Param("origin"))
	g.CountDown("group", g.Len("starts"), 1, func() {
		start := g.Reg()
		g.LoadInt(a64.Int32, start, starts.Next(4))
		menu, index := g.loadPlus(b8, src, start), g.load(1, b8, patterns.Next(vecBytes))[0]
		g.TBL(menu, menu, index)
		g.Store(dst.At(0), menu)
		g.ADD(dst, dst, advance)
	})
}
