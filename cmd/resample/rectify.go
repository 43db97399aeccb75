package main

import (
	"errors"
	"image"
	"math"

	"github.com/spf13/pflag"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

var rectifyCommand = transformCommand(command{
	name:    "rectify",
	summary: "flatten a page or a wall seen at a slant, from its four corners",
	about: `Maps four corners of something seen at a slant onto a rectangle. Give them
clockwise from the top left, in pixels from the top left corner of the upright
picture. They may lie outside it.`,
	examples: []string{
		`--corners "112,80 905,131 968,1240 40,1198" page.jpg flat.png`,
		"--corners 9,7,90,13,96,124,4,119 --size 210x297 in.png a4.png",
	},
}, "--corners POINTS", "background", func(flags *pflag.FlagSet) func() (operation, error) {
	var numbers []float64
	var spec sizeSpec
	parsedFlag(flags, &numbers, "corners", "four `POINTS`, each x,y", numberList("8: x and y for each of four corners", 8))
	parsedFlag(flags, &spec, "size", "the `SIZE` of the result: 800x600, 800x, x600 or 50% (default: the longer of each pair of opposite sides)", parseSize)
	return func() (operation, error) {
		if numbers == nil {
			return nil, errors.New("--corners is required")
		}
		var quad [4]f64.Vec2
		for i := range quad {
			quad[i] = f64.Vec2(numbers[2*i:])
		}
		return rectification(quad, spec), checkMap(resample.Rectify(quad, image.Rect(0, 0, 100, 100)))
	}
})

func rectification(quad [4]f64.Vec2, spec sizeSpec) warping {
	side := func(a, b int) float64 { return math.Hypot(quad[a][0]-quad[b][0], quad[a][1]-quad[b][1]) }
	w, h := max(side(0, 1), side(3, 2)), max(side(0, 3), side(1, 2))
	x, y := spec.factors(w, h)
	axes := resample.Scaling(x, y)
	if math.Abs(quad[1][1]-quad[0][1]) > math.Abs(quad[1][0]-quad[0][0]) { // the page lies on its side
		axes = f64.Aff3{0, x, 0, y, 0, 0}
	}
	return func(image.Point) (warp, error) {
		size, err := spec.of(w, h)
		return warp{size: size, m: resample.Rectify(quad, image.Rectangle{Max: size}), axes: axes}, err
	}
}
