package warp

import (
	"image"
	"math"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/kernels"
)

// vast is so large a destination that a corner pixel's centre is all but the corner.
var vast = image.Rect(-100, 50, 199901, 100051)

// nowhere is the position of a pixel that gets the background.
var nowhere = f64.Vec2{math.NaN(), math.NaN()}

// planOf returns a plan that only finds positions, in a source whose corner is the origin.
func planOf(t *testing.T, m Map, dr image.Rectangle) *Plan {
	t.Helper()
	p, err := New(generic.Rows(), dr, image.Rect(0, 0, 640, 360), m, lut.Method{Kernel: kernels.Bilinear, Edge: edge.Background})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// positionAt returns the source position of a pixel of p's destination.
func positionAt(p *Plan, pixel image.Point) f64.Vec2 {
	var s Scratch
	s.open(p, nil)
	s.enter(image.Rect(0, 0, 1, 1).Add(pixel.Sub(p.dr.Min)))
	s.loadPositions()
	return s.position(0, 0)
}

func wantPosition(t *testing.T, what string, got, want f64.Vec2, tolerance float64) {
	t.Helper()
	bothNowhere := math.IsNaN(got[0]) && math.IsNaN(want[0])
	if !bothNowhere && !(math.Hypot(got[0]-want[0], got[1]-want[1]) <= tolerance) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestRectifyLaysTheQuadOverTheDestination(t *testing.T) {
	quad := [4]f64.Vec2{{8, 3}, {33, 6}, {38, 27}, {2, 22}}
	p, last := planOf(t, Rectify(quad, vast), vast), vast.Max.Sub(image.Pt(1, 1))
	for i, corner := range []image.Point{vast.Min, {last.X, vast.Min.Y}, last, {vast.Min.X, last.Y}} {
		wantPosition(t, "a corner", positionAt(p, corner), quad[i], 1e-3)
	}
	// A perspective keeps lines straight, so the middle is where the diagonals cross.
	wantPosition(t, "the middle", positionAt(p, vast.Min.Add(last).Div(2)), f64.Vec2{8 + 30*493.0/1224, 3 + 24*493.0/1224}, 1e-4)
}

func TestMeshPassesThroughItsPoints(t *testing.T) {
	points := []f64.Vec2{{2, 3}, {20, 1}, {38, 4}, {1, 15}, {23, 13}, {39, 16}, {3, 28}, {19, 26}, {37, 29}}
	p := planOf(t, Mesh(vast, 3, 3, points), vast)
	for i, want := range points {
		wantPosition(t, "a control point", positionAt(p, vast.Min.Add(image.Pt(i%3*100000, i/3*50000))), want, 1e-3)
	}
	// Half way along the top's first span, with a point (−16, 5) made up before it.
	wantPosition(t, "between points", positionAt(p, vast.Min.Add(image.Pt(50000, 0))), f64.Vec2{11, (9*(3+1) - (5 + 4)) / 16.0}, 1e-3)
}
