package engine_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/chart"
	"github.com/resample/resample/kernels"
)

// squeezed turns the source, and then shrinks it by so much across and down.
func squeezed(dr, sr image.Rectangle, degrees, across, down float64) f64.Aff3 {
	return centred(dr, sr, resample.Rotation(degrees, 0, 0), resample.Scaling(1/across, 1/down))
}

// inEveryForm returns an affine map as each kind of map that can hold one.
func inEveryForm(m f64.Aff3, dr, sr image.Rectangle) []*mapping {
	whole := affine(m)
	at := whole.reference.At
	xs, ys := tabulate(dr, at)
	var corners []f64.Vec2
	for _, p := range []image.Point{dr.Min, {dr.Max.X, dr.Min.Y}, {dr.Min.X, dr.Max.Y}, dr.Max} {
		x, y := at(float64(p.X), float64(p.Y))
		corners = append(corners, f64.Vec2{x, y})
	}
	mesh := function(fmt.Sprint("the mesh of ", m), at)
	mesh.Map, mesh.reference.Smooth = resample.Mesh(dr, 2, 2, corners), true
	return []*mapping{whole, perspective(tilted(m, dr, sr, 1e-6, 1e-6), sr), table(fmt.Sprint("the table of ", m), dr, xs, ys), mesh}
}

// stripes returns waves from 0 to 1 of the given period, which m turns to run across (axis 1) or down (axis 0).
func stripes(sr image.Rectangle, m f64.Aff3, axis int, period float64) *resample.Buffer[float32] {
	src := resample.NewBuffer[float32](sr, 1)
	a, b := m[3*axis], m[3*axis+1]
	perPixel := 2 * math.Pi / period / math.Hypot(a, b)
	for i := range src.Pix {
		src.Pix[i] = float32(0.5 + 0.5*math.Sin(1+perPixel*(a*float64(i%sr.Dx())+b*float64(i/sr.Dx()))))
	}
	return src
}

// contrast returns the height of the waves that m makes of src, from their power.
func contrast(t *testing.T, dr image.Rectangle, src image.Image, m *mapping) float64 {
	t.Helper()
	dst := resample.NewBuffer[float32](dr, 1)
	must(t, resample.Warp(dst, src, m.Map, nil))
	power := 0.0
	for _, v := range dst.Pix {
		power += math.Pow(float64(v)-0.5, 2)
	}
	return math.Sqrt(8 * power / float64(len(dst.Pix)))
}

func TestSqueezeKeepsStripesAlongItAndFadesThoseAcross(t *testing.T) {
	t.Parallel()
	dr, sr := size(12, 10), size(120, 120)
	angles := []float64{0, 20, 45, 70, 1, 2, 3, 4, 5, 6, 8, 10, 14, 27, 33, 39, 52, 61, 80, 85, 87, 90, 95, 110, 135, 160, 176}
	for _, degrees := range thinned(angles, 5) {
		m := squeezed(dr, sr, degrees, 1, 8)
		forms := inEveryForm(m, dr, sr)
		along := stripes(sr, m, 0, 6)
		for _, form := range forms {
			if got := contrast(t, dr, along, form); got < 0.8 {
				t.Errorf("%v°, %s: the stripes keep a contrast of only %.2f", degrees, form.name, got)
			}
		}
		for _, period := range []float64{2.2, 2.7, 3.3, 4.2, 4.7, 5, 5.5, 6, 7, 7.9} {
			across := stripes(sr, m, 1, period)
			for _, form := range forms {
				if got := contrast(t, dr, across, form); got >= 0.05 {
					t.Errorf("%v°, %s: stripes of period %v leave a contrast of %.3f", degrees, form.name, period, got)
				}
			}
		}
	}
}

// Far out, a lens shrinks much more along a radius than across it.
func TestLensFollowsItsSlant(t *testing.T) {
	c := resample.Camera{Fx: 40, Fy: 40, K2: 0.5}
	m := function("a pincushion", func(x, y float64) (sx, sy float64) {
		u, v := (x-0.5)/40, (y-0.5)/40
		squared := u*u + v*v
		scale := 1 + 0.5*squared*squared
		return 40*u*scale + 0.5, 40*v*scale + 0.5
	})
	m.Map, m.reference.Smooth = resample.Undistort(c), true
	j := job{dst: gray16, src: gray16, dr: size(44, 44), sr: size(140, 140), warp: m}
	j.check(t)
	rays := stripes(j.sr, f64.Aff3{1, -1}, 0, 10)
	if got := contrast(t, box(33, 33, 5, 5), rays, m); got < 0.8 {
		t.Errorf("stripes along the diagonal keep a contrast of only %.2f", got)
	}
}

// The pixel's position stays, while its footprint gains a slant and more and more probes.
func TestFootprintChangesSmoothly(t *testing.T) {
	t.Parallel()
	dr, sr := size(1, 1), size(81, 81)
	src := floatsOf[1].noisy(sr)
	for name, m := range map[string]func(part float64) f64.Aff3{
		"squeezing": func(part float64) f64.Aff3 { return squeezed(dr, sr, 40, 1, math.Pow(12, part)) },
		"turning":   func(part float64) f64.Aff3 { return squeezed(dr, sr, 100*part-5, 1, 6) },
	} {
		const steps = 2000
		dst, last := resample.NewBuffer[float32](dr, 1), 0.0
		for i := range steps {
			must(t, resample.Warp(dst, src, resample.Affine(m(float64(i)/steps)), nil))
			v := float64(dst.Pix[0])
			if i > 0 && math.Abs(v-last) > 1.0/255 {
				t.Errorf("%s: step %d goes from %v to %v", name, i, last, v)
			}
			last = v
		}
	}
}

func TestUprightFootprintsTakeNoProbes(t *testing.T) {
	dr, sr := size(40, 20), size(300, 300)
	for name, c := range map[string]struct {
		m      f64.Aff3
		probes bool
	}{
		"an equal shrink":         {turned(dr, sr, 30, 0.3), false},
		"a squeeze, then a turn":  {centred(dr, sr, resample.Scaling(1, 0.2), resample.Rotation(30, 0, 0)), false},
		"a slight squeeze":        {squeezed(dr, sr, 45, 2, 2.7), false},
		"a squeeze near an axis":  {squeezed(dr, sr, 2, 1, 8), false},
		"a squeeze that enlarges": {squeezed(dr, sr, 45, 0.1, 1), false},
		"a slant":                 {squeezed(dr, sr, 45, 1, 2), true},
	} {
		for _, m := range inEveryForm(c.m, dr, sr) {
			j, probes := job{dst: rgba, src: rgba, dr: dr, sr: sr, warp: m}, false
			watchRows(t, func() { j.result(t, image.NewRGBA(sr)) }, func(op string, _ []reflect.Value) { probes = probes || op == "Probe" })
			if probes != c.probes {
				t.Errorf("%s as %s: probes are %t", name, m.name, probes)
			}
		}
	}
}

// With -update, this draws the picture of docs/warps.md.
func TestSlantedTextStaysSharp(t *testing.T) {
	t.Parallel()
	const finer = 8
	dr, fine, page := size(256, 96), size(256*finer, 96*finer), image.NewGray(size(1000, 1000))
	must(t, resample.Resize(page, chart.Text(250, 250), nil))
	sections := []chart.Section{{Heading: "Warp"}, {Heading: "The mean of 64 samples to a pixel"}}
	for _, degrees := range thinned([]float64{20, 45, 70}, 3) {
		m := tilted(squeezed(dr, page.Rect, degrees, 1.25, 5), dr, page.Rect, 0, 0)
		m = seenFromBelow(m, dr, 0.4)
		got, samples, want := image.NewGray(dr), image.NewGray(fine), image.NewGray(dr)
		must(t, resample.Warp(got, page, resample.Perspective(m), nil))
		for i := range 6 {
			m[i] *= finer
		}
		must(t, resample.Warp(samples, page, resample.Perspective(m), &resample.Options{PointSample: true}))
		must(t, resample.Resize(want, samples, &resample.Options{Kernel: kernels.Box}))
		power := 0.0
		for i, v := range got.Pix {
			power += math.Pow((float64(v)-float64(want.Pix[i]))/255, 2) / float64(len(got.Pix))
		}
		if psnr := -10 * math.Log10(power); psnr < 36 {
			t.Errorf("%v°: only %.1f dB", degrees, psnr)
		}
		for i, m := range []image.Image{got, want} {
			sections[i].Panels = append(sections[i].Panels, chart.Panel{Label: fmt.Sprint(degrees, " degrees"), Image: m})
		}
	}
	if *update {
		var file bytes.Buffer
		must(t, png.Encode(&file, chart.Sheet(3, sections...)))
		must(t, os.WriteFile("../../docs/warps-slant.png", file.Bytes(), 0o666))
	}
}

// seenFromBelow returns m, followed by a perspective that shrinks the top of dr and enlarges its bottom.
func seenFromBelow(m f64.Mat3, dr image.Rectangle, tilt float64) f64.Mat3 {
	x, y := centre(dr)
	for i := range 3 {
		deeper := -tilt / float64(dr.Dy()) * (m[3+i] - y*m[6+i])
		m[i], m[3+i], m[6+i] = m[i]+x*deeper, m[3+i]+y*deeper, m[6+i]+deeper
	}
	return m
}

// shrinking returns a small job that shrinks by so much in two directions.
func (choose chooser) shrinking(dr, sr image.Rectangle, across, down float64) job {
	return choose.turnedAndShrunk(dr, sr, oneOf(choose, 45, choose.fraction(-180, 180), choose.fraction(-10, 10)), across, down)
}

func (choose chooser) turnedAndShrunk(dr, sr image.Rectangle, degrees, across, down float64) job {
	j := choose.resize()
	j.dr, j.sr, j.PointSample = dr.Add(j.dr.Min), sr.Add(j.sr.Min), false
	j.Kernel = oneOf(choose, kernels.Bicubic, kernels.Bicubic, kernels.Bilinear, kernels.Lanczos3, kernels.Mitchell, kernels.Box, kernels.Area, domeKernel, ringingKernel)
	after := oneOf(choose, 0, choose.fraction(-180, 180))
	m := centred(j.dr, j.sr, resample.Rotation(degrees, 0, 0), resample.Scaling(1/across, 1/down), resample.Rotation(after, 0, 0),
		resample.Translation(choose.fraction(-1, 1), choose.fraction(-1, 1)))
	steep := perspective(tilted(m, j.dr, j.sr, choose.fraction(-1, 1)/float64(sr.Dx()), choose.fraction(-1, 1)/float64(sr.Dy())), j.sr)
	j.warp = oneOf(choose, append(inEveryForm(m, j.dr, j.sr), affine(m), steep)...)
	return j
}

func (choose chooser) slantedWarp() job {
	across := oneOf(choose, 1, choose.fraction(0.3, 1), choose.fraction(1, 2.5))
	dr, sr := size(oneOf(choose, 3, 16, 20, 70), choose.between(1, 9)), size(choose.between(1, 90), choose.between(1, 90))
	return choose.shrinking(dr, sr, across, oneOf(choose, choose.fraction(1.4, 4), choose.fraction(3, 12), choose.fraction(10, 50)))
}

func (choose chooser) longWarp() job {
	down := oneOf(choose, choose.fraction(21, 36), choose.fraction(30, 70), choose.fraction(60, 140))
	dr, sr := size(choose.between(1, 4), choose.between(1, 3)), size(oneOf(choose, 1, 7, 150, 330), oneOf(choose, 2, 90, 300))
	return choose.shrinking(dr, sr, oneOf(choose, down, down, down/2, 1), down)
}

// combedWarp squeezes along an axis of the source, or so near one that the probes are long too.
func (choose chooser) combedWarp() job {
	short, long := oneOf(choose, 0.7, 1, choose.fraction(1, 6)), oneOf(choose, choose.fraction(21, 70), choose.fraction(60, 260))
	dr, sr := size(oneOf(choose, 3, 18), choose.between(1, 3)), size(oneOf(choose, 2, 40), oneOf(choose, 90, 700))
	degrees := oneOf(choose, 0.01, choose.fraction(-50, 50)*short/long)
	if choose(2) == 0 {
		sr, degrees = size(sr.Dy(), sr.Dx()), degrees+90
	}
	return choose.turnedAndShrunk(dr, sr, degrees, short, long)
}

// checkPromises holds j to all five.
func (j job) checkPromises(t *testing.T, choose chooser) {
	t.Helper()
	j.check(t)
	j.checkTile(t, choose.within(j.dr), packed)
	if slices.Contains(plainFormats, j.src) {
		j.dst, j.Over, j.Edge = j.src, false, resample.EdgeClamp
		j.warp = affine(squeezed(j.dr, j.sr, choose.fraction(0, 180), oneOf(choose, 1.0, 40), oneOf(choose, 3.0, 40, 90)))
		texture := flat(uint16(choose(1<<16)), 65535, 4321, oneOf[uint16](choose, 2<<8, 3<<8, 30000, 65535))
		samePixels(t, j, j.result(t, paint(j.src.make(j.sr, packed), texture, 0)), paint(j.dst.make(j.dr, packed), texture, 0))
	}
}

func TestSlantedWarpsKeepThePromises(t *testing.T) {
	t.Parallel()
	for _, choose := range thinned(slices.Repeat([]chooser{seeded(30)}, 150), 10) {
		choose.slantedWarp().checkPromises(t, choose)
	}
}

func TestLongWindowsKeepThePromises(t *testing.T) {
	t.Parallel()
	for _, choose := range thinned(slices.Repeat([]chooser{seeded(31)}, 80), 10) {
		choose.longWarp().checkPromises(t, choose)
	}
}

func TestCombedWindowsKeepThePromises(t *testing.T) {
	t.Parallel()
	for _, choose := range thinned(slices.Repeat([]chooser{seeded(32)}, 40), 10) {
		choose.combedWarp().checkPromises(t, choose)
	}
}

func TestSlantsAndLongWindowsAllocateNothing(t *testing.T) {
	holdPools(t)
	dr, sr := size(5, 4), size(150, 150)
	for _, f := range []*format{rgba, nrgba, gray16, yCbCr420} {
		for _, shrink := range [][2]float64{{1, 5}, {40, 40}, {40, 120}, {200, 900}} {
			for _, m := range inEveryForm(squeezed(dr, sr, 30, shrink[0], shrink[1]), dr, sr)[:3] {
				job{dst: f, src: f, dr: dr, sr: sr, warp: m}.checkAllocatesNothing(t)
			}
		}
	}
}

// The windows are far too large to sum, and the stripes would not outlast an upright one.
func TestEstimateFollowsItsSlant(t *testing.T) {
	dr, sr := size(12, 4), size(420, 420)
	for _, degrees := range []float64{45, -45} {
		m := squeezed(dr, sr, degrees, 70, 560)
		src := stripes(sr, m, 0, 420/math.Sqrt2) // so that they tile
		form := inEveryForm(m, dr, sr)[2]
		dst := resample.NewBuffer[float32](dr, 1)
		must(t, resample.Warp(dst, src, form.Map, &resample.Options{Edge: resample.EdgeWrap}))
		if got := slices.Max(dst.Pix) - slices.Min(dst.Pix); got < 0.7 {
			t.Errorf("%v°: the stripes keep a contrast of only %.2f", degrees, got)
		}
	}
}
