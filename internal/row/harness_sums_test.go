package row_test

import (
	"math"
	"slices"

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

func gainOf(weights []int16) (gain int) {
	for _, w := range weights {
		gain += max(int(w), -int(w))
	}
	return gain
}

func (t *trial) limitGain(weights []int16, most int) {
	for gainOf(weights) > most {
		weights[t.rng.IntN(len(weights))] /= 2
	}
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

// block returns one whose weights have shift fraction bits and magnitudes that sum to at most most, and the length of its source.
func (t *trial) block(n, taps, shift, most int, f flavour) (b *row.Block, sums [2][]int16, length int) {
	b = &row.Block{Weights: output[int16](t, "weights", 2*taps), Width: n}
	b.Offsets, length = t.rowOffsets(n, taps)
	if t.oneIn(2) && n >= row.CacheLine {
		b.Staged = scratch[uint8](t, "staged", row.StagedBytes(taps))
	}
	for which := range sums {
		sums[which] = make([]int16, taps)
		t.fillWeights(sums[which], shift, f)
		t.limitGain(sums[which], most)
		for k := 0; k < taps; k += 2 {
			if t.oneIn(4) { // a pair that only the other sum takes
				clear(sums[which][k : k+2])
			}
			copy(b.Weights[2*(k+which):], sums[which][k:k+2])
		}
	}
	return b, sums, length
}

func (h *harness) CheckSumBytes() {
	for _, size := range []int{1, 4} {
		h.eachSum(2, func(t *trial, n, taps int, f flavour) {
			shift, straight := t.between(14, 16), size == 4
			most := 1 << 22
			if straight {
				most = largestSum >> 15
			}
			b, sums, length := t.block(n*size, taps, shift, most, f)
			src := input(t, "src", length, t.bytes(f))
			worstColumns(t, src, b.Width, b.Offsets, sums[0], 0, math.MaxUint8)
			t.SumBytes(output[int16](t, "first", b.Width), output[int16](t, "second", b.Width), src, b, shift, straight)
		})
	}
}

func (h *harness) CheckSumFine() {
	h.eachSum(2, func(t *trial, n, taps int, f flavour) {
		source, most := oneOf(t, row.Bytes, row.Words, row.BigWords), 1<<22
		if source != row.Bytes {
			most = largestSum >> 15
		}
		b, _, length := t.block(n*source.Size(), taps, row.WeightBits, most, f)
		low, _, _ := t.block(n, taps, row.WeightBits, most, f)
		b.Low = low.Weights
		b.Source = source
		t.SumFine(output[float32](t, "first", n), output[float32](t, "second", n), input(t, "src", length, t.bytes(f)), b)
	})
}

// sums returns a few rows of so many taps, from a ring or not, and the length of their source.
func (t *trial) sums(n, taps int) (s *row.Sums, length int) {
	s = &row.Sums{Taps: taps, Rows: t.between(1, 3), Width: n, DstStride: n + t.between(0, 3), Mask: oneOf(t, -1, 7, 31)}
	s.SrcStride = oneOf(t, n, n+t.between(1, 9), t.between(1, n))
	return s, t.placeTaps(s)
}

// placeTaps sets the source rows of s, and returns the length that holds them.
func (t *trial) placeTaps(s *row.Sums) int {
	n, taps := s.Width, s.Taps
	top := t.between(-50, 50)
	s.Index = input(t, "index", s.Rows*taps, integers[int32](t, broad, top, top+taps+2))
	if s.Mask >= 0 {
		s.First = t.between(0, 3)
		return s.First + s.Mask*s.SrcStride + n
	}
	s.First = -int(slices.Min(s.Index)) * s.SrcStride
	return s.First + int(slices.Max(s.Index))*s.SrcStride + n
}

func sumsOutput[T uint8 | int16 | float32](t *trial, s *row.Sums) []T {
	if s.Kind == row.Transposed {
		return outputBlock[T](t, "dst", s.DstStride, s.Rows, s.Width)
	}
	return outputBlock[T](t, "dst", s.DstStride, s.Width, s.Rows)
}

func (h *harness) CheckSumWide() {
	h.eachSum(2, func(t *trial, n, taps int, f flavour) {
		s, length := t.sums(n, taps)
		weights, shift, most := output[int16](t, "weights", len(s.Index)), t.between(14, 16), math.MaxInt16
		for own := range slices.Chunk(weights, taps) {
			most = min(most, t.fillWeights(own, shift, f))
		}
		src, offsets := input(t, "src", length, t.wides(f, most)), make([]int, taps)
		for k := range offsets {
			offsets[k] = s.Offset(k)
		}
		worstColumns(t, src, n, offsets, weights[:taps], int16(-most), int16(most))
		t.SumWide(sumsOutput[int16](t, s), src, weights, s, shift)
	})
}

func (h *harness) CheckSumWideToBytes() {
	for _, size := range []int{1, 4} {
		h.eachSum(1, func(t *trial, n, taps int, f flavour) {
			s, length := t.sums(n*size, taps)
			most := math.MaxInt16
			if f == typical {
				most /= taps
			}
			weights := input(t, "weights", len(s.Index), integers[int16](t, f, -most, most))
			t.SumWideToBytes(sumsOutput[uint8](t, s), input(t, "src", length, t.wides(f, 1<<15)), weights, s, t.alphaRule(size == 4))
		})
	}
}

func (h *harness) CheckSumFloats() {
	run := func(t *trial, s *row.Sums, length int, f flavour) {
		src, weights := input(t, "src", length, floats[float32](t, f, 2*s.Taps)), input(t, "weights", len(s.Index), t.floats(typical))
		weights[0] = float32(math.NaN()) // never used
		t.SumFloats(sumsOutput[float32](t, s), src, weights, s)
	}
	h.eachSum(1, func(t *trial, n, taps int, f flavour) {
		s, length := t.sums(n, taps)
		s.Kind = oneOf(t, row.InScratch, row.FromImage, row.ToImage)
		run(t, s, length, f)
	})
	for taps := 1; taps <= 9; taps++ {
		for rows := 3; rows <= 9; rows++ {
			h.try(func(t *trial) {
				s := &row.Sums{Kind: row.Transposed, Taps: taps, Rows: rows, Width: row.Batch, DstStride: rows + t.between(0, 3), Mask: -1, SrcStride: row.Batch}
				run(t, s, t.placeTaps(s), oneOf(t, flavours[:]...))
			}, "transposed", rows, "taps", taps)
		}
		h.try(func(t *trial) { // a strip of three channels has a loop of its own
			s, length := t.sums(3*row.Batch, taps)
			run(t, s, length, typical)
		}, "strip, taps", taps)
	}
}

func (h *harness) CheckSumFloatsToWords() {
	for _, size := range []int{1, 4} {
		h.eachSum(1, func(t *trial, n, taps int, f flavour) {
			s, length := t.sums(n*size, taps)
			weights := input(t, "weights", len(s.Index), func() float32 { return (2.5*t.rng.Float32() - 0.25) * math.MaxUint16 / float32(taps) })
			src := input(t, "src", length, t.floats(typical))
			for i := 0; i < length && f != typical; i += 1 + t.rng.IntN(2) {
				src[i] *= float32(t.between(-1, 4))
			}
			s.DstStride += s.Width
			dst := outputBlock[uint8](t, "dst", s.DstStride, 2*s.Width, s.Rows)
			t.SumFloatsToWords(dst, src, weights, s, t.alphaRule(size == 4), t.oneIn(2))
		})
	}
}

func (h *harness) CheckHalve() {
	for channels := 1; channels <= 4; channels++ {
		h.eachWidth(func(t *trial, n int, f flavour) {
			width, rows := n*channels, t.between(1, 3)
			dstStride, srcStride := width+t.between(0, 3), 2*width+t.between(0, 3)
			src := input(t, "src", (2*rows-1)*srcStride+2*width, t.bytes(f))
			t.Halve(outputBlock[uint8](t, "dst", dstStride, width, rows), dstStride, src, srcStride, width, rows, channels, channels == 4 && t.oneIn(2))
		}, "channels", channels)
	}
}

func (h *harness) CheckControls() {
	for width := row.Batch; width <= 9*row.Batch; width += row.Batch {
		for _, f := range flavours {
			h.try(func(t *trial) {
				dstStride, srcStride := width+oneOf(t, 0, 3), oneOf(t, width, row.Batch, 1)
				src := input(t, "src", 2*srcStride+width, t.floats(f))
				t.Controls(outputBlock[float32](t, "dst", dstStride, width, 2), dstStride, src, srcStride, width)
			}, "width", width, f)
		}
	}
}
