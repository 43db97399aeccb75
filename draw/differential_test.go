package draw_test

import (
	"flag"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/draw"
	"github.com/resample/resample/kernels"
)

// A pair is one interpolator from each package.
type pair struct {
	name         string
	ours, theirs draw.Interpolator
}

func custom(name string, support float64, at func(float64) float64) pair {
	return pair{name, &draw.Kernel{Support: support, At: at}, &xdraw.Kernel{Support: support, At: at}}
}

var (
	nearest = pair{"NearestNeighbor", draw.NearestNeighbor, xdraw.NearestNeighbor}
	builtIn = []pair{
		nearest,
		{"ApproxBiLinear", draw.ApproxBiLinear, xdraw.ApproxBiLinear},
		{"BiLinear", draw.BiLinear, xdraw.BiLinear},
		{"CatmullRom", draw.CatmullRom, xdraw.CatmullRom},
	}
	pairs = append([]pair{
		custom("Lanczos3", 3, kernels.Lanczos3.At),
		custom("Hann", 1.3, func(t float64) float64 { return 5 + 5*math.Cos(math.Pi*t/1.3) }),
	}, builtIn...)

	// oddPairs have kernels that show the order of x/image/draw's operations, though they make no good picture.
	oddPairs = []pair{
		custom("box", 0.75, func(float64) float64 { return 1 }),
		custom("negative", 2, func(t float64) float64 { return t - 2.1 }),
		custom("gapped", 2.5, func(t float64) float64 {
			return math.Floor(1.8*math.Cos(2*t)) + 0.25*math.Floor(2.2-t*t/3) + 1e-3*max(0, 1-t)
		}),
		custom("overflowing", 1.5, func(t float64) float64 { return 1e305 * (1.6 - t) }),
		custom("not finite", 2, func(t float64) float64 {
			return [...]float64{1, math.NaN(), 2, 0, math.Inf(1), 1, 0}[int(t*t*t*4)*int(t*50+1)%97%7*(int(t*40)%9/8)]
		}),
	}
)

type verb int

const (
	scale verb = iota
	scaleWithScaler
	transform
	copyOnly
)

// A trial is the arguments of one call.
type trial struct {
	pair
	verb     verb
	dst, src format
	seed     uint64
	style    style

	bounds, dr, sr image.Rectangle
	matrix         f64.Aff3
	source         image.Image
	op             draw.Op
	opts           *draw.Options
}

func (c *trial) String() string {
	s := fmt.Sprintf("seed %d: %s verb %d op %v, %s %v of %v (style %+v) to %s %v, dr %v, matrix %v",
		c.seed, c.name, c.verb, c.op, c.src.name, c.sr, c.source.Bounds(), c.style, c.dst.name, c.bounds, c.dr, c.matrix)
	if c.opts != nil {
		s += fmt.Sprintf(", SrcMask %T, DstMask %T", c.opts.SrcMask, c.opts.DstMask)
	}
	return s
}

func pick[T any](r *rand.Rand, list ...T) T { return list[r.IntN(len(list))] }

func randomRect(r *rand.Rand, least, most int) image.Rectangle {
	size := image.Pt(least+r.IntN(most-least+1), least+r.IntN(most-least+1))
	return image.Rectangle{Max: size}.Add(pick(r, image.Point{}, image.Pt(r.IntN(30), r.IntN(30)), image.Pt(r.IntN(60)-40, r.IntN(60)-40)))
}

// near returns b, a part of it, or a rectangle that reaches out of it.
func near(r *rand.Rand, b image.Rectangle) image.Rectangle {
	step := func() image.Point { return image.Pt(r.IntN(b.Dx()/4+1), r.IntN(b.Dy()/4+1)) }
	part := image.Rectangle{Min: b.Min.Add(step()), Max: b.Max.Sub(step())}
	return pick(r, b, b, b, part, part, image.Rectangle{Min: part.Min.Sub(step()), Max: part.Max.Add(step()).Add(image.Pt(1, 1))})
}

// randomMatrix lays sr about on dr. Round factors put many centres on the borders of pixels.
func randomMatrix(r *rand.Rand, dr, sr image.Rectangle) f64.Aff3 {
	sx, sy := float64(dr.Dx())/float64(sr.Dx()), float64(dr.Dy())/float64(sr.Dy())
	round := pick(r, 1, 1, 1.5, 2, 3, 0.5, 0.3, 1.1, 1.0/3)
	linear := pick(r,
		resample.Scaling(round, round),
		resample.Scaling(-round, sy),
		resample.Compose(resample.Scaling(round, round), resample.Rotation(45*float64(r.IntN(8)), 0, 0)),
		resample.Rotation(360*r.Float64(), 0, 0),
		resample.Compose(resample.Scaling(sx, sy), resample.Rotation(360*r.Float64(), 0, 0)),
		f64.Aff3{sx, sy * (r.Float64() - 0.5), 0, sx * (r.Float64() - 0.5), sy, 0},
	)
	from, to, nudge := sr.Min.Add(sr.Max).Div(2), dr.Min.Add(dr.Max).Div(2), pick(r, 0, 0, 0.5, r.Float64())
	return resample.Compose(
		resample.Translation(-float64(from.X), -float64(from.Y)), linear,
		resample.Translation(float64(to.X)+nudge, float64(to.Y)-nudge))
}

func randomMask(r *rand.Rand, over image.Rectangle) (image.Image, image.Point) {
	shift := image.Pt(r.IntN(21)-10, r.IntN(21)-10)
	return pick(r, alphaFormat, rectangleFormat, pick(r, sources...), pick(r, sources...)).make(near(r, over).Add(shift), newPainter(r.Uint64(), style{})), shift
}

// newTrial draws all but the given arguments from seed. The destination's sides are from least to most.
func newTrial(seed uint64, p pair, dst, src format, op draw.Op, srcMask, dstMask bool, least, most int) *trial {
	r := rand.New(rand.NewPCG(seed, 1))
	c := &trial{pair: p, dst: dst, src: src, seed: seed, op: op, style: randomStyle(r), bounds: randomRect(r, least, most)}
	c.verb = pick(r, scale, scale, scale, scaleWithScaler, transform, transform, transform, transform)
	if p.ours == draw.NearestNeighbor && r.IntN(8) == 0 {
		c.verb = copyOnly
	}
	sourceBounds := randomRect(r, max(1, least/2), most*3/2)
	c.source = src.make(sourceBounds, newPainter(seed+1, c.style))
	c.dr, c.sr = near(r, c.bounds), near(r, sourceBounds)
	if r.IntN(4) == 0 { // at round ratios, means of black and white fall on a step
		ratio := pick(r, image.Pt(1, 1), image.Pt(1, 1), image.Pt(1, 2), image.Pt(1, 2), image.Pt(1, 4), image.Pt(2, 3), image.Pt(2, 1))
		unit := c.sr.Size().Add(image.Pt(ratio.Y-1, ratio.Y-1)).Div(ratio.Y)
		c.sr.Max, c.dr.Max = c.sr.Min.Add(unit.Mul(ratio.Y)), c.dr.Min.Add(unit.Mul(ratio.X))
	}
	c.matrix = randomMatrix(r, c.dr, c.sr)
	if srcMask || dstMask || r.IntN(2) == 0 {
		c.opts = new(draw.Options)
	}
	if srcMask {
		c.opts.SrcMask, c.opts.SrcMaskP = randomMask(r, c.sr)
	}
	if dstMask {
		c.opts.DstMask, c.opts.DstMaskP = randomMask(r, c.bounds)
	}
	return c
}

func (c *trial) canvas() draw.Image {
	return c.dst.make(c.bounds, newPainter(c.seed+2, style{invalid: c.style.invalid})).(draw.Image)
}

func (c *trial) runOurs(dst draw.Image) {
	var s draw.Scaler = c.ours
	if q, ok := s.(*draw.Kernel); ok && c.verb == scaleWithScaler {
		s = q.NewScaler(c.dr.Dx(), c.dr.Dy(), c.sr.Dx(), c.sr.Dy())
	}
	switch c.verb {
	case transform:
		c.ours.Transform(dst, c.matrix, c.source, c.sr, c.op, c.opts)
	case copyOnly:
		draw.Copy(dst, c.dr.Min, c.source, c.sr, c.op, c.opts)
	default:
		s.Scale(dst, c.dr, c.source, c.sr, c.op, c.opts)
	}
}

// runTheirs steers round the faults of x/image/draw that faults_test.go covers,
// by hiding a type or by calling what its shortcut means to.
func (c *trial) runTheirs(dst draw.Image) {
	src, dr, m, opts := c.source, c.dr, c.matrix, c.opts
	_, isKernel := c.theirs.(*xdraw.Kernel)
	by := image.Pt(int(m[2]), int(m[5]))
	copies := c.verb == copyOnly || c.verb == transform && !isKernel && m == resample.Translation(float64(by.X), float64(by.Y))
	if copies && c.verb == transform {
		dr = c.sr.Add(by)
	} else if copies {
		dr.Max = dr.Min.Add(c.sr.Size())
	}
	transforms := c.verb == transform && !copies

	if u, flat := src.(*image.Uniform); flat && opts != nil && opts.DstMask != nil {
		switch clip, clips := opts.DstMask.(image.Rectangle); {
		case clips && opts.SrcMask == nil && !transforms:
			dr = dr.Intersect(clip.Sub(opts.DstMaskP))
		case !clips && opts.SrcMask != nil && transforms:
			src = struct{ *image.Uniform }{u}
		}
	}
	copies = copies || !isKernel && !transforms && dr.Size() == c.sr.Size()
	if _, direct := src.(image.RGBA64Image); !direct && (transforms || !isKernel) && (!copies || opts != nil && opts.DstMask != nil) {
		dst = plain{dst}
	}
	if transforms {
		c.theirs.Transform(dst, m, src, c.sr, c.op, opts)
	} else {
		c.theirs.Scale(dst, dr, src, c.sr, c.op, opts)
	}
}

// check demands the same bytes from the two packages, and reports whether any changed.
func (c *trial) check(t *testing.T) (drew bool) {
	t.Helper()
	got, want := c.canvas(), c.canvas()
	c.runOurs(got)
	if c.runTheirs(want); reflect.DeepEqual(got, want) {
		return !reflect.DeepEqual(got, c.canvas())
	}
	for y := c.bounds.Min.Y; y < c.bounds.Max.Y; y++ {
		for x := c.bounds.Min.X; x < c.bounds.Max.X; x++ {
			if got.At(x, y) != want.At(x, y) {
				t.Fatalf("%v: (%d,%d) was %v and is %v, want %v", c, x, y, c.canvas().At(x, y), got.At(x, y), want.At(x, y))
			}
		}
	}
	t.Fatalf("%v: bytes outside the bounds differ", c)
	return false
}

// compareAll tries every combination of its arguments with each op and each
// pairing of masks, of which it takes the first few; or one in every so many.
func compareAll(t *testing.T, pairs []pair, dsts, srcs []format, maskings, every, least, most int) {
	if testing.Short() {
		every *= 11
	}
	seed, trials, drew := uint64(most)<<32, 0, 0
	for _, p := range pairs {
		for _, dst := range dsts {
			for _, src := range srcs {
				for i := range 2 * maskings {
					if seed += 3; seed/3%uint64(every) != 0 {
						continue
					}
					trials++
					if newTrial(seed, p, dst, src, draw.Op(i&1), i&2 != 0, i&4 != 0, least, most).check(t) {
						drew++
					}
				}
			}
		}
	}
	if drew < trials/2 {
		t.Errorf("only %d of %d trials drew anything", drew, trials)
	}
}

func TestEveryCombinationMatchesXImage(t *testing.T) {
	t.Parallel()
	compareAll(t, pairs, destinations, sources, 4, 1, 1, 14)
}

// Calls go in several runs, tiles and blocks only when they are large.
func TestLargerImagesMatchXImage(t *testing.T) {
	t.Parallel()
	common := []format{rgbaFormat, nrgbaFormat, grayFormat, ycbcrFormat}
	compareAll(t, builtIn, common[:2], common, 4, 5, 180, 260)
}

var seededCalls = flag.Int("calls", 12000, "how many calls TestSeededCallsMatchXImage makes")

// anyTrial draws every argument from seed.
func anyTrial(seed uint64) *trial {
	r := rand.New(rand.NewPCG(seed, 2))
	if r.IntN(40) == 0 {
		return estimatedTrial(seed, r)
	}
	dst, src := pick(r, rgbaFormat, pick(r, destinations...), pick(r, destinations...)), pick(r, sources...)
	return newTrial(seed, pick(r, pick(r, builtIn...), pick(r, pairs...), pick(r, pairs...), pick(r, oddPairs...)), dst, src,
		pick(r, draw.Over, draw.Src), r.IntN(4) == 0, r.IntN(4) == 0, 1, pick(r, 6, 12, 12, 12, 12, 20, 20, pick(r, 30, 30, 30, 90)))
}

// estimatedTrial is a Kernel's Scale that is large enough for estimates, of a source that is opaque or nearly so.
func estimatedTrial(seed uint64, r *rand.Rand) *trial {
	kernel := pick(r, builtIn[2], builtIn[3], builtIn[3], pairs[0], pairs[1], pick(r, oddPairs...))
	src := pick(r, rgbaFormat, nrgbaFormat, ycbcrFormat, pick(r, sources...))
	c := newTrial(seed, kernel, pick(r, rgbaFormat, nrgbaFormat), grayFormat, pick(r, draw.Over, draw.Src), false, false, 44, 64)
	c.verb, c.src, c.style.opaque = pick(r, scale, scaleWithScaler), src, true
	c.source = src.make(c.source.Bounds(), newPainter(seed+1, c.style))
	if m, ok := c.source.(draw.Image); ok && r.IntN(4) == 0 {
		m.Set(c.sr.Min.X+r.IntN(c.sr.Dx()), c.sr.Min.Y+r.IntN(c.sr.Dy()), color.Alpha16{A: pick[uint16](r, 0, 0xfeff, 0xfffe)})
	}
	return c
}

// The calls take turns among the back ends.
func TestSeededCallsMatchXImage(t *testing.T) {
	calls, backends := *seededCalls, resample.Backends()
	if testing.Short() {
		calls /= 10
	}
	for i, backend := range backends {
		t.Setenv("RESAMPLE_BACKEND", backend)
		for seed := i; seed < calls; seed += len(backends) {
			anyTrial(3 * uint64(seed)).check(t)
		}
	}
}
