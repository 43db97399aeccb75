package row_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/resample/resample/internal/row"
)

func (h *harness) CheckWiden() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.Widen(output[int16](t, "dst", n), input(t, "src", n, t.bytes(f)))
	})
}

// eachSum runs a case for each width with a few taps, and for each number of
// taps, in steps of step, with a few widths.
func (h *harness) eachSum(step int, run func(t *trial, n, taps int, f flavour)) {
	h.Helper()
	h.eachWidth(func(t *trial, n int, f flavour) { run(t, n, step*t.between(1, 8/step), f) }, "up to 8 taps")
	counts := []int{64, 130}
	for taps := step; taps <= 26; taps += step {
		counts = append(counts, taps)
	}
	for _, taps := range counts {
		for _, f := range flavours {
			h.try(func(t *trial) { run(t, t.between(64, 140), taps, f) }, "taps", taps, f)
		}
	}
}

// rowOffsets returns where taps rows of n samples start, in any order and
// perhaps overlapping, and the least length that holds them.
func (t *trial) rowOffsets(n, taps int) (offsets []int, length int) {
	stride := oneOf(t, n, n+t.between(1, 9), t.between(1, n))
	offsets = t.rng.Perm(taps)
	for k := range offsets {
		offsets[k] *= stride
	}
	return guarded(t, "offsets", offsets), (taps-1)*stride + n
}

// largestSum leaves room in an int32 for the half that rounds.
const largestSum = math.MaxInt32 - 1<<21

// fillWeights draws weights and returns the largest sample that they can
// take. Typical ones sum to about one; extreme ones can just take any sample.
func (t *trial) fillWeights(weights []int16, shift int, f flavour) (most int) {
	gain, left := 1, largestSum>>15
	for k := range weights {
		mean := 1 << shift / len(weights)
		w := t.between(-mean/2, 5*mean/2)
		switch f {
		case broad:
			w = t.between(math.MinInt16, math.MaxInt16)
		case extreme:
			w = oneOf(t, -1, 1) * oneOf(t, left, left/(len(weights)-k))
		}
		weights[k] = int16(min(max(w, math.MinInt16), math.MaxInt16))
		size := max(int(weights[k]), -int(weights[k]))
		gain, left = gain+size, left-size
	}
	return largestSum / gain
}

// worstColumns gives two columns of src the greatest and the least sum.
func worstColumns[T uint8 | int16, W int8 | int16](t *trial, src []T, n int, offsets []int, weights []W, lo, hi T) {
	for range 2 {
		column := t.rng.IntN(n)
		for k, w := range weights {
			src[offsets[k]+column] = hi
			if w < 0 {
				src[offsets[k]+column] = lo
			}
		}
		lo, hi = hi, lo
	}
}

// verticalTaps returns taps, the length of their source and its largest sample.
func (t *trial) verticalTaps(n, taps int, f flavour) (k *row.Taps, length, most int) {
	k = &row.Taps{Weights: output[int16](t, "weights", taps), Shift: t.between(14, 16)}
	k.Offsets, length = t.rowOffsets(n, taps)
	k.Ahead = oneOf(t, 0, length, -length, 1<<30)
	return k, length, t.fillWeights(k.Weights, k.Shift, f)
}

func (h *harness) CheckSumBytes() {
	h.eachSum(2, func(t *trial, n, taps int, f flavour) {
		k, length, _ := t.verticalTaps(n, taps, f)
		src := input(t, "src", length, t.bytes(f))
		worstColumns(t, src, n, k.Offsets, k.Weights, 0, math.MaxUint8)
		t.SumBytes(output[int16](t, "dst", n), src, k)
	})
}

func (h *harness) CheckSumCoarse() {
	h.eachSum(2, func(t *trial, n, taps int, f flavour) {
		k, length, _ := t.verticalTaps(n, taps, f)
		k.Coarse = output[int8](t, "coarse", taps)
		left, sign := 128, oneOf(t, -1, 1)
		for done, i := range t.rng.Perm(taps) {
			size := t.between(0, min(left, 256/taps))
			if f == extreme && (done == taps-1 || t.oneIn(taps)) {
				size = left
			}
			if f != extreme {
				sign = oneOf(t, -1, 1, 1)
			}
			k.Coarse[i], left = int8(min(sign*size, math.MaxInt8)), left-size
		}
		src := input(t, "src", length, t.bytes(f))
		worstColumns(t, src, n, k.Offsets, k.Coarse, 0, math.MaxUint8)
		t.SumCoarse(output[int16](t, "dst", n), src, k)
	})
}

func (t *trial) wideRows(n, taps int, f flavour) ([]int16, *row.Taps) {
	k, length, most := t.verticalTaps(n, taps, f)
	src := input(t, "src", length, t.wides(f, most))
	worstColumns(t, src, n, k.Offsets, k.Weights, int16(max(-most, math.MinInt16)), int16(min(most, math.MaxInt16)))
	return src, k
}

func (h *harness) CheckSumWide() {
	h.eachSum(2, func(t *trial, n, taps int, f flavour) {
		src, k := t.wideRows(n, taps, f)
		t.SumWide(output[int16](t, "dst", n), src, k)
	})
}

func (h *harness) CheckSumWideToBytes() {
	for _, size := range []int{1, 4} {
		h.eachSum(2, func(t *trial, n, taps int, f flavour) {
			src, k := t.wideRows(n*size, taps, f)
			t.SumWideToBytes(output[uint8](t, "dst", n*size), src, k, t.alphaRule(size == 4))
		})
	}
}

func (h *harness) CheckSumFloats() {
	h.eachSum(1, func(t *trial, n, taps int, f flavour) {
		offsets, length := t.rowOffsets(n, taps)
		src, weights := input(t, "src", length, floats[float32](t, f, 2*taps)), input(t, "weights", taps, t.floats(typical))
		weights[0] = float32(math.NaN()) // never used
		t.SumFloats(output[float32](t, "dst", n), src, offsets, weights, t.between(0, 1<<20))
	})
}

// passRatios are source pixels for each output pixel.
var passRatios = []float64{0.07, 0.5, 0.75, 1, 1.3, 1.5, 2, 2.7, 4, 6.1, 9, 17, 40}

// steppedIndex returns n source pixels that lie ratio apart.
func (t *trial) steppedIndex(n int, ratio float64) []int32 {
	index, phase := make([]int32, n), 3*t.rng.Float64()
	for i := range index {
		index[i] = int32(phase + float64(i)*ratio)
	}
	return index
}

// part returns all of 0…n, or a piece of it that is not empty.
func (t *trial) part(n int) (from, to int) {
	if t.oneIn(3) {
		return 0, n
	}
	from = t.rng.IntN(n)
	return from, t.between(from+1, n)
}

// horizontalTaps returns the taps of n pixels and the largest sample that they can take.
func (t *trial) horizontalTaps(n, taps int, ratio float64, f flavour) (k *row.FixedTaps, most int) {
	k = &row.FixedTaps{
		Start: t.steppedIndex(n, ratio), Count: make([]int32, n), Weights: make([]int16, n*taps),
		Taps: taps, Shift: t.between(14, 16),
	}
	most = math.MaxInt32
	ragged := t.oneIn(4) // trimming zero weights can put the starts out of order
	for i := range n {
		k.Count[i] = int32(taps)
		if ragged {
			k.Start[i] += t.rng.Int32N(3)
			k.Count[i] -= t.rng.Int32N(int32(taps))
		}
		most = min(most, t.fillWeights(k.Weights[i*taps:][:k.Count[i]], k.Shift, f))
	}
	return k, most
}

// checkPasses checks Filter or FilterToBytes, and that the cases reach every
// layout of a group.
func checkPasses[T uint8 | int16](h *harness, op func(*trial) func([]T, int, []int16, *row.Pass)) {
	folds, menus := map[int]bool{}, map[int]bool{}
	try := func(n, channels, taps int, ratio float64, f flavour) {
		var group row.Group
		h.try(func(t *trial) {
			k, most := t.horizontalTaps(n, taps, ratio, f)
			p := &row.Pass{Filter: row.NewFilter(h.Context(), k, channels, t.Shape), Rows: min(t.between(1, 6), row.PassRows)}
			group = p.Group
			p.Starts, p.Table = guarded(t, "starts", p.Starts), guarded(t, "table", p.Table)
			p.From, p.To = t.part(n)
			p.Alpha = t.alphaRule(h.op == "FilterToBytes" && channels == 4)
			lo, hi := p.Reach(p.From, p.To)
			p.Origin, p.SrcStride = lo, hi-lo+t.between(0, 3)
			src := input(t, "src", (p.Rows-1)*p.SrcStride+hi-lo, t.wides(f, most))
			width := (p.To - p.From) * channels
			stride := width + oneOf(t, 0, 1, 37)
			op(t)(outputBlock[T](t, "dst", stride, width, p.Rows), stride, src, p)
		}, "width", n, "channels", channels, "taps", taps, "ratio", ratio, f, &group)
		folds[group.Fold], menus[group.Menu] = true, true
	}
	tapCounts := []int{2, 4, 6, 8, 10, 12, 14, 16, 18, 24, 32, 34, 64, 162}
	if testing.Short() {
		tapCounts = []int{2, 4, 6, 16, 64}
	}
	for channels := 1; channels <= 4; channels++ {
		for i, n := range rowWidths() {
			try(n, channels, 2+i%3*2, passRatios[i%8], flavours[i/3%3])
		}
		for i, ratio := range passRatios {
			for j, taps := range tapCounts {
				try(20+(7*i+j)%30, channels, taps, ratio, flavours[(i+j)%3])
			}
		}
	}
	if shape := h.ops.Shape; shape.Lanes > 0 {
		if want := bits.Len(uint(shape.Lanes)); len(folds) != want {
			h.Errorf("the cases reach folds %v, want %d of them", folds, want)
		}
		h.wantMenus(menus, shape.Menu/2)
	}
}

// wantMenus checks that the cases used a single menu, and a pair if there are pairs.
func (h *harness) wantMenus(seen map[int]bool, single int) {
	h.Helper()
	if !seen[single] || seen[2*single] != h.ops.Shape.Paired {
		h.Errorf("the cases reach menus %v with shape %+v", seen, h.ops.Shape)
	}
}

func (h *harness) CheckFilter() {
	checkPasses(h, func(t *trial) func([]int16, int, []int16, *row.Pass) { return t.Filter })
}

func (h *harness) CheckFilterToBytes() {
	checkPasses(h, func(t *trial) func([]uint8, int, []int16, *row.Pass) { return t.FilterToBytes })
}

func (h *harness) CheckPick() {
	menus := map[int]bool{}
	for size := 1; size <= 16; size++ {
		for i, n := range rowWidths() {
			if size > 4 && i%4 != size%4 {
				continue
			}
			ratio := passRatios[(i+size)%len(passRatios)]
			h.try(func(t *trial) {
				index := t.steppedIndex(n, ratio)
				width := int(index[n-1]) + t.between(1, 3)
				r := &row.PickRun{Picker: row.NewPicker(h.Context(), index, width, size, t.Shape)}
				r.Starts, r.Patterns = guarded(t, "starts", r.Starts), guarded(t, "patterns", r.Patterns)
				r.From, r.To = t.part(n)
				if t.oneIn(2) { // only the pixels picked
					r.Origin, width = int(index[r.From]), int(index[r.To-1])+1
				}
				t.Pick(output[uint8](t, "dst", (r.To-r.From)*size), input(t, "src", (width-r.Origin)*size, t.bytes(broad)), r)
				compare(t, "run", r.From, r.To)
				menus[r.Menu] = menus[r.Menu] || r.Pixels > 0
			}, "width", n, "size", size, "ratio", ratio)
		}
	}
	if menu := h.ops.Shape.Menu; menu > 0 {
		h.wantMenus(menus, menu)
	}
}

func (h *harness) CheckTranspose() {
	for rows := row.Batch; rows <= 3*row.Batch; rows += row.Batch {
		for cols := row.Batch; cols <= 5*row.Batch; cols += row.Batch {
			h.try(func(t *trial) {
				dstStride, srcStride := rows+oneOf(t, 0, 3), cols+oneOf(t, 0, 5)
				src := input(t, "src", (rows-1)*srcStride+cols, t.floats(extreme))
				t.Transpose(outputBlock[float32](t, "dst", dstStride, rows, cols), dstStride, src, srcStride, rows, cols)
			}, "rows", rows, "cols", cols)
		}
	}
}

func (h *harness) CheckFilterFloats() {
	for channels := 1; channels <= 4; channels++ {
		for _, most := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 40} {
			for _, f := range flavours {
				h.try(func(t *trial) {
					n, size, origin := t.between(1, 9), channels*row.Batch, t.between(-50, 50)
					counts := input(t, "counts", n, integers[int32](t, extreme, 1, most))
					taps := 0
					for _, count := range counts {
						taps += int(count)
					}
					index := input(t, "index", taps, integers[int32](t, broad, origin, origin+11))
					origin = int(slices.Min(index))
					src := input(t, "src", (int(slices.Max(index))+1-origin)*size, floats[float32](t, f, 2*most))
					weights := input(t, "weights", taps, t.floats(typical))
					t.FilterFloats(output[float32](t, "dst", n*size), src, counts, index, weights, origin, channels)
				}, "channels", channels, "taps up to", most, f)
			}
		}
	}
}

func (h *harness) CheckFilterFloatRows() {
	packed := 0
	for channels := 1; channels <= 4; channels++ {
		for _, ratio := range []float64{0.2, 0.7, 1, 1.5, 2, 2.3, 5} {
			for most := 1; most <= 9; most++ {
				for _, f := range flavours {
					h.try(func(t *trial) {
						n := t.between(1, 70)
						p := &row.FloatPass{FloatFilter: row.NewFloatFilter(h.Context(), t.floatTaps(n, ratio, most), channels, t.Shape), From: t.rng.IntN(n)}
						p.To, packed = t.between(p.From+1, n), packed+min(p.Advance, 1)
						index, _ := p.Range(p.From, p.To)
						p.Origin = int(slices.Min(index))*channels - row.FloatMenu
						in, out := (int(slices.Max(index))+1)*channels+row.FloatMenu-p.Origin, (p.To-p.From)*channels
						srcStride, dstStride := in+oneOf(t, 0, 5), out+oneOf(t, 0, 3)
						src := input(t, "src", (row.PassRows-1)*srcStride+in, floats[float32](t, f, 2*most))
						t.FilterFloatRows(outputBlock[float32](t, "dst", dstStride, out, row.PassRows), dstStride, src, srcStride, p)
					}, "channels", channels, "ratio", ratio, "taps up to", most, f)
				}
			}
		}
	}
	if h.ops.Shape.PermutesFloats && packed == 0 {
		h.Error("no filter was packed")
	}
}

// floatTaps returns taps for n outputs that lie ratio apart, in a shuffled order.
func (t *trial) floatTaps(n int, ratio float64, most int) *row.FloatTaps {
	taps, weight, uneven := &row.FloatTaps{Bounds: []int32{0}}, t.floats(typical), t.oneIn(8)
	for i := range n {
		count := most
		if uneven {
			count = t.between(1, most)
		}
		for _, k := range t.rng.Perm(count) {
			taps.Index, taps.Weights = append(taps.Index, int32(float64(i)*ratio)+int32(k-3)), append(taps.Weights, weight())
		}
		taps.Counts, taps.Bounds = append(taps.Counts, int32(count)), append(taps.Bounds, int32(len(taps.Index)))
	}
	return taps
}
