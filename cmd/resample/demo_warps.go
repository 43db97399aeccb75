package main

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
)

// showWarps adds each command's warp. A correction follows the fault that it undoes.
func (d *demo) showWarps() {
	d.startSection("Warps onto %d×%d, bicubic", demoPanel.Dx(), demoPanel.Dy())
	plain := resample.Options{Background: color.RGBA{200, 220, 240, 255}}
	show := func(label string, src image.Image, m resample.Map, o resample.Options) *image.RGBA {
		return d.add(label, func(dst *image.RGBA) error { return resample.Warp(dst, src, m, &o) })
	}
	w, h := sides(demoPanel.Size())
	src := chart.Test(2*demoPanel.Dx(), 2*demoPanel.Dy())
	centred := func(m f64.Aff3) resample.Map {
		return resample.Affine(resample.Compose(resample.Translation(-w, -h), resample.Scaling(0.3, 0.3), m, resample.Translation(w/2, h/2)))
	}

	show("rotate by 30°", src, centred(resample.Rotation(30, 0, 0)), plain)
	slant := f64.Mat3{0.7, 0.06, 14, 0.11, 0.43, 8, 0.0012, 0, 1}
	slanted := show("warp: a page at a slant", src, resample.Perspective(slant), plain)
	show("rectify that page", slanted, resample.Rectify(corners(slant, src.Rect.Size()), demoPanel), plain)
	const k1 = -0.35
	bent := show("a board through a wide lens", chart.Checkerboard(demoPanel.Dx(), demoPanel.Dy(), 32), barrel(k1, w, h), plain)
	straighten, _ := lens{distortion: []float64{k1}}.undo(demoPanel.Size()) // it cannot fail
	show("undistort that board", bent, straighten.m, plain)

	show("warp: a shear", src, centred(f64.Aff3{1, -0.6, 0, 0, 1.3, 0}), plain)
	show("rotate, reflecting the edges", src, centred(resample.Rotation(30, 0, 0)), resample.Options{Edge: resample.EdgeReflect})
	show("a ripple, from a function", src, resample.MapFunc(func(x, y float64) (sx, sy float64) {
		return 2*x + 10*math.Sin(y/12), 2*y + 10*math.Sin(x/12)
	}), plain)
	tile, ground := chart.Floor(demoPanel.Dx(), demoPanel.Dy())
	floor := resample.Options{Edge: resample.EdgeWrap, Background: plain.Background, PointSample: true}
	show("a floor, point-sampled", tile, resample.Perspective(ground), floor)
	floor.PointSample = false
	show("the floor, antialiased", tile, resample.Perspective(ground), floor)
}

// barrel bends a w×h picture as a lens with the coefficient k1 does, if its
// focal length is w. It is the inverse of undistorting, found by iteration.
func barrel(k1, w, h float64) resample.Map {
	return resample.MapFunc(func(x, y float64) (sx, sy float64) {
		x, y = x-w/2, y-h/2
		bent, scale := (x*x+y*y)/(w*w), 1.0
		for range 12 {
			scale = 1 / (1 + k1*bent*scale*scale)
		}
		return w/2 + x*scale, h/2 + y*scale
	})
}
