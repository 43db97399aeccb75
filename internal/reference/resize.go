package reference

import (
	"image"
	"image/color"
	"math"
)

// cells is a rectangle of pixels that has one sample, at the centre, for each
// cell of the given size. Unless that is a single pixel, it has no negative coordinate.
type cells struct {
	pixels image.Rectangle
	size   image.Point
}

var single = image.Pt(1, 1)

func (c cells) bounds() image.Rectangle {
	r, k := c.pixels, c.size
	return image.Rect(r.Min.X/k.X, r.Min.Y/k.Y, (r.Max.X+k.X-1)/k.X, (r.Max.Y+k.Y-1)/k.Y)
}

// resize returns the function that gives each sample of dst, with src stretched over it.
func (f *filter) resize(dst, src cells) func(p image.Point) Pixel {
	across, down := f.resizeWindows(dst, src)
	return func(p image.Point) Pixel { return f.apply(across(p.X), down(p.Y)) }
}

func (f *filter) resizeWindows(dst, src cells) (across, down func(int) window) {
	along := func(axis func(image.Point) int) func(int) window {
		of := func(p image.Point) float64 { return float64(axis(p)) }
		dstLength, srcLength := of(dst.pixels.Size()), of(src.pixels.Size())
		intoCell := math.Mod(of(src.pixels.Min), of(src.size))
		known := map[int]window{}
		return func(i int) window {
			if _, ok := known[i]; !ok {
				twiceCentre := (2*float64(i)+1)*of(dst.size) - 2*of(dst.pixels.Min)
				known[i] = f.window(spot{
					position: twiceCentre*srcLength + 2*dstLength*intoCell,
					stretch:  2 * of(dst.size) * srcLength,
					unit:     2 * dstLength * of(src.size),
				}, axis(f.size))
			}
			return known[i]
		}
	}
	return along(func(p image.Point) int { return p.X }), along(func(p image.Point) int { return p.Y })
}

// Cell returns the pixels that share one chroma sample.
func Cell(ratio image.YCbCrSubsampleRatio) image.Point {
	return map[image.YCbCrSubsampleRatio]image.Point{
		image.YCbCrSubsampleRatio444: {1, 1},
		image.YCbCrSubsampleRatio422: {2, 1},
		image.YCbCrSubsampleRatio420: {2, 2},
		image.YCbCrSubsampleRatio440: {1, 2},
		image.YCbCrSubsampleRatio411: {4, 1},
		image.YCbCrSubsampleRatio410: {4, 2},
	}[ratio]
}

// plane returns how the Y, Cb or Cr samples of m lie: i is 0, 1 or 2.
func plane(m *image.YCbCr, i int) cells {
	if i == 0 {
		return cells{m.Rect, single}
	}
	return cells{m.Rect, Cell(m.SubsampleRatio)}
}

// Plane copies plane i (Y, Cb or Cr) of m as a gray image.
func Plane(m *image.YCbCr, i int) *Image {
	c := plane(m, i)
	return NewImage(Format{Layout: Gray, Max: math.MaxUint8}, c.bounds(), func(x, y int) Pixel {
		v := m.YCbCrAt(max(x*c.size.X, m.Rect.Min.X), max(y*c.size.Y, m.Rect.Min.Y))
		return Pixel{samples(v.Y, v.Cb, v.Cr, 0)[i]}
	})
}

func (j *Job) resizePlane(cell image.Point, src *image.YCbCr, i int) func(p image.Point) Pixel {
	background := color.Color(color.Transparent)
	if j.Background != nil {
		background = j.Background
	}
	b := color.YCbCrModel.Convert(background).(color.YCbCr)
	m := Plane(src, i)
	f := j.filter(m.Rect.Size(), Pixel{samples(b.Y, b.Cb, b.Cr, 0)[i] / m.Max})
	f.pix = m.Pix
	return f.resize(cells{j.Dst, cell}, plane(src, i))
}

func resultOf(dst Format, r image.Rectangle, at func(image.Point) Pixel) *Result {
	result := &Result{Rect: r, Tolerance: tolerance(dst, &filter{})}
	for i := range r.Dx() * r.Dy() {
		p := at(pointAt(r, i))
		if dst.Max != 0 {
			p = p.each(clipToUnit)
		}
		result.Pix = append(result.Pix, exactly(p))
	}
	return result
}

// RunPlane returns plane i of a resize from YCbCr to YCbCr.
func (j *Job) RunPlane(dst, src *image.YCbCr, i int) *Result {
	c := plane(dst, i)
	return resultOf(Format{Max: math.MaxUint8}, c.bounds(), j.resizePlane(c.size, src, i))
}

// RunPlanesToRGB returns the resize that filters the planes of src, and then converts them as JFIF does for dst.
func (j *Job) RunPlanesToRGB(dst Format, src *image.YCbCr) *Result {
	luma, blue, red := j.resizePlane(single, src, 0), j.resizePlane(single, src, 1), j.resizePlane(single, src, 2)
	return resultOf(dst, j.Dst, func(p image.Point) Pixel {
		const zero = 128.0 / 255
		y, cb, cr := luma(p)[0], blue(p)[0]-zero, red(p)[0]-zero
		return dst.judged(dst.Layout.fromRGBA(Pixel{y + 1.402*cr, y - 0.344136*cb - 0.714136*cr, y + 1.772*cb, 1}))
	})
}
