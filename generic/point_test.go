package generic_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

type method func(g generic.Grid, x, y float64) float64

func lookup(steps int) method {
	return func(g generic.Grid, x, y float64) float64 { return generic.BilinearLookup(g, x, y, steps) }
}

var linearMethods = map[kernels.Kernel]method{
	kernels.Nearest:            generic.Nearest,
	kernels.Compromise3x3:      generic.Compromise3x3,
	kernels.Bilinear:           generic.Bilinear,
	kernels.BilinearLookup(5):  lookup(5),
	kernels.BilinearLookup(16): lookup(16),
	kernels.Bicubic:            generic.Bicubic,
	kernels.BicubicWide:        generic.BicubicWide,
}

func review(x, y int) float64 { return reference.ReviewSample[y][x] }

// noise is an endless grid of random samples from 0 to 1.
func noise(x, y int) float64 { return rand.New(rand.NewPCG(uint64(x), uint64(y))).Float64() }

// scatter calls visit at seeded random positions on both sides of zero.
func scatter(visit func(x, y float64)) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		visit(rng.Float64()*200-100, rng.Float64()*200-100)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// convolve applies k's weights along both axes.
func convolve(k kernels.Kernel, g generic.Grid, x, y float64) (sum float64) {
	for j := int(y) - 4; j <= int(y)+4; j++ {
		for i := int(x) - 4; i <= int(x)+4; i++ {
			sum += k.At(float64(i)-x) * k.At(float64(j)-y) * g(i, j)
		}
	}
	return sum
}

func TestReviewValues(t *testing.T) {
	for _, v := range reference.ReviewValues {
		near(t, "nearest", generic.Nearest(review, v.X, v.Y), v.Nearest, 0)
		near(t, "3×3", generic.Compromise3x3(review, v.X, v.Y), v.Compromise3x3, 1e-15)
		near(t, "bilinear", generic.Bilinear(review, v.X, v.Y), v.Bilinear, 1e-15)
		near(t, "bicubic", generic.Bicubic(review, v.X, v.Y), v.Bicubic, 1e-10)
		near(t, "patch", byPatch(review, v.X, v.Y), v.Bicubic, 1e-10)
	}
}

func TestMethodsAgreeWithKernels(t *testing.T) {
	for k, at := range linearMethods {
		agree := func(x, y float64) { near(t, k.String(), at(noise, x, y), convolve(k, noise, x, y), 1e-13) }
		scatter(agree)
		for i := -40; i <= 40; i++ { // the samples themselves, and ties
			agree(float64(i)/32, float64(i)/2)
		}
	}
}

func TestCompromiseReadsOneTwoOrFourSamples(t *testing.T) {
	const side = 30
	positionsByReads := map[int]int{}
	for i := range side * side {
		reads := 0
		generic.Compromise3x3(func(int, int) float64 { reads++; return 0 }, (float64(i%side)+0.5)/side, (float64(i/side)+0.5)/side)
		positionsByReads[reads]++
	}
	for reads, ninths := range map[int]int{1: 4, 2: 4, 4: 1} {
		if got := positionsByReads[reads]; got*9 != ninths*side*side {
			t.Errorf("%d of %d positions read %d samples, want %d/9 of them", got, side*side, reads, ninths)
		}
	}
}

func TestPolynomialsAreReproduced(t *testing.T) {
	for name, c := range map[string]struct {
		at     method
		degree float64
	}{"bilinear": {generic.Bilinear, 1}, "bicubic": {generic.Bicubic, 2}, "wide": {generic.BicubicWide, 3}} {
		f := func(x, y float64) float64 { return math.Pow(x+1, c.degree) * math.Pow(y-2, c.degree) }
		g := func(x, y int) float64 { return f(float64(x), float64(y)) }
		scatter(func(x, y float64) { near(t, name, c.at(g, x/50, y/50), f(x/50, y/50), 1e-10) })
	}
}

func TestMonotoneStaysWithinItsCell(t *testing.T) {
	scatter(func(x, y float64) {
		i, j := int(math.Floor(x)), int(math.Floor(y))
		a, b, c, d := noise(i, j), noise(i+1, j), noise(i, j+1), noise(i+1, j+1)
		if v := generic.BicubicMonotone(noise, x, y); v < min(a, b, c, d) || v > max(a, b, c, d) {
			t.Fatalf("at (%v, %v): %v is outside the corners %v, %v, %v, %v", x, y, v, a, b, c, d)
		}
	})
}

func TestMonotoneIsBicubicOnASteadySlope(t *testing.T) {
	slope := func(x, y int) float64 { return 4*float64(x+y) + noise(x, y) }
	scatter(func(x, y float64) {
		near(t, "monotone", generic.BicubicMonotone(slope, x, y), generic.Bicubic(slope, x, y), 1e-11)
	})
}
