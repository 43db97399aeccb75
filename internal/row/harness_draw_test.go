package row_test

import (
	"math"
	"unsafe"

	"github.com/resample/resample/internal/row"
)

// colorsOver returns the memory of words as colours. The harness compares the words.
func colorsOver(words []uint16) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(&words[0])), len(words)/4)
}

func (t *trial) newColors(n int) []uint64 { return colorsOver(output[uint16](t, "dst", 4*n)) }

// colors draws any channels, so colour may pass alpha.
func (t *trial) colors(name string, n int, f flavour) []uint64 {
	word := integers[int32](t, f, 0, math.MaxUint16)
	return colorsOver(input(t, name, 4*n, func() uint16 {
		if f == broad {
			return uint16(word()) >> t.between(0, 16)
		}
		return uint16(word())
	}))
}

// answer adds a result that is a bool.
func (t *trial) answer(yes bool) { compare(t, "answer", map[bool]uint8{true: 1}[yes]) }

func (h *harness) eachOctets(run func(t *trial, n int, f flavour), label ...any) {
	h.Helper()
	for _, octets := range []int{1, 2, 3, 5, 16} {
		for _, f := range flavours {
			h.try(func(t *trial) { run(t, octets*row.Octet, f) }, "octets", octets, f, label)
		}
	}
}

var axisTaps = []int{1, 2, 3, 4, 7, 12, 33}

func (h *harness) CheckToColors() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		t.ToColors(t.newColors(n), input(t, "src", 4*n, t.bytes(f)), t.between(-1<<20, 1<<20))
	})
}

func (h *harness) CheckFromColors() {
	h.eachWidth(func(t *trial, n int, f flavour) { t.FromColors(output[uint8](t, "dst", 4*n), t.colors("src", n, f)) })
}

func (h *harness) CheckPlanesToColors() {
	for shift := range 3 {
		h.eachWidth(func(t *trial, cells int, f flavour) {
			y, cb, cr := input(t, "y", cells<<shift, t.bytes(f)), input(t, "cb", cells, t.bytes(f)), input(t, "cr", cells, t.bytes(f))
			t.PlanesToColors(t.newColors(len(y)), y, cb, cr, shift, t.between(0, 1<<20), t.between(0, 1<<20))
		}, "shift", shift)
	}
}

func (h *harness) CheckSolidColors() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		v := t.colors("v", n, f)
		for i := range v {
			v[i] |= math.MaxUint16 << 48
		}
		t.answer(t.SolidColors(v))
		for i, c := range v {
			v[i] ^= 1 << t.between(48, 63)
			t.answer(t.SolidColors(v))
			v[i] = c
		}
	})
}

func (h *harness) CheckSolidBytes() {
	h.eachWidth(func(t *trial, n int, f flavour) {
		v := input(t, "v", 4*n, t.bytes(f))
		for i := range n {
			v[4*i+3] = math.MaxUint8
		}
		t.answer(t.SolidBytes(v))
		for i := range n {
			v[4*i+3] ^= 1 << t.between(0, 7)
			t.answer(t.SolidBytes(v))
			v[4*i+3] = math.MaxUint8
		}
	})
}

func (h *harness) CheckMaskColors() {
	for _, keep := range []uint64{0, math.MaxUint16 << 48} {
		h.eachOctets(func(t *trial, n int, f flavour) {
			v := t.colors("v", n, f)
			t.MaskColors(v, oneOf(t, v, t.colors("mask", n, f)), keep)
		}, "keep", keep)
	}
}

func (h *harness) CheckCompositeColors() {
	h.eachOctets(func(t *trial, n int, f flavour) {
		v := t.colors("v", n, f)
		t.CompositeColors(v, t.colors("under", n, f), oneOf(t, v, t.colors("cover", n, f)))
	})
}

func (h *harness) CheckStraightenColors() {
	for _, ifClear := range []float64{0, 1} {
		h.eachOctets(func(t *trial, n int, f flavour) { t.StraightenColors(t.colors("v", n, f), ifClear) }, "ifClear", ifClear)
	}
	h.try(func(t *trial) {
		v := t.newColors(1 << 16)
		for i := range v {
			alpha := uint64(i)
			v[i] = alpha*0x0001_0000_0000_0001 | alpha/3<<16 | (max(alpha, 1)-1)<<32
		}
		t.StraightenColors(v, 1)
	}, "each alpha, with quotients that are whole or nearly so")
}

// axis draws a run that may leave the taps at either end. Unless f is typical, many places are ties.
func (t *trial) axis(taps int, f flavour) *row.Axis {
	number := func(most float64) float64 {
		if v := most * (2*t.rng.Float64() - 1); f == typical || t.oneIn(8) {
			return v
		}
		return float64(t.between(-4*int(most), 4*int(most))) / oneOf(t, 4.0, 4, 6)
	}
	a := &row.Axis{Line: row.Line{Centre: float64(t.between(-9, 9)) + 0.5, Slope: number(1), OfRow: number(9), Shift: 20 + number(9)}}
	a.Bias, a.Taps, a.Support, a.Normalise = float64(oneOf(t, 0, -20, 1<<30)), taps, oneOf(t, 1.0, 2), t.oneIn(2)
	a.Lo = a.Bias + float64(t.between(0, 20))
	a.Hi = a.Lo + float64(max(1, taps-1)+oneOf(t, 0, 1, 9, 60))
	stretch := max(1, float64(taps)/(2*a.Support)-oneOf(t, 0, t.rng.Float64()))
	a.HalfWidth, a.ArgScale = a.Support*stretch, 1/stretch
	return a
}

func (h *harness) CheckWeighTaps() {
	for _, taps := range axisTaps {
		h.eachOctets(func(t *trial, n int, f flavour) {
			t.WeighTaps(output[int32](t, "starts", n), output[float64](t, "weights", n*taps), t.axis(taps, f))
		}, "taps", taps)
	}
	for _, support := range []float64{1, 2} {
		h.try(func(t *trial) {
			taps := 2 * int(support)
			a := row.Axis{Line: row.Line{Shift: support - 0.25}, Hi: 2*support - 1, Support: support, HalfWidth: support, ArgScale: 1, Taps: taps, Normalise: true}
			t.WeighTaps(output[int32](t, "starts", row.Octet), output[float64](t, "weights", row.Octet*taps), &a)
		}, "windows that start at Lo, and end past Hi; support", support)
	}
}

func (h *harness) CheckBracketTaps() {
	h.eachOctets(func(t *trial, n int, f flavour) {
		t.BracketTaps(output[int32](t, "starts", n), output[float64](t, "weights", 2*n), t.axis(2, f))
	})
}

// tapWeights draws weights whose sums mostly stay in range.
func (t *trial) tapWeights(taps int, f flavour) func() float64 {
	next := floats[float64](t, f, 8*taps)
	return func() float64 { return next() * 2 / float64(taps) }
}

// axisWindows draws n windows that start from first to last.
func (t *trial) axisWindows(n, taps, first, last int, f flavour) row.AxisWindows {
	return row.AxisWindows{Taps: taps, Starts: input(t, "starts", n, integers[int32](t, f, first, last)), Weights: input(t, "weights", n*taps, t.tapWeights(taps, f))}
}

func (t *trial) footprints(n, across, down int, f flavour) *row.Footprints {
	right, bottom := t.between(0, 9), t.between(0, 9)
	stride := right + across - t.between(0, 1)
	return &row.Footprints{
		Src: t.colors("src", (bottom+down-1)*stride+right+across, f), Stride: stride, Opaque: t.oneIn(3),
		Across: t.axisWindows(n, across, 0, right, f), Down: t.axisWindows(n, down, 0, bottom, f),
	}
}

func (h *harness) CheckSumColors() {
	for _, taps := range axisTaps {
		h.eachOctets(func(t *trial, n int, f flavour) {
			t.SumColors(t.newColors(n), t.footprints(n, 2*t.between(1, 5), taps, f))
		}, "taps down", taps)
	}
}

func (h *harness) CheckLerpColors() {
	h.eachOctets(func(t *trial, n int, f flavour) { t.LerpColors(t.newColors(n), t.footprints(n, 2, 2, f)) })
}

func (h *harness) CheckToStrip() {
	h.eachOctets(func(t *trial, n int, f flavour) {
		stride := n + t.between(0, 9)
		t.ToStrip(output[float64](t, "dst", n*4*row.ExactRows), t.colors("src", (row.ExactRows-1)*stride+n, f), stride)
	})
}

func (h *harness) CheckScaleAcross() {
	for _, taps := range axisTaps {
		h.eachOctets(func(t *trial, n int, f flavour) {
			origin, spare, stride := t.between(0, 99), t.between(0, 30), 4*n+t.between(0, 9)
			w, strip := t.axisWindows(n, taps, origin, origin+spare, f), input(t, "strip", (spare+taps)*4*row.ExactRows, floats[float64](t, typical, 1))
			t.ScaleAcross(outputBlock[float64](t, "dst", stride, 4*n, row.ExactRows), stride, strip, origin, w.Starts, w.Weights, taps, input(t, "scales", n, floats[float64](t, f, 9)))
		}, "taps", taps)
	}
}

func (h *harness) CheckScaleDown() {
	for _, taps := range axisTaps {
		h.eachOctets(func(t *trial, n int, f flavour) {
			const spare = 50
			src, offsets := input(t, "src", 4*n+spare, floats[float64](t, f, 8*taps)), input(t, "offsets", taps, func() int { return t.between(0, spare) })
			t.ScaleDown(t.newColors(n), src, offsets, input(t, "weights", taps, t.tapWeights(taps, typical)), oneOf(t, 1, 0.9, -1.1), oneOf(t, 255.0, math.MaxUint16))
		}, "taps", taps)
	}
}

func (h *harness) CheckEstimateStrip() {
	for _, size := range []int{4, 8} {
		h.eachWidth(func(t *trial, n int, f flavour) {
			stride := size * (n + t.between(0, 3))
			src := input(t, "src", (row.EstimateRows-1)*stride+n*size, t.bytes(f))
			for i := range src {
				if i%size >= size*3/4 && f != broad {
					src[i] = math.MaxUint8
				}
			}
			if t.oneIn(2) {
				src[t.between(0, row.EstimateRows-1)*stride+t.between(1, n)*size-t.between(1, size/4)] ^= 1 << t.between(0, 7)
			}
			t.answer(t.EstimateStrip(output[float32](t, "dst", n*4*row.EstimateRows), src, stride, size, t.between(0, 1<<20)))
		}, "size", size)
	}
}

func (h *harness) CheckEstimateAcross() {
	for _, taps := range axisTaps {
		h.eachOctets(func(t *trial, n int, f flavour) {
			origin, spare, stride := t.between(0, 99), t.between(0, 30), 4*n+t.between(0, 9)
			starts, weights := input(t, "starts", n, integers[int32](t, f, origin, origin+spare)), input(t, "weights", n*taps, t.floats(typical))
			strip := input(t, "strip", (spare+taps)*4*row.EstimateRows, floats[float32](t, f, 8*taps))
			t.EstimateAcross(outputBlock[float32](t, "dst", stride, 4*n, row.EstimateRows), stride, strip, origin, starts, weights, taps)
		}, "taps", taps)
	}
}

func (h *harness) CheckEstimateDown() {
	h.eachWidth(func(t *trial, n int, _ flavour) {
		const spare = 50
		taps, low := oneOf(t, axisTaps...), int32(t.between(0, 1<<20))
		src, offsets := input(t, "src", 4*n+spare, t.floats(typical)), input(t, "offsets", taps, func() int { return t.between(0, spare) })
		weights := input(t, "weights", taps, func() float32 { return (t.rng.Float32() - 0.25) * (1 << 27) / float32(taps) })
		high := low + int32(oneOf(t, 0, 100, 1000))
		t.EstimateDown(output[uint8](t, "dst", 4*n), output[uint8](t, "doubts", 4*n), src, offsets, weights, low, high, t.between(0, 1<<20))
	})
}
