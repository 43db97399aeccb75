package row_test

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/internal/row"
)

// passRatios are source pixels for each output pixel.
var passRatios = []float64{0.07, 0.5, 0.75, 1, 1.3, 1.5, 2, 2.7, 4, 6.1, 9, 17, 40, 130}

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

// horizontalTaps returns the taps of n pixels. Some tables repeat, and some only claim to.
func (t *trial) horizontalTaps(n, taps int, ratio float64, f flavour) *row.FixedTaps {
	k := &row.FixedTaps{
		Start: t.steppedIndex(n, ratio), Count: make([]int32, n), Weights: make([]int16, n*taps),
		Taps: taps, Shift: t.between(14, 16),
	}
	k.Period = t.between(0, 2)
	repeats := k.Period > 0 && t.oneIn(2)
	ragged := t.oneIn(4) // trimming zero weights can put the starts out of order
	for i := range n {
		k.Count[i] = int32(taps)
		if ragged {
			k.Start[i] += t.rng.Int32N(3)
			k.Count[i] -= t.rng.Int32N(int32(taps))
		}
		if own := k.Weights[i*taps:][:k.Count[i]]; repeats && i > 0 {
			copy(own, k.Weights[:taps])
		} else {
			t.fillWeights(own, k.Shift, f)
		}
	}
	return k
}

// pass returns one over part of f, and the length of its source. Its rows come in any order, and may overlap.
func (t *trial) pass(f *row.Filter) (p *row.Pass, length int) {
	f.Starts, f.Table = guarded(t, "starts", f.Starts), guarded(t, "table", f.Table)
	from, to := t.part(len(f.Start))
	hi := int32(0)
	for i := from; i < to; i++ {
		if hi = max(hi, f.Start[i]+1); f.Count != nil {
			hi = max(hi, f.Start[i]+f.Count[i])
		}
	}
	p = &row.Pass{DstStride: (to-from)*f.Channels + row.Margin + t.between(0, 3), Ahead: oneOf(t, 0, 1<<30, -999)}
	p.Aim(f, from, to, int(slices.Min(f.Start[from:to])), int(hi))
	p.Rows, length = t.rowOffsets((p.Hi-p.Lo)/f.Source.Size(), row.PassRows*t.between(1, max(3, f.Granule()/2)))
	for r := range p.Rows {
		p.Rows[r] = p.Rows[r]*f.Source.Size() - p.Lo
	}
	return p, length * f.Source.Size()
}

// runPass compares what op stores between the margins.
func runPass[T uint8 | int16 | float32](t *trial, op func([]T, []uint8, *row.Pass), src []uint8, p *row.Pass) {
	margin, width := row.Margin/guard.Size[T](1), (p.To-p.From)*p.Channels
	dst := scratch[T](t, "dst", (len(p.Rows)-1)*p.DstStride+width+2*margin)
	for r := range p.Rows {
		compare(t, "dst", dst[margin+r*p.DstStride:][:width]...)
	}
	op(dst, src, p)
}

// checkFilters runs cases for the given kinds of source, and checks that they reach every layout of a group.
func (h *harness) checkFilters(run func(t *trial, k *row.FixedTaps, f flavour, pack func() (*row.Pass, int)), longTaps []int, sources ...row.Source) {
	folds, paired, menus := map[int]bool{}, map[bool]bool{}, map[bool]bool{}
	try := func(n, channels, taps int, ratio float64, f flavour) {
		var layout row.Layout
		source := sources[h.cases%len(sources)]
		h.try(func(t *trial) {
			k := t.horizontalTaps(n, taps, ratio, f)
			run(t, k, f, func() (*row.Pass, int) {
				filter := row.NewFilter(h.Context(), k, channels, source, t.Shape)
				layout = filter.Layout
				return t.pass(filter)
			})
		}, "width", n, "channels", channels, "taps", taps, "ratio", ratio, "source", source, f, &layout)
		folds[layout.Fold], paired[layout.Paired], menus[layout.Menus > 1] = true, true, true
	}
	tapCounts := []int{2, 4, 6, 8, 10, 12, 14, 16, 18, 24, 32, 34, 64, 126}
	if testing.Short() {
		tapCounts = []int{2, 4, 6, 8, 16, 126}
	}
	for channels := 1; channels <= 4; channels++ {
		for i, n := range rowWidths() {
			try(n, channels, 2+i%3*2, passRatios[i%8], flavours[i/3%3])
		}
		for _, taps := range longTaps {
			for range sources {
				try(3, channels, taps, 300, typical)
			}
		}
		if channels == 1 { // a long window of one plane is summed in columns
			for _, taps := range []int{10, 18, 52} {
				for _, f := range flavours {
					for range sources {
						try(21, channels, taps, 9, f)
					}
				}
			}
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
		if !paired[false] || paired[true] != shape.Paired || len(menus) != 2 {
			h.Errorf("the cases reach paired %v and several menus %v, with shape %+v", paired, menus, shape)
		}
	}
}

func (h *harness) CheckFilter() {
	lerps, inBytes := false, map[[2]int]bool{}
	h.checkFilters(func(t *trial, k *row.FixedTaps, f flavour, pack func() (*row.Pass, int)) {
		if k.Taps == 2 && t.oneIn(2) { // as Bilinear's are
			k.Shift = t.between(14, 15)
			for i := range k.Count {
				second := integers[int32](t, f, k.Shift-14, 1<<k.Shift+14-k.Shift)()
				k.Count[i], k.Weights[2*i], k.Weights[2*i+1] = 2, int16(1<<k.Shift-second), int16(second)
			}
		}
		if k.Taps > 2 && k.Taps <= row.MostUnrolledTaps && !t.oneIn(3) {
			t.suitBytes(k, f)
		}
		p, length := pack()
		lerps = lerps || p.Lerps
		if p.InBytes {
			inBytes[[2]int{p.Taps, p.Steps}] = true
		}
		gain := 1
		for own := range slices.Chunk(k.Weights, k.Taps) {
			gain = max(gain, gainOf(own))
		}
		most := largestSum / gain
		src := input(t, "src", length, integers[uint8](t, f, 0, min(most, math.MaxUint8)))
		for i, next := 0, t.wides(f, most); i < length && p.Source == row.Wide; i += 2 {
			binary.NativeEndian.PutUint16(src[i:], uint16(next()))
		}
		runPass(t, t.Filter, src, p)
	}, nil, row.Bytes, row.Wide)
	if h.ops.Shape.Lanes > 0 && !lerps {
		h.Error("no filter lerps")
	}
	if h.ops.Shape.TwoGroups && len(inBytes) < 6 {
		h.Errorf("the filters in bytes have only the taps and steps %v", inBytes)
	}
}

// suitBytes gives k weights that sum to one. The extreme ones have the largest low parts that there can be.
func (t *trial) suitBytes(k *row.FixedTaps, f flavour) {
	k.Shift = row.ByteShift(k.Taps)
	one, unit := 1<<k.Shift, 1<<(k.Shift-row.WideBits)
	clear(k.Weights)
	for i, count := range k.Count {
		own, left := k.Weights[i*k.Taps:][:count], one
		for tap := range own[1:] {
			w := t.between(-one/24, one/len(own))
			if f == extreme {
				w = w&-unit + unit/2
			}
			own[tap+1] = int16(w)
			left -= w
		}
		own[0] = int16(left)
	}
}

func (h *harness) CheckFilterFine() {
	inColumns := map[row.Source]bool{}
	h.checkFilters(func(t *trial, k *row.FixedTaps, f flavour, pack func() (*row.Pass, int)) {
		k.Low = make([]int16, len(k.Weights))
		k.LowBits = t.between(4, row.LowBits)
		if k.Taps > 126 {
			k.LowBits = 4
		}
		for i, count := range k.Count {
			t.limitGain(k.Weights[i*k.Taps:][:count], largestSum>>15)
			for tap := range int(count) {
				k.Low[i*k.Taps+tap] = integers[int16](t, f, -1<<k.LowBits, 1<<k.LowBits)()
			}
		}
		p, length := pack()
		if p.InColumns {
			inColumns[p.Source] = true
		}
		runPass(t, t.FilterFine, input(t, "src", length, t.bytes(f)), p)
	}, []int{1100}, row.Bytes, row.Wide, row.Words, row.BigWords)
	if h.ops.Shape.TwoGroups && len(inColumns) < 4 {
		h.Errorf("the filters in columns have only the sources %v", inColumns)
	}
}

func (h *harness) CheckPick() {
	paired := map[bool]bool{}
	for size := 1; size <= 16; size++ {
		for i, n := range rowWidths() {
			if size > 4 && i%4 != size%4 {
				continue
			}
			ratio := passRatios[(i+size)%len(passRatios)]
			h.try(func(t *trial) {
				index := t.steppedIndex(n, ratio)
				if t.oneIn(4) {
					slices.Reverse(index)
				}
				p, length := t.pass(row.NewPicker(h.Context(), index, size, t.Shape))
				runPass(t, t.Pick, input(t, "src", length, t.bytes(broad)), p)
				paired[p.Paired] = true
			}, "width", n, "size", size, "ratio", ratio)
		}
	}
	if !paired[false] || paired[true] != h.ops.Shape.Paired {
		h.Errorf("the cases reach paired %v with shape %+v", paired, h.ops.Shape)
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
					}, "channels", channels, "ratio", ratio, "taps", most, f)
				}
			}
		}
	}
	if h.ops.Shape.PermutesFloats && packed == 0 {
		h.Error("no filter was packed")
	}
}

// floatTaps returns taps for n outputs that lie ratio apart, in a shuffled order.
func (t *trial) floatTaps(n int, ratio float64, count int) *row.Listed[float32] {
	taps, weight := &row.Listed[float32]{Taps: count}, t.floats(typical)
	for i := range n {
		for _, k := range t.rng.Perm(count) {
			taps.Index, taps.Weights = append(taps.Index, int32(float64(i)*ratio)+int32(k-3)), append(taps.Weights, weight())
		}
	}
	return taps
}
