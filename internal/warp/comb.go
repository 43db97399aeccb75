package warp

import (
	"image"
	"math"
	"math/bits"
	"sync"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A comb sums windows that are too long for a sampler along just one axis. Every second, fourth or further row of such a
// window is a window too, which has all the kernel's lobes. So vector code weighs and sums each of those, and the
// pixel is their mean. The samplers need the taps of a row side by side, so for a wide window the source is transposed.
type comb struct {
	axis  int // the long one
	apart int // the rows from one tooth to the next; 0 if there is no comb
}

// combSizes is how many there are for an axis. The teeth of each are twice as far apart as the last one's.
const combSizes = 4

// combSums is the working memory of the combs.
type combSums struct {
	pixels  [2][combSizes]mask // of the block, by axis and size
	results []float32
	shares  []float32
	means   []float32
}

// teeth has the distances of the most taps at each offset of each comb, from entry apart + offset.
var teeth = sync.OnceValue(func() (all *[2 << combSizes][row.WidestWindow]float32) {
	all = new([2 << combSizes][row.WidestWindow]float32)
	for apart := 2; apart < len(all); apart *= 2 {
		for offset := range apart {
			for k := range row.WidestWindow {
				all[apart+offset][k] = float32((k-row.WidestWindow/2)*apart + offset + 1)
			}
		}
	}
	return all
})

// combFor returns the pixels that share a comb with one whose long window reaches so far, or nil if none suits it.
func (s *Scratch) combFor(at f64.Vec2, f *footprint, across, down float64) *mask {
	p, axis, long, short := s.plan, 0, across, down
	if down > across {
		axis, long, short = 1, down, across
	}
	if short > maxReach || long > maxReach<<combSizes || p.tables.Slow() {
		return nil
	}
	size := bits.Len(uint(math.Ceil(long)-1)/maxReach) - 1
	// A window with many taps each way is quick enough in pieces, which need less scratch.
	if width := row.RoundUp(int(math.Ceil(2 * short))); width*(2*row.WidestWindow<<size)*max(s.pipe.LoadedSize(), 4) > windowBytes {
		return nil
	}
	if p.edge.Drops() { // no comb can lose teeth
		if extent := p.extent(*f)[axis] + 1; at[axis] < extent || at[axis] > float64(along(p.sr.Size(), axis))-extent {
			return nil
		}
	}
	return &s.combs.pixels[axis][size]
}

// sampleCombed makes the pixels that combFor has sorted.
func (s *Scratch) sampleCombed(whole image.Rectangle) {
	for axis := range s.combs.pixels {
		for size := range s.combs.pixels[axis] {
			if pixels := &s.combs.pixels[axis][size]; pixels.any(whole) {
				s.comb = comb{axis, 2 << size}
				s.sampleSound(whole, pixels)
				s.comb = comb{}
			}
		}
	}
}

// transposes reports whether the source is transposed for c.
func (c comb) transposes() bool { return c.apart > 0 && c.axis == 0 }

// pad returns the taps of a window that has an even number of teeth at each offset.
func (c comb) pad(taps image.Point) image.Point {
	switch step := 2 * c.apart; {
	case step == 0:
	case c.axis == 0:
		taps.X = exact.CeilDiv(taps.X, step) * step
	default:
		taps.Y = exact.CeilDiv(taps.Y, step) * step
	}
	return taps
}

// combChunk is sumChunk with s.comb, and finds the weights itself. The other arguments are as for sumWindows.
func (s *Scratch) combChunk(chunk image.Rectangle, pixels *mask, pos [2][]int32, most [2]float32, crosses bool) {
	ops, g, w, c, scales := s.plan.ops, &s.gathered, &s.sums, &s.combs, &s.sums.scales
	long, short, apart := s.comb.axis, 1-s.comb.axis, s.comb.apart
	s.weigh(short, w.Across, chunk, pixels, pos[short], most[short], crosses)
	scales.Pos, scales.Taps = pos[long], w.Down
	if s.plan.varies {
		scales.Stretch = s.stretchOf(long, chunk)
	} else {
		scales.StretchAll(most[long])
	}
	n := area(chunk)
	samples := n * w.Channels
	results, shares := row.Grow(&c.results, apart*samples+row.Batch), row.Grow(&c.shares, apart*n)
	for offset := range apart {
		scales.Sparse = teeth()[apart+offset][(row.WidestWindow-w.Down)/2:]
		w.Src = g.src[offset*g.stride:]
		if s.scale == coarse {
			wide := row.Grow(&w.wide, samples+row.Batch)
			scales.Fixed(row.Grow(&w.fixed[long], n*w.Down/2))
			ops.SumWindows(wide, &w.Windows, w.fixed[short], w.fixed[long], s.pipe.Form == pixel.Centred)
			ops.FromWide(results[offset*samples:][:samples], wide, false)
		} else {
			scales.Floats(row.Grow(&w.floats[long], n*w.Down), false)
			ops.SumFloatWindows(results[offset*samples:], &w.Windows, w.floats[short], w.floats[long], s.pipe.Size > 0, s.pipe.BigEndian())
		}
		copy(shares[offset*n:], scales.Sums)
	}
	scales.Sparse = nil
	means := row.Grow(&c.means, samples+pixel.Slack)
	ops.Average(means, results, shares, n, apart, w.Channels)
	s.storeMeans(chunk, pixels, means)
}
