package row_test

import (
	"math"

	"github.com/resample/resample/internal/row"
)

func (h *harness) CheckSumRounded() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		rows, spare := t.between(1, 4), t.between(0, 5)
		s := &row.RoundedSums{
			Origin: t.between(0, 99), Taps: oneOf(t, 2, 4, 6, 14, 40),
			Width: n, DstStride: n + oneOf(t, 0, 3), SrcStride: n + oneOf(t, 0, 5),
		}
		s.Starts = input(t, "starts", rows, integers[int32](t, f, s.Origin, s.Origin+spare))
		s.Weights = output[int16](t, "weights", 2*rows*s.Taps)
		most := 2 << row.RoundedBits / s.Taps
		next := integers[int32](t, f, -most, most)
		if f == typical {
			next = integers[int32](t, f, -most/8, most)
		}
		for k := range rows * s.Taps {
			row.PutRounded(s.Weights, k, next())
		}
		src := input(t, "src", (s.Taps+spare-1)*s.SrcStride+n, t.bytes(f))
		t.SumRounded(outputBlock[uint8](t, "dst", s.DstStride, n, rows), src, s)
	})
}

func (h *harness) CheckStandardise() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.Standardise(output[float32](t, "dst", n), input(t, "src", n, t.bytes(f)), input(t, "mean", n, t.floats(f)), input(t, "std", n, t.floats(f)))
	})
	h.try(func(t *trial) {
		var level uint8
		src := input(t, "src", 256, func() uint8 { level++; return level })
		mean, std := input(t, "mean", 256, func() float32 { return 0 }), input(t, "std", 256, func() float32 { return 1 })
		t.Standardise(output[float32](t, "dst", 256), src, mean, std)
	}, "every byte")
}

func (h *harness) CheckToHalves() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		next := t.floats(f)
		t.ToHalves(output[int16](t, "dst", n), input(t, "src", n, func() float32 {
			v := next()
			if math.IsNaN(float64(v)) {
				return oneOf[float32](t, 65504, 65519.996, 65520, -65536, 0x1p-24, 0x1p-25, 0x1.8p-24, 0x1.ffcp-15)
			}
			if t.oneIn(3) { // to a tie, or a value that fits
				v = math.Float32frombits(math.Float32bits(v) &^ (1<<(row.HalfDropped-1) - 1))
			}
			return v
		}))
	})
}

func (h *harness) CheckDoubleChroma() {
	for reach := range 2 {
		h.eachWidth(func(t *trial, n int, f flavour) {
			near, far := input(t, "near", n+2*reach, t.bytes(f)), input(t, "far", n+2*reach, t.bytes(f))
			t.DoubleChroma(output[uint8](t, "dst", 2*n), near, far, reach, t.between(0, 15), t.between(0, 15))
		}, "reach", reach)
	}
}
