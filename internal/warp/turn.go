package warp

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Shifts by whole pixels, flips and quarter turns copy rectangles, and need no positions.

// turnSide is that of the squares in which a quarter turn goes.
const turnSide = 128

// canTurn reports whether turnTile serves tile.
func (s *Scratch) canTurn(tile image.Rectangle) bool {
	p := s.plan
	if !p.affine || !p.Copies() || !p.matrix.onCentres() || s.pipe.Store != pixel.StoreInPlace {
		return false
	}
	return !p.edge.Drops() || p.sourceOf(tile).In(image.Rectangle{Max: p.sr.Size()})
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

func (s *Scratch) turnTile(ctx context.Context, tile image.Rectangle) error {
	step := image.Pt(sweepWidth, row.Batch/2)
	if s.plan.matrix[0] == 0 {
		step = image.Pt(turnSide, turnSide)
	}
	for y := tile.Min.Y; y < tile.Max.Y; y += step.Y {
		for x := tile.Min.X; x < tile.Max.X; x += step.X {
			s.turnPart(image.Rect(x, y, x+step.X, y+step.Y).Intersect(tile))
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Scratch) turnPart(r image.Rectangle) {
	p, pipe, g, m := s.plan, s.pipe, &s.gathered, &s.plan.matrix
	source, size := p.sourceOf(r), pipe.LoadedSize()
	if m[0] > 0 && m[4] > 0 && pipe.Size > 0 { // a shift needs no patch
		for j := range r.Dy() {
			dst, _ := pipe.Out.Direct(r.Min.X, r.Min.Y+j)
			pipe.Bytes.Read(dst, source.Min.X, source.Max.X, source.Min.Y+j)
		}
		return
	}
	src, srcStride := pipe.InPlace(source)
	if src == nil {
		g.size = size
		g.patch(pipe, source)
		src, srcStride = g.src, g.stride
	}
	t := &s.turn
	*t = row.Turn{Src: src, SrcStride: srcStride, Width: r.Dx(), Height: r.Dy(), Size: size}
	t.Dst, t.DstStride = pipe.Out.Direct(r.Min.X, r.Min.Y)
	if m[3]+m[4] < 0 { // the source's rows come last first
		t.SrcAt, t.SrcStride = (source.Dy()-1)*srcStride, -srcStride
	}
	if m[1] < 0 { // its columns do, and they become rows
		t.DstAt, t.DstStride = (r.Dy()-1)*t.DstStride, -t.DstStride
	}
	if m[0] == 0 {
		p.ops.Turn(t)
		return
	}
	for j := range r.Dy() {
		dst, src := t.Dst[j*t.DstStride:][:r.Dx()*size], src[t.SrcAt+j*t.SrcStride:]
		if m[0] < 0 {
			p.ops.Reverse(dst, src, size)
		} else {
			copy(dst, src)
		}
	}
}
