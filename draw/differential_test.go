package draw_test

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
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
	opaque   bool

	bounds, dr, sr image.Rectangle
	matrix         f64.Aff3
	source         image.Image
	op             draw.Op
	opts           *draw.Options
}

func (c *trial) String() string {
	s := fmt.Sprintf("seed %d: %s verb %d op %v, %s %v of %v (opaque %t) to %s %v, dr %v, matrix %v",
		c.seed, c.name, c.verb, c.op, c.src.name, c.sr, c.source.Bounds(), c.opaque, c.dst.name, c.bounds, c.dr, c.matrix)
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
	return pick(r, masks...).make(near(r, over).Add(shift), newPainter(r.Uint64(), false)), shift
}

// newTrial draws all but the given arguments from seed. The destination's sides are from least to most.
func newTrial(seed uint64, p pair, dst, src format, op draw.Op, srcMask, dstMask bool, least, most int) *trial {
	r := rand.New(rand.NewPCG(seed, 1))
	c := &trial{pair: p, dst: dst, src: src, seed: seed, op: op, opaque: r.IntN(3) == 0, bounds: randomRect(r, least, most)}
	c.verb = pick(r, scale, scale, scale, scaleWithScaler, transform, transform, transform, transform)
	if p.ours == draw.NearestNeighbor && r.IntN(8) == 0 {
		c.verb = copyOnly
	}
	sourceBounds := randomRect(r, max(1, least/2), most*3/2)
	c.source = src.make(sourceBounds, newPainter(seed+1, c.opaque))
	c.dr, c.sr = near(r, c.bounds), near(r, sourceBounds)
	if r.IntN(12) == 0 {
		c.dr.Max = c.dr.Min.Add(c.sr.Size())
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
	return c.dst.make(c.bounds, newPainter(c.seed+2, false)).(draw.Image)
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
// by hiding a type or by calling Copy as its shortcut means to.
func (c *trial) runTheirs(dst draw.Image, m f64.Aff3) {
	src := c.source
	if u, ok := src.(*image.Uniform); ok && c.opts != nil && c.opts.DstMask != nil {
		src = struct{ image.RGBA64Image }{u}
	}
	if _, ok := src.(image.RGBA64Image); !ok {
		dst = plain{dst}
	}
	_, isKernel := c.theirs.(*xdraw.Kernel)
	switch by := image.Pt(int(m[2]), int(m[5])); {
	case c.verb == copyOnly:
		xdraw.Copy(dst, c.dr.Min, src, c.sr, c.op, c.opts)
	case c.verb != transform:
		c.theirs.Scale(dst, c.dr, src, c.sr, c.op, c.opts)
	case !isKernel && m == resample.Translation(float64(by.X), float64(by.Y)):
		xdraw.Copy(dst, c.sr.Min.Add(by), src, c.sr, c.op, c.opts)
	default:
		c.theirs.Transform(dst, m, src, c.sr, c.op, c.opts)
	}
}

// tolerance is 1 level, or 2 where alpha or YCbCr is involved.
func (c *trial) tolerance() int {
	if _, ok := c.source.(*image.YCbCr); ok {
		return 2
	}
	if c.opts != nil {
		if _, clips := c.opts.DstMask.(image.Rectangle); c.opts.SrcMask != nil || c.opts.DstMask != nil && !clips {
			return 2
		}
	}
	read := c.sr.Intersect(c.source.Bounds().Inset(-1))
	for y := read.Min.Y; y < read.Max.Y; y++ {
		for x := read.Min.X; x < read.Max.X; x++ {
			if colorAt(c.source, x, y).A != 0xffff {
				return 2
			}
		}
	}
	return 1
}

// tieBreaks returns what x/image/draw makes with the source moved by 1/1000 pixel each way.
func (c *trial) tieBreaks() (results []image.Image) {
	for _, d := range []f64.Vec2{{1e-3, 1e-3}, {1e-3, -1e-3}, {-1e-3, 1e-3}, {-1e-3, -1e-3}} {
		dst := c.canvas()
		c.runTheirs(dst, resample.Compose(resample.Translation(d[0], d[1]), c.matrix))
		results = append(results, dst)
	}
	return results
}

// check compares the two packages, and returns how many pixels were written.
func (c *trial) check(t *testing.T) (written int) {
	t.Helper()
	touched, ours := newRecorder(c.bounds), newRecorder(c.bounds)
	c.runTheirs(touched, c.matrix)
	if c.runOurs(ours); !bytes.Equal(ours.set.Pix, touched.set.Pix) {
		t.Errorf("%v: other pixels are set", c)
	}

	before, got, want := c.canvas(), c.canvas(), c.canvas()
	c.runOurs(got)
	c.runTheirs(want, c.matrix)
	var ties []image.Image
	isTie := func(x, y int) bool {
		if ties == nil && c.verb == transform {
			ties = c.tieBreaks()
		}
		for _, m := range ties {
			if m.At(x, y) == got.At(x, y) {
				return true
			}
		}
		return false
	}
	tolerance := c.tolerance()
	for y := c.bounds.Min.Y; y < c.bounds.Max.Y; y++ {
		for x := c.bounds.Min.X; x < c.bounds.Max.X; x++ {
			var ok bool
			switch {
			case touched.set.AlphaAt(x, y).A == 0:
				ok = got.At(x, y) == before.At(x, y)
				written--
			case c.ours == draw.NearestNeighbor:
				ok = got.At(x, y) == want.At(x, y) || isTie(x, y)
			default:
				ok = levels(colorAt(got, x, y), colorAt(want, x, y)) <= tolerance
			}
			if !ok {
				t.Errorf("%v: (%d,%d) was %v and is %v, want %v (tolerance %d)", c, x, y, before.At(x, y), got.At(x, y), want.At(x, y), tolerance)
				return 0
			}
		}
	}
	return written + c.bounds.Dx()*c.bounds.Dy()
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
					if newTrial(seed, p, dst, src, draw.Op(i&1), i&2 != 0, i&4 != 0, least, most).check(t) > 0 {
						drew++
					}
					if t.Failed() {
						t.FailNow()
					}
				}
			}
		}
	}
	if drew < trials*3/4 {
		t.Errorf("only %d of %d trials drew anything", drew, trials)
	}
}

func TestEveryCombinationMatchesXImage(t *testing.T) {
	t.Parallel()
	compareAll(t, pairs, destinations, sources, 4, 1, 1, 14)
}

// Calls change route with size.
func TestLargerImagesMatchXImage(t *testing.T) {
	t.Parallel()
	common := []format{rgbaFormat, nrgbaFormat, grayFormat}
	t.Run("common", func(t *testing.T) {
		compareAll(t, builtIn[:2], common, append(common, ycbcrFormat), 1, 1, 210, 270)
	})
	t.Run("about the limit of small", func(t *testing.T) { compareAll(t, pairs, destinations, sources, 4, 5, 24, 40) })
	t.Run("all", func(t *testing.T) { compareAll(t, builtIn, destinations, sources, 4, 13, 48, 70) })
}
