package x86

import (
	"fmt"
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/resample/resample/internal/row"
)

// transposedAhead is how far along its rows the destination is prefetched: they are too many for the hardware to follow.
const transposedAhead = 128

// A transposedSum is the loop of a row.Transposed sum. Each tap is used once, so nothing is held.
// A step makes row.TransposedRows outputs, and turns them back into rows while they are in registers.
type transposedSum struct {
	*gen
	src, places, weights scalar // the last two are those of the step's first output
}

func (g *gen) sumTransposed() {
	t := &transposedSum{g, address(index(base("src"), integer("first"), 4)), base("index"), base("weights")}
	dst, rows := base("dst"), strideOf(scaled("dstStride", 2))
	last := spill(address(index(dst, integer("rows"), 4).Offset(-4 * row.TransposedRows)))
	eachStep := func(taps int) {
		top, done := g.here(fmt.Sprintf("transposed_%d_step", taps)), g.label("done")
		t.prefetch(dst, rows)
		var sums [][]vector
		for range row.TransposedRows / t.together() {
			sums = append(sums, t.sum(taps)...)
		}
		out := clone(dst)
		g.storeTransposed(sums, rows, func(quad int) scalar {
			if quad > 0 {
				LEAQ(index(out, rows.one, 4), out)
			}
			return out
		})
		advance(dst, 4*row.TransposedRows)
		CMPQ(dst, last)
		JLS(top)
		t.moveBack(dst, last, done)
		JMP(top)
		place(done)
	}
	g.cases(arg("taps"), []int{4, 2}, eachStep, func() { eachStep(0) })
}

// together returns how many outputs are summed side by side, so that four vectors hide each other's latency.
func (t *transposedSum) together() int { return 4 * t.lanes() / row.Batch }

// prefetch asks for four rows of the destination. Four steps fill a cache line, and take all the rows in turn.
func (t *transposedSum) prefetch(dst scalar, rows stride) {
	soon := clone(dst)
	SHRQ(U8(2), soon)
	ANDQ(U8(12), soon)
	IMULQ(rows.one, soon)
	ADDQ(dst, soon)
	for r := range 4 {
		PREFETCHT0(rows.row(soon, r).Offset(transposedAhead))
	}
}

// moveBack jumps to done if dst is at the end, and otherwise prepares a last step that overlaps the one before.
func (t *transposedSum) moveBack(dst scalar, last Mem, done LabelRef) {
	back := clone(dst)
	SUBQ(last, back)
	CMPQ(back, U8(4*row.TransposedRows))
	JEQ(done)
	SUBQ(back, dst)
	IMULQ(arg("taps"), back)
	SUBQ(back, t.places)
	SUBQ(back, t.weights)
}

// sum returns the vectors of each of the next few outputs. It loops over their taps if their number is given as 0.
func (t *transposedSum) sum(taps int) [][]vector {
	refs, sums := make([][]vector, t.together()), make([][]vector, t.together())
	entry := func(list scalar, output, k int) Mem { return at(list).Offset(4 * (output*taps + k)) }
	var lists stride
	if taps == 0 {
		lists = strideOf(scaled("taps", 2))
		entry = func(list scalar, output, _ int) Mem { return lists.row(list, output) }
	}
	for output := range sums {
		first := t.column(entry(t.places, output, 0))
		for v := range row.Batch / t.lanes() {
			refs[output] = append(refs[output], t.load(first.Offset(v*t.size)))
			sums[output] = append(sums[output], t.zero())
		}
	}
	add := func(k int) {
		for output, own := range sums {
			samples, w := t.column(entry(t.places, output, k)), t.do(VBROADCASTSS, entry(t.weights, output, k))
			for v, sum := range own {
				VFNMADD231PS(w, t.do(VSUBPS, samples.Offset(v*t.size), refs[output][v]), sum)
			}
		}
	}
	for k := 1; k < taps; k++ {
		add(k)
	}
	if taps == 0 {
		t.loop(lists, func() { add(0) })
	} else {
		advance(t.places, 4*taps*len(sums))
		advance(t.weights, 4*taps*len(sums))
	}
	allRefs := slices.Concat(refs...)
	for n, sum := range slices.Concat(sums...) {
		VADDPS(allRefs[n], sum, sum)
	}
	return sums
}

// loop runs add with the lists at each tap but the first, and leaves them at the next outputs.
func (t *transposedSum) loop(lists stride, add func()) {
	end, next := address(index(t.places, lists.one, 1)), t.label("next_tap")
	JMP(next)
	top := t.here("tap")
	add()
	place(next)
	advance(t.places, 4)
	advance(t.weights, 4)
	CMPQ(t.places, end)
	JB(top)
	for _, list := range []scalar{t.places, t.weights} {
		LEAQ(lists.row(list, t.together()-1), list)
	}
}

// column returns where the source column is whose number is at m.
func (t *transposedSum) column(m Mem) Mem {
	offset := GP64()
	MOVLQSX(m, offset)
	SHLQ(U8(bits.TrailingZeros(batchBytes)), offset)
	return index(t.src, offset, 1)
}

// storeTransposed stores four outputs, whose vectors each hold one sample of a batch of rows. It asks for the place of each four rows in turn.
func (g *gen) storeTransposed(outputs [][]vector, rows stride, place func(quad int) scalar) {
	lanes := g.size / 16
	for v := range outputs[0] {
		turned := g.transposeLanes([4]vector{outputs[0][v], outputs[1][v], outputs[2][v], outputs[3][v]})
		for lane := range lanes {
			out := place(v*lanes + lane)
			for r, part := range turned {
				g.storeLane(part, lane, rows.row(out, r))
			}
		}
	}
}

func (g *gen) storeLane(v vector, lane int, to Mem) {
	switch {
	case lane == 0:
		VMOVUPS(v.AsX(), to)
	case g.avx512:
		VEXTRACTF32X4(U8(lane), v, to)
	default:
		VEXTRACTF128(U8(lane), v, to)
	}
}
