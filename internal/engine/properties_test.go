package engine_test

import (
	"flag"
	"image"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/math/f64"
	"pgregory.net/rapid"

	"github.com/resample/resample"
	"github.com/resample/resample/kernels"
)

// Every run tries the same cases, unless rapid's flags or variables ask for others.
func init() {
	for name, value := range map[string]string{"seed": "1", "checks": "400", "nofailfile": "true"} {
		if os.Getenv("RAPID_"+strings.ToUpper(name)) != "" {
			continue
		}
		if err := flag.Set("rapid."+name, value); err != nil {
			panic(err)
		}
	}
}

func forAll(t *testing.T, property func(t *rapid.T, choose chooser)) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		// Rapid favours small numbers, which suits sizes but starves the ends of lists.
		// The offset evens that out, and shrinks to nothing.
		seed := rapid.Uint64().Draw(t, "offset")
		offset := seeded(seed)
		property(t, func(n int) int {
			return (rapid.IntRange(0, n-1).Draw(t, "choice") + offset(n)*int(min(seed, 1))) % n
		})
	})
}

func TestAnyResizeIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) { choose.resize().check(t) })
}

func TestAnyPlanarResizeIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) { choose.planarResize().check(t) })
}

func TestAnyWarpIsRight(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) { choose.warp().check(t) })
}

// oddKernel returns a kernel of steps, many of them zero, so that windows have holes, move backwards or are empty.
func (choose chooser) oddKernel() kernels.Kernel {
	var steps [8]float64
	for i := range steps {
		steps[i] = oneOf(choose, 0, 0, 0, 1, 1, 0.125, -0.25)
	}
	support := oneOf(choose, 0.125, 0.5, 0.75, 1, 1.5, 2, 4)
	return kernels.New(support, func(d float64) float64 { return steps[int(8*d/support)] })
}

func TestAnyKernelGivesTheSameBytesEverywhere(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		j.Kernel = choose.oddKernel()
		j.resultEverywhere(t, j.source())
		j.checkTile(t, choose.within(j.dr), packed)
	})
}

func TestFlatStaysFlat(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		j.src = oneOf(choose, plainFormats...)
		j.dst, j.Over, j.Edge = j.src, false, oneOf(choose, resample.EdgeClamp, resample.EdgeReflect, resample.EdgeWrap)
		if j.warp != nil {
			j.warp = oneOf(choose, affine(choose.affine(j.dr, j.sr)), function("a bent function", bent(j.dr, j.sr, 1)))
		} else if choose.oneIn(2) {
			j.Edge = resample.EdgeRenormalize
		}
		level := func() uint16 { return uint16(choose.between(256, math.MaxUint16)) }
		levels := [4]uint16{level(), level(), level(), level()}
		if j.src == nrgba { // at an alpha of 1, colour is promised only to within 1
			levels[3] = max(levels[3], 2<<8)
		}
		texture := flat(levels[0], levels[1], levels[2], levels[3])
		got := j.resultEverywhere(t, paint(j.src.make(j.sr, packed), texture, 0))
		samePixels(t, j, got, paint(j.dst.make(j.dr, packed), texture, 0))
	})
}

// visible returns img with no colour where a straight alpha is zero, for that colour means nothing.
func visible(img image.Image) image.Image {
	switch img.(type) {
	case *image.NRGBA, *image.NRGBA64:
		p := planesOf(img)[0]
		for row := range p.rows(p.bounds) {
			for pixel := range slices.Chunk(row, 4*p.depth) {
				if p.bits(pixel[3*p.depth:]) == 0 {
					clear(pixel)
				}
			}
		}
	}
	return img
}

func TestIdentityIsACopy(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		j.src = oneOf(choose, plainFormats...)
		j.dst, j.dr, j.Over, j.Kernel = j.src, j.sr, false, oneOf(choose, interpolatingKernels...)
		xs, ys := tabulate(j.dr, unmoved)
		j.warp = oneOf(choose, nil, affine(identity), perspective(f64.Mat3{0: 3, 4: 3, 8: 3}, j.sr),
			function("the identity function", unmoved), table("the identity table", j.dr, xs, ys))
		src := visible(j.source())
		samePixels(t, j, j.resultEverywhere(t, src), src)
	})
}

func TestQuarterTurnsFlipsAndShiftsAreCopies(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		j.src = oneOf(choose, plainFormats...)
		j.dst, j.Over, j.Kernel = j.src, false, oneOf(choose, interpolatingKernels...)
		turns := choose(4)
		j.dr.Max = j.dr.Min.Add([]image.Point{j.sr.Size(), {j.sr.Dy(), j.sr.Dx()}}[turns%2])
		j.warp = affine(centred(j.dr, j.sr, resample.Scaling(oneOf(choose, 1.0, -1), 1), resample.Rotation(float64(90*turns), 0, 0)))
		src := visible(j.source())
		var want []uint32
		xs, ys := tabulate(j.dr, j.warp.reference.At)
		for i := range xs {
			want = append(want, samplesIn(src, box(int(xs[i]-0.5), int(ys[i]-0.5), 1, 1))...)
		}
		same(t, j, samplesIn(j.resultEverywhere(t, src), j.dr), want)
	})
}

func TestResizeIgnoresOriginAndStride(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		j.src = oneOf(choose, writableFormats...) // chroma cells depend on the origin
		moved := j
		moved.dr, moved.sr, moved.pad = j.dr.Add(choose.rectangle().Max), j.sr.Sub(choose.rectangle().Max), choose(40)
		samePixels(t, j, moved.result(t, moved.source()), j.result(t, j.source()))
	})
}

func TestNegatedPerspectiveIsTheSameMap(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.warp()
		h := tilted(choose.affine(j.dr, j.sr), j.dr, j.sr, choose.fraction(-0.1, 0.1), choose.fraction(-0.1, 0.1))
		j.warp = perspective(h, j.sr)
		src := j.source()
		want := j.result(t, src)
		for i := range h {
			h[i] = -h[i]
		}
		j.warp = perspective(h, j.sr)
		samePixels(t, j, j.result(t, src), want)
	})
}

func TestColourNeverExceedsAlpha(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.job()
		j.dst, j.harsh = oneOf(choose, rgba, rgba64), true
		j.src = oneOf(choose, j.dst, j.src)
		for pixel := range slices.Chunk(samplesIn(j.result(t, j.source()), j.dr), 4) {
			if max(pixel[0], pixel[1], pixel[2]) > pixel[3] {
				t.Fatalf("%v: a pixel is %v", j, pixel)
			}
		}
	})
}

func TestMonotoneHasNoHalo(t *testing.T) {
	forAll(t, func(t *rapid.T, choose chooser) {
		j := choose.resize()
		j.dst, j.src, j.Options = floatsOf[1], floatsOf[1], resample.Options{Kernel: kernels.BicubicMonotone, Edge: resample.EdgeReflect}
		j.warp, j.harsh, j.pad = oneOf(choose, nil, affine(choose.affine(j.dr, j.sr))), true, 0
		if got := j.result(t, j.source()).(*resample.Buffer[float32]).Pix; slices.Min(got) < 0 || slices.Max(got) > 1 {
			t.Fatalf("%v: samples run from %v to %v", j, slices.Min(got), slices.Max(got))
		}
	})
}

func TestEveryFlatColourSurvivesEveryAlpha(t *testing.T) {
	src, dst := image.NewNRGBA(size(3, 3)), image.NewNRGBA(size(2, 4))
	for _, a := range thinned([]uint8{1, 2, 3, 4, 5, 7, 127, 128, 254, 255}, 3) {
		for c := range 256 {
			copy(src.Pix, slices.Repeat([]uint8{uint8(c), 0, 255, a}, 9))
			if err := resample.Resize(dst, src, nil); err != nil {
				t.Fatal(err)
			}
			for i, got := range dst.Pix {
				off := int(got) - int(src.Pix[i%4])
				if off != 0 && (a > 1 || i%4 == 3 || off*off > 1) {
					t.Fatalf("flat %v gives %v", src.Pix[:4], dst.Pix)
				}
			}
		}
	}
}
