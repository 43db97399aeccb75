package resize

import (
	"context"
	"image"

	"github.com/resample/resample/internal/pixel"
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

// PlanePipelines is the pipelines of Y, Cb and Cr.
type PlanePipelines [3]*Pipeline

// Run makes the pixels of band, which is some rows of tile, through a pipe for each plane; out stores
// them unless the destination is planes too. Bands that share a row of chroma cells leave it to the first of them.
func (p *PlanePipelines) Run(ctx context.Context, s *Scratch, j *pixel.Ends, pipes *[3]pixel.Pipe, out *pixel.Writer, tile, band image.Rectangle) error {
	switch {
	case j.Dst.Kind == pixel.YCbCr:
		return p.toPlanes(ctx, s, j, pipes, tile, band)
	case j.Route.Math == pixel.Fixed:
		return toColours(ctx, p, s, pipes, band, out.WritePlanes)
	}
	return toColours(ctx, p, s, pipes, band, out.WriteFloatPlanes)
}

func (p *PlanePipelines) toPlanes(ctx context.Context, s *Scratch, j *pixel.Ends, pipes *[3]pixel.Pipe, tile, band image.Rectangle) error {
	cells := cellsOf(j, band)
	if band.Min.Y > tile.Min.Y {
		cells.Min.Y = cellsOf(j, withRows(band, band.Min.Y-1, band.Min.Y)).Max.Y
	}
	for i, part := range [3]image.Rectangle{band, cells, cells} {
		if part.Empty() {
			continue
		}
		if err := p[i].Run(ctx, s, &pipes[i], part); err != nil {
			return err
		}
	}
	return nil
}

// toColours sweeps down the three planes together, and has write convert and store each row of them.
func toColours[T int16 | float32](ctx context.Context, p *PlanePipelines, scratch *Scratch, pipes *[3]pixel.Pipe, band image.Rectangle,
	write func(luma, cb, cr []T, x, y int),
) error {
	for column := range columnsOf(band, min(p[0].sweepWidth, p[1].sweepWidth)) {
		height := heldRows
		for i, line := range p {
			height = max(height, line.last().open(scratch.start(ctx, i, line, &pipes[i]), column))
		}
		var planes [3][]T
		var stride int
		for i := range planes {
			planes[i], stride = samplesOf[T](scratch.sweeps[i].out.reserve(column.Dx()*sizeOf[T](), height))
		}
		for strip := range stripsOf(column, height) {
			for i, line := range p {
				s := &scratch.sweeps[i]
				line.last().run(s, s.out.lines, strip)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			for i := range strip.Dy() {
				at := i * stride
				write(planes[0][at:][:strip.Dx()], planes[1][at:], planes[2][at:], strip.Min.X, strip.Min.Y+i)
			}
		}
	}
	return nil
}
