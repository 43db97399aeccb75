package draw_test

import (
	"image"
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/draw"
)

func FuzzMatchesXImage(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) { anyTrial(seed).check(t) })
}

// FuzzAnyGeometry gives a trial any rectangle, matrix and kernel. It must not
// panic, and a Scale must keep within dr.
func FuzzAnyGeometry(f *testing.F) {
	for seed := range uint64(12) {
		f.Add(seed, -3, 2, 9, 9, 1.0, 0.5, 0.0, -0.5, 1.0, 3.0, 0.0, 1.0)
		f.Add(seed, -1<<29, -1<<29, 1<<29, 1<<29, 1e-9, 0.0, 4.0, 0.0, 1e9, 0.5, 2.0, -1.0)
		f.Add(seed, 5, 5, 0, 0, 1.0, 1.0, 0.0, 1.0, 1+1e-15, 0.0, 1e-300, math.NaN())
		f.Add(seed, 0, 0, 1<<23, 1, 1e-4, 1e4, 1e9, 0.0, 1e-20, 0.5, 70.0, math.Inf(1))
	}
	f.Fuzz(func(t *testing.T, seed uint64, x0, y0, x1, y1 int, m0, m1, m2, m3, m4, m5, support, slope float64) {
		c, r := anyTrial(seed), image.Rectangle{Min: image.Pt(x0, y0), Max: image.Pt(x1, y1)}
		c.matrix = f64.Aff3{m0, m1, m2, m3, m4, m5}
		// A kernel's time is in proportion to its support, and to the pixels that it reads.
		if support != 0 && !(support > 200 && support < 1e8) {
			c.ours = &draw.Kernel{Support: support, At: func(d float64) float64 { return 1 + slope*d }}
		}
		_, isKernel := c.ours.(*draw.Kernel)
		if pixels := (float64(x1) - float64(x0)) * (float64(y1) - float64(y0)); seed&1 == 0 && (!isKernel || pixels < 1<<12) {
			c.sr = r
		} else if seed&2 == 0 {
			c.dr = r
		}
		before, dst := c.canvas(), c.canvas()
		c.runOurs(dst)
		for y := c.bounds.Min.Y; y < c.bounds.Max.Y && (c.verb == scale || c.verb == scaleWithScaler); y++ {
			for x := c.bounds.Min.X; x < c.bounds.Max.X; x++ {
				if !image.Pt(x, y).In(c.dr) && dst.At(x, y) != before.At(x, y) {
					t.Fatalf("%v: (%d,%d) was written", c, x, y)
				}
			}
		}
	})
}
