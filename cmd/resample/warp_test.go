package main

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/resample/resample/internal/chart"
)

func TestExactWarps(t *testing.T) {
	f := newLongFolder(t)
	src := noise(7, 4)
	f.write("in.png", asPNG(src))
	for _, c := range []struct {
		line string
		w, h int
		from func(x, y int) color.Color
	}{
		{"rotate --angle 90", 4, 7, func(x, y int) color.Color { return src.At(6-y, x) }},
		{"rotate --angle -90", 4, 7, func(x, y int) color.Color { return src.At(y, 3-x) }},
		{"rotate --angle 540 --keep-size", 7, 4, func(x, y int) color.Color { return src.At(6-x, 3-y) }},
		{"warp --matrix 1,0,2,0,1,-1", 7, 4, func(x, y int) color.Color { return src.At(x-2, y+1) }},
		{"warp --matrix 1,0,2,0,1,0 --edge wrap --size 20x3", 20, 3, func(x, y int) color.Color { return src.At((x+5)%7, y) }},
		{"warp --matrix -1,0,0,0,1,0 --expand", 7, 4, func(x, y int) color.Color { return src.At(6-x, y) }},
		{"warp --matrix [[-2,0,9],[0,-2,0],[0,0,-1]] --expand --kernel nearest", 14, 8, func(x, y int) color.Color { return src.At(x/2, y/2) }},
		{"rectify --corners 1,1,6,1,6,3,1,3", 5, 2, func(x, y int) color.Color { return src.At(x+1, y+1) }},
		{"rectify --corners 0,4;0,0;7,0;7,4 --size 200% --kernel nearest", 8, 14, func(x, y int) color.Color { return src.At(y/2, 3-x/2) }},
		{"undistort --distortion 0", 7, 4, src.At},
	} {
		f.wantImage(c.line, f.result("%s in.png out.png", c.line), pattern(c.w, c.h, c.from), 0)
	}
}

func TestRotateGrowsTheCanvas(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(flat(60, 40, red)))
	for args, corner := range map[string]color.Color{
		"out.png": color.Transparent, "out.jpg": color.White, "--background navy out.png": color.NRGBA{0, 0, 128, 255},
	} {
		got := f.result("rotate --angle 30 in.png %s", args)
		f.wantSize(args, got, 72, 65) // 60 cos 30° + 40 sin 30°, and 60 sin 30° + 40 cos 30°, rounded up
		f.wantPixel(args, got, 0, 0, corner, 2)
		f.wantPixel(args, got, 36, 32, red, 2)
		f.wantPixel("the top right corner is the highest", got, 51, 5, red, 40)
	}
}

// From JPEG to JPEG they go plane by plane where they can, and to PNG by way of RGB.
func TestWarpsOfAJPEGAgreeWhateverTheFormat(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.jpg", asJPEG(pattern(47, 33, func(x, y int) color.Color { return color.YCbCr{uint8(90 + x), uint8(80 + y), uint8(190 - x)} })))
	for _, line := range []string{
		"rotate --angle 90", "warp --matrix 0.9,0,0,0,0.9,0 --edge reflect --size 400x24", "rotate --angle 9 --edge clamp", "rotate --angle 9 --edge clamp --linear-light",
		"rectify --corners 4,5,40,4,43,28,6,27",
	} {
		f.wantImage(line, f.result("%s --quality 100 in.jpg out.jpg", line), f.result("%s in.jpg out.png", line), 8) // a JPEG's chroma is in blocks
	}
}

func TestRectifyUndoesAPerspective(t *testing.T) {
	f := newFolder(t)
	f.write("in.png", asPNG(chart.Checkerboard(100, 100, 20)))
	f.wantSize("slanted", f.result("warp --matrix 2,0,0,0,2,0,0.01,0,1 --expand in.png slanted.png"), 100, 200)
	got := f.result("rectify --corners 0,0,100,0,100,100,0,200 --size 100x100 slanted.png flat.png")
	want := f.image("in.png")
	for _, y := range []int{3, 16, 23, 56, 63, 96} { // near the sides of squares, clear of their blur
		for _, x := range []int{3, 16, 23, 56, 63, 96} {
			f.wantPixel("flattened", got, x, y, want.At(x, y), 8)
		}
	}
	f.run("warp --matrix 1,0,0,0,1,0,-0.015,0,1 --expand in.png out.png", 1, "infinity")
}

// The source holds each pixel's own coordinates, so the result shows where each came from.
func TestUndistortFollowsOpenCVsModel(t *testing.T) {
	f := newFolder(t)
	const perPixel = 500
	level := func(v float64) uint16 { return uint16(math.Round(v * perPixel)) }
	position := func(x, y float64) color.Color { return color.RGBA64{level(x), level(y), 0, 0xffff} }
	f.write("in.png", asPNG(paint(image.NewRGBA64(image.Rect(0, 0, 100, 80)), func(x, y int) color.Color {
		return position(float64(x), float64(y))
	})))
	// A model bends a point of the plane at distance 1.
	type model func(x, y float64) (float64, float64)
	rational := func(k1, k2, p1, p2, k3, k4, k5, k6 float64) model {
		return func(x, y float64) (float64, float64) {
			r := x*x + y*y
			radial := (1 + r*(k1+r*(k2+r*k3))) / (1 + r*(k4+r*(k5+r*k6)))
			return x*radial + 2*p1*x*y + p2*(r+2*x*x), y*radial + p1*(r+2*y*y) + 2*p2*x*y
		}
	}
	fisheye := func(x, y float64) (float64, float64) {
		a := math.Atan(math.Hypot(x, y))
		radial := a * (1 + a*a*(0.1+a*a*(-0.05+a*a*(0.03+a*a*0.02)))) / math.Hypot(x, y)
		return x * radial, y * radial
	}
	middle, given, wider := [4]float64{100, 100, 49.5, 39.5}, [4]float64{60, 70, 52, 37}, [4]float64{55, 60, 48, 41}
	for _, c := range []struct {
		flags        string
		camera, view [4]float64
		bend         model
	}{
		{"--distortion -0.3", middle, middle, rational(-0.3, 0, 0, 0, 0, 0, 0, 0)},
		{"--distortion -0.3,0.1,0.01,-0.02,0.2,0.05,-0.15,0.4 --camera 60,70,52,37", given, given, rational(-0.3, 0.1, 0.01, -0.02, 0.2, 0.05, -0.15, 0.4)},
		{"--distortion -0.2 --camera 60,70,52,37 --view 55,60,48,41", given, wider, rational(-0.2, 0, 0, 0, 0, 0, 0, 0)},
		{"--fisheye --distortion 0.1,-0.05,0.03,0.02 --camera 60,70,52,37 --view 55,60,48,41", given, wider, fisheye},
	} {
		got := f.result("undistort %s --point-sample in.png out.png", c.flags)
		for _, p := range []image.Point{{10, 10}, {90, 15}, {50, 40}, {20, 70}} {
			x, y := c.bend((float64(p.X)-c.view[2])/c.view[0], (float64(p.Y)-c.view[3])/c.view[1])
			f.wantPixel(c.flags, got, p.X, p.Y, position(c.camera[2]+c.camera[0]*x, c.camera[3]+c.camera[1]*y), 2.0/257)
		}
	}
}
