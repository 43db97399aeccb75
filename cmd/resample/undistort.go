package main

import (
	"errors"
	"image"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
)

var undistortCommand = transformCommand(command{
	name:    "undistort",
	summary: "remove a lens's barrel or pincushion distortion",
	about: `Straightens the lines that a lens has bent. The numbers are those of OpenCV's
calibration, for the upright picture at its present size. With no calibration,
try k1 alone: negative corrects barrel distortion, positive pincushion.`,
	examples: []string{
		"--distortion -0.2 wide.jpg straight.jpg",
		"--distortion -0.28,0.09,0,0 --camera 810,810,639,359 a.png b.png",
	},
}, "--distortion K", "background", func(flags *pflag.FlagSet) func() (operation, error) {
	var distortion, camera []float64
	parsedFlag(flags, &distortion, "distortion", "the coefficients `K`: the first 1, 2, 4, 5 or 8 of k1,k2,p1,p2,k3,k4,k5,k6",
		numberList("1, 2, 4, 5 or 8", 1, 2, 4, 5, 8))
	parsedFlag(flags, &camera, "camera", "focal lengths and centre `C` in pixels: fx,fy,cx,cy (default: the longer side, and the middle)",
		numberList("4: fx, fy, cx and cy", 4))
	return func() (operation, error) {
		switch {
		case distortion == nil:
			return nil, errors.New("--distortion is required")
		case camera != nil && min(camera[0], camera[1]) <= 0:
			return nil, errors.New("the focal lengths in --camera must be positive")
		}
		return undistortion(distortion, camera), nil
	}
})

// undistortion takes up to eight coefficients, and fx, fy, cx and cy or nil.
func undistortion(distortion, camera []float64) warping {
	var k [8]float64
	copy(k[:], distortion)
	return func(src image.Point, turn picture.Turn) (warp, error) {
		c := camera
		if c == nil {
			w, h := sides(src)
			c = []float64{max(w, h), max(w, h), (w - 1) / 2, (h - 1) / 2} // OpenCV centres pixels on whole numbers
		}
		lens := storedCamera(resample.Camera{
			Fx: c[0], Fy: c[1], Cx: c[2], Cy: c[3],
			K1: k[0], K2: k[1], P1: k[2], P2: k[3], K3: k[4], K4: k[5], K5: k[6], K6: k[7],
		}, src, turn)
		return warp{size: src, m: resample.Undistort(lens), turn: turn, axes: resample.Scaling(1, 1)}, nil
	}
}

// storedCamera returns the calibration of a stored picture, given that of the upright one of size src.
func storedCamera(c resample.Camera, src image.Point, turn picture.Turn) resample.Camera {
	if turn.Transpose {
		c.Fx, c.Fy, c.Cx, c.Cy, c.P1, c.P2 = c.Fy, c.Fx, c.Cy, c.Cx, c.P2, c.P1
	}
	w, h := sides(turn.Size(src))
	if turn.FlipX {
		c.Cx, c.P2 = w-1-c.Cx, -c.P2
	}
	if turn.FlipY {
		c.Cy, c.P1 = h-1-c.Cy, -c.P1
	}
	return c
}
