package x86

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// AVX2 permutes bytes only within a 128-bit lane. So its horizontal passes give each lane a group of
// its own, and a turn of their loop has as many groups as make one whole vector of each row. See row.Layout.
// They are limited by the instructions that a core can start, and an operand in memory counts as one more.

// A turn is the loop over those, in row.PassRows rows at a time.
type turn struct {
	*gen
	dst, starts, table scalar
	dstStride          scalar
	half               scalar // the bytes of a result that one lane has
	rows               [row.PassRows]Mem
}

// eachTurn runs body, which moves on through t.starts and t.table. The destination's samples take 1<<size bytes.
func (g *gen) eachTurn(name string, size int, body func(t *turn)) {
	first := firstResult(size)
	line, startsEnd, rowsEnd, nextRows := spill(first), spill(end("starts", 4)), spill(end("rows", 8)), spill(base("rows"))
	t := &turn{gen: g, dstStride: scaled("dstStride", size), half: scaled("advance", size)}
	SHRQ(U8(1), t.half)

	top := g.here("rows")
	rows := unspill(nextRows)
	for r := range t.rows {
		p := base("src")
		ADDQ(at(rows).Offset(8*r), p)
		t.rows[r] = spill(p)
	}
	t.dst, t.starts, t.table = unspill(line), base("starts"), base("table")
	g.repeat(name+"_turn", t.starts, startsEnd, func() {
		body(t)
		LEAQ(index(t.dst, t.half, 2), t.dst)
	})
	MOVQ(address(index(unspill(line), t.dstStride, row.PassRows)), line)
	rows = address(at(unspill(nextRows)).Offset(8 * row.PassRows))
	MOVQ(rows, nextRows)
	CMPQ(rows, rowsEnd)
	JB(top)
}

// A pair is where the first menus of the two groups of a vector are.
type pair [2]scalar

func (t *turn) nextPair() (starts pair) {
	for lane := range starts {
		starts[lane] = GP64()
		MOVLQSX(at(t.starts).Offset(4*lane), starts[lane])
	}
	advance(t.starts, 8)
	return starts
}

// ahead returns start plus the argument ahead, for prefetching.
func ahead(start scalar) scalar {
	later := integer("ahead")
	ADDQ(start, later)
	return later
}

func (t *turn) menu(line scalar, starts pair) vector {
	return t.lanesOf(func(lane int) Mem { return index(line, starts[lane], 1) })
}

func (t *turn) tableAt(n int) Mem { return at(t.table).Offset(n * t.size) }

// eachRow stores the result of each. If the groups do not fill their lanes, the second lane
// goes again, right after what the first has. compact, if not nil, is the shuffle that closes the gaps in a lane.
func (t *turn) eachRow(compact Op, result func(r int) vector) {
	out := clone(t.dst)
	for r := range row.PassRows {
		v, full := result(r), t.label("full")
		VMOVUPS(v, at(out))
		CMPQ(t.half, U8(16))
		JEQ(full)
		if compact != nil {
			VPSHUFB(compact, v, v)
			VMOVUPS(v.AsX(), at(out))
		}
		VEXTRACTI128(U8(1), v, index(out, t.half, 1))
		place(full)
		if r < row.PassRows-1 {
			ADDQ(t.dstStride, out)
		}
	}
}

// permuteInLanes stores what finish makes of the bytes that one permute picks. A group has so many vectors of the table.
func (g *gen) permuteInLanes(size, vectors int, finish func(taps vector, table []vector) vector) {
	g.eachTurn("permute", size, func(t *turn) {
		starts := t.nextPair()
		later := ahead(starts[0])
		var table []vector
		for n := range vectors {
			table = append(table, g.load(t.tableAt(n)))
		}
		advance(t.table, vectors*g.size)
		t.eachRow(nil, func(r int) vector {
			line := unspill(t.rows[r])
			PREFETCHT0(index(line, later, 1))
			return finish(g.do(VPSHUFB, table[0], t.menu(line, starts)), table)
		})
	})
}

// A laneSum is an arithmetic for the steps of a row.Filter. Its constants are on the stack, and
// the functions get them in the same order, in registers as far as those are free.
type laneSum struct {
	name          string // of its loops
	size          int    // as for eachTurn
	parts         int    // of a weight
	vectors       int    // of sums, that make one of results
	multiply, add func(...Op)
	compact       Op // as for turn.eachRow

	constants []Op
	rounds    bool                              // a sum starts as the first of them, and not as zero
	ready     func(constants []Op, menu vector) // if not nil, changes each menu

	// finish returns the result from the sums, which come by vector and then by part.
	finish func(constants []Op, sums []vector) vector

	step     Op // the bytes by which a step moves on, in each byte
	menuStep Mem
}

func (g *gen) newLaneSum(f laneSum) *laneSum {
	f.step = g.stash(g.do(VPBROADCASTB, g.spread(integer("step")).AsX()))
	moved := integer("step")
	IMULQ(arg("steps"), moved)
	f.menuStep = spill(moved)
	return &f
}

// unrolledInLanes has a loop for each of the shapes, which are values of row.Filter.shape.
func (g *gen) unrolledInLanes(f *laneSum, shapes []int, otherwise func()) {
	g.cases(arg("shape"), shapes, func(shape int) { g.unrolledShape(f, shape>>4&15, shape&15) }, otherwise)
}

// registers hands out the free ones.
type registers struct {
	*gen
	free int
}

func (r *registers) hold(v Op) Op {
	if r.free--; r.free < 0 {
		return v
	}
	return r.load(v)
}

// unrolledShape is for groups that are not folded, and take all their steps, each so many to a menu.
// A turn keeps its part of the table in registers, and finishes one row before it starts the next.
func (g *gen) unrolledShape(f *laneSum, all, each int) {
	temporaries := f.parts + min(each-1, 1)
	regs := registers{g, 16 - f.parts*f.vectors - temporaries - f.vectors*each}
	var constants []Op
	for _, c := range f.constants {
		constants = append(constants, regs.hold(c))
	}
	g.eachTurn(fmt.Sprintf("%s_%d_by_%d", f.name, all, each), f.size, func(t *turn) {
		starts, controls, weights := make([]pair, f.vectors), make([][]vector, f.vectors), make([][]Op, f.vectors)
		perGroup := 1 + (all+each-1)/each*each*f.parts // the last menu is padded
		for v := range f.vectors {
			starts[v] = t.nextPair()
			controls[v] = t.controls(f, t.tableAt(v*perGroup), each)
			for n := range all * f.parts {
				weights[v] = append(weights[v], regs.hold(t.tableAt(v*perGroup+1+n)))
			}
		}
		later := ahead(starts[0][0])
		t.eachRow(f.compact, func(r int) vector {
			line, sums := unspill(t.rows[r]), make([]vector, f.vectors*f.parts)
			PREFETCHT0(index(line, later, 1))
			for done := 0; done < all; done += each {
				if done > 0 {
					ADDQ(f.menuStep, line)
				}
				for v := range f.vectors {
					t.addMenu(f, constants, sums[v*f.parts:], t.menu(line, starts[v]), controls[v][:min(each, all-done)], weights[v][done*f.parts:])
				}
			}
			return f.finish(constants, sums)
		})
		advance(t.table, f.vectors*perGroup*g.size)
	})
}

// controls returns the permute of each step of a menu.
func (g *gen) controls(f *laneSum, first Mem, steps int) []vector {
	controls := []vector{g.load(first)}
	for k := 1; k < steps; k++ {
		controls = append(controls, g.do(VPADDB, f.step, controls[k-1]))
	}
	return controls
}

// addMenu adds the steps of one menu to the sum of each part, and starts those that are nil.
func (g *gen) addMenu(f *laneSum, constants []Op, sums []vector, menu vector, controls []vector, weights []Op) {
	if f.ready != nil {
		f.ready(constants, menu)
	}
	for k, control := range controls {
		taps := g.do(VPSHUFB, control, menu)
		for part := range f.parts {
			product := g.do(f.multiply, weights[k*f.parts+part], taps)
			if sums[part] != nil {
				f.add(product, sums[part], sums[part])
				continue
			}
			sums[part] = product
			if f.rounds {
				f.add(constants[0], product, product)
			}
		}
	}
}

// loopedInLanes is for any shape. The sums of each two groups wait on the stack until the end of the turn.
func (g *gen) loopedInLanes(f *laneSum) {
	const mostFolds = 2
	perPair := row.PassRows * f.parts * g.size
	held := g.aligned(f.vectors << mostFolds * perPair)
	var steps []int
	for n := range row.MostLaneSteps / f.parts {
		steps = append(steps, n+1)
	}
	g.eachTurn("looped", f.size, func(t *turn) {
		next, left := spill(address(held)), spill(integer("pairs"))
		g.cases(arg("steps"), steps, func(each int) {
			g.countDown(fmt.Sprintf("by_%d_pair", each), left, func() {
				sums := t.sumPair(f, each)
				to := unspill(next)
				for n, sum := range sums {
					VMOVUPS(sum, at(to).Offset(n*g.size))
				}
				ADDQ(I32(perPair), next)
			})
		}, nil)
		g.cases(arg("fold"), []int{0, 1, mostFolds}, func(fold int) {
			t.eachRow(f.compact, func(r int) vector {
				var sums []vector
				for v := range f.vectors {
					for part := range f.parts {
						first := held.Offset(v<<fold*perPair + (r*f.parts+part)*g.size)
						sums = append(sums, g.unstash(g.folded(fold, first, perPair)))
					}
				}
				return f.finish(f.constants, sums)
			})
		}, nil)
	})
}

// sumPair returns the sums of the next two groups, by row and then by part.
func (t *turn) sumPair(f *laneSum, each int) (sums []vector) {
	starts := t.nextPair()
	later := ahead(starts[0])
	var lines [row.PassRows]scalar
	for r := range lines {
		lines[r] = unspill(t.rows[r])
		PREFETCHT0(index(lines[r], later, 1))
		for range f.parts {
			if f.rounds {
				sums = append(sums, t.load(f.constants[0]))
			} else {
				sums = append(sums, t.zero())
			}
		}
	}
	controls := t.controls(f, t.tableAt(0), each)
	advance(t.table, t.size)
	t.countDown("menu", integer("menus"), func() {
		regs := registers{t.gen, 16 - len(sums) - f.parts - min(each-1, 1) - each}
		var weights []Op
		for n := range each * f.parts {
			weights = append(weights, regs.hold(t.tableAt(n)))
		}
		constants := f.constants
		if f.ready != nil { // which takes the first
			constants = []Op{regs.hold(constants[0])}
		}
		for r, line := range lines {
			t.addMenu(f, constants, sums[r*f.parts:], t.menu(line, starts), controls, weights)
		}
		advance(t.table, len(weights)*t.size)
		ADDQ(f.menuStep, starts[0])
		ADDQ(f.menuStep, starts[1])
	})
	return sums
}

// folded adds up the shares of each sample in 1<<fold vectors of sums, which lie so far apart, and then fill one.
func (g *gen) folded(fold int, first Mem, apart int) Op {
	if fold == 0 {
		return first
	}
	a := g.unstash(g.folded(fold-1, first, apart))
	b := g.unstash(g.folded(fold-1, first.Offset(apart<<(fold-1)), apart))
	if fold == 1 {
		return g.do(VPADDD, g.do(VPUNPCKLQDQ, b, a), g.do(VPUNPCKHQDQ, b, a))
	}
	const evens, odds = U8(0x88), U8(0xdd)
	return g.do(VPADDD, g.do(VSHUFPS, evens, b, a), g.do(VSHUFPS, odds, b, a))
}

// laneShapes returns the values of row.Filter.shape, with a flag added, for groups of
// least to most steps that are shared evenly among menus of at most mostEach; and then the others given.
func laneShapes(least, most, mostEach, flag int, more ...int) []int {
	var shapes []int
	for all := least; all <= most; all++ {
		for each := 1; each <= min(all, mostEach); each++ {
			if menus := (all-1)/each + 1; (all-1)/menus+1 == each {
				shapes = append(shapes, flag+all<<4+each)
			}
		}
	}
	return append(shapes, more...)
}

func (g *gen) filterToWideInLanes() {
	// The low parts of byte weights have the bits that a wide sample lacks, and VPMULHRSW rounds those off.
	inBytes := g.newLaneSum(laneSum{
		name: "bytes", size: 1, parts: 2, vectors: 1, multiply: VPMADDUBSW, add: VPADDW,
		constants: []Op{g.stash(g.do(VPSRLVD, g.spread(integer("shift")), g.words(1<<15)))},
		finish: func(c []Op, sums []vector) vector {
			return into(sums[0], VPADDW, into(sums[1], VPMULHRSW, c[0], sums[1]), sums[0])
		},
	})
	g.unrolledInLanes(inBytes, laneShapes(2, row.MostUnrolledTaps/2, row.MostLaneSteps/2, row.ByteShapes), func() {
		round := g.rounderOf(0, arg("fold"))
		inWords := g.newLaneSum(laneSum{
			name: "words", size: 1, parts: 1, vectors: 2, multiply: VPMADDWD, add: VPADDD,
			compact:   g.stash(g.twoGroupsTogether()),
			constants: []Op{g.stash(round.half), g.stash(round.shift)},
			rounds:    true,
			finish: func(c []Op, sums []vector) vector {
				return into(sums[0], VPACKSSDW, into(sums[1], VPSRAVD, c[1], sums[1]), into(sums[0], VPSRAVD, c[1], sums[0]))
			},
		})
		g.unrolledInLanes(inWords, laneShapes(1, row.MostLaneTaps/2, row.MostLaneSteps/2, 0, 0x53, 0x63), func() { g.loopedInLanes(inWords) })
	})
}

// twoGroupsTogether returns the shuffle for lanes that have two groups of four words, of which a quarter of the argument advance are wanted.
func (g *gen) twoGroupsTogether() vector {
	used := integer("advance")
	SHRQ(U8(2), used)
	return g.chosen(used, 5, func(used, i int) int {
		if i%16 < 2*used {
			return i % 16
		}
		return i%16 - 2*used + 8
	})
}

func (g *gen) filterFineInLanes(flip, lowBits, scale, bias Op) {
	f := g.newLaneSum(laneSum{
		name: "fine", size: 2, parts: 2, vectors: 1, multiply: VPMADDWD, add: VPADDD,
		constants: []Op{flip, lowBits, scale, bias},
		ready:     func(c []Op, menu vector) { VXORPS(c[0], menu, menu) },
		finish:    func(c []Op, sums []vector) vector { return g.joinFine(sums[0], sums[1], c[1], c[2], c[3]) },
	})
	g.unrolledInLanes(f, laneShapes(1, row.MostUnrolledTaps/2, row.MostLaneSteps/2, 0, 0x51, 0x61), func() {
		g.cases(arg("shape"), []int{row.ColumnsShape}, func(int) { g.fineInColumns(f) }, func() { g.loopedInLanes(f) })
	})
}
