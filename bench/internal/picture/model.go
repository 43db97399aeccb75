// Package picture checks an output against float64 arithmetic, so that a time
// is only ever quoted for the right picture.
package picture

import (
	"image"
	"math"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

// A Model is what a library sets out to compute. Libraries differ in small
// conventions, which are not errors.
type Model struct {
	Kernel kernels.Kernel
	// Position takes a destination point to its source point. Centres lie at +½.
	Position func(x, y float64) (sx, sy float64)
	// Stretch gives the widening along a source axis from that coordinate's two
	// derivatives. It is nil for point sampling.
	Stretch func(dx, dy float64) float64
	// Slants is whether a footprint follows the direction of a squeeze, as resample's does.
	Slants bool
	// Slack is how near to a jump of the kernel a position may fall on either side.
	Slack float64
	// Linear is whether sRGB colour is filtered in linear light.
	Linear bool
	// KeepsColour is whether a pixel whose alpha passes full is divided by it.
	KeepsColour bool
	// Promise, if not zero, is the largest error that the library allows itself.
	Promise float64
}

// Documented returns the model that resample documents for the job.
func Documented(j job.Job) Model {
	m := Model{Kernel: j.Method.Kernel, Position: j.Position(), Slack: 1e-3, Slants: true}
	switch {
	case j.Method.Point:
	case j.Map.Affine():
		m.Stretch = math.Hypot
	default:
		m.Stretch = func(dx, dy float64) float64 {
			s := math.Hypot(dx, dy)
			return min(s, 2*(s-1.0/128)-1)
		}
	}
	return m
}

// A pixel is premultiplied RGBA in 8-bit levels.
type pixel [4]float64

// A footprint is the place and the widening of the kernel in the source.
type footprint struct {
	x, y, stretchX, stretchY float64
	probes                   []reference.Probe // nil for an upright one
}

func (m Model) footprint(p image.Point) footprint {
	x, y := float64(p.X)+0.5, float64(p.Y)+0.5
	f := footprint{stretchX: 1, stretchY: 1}
	f.x, f.y = m.Position(x, y)
	if m.Stretch == nil {
		return f
	}
	slopes := func(dx, dy float64) (ofX, ofY float64) {
		x0, y0 := m.Position(x-dx, y-dy)
		x1, y1 := m.Position(x+dx, y+dy)
		return smaller(f.x-x0, x1-f.x), smaller(f.y-y0, y1-f.y)
	}
	xx, yx := slopes(1, 0)
	xy, yy := slopes(0, 1)
	f.stretchX, f.stretchY = max(1, m.Stretch(math.Abs(xx), math.Abs(xy))), max(1, m.Stretch(math.Abs(yx), math.Abs(yy)))
	if slanted := reference.FootprintOf([2][2]float64{{xx, xy}, {yx, yy}}, 1, false); m.Slants && len(slanted.Probes) > 1 {
		f.stretchX, f.stretchY, f.probes = slanted.Stretch[0], slanted.Stretch[1], slanted.Probes
	}
	return f
}

// smaller returns the step of the lesser magnitude.
func smaller(before, after float64) float64 {
	if math.Abs(after) < math.Abs(before) {
		return after
	}
	return before
}

// window returns the first tap along an axis and the weights from there on.
func (m Model) window(centre, stretch float64) (first int, weights []float64) {
	reach := m.Kernel.Support() * stretch
	first = int(math.Floor(centre - 0.5 - reach))
	total := 0.0
	for t := float64(first) + 0.5 - centre; t <= reach+m.Slack; t++ {
		w := m.Kernel.At(t / stretch)
		weights, total = append(weights, w), total+w
	}
	for i := range weights {
		weights[i] /= total
	}
	return first, weights
}

// sample filters src. It fails where the footprint crosses the border, for
// every library has a rule of its own there.
func (m Model) sample(src source, f footprint) (sum pixel, taps int, ok bool) {
	probes := f.probes
	if probes == nil {
		probes = []reference.Probe{{Weight: 1}}
	}
	for _, probe := range probes {
		left, across := m.window(f.x+probe.Offset[0], f.stretchX)
		top, down := m.window(f.y+probe.Offset[1], f.stretchY)
		if !image.Rect(left, top, left+len(across), top+len(down)).In(src.bounds) {
			return pixel{}, 0, false
		}
		for j, wy := range down {
			for i, wx := range across {
				tap := src.at(left+i, top+j)
				if m.Linear {
					tap.transfer(decodeSRGB)
				}
				for c, v := range tap {
					sum[c] += probe.Weight * wx * wy * v
				}
			}
		}
		taps += len(across) * len(down)
	}
	if m.Kernel == kernels.BicubicMonotone {
		for c := range sum {
			sum[c] = generic.BicubicMonotone(func(x, y int) float64 { return src.at(x, y)[c] }, f.x-0.5, f.y-0.5)
		}
	}
	if !src.float {
		alpha, by := min(max(sum[3], 0), 255), 1.0
		if m.KeepsColour {
			by = max(sum[3]/255, 1)
		}
		for c, v := range sum {
			sum[c] = min(max(v/by, 0), alpha)
		}
	}
	if m.Linear {
		sum.transfer(encodeSRGB)
	}
	return sum, taps, true
}

// transfer applies a curve on 0…1 to the straight colour.
func (p *pixel) transfer(curve func(float64) float64) {
	for c := 0; c < 3 && p[3] > 0; c++ {
		p[c] = p[3] * curve(p[c]/p[3])
	}
}

func decodeSRGB(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func encodeSRGB(v float64) float64 {
	if v <= 0.0031308 {
		return 12.92 * v
	}
	return 1.055*math.Pow(v, 1/2.4) - 0.055
}

// A source is an image as pixels.
type source struct {
	bounds image.Rectangle
	at     func(x, y int) pixel
	float  bool // and so never clipped
}

func read(m image.Image) source {
	s := source{bounds: m.Bounds()}
	switch m := m.(type) {
	case *resample.Buffer[uint8]:
		s.at = bufferAt(m, 1)
	case *resample.Buffer[uint16]:
		s.at = bufferAt(m, 1.0/257)
	case *resample.Buffer[float32]:
		s.at, s.float = bufferAt(m, 255), true
	default:
		direct := m.(image.RGBA64Image) // true of every standard type
		s.at = func(x, y int) pixel {
			c := direct.RGBA64At(x, y)
			return pixel{float64(c.R) / 257, float64(c.G) / 257, float64(c.B) / 257, float64(c.A) / 257}
		}
	}
	return s
}

// bufferAt repeats the channels of a Buffer to make three, and calls it opaque.
func bufferAt[T uint8 | uint16 | float32](m *resample.Buffer[T], scale float64) func(x, y int) pixel {
	return func(x, y int) (p pixel) {
		for c := range 3 {
			p[c] = scale * float64(m.Pix[m.PixOffset(x, y)+c%m.Channels])
		}
		p[3] = 255
		return p
	}
}
