package main

import (
	"errors"
	"fmt"
	"image"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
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
		"--fisheye --camera 420,420,639,359 --view 300,300,639,359 a.png b.png",
	},
}, "--distortion K", "background", func(flags *pflag.FlagSet) func() (operation, error) {
	var l lens
	intrinsics := numberList("4: fx, fy, cx and cy", 4)
	parsedFlag(flags, &l.distortion, "distortion", "the coefficients `K`: the first 1, 2, 4, 5 or 8 of k1,k2,p1,p2,k3,k4,k5,k6; with --fisheye, up to 4 of k1,k2,k3,k4",
		numberList("1, 2, 4, 5 or 8, or up to 4 with --fisheye", 1, 2, 3, 4, 5, 8))
	flags.BoolVar(&l.fisheye, "fisheye", false, "use OpenCV's fisheye model; --distortion may then be left out")
	parsedFlag(flags, &l.camera, "camera", "focal lengths and centre `C` in pixels: fx,fy,cx,cy (default: the longer side, and the middle)", intrinsics)
	parsedFlag(flags, &l.view, "view", "the same `C` for the result; shorter focal lengths show more (default: the camera's)", intrinsics)
	return func() (operation, error) {
		switch n := len(l.distortion); {
		case n == 0 && !l.fisheye:
			return nil, errors.New("--distortion is required")
		case n > 4 && l.fisheye:
			return nil, fmt.Errorf("--distortion has %d numbers, but a fisheye has at most 4", n)
		case n == 3 && !l.fisheye:
			return nil, errors.New("--distortion has 3 numbers; want 1, 2, 4, 5 or 8, unless it is for --fisheye")
		case l.camera != nil && min(l.camera[0], l.camera[1]) <= 0:
			return nil, errors.New("the focal lengths in --camera must be positive")
		case l.view != nil && min(l.view[0], l.view[1]) <= 0:
			return nil, errors.New("the focal lengths in --view must be positive")
		}
		return warping(l.undo), nil
	}
})

// A lens has up to eight coefficients. Its camera and its view are fx, fy, cx and cy, or nil.
type lens struct {
	distortion, camera, view []float64
	fisheye                  bool
}

func (l lens) undo(src image.Point) (warp, error) {
	if w, h := sides(src); l.camera == nil {
		l.camera = []float64{max(w, h), max(w, h), (w - 1) / 2, (h - 1) / 2} // OpenCV centres pixels on whole numbers
	}
	if l.view == nil {
		l.view = l.camera
	}
	var k [8]float64
	copy(k[:], l.distortion)
	c, view, model := pinhole(l.camera), pinhole(l.view), resample.UndistortTo
	if l.fisheye {
		c.K1, c.K2, c.K3, c.K4, model = k[0], k[1], k[2], k[3], resample.Fisheye
	} else {
		c.K1, c.K2, c.P1, c.P2, c.K3, c.K4, c.K5, c.K6 = k[0], k[1], k[2], k[3], k[4], k[5], k[6], k[7]
	}
	return warp{size: src, m: model(c, view), axes: resample.Scaling(view.Fx/c.Fx, view.Fy/c.Fy)}, nil
}

func pinhole(v []float64) resample.Camera {
	return resample.Camera{Fx: v[0], Fy: v[1], Cx: v[2], Cy: v[3]}
}
