package kernels_test

import (
	"math"
	"testing"

	"github.com/resample/resample/kernels"
)

var builtIn = []struct {
	kernels.Kernel
	name    string
	support float64
	steps   int
	widens  bool
	at      [4]float64 // 0, ¼, 1¼ and 2½
}{
	{kernels.Nearest, "nearest", 0.5, 1, false, [4]float64{1, 1}},
	{kernels.Compromise3x3, "3x3", 1, 2, false, [4]float64{1, 1}},
	{kernels.Bilinear, "bilinear", 1, 0, true, [4]float64{1, 0.75}},
	{kernels.BilinearLookup(5), "lookup5", 1, 5, false, [4]float64{1, 0.8}},
	{kernels.Kernel{}, "bicubic", 2, 0, true, [4]float64{1, 111.0 / 128, -9.0 / 128}},
	{kernels.Bicubic, "bicubic", 2, 0, true, [4]float64{1, 111.0 / 128, -9.0 / 128}},
	{kernels.BicubicMonotone, "bicubic-monotone", 2, 0, false, [4]float64{1, 111.0 / 128, -9.0 / 128}},
	{kernels.BicubicWide, "bicubic-wide", 3, 0, true, [4]float64{1, 7.0 / 8, -25.0 / 256, 1.0 / 96}},
	{kernels.Box, "box", 0.5, 0, true, [4]float64{1, 1}},
	{kernels.Mitchell, "mitchell", 2, 0, true, [4]float64{8.0 / 9, 901.0 / 1152, -3.0 / 128}},
	{kernels.Lanczos3, "lanczos3", 3, 0, true, [4]float64{1, lanczos(0.25), lanczos(1.25), lanczos(2.5)}},
}

func lanczos(t float64) float64 {
	sinc := func(t float64) float64 { return math.Sin(math.Pi*t) / (math.Pi * t) }
	return sinc(t) * sinc(t/3)
}

func checkWeight(t *testing.T, k kernels.Kernel, at, want float64) {
	t.Helper()
	if got := k.At(at); !(math.Abs(got-want) <= 1e-14) {
		t.Errorf("%v at %v: got %v, want %v", k, at, got, want)
	}
}

func TestDescriptions(t *testing.T) {
	for _, k := range builtIn {
		if k.String() != k.name || k.Support() != k.support || k.Steps() != k.steps || k.Widens() != k.widens {
			t.Errorf("%s: got %v with support %v, %d steps, widening %v", k.name, k, k.Support(), k.Steps(), k.Widens())
		}
	}
}

func TestValues(t *testing.T) {
	for _, k := range builtIn {
		for i, at := range []float64{0, 0.25, 1.25, 2.5} {
			checkWeight(t, k.Kernel, at, k.at[i])
		}
		for _, outside := range []float64{-k.support, k.support + 1e-9, math.Inf(1), math.NaN()} {
			checkWeight(t, k.Kernel, outside, 0)
		}
	}
}

func TestSymmetry(t *testing.T) {
	for _, k := range builtIn {
		for i := range 300 {
			at := float64(i) / 97 // never a tie
			checkWeight(t, k.Kernel, -at, k.At(at))
		}
	}
}

func TestWeightsSumToOne(t *testing.T) {
	for _, k := range builtIn {
		tolerance := 1e-14
		if k.Kernel == kernels.Lanczos3 {
			tolerance = 0.006 // a windowed sinc only comes close; its users rescale it
		}
		for i := range 60 { // halves, thirds and tenths are ties
			sum, position := 0.0, float64(i)/60
			for tap := -3.0; tap <= 4; tap++ {
				sum += k.At(tap - position)
			}
			if !(math.Abs(sum-1) <= tolerance) {
				t.Errorf("%v at %v: the weights sum to %v", k, position, sum)
			}
		}
	}
}

func TestTiesGoToTheLaterSample(t *testing.T) {
	for _, c := range []struct {
		kernel             kernels.Kernel
		tie, before, after float64 // a fraction, and the later sample's weights about it
	}{
		{kernels.Nearest, 0.5, 0, 1},
		{kernels.Box, 0.5, 0, 1},
		{kernels.Compromise3x3, 1.0 / 3, 0, 0.5},
		{kernels.Compromise3x3, 2.0 / 3, 0.5, 1},
		{kernels.BilinearLookup(1), 0.5, 0, 1},
		{kernels.BilinearLookup(5), 0.1, 0, 0.2},
		{kernels.BilinearLookup(16), 31.0 / 32, 15.0 / 16, 1},
	} {
		for fraction, later := range map[float64]float64{c.tie - 1e-9: c.before, c.tie: c.after} {
			checkWeight(t, c.kernel, 1-fraction, later)
			checkWeight(t, c.kernel, -fraction, 1-later)
		}
	}
}

func TestNewMirrorsItsFunction(t *testing.T) {
	k := kernels.New(1.5, func(d float64) float64 {
		if !(0 <= d && d < 1.5) {
			t.Errorf("called with %v", d)
		}
		return 2 - d
	})
	for at, want := range map[float64]float64{0: 2, 1.25: 0.75, -1.25: 0.75, 1.5: 0, -1.5: 0, math.NaN(): 0} {
		checkWeight(t, k, at, want)
	}
	if k.String() != "custom" || k.Support() != 1.5 || k.Steps() != 0 || !k.Widens() {
		t.Errorf("got %v with support %v, %d steps, widening %v", k, k.Support(), k.Steps(), k.Widens())
	}
	checkWeight(t, kernels.New(1, nil), 0, 0)
}
