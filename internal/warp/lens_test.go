package warp

import (
	"image"
	"math"
	"testing"

	"golang.org/x/image/math/f64"
)

func TestFisheyeEndsWhereItTurnsBack(t *testing.T) {
	// With K1 = −⅓ the model turns back at one radian, where the radius is 1.557.
	c, dr := Camera{Fx: 10, Fy: 10, K1: -1.0 / 3}, image.Rect(0, 0, 2000, 1)
	p := planOf(t, Fisheye(c, Camera{Fx: 1000, Fy: 1000}), dr)
	wantPosition(t, "the axis", positionAt(p, image.Point{}), f64.Vec2{0.5, 0.5}, 1e-5)
	wantPosition(t, "before the turn", positionAt(p, image.Pt(1557, 0)), f64.Vec2{0.5 + 20.0/3, 0.5}, 1e-5)
	wantPosition(t, "after it", positionAt(p, image.Pt(1558, 0)), nowhere, 0)
}

func TestFisheyeSeesAlmostSideways(t *testing.T) {
	p := planOf(t, Fisheye(Camera{Fx: 10, Fy: 10}, Camera{Fx: 1e-6, Fy: 1}), image.Rect(0, 0, 2000, 1))
	wantPosition(t, "the last pixel", positionAt(p, image.Pt(1999, 0)), f64.Vec2{0.5 + 5*math.Pi, 0.5}, 1e-5)
}

func TestLensEndsOnlyWhereItsModelTurnsBackForGood(t *testing.T) {
	never := math.Inf(1)
	for name, c := range map[string]struct {
		Camera
		ends float64 // the squared radius, in focal lengths
	}{
		"a barrel":                          {Camera{K1: -0.3}, 1 / 0.9},
		"a later barrel":                    {Camera{K2: -0.2}, 1},
		"a barrel that divides":             {Camera{K4: 1}, 1},
		"a wide fold":                       {Camera{K1: -0.6, K2: 0.16}, 1}, // it goes on again from 1.25
		"a pole":                            {Camera{K4: -0.8}, 1.25},
		"a pole far from its zero":          {Camera{K1: -0.7, K4: -0.8}, 1.25},
		"a pole that cancels":               {Camera{K1: -0.8, K4: -0.8}, never},
		"a pole just before its zero":       {Camera{K1: -3.999, K4: -4}, never},
		"a pole just after its zero":        {Camera{K1: -4.001, K4: -4}, never},
		"two poles that nearly cancel":      {Camera{K1: -5.0001, K2: 4, K4: -5, K5: 4}, never},
		"a ripple where a pole nearly is":   {Camera{K1: -4, K2: 4.0002, K4: -4, K5: 4.0001}, never},
		"a barrel beyond a cancelling pole": {Camera{K1: -4.3, K2: 1.200001, K4: -4}, 1 / 0.9},
	} {
		c.Fx, c.Fy = 100, 100
		p := planOf(t, Undistort(c.Camera, Camera{Fx: 100, Fy: 100, Cy: 0.25}), image.Rect(0, 0, 200, 1))
		for i := range p.dr.Dx() {
			squared := (float64(i*i) + 0.25*0.25) / 1e4
			if got := positionAt(p, image.Pt(i, 0)); math.IsNaN(got[0]) != (squared >= c.ends) {
				t.Errorf("%s: the squared radius %v has the position %v", name, squared, got)
				break
			}
		}
	}
}
