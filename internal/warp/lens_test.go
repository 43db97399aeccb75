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
