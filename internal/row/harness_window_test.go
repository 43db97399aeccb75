package row_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/resample/resample/internal/row"
)

// windowTaps are numbers of taps along one axis of a window.
var windowTaps = []int{2, 4, 6, 8, 10, 12, 14, 16, 18, 34, 128}

// eachTaps runs a case for each of windowTaps, a few times for each flavour.
func (h *harness) eachTaps(run func(t *trial, n, taps int, f flavour), label ...any) {
	h.Helper()
	for _, taps := range windowTaps {
		for _, f := range flavours {
			for batches := 1; batches <= 3; batches++ {
				if testing.Short() && batches != 2 {
					continue
				}
				h.try(func(t *trial) { run(t, batches*row.Batch, taps, f) }, "taps", taps, "batches", batches, f, label)
			}
		}
	}
}

// results returns n elements that are compared, and slack more that are not.
func results[T int16 | int32 | float32](t *trial, n, slack int) []T {
	s := scratch[T](t, "dst", n+slack)
	compare(t, "dst", s[:n]...)
	return s
}

func (t *trial) weighing(n, taps int, f flavour) *row.Weighing {
	bits := oneOf(t, row.PositionBits, row.FineBits)
	cells, terms := row.FixLimit>>bits, oneOf(t, 4, 4, 2, 5, 10)
	w := &row.Weighing{Taps: taps, Fraction: row.NewFraction(bits, t.oneIn(2)), Pos: t.positions("pos", n, bits, -cells, 2*cells, f)}
	w.Nudge, w.PerUnit = oneOf[float32](t, 0, 1.0/8192), oneOf[float32](t, 1, 2, 7/2.25)
	w.Coefs, w.Scratch = output[float32](t, "coefs", terms*row.Batch), scratch[float32](t, "scratch", n*(taps+2))
	for i := range w.Coefs {
		if w.Coefs[i] = 0; i%row.Batch < row.LastPiece {
			w.Coefs[i] = (t.rng.Float32() - oneOf[float32](t, 0.1, 0.25, 0.6)) / float32(terms)
		}
	}
	w.Sums = output[float32](t, "sums", n)
	if apart := oneOf(t, 0, 0, 2, 16); apart > 0 {
		tap := -taps / 2 * apart
		w.Sparse = input(t, "sparse", taps, func() float32 {
			tap += apart
			return float32(tap)
		})
	}
	w.Plateau = terms == 2 && !t.oneIn(4)
	stretch := func() float32 {
		if w.Plateau && t.oneIn(2) {
			return 1.0/64 + t.rng.Float32()
		}
		return oneOf(t, 1, 2, 1+t.rng.Float32()*float32(taps)/4, 1+t.rng.Float32()*float32(taps))
	}
	if w.Stretch = input(t, "stretch", n, stretch); t.oneIn(3) {
		w.Stretch = guarded(t, "one stretch", slices.Repeat(w.Stretch[:1], row.Batch))
	}
	return w
}

func (h *harness) CheckWeights() {
	h.eachTaps(func(t *trial, n, taps int, f flavour) {
		t.Weights(output[float32](t, "dst", n*taps), t.weighing(n, taps, f))
	})
}

func (h *harness) CheckCubics() {
	h.eachTaps(func(t *trial, n, taps int, f flavour) {
		pos, coefs := t.positions("pos", n, row.FineBits, -9, 18, f), input(t, "coefs", 4*taps, t.floats(typical))
		t.Cubics(output[float32](t, "dst", n*taps), pos, coefs, oneOf[int32](t, 1<<row.FineBits-1, 2<<row.FineBits-1), 1.0/(1<<row.FineBits))
	})
}

func (h *harness) CheckFixedCubics() {
	h.eachTaps(func(t *trial, n, taps int, f flavour) {
		coefs := input(t, "coefs", 4*taps, func() float32 { return float32(t.between(-1<<15, 1<<15)) / 2 }) // halves make ties
		t.FixedCubics(output[int32](t, "dst", n*taps/2), t.positions("pos", n, row.PositionBits, -9, 18, f), coefs, 1<<row.PositionBits-1, 1.0/(1<<row.PositionBits))
	})
}

func (h *harness) CheckFixedWeights() {
	h.eachTaps(func(t *trial, n, taps int, f flavour) {
		t.FixedWeights(output[int32](t, "dst", n*taps/2), t.weighing(n, taps, f))
	})
}

func (h *harness) CheckPhaseWeights() {
	h.eachTaps(func(t *trial, n, taps int, f flavour) {
		table := scratch[int32](t, "table", (row.Phases+1)*row.PhasePitch(taps))
		for i := range table {
			table[i] = int32(i)
		}
		pos := t.positions("pos", n, row.PositionBits, -100, 200, f)
		pos[0], pos[n-1] = -1, 0 // the last phase and the first
		t.PhaseWeights(results[int32](t, n*taps/2, 3*row.Batch), pos, table, taps/2)
	})
}

func (h *harness) CheckOffsets() {
	h.eachBlock(func(t *trial, width, height int, f flavour) {
		n, next := width*height, integers[int32](t, f, math.MinInt32, math.MaxInt32)
		xs, ys := input(t, "xs", n, next), input(t, "ys", n, next)
		t.Offsets(output[int32](t, "dst", n), xs, ys, oneOf[int32](t, row.PositionBits, row.FineBits), next(), next(), int32(t.between(1, 16)))
	})
}

// windows returns n of them, whose source ends where the contract lets it. put stores a sample of depth bytes.
func (t *trial) windows(n, across, down, channels, depth int, put func([]uint8)) *row.Windows {
	size, cols, rows := channels*depth, t.between(1, 9), t.between(1, 4)
	w := &row.Windows{Across: across, Down: down, Channels: channels, Stride: (cols+across-1)*size + depth*t.between(0, 3), Ahead: t.between(-1<<20, 1<<20)}
	w.Src = output[uint8](t, "src", (rows+down-2)*w.Stride+(cols+across-1)*size+row.Overread)
	for sample := range slices.Chunk(w.Src, depth) {
		put(sample)
	}
	w.Offsets = input(t, "offsets", n, func() int32 { return int32(t.rng.IntN(rows)*w.Stride + t.rng.IntN(cols)*size) })
	w.Offsets[t.rng.IntN(n/2)], w.Offsets[n/2+t.rng.IntN(n/2)] = 0, int32((rows-1)*w.Stride+(cols-1)*size)
	return w
}

// eachWindow runs a case for each number of channels, with one axis long and the other short.
func (h *harness) eachWindow(run func(t *trial, n, across, down, channels int, f flavour), label ...any) {
	h.Helper()
	for channels := 1; channels <= 4; channels++ {
		h.eachTaps(func(t *trial, n, across int, f flavour) {
			down := oneOf(t, 2, 4, 6, 10)
			if t.oneIn(3) {
				across, down = down, across
			}
			run(t, n, across, down, channels, f)
		}, "channels", channels, label)
	}
}

// weightPairs draws those of n pixels. Unless they are typical, their sums overflow.
func (t *trial) weightPairs(name string, n, taps int, f flavour) []int32 {
	mean := 1 << row.WeightBits / taps
	next := integers[int16](t, f, -mean/2, min(5*mean/2, math.MaxInt16))
	if f == broad {
		next = integers[int16](t, f, math.MinInt16/4, math.MaxInt16/4)
	}
	return input(t, name, n*taps/2, func() int32 { return int32(uint16(next())) | int32(next())<<16 })
}

func (h *harness) CheckSumWindows() {
	for _, straight := range []bool{false, true} {
		h.eachWindow(func(t *trial, n, across, down, channels int, f flavour) {
			if straight {
				channels = 4
			}
			next := t.bytes(f)
			w := t.windows(n, across, down, channels, 1, func(b []uint8) { b[0] = next() })
			t.SumWindows(results[int16](t, n*channels, row.Batch), w, t.weightPairs("wx", n, across, f), t.weightPairs("wy", n, down, f), straight)
		}, "straight", straight)
	}
}

// floatWindows has a special value about once in rarity samples, if f is extreme.
func (t *trial) floatWindows(n, across, down, channels int, f flavour, rarity int) *row.Windows {
	next := floats[float32](t, f, rarity)
	return t.windows(n, across, down, channels, 4, func(b []uint8) { binary.NativeEndian.PutUint32(b, math.Float32bits(next())) })
}

func (h *harness) CheckSumFloatWindows() {
	for _, words := range []bool{false, true} {
		h.eachWindow(func(t *trial, n, across, down, channels int, f flavour) {
			other, next := t.floats(typical), t.bytes(f)
			weight := func() float32 { return oneOf(t, 0, float32(math.Copysign(0, -1)), other(), other(), other(), other()) }
			var w *row.Windows
			if words {
				w = t.windows(n, across, down, channels, 2, func(b []uint8) { b[0], b[1] = next(), next() })
			} else {
				w = t.floatWindows(n, across, down, channels, f, across*down)
			}
			t.SumFloatWindows(results[float32](t, n*channels, row.Batch), w, input(t, "wx", n*across, weight), input(t, "wy", n*down, weight), words, words && t.oneIn(2))
		}, "words", words)
	}
}

func (h *harness) CheckAverage() {
	for channels := 1; channels <= 4; channels++ {
		h.eachBlock(func(t *trial, width, count int, f flavour) {
			shares := input(t, "shares", count*width, func() float32 { return oneOf(t, 0, 1, 30*t.rng.Float32()) })
			t.Average(output[float32](t, "dst", width*channels), input(t, "src", count*width*channels, floats[float32](t, f, 8)), shares, width, count, channels)
		}, "channels", channels)
	}
}

func (h *harness) CheckMonotone() {
	for channels := 1; channels <= 4; channels++ {
		h.eachBlock(func(t *trial, width, height int, f flavour) {
			n := width * height
			xs, ys := t.positions("xs", n, row.FineBits, -9, 18, f), t.positions("ys", n, row.FineBits, -9, 18, f)
			t.Monotone(results[float32](t, n*channels, row.Batch), t.floatWindows(n, 4, 4, channels, f, oneOf(t, 2, 16)), xs, ys)
		}, "channels", channels)
	}
}
