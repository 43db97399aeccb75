// Package chart draws the synthetic pictures that show what resampling does,
// and lays results out on labelled sheets. It does no resampling itself.
package chart

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// A pattern paints the area r of a picture.
type pattern func(m *image.RGBA, r image.Rectangle)

// Test returns an opaque w×h test chart of three by two patterns:
//
//	zone plate   star          line gratings
//	colour bars  tilted square text
//
// The top row shows aliasing when shrunk, and the bottom row shows blocks,
// blur and halos when enlarged.
func Test(w, h int) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, w, h))
	for i, paint := range []pattern{zonePlate, star, gratings, colourBars, tiltedSquare, text} {
		col, row := i%3, i/3
		paint(m, image.Rect(col*w/3, row*h/2, (col+1)*w/3, (row+1)*h/2))
	}
	return m
}

// Detail returns a small w×h chart where colour, a hard edge and text meet,
// to enlarge when comparing kernels. It suits sizes near 32×24.
func Detail(w, h int) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, w, h))
	left := image.Rect(0, 0, w/2, h)
	right := image.Rect(w/2, 0, w, h)
	tiltedSquare(m, left)
	fill(m, right, paper)
	colourBars(m, image.Rect(w/2, h/2, w, h))
	write(m.SubImage(right).(*image.RGBA), right.Min.Add(image.Pt(0, (h/2-lineHeight)/2-1)), "Ra&2", regular)
	return m
}

// shade paints r with the gray level, from 0 to 1, that level gives for each
// pixel centre, measured from the middle of r.
func shade(m *image.RGBA, r image.Rectangle, level func(x, y float64) float64) {
	cx, cy := float64(r.Min.X+r.Max.X)/2, float64(r.Min.Y+r.Max.Y)/2
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			v := uint8(255*unit(level(float64(x)+0.5-cx, float64(y)+0.5-cy)) + 0.5)
			m.SetRGBA(x, y, color.RGBA{v, v, v, 255})
		}
	}
}

func unit(v float64) float64 { return min(1, max(0, v)) }

func fill(m *image.RGBA, r image.Rectangle, c color.Color) {
	draw.Draw(m, r, image.NewUniform(c), image.Point{}, draw.Src)
}

// zonePlate draws rings whose frequency grows to a third of a cycle a pixel
// in the corners, so the chart itself has no aliasing.
func zonePlate(m *image.RGBA, r image.Rectangle) {
	corner := math.Hypot(float64(r.Dx()), float64(r.Dy())) / 2
	shade(m, r, func(x, y float64) float64 {
		return 0.5 + 0.5*math.Cos(math.Pi*(x*x+y*y)/(3*corner))
	})
}

func star(m *image.RGBA, r image.Rectangle) {
	const spokes = 36
	rim := 0.47 * float64(min(r.Dx(), r.Dy()))
	shade(m, r, func(x, y float64) float64 {
		radius := math.Hypot(x, y)
		// The distance to the nearest side of a spoke gives a one-pixel ramp.
		side := math.Asin(math.Sin(spokes*math.Atan2(y, x))) * radius / spokes
		return max(0.5+side, 0.5+radius-rim)
	})
}

// gratings draws bands of lines 1 to 6 pixels wide: upright on the left, level on the right.
func gratings(m *image.RGBA, r image.Rectangle) {
	w, h := float64(r.Dx()), float64(r.Dy())
	shade(m, r, func(x, y float64) float64 {
		across := y + h/2
		width := 1 + int(6*across/h)
		if x < 0 {
			across = x + w/2
		}
		return float64(int(across) / width % 2)
	})
}

// colourBars draws saturated bars above a gray ramp.
func colourBars(m *image.RGBA, r image.Rectangle) {
	const lo, hi = 30, 225 // short of the limits, so that overshoot shows
	bars := []color.RGBA{
		{hi, lo, lo, 255}, {lo, hi, hi, 255}, {hi, lo, hi, 255},
		{lo, hi, lo, 255}, {lo, lo, hi, 255}, {hi, hi, lo, 255},
	}
	ramp := r
	ramp.Min.Y += r.Dy() * 3 / 4
	for i, c := range bars {
		fill(m, image.Rect(r.Min.X+i*r.Dx()/len(bars), r.Min.Y, r.Min.X+(i+1)*r.Dx()/len(bars), ramp.Min.Y), c)
	}
	shade(m, ramp, func(x, _ float64) float64 { return 0.5 + x/float64(r.Dx()) })
}

// tiltedSquare draws dark gray on light gray, where a halo shows on both sides.
func tiltedSquare(m *image.RGBA, r image.Rectangle) {
	half := 0.3 * float64(min(r.Dx(), r.Dy()))
	sin, cos := math.Sincos(15 * math.Pi / 180)
	shade(m, r, func(x, y float64) float64 {
		outside := max(math.Abs(x*cos+y*sin), math.Abs(y*cos-x*sin)) - half
		return 0.25 + 0.5*unit(0.5+outside)
	})
}

func text(m *image.RGBA, r image.Rectangle) {
	const line = "Each new pixel is a weighted sum of old ones. 0123456789 "
	fill(m, r, paper)
	page := m.SubImage(r.Inset(4)).(*image.RGBA)
	for y, start := page.Rect.Min.Y, 0; y < page.Rect.Max.Y; y += lineHeight {
		for x := page.Rect.Min.X - start*letterWidth; x < page.Rect.Max.X; x += len(line) * letterWidth {
			write(page, image.Pt(x, y), line, regular)
		}
		start = (start + page.Rect.Dx()/letterWidth) % len(line)
	}
}

// Text returns a page of small print.
func Text(w, h int) *image.RGBA {
	m := image.NewRGBA(image.Rect(0, 0, w, h))
	text(m, m.Rect)
	return m
}
