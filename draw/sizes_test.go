package draw_test

import (
	"image"
	"image/color"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
	"github.com/resample/resample/internal/testfile"
)

func TestMeanOnAStep(t *testing.T) {
	src := solid(image.Rect(0, 0, 2, 1), color.White)
	src.Set(0, 0, color.Black)
	for _, c := range []struct {
		side, rows, x int
		want          uint8
	}{{1, 1, 0, 127}, {31, 31, 9, 28}, {31, 1, 9, 28}} {
		dst := image.NewRGBA(image.Rect(0, 0, c.side, c.rows))
		draw.BiLinear.Scale(dst, image.Rect(0, 0, c.side, c.side), src, src.Rect, draw.Src, nil)
		if got := dst.RGBAAt(c.x, 0).R; got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

// Between them these pass each size at which a call is cut up, or leaves the vector code.
func TestExtremeShapesMatchXImage(t *testing.T) {
	t.Parallel()
	shapes := [][2]image.Point{ // of the destination, and of the source
		{{700, 1}, {300, 1}}, {{1, 300}, {2, 500}}, {{3, 2}, {90, 5}}, {{3, 1}, {1000, 1}}, {{1100, 3}, {1500, 9}}, {{70, 5}, {2500, 30}},
		{{2, 1}, {70000, 1}}, {{1, 2}, {1, 70000}}, {{2, 2}, {301, 270}}, {{12, 9}, {400, 300}}, {{140000, 1}, {9, 1}},
		{{3, 2}, {90000, 3}}, {{2, 7}, {90000, 2}}, {{3, 5}, {2, 100000}},
	}
	for i, sizes := range shapes {
		dr, sr := image.Rectangle{Max: sizes[0]}, image.Rectangle{Max: sizes[1]}
		for j, p := range pairs[1:] {
			if testing.Short() && (i+j)%5 != 0 {
				continue
			}
			c := plainTrial(p, scale, dr, dr, sr)
			if c.dst = rgba64Format; (i+j)%2 == 0 {
				c.source, c.opts = ycbcrFormat.make(sr, newPainter(1, style{})), &draw.Options{SrcMask: c.source}
			}
			mustDraw(t, c)
			c.verb, c.matrix = transform, resample.Scaling(float64(dr.Dx())/float64(sr.Dx()), float64(dr.Dy())/float64(sr.Dy()))
			mustDraw(t, c)
		}
	}
}

// Odd kernels and rectangles, on pictures so thin that they take no passes.
func TestThinPicturesMatchXImage(t *testing.T) {
	t.Parallel()
	for i, p := range slices.Concat(oddPairs, builtIn[2:]) {
		for j, sizes := range [][2]image.Point{{{4, 3}, {120000, 2}}, {{3, 4}, {2, 70000}}} {
			if testing.Short() && (i+j)%4 != 0 {
				continue
			}
			dr, sr := image.Rectangle{Max: sizes[0]}.Sub(image.Pt(1, 1)), image.Rectangle{Max: sizes[1]}.Add(image.Pt(3, -5))
			c := plainTrial(p, []verb{scale, scaleWithScaler}[i%2], image.Rect(0, 0, 9, 9), dr, sr)
			c.dst, c.src = rgba64Format, []format{grayFormat, rgbaFormat}[(i+j)%2]
			c.source = c.src.make(sr, newPainter(1, style{}))
			mustDraw(t, c)
		}
	}
}

func TestThinPicturesTakeLessMemoryThanInXImage(t *testing.T) {
	long := 1_000_000
	if testing.Short() {
		long /= 4
	}
	for _, sizes := range [][2]image.Point{{{1, 1}, {1, long}}, {{1, 1}, {long, 1}}, {{2, 9}, {3, long}}, {{50, 1}, {long, 1}}} {
		dr, sr := image.Rectangle{Max: sizes[0]}, image.Rectangle{Max: sizes[1]}
		dst, src := image.NewGray(dr), image.NewGray(sr)
		matrix := resample.Scaling(float64(dr.Dx())/float64(sr.Dx()), float64(dr.Dy())/float64(sr.Dy()))
		for name, call := range map[string]func(draw.Interpolator){
			"Scale":     func(q draw.Interpolator) { q.Scale(dst, dr, src, sr, draw.Src, nil) },
			"Transform": func(q draw.Interpolator) { q.Transform(dst, matrix, src, sr, draw.Src, nil) },
		} {
			runtime.GC() // twice empties the pools
			runtime.GC()
			ours := testfile.Allocated(func() { call(builtIn[3].ours) })
			theirs := testfile.Allocated(func() { call(builtIn[3].theirs) })
			if ours > max(theirs, 16<<20) {
				t.Errorf("%s from %v to %v allocates %d MiB, and x/image/draw %d", name, sr.Max, dr.Max, ours>>20, theirs>>20)
			}
		}
	}
}

// Only one byte in thousands lies so near a step that an estimate would get it wrong.
func TestEstimatesMatchXImage(t *testing.T) {
	t.Parallel()
	shapes := [][2]image.Point{{{64, 48}, {801, 605}}, {{1100, 200}, {701, 133}}, {{533, 200}, {800, 301}}, {{600, 60}, {1200, 120}}}
	if testing.Short() {
		shapes = shapes[3:]
	}
	for _, sizes := range shapes {
		dr, sr := image.Rectangle{Max: sizes[0]}, image.Rectangle{Max: sizes[1]}
		for _, src := range []format{rgba64Format, rgbaFormat} {
			c := &trial{pair: builtIn[3], dst: rgbaFormat, src: src, bounds: dr, dr: dr, sr: sr, source: src.make(sr, newPainter(1, style{opaque: true}))}
			// Estimates fail in a band of squares, and take over again below it.
			band := image.Rect(0, 10, sr.Dx(), 30)
			draw.Draw(c.source.(draw.Image), band, grayFormat.make(band, newPainter(1, style{opaque: true, checks: image.Pt(1, 1)})), band.Min, draw.Src)
			mustDraw(t, c)
		}
	}
}

func TestSqueezedDiagonalMatchesXImage(t *testing.T) {
	bounds, sr := image.Rect(-30, -3, 30, 3), image.Rect(-40, -40, 40, 40)
	for _, p := range pairs {
		c := plainTrial(p, transform, bounds, bounds, sr)
		c.matrix = resample.Compose(resample.Rotation(45, 0, 0), resample.Scaling(1, 1.0/300), resample.Translation(0, 0.5))
		mustDraw(t, c)
	}
}

// Where weights all but cancel, it shows that x/image/draw sums no alpha for some types.
func TestCancellingWeightsMatchXImage(t *testing.T) {
	q := custom("cancelling", 1.5, func(t float64) float64 { return [...]float64{0.2 + 1e-15, -0.1}[int(t+0.5)] })
	r := image.Rect(0, 0, 20, 9)
	for _, src := range []format{grayFormat, ycbcrFormat, rgbaFormat} {
		for _, dst := range []format{rgbaFormat, rgba64Format} {
			for seed := range uint64(12) {
				c := plainTrial(q, [...]verb{scale, transform}[seed%2], r, r, r)
				c.dst, c.source, c.matrix = dst, src.make(r, newPainter(seed, style{opaque: true})), resample.Translation(0.25, 0)
				mustDraw(t, c)
			}
		}
	}
}

// A Kernel's Scale is safe in place in x/image/draw, even through a type that hides the overlap.
func TestScaleInPlaceThroughAWrapper(t *testing.T) {
	r := image.Rect(0, 0, 40, 40)
	for role := range 3 {
		got, want := noise(r, 1), noise(r, 1)
		for q, m := range map[draw.Interpolator]*image.RGBA{builtIn[3].ours: got, builtIn[3].theirs: want} {
			dst, src := [...]draw.Image{direct{m}, m, m}[role], [...]image.Image{m, direct{m}, noise(r, 2)}[role]
			q.Scale(dst, r, src, image.Rect(0, 0, 20, 20), draw.Src, [...]*draw.Options{2: {SrcMask: m}}[role])
		}
		if string(got.Pix) != string(want.Pix) {
			t.Errorf("role %d: the bytes differ", role)
		}
	}
}

func TestWarmCallsAllocateNothing(t *testing.T) {
	src, dst, opts := noise(wider, 1), image.NewNRGBA(square), &draw.Options{SrcMask: image.NewAlpha(wider), DstMask: noise(square, 2)}
	for _, p := range pairs {
		// Under the race detector, a pool drops some of what it is given.
		least := math.Inf(1)
		for range 20 {
			least = min(least, testing.AllocsPerRun(1, func() {
				p.ours.Scale(dst, square, src, wider, draw.Over, opts)
				p.ours.Transform(dst, turn, src, wider, draw.Over, opts)
			}))
		}
		if least != 0 {
			t.Errorf("%s allocates %v times", p.name, least)
		}
	}
}
