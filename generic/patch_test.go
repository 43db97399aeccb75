package generic_test

import (
	"math"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/kernels"
)

func byPatch(g generic.Grid, x, y float64) float64 {
	i, j := math.Floor(x), math.Floor(y)
	return generic.EstimatePatch(g, int(i), int(j)).At(x-i, y-j)
}

func samePatch(t *testing.T, got, want generic.Patch) {
	t.Helper()
	for i := range 16 {
		near(t, "coefficient", got[i/4][i%4], want[i/4][i%4], 1e-12)
	}
}

func TestPatchOfTheReview(t *testing.T) {
	samePatch(t, generic.EstimatePatch(review, 2, 2), generic.Patch{
		{0.36, 0.00, 0.42, -0.30},
		{0.06, 0.18, -0.06, 0.00},
		{-0.90, 0.30, 2.04, -1.26},
		{0.60, -0.30, -1.50, 0.96},
	})

	const side = 300
	lowest, highest := math.Inf(1), math.Inf(-1)
	for i := range side * side {
		v := byPatch(review, 1+float64(i%side)*3/side, 1+float64(i/side)*3/side)
		lowest, highest = min(lowest, v), max(highest, v)
	}
	near(t, "undershoot", lowest, -0.0084, 1e-4)
	near(t, "overshoot", highest, 0.6261, 1e-4)
}

func TestPatchIsCatmullRom(t *testing.T) {
	scatter(func(x, y float64) {
		near(t, "patch", byPatch(noise, x, y), convolve(kernels.Bicubic, noise, x, y), 1e-13)
	})
}

func TestPatchesJoinSmoothly(t *testing.T) {
	scatter(func(x, y float64) {
		i, j, along := int(x), int(y), x-math.Floor(x)
		here := generic.EstimatePatch(noise, i, j)
		join := func(x0, y0 float64, next generic.Patch, x1, y1 float64) {
			dx0, dy0 := here.Gradient(x0, y0)
			dx1, dy1 := next.Gradient(x1, y1)
			near(t, "value", here.At(x0, y0), next.At(x1, y1), 1e-13)
			near(t, "slope in x", dx0, dx1, 1e-13)
			near(t, "slope in y", dy0, dy1, 1e-13)
		}
		join(1, along, generic.EstimatePatch(noise, i+1, j), 0, along)
		join(along, 1, generic.EstimatePatch(noise, i, j+1), along, 0)
	})
}

// A bicubic polynomial's own derivatives at the corners must give it back.
func TestPatchFromGivenDerivatives(t *testing.T) {
	var want generic.Patch
	for i := range 16 {
		want[i/4][i%4] = noise(i, 0) - 0.5
	}
	shape := func(x, y float64) (c generic.Corner) {
		xs, dxs := [4]float64{1, x, x * x, x * x * x}, [4]float64{0, 1, 2 * x, 3 * x * x}
		ys, dys := [4]float64{1, y, y * y, y * y * y}, [4]float64{0, 1, 2 * y, 3 * y * y}
		for i, row := range want {
			for j, a := range row {
				c.Value += a * xs[i] * ys[j]
				c.Dx += a * dxs[i] * ys[j]
				c.Dy += a * xs[i] * dys[j]
				c.Dxy += a * dxs[i] * dys[j]
			}
		}
		return c
	}
	got := generic.NewPatch(shape(0, 0), shape(1, 0), shape(0, 1), shape(1, 1))
	samePatch(t, got, want)
	scatter(func(x, y float64) {
		x, y = x-math.Floor(x), y-math.Floor(y)
		dx, dy := got.Gradient(x, y)
		near(t, "value", got.At(x, y), shape(x, y).Value, 1e-12)
		near(t, "slope in x", dx, shape(x, y).Dx, 1e-12)
		near(t, "slope in y", dy, shape(x, y).Dy, 1e-12)
	})
}
