package warp

import (
	"context"
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Shifts by whole pixels, flips and quarter turns copy rectangles, and need no positions.

// turns reports whether p is such a map.
func (p *Plan) turns() bool { return p.affine && p.Copies() && p.matrix.onCentres() }

// canTurn reports whether turnTile serves tile.
func (s *Scratch) canTurn(tile image.Rectangle) bool {
	p := s.plan
	return p.turns() && (!p.edge.Drops() || p.copiesFromInside(tile))
}

// CopiesSourceOnly reports whether p only moves pixels about, and none of them from outside the source.
func (p *Plan) CopiesSourceOnly() bool {
	return p.turns() && p.copiesFromInside(image.Rectangle{Max: p.dr.Size()})
}

func (p *Plan) copiesFromInside(r image.Rectangle) bool {
	return p.sourceOf(r).In(image.Rectangle{Max: p.sr.Size()})
}

// sourceOf returns the pixels of the endless source that r copies.
func (p *Plan) sourceOf(r image.Rectangle) (source image.Rectangle) {
	r = r.Add(p.dr.Min)
	span := func(axis int) (from, to int) {
		m, lo, hi := p.matrix[3*axis:], r.Min.X, r.Max.X
		if m[0] == 0 {
			lo, hi = r.Min.Y, r.Max.Y
		}
		first := int64(lo)
		if m[0]+m[1] < 0 {
			first = -int64(hi)
		}
		from = p.nearer(first+int64(m[2])-int64(along(p.sr.Min, axis)), axis)
		return from, from + hi - lo
	}
	source.Min.X, source.Max.X = span(0)
	source.Min.Y, source.Max.Y = span(1)
	return source
}

// partSize returns that of the parts in which a tile goes. Memory is the limit,
// and it is quickest in long runs, above all for the side that is not prefetched.
func (s *Scratch) partSize(tile image.Rectangle) image.Point {
	pipe, transposes := s.pipe, s.plan.matrix[0] == 0
	switch {
	case transposes && pipe.Store == pixel.StoreInPlace && s.competes(tile): // a page of each source row; Turn prefetches downwards
		return image.Pt(row.StagedWidth(pipe.LoadedSize()), 4096/pipe.LoadedSize()&^(4*row.Batch-1))
	case transposes && pipe.Store == pixel.StoreInPlace: // Turn prefetches the 128 bytes to the right
		return image.Pt(row.RoundUp(128/pipe.LoadedSize()), 512)
	case transposes:
		return image.Pt(max(512/pipe.LoadedSize(), 128), 64)
	case pipe.Over: // parts that miss the source cost nothing
		return image.Pt(512, row.Batch/2)
	}
	return image.Pt(sweepWidth, row.Batch/2)
}

// competes reports whether the rows of a transposed tile do so for the cache.
func (s *Scratch) competes(tile image.Rectangle) bool {
	_, dstStride := s.pipe.Out.Direct(tile.Min.X, tile.Min.Y)
	_, srcStride := s.pipe.InPlace(s.plan.sourceOf(image.Rectangle{Min: tile.Min, Max: tile.Min.Add(image.Pt(1, 1))}))
	return row.TurnCompetes(dstStride, srcStride, s.pipe.LoadedSize())
}

func (s *Scratch) turnTile(ctx context.Context, tile image.Rectangle) error {
	step := s.partSize(tile)
	fromBottom := s.plan.matrix[4] < 0 && s.plan.matrix[0] > 0 // so the source is read from the top, as it is prefetched
	for y := tile.Min.Y; y < tile.Max.Y; y += step.Y {
		for x := tile.Min.X; x < tile.Max.X; x += step.X {
			part := image.Rect(x, y, x+step.X, y+step.Y).Intersect(tile)
			if fromBottom {
				part.Min.Y, part.Max.Y = tile.Min.Y+tile.Max.Y-part.Max.Y, tile.Min.Y+tile.Max.Y-part.Min.Y
			}
			s.turnPart(part)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Scratch) turnPart(r image.Rectangle) {
	p, pipe := s.plan, s.pipe
	source := p.sourceOf(r)
	switch {
	case p.edge == edge.Background && !source.Overlaps(image.Rectangle{Max: p.sr.Size()}):
		pipe.Blank(r)
	case p.matrix[0] > 0: // the rows stay as they are, so they need no patch
		for j := range r.Dy() {
			to := r.Min.Add(image.Pt(0, j))
			if p.matrix[4] < 0 {
				to.Y = r.Max.Y - 1 - j
			}
			pipe.CopyRow(to, source.Min.Add(image.Pt(0, j)), r.Dx())
		}
	case pipe.Store == pixel.StoreInPlace:
		dst, stride := pipe.Out.Direct(r.Min.X, r.Min.Y)
		s.rearrange(dst, stride, r.Size(), source)
	default:
		s.rearrangeAndWrite(r, source)
	}
}

// rearrangeAndWrite makes r in scratch, for pixels that are composited or converted as they are stored.
func (s *Scratch) rearrangeAndWrite(r, source image.Rectangle) {
	pipe := s.pipe
	width := r.Dx() * pipe.LoadedSize()
	stride := row.RoundUp(width) + 4*pixel.Slack
	floats := row.Grow(&s.out, stride*r.Dy()/4)
	s.rearrange(pixel.BytesOf(floats), stride, r.Size(), source)
	for j := range r.Dy() {
		if line := floats[j*stride/4:]; pipe.Size == 0 {
			pipe.Out.WriteFloats(line[:width/4], r.Min.X, r.Min.Y+j)
		} else {
			pipe.Out.WriteBytes(pixel.BytesOf(line)[:width], r.Min.X, r.Min.Y+j)
		}
	}
}

// rearrange fills so many pixels of dst from source, whose rows it reverses or transposes.
func (s *Scratch) rearrange(dst []uint8, dstStride int, pixels image.Point, source image.Rectangle) {
	p, g, m, size := s.plan, &s.gathered, &s.plan.matrix, s.pipe.LoadedSize()
	src, srcStride := s.pipe.InPlace(source)
	if src == nil {
		g.size = size
		g.patch(s.pipe, source)
		src, srcStride = g.src, g.stride
	}
	t := &s.turn
	*t = row.Turn{Staged: row.Grow(&t.Staged, row.TurnScratch), Dst: dst, Src: src, DstStride: dstStride, SrcStride: srcStride, Width: pixels.X, Height: pixels.Y, Size: size}
	if m[3]+m[4] < 0 { // the source's rows come last first
		t.SrcAt, t.SrcStride = (source.Dy()-1)*srcStride, -srcStride
	}
	if m[1] < 0 { // its columns do, and they become rows
		t.DstAt, t.DstStride = (pixels.Y-1)*dstStride, -dstStride
	}
	if m[0] == 0 {
		p.ops.Turn(t)
		return
	}
	for j := range pixels.Y {
		p.ops.Reverse(dst[j*dstStride:][:pixels.X*size], src[t.SrcAt+j*t.SrcStride:], size)
	}
}
