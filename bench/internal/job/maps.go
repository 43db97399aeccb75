package job

import (
	"cmp"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

// A Map is a warp that takes the centre of the source to that of the destination.
type Map struct {
	Name    string
	Degrees float64 // counter-clockwise
	Shrink  float64 // source pixels to a destination pixel, at the centre
	Squeeze float64 // how many times more it shrinks down the destination, if not 0
	Tilt    float64 // change in perspective depth from top to bottom
	Barrel  float64 // extra radial stretch at the corners; such a map is given as a table
	Lens    float64 // K1 of a camera to undistort
	Twist   float64 // how far a mesh moves the corners, as a part of the size
}

// Affine reports whether the top two rows of the matrix are the whole map.
func (m Map) Affine() bool { return m.Tilt == 0 && m.Barrel == 0 && m.Lens == 0 && m.Twist == 0 }

// Tabulated reports whether the map is given as a table.
func (m Map) Tabulated() bool { return m.Barrel != 0 }

// Camera returns the calibration of a map with a Lens. It sees 80° across.
func (j Job) Camera() resample.Camera {
	w, h := float64(j.Size.Dst.X), float64(j.Size.Dst.Y)
	return resample.Camera{Fx: 0.6 * w, Fy: 0.6 * w, Cx: (w - 1) / 2, Cy: (h - 1) / 2, K1: j.Map.Lens}
}

// Inverse returns the matrix that takes the destination of a warp to its source.
func (j Job) Inverse() f64.Mat3 {
	sin, cos := math.Sincos(j.Map.Degrees * math.Pi / 180)
	if math.Mod(j.Map.Degrees, 90) == 0 {
		sin, cos = math.Round(sin), math.Round(cos)
	}
	sin, cos = sin*j.Map.Shrink, cos*j.Map.Shrink
	w, h := float64(j.Size.Dst.X), float64(j.Size.Dst.Y)
	squeeze := cmp.Or(j.Map.Squeeze, 1)
	centred := f64.Mat3{cos, -sin * squeeze, 0, sin, cos * squeeze, 0, j.Map.Tilt / (2 * w), j.Map.Tilt / h, 1}
	return Product(Shift(float64(j.Size.Src.X)/2, float64(j.Size.Src.Y)/2), centred, Shift(-w/2, -h/2))
}

// Forward returns the matrix that takes the source of a warp to its destination.
func (j Job) Forward() f64.Mat3 {
	m := j.Inverse()
	cofactor := func(row, col int) float64 {
		r1, r2, c1, c2 := (row+1)%3*3, (row+2)%3*3, (col+1)%3, (col+2)%3
		return m[r1+c1]*m[r2+c2] - m[r1+c2]*m[r2+c1]
	}
	det := m[0]*cofactor(0, 0) + m[1]*cofactor(0, 1) + m[2]*cofactor(0, 2)
	var forward f64.Mat3
	for i := range forward {
		forward[i] = cofactor(i%3, i/3) / det
	}
	return forward
}

// ForwardAffine is Forward for a map that is affine.
func (j Job) ForwardAffine() f64.Aff3 {
	m := j.Forward()
	return f64.Aff3(m[:6])
}

// Shift returns the matrix of a translation.
func Shift(dx, dy float64) f64.Mat3 { return f64.Mat3{1, 0, dx, 0, 1, dy, 0, 0, 1} }

// Product multiplies matrices; the last is applied first.
func Product(factors ...f64.Mat3) f64.Mat3 {
	product := Shift(0, 0)
	for _, m := range factors {
		left := product
		for i := range product {
			row, col := i/3*3, i%3
			product[i] = left[row]*m[col] + left[row+1]*m[3+col] + left[row+2]*m[6+col]
		}
	}
	return product
}

// Position returns the function from a destination point to its source point.
// Pixel centres lie at +½.
func (j Job) Position() func(x, y float64) (sx, sy float64) {
	sw, sh := float64(j.Size.Src.X), float64(j.Size.Src.Y)
	dw, dh := float64(j.Size.Dst.X), float64(j.Size.Dst.Y)
	switch {
	case !j.Warps():
		return func(x, y float64) (sx, sy float64) { return x * sw / dw, y * sh / dh }
	case j.Map.Lens != 0:
		return func(x, y float64) (sx, sy float64) {
			u, v, f := x-dw/2, y-dh/2, j.Camera().Fx
			scale := 1 + j.Map.Lens*(u*u+v*v)/(f*f)
			return dw/2 + u*scale, dh/2 + v*scale
		}
	case j.Map.Twist != 0: // linear along each axis, so a spline through it is exact
		return func(x, y float64) (sx, sy float64) {
			twist := 4 * j.Map.Twist * (x/dw - 0.5) * (y/dh - 0.5)
			return x + dw*twist, y - dh*twist
		}
	case j.Map.Tabulated():
		return func(x, y float64) (sx, sy float64) {
			u, v := x-dw/2, y-dh/2
			scale := j.Map.Shrink * (1 + j.Map.Barrel*4*(u*u+v*v)/(dw*dw+dh*dh))
			return float64(float32(sw/2 + u*scale)), float64(float32(sh/2 + v*scale))
		}
	}
	m := j.Inverse()
	return func(x, y float64) (sx, sy float64) {
		depth := m[6]*x + m[7]*y + m[8]
		return (m[0]*x + m[1]*y + m[2]) / depth, (m[3]*x + m[4]*y + m[5]) / depth
	}
}

// Tables returns the source position of each destination pixel, row by row, plus offset.
func (j Job) Tables(offset float64) (xs, ys []float32) {
	position, size := j.Position(), j.Size.Dst
	xs, ys = make([]float32, size.X*size.Y), make([]float32, size.X*size.Y)
	for i := range xs {
		sx, sy := position(float64(i%size.X)+0.5, float64(i/size.X)+0.5)
		xs[i], ys[i] = float32(sx+offset), float32(sy+offset)
	}
	return xs, ys
}
