package warp

import (
	"image"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// The samplers have no edge logic and read one format. A gatherer brings them
// their taps in one of three ways: in place; as a patch, which is a converted
// copy of a rectangle of the endless source; or, when the positions are
// scattered, as a mosaic of each pixel's own window.
type gatherer[T pixel.Sample] struct {
	buffer []T

	// The window of a position whose cell in Scratch.fixed is (x, y) starts at
	// src[base + y×stride + x×channels].
	src          []T
	stride, base int

	// origins[i] is the source cell that position i of a group counts from.
	origins [row.Batch]image.Point
}

// patchBytes keeps a patch well within the second-level cache.
const patchBytes = 192 << 10

// gather brings the taps for region r, which l locates. window holds them
// relative to a position's cell, and a sampler may read slack samples past a
// row of them. It reports false if r should be split instead.
func (g *gatherer[T]) gather(s *Scratch, reader *pixel.Reader[T], r image.Rectangle, l located, f scale, window image.Rectangle, slack, size int) bool {
	ch, single := reader.Channels, r.Dx()*r.Dy() == row.Batch
	if l.ok {
		taps := image.Rectangle{Min: l.cells.Min.Add(window.Min), Max: l.cells.Max.Add(window.Max).Sub(image.Pt(1, 1))}
		if g.inPlace(reader, taps, slack) || g.patch(reader, taps, window, r.Dx()*r.Dy(), slack, size, single) {
			first := l.cells.Min.Sub(l.origin)
			g.base = -first.Y*g.stride - first.X*ch
			for i := range g.origins {
				g.origins[i] = l.origin
			}
			s.fillGrid(r, f)
			return true
		}
	}
	if single {
		g.mosaic(s, reader, r.Min, f, window, slack)
	}
	return single
}

func (g *gatherer[T]) inPlace(reader *pixel.Reader[T], taps image.Rectangle, slack int) bool {
	if reader.Pix == nil || !taps.In(reader.Covered) {
		return false
	}
	from, to := reader.Offset(taps.Min.X, taps.Min.Y), reader.Offset(taps.Max.X, taps.Max.Y-1)
	if to > len(reader.Pix)-slack || to-from > math.MaxInt32-slack {
		return false
	}
	g.src, g.stride = reader.Pix[from:to+slack], reader.Stride
	return true
}

// patch copies taps, unless a mosaic for that many pixels is cheaper or the
// patch is large and can be split. size is the bytes in a sample.
func (g *gatherer[T]) patch(reader *pixel.Reader[T], taps, window image.Rectangle, pixels, slack, size int, single bool) bool {
	const rowCost = 256 // starting a row takes as long as copying this many bytes
	pixelBytes := int64(reader.Channels * size)
	cost := func(r image.Rectangle) int64 { return int64(r.Dy()) * (rowCost + int64(r.Dx())*pixelBytes) }
	if cost(taps) > int64(pixels)*cost(window) || !single && int64(taps.Dx())*int64(taps.Dy())*pixelBytes > patchBytes*int64(1+window.Dx()/16) {
		return false
	}
	g.allocate(taps.Dx()*reader.Channels, taps.Dy(), slack)
	reader.ReadRect(g.src, g.stride, taps)
	return true
}

// allocate makes room for rows that are filled in order.
func (g *gatherer[T]) allocate(width, height, slack int) {
	g.stride = row.RoundUp(width)
	g.src = row.Grow(&g.buffer, g.stride*height+slack+pixel.Slack)
}

// mosaic copies the windows of the group of pixels that starts at first, and
// points Scratch.fixed at the copies. They lie four by four, which keeps the
// fixed-point positions small.
func (g *gatherer[T]) mosaic(s *Scratch, reader *pixel.Reader[T], first image.Point, f scale, window image.Rectangle, slack int) {
	const side = 4
	p, size := s.plan, window.Size()
	g.allocate(side*size.X*reader.Channels, side*size.Y, slack)
	g.base = 0
	var corners [row.Batch]image.Point
	xs, ys := row.Grow(&s.fixed[0], row.Batch), row.Grow(&s.fixed[1], row.Batch)
	for i := range corners {
		x := s.fixedAt(0, first.X+i, first.Y, f) - f.zero(int64(p.sr.Min.X))
		y := s.fixedAt(1, first.X+i, first.Y, f) - f.zero(int64(p.sr.Min.Y))
		cell, place := image.Pt(p.nearer(x>>f.bits, 0), p.nearer(y>>f.bits, 1)), image.Pt(i%side*size.X, i/side*size.Y)
		corners[i], g.origins[i] = cell.Add(window.Min), cell.Sub(place)
		xs[i], ys[i] = int32(x&(1<<f.bits-1))+int32(place.X)<<f.bits, int32(y&(1<<f.bits-1))+int32(place.Y)<<f.bits
	}
	for j := range side * size.Y {
		for i, c := range corners[j/size.Y*side:][:side] {
			reader.Read(g.src[j*g.stride+i*size.X*reader.Channels:], c.X, c.X+size.X, c.Y+j%size.Y)
		}
	}
}

// halves splits a region of more than one group across its longer side.
func halves(r image.Rectangle) (a, b image.Rectangle) {
	a, b = r, r
	if r.Dx() > row.Batch && r.Dx() >= r.Dy() {
		a.Max.X = r.Min.X + row.RoundUp(r.Dx()/2)
		b.Min.X = a.Max.X
	} else {
		a.Max.Y = r.Min.Y + r.Dy()/2
		b.Min.Y = a.Max.Y
	}
	return a, b
}
