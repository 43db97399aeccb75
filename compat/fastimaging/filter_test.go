package fastimaging

import (
	"errors"
	"image"
	"math"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// The tests against imaging itself are in the module bench.

func sinc(t float64) float64 {
	if t == 0 {
		return 1
	}
	return math.Sin(math.Pi*t) / (math.Pi * t)
}

func TestKnownKernelsAreRecognised(t *testing.T) {
	lanczos := func(t float64) float64 { return sinc(t) * sinc(t/3) }
	if k := kernelOf(filter{3, lanczos}); k != kernels.Lanczos3 {
		t.Errorf("Lanczos is taken for %v", k)
	}
	for name, f := range map[string]filter{
		"cut short":      {2.5, lanczos},
		"another window": {3, func(t float64) float64 { return sinc(t) * sinc(t/3.001) }},
		"in steps":       {3, func(t float64) float64 { return lanczos(math.Round(16*t) / 16) }},
	} {
		if k := kernelOf(f); k.Support() < f.Support || k.At(0.3) != f.Kernel(0.3) {
			t.Errorf("Lanczos %s is taken for %v", name, k)
		}
	}
}

func TestRefusalPanicsWithTheError(t *testing.T) {
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, resample.ErrLayout) {
			t.Errorf("recovered %v", err)
		}
	}()
	FlipH(&image.Gray{Rect: image.Rect(0, 0, 2, 2)})
}

func TestUnknownBackendIsNoReasonToPanic(t *testing.T) {
	t.Setenv("RESAMPLE_BACKEND", "unknown")
	if got := FlipH(&image.Gray{Pix: []uint8{1, 2}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}); got.Pix[0] != 2 {
		t.Errorf("got %v", got.Pix)
	}
}
