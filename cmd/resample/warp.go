package main

import (
	"errors"
	"image"
	"math"

	"github.com/spf13/pflag"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

var warpCommand = transformCommand(command{
	name:    "warp",
	summary: "apply an affine or perspective matrix",
	about: `Moves each point (x, y) of the picture to (a*x + b*y + c, d*x + e*y + f). With
nine numbers, both are divided by g*x + h*y + i. Coordinates are in pixels from
the top left corner of the upright picture, with y going down.`,
	examples: []string{
		"--matrix 1,0.3,0,0,1,0 --expand in.png sheared.png",
		"--matrix -1,0,0,0,1,0 --expand in.jpg mirrored.jpg",
		"--matrix 1,0,0,0,1,0,0.001,0,1 in.png receding.png",
	},
}, "--matrix M", "background", func(flags *pflag.FlagSet) func() (operation, error) {
	var numbers []float64
	var spec sizeSpec
	parsedFlag(flags, &numbers, "matrix", "the matrix `M`, row by row: a,b,c,d,e,f or a,b,c,d,e,f,g,h,i", numberList("6 or 9", 6, 9))
	parsedFlag(flags, &spec, "size", "the `SIZE` of the canvas; it does not scale (default: the input's)", parseSize)
	expand := flags.Bool("expand", false, "move and size the canvas to hold the whole picture")
	return func() (operation, error) {
		switch {
		case numbers == nil:
			return nil, errors.New("--matrix is required")
		case *expand && spec != sizeSpec{}:
			return nil, errors.New("choose one of --size and --expand")
		}
		m := f64.Mat3{8: 1}
		copy(m[:], numbers)
		if *expand {
			return expanded(m), checkMap(matrixMap(m))
		}
		return warping(func(src image.Point) (warp, error) {
			size, err := spec.of(sides(src))
			return matrixWarp(m, size), err
		}), checkMap(matrixMap(m))
	}
})

// matrixWarp returns the warp through m onto a canvas of that size.
func matrixWarp(m f64.Mat3, size image.Point) warp {
	w := warp{size: size, m: matrixMap(m), axes: resample.Scaling(1, 1)}
	if isAffine(m) {
		w.axes, w.affine = f64.Aff3(m[:6]), true
	}
	return w
}

func isAffine(m f64.Mat3) bool { return [3]float64(m[6:]) == [3]float64{0, 0, 1} }

func matrixMap(m f64.Mat3) resample.Map {
	if isAffine(m) {
		return resample.Affine(f64.Aff3(m[:6]))
	}
	return resample.Perspective(m)
}

// corners returns where m puts those of a picture, clockwise from the top left.
func corners(m f64.Mat3, size image.Point) [4]f64.Vec2 {
	w, h := sides(size)
	quad := [4]f64.Vec2{{0, 0}, {w, 0}, {w, h}, {0, h}}
	for i, p := range quad {
		row := func(r int) float64 { return m[3*r]*p[0] + m[3*r+1]*p[1] + m[3*r+2] }
		quad[i] = f64.Vec2{row(0) / row(2), row(1) / row(2)}
	}
	return quad
}

// crossesHorizon reports whether m's divisor is zero anywhere in a picture.
func crossesHorizon(m f64.Mat3, size image.Point) bool {
	w, h := sides(size)
	least := m[8] + min(0, m[6]*w) + min(0, m[7]*h)
	most := m[8] + max(0, m[6]*w) + max(0, m[7]*h)
	return least <= 0 && most >= 0
}

// expanded applies m, and centres the picture on the least canvas that holds it.
func expanded(m f64.Mat3) warping {
	return func(src image.Point) (warp, error) {
		if crossesHorizon(m, src) {
			return warp{}, errors.New("the matrix sends part of the picture to infinity, so no canvas can hold it; use --size")
		}
		quad := corners(m, src)
		low, high := quad[0], quad[0]
		for _, p := range quad {
			low, high = f64.Vec2{min(low[0], p[0]), min(low[1], p[1])}, f64.Vec2{max(high[0], p[0]), max(high[1], p[1])}
		}
		const slack = 1e-6 // so that rounding error adds no empty row
		size, err := pixelSize(math.Ceil(high[0]-low[0]-slack), math.Ceil(high[1]-low[1]-slack))
		moved := m
		for axis, side := range []int{size.X, size.Y} {
			shift := (float64(side) - low[axis] - high[axis]) / 2
			for col := range 3 {
				moved[3*axis+col] += shift * m[6+col]
			}
		}
		return matrixWarp(moved, size), err
	}
}
