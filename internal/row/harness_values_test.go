package row_test

import (
	"math"
	"testing"

	"github.com/resample/resample/internal/row"
)

// A flavour is a kind of input for the harness.
type flavour string

const (
	typical flavour = "typical" // as in images, so that few results saturate
	broad   flavour = "broad"   // anything that the contract allows
	extreme flavour = "extreme" // mostly its limits and special values
)

var flavours = []flavour{typical, broad, extreme}

// rowWidths returns every small width, and some about multiples of several vectors.
func rowWidths() []int {
	if testing.Short() {
		return []int{1, 2, 3, 4, 7, 8, 15, 16, 17, 31, 32, 33, 47, 63, 64, 65, 70, 129, 263}
	}
	widths := []int{95, 96, 97, 127, 128, 129, 191, 193, 255, 256, 257, 300, 515}
	for n := 70; n >= 1; n-- {
		widths = append([]int{n}, widths...)
	}
	return widths
}

// eachWidth runs a case for each width and flavour.
func (h *harness) eachWidth(run func(t *trial, n int, f flavour), label ...any) {
	h.Helper()
	for _, n := range rowWidths() {
		for _, f := range flavours {
			h.try(func(t *trial) { run(t, n, f) }, "width", n, f, label)
		}
	}
}

// between returns a number in lo…hi.
func (t *trial) between(lo, hi int) int { return lo + int(t.rng.Int64N(int64(hi)-int64(lo)+1)) }

func (t *trial) oneIn(n int) bool { return t.rng.IntN(n) == 0 }

func oneOf[T any](t *trial, choices ...T) T { return choices[t.rng.IntN(len(choices))] }

// integers draws from lo…hi; if f is extreme, mostly from the two ends.
func integers[T uint8 | int16 | int32](t *trial, f flavour, lo, hi int) func() T {
	return func() T {
		if f == extreme && !t.oneIn(8) {
			return T(oneOf(t, lo, hi))
		}
		return T(t.between(lo, hi))
	}
}

func (t *trial) bytes(f flavour) func() uint8 { return integers[uint8](t, f, 0, math.MaxUint8) }

// wides draws wide samples no larger than most.
func (t *trial) wides(f flavour, most int) func() int16 {
	if f == typical {
		return integers[int16](t, f, max(-most, -1000), min(most, 17500))
	}
	return integers[int16](t, f, max(-most, math.MinInt16), min(most, math.MaxInt16))
}

var specialFloats = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.5, 1 - 0x1p-24, 1 + 0x1p-23, math.NaN(), -math.NaN(), math.Inf(1), math.Inf(-1),
	math.MaxFloat32, -math.MaxFloat32, 0x1p-149, -0x1p-149, 0x1p-126, 0x1p31, -0x1p31, 0x1p32,
}

// floats draws from about 0…1; from many magnitudes; or special values once in rarity draws.
func floats[T float32 | float64](t *trial, f flavour, rarity int) func() T {
	return func() T {
		switch {
		case f == broad:
			return T(math.Ldexp(t.rng.Float64()-0.5, t.between(-20, 20)))
		case f == extreme && t.oneIn(16*rarity):
			return T(math.Float32frombits(0x7f800001)) // as a float32, a signalling NaN
		case f == extreme && t.oneIn(rarity):
			return T(oneOf(t, specialFloats...))
		}
		return T(t.rng.Float64()*1.25 - 0.125)
	}
}

func (t *trial) floats(f flavour) func() float32 { return floats[float32](t, f, 3) }

// alphaRule draws any rule for RGBA pixels, and otherwise the zero one.
func (t *trial) alphaRule(rgba bool) row.AlphaRule {
	clamp := rgba && !t.oneIn(4)
	return row.AlphaRule{Clamp: clamp, Divide: clamp && !t.oneIn(3)}
}
