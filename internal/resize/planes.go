package resize

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// Planes is the plans for a job that filters the planes of a YCbCr source.
type Planes struct{ Luma, Chroma *Plan }

// Of returns the plan for plane i: Y, Cb or Cr.
func (p Planes) Of(i int) *Plan { return [...]*Plan{p.Luma, p.Chroma, p.Chroma}[i] }

// Planes returns the plans for j's planes, and whether each pixel reads only
// the chroma under the luma that it reads.
func (p *Plan) Planes(ctx context.Context, j *pixel.Ends) (planes Planes, withinLuma bool, err error) {
	key := chromaKey{j.DR, j.SR, image.Pt(1, 1), j.Src.Sub}
	if j.Dst.Kind == pixel.YCbCr {
		key.dstSub = j.Dst.Sub
	}
	chroma, err := p.chromaPlan(ctx, key)
	if err != nil {
		return Planes{}, false, err
	}
	return Planes{p, chroma.plan}, chroma.withinLuma, nil
}

// cellsOf returns the destination's chroma cells under part, counted from the first.
func cellsOf(j *pixel.Ends, part image.Rectangle) image.Rectangle {
	if j.Dst.Kind != pixel.YCbCr {
		return part
	}
	return pixel.Cells(part.Add(j.DR.Min), j.Dst.Sub).Sub(pixel.Cells(j.DR, j.Dst.Sub).Min)
}

// ChromaNeeds returns the source's chroma cells that tile reads.
func (p Planes) ChromaNeeds(j *pixel.Ends, tile image.Rectangle) image.Rectangle {
	return p.Chroma.Needs(cellsOf(j, tile)).Add(pixel.Cells(j.SR, j.Src.Sub).Min)
}

// Run makes the pixels of band, which is some rows of tile, through a pipe for each
// plane; out stores them unless the destination is planes too. Bands that share a row of chroma cells leave it to the first of them.
func (p Planes) Run(ctx context.Context, s *Scratch, j *pixel.Ends, pipes *[3]pixel.Pipe, out *pixel.Writer, tile, band image.Rectangle) error {
	switch {
	case j.Dst.Kind == pixel.YCbCr:
	case j.Route.Math == pixel.Fixed:
		return p.throughWide(ctx, s, pipes, out, band)
	default:
		return p.throughFloats(ctx, s, pipes, out, band)
	}
	cells := cellsOf(j, band)
	if band.Min.Y > tile.Min.Y {
		cells.Min.Y = cellsOf(j, image.Rect(band.Min.X, band.Min.Y-1, band.Max.X, band.Min.Y)).Max.Y
	}
	for i, part := range [3]image.Rectangle{band, cells, cells} {
		if part.Empty() {
			continue
		}
		if err := p.Of(i).Run(ctx, s, &pipes[i], part); err != nil {
			return err
		}
	}
	return nil
}

// throughWide filters the planes to wide samples, then converts those.
func (p Planes) throughWide(ctx context.Context, s *Scratch, pipes *[3]pixel.Pipe, out *pixel.Writer, tile image.Rectangle) error {
	return eachColumn(tile, min(p.Luma.fixedColumns(&pipes[0].Route), p.Chroma.fixedColumns(&pipes[1].Route)), func(part image.Rectangle) error {
		stride := padded[int16](part.Dx())
		for i := range pipes {
			s.fixed[i].open(p.Of(i), &pipes[i], part)
			row.Grow(&s.wide[i], margin[int16]()+stripRows*stride)
		}
		return eachStrip(ctx, part, stripRows, func(y, n int) {
			for i, wide := range s.wide {
				s.fixed[i].toWide(wide, stride, y, n)
			}
			for r := range n {
				at := margin[int16]() + r*stride
				out.WritePlanes(s.wide[0][at:][:part.Dx()], s.wide[1][at:], s.wide[2][at:], part.Min.X, y+r)
			}
		})
	})
}

// throughFloats does that in floats. Each plane in turn makes a band of rows, in which it shares its work.
func (p Planes) throughFloats(ctx context.Context, s *Scratch, pipes *[3]pixel.Pipe, out *pixel.Writer, tile image.Rectangle) error {
	const bandWidth, bandRows = 512, 4 * row.Batch
	return eachColumn(tile, bandWidth, func(part image.Rectangle) (err error) {
		stopped := eachStrip(ctx, part, bandRows, func(y, n int) {
			band := image.Rect(part.Min.X, y, part.Max.X, y+n)
			for i := range s.planes {
				s.planes[i].open(band)
				err = cmp.Or(err, s.floats.run(ctx, p.Of(i), &pipes[i], &s.planes[i], band))
			}
			for ; y < band.Max.Y && err == nil; y++ {
				at, x := (y-band.Min.Y)*part.Dx(), part.Min.X
				out.WriteFloatPlanes(s.planes[0].data[at:][:part.Dx()], s.planes[1].data[at:], s.planes[2].data[at:], x, y)
			}
		})
		return cmp.Or(err, stopped)
	})
}

// A planeSink keeps a band of one plane.
type planeSink struct {
	data []float32
	band image.Rectangle
}

func (s *planeSink) open(band image.Rectangle) {
	s.band = band
	row.Grow(&s.data, band.Dx()*band.Dy())
}

func (s *planeSink) DirectFloats(x, y int) ([]float32, int) {
	return s.data[(y-s.band.Min.Y)*s.band.Dx()+x-s.band.Min.X:], s.band.Dx()
}

func (s *planeSink) WriteFloatRows(v []float32, r image.Rectangle) {
	dst, stride := s.DirectFloats(r.Min.X, r.Min.Y)
	for j := range r.Dy() {
		copy(dst[j*stride:], v[j*r.Dx():][:r.Dx()])
	}
}
