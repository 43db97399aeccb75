package warp

import (
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// longSums makes the pixels whose windows are too long for a sampler, which would lose accuracy.
// It cuts each window into pieces, and scales the weights of a piece to sum to one. The samplers
// then take pieces as they do any window, and the results are weighed in float64.
type longSums struct {
	pixels []longPixel
	pieces []piece
	order  []int32 // of the pieces, which are sampled by where they lie
	slices [2][]slice

	whole   [2][]float64 // the weights of the window that is being cut
	weights sliceWeights

	// These are for one batch of pieces.
	row.Windows
	fixed  [2][]int32
	floats [2][]float32
	wide   []int16
	sums   []float32
}

type longPixel struct {
	at  image.Point // in the block
	sum [4]float64
}

// A piece is one slice of a window along each axis.
type piece struct {
	slices [2]slice
	pixel  int // its place in longSums.pixels
	share  float64
	result [4]float32
}

const (
	// mostPieces is how many wait to be sampled. They are enough to share what is converted of the source.
	mostPieces = 1 << 13

	// pieceBytes is the most source for pieces that are sampled together: it stays in the second-level cache.
	pieceBytes = 384 << 10
)

// addLong has storeLong make a pixel of the block.
func (s *Scratch) addLong(pixel image.Point, at f64.Vec2, f footprint) {
	l := &s.long
	l.pixels = append(l.pixels, longPixel{at: pixel})
	for k := 0; k < f.probes() && s.ctx.Err() == nil; k++ {
		position, share := s.plan.probe(&f, at, k)
		across, down := s.slicerAt(0, position[0], f.stretch[0]), s.slicerAt(1, position[1], f.stretch[1])
		// A window may have more pieces than can wait, so it goes a few slices at a time.
		for down.more() && s.ctx.Err() == nil {
			rows := down
			for columns := across; columns.more() && s.ctx.Err() == nil; {
				down = rows
				l.slices[0] = columns.next(l.slices[0][:0], &l.weights)
				l.slices[1] = down.next(l.slices[1][:0], &l.weights)
				s.addPieces(share)
			}
		}
	}
}

// addPieces adds one for each two of the current slices.
func (s *Scratch) addPieces(share float64) {
	l := &s.long
	for _, y := range l.slices[1] {
		for _, x := range l.slices[0] {
			l.pieces = append(l.pieces, piece{slices: [2]slice{x, y}, pixel: len(l.pixels) - 1, share: share * x.weight * y.weight})
		}
	}
	if len(l.pieces) >= mostPieces || l.weights.full() {
		s.sumPieces()
	}
}

// slicerAt weighs one axis of a window.
func (s *Scratch) slicerAt(axis int, at float64, stretch float32) slicer {
	p := s.plan
	cell, fraction := p.split(at, axis)
	half, n := p.taps(stretch)/2, along(p.sr.Size(), axis)
	room := row.Grow(&s.long.whole[axis], lut.WindowRoom(2*half, p.edge, n))
	window, sum := p.tables.Window(s.ctx, room, p.edge, n, lut.Spot{Cell: cell, Half: half, Fraction: fraction, Stretch: float64(stretch)})
	return newSlicer(window, sum, stretch, s.scale == coarse)
}

// split returns the cell, from one centre to the next, that holds a position, and the fraction.
func (p *Plan) split(at float64, axis int) (int, float64) {
	cell := math.Floor(at - 0.5)
	return p.nearer(int64(cell), axis), at - 0.5 - cell
}

// sumPieces adds the waiting pieces to their pixels. It adds them in the order in
// which they were cut, so it makes no difference which others waited with them.
func (s *Scratch) sumPieces() {
	l := &s.long
	for i := range row.Grow(&l.order, len(l.pieces)) {
		l.order[i] = int32(i)
	}
	s.samplePieces(l.order)
	for i := range l.pieces {
		piece := &l.pieces[i]
		sum := &l.pixels[piece.pixel].sum
		for c, v := range &piece.result {
			sum[c] += float64(piece.share * float64(v))
		}
	}
	l.pieces = l.pieces[:0]
	l.weights.reset()
}

// samplePieces sets the results of some pieces. It parts them until they lie close together.
func (s *Scratch) samplePieces(which []int32) {
	if len(which) == 0 || s.ctx.Err() != nil {
		return
	}
	l, g := &s.long, &s.gathered
	lo, hi := [2]int32{math.MaxInt32, math.MaxInt32}, [2]int32{math.MinInt32, math.MinInt32}
	var taps [2]int32
	for _, i := range which {
		for axis := range 2 {
			slice := &l.pieces[i].slices[axis]
			lo[axis], hi[axis], taps[axis] = min(lo[axis], slice.cell), max(hi[axis], slice.cell), max(taps[axis], slice.taps)
		}
	}
	read := under(image.Rect(int(lo[0]), int(lo[1]), int(hi[0])+1, int(hi[1])+1), image.Pt(int(taps[0]), int(taps[1])))
	read.Max = read.Max.Add(image.Pt(1, 1)) // for placeFixed
	g.size = s.pipe.LoadedSize()
	covered, summed := int64(read.Dx())*int64(read.Dy()), int64(max(len(which), row.Batch))*int64(taps[0])*int64(taps[1])
	most := int64(pieceBytes / g.size)
	if len(which) <= 8*row.Batch { // to part so few would leave batches half empty
		most *= 4
	}
	if covered > min(most, 2*summed) { // never so if they all lie in one place
		axis := 0
		if hi[1]-lo[1] > hi[0]-lo[0] {
			axis = 1
		}
		n := l.partition(which, axis, lo[axis]+(hi[axis]-lo[axis])/2)
		s.samplePieces(which[:n])
		s.samplePieces(which[n:])
		return
	}
	if !g.inPlace(s.pipe, read) {
		g.patch(s.pipe, read)
	}
	for ; len(which) > 0 && s.ctx.Err() == nil; which = which[min(len(which), row.Batch):] {
		s.sampleBatch(which[:min(len(which), row.Batch)], read.Min)
	}
}

// partition moves to the front the pieces whose cells along an axis are at most limit, and returns their number.
func (l *longSums) partition(which []int32, axis int, limit int32) (n int) {
	for k, i := range which {
		if l.pieces[i].slices[axis].cell <= limit {
			which[n], which[k] = i, which[n]
			n++
		}
	}
	return n
}

// sampleBatch sets the results of up to a batch of pieces. Their source is gathered from the given corner on.
func (s *Scratch) sampleBatch(which []int32, corner image.Point) {
	ops, l, g, ch := s.plan.ops, &s.long, &s.gathered, s.channels()
	var taps [2]int
	for axis := range taps {
		for _, i := range which {
			taps[axis] = max(taps[axis], int(l.pieces[i].slices[axis].taps))
		}
		if s.scale == coarse {
			clear(row.Grow(&l.fixed[axis], row.Batch*taps[axis]/2))
		} else {
			clear(row.Grow(&l.floats[axis], row.Batch*taps[axis]))
		}
	}
	clear(row.Grow(&l.Offsets, row.Batch))
	for lane, i := range which {
		var first [2]int
		for axis := range first {
			if slice := &l.pieces[i].slices[axis]; s.scale == coarse {
				first[axis] = l.weights.placeFixed(l.fixed[axis][lane:], slice, taps[axis])
			} else {
				first[axis] = l.weights.placeFloats(l.floats[axis][lane:], slice, taps[axis])
			}
		}
		l.Offsets[lane] = int32((first[1]-corner.Y)*g.stride + (first[0]-corner.X)*g.size)
	}
	l.Src, l.Stride, l.Across, l.Down, l.Channels = g.src, g.stride, taps[0], taps[1], ch
	sums := row.Grow(&l.sums, row.Batch*ch+pixel.Slack)
	if s.scale == coarse {
		wide := row.Grow(&l.wide, len(sums))
		ops.SumWindows(wide, &l.Windows, l.fixed[0], l.fixed[1], s.pipe.Form == pixel.Centred)
		for i, v := range wide {
			sums[i] = float32(v)
		}
	} else {
		ops.SumFloatWindows(sums, &l.Windows, l.floats[0], l.floats[1], s.pipe.Size > 0, s.pipe.BigEndian())
	}
	for lane, i := range which {
		copy(l.pieces[i].result[:], sums[lane*ch:][:ch])
	}
}

// storeLong makes the pixels that addLong was given.
func (s *Scratch) storeLong() {
	l := &s.long
	if len(l.pixels) == 0 {
		return
	}
	s.sumPieces()
	if s.ctx.Err() != nil { // the sums may be unfinished
		l.pixels = l.pixels[:0]
	}
	for _, p := range l.pixels {
		r := image.Rectangle{Min: p.at, Max: p.at.Add(image.Pt(1, 1))}
		wide, floats := row.Grow(&l.wide, 4+row.Batch), row.Grow(&l.sums, 4+pixel.Slack)
		if s.scale == coarse {
			for c, v := range p.sum {
				wide[c] = int16(min(max(math.RoundToEven(v), math.MinInt16), math.MaxInt16))
			}
			s.storeWide(r, nil, wide)
		} else {
			for c, v := range p.sum {
				floats[c] = float32(v)
			}
			s.storeFloats(r, nil, floats)
		}
	}
	l.pixels = l.pixels[:0]
}
