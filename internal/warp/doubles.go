package warp

import (
	"image"
	"math"
	"sync"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A doubleSampler makes, one at a time and in float64, the pixels that the row
// operations cannot.
type doubleSampler struct {
	weights [2][]float64
	line    []float32
	points  []image.Point
}

// sampleDoubles makes pixel (i, j) of the block.
func (s *Scratch) sampleDoubles(i, j int, at f64.Vec2, stretch [2]float32) {
	var sum [4]float64
	switch p := s.plan; {
	case s.ctx.Err() != nil:
		return
	case p.sumsInFull:
		sum = s.fullWindow(at, stretch)
	default:
		sum = s.thinnedWindow(at, stretch)
	}
	if s.ctx.Err() != nil { // the sum may be unfinished
		return
	}
	out := row.Grow(&s.doubles.line, 4+pixel.Slack)[:s.pipe.Floats.Channels]
	for c := range out {
		out[c] = float32(sum[c])
	}
	s.pipe.Out.WriteFloats(out, s.block.Min.X+i, s.block.Min.Y+j)
}

// split returns the cell, from one centre to the next, that holds a position, and the fraction.
func (p *Plan) split(at float64, axis int) (int, float64) {
	cell := math.Floor(at - 0.5)
	return p.nearer(int64(cell), axis), at - 0.5 - cell
}

// linePiece is the most pixels of a window that are floats at once.
const linePiece = 4096

func (s *Scratch) readLine(x, n, y int) []float32 {
	reader := &s.pipe.Floats
	line := row.Grow(&s.doubles.line, n*reader.Channels+pixel.Slack)
	reader.Read(line, x, x+n, y)
	return line
}

func (s *Scratch) windowAt(axis int, at float64, stretch float32, n int) lut.Window {
	p := s.plan
	cell, fraction := p.split(at, axis)
	half := int(math.Ceil(p.reach(stretch)))
	taps := lut.Taps{First: cell - half + 1, Count: 2 * half, Nearest: cell + int(fraction+0.5)}
	room := row.Grow(&s.doubles.weights[axis], lut.WindowRoom(taps.Count, p.edge, n))
	return taps.Window(s.ctx, room, p.edge, n, func(k int) float64 {
		return p.tables.At((float64(k-half+1)-fraction)/float64(stretch), float64(stretch))
	})
}

func (s *Scratch) fullWindow(at f64.Vec2, stretch [2]float32) (out [4]float64) {
	across := s.windowAt(0, at[0], stretch[0], s.plan.sr.Dx())
	down := s.windowAt(1, at[1], stretch[1], s.plan.sr.Dy())
	ch := s.pipe.Floats.Channels
	for j, wy := range down.Weights {
		if wy == 0 || s.ctx.Err() != nil {
			continue
		}
		var sums [4]float64
		for from := 0; from < len(across.Weights); from += linePiece {
			weights := across.Weights[from:min(from+linePiece, len(across.Weights))]
			line := s.readLine(across.Start+from, len(weights), down.Start+j)
			for c, sum := range sums[:ch] {
				for i, wx := range weights {
					if wx != 0 {
						sum += float64(wx * float64(line[i*ch+c]))
					}
				}
				sums[c] = sum
			}
		}
		for c, sum := range sums {
			out[c] += float64(wy * sum)
		}
	}
	return out
}

// footprint is points in (−1, 1)², as dense as a tent is high. They come from
// a golden-ratio lattice, so they leave no gap and line up with no texture.
var footprint = sync.OnceValue(func() []f64.Vec2 {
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

// thinnedWindow averages a fixed number of source pixels, spread over the
// pixel's footprint. That bounds the cost towards a horizon.
func (s *Scratch) thinnedWindow(at f64.Vec2, stretch [2]float32) (out [4]float64) {
	p, reader := s.plan, &s.pipe.Floats
	x, fx := p.split(at[0], 0)
	y, fy := p.split(at[1], 1)
	// A point reads the pixel that holds it, whose centre must stay within the
	// reach that Needs counts on. The last limit keeps sums within 32 bits.
	radius := func(stretch float32) float64 {
		return min(min(p.kernel.Support(), 1)*float64(stretch), p.reach(stretch)-0.5, huge/8)
	}
	rx, ry := radius(stretch[0]), radius(stretch[1])
	width, height := p.sr.Dx(), p.sr.Dy()
	points, outside := s.doubles.points[:0], 0
	for _, d := range footprint() {
		i, j := x+int(math.Floor(exact.MulAdd(d[0], rx, fx+0.5))), y+int(math.Floor(exact.MulAdd(d[1], ry, fy+0.5)))
		if p.edge.Repeats() || uint(i) < uint(width) && uint(j) < uint(height) {
			points = append(points, image.Pt(p.edge.Fold(i, width), p.edge.Fold(j, height)))
		} else if p.edge == edge.Background {
			outside++
		}
	}
	if len(points)+outside == 0 {
		points = append(points, image.Pt(int(at[0]), int(at[1])))
	}
	s.doubles.points = points
	ch := reader.Channels
	line := row.Grow(&s.doubles.line, len(points)*ch+pixel.Slack)
	s.pipe.Gather(line, points)
	for c := range ch {
		sum := 0.0
		if outside > 0 {
			sum = float64(float64(outside) * float64(reader.Background[c]))
		}
		for i := range points {
			sum += float64(line[i*ch+c])
		}
		out[c] = sum / float64(len(points)+outside)
	}
	return out
}
