package generic

import (
	"math"
)

// A Grid gives the sample at the whole coordinates (x, y). The methods read up
// to three samples to either side of a position, so a Grid of limited size must
// decide what lies past its border.
//
// Package resample puts samples at pixel centres: position (x, y) here is
// (x+½, y+½) there.
type Grid func(x, y int) float64

// split returns the cell that holds the position v, and how far into it v lies, from 0 to 1.
func split(v float64) (cell int, fraction float64) {
	whole := math.Floor(v)
	return int(whole), v - whole
}

// Nearest returns the sample nearest to (x, y). A half goes up.
func Nearest(g Grid, x, y float64) float64 {
	i, fx := split(x)
	j, fy := split(y)
	return g(i+int(math.Round(fx)), j+int(math.Round(fy)))
}

// Compromise3x3 cuts the cell into thirds each way. In the four corner parts it
// returns one sample, in the four side parts the mean of two, and in the middle
// the mean of all four. It reads no others, and needs no weights.
func Compromise3x3(g Grid, x, y float64) float64 {
	left, right := thirds(x)
	top, bottom := thirds(y)
	sum, count := 0.0, 0.0
	for j := top; j <= bottom; j++ {
		for i := left; i <= right; i++ {
			sum += g(i, j)
			count++
		}
	}
	return sum / count
}

// thirds returns the first and the last sample that Compromise3x3 reads along one axis.
func thirds(v float64) (first, last int) {
	switch i, f := split(v); {
	case f < 1.0/3:
		return i, i
	case f < 2.0/3:
		return i, i + 1
	default:
		return i + 1, i + 1
	}
}

// Bilinear weighs each corner of the cell by the area of the rectangle between
// (x, y) and the opposite corner.
func Bilinear(g Grid, x, y float64) float64 {
	i, fx := split(x)
	j, fy := split(y)
	return (1-fx)*(1-fy)*g(i, j) + fx*(1-fy)*g(i+1, j) +
		(1-fx)*fy*g(i, j+1) + fx*fy*g(i+1, j+1)
}

// BilinearLookup is [Bilinear] with each fraction rounded to the nearest
// 1/steps, which leaves so few sets of weights that a table can hold them all.
// A half goes up. Steps must be positive.
func BilinearLookup(g Grid, x, y float64, steps int) float64 {
	snap := func(v float64) float64 {
		i, f := split(v)
		return float64(i) + math.Round(f*float64(steps))/float64(steps)
	}
	return Bilinear(g, snap(x), snap(y))
}

// Bicubic is the Catmull-Rom spline through 4×4 samples: each slope is the
// central difference. It equals the [Patch] that [EstimatePatch] returns.
func Bicubic(g Grid, x, y float64) float64 {
	return separable(g, x, y, func(s line, t float64) float64 {
		slope := func(i int) float64 { return (s(i+1) - s(i-1)) / 2 }
		return hermite(s(0), s(1), slope(0), slope(1)).at(t)
	})
}

// BicubicWide is [Bicubic] with slopes from fourth-order differences. It reads 6×6 samples.
func BicubicWide(g Grid, x, y float64) float64 {
	return separable(g, x, y, func(s line, t float64) float64 {
		slope := func(i int) float64 { return (s(i+1)-s(i-1))*2/3 - (s(i+2)-s(i-2))/12 }
		return hermite(s(0), s(1), slope(0), slope(1)).at(t)
	})
}

// BicubicMonotone is [Bicubic] with each slope limited, as Fritsch and Carlson
// do, so that the result lies within the range of the cell's four corners.
// It is not linear, so the order matters: along x first, then along y.
func BicubicMonotone(g Grid, x, y float64) float64 {
	return separable(g, x, y, func(s line, t float64) float64 {
		return fritschCarlson(s(-1), s(0), s(1), s(2), t)
	})
}

// A line is a row or a column of samples, numbered so that the position lies between 0 and 1.
type line func(i int) float64

// separable applies a one-dimensional curve along each row that it needs, and
// then once more down the results.
func separable(g Grid, x, y float64, curve func(s line, t float64) float64) float64 {
	i, fx := split(x)
	j, fy := split(y)
	return curve(func(dy int) float64 {
		return curve(func(dx int) float64 { return g(i+dx, j+dy) }, fx)
	}, fy)
}
