package warp

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/kernels"
)

// Another tiling may measure the pixels of a block that this one spares.
func TestBlocksThatAreNotMeasuredHaveNoStretch(t *testing.T) {
	rng, spared := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		sin, cos := math.Sincos(7 * rng.Float64())
		across, down, tilt := 0.7+0.4*rng.Float64(), 0.7+0.4*rng.Float64(), math.Pow(10, -1-3*rng.Float64())
		m := matrix{across * cos, -down * sin, 0, across * sin, down * cos, 0, tilt * rng.NormFloat64(), tilt * rng.NormFloat64(), 1}
		dr := image.Rect(0, 0, 1+rng.IntN(8), 1+rng.IntN(8)).Add(image.Pt(rng.IntN(40)-20, rng.IntN(40)-20))
		p, err := New(generic.Rows(), dr, dr, Map{matrix: m, backward: true}, lut.Method{Kernel: kernels.Bicubic, Antialias: true})
		if err != nil {
			t.Fatal(err)
		}
		if !p.cannotStretch(dr) {
			continue
		}
		spared++
		p.field = &m // the same positions, but of no known form
		var s Scratch
		s.open(p, nil)
		s.enter(image.Rectangle{Max: dr.Size()})
		s.loadPositions()
		if !s.measured || s.greatest != unstretched || s.slanted {
			t.Fatalf("%v in %v: measured is %t, the stretch %v and slanted %t", m, dr, s.measured, s.greatest, s.slanted)
		}
	}
	if spared < 500 {
		t.Errorf("only %d blocks are spared", spared)
	}
}
