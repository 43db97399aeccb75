package engine_test

// The jobs made here are the same on every architecture, for their hashes are
// pinned: a product that is added to something is converted explicitly, which
// stops Go from fusing the two.

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/reference"
	"github.com/resample/resample/kernels"
)

// A mapping is one map, for the library and for the reference.
type mapping struct {
	resample.Map
	name      string
	reference *reference.Map
}

func affine(m f64.Aff3) *mapping {
	return &mapping{resample.Affine(m), fmt.Sprint("affine ", m), reference.Affine(m)}
}

func perspective(m f64.Mat3, sr image.Rectangle) *mapping {
	return &mapping{resample.Perspective(m), fmt.Sprint("perspective ", m), reference.Perspective(m, sr)}
}

func function(name string, f func(x, y float64) (sx, sy float64)) *mapping {
	return &mapping{resample.MapFunc(f), name, &reference.Map{At: f}}
}

func table(name string, dr image.Rectangle, xs, ys []float32) *mapping {
	return &mapping{resample.Remap(dr, xs, ys), name, reference.Table(dr, xs, ys)}
}

// tabulate lists f at the centre of each pixel of dr.
func tabulate(dr image.Rectangle, f func(x, y float64) (sx, sy float64)) (xs, ys []float32) {
	for y := dr.Min.Y; y < dr.Max.Y; y++ {
		for x := dr.Min.X; x < dr.Max.X; x++ {
			sx, sy := f(float64(x)+0.5, float64(y)+0.5)
			xs, ys = append(xs, float32(sx)), append(ys, float32(sy))
		}
	}
	return xs, ys
}

func unmoved(x, y float64) (sx, sy float64) { return x, y }

var identity = f64.Aff3{1, 0, 0, 0, 1, 0}

func centre(r image.Rectangle) (x, y float64) {
	return float64(r.Min.X) + float64(r.Dx())/2, float64(r.Min.Y) + float64(r.Dy())/2
}

// centred returns the steps, taken about the centre of sr, which lands on that of dr.
func centred(dr, sr image.Rectangle, steps ...f64.Aff3) f64.Aff3 {
	sx, sy := centre(sr)
	return resample.Compose(resample.Translation(-sx, -sy), resample.Compose(steps...), resample.Translation(centre(dr)))
}

func turned(dr, sr image.Rectangle, degrees, scale float64) f64.Aff3 {
	return centred(dr, sr, resample.Scaling(scale, scale), resample.Rotation(degrees, 0, 0))
}

// tilted returns m with a depth that is 1 at the centre of sr and grows by (p, q) with each pixel.
func tilted(m f64.Aff3, dr, sr image.Rectangle, p, q float64) f64.Mat3 {
	sx, sy := centre(sr)
	dx, dy := centre(dr)
	h := f64.Mat3{6: p, 7: q, 8: -float64(p*sx) - float64(q*sy)}
	for i := range 3 {
		h[i], h[3+i] = m[i]+float64(dx*h[6+i]), m[3+i]+float64(dy*h[6+i])
	}
	h[8]++
	return h
}

// bent returns a curved map that shrinks in some places and enlarges in others.
func bent(dr, sr image.Rectangle, bend float64) func(x, y float64) (sx, sy float64) {
	dx, dy := centre(dr)
	cx, cy := centre(sr)
	return func(x, y float64) (sx, sy float64) {
		u, v := (x-dx)/float64(dr.Dx()), (y-dy)/float64(dr.Dy())
		return cx + float64(float64(sr.Dx())*(u+float64(bend*u*v)+float64(v*0.125))),
			cy + float64(float64(sr.Dy())*(v+float64(bend*u*u)))
	}
}

// eachKindOfMap returns a resize, as nil, and a map for each way of finding positions.
func eachKindOfMap(dr, sr image.Rectangle) []*mapping {
	xs, ys := tabulate(dr, bent(dr, sr, 0.75))
	return []*mapping{
		nil,
		affine(turned(dr, sr, 30, 1)),
		affine(turned(dr, sr, -100, 0.4)),
		affine(f64.Aff3{0, 1, float64(dr.Min.X - sr.Min.Y + 1), -1, 0, float64(dr.Min.Y + sr.Max.X)}),
		perspective(tilted(turned(dr, sr, 10, 1), dr, sr, 0.5/float64(sr.Dx()), -0.25/float64(sr.Dy())), sr),
		table("a bent table", dr, xs, ys),
		function("a bent function", bent(dr, sr, -0.5)),
	}
}

// A chooser returns a number in [0, n). Jobs are drawn through one, so that the
// same code serves seeded tests, property tests and fuzzing.
type chooser func(n int) int

func seeded(seed uint64) chooser {
	pcg := rand.NewPCG(seed, 7)
	return func(n int) int { return int(pcg.Uint64() % uint64(n)) }
}

func oneOf[T any](choose chooser, list ...T) T { return list[choose(len(list))] }

func (choose chooser) between(lo, hi int) int { return lo + choose(hi-lo+1) }

func (choose chooser) oneIn(n int) bool { return choose(n) == n-1 }

// fraction returns a number in [lo, hi], seldom a round one.
func (choose chooser) fraction(lo, hi float64) float64 {
	const steps = 1 << 16
	return lo + float64((hi-lo)*float64(choose(steps+1))/steps)
}

func (choose chooser) rectangle() image.Rectangle {
	origin := func() int { return oneOf(choose, 0, 0, 0, 1, 10, 333, -1, -7, -900) }
	w, h := choose.between(1, oneOf(choose, 8, 40, 70, 200)), choose.between(1, oneOf(choose, 4, 12, 24))
	if choose.oneIn(6) {
		w, h = h, w
	}
	return box(origin(), origin(), w, h)
}

// within returns a part of r that is not empty.
func (choose chooser) within(r image.Rectangle) image.Rectangle {
	x, y := choose.between(r.Min.X, r.Max.X-1), choose.between(r.Min.Y, r.Max.Y-1)
	return image.Rect(x, y, choose.between(x+1, r.Max.X), choose.between(y+1, r.Max.Y))
}

func (choose chooser) options() resample.Options {
	return resample.Options{
		Kernel:      oneOf(choose, oneOf(choose, mainKernels, allKernels)...),
		PointSample: choose.oneIn(3),
		Edge:        oneOf(choose, allEdges...),
		Background:  oneOf(choose, backgrounds...),
		Over:        choose.oneIn(4),
		LinearLight: choose.oneIn(6),
	}
}

func (choose chooser) formats() (dst, src *format) {
	switch choose(4) {
	case 0:
		dst = oneOf(choose, rgba, gray, bytesOf[2], bytesOf[3], bytesOf[4])
		return dst, dst
	case 1:
		dst = oneOf(choose, writableFormats...)
		return dst, dst
	case 2:
		return oneOf(choose, rgba, nrgba), oneOf(choose, allFormats...)
	}
	return oneOf(choose, writableFormats...), oneOf(choose, allFormats...)
}

func (choose chooser) resize() job {
	j := job{Options: choose.options(), dr: choose.rectangle(), sr: choose.rectangle()}
	j.dst, j.src = choose.formats()
	j.harsh, j.seed, j.pad = choose.oneIn(3), uint64(choose(1<<16)), oneOf(choose, 0, 0, 1, 13)
	if choose.oneIn(5) { // whole ratios have loops of their own
		j.sr.Max = j.sr.Min.Add(image.Pt(j.dr.Dx()*choose.between(1, 4), j.dr.Dy()*choose.between(1, 3)))
		if choose.oneIn(3) {
			j.dr, j.sr = j.sr, j.dr
		}
	}
	return j
}

// planarResize returns a resize from YCbCr to YCbCr.
func (choose chooser) planarResize() job {
	j := choose.resize()
	j.dst, j.src = oneOf(choose, yCbCrs[:]...), oneOf(choose, yCbCrs[:]...)
	j.LinearLight, j.Over = false, false
	if j.Kernel == kernels.BicubicMonotone {
		j.Kernel = kernels.Bicubic
	}
	return j
}

func (choose chooser) warp() job {
	j := choose.resize()
	j.dr = j.dr.Intersect(box(j.dr.Min.X, j.dr.Min.Y, 70, 40))
	j.warp = choose.mapping(j.dr, j.sr)
	return j
}

func (choose chooser) job() job {
	if choose.oneIn(2) {
		return choose.warp()
	}
	return choose.resize()
}

func (choose chooser) affine(dr, sr image.Rectangle) f64.Aff3 {
	scaling := identity
	if choose.oneIn(2) {
		scaling = f64.Aff3{choose.fraction(0.3, 3), choose.fraction(-0.3, 0.3), 0, 0, oneOf(choose, 1.0, -1) * choose.fraction(0.3, 3), 0}
	}
	degrees := oneOf(choose, 0, choose.fraction(-180, 180), choose.fraction(-3, 3))
	return centred(dr, sr, scaling, resample.Rotation(degrees, 0, 0), resample.Translation(choose.fraction(-4, 4), choose.fraction(-4, 4)))
}

func (choose chooser) mapping(dr, sr image.Rectangle) *mapping {
	switch choose(8) {
	case 7: // these take the passes of a resize
		scale := func() float64 {
			return oneOf(choose, 1.0, 1, -1) * oneOf(choose, 1, 0.5, 3, choose.fraction(0.05, 1), choose.fraction(0.3, 4))
		}
		shift := func() float64 { return oneOf(choose, 0, 0.5, choose.fraction(-4, 4), choose.fraction(-50, 50)) }
		return affine(centred(dr, sr, resample.Scaling(scale(), scale()), resample.Translation(shift(), shift())))
	case 0, 1:
		return affine(choose.affine(dr, sr))
	case 2: // flips and quarter turns, which land on whole or half pixels
		return affine(centred(dr, sr, resample.Scaling(oneOf(choose, 1.0, 1, -1, 2, 0.5), 1), resample.Rotation(float64(90*choose(4)), 0, 0)))
	case 3, 4:
		steepness := oneOf(choose, 0.1, 1, 4) / float64(max(sr.Dx(), sr.Dy()))
		p, q := steepness*choose.fraction(0.01, 1), steepness*choose.fraction(-1, 1)
		return perspective(tilted(choose.affine(dr, sr), dr, sr, p, q), sr)
	case 5:
		bend := choose.fraction(-1, 1)
		return function(fmt.Sprint("a function bent by ", bend), bent(dr, sr, bend))
	}
	bend, spoiled := choose.fraction(-1, 1), choose(5)
	xs, ys := tabulate(dr, bent(dr, sr, bend))
	for range spoiled {
		oneOf(choose, xs, ys)[choose(len(xs))] = oneOf(choose, float32(math.NaN()), float32(math.Inf(-1)), 3e38, -1e6, 0)
	}
	return table(fmt.Sprintf("a table bent by %v with %d wild entries", bend, spoiled), dr, xs, ys)
}
