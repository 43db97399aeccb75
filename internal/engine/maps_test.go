package engine_test

import (
	"math"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

// These suit a source of 40×30.
var (
	someCamera = resample.Camera{Fx: 35, Fy: 37, Cx: 19.25, Cy: 14.5, K1: -0.3, K2: 0.1, P1: 0.01, P2: -0.02, K3: 0.05, K4: 0.02, K5: -0.01, K6: 0.03}
	someMesh   = []f64.Vec2{{2, 3}, {20, 1}, {38, 4}, {1, 15}, {23, 13}, {39, 16}, {3, 28}, {19, 26}, {37, 29}}
	someQuad   = [4]f64.Vec2{{8, 3}, {33, 6}, {38, 27}, {2, 22}}
)

func TestRectify(t *testing.T) {
	src := rgba.noisy(size(40, 30))
	j := job{dst: rgba, dr: box(7, 7, 20, 10)}
	j.warp = &mapping{Map: resample.Rectify([4]f64.Vec2{{5, 4}, {25, 4}, {25, 14}, {5, 14}}, j.dr), name: "an upright quad"}
	samePixels(t, j, j.result(t, src), rgba.crop(src, box(5, 4, 20, 10), packed))
}

func TestUndistort(t *testing.T) {
	c, r := someCamera, size(40, 30)
	model := function("the lens model", func(u, v float64) (sx, sy float64) {
		x, y := (u-0.5-c.Cx)/c.Fx, (v-0.5-c.Cy)/c.Fy
		r2 := x*x + y*y
		radial := (1 + c.K1*r2 + c.K2*r2*r2 + c.K3*r2*r2*r2) / (1 + c.K4*r2 + c.K5*r2*r2 + c.K6*r2*r2*r2)
		return c.Fx*(x*radial+2*c.P1*x*y+c.P2*(r2+2*x*x)) + c.Cx + 0.5, c.Fy*(y*radial+c.P1*(r2+2*y*y)+2*c.P2*x*y) + c.Cy + 0.5
	})
	model.Map, model.reference.Smooth = resample.Undistort(c), true
	for _, f := range mainFormats {
		j := job{dst: f, src: f, dr: r.Inset(-10), sr: r, warp: model}
		j.check(t)
		j.checkTile(t, box(3, 20, 11, 7), packed)
	}
}

// checkLens holds m to a model, which takes a point of someView's plane to one of someCamera's.
func checkLens(t *testing.T, m resample.Map, bend func(x, y float64) (float64, float64)) {
	t.Helper()
	c, v, r := someCamera, someView, size(40, 30)
	model := function("the lens model", func(px, py float64) (sx, sy float64) {
		x, y := bend((px-0.5-v.Cx)/v.Fx, (py-0.5-v.Cy)/v.Fy)
		return c.Fx*x + c.Cx + 0.5, c.Fy*y + c.Cy + 0.5
	})
	model.Map, model.reference.Smooth = m, true
	for _, f := range append(slices.Clip(mainFormats), yCbCr420) {
		job{dst: f, src: f, dr: size(70, 50), sr: r, warp: model}.check(t)
	}
	job{dst: rgba, src: rgba, dr: size(70, 50), sr: r, warp: model}.checkTile(t, box(3, 20, 11, 7), packed)
}

// Its distortion is to be ignored.
var someView = resample.Camera{Fx: 21, Fy: 23, Cx: 33.5, Cy: 22, K1: 9, P1: math.NaN()}

func TestUndistortTo(t *testing.T) {
	c := resample.Camera{Fx: someCamera.Fx, Fy: someCamera.Fy, Cx: someCamera.Cx, Cy: someCamera.Cy, K1: -0.02, P2: 0.01}
	checkLens(t, resample.UndistortTo(c, someView), func(x, y float64) (float64, float64) {
		r2 := x*x + y*y
		return x*(1+c.K1*r2) + c.P2*(r2+2*x*x), y*(1+c.K1*r2) + 2*c.P2*x*y
	})
	_, err := resample.PlanWarp(size(9, 9), size(9, 9), resample.UndistortTo(c, resample.Camera{Fx: 1}), nil)
	wantError(t, "a view with no focal length", err, resample.ErrMap)
}

func TestFisheye(t *testing.T) {
	c := resample.Camera{Fx: someCamera.Fx, Fy: someCamera.Fy, Cx: someCamera.Cx, Cy: someCamera.Cy, K1: -0.25, K2: 0.04, K3: -0.01, K4: 0.003}
	checkLens(t, resample.Fisheye(c, someView), func(x, y float64) (float64, float64) {
		r := math.Hypot(x, y)
		a := math.Atan(r)
		scale := (a + c.K1*a*a*a + c.K2*math.Pow(a, 5) + c.K3*math.Pow(a, 7) + c.K4*math.Pow(a, 9)) / r
		return x * scale, y * scale
	})
	_, err := resample.PlanWarp(size(9, 9), size(9, 9), resample.Fisheye(someCamera, someView), nil)
	wantError(t, "a fisheye with tangential terms", err, resample.ErrMap)
}

func TestMesh(t *testing.T) {
	// A mesh whose points are evenly spaced is an affine map.
	dr := box(3, 4, 30, 20)
	even := function("an even mesh", func(x, y float64) (sx, sy float64) { return 1.5*x - 0.25*y, 0.125*x + y })
	var points []f64.Vec2
	for i := range 4 * 3 {
		x, y := even.reference.At(float64(3+i%4*10), float64(4+i/4*10))
		points = append(points, f64.Vec2{x, y})
	}
	even.Map = resample.Mesh(dr, 4, 3, points)
	job{dst: yCbCr420, src: yCbCr420, dr: dr, sr: size(50, 30), warp: even}.check(t)
	j := job{dst: gray16, src: gray16, dr: dr, sr: size(50, 30), warp: even}
	j.check(t)
	j.checkTile(t, box(9, 9, 11, 7), packed)
}
