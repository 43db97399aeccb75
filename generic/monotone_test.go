package generic

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		name                string
		a, b, c, d, t, want float64
	}{
		{"flat", 0.1, 0.1, 0.1, 0.1, 0.3, 0.1},
		{"line", 0, 1, 2, 3, 0.25, 1.25},
		{"parabola, as Catmull-Rom", 1, 4, 9, 16, 0.5, 6.25},
		{"step: both slopes are zero", 0, 0, 1, 1, 0.25, 0.15625},
		{"beside a step", 0, 0, 0, 1, 0.75, 0},
		{"peak at c", 0, 1, 2, 0, 0.5, 1.625},
		{"slope held to three times the rise", -100, 0, 1, 1, 0.5, 0.875},
		{"the same, falling", 100, 0, -1, -1, 0.5, -0.875},
	} {
		if got := fritschCarlson(c.a, c.b, c.c, c.d, c.t); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestCurveIsMonotoneAndSmooth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var s [5]float64
		for i := range s {
			s[i] = math.Pow(rng.Float64(), 4) // uneven steps make the limit bite
		}
		curve := func(t float64) float64 { return fritschCarlson(s[0], s[1], s[2], s[3], t) }
		if curve(0) != s[1] || math.Abs(curve(1)-s[2]) > 1e-14 {
			t.Fatalf("%v: runs from %v to %v", s, curve(0), curve(1))
		}
		for i := range 32 {
			if step := curve(float64(i+1)/32) - curve(float64(i)/32); step*(s[2]-s[1]) < 0 {
				t.Fatalf("%v: turns back at %d/32", s, i)
			}
		}
		const h = 1e-7
		left, right := (s[2]-curve(1-h))/h, (fritschCarlson(s[1], s[2], s[3], s[4], h)-s[2])/h
		if math.Abs(left-right) > 1e-5 {
			t.Fatalf("%v: slope jumps from %v to %v", s, left, right)
		}
	}
}
