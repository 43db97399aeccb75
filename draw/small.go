package draw

import (
	"context"
	"encoding/binary"
	"image"
	"math"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

// A Kernel's Scale of a small image is over before package resample has made
// its tables. Here the whole image is floats at once, and nothing is allocated.
// Both passes are row.Ops.SumFloats: the source is staged column by column, and
// transposed between them.

const (
	// maxSmall is the most pixels before, between and after the passes.
	maxSmall = 1024

	// maxSmallTaps keeps a sum in float32 accurate.
	maxSmallTaps = 128

	// maxSmallSide bounds dr, of which little may be visible, as package resample does.
	maxSmallSide = 1 << 22
)

// A smallScale is the memory of such a call.
type smallScale struct {
	across, down axisTaps
	in, out      []float32
	words        []uint8 // little-endian colours, of the source and then of the result
	flushed      int     // the bytes of the result that have been drawn
	offsets      []int
}

// axisTaps holds the taps of the visible pixels along one axis.
type axisTaps struct {
	axisKey
	windows []window
	weights []float32
	room    []float64
}

// An axisKey is all that they depend on. The outputs are [from, to) of dst.
type axisKey struct {
	kernel             kernels.Kernel
	src, dst, from, to int
}

type window struct{ start, count int }

// prepare sets t for key. It reports false if there are too many taps, or a weight is not finite.
func (t *axisTaps) prepare(key axisKey) bool {
	if t.axisKey == key {
		return true
	}
	if key.kernel.Support()*max(1, float64(key.src)/float64(key.dst)) > maxSmallTaps/2 {
		return false
	}
	t.axisKey, t.windows, t.weights = axisKey{}, t.windows[:0], t.weights[:0]
	weigher := lut.NewWeigher(lut.Uniform(key.src, key.dst), lut.Method{Kernel: key.kernel, Edge: edge.Renormalize, Antialias: true})
	row.Grow(&t.room, weigher.Room())
	for i := key.from; i < key.to; i++ {
		w := weigher.Window(context.Background(), i, t.room)
		t.windows = append(t.windows, window{w.Start, len(w.Weights)})
		for _, v := range w.Weights {
			if !(math.Abs(v) <= math.MaxFloat32) {
				return false
			}
			t.weights = append(t.weights, float32(v))
		}
	}
	t.axisKey = key
	return true
}

// scaleSmall lays c.sr over dr with c's kernel. It reports false if the call is not for it.
func (c *call) scaleSmall(dr image.Rectangle) bool {
	s, from, to := &c.small, c.sr.Size(), c.visible.Sub(dr.Min)
	if max(area(c.sr), area(to), int64(to.Dx())*int64(from.Y)) > maxSmall || max(dr.Dx(), dr.Dy()) > maxSmallSide {
		return false
	}
	ops, err := row.Default()
	if err != nil || !s.across.prepare(axisKey{c.kernel, from.X, dr.Dx(), to.Min.X, to.Max.X}) ||
		!s.down.prepare(axisKey{c.kernel, from.Y, dr.Dy(), to.Min.Y, to.Max.Y}) {
		return false
	}
	c.start()
	staged := c.batch.staged
	words := row.Grow(&s.words, 8*len(staged))
	for i, v := range staged {
		binary.LittleEndian.PutUint64(words[8*i:8*i+8:8*i+8], uint64(v))
	}
	ops.FromWords(row.Grow(&s.in, 4*len(staged)), words, false)
	s.pass(ops, &s.across, from.Y)
	transpose(row.Grow(&s.in, len(s.out)), s.out, from.Y)
	s.pass(ops, &s.down, to.Dx())
	ops.Clip(s.out[:row.RoundUp(len(s.out))], false)
	ops.ToWords(row.Grow(&s.words, 2*len(s.out)), s.out, false)

	s.flushed = 0
	for y := c.visible.Min.Y; y < c.visible.Max.Y; y++ {
		for x := c.visible.Min.X; x < c.visible.Max.X; x += batchSize {
			c.add(x, y, min(batchSize, c.visible.Max.X-x))
		}
	}
	c.flush()
	return true
}

// pass sets s.out to a sum of the lines of s.in for each window. A line has the given pixels.
func (s *smallScale) pass(ops *row.Ops, t *axisTaps, pixels int) {
	n, weights := 4*pixels, t.weights
	s.out = row.Grow(&s.out, row.RoundUp(n*len(t.windows)))[:n*len(t.windows)]
	offsets := row.Grow(&s.offsets, t.src)
	for k := range offsets {
		offsets[k] = k * n
	}
	for i, w := range t.windows {
		ops.SumFloats(s.out[i*n:][:n], s.in, offsets[w.start:][:w.count], weights, 0)
		weights = weights[w.count:]
	}
}

// transpose swaps the axes of an image whose lines have the given pixels.
func transpose(dst, src []float32, pixels int) {
	for x, to := 0, 0; x < pixels; x++ {
		for from := 4 * x; from < len(src); from, to = from+4*pixels, to+4 {
			*(*[4]float32)(dst[to : to+4 : to+4]) = [4]float32(src[from : from+4 : from+4])
		}
	}
}

// next sets out to the next colours of the result.
func (s *smallScale) next(out []rgba) {
	words := s.words[s.flushed:]
	for i := range out {
		out[i] = rgba(binary.LittleEndian.Uint64(words[8*i : 8*i+8 : 8*i+8]))
	}
	s.flushed += 8 * len(out)
}
