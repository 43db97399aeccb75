package warp

import (
	"image"
	"math"

	"github.com/resample/resample/internal/row"
)

// Chroma returns p's map between cells of dstSub and of srcSub pixels, which are
// powers of two. No coordinate of its rectangles is negative.
func (p *Plan) Chroma(dstSub, srcSub image.Point) Map {
	wider, narrower := [2]float64{float64(dstSub.X), float64(dstSub.Y)}, [2]float64{1 / float64(srcSub.X), 1 / float64(srcSub.Y)}
	switch f := p.field.(type) {
	case *matrix:
		return Map{matrix: matrix{0: narrower[0], 4: narrower[1], 8: 1}.times(*f).times(matrix{0: wider[0], 4: wider[1], 8: 1}), backward: true}
	case *lens:
		l := *f
		for axis := range 2 {
			l.terms[row.LensCx+axis] *= narrower[axis]
			l.terms[row.LensFx+axis] *= narrower[axis]
			l.terms[row.LensViewCx+axis] /= wider[axis]
			l.terms[row.LensPerFx+axis] *= wider[axis]
		}
		return Map{field: &l}
	}
	return Map{field: &cells{p.field, p.dr, dstSub, narrower, p.mayBeCut}, mayBeCut: p.mayBeCut}
}

// cells is the chroma of a field that has positions only for the pixels of dr. A cell has the mean of those.
type cells struct {
	pixels   field
	dr       image.Rectangle
	size     image.Point
	scale    [2]float64
	mayBeCut bool
}

// cutDistance is how far apart the positions in a cell lie if a cut parts them. It then has that of its first pixel.
const cutDistance = 32

func (c *cells) fill(s *Scratch, xs, ys []float64, stride int, r image.Rectangle) {
	const pixelStride = blockWidth + row.Batch
	for axis := range s.underCells {
		row.Grow(&s.underCells[axis], (blockHeight+1)*pixelStride)
	}
	// The field takes a block at a time.
	step := image.Pt(blockWidth/c.size.X, blockHeight/c.size.Y)
	for top := r.Min.Y; top < r.Max.Y; top += step.Y {
		for left := r.Min.X; left < r.Max.X; left += step.X {
			part := image.Rect(left, top, left+step.X, top+step.Y).Intersect(r)
			under := c.under(part)
			c.pixels.fill(s, s.underCells[0], s.underCells[1], pixelStride, under)
			for y := part.Min.Y; y < part.Max.Y; y++ {
				for x := part.Min.X; x < part.Max.X; x++ {
					at := (y-r.Min.Y)*stride + x - r.Min.X
					xs[at], ys[at] = c.mean(&s.underCells, pixelStride, c.under(image.Rectangle{image.Pt(x, y), image.Pt(x+1, y+1)}).Sub(under.Min))
				}
			}
		}
	}
}

// under returns the pixels of some cells.
func (c *cells) under(r image.Rectangle) image.Rectangle {
	return image.Rectangle{
		Min: image.Pt(max(r.Min.X*c.size.X, c.dr.Min.X), max(r.Min.Y*c.size.Y, c.dr.Min.Y)),
		Max: image.Pt(min(r.Max.X*c.size.X, c.dr.Max.X), min(r.Max.Y*c.size.Y, c.dr.Max.Y)),
	}
}

// mean returns the position of the cell whose pixels have the part r of positions.
func (c *cells) mean(positions *[2][]float64, stride int, r image.Rectangle) (x, y float64) {
	xs, ys, first := positions[0], positions[1], r.Min.Y*stride+r.Min.X
	for j := r.Min.Y; j < r.Max.Y; j++ {
		for at := j*stride + r.Min.X; at < j*stride+r.Max.X; at++ {
			if c.mayBeCut && !(math.Abs(xs[at]-xs[first]) <= cutDistance && math.Abs(ys[at]-ys[first]) <= cutDistance) {
				return xs[first] * c.scale[0], ys[first] * c.scale[1]
			}
			x, y = x+xs[at], y+ys[at]
		}
	}
	n := float64(area(r))
	return x * (c.scale[0] / n), y * (c.scale[1] / n)
}
