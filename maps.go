package resample

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/warp"
)

// A Map says where each pixel of a warp comes from. A bad one is reported,
// as [ErrMap], by [Warp] or [PlanWarp].
//
// A pixel whose source position is NaN, infinite or beyond ±2³⁰ gets the
// background in every edge mode but EdgeKeep, which leaves it.
type Map struct{ inner warp.Map }

// Affine returns the map of a matrix from source to destination.
func Affine(m f64.Aff3) Map { return Map{warp.Affine(m)} }

// Perspective returns the map of a homography from source to destination. It
// shows one side of the horizon, and the other is background. That is the side of
// the source's centre, unless it puts nothing in the destination and the other
// puts some of the source there. m and −m are the same map.
func Perspective(m f64.Mat3) Map { return Map{warp.Forward(m)} }

// Rectify returns the perspective that lays a convex quadrilateral of the
// source over dr. Its corners go clockwise from the top left; the other way
// round, they mirror it.
func Rectify(quad [4]f64.Vec2, dr image.Rectangle) Map { return Map{warp.Rectify(quad, dr)} }

// Remap returns the map of two tables, which hold the source position of each
// pixel of dr, row by row. They are not copied. The destination must lie within dr.
func Remap(dr image.Rectangle, xs, ys []float32) Map { return Map{warp.Remap(dr, xs, ys)} }

// MapFunc returns the map of a function from the centre of a destination pixel
// to a source position. f may be called more than once for a pixel, and must
// give the same answer each time.
func MapFunc(f func(x, y float64) (sx, sy float64)) Map { return Map{warp.Func(f)} }

// Mesh returns the map of a grid of control points. points holds, row by row,
// the source positions of a regular grid of at least 2×2 whose outer points lie
// on the outline of dr. Between them the map is a Catmull-Rom spline, so it has
// no creases. The destination must lie within dr.
func Mesh(dr image.Rectangle, cols, rows int, points []f64.Vec2) Map {
	return Map{warp.Mesh(dr, cols, rows, points)}
}

// A Camera is a calibration as OpenCV gives it. Unlike elsewhere in this
// package, Cx and Cy put the centres of pixels at whole numbers.
type Camera struct {
	Fx, Fy, Cx, Cy float64 // focal lengths and principal point, in pixels
	K1, K2, P1, P2 float64 // radial and tangential distortion
	K3, K4, K5, K6 float64 // further radial terms; the last three divide
}

// Undistort returns the map that removes the distortion of c's lens from a
// photograph, and keeps its focal lengths and principal point. Past the radius
// at which the model turns back on itself, it shows the background. A flaw
// from which it soon recovers, such as a pole that nearly cancels, ends nothing.
func Undistort(c Camera) Map { return UndistortTo(c, c) }

// UndistortTo is [Undistort] onto the focal lengths and principal point of view.
// That has no distortion: its other fields are ignored. Shorter focal lengths show more.
func UndistortTo(c, view Camera) Map { return Map{warp.Undistort(warp.Camera(c), warp.Camera(view))} }

// Fisheye is [UndistortTo] for OpenCV's fisheye model, whose four coefficients
// are K1 to K4. The others of c must be zero.
func Fisheye(c, view Camera) Map { return Map{warp.Fisheye(warp.Camera(c), warp.Camera(view))} }

// Rotation returns the matrix that turns counter-clockwise, as seen on a
// screen, about (cx, cy). It is exact at multiples of 90°.
func Rotation(degrees, cx, cy float64) f64.Aff3 {
	turns := math.Mod(degrees, 360) / 180
	sin, cos := exact.SinPi(turns), exact.CosPi(turns)
	return Compose(Translation(-cx, -cy), f64.Aff3{cos, sin, 0, -sin, cos, 0}, Translation(cx, cy))
}

// Scaling returns the matrix that scales about the origin. A negative factor flips.
func Scaling(sx, sy float64) f64.Aff3 { return f64.Aff3{sx, 0, 0, 0, sy, 0} }

// Translation returns the matrix that shifts by (dx, dy).
func Translation(dx, dy float64) f64.Aff3 { return f64.Aff3{1, 0, dx, 0, 1, dy} }

// Compose returns the matrix that applies each step in turn, the first first.
func Compose(steps ...f64.Aff3) f64.Aff3 {
	m := Scaling(1, 1)
	for _, step := range steps {
		m = warp.Compose(m, step)
	}
	return m
}
