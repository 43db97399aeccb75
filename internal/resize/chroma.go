package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// A chromaKey is what decides the geometry of the chroma planes.
type chromaKey struct {
	dr, sr         image.Rectangle
	dstSub, srcSub image.Point
}

type chromaPlan struct {
	key  chromaKey
	plan *Plan

	// withinLuma says that each pixel reads only the chroma under the luma that it reads.
	withinLuma bool
}

// keptChromaPlans covers every subsampling at both ends of one geometry.
const keptChromaPlans = 36

// withinLuma reports whether each output of chroma reads only cells, of k
// pixels, that hold a pixel which luma reads. The source starts at corner ≥ 0.
func withinLuma(ctx context.Context, luma, chroma *lut.Axis, mode edge.Mode, corner, k int) bool {
	span := func(a *lut.Axis, i int) (int, int) {
		return mode.Span(int(a.Start[i]), int(a.Start[i]+a.Count[i]), a.Src)
	}
	for i := 0; i < len(chroma.Start) && row.Alive(ctx, i); i++ {
		lo, hi := span(luma, i)
		if first, end := span(chroma, i); first < (corner%k+lo)/k || end-1 > (corner%k+hi-1)/k {
			return false
		}
	}
	return true
}

func (p *Plan) chromaPlan(ctx context.Context, key chromaKey) (*chromaPlan, error) {
	var kept []*chromaPlan
	if list := p.chroma.Load(); list != nil {
		kept = *list
	}
	for _, c := range kept {
		if c.key == key {
			return c, nil
		}
	}
	plan, err := newPlan(ctx, p.ops,
		chromaGeometry(p.placed[0].Geometry(), key.dr.Min.X, key.dstSub.X, key.sr.Min.X, key.srcSub.X),
		chromaGeometry(p.placed[1].Geometry(), key.dr.Min.Y, key.dstSub.Y, key.sr.Min.Y, key.srcSub.Y), p.method)
	if err != nil {
		return nil, err
	}
	c := &chromaPlan{key: key, plan: plan}
	c.withinLuma = key.dstSub == image.Pt(1, 1) && min(key.sr.Min.X, key.sr.Min.Y) >= 0 &&
		withinLuma(ctx, p.x, plan.x, p.method.Edge, key.sr.Min.X, key.srcSub.X) && withinLuma(ctx, p.y, plan.y, p.method.Edge, key.sr.Min.Y, key.srcSub.Y)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	list := append([]*chromaPlan{c}, kept[:min(len(kept), keptChromaPlans-1)]...)
	p.chroma.Store(&list)
	return c, nil
}

// chromaGeometry places the cells of dk pixels that cover the outputs of luma, from pixel d0 on,
// among the cells of sk pixels that cover its source, from s0 on. A sample lies at its cell's centre.
func chromaGeometry(luma lut.Geometry, d0, dk, s0, sk int) lut.Geometry {
	d1, s1 := d0+luma.Dst, s0+luma.Src
	firstDst, firstSrc := d0/dk, s0/sk
	pixelUnit, k := luma.Unit, int64(sk)
	g := lut.Geometry{Src: (s1-1)/sk + 1 - firstSrc, Dst: (d1-1)/dk + 1 - firstDst, Step: int64(dk) * luma.Step, Unit: pixelUnit * k}
	centre := func(cell int) int64 {
		// Cell 0 reaches dk−1 pixels left of zero, and pushes the cells there along.
		twice := int64(2*cell+1) * int64(dk)
		if cell < 0 {
			twice -= 2 * int64(dk-1)
		} else if cell == 0 && d0 < 0 {
			twice -= int64(dk - 1)
		}
		at := int64(s0)*pixelUnit + luma.First + (twice-2*int64(d0)-1)*(luma.Step/2)
		if s0 < 0 {
			if shifted := at + (k-1)*pixelUnit; shifted <= 0 {
				at = shifted
			} else if at < k*pixelUnit {
				at = exact.FloorDiv(shifted*k, 2*k-1)
			}
		}
		return at - int64(firstSrc)*g.Unit
	}
	g.First = centre(firstDst)
	if d0 < 0 && dk > 1 || s0 < 0 && sk > 1 {
		g.Centres = make([]int64, g.Dst)
		for i := range g.Centres {
			g.Centres[i] = centre(firstDst + i)
		}
	}
	return g
}
