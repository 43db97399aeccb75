package main

import (
	"errors"
	"image"

	"github.com/spf13/pflag"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
)

var rotateCommand = transformCommand(command{
	name:    "rotate",
	summary: "turn by any angle",
	about: `Turns pictures counter-clockwise about their centre. The canvas grows to hold
the corners. Quarter turns copy the pixels exactly.`,
	examples: []string{
		"--angle 90 photo.png turned.png",
		"--angle -1.5 --keep-size --background white scan.png level.png",
	},
}, "--angle DEGREES", "background", func(flags *pflag.FlagSet) func() (operation, error) {
	var degrees float64
	parsedFlag(flags, &degrees, "angle", "turn by `DEGREES`; negative is clockwise", parseAngle)
	keepSize := flags.Bool("keep-size", false, "keep the canvas, and cut off the corners")
	return func() (operation, error) {
		if !flags.Changed("angle") {
			return nil, errors.New("--angle is required")
		}
		return rotation(degrees, *keepSize), nil
	}
})

func rotation(degrees float64, keepSize bool) warping {
	about := func(x, y float64) f64.Mat3 {
		turn, m := resample.Rotation(degrees, x, y), f64.Mat3{8: 1}
		copy(m[:], turn[:])
		return m
	}
	if !keepSize {
		return expanded(about(0, 0))
	}
	return func(src image.Point) (warp, error) {
		w, h := sides(src)
		return matrixWarp(about(w/2, h/2), src), nil
	}
}
