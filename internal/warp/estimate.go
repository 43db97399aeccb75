package warp

import (
	"image"
	"math"
	"sync"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// mostTaps and mostSide bound the footprints that are summed in full under any map: their taps in
// all, and along one axis of a window. Summing so many takes about as long as an estimate.
const mostTaps, mostSide = 256 * 256, 1024

// tooLarge reports whether a footprint with so many taps and probes passes those. To estimate it bounds the cost towards a horizon.
func tooLarge(across, down float64, probes int) bool {
	return across > mostSide || down > mostSide || across*down*float64(probes) > mostTaps
}

// An estimator is the working memory of Scratch.estimate.
type estimator struct {
	points []image.Point
	line   []float32
}

// scatter is points in (−1, 1)², as dense as a tent is high. They come from
// a golden-ratio lattice, so they leave no gap and line up with no texture.
var scatter = sync.OnceValue(func() []f64.Vec2 {
	const count, step = 1024, 633
	tent := func(i int) float64 {
		u := (float64(2*i) + 1) / count
		if u < 1 {
			return math.Sqrt(u) - 1
		}
		return 1 - math.Sqrt(2-u)
	}
	points := make([]f64.Vec2, count)
	for i := range points {
		points[i] = f64.Vec2{tent(i * step % count), tent(i)}
	}
	return points
})

// estimate makes a pixel of the block from a fixed number of source pixels, spread over its footprint.
func (s *Scratch) estimate(to image.Point, at f64.Vec2, f footprint) {
	if s.ctx.Err() != nil {
		return
	}
	points, outside := s.scatterOver(at, f)
	reader := &s.pipe.Floats
	ch := reader.Channels
	line := row.Grow(&s.estimator.line, max(len(points), 1)*ch+pixel.Slack)
	s.pipe.Gather(line, points)
	for c := range ch {
		sum := 0.0
		if outside > 0 {
			sum = float64(float64(outside) * float64(reader.Background[c]))
		}
		for i := range points {
			sum += float64(line[i*ch+c])
		}
		line[c] = float32(sum / float64(len(points)+outside))
	}
	s.pipe.Out.WriteFloats(line[:ch], s.block.Min.X+to.X, s.block.Min.Y+to.Y)
}

// scatterOver returns the source pixels for an estimate, and how many more are background.
func (s *Scratch) scatterOver(at f64.Vec2, f footprint) (points []image.Point, outside int) {
	p := s.plan
	x, fx := p.split(at[0], 0)
	y, fy := p.split(at[1], 1)
	// A point reads the pixel that holds it, whose centre must stay within the
	// extent that Needs counts on. The last limit keeps sums within 32 bits.
	extent := p.extent(f)
	limitX, limitY := min(extent[0]-0.5, huge/8), min(extent[1]-0.5, huge/8)
	support := min(p.kernel.Support(), 1)
	rx, ry := min(support*float64(f.stretch[0]), limitX), min(support*float64(f.stretch[1]), limitY)
	// The points of one probe are drawn out along its diagonal, until they spread as far as all the probes do.
	drawn, falls := exact.MulAdd(float64(f.tent), math.Sqrt2/2, -0.5), math.Copysign(1, f.step[1])
	width, height := p.sr.Dx(), p.sr.Dy()
	points = s.estimator.points[:0]
	for _, d := range scatter() {
		dx, dy := float64(d[0]*rx), float64(d[1]*ry)
		if f.tent != 0 {
			steps := drawn * exact.MulAdd(d[1], falls, d[0])
			dx = min(max(exact.MulAdd(steps, f.step[0], dx), -limitX), limitX)
			dy = min(max(exact.MulAdd(steps, f.step[1], dy), -limitY), limitY)
		}
		i, j := x+int(math.Floor(dx+(fx+0.5))), y+int(math.Floor(dy+(fy+0.5)))
		if p.edge.Repeats() || uint(i) < uint(width) && uint(j) < uint(height) {
			points = append(points, image.Pt(p.edge.Fold(i, width), p.edge.Fold(j, height)))
		} else if p.edge == edge.Background {
			outside++
		}
	}
	if len(points)+outside == 0 {
		points = append(points, image.Pt(int(at[0]), int(at[1])))
	}
	s.estimator.points = points
	return points, outside
}
