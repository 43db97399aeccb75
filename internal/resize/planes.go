package resize

import (
	"context"
	"image"
	"math"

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

// Run makes the pixels of band, which is some rows of tile, through a pipe for
// each plane. Bands that share a row of chroma cells leave it to the first of them.
func (p Planes) Run(ctx context.Context, s *Scratch, j *pixel.Ends, pipes *[3]pixel.Pipe, tile, band image.Rectangle) error {
	if j.Route.Store == pixel.StoreRGBA {
		return p.toRGBA(ctx, s, j, pipes, band)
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

// toRGBA filters the planes to wide samples, then converts those.
func (p Planes) toRGBA(ctx context.Context, s *Scratch, j *pixel.Ends, pipes *[3]pixel.Pipe, tile image.Rectangle) error {
	plans, inBytes := [3]*Plan{p.Luma, p.Chroma, p.Chroma}, j.Route.Math == pixel.Fixed
	width := floatRow
	if inBytes {
		width = min(p.Luma.byteColumns(1), p.Chroma.byteColumns(1))
	}
	return eachColumn(tile, width, func(part image.Rectangle) (err error) {
		for i, plan := range plans {
			if inBytes {
				s.bytes[i].open(plan, &pipes[i].Bytes, row.AlphaRule{}, part)
			}
		}
		stride := padded(part.Dx())
		stopped := eachStrip(ctx, part, row.PassRows, func(y, n int) {
			for i, plan := range plans {
				if wide := row.Grow(&s.wide[i], n*stride); inBytes {
					s.bytes[i].toWide(wide, stride, y, n)
				} else if err == nil {
					s.sink = wideSink{wide, stride, image.Pt(part.Min.X, y)}
					err = s.floats.run(ctx, plan, &pipes[i], nil, &s.sink, image.Rect(part.Min.X, y, part.Max.X, y+n))
				}
			}
			for r := 0; r < n && err == nil; r++ {
				dst := j.Dst.From(j.DR.Min.X+part.Min.X, j.DR.Min.Y+y+r)
				pixel.FilteredToRGBA(p.Luma.ops, dst[:4*part.Dx()], s.wide[0][r*stride:], s.wide[1][r*stride:], s.wide[2][r*stride:])
			}
		})
		if err != nil {
			return err
		}
		return stopped
	})
}

// A wideSink keeps the rows of one plane as wide samples, for ratios and
// kernels that are beyond fixed point.
type wideSink struct {
	data   []int16
	stride int
	origin image.Point
}

func (*wideSink) DirectFloats(_, _ int) ([]float32, int) { return nil, 0 }

func (w *wideSink) WriteFloats(v []float32, x, y int) {
	out := w.data[(y-w.origin.Y)*w.stride+x-w.origin.X:]
	for i, f := range v {
		out[i] = int16(math.Round(float64(min(max(f, -2), 2) * (255 << row.WideBits))))
	}
}
