package warp

import (
	"context"
	"image"
	"math/bits"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

const (
	// A block's source stays in the first-level cache, and a mask holds one of its rows.
	blockWidth  = 64
	blockHeight = 48

	// sweepWidth is the most columns in one sweep down the destination.
	sweepWidth = 1 << 12
)

// A mask has a bit for each pixel of a block.
type mask [blockHeight]uint64

// Scratch is the working memory of one goroutine.
type Scratch struct {
	plan  *Plan
	field field
	pipe  *pixel.Pipe
	ctx   context.Context

	block  image.Rectangle // from the corner of dr
	padded int             // its width in whole batches
	positions

	inBytes bool
	bytes   byteSampler
	floats  floatSampler
	doubles doubleSampler
	points  points
}

func (s *Scratch) open(p *Plan, pipe *pixel.Pipe) {
	s.plan, s.field, s.pipe, s.greatest = p, p.field, pipe, p.stretch
	s.inBytes = pipe != nil && pipe.Size > 0
}

// close drops s's hold on the caller's memory.
func (s *Scratch) close() {
	s.plan, s.field, s.ctx, s.points = nil, nil, nil, points{}
	s.bytes.fetch, s.bytes.src, s.floats.src, s.floats.window.Src = row.Fetch{}, nil, nil, nil
}

func (s *Scratch) enter(block image.Rectangle) {
	s.block, s.padded, s.loaded = block, row.RoundUp(block.Dx()), false
}

// Run makes the pixels of tile, which is counted from the corner of dr.
func (p *Plan) Run(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	s.open(p, pipe)
	defer s.close()
	if by, ok := s.shift(tile); ok {
		return s.copyRows(ctx, tile, by)
	}
	return s.sweep(ctx, tile)
}

// points is the field of a list of positions, PointsWidth to a row.
type points struct{ xs, ys []float64 }

// PointsWidth is how many positions make a row of the destination, for Points.
const PointsWidth = blockWidth

func (p *points) fill(_ *row.Ops, xs, ys []float64, stride int, r image.Rectangle) {
	for j := range r.Dy() {
		at := (r.Min.Y + j) * PointsWidth
		copy(xs[j*stride:][:r.Dx()], p.xs[at:])
		copy(ys[j*stride:][:r.Dx()], p.ys[at:])
	}
}

// Points samples at the given positions, which fill a destination of the given size.
func (p *Plan) Points(s *Scratch, pipe *pixel.Pipe, size image.Point, xs, ys []float64) error {
	s.open(p, pipe)
	defer s.close()
	s.points, s.field = points{xs, ys}, &s.points
	return s.sweep(context.Background(), image.Rectangle{Max: size})
}

func (s *Scratch) sweep(ctx context.Context, tile image.Rectangle) error {
	p := s.plan
	s.ctx = ctx
	for left := tile.Min.X; left < tile.Max.X; left += sweepWidth {
		right := min(left+sweepWidth, tile.Max.X)
		s.sweepEnd = p.dr.Min.X + right
		if p.affine {
			s.grid.setColumns(p, left, right)
		}
		for y := tile.Min.Y; y < tile.Max.Y; y += blockHeight {
			bottom := min(y+blockHeight, tile.Max.Y)
			if p.affine {
				s.grid.setRows(p, y, bottom)
			}
			for x := left; x < right; x += blockWidth {
				s.enter(image.Rect(x, y, min(x+blockWidth, right), bottom))
				s.doBlock()
				if err := ctx.Err(); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// shift reports whether tile is rows of the source, and how far off they are.
func (s *Scratch) shift(tile image.Rectangle) (by image.Point, ok bool) {
	p, m := s.plan, &s.plan.matrix
	if !p.affine || !s.inBytes || !p.Copies() || m[0] != 1 || m[4] != 1 || !m.onCentres() {
		return by, false
	}
	corner := tile.Min.Add(p.dr.Min)
	by = image.Pt(
		p.nearer(int64(m[2])+int64(corner.X)-int64(p.sr.Min.X), 0),
		p.nearer(int64(m[5])+int64(corner.Y)-int64(p.sr.Min.Y), 1),
	).Sub(tile.Min)
	dst, _ := s.pipe.Out.Direct(tile.Min.X, tile.Min.Y)
	return by, dst != nil && (!p.edge.Drops() || tile.Add(by).In(image.Rectangle{Max: p.sr.Size()}))
}

func (s *Scratch) copyRows(ctx context.Context, tile image.Rectangle, by image.Point) error {
	for y := tile.Min.Y; y < tile.Max.Y; y++ {
		for x := tile.Min.X; x < tile.Max.X; x += sweepWidth {
			dst, _ := s.pipe.Out.Direct(x, y)
			s.pipe.Bytes.Read(dst, x+by.X, min(x+sweepWidth, tile.Max.X)+by.X, y+by.Y)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// doBlock makes the whole block in one way if its bounds show that every
// pixel would go that way, and otherwise sorts its pixels.
func (s *Scratch) doBlock() {
	p, whole := s.plan, image.Rect(0, 0, s.padded, s.block.Dy())
	l := s.locate(whole, s.byteScale())
	if !l.ok {
		s.sortPixels()
		return
	}
	source := image.Rectangle{Max: p.sr.Size()}
	reach := max(p.reach(s.greatest[0]), p.reach(s.greatest[1]))
	unstretched := !p.varies || s.greatest == [2]float32{1, 1}
	switch inside := l.cells.Inset(-2).In(source); {
	case reach > maxReach:
		s.sortPixels()
	case !p.edge.Repeats() && !l.cells.Inset(-int(reach)-3).Overlaps(source):
		s.blank(nil)
	case s.inBytes && unstretched && (inside || !p.edge.Drops()):
		s.sampleBytes(whole, l, nil)
	case !s.inBytes && (inside || p.edge.Repeats()) && p.kernel != kernels.BicubicMonotone:
		s.sampleFloats(whole, nil)
	case s.inBytes && p.varies && (inside || p.edge.Repeats()):
		bytes, floats := s.sortByStretch()
		if bytes.any(whole) {
			s.sampleBytes(whole, l, &bytes)
		}
		s.sampleFloats(whole, &floats)
	default:
		s.sortPixels()
	}
}

// beyond returns how far outside the source a position may lie and still
// show some of it, under an edge mode that does not repeat.
func (p *Plan) beyond(stretch float32) float64 {
	if p.edge.Drops() {
		return 0
	}
	return p.reach(stretch)
}

// live reports whether a pixel reads the source.
func (p *Plan) live(at f64.Vec2, stretch [2]float32) bool {
	if p.edge.Repeats() {
		return at[0] == at[0]
	}
	dx, dy := p.beyond(stretch[0]), p.beyond(stretch[1])
	return at[0] >= -dx && at[0] < float64(p.sr.Dx())+dx && at[1] >= -dy && at[1] < float64(p.sr.Dy())+dy
}

// sortPixels makes each pixel of the block in the way that suits it.
func (s *Scratch) sortPixels() {
	p := s.plan
	s.loadPositions()
	var blank, bytes, floats mask
	if p.affine && !p.edge.Repeats() && !p.needsDoubles(p.stretch) {
		s.sortByRuns(&blank, &bytes, &floats)
	} else {
		s.sortOneByOne(&blank, &bytes, &floats)
	}
	s.blank(&blank)
	whole := image.Rect(0, 0, s.padded, s.block.Dy())
	if !s.usesGrid(s.byteScale()) || floats.any(whole) {
		s.standIn(&bytes, &floats)
	}
	if bytes.any(whole) {
		s.sampleBytes(whole, s.locate(whole, s.byteScale()), &bytes)
	}
	s.sampleFloats(whole, &floats)
}

// standIn gives each pixel that is in neither mask the position of one that
// is, so that it neither spoils the bounds nor reaches a sampler as NaN.
func (s *Scratch) standIn(a, b *mask) {
	from := -1
	for pass := range 2 { // the first only finds a position for leading empty rows
		for j := range s.block.Dy() {
			wanted, line := a[j]|b[j], s.first+j*s.stride
			if wanted != 0 {
				if from = line + bits.TrailingZeros64(wanted); pass == 0 {
					break
				}
			}
			for rest := ^wanted & bitRange(0, s.padded); pass == 1 && from >= 0 && rest != 0; rest &= rest - 1 {
				i := bits.TrailingZeros64(rest)
				if i > 0 && wanted>>(i-1)&1 != 0 {
					from = line + i - 1
				}
				s.exact[0][line+i], s.exact[1][line+i] = s.exact[0][from], s.exact[1][from]
			}
		}
	}
}

// bitRange returns the bits [from, to).
func bitRange(from, to int) uint64 { return (1<<(to-from) - 1) << from }

// line returns the pixels of row j within [from, to). A nil mask holds them all.
func (m *mask) line(j, from, to int) uint64 {
	if m == nil {
		return bitRange(from, to)
	}
	return m[j] & bitRange(from, to)
}

func (m *mask) any(r image.Rectangle) bool {
	for j := r.Min.Y; j < r.Max.Y; j++ {
		if m.line(j, r.Min.X, r.Max.X) != 0 {
			return true
		}
	}
	return false
}

// eachRun calls write for each run [from, to) of pixels, the last first:
// writing floats spoils those after them.
func eachRun(pixels uint64, write func(from, to int)) {
	for pixels != 0 {
		to := bits.Len64(pixels)
		from := bits.Len64(^pixels & bitRange(0, to))
		write(from, to)
		pixels &= bitRange(0, from)
	}
}

// blank gives pixels the background.
func (s *Scratch) blank(pixels *mask) {
	pipe, width := s.pipe, s.block.Dx()
	if s.plan.edge == edge.Keep {
		return
	}
	var filled []uint8
	if s.inBytes {
		filled = row.Grow(&s.bytes.out, width*pipe.Bytes.Channels)
		pixel.Repeat(filled, pipe.Bytes.Background)
		if dst, stride := pipe.Out.Direct(s.block.Min.X, s.block.Min.Y); dst != nil && pixels == nil {
			for j := range s.block.Dy() {
				copy(dst[j*stride:], filled)
			}
			return
		}
	}
	for j := range s.block.Dy() {
		eachRun(pixels.line(j, 0, width), func(from, to int) {
			x, y := s.block.Min.X+from, s.block.Min.Y+j
			if s.inBytes {
				pipe.Out.WriteBytes(filled[:(to-from)*pipe.Bytes.Channels], x, y)
				return
			}
			v := s.floats.outRow(to-from, pipe.Floats.Channels)
			pixel.Repeat(v, pipe.Floats.Background)
			pipe.Out.WriteFloats(v, x, y)
		})
	}
}
