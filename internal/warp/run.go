package warp

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

const (
	// A block's source stays in the first-level cache, and a mask holds one of its rows.
	blockWidth  = 64
	blockHeight = 48

	// sweepWidth is the most columns in one sweep down the destination.
	sweepWidth = 1 << 12
)

// Scratch is the working memory of one goroutine.
type Scratch struct {
	plan  *Plan
	field field
	pipe  *pixel.Pipe
	ctx   context.Context

	// rescales says that a window with taps outside the source needs new weights.
	rescales bool

	block  image.Rectangle // from the corner of dr
	padded int             // its width in whole batches
	positions
	locator

	gathered  gathered
	fetch     row.Fetch
	sums      windowSums
	comb      comb // that of the pixels being sampled
	combs     combSums
	long      longSums
	estimator estimator
	prober    prober
	turn      row.Turn
	points    points
	out       []float32 // the results of a sampler that has no other place for them

	// kept, if not nil, takes the results in place of the pipe: the pixels are probes.
	kept []float32
}

func (s *Scratch) open(p *Plan, pipe *pixel.Pipe) {
	s.plan, s.field, s.pipe, s.greatest = p, p.field, pipe, p.stretch
	s.slanted, s.measured, s.comb = p.narrowing != 1, false, comb{}
	switch {
	case pipe == nil:
	case p.Copies():
		s.scale = wholePixels
	case pipe.Math > pixel.Fixed:
		s.scale = fine
	default:
		if s.scale = coarse; max(p.stretch[0], p.stretch[1]) <= slightStretch && p.least == 1 {
			s.greatest = unstretched
		}
	}
	// To drop one tap of two is to clamp it.
	s.rescales = p.edge.Drops() && p.Sums() && (p.varies || p.reach(max(s.greatest[0], s.greatest[1])) > 1)
}

// close drops s's hold on the caller's memory.
func (s *Scratch) close() {
	s.plan, s.field, s.ctx, s.points = nil, nil, nil, points{}
	s.fetch, s.gathered.src, s.turn.Dst, s.turn.Src = row.Fetch{}, nil, nil, nil
	s.sums.close()
	s.long.Src = nil
	s.prober.close()
}

func (s *Scratch) enter(block image.Rectangle) {
	s.block, s.padded, s.loaded = block, row.RoundUp(block.Dx()), false
}

// Run makes the pixels of tile, which is counted from the corner of dr.
func (p *Plan) Run(ctx context.Context, s *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	s.open(p, pipe)
	defer s.close()
	if s.canTurn(tile) {
		return s.turnTile(ctx, tile)
	}
	return s.sweep(ctx, tile)
}

// points is the field of a list of positions, PointsWidth to a row.
type points struct{ xs, ys []float64 }

// PointsWidth is how many positions make a row of the destination, for Points.
const PointsWidth = blockWidth

func (p *points) fill(_ *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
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
	s.ctx, s.sums.pixels = ctx, int64(tile.Dx())*int64(tile.Dy())
	for left := tile.Min.X; left < tile.Max.X; left += sweepWidth {
		right := min(left+sweepWidth, tile.Max.X)
		s.sweepEnd = p.dr.Min.X + right
		if p.affine {
			s.grid.setColumns(p, left, right, s.scale.bits)
		}
		for y := tile.Min.Y; y < tile.Max.Y; y += blockHeight {
			bottom := min(y+blockHeight, tile.Max.Y)
			if p.affine {
				s.grid.setRows(p, y, bottom, s.scale.bits)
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

// doBlock samples the whole block if its bounds show that no pixel needs
// anything else, and otherwise sorts its pixels.
func (s *Scratch) doBlock() {
	p, whole := s.plan, image.Rect(0, 0, s.padded, s.block.Dy())
	l := s.locate(whole, nil, s.scale)
	bounds := l
	if !l.ok && s.scale == fine && !p.affine {
		bounds = s.locate(whole, nil, coarse) // it reaches further
	}
	switch {
	case !bounds.ok || p.isLong(s.greatest):
		s.sortPixels(whole)
	case s.missesSource(bounds.cells):
		s.blank(whole, nil)
	case p.edge.Drops() && !bounds.cells.Inset(-2).In(image.Rectangle{Max: p.sr.Size()}):
		s.sortPixels(whole)
	case s.slanted:
		s.sampleBySlant(whole, nil)
	default:
		s.sampleAt(whole, nil, l, cutsPerBlock)
	}
}

// missesSource reports whether the windows of all positions in the given cells hold only background.
func (s *Scratch) missesSource(cells image.Rectangle) bool {
	p := s.plan
	stretch := max(s.greatest[0], s.greatest[1])
	reach := p.reach(stretch)
	if s.slanted { // no probe lies further than this from its pixel
		reach += float64(stretch)
	}
	return !p.edge.Repeats() && !cells.Inset(-int(reach)-3).Overlaps(image.Rectangle{Max: p.sr.Size()})
}
