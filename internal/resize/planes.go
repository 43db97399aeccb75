package resize

import (
	"context"
	"image"
	"image/color"
	"math"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// planeScratch is what a job that goes plane by plane needs.
type planeScratch struct {
	pipes    [3]pixel.Pipe
	jobs     [3]pixel.Job
	src, dst [3]pixel.Image
	sink     wideSink
}

// Planes is the plans for a job that filters the planes of a YCbCr source.
// The zero Planes stands for a job that does not.
type Planes struct{ luma, chroma *Plan }

// Apply reports whether the job goes plane by plane.
func (p Planes) Apply() bool { return p.luma != nil }

// PlanesFor returns how j goes plane by plane, if it does. A YCbCr destination
// has no other way. An RGBA one gains when no plane is enlarged, as fewer
// pixels are then converted. Needs knows only the luma, so the chroma must
// reach no further.
func (p *Plan) PlanesFor(j *pixel.Job) (Planes, error) {
	src, dst := j.Src, j.Dst
	if src.Kind != pixel.YCbCr || src.Straight || src.Masked != nil || dst.Masked != nil || j.Linear {
		return Planes{}, nil
	}
	key := chromaKey{j.DR, j.SR, image.Pt(1, 1), src.Sub}
	toYCbCr := dst.Kind == pixel.YCbCr && !dst.Straight
	if toYCbCr {
		key.dstSub = dst.Sub
	} else if d, s := j.DR.Size(), j.SR.Size(); dst.Kind != pixel.Packed || dst.Layout != pixel.RGBA || dst.Depth != 1 ||
		!p.method.Antialias || !p.method.Kernel.Widens() || j.ShowsBackground ||
		d == s || d.X*src.Sub.X > s.X || d.Y*src.Sub.Y > s.Y || j.SR.Min.X < 0 || j.SR.Min.Y < 0 {
		return Planes{}, nil
	}
	chroma, err := p.chromaPlan(key)
	if err != nil || !toYCbCr && !chroma.withinLuma {
		return Planes{}, err
	}
	return Planes{p, chroma.plan}, nil
}

// cellsOf returns the destination's chroma cells under part, counted from the first.
func cellsOf(j *pixel.Job, part image.Rectangle) image.Rectangle {
	if j.Dst.Kind != pixel.YCbCr {
		return part
	}
	return pixel.Cells(part.Add(j.DR.Min), j.Dst.Sub).Sub(pixel.Cells(j.DR, j.Dst.Sub).Min)
}

// ChromaNeeds returns the source's chroma cells that tile reads.
func (p Planes) ChromaNeeds(j *pixel.Job, tile image.Rectangle) image.Rectangle {
	return p.chroma.Needs(cellsOf(j, tile)).Add(pixel.Cells(j.SR, j.Src.Sub).Min)
}

// open prepares the pipe of plane i.
func (s *planeScratch) open(j *pixel.Job, i int, plan *Plan) *pixel.Pipe {
	s.src[i].Component(j.Src, i)
	job := &s.jobs[i]
	*job = pixel.Job{Ops: j.Ops, Src: &s.src[i], Dst: &s.dst[i], DR: j.DR, SR: j.SR, Edge: j.Edge, ShowsBackground: j.ShowsBackground, Copies: plan.Copies()}
	if i > 0 {
		job.SR = pixel.Cells(j.SR, j.Src.Sub)
	}
	if j.Dst.Kind != pixel.YCbCr {
		s.dst[i] = pixel.Image{Format: s.src[i].Format} // never written
	} else if s.dst[i].Component(j.Dst, i); i > 0 {
		job.DR = pixel.Cells(j.DR, j.Dst.Sub)
	}
	if b := j.Background; j.ShowsBackground {
		y, cb, cr := color.RGBToYCbCr(uint8(b[0]>>8), uint8(b[1]>>8), uint8(b[2]>>8))
		v := 257 * uint16([...]uint8{y, cb, cr}[i])
		job.Background = pixel.Color{v, v, v, 0xffff}
	}
	s.pipes[i].Open(job)
	return &s.pipes[i]
}

// Run makes the pixels of band, which is some rows of tile. Bands that share a
// row of chroma cells leave it to the first of them.
func (p Planes) Run(ctx context.Context, s *Scratch, j *pixel.Job, out *pixel.Writer, tile, band image.Rectangle) error {
	plans := [3]*Plan{p.luma, p.chroma, p.chroma}
	for i, plan := range plans {
		s.planes.open(j, i, plan)
	}
	defer s.planes.close()
	if j.Dst.Kind != pixel.YCbCr {
		return p.toRGBA(ctx, s, out, band)
	}
	cells := cellsOf(j, band)
	if band.Min.Y > tile.Min.Y {
		cells.Min.Y = cellsOf(j, image.Rect(band.Min.X, band.Min.Y-1, band.Max.X, band.Min.Y)).Max.Y
	}
	for i, part := range [3]image.Rectangle{band, cells, cells} {
		if part.Empty() {
			continue
		}
		if err := plans[i].Run(ctx, s, &s.planes.pipes[i], part); err != nil {
			return err
		}
	}
	return nil
}

func (s *planeScratch) close() {
	for i := range s.pipes {
		s.pipes[i].Close()
	}
	clear(s.src[:])
	clear(s.dst[:])
}

// toRGBA filters the planes to wide samples, then converts those.
func (p Planes) toRGBA(ctx context.Context, s *Scratch, out *pixel.Writer, tile image.Rectangle) error {
	plans := [3]*Plan{p.luma, p.chroma, p.chroma}
	// Blue takes 1.772 times the error of Cb.
	inBytes := p.luma.byteError+float64(1.772*p.chroma.byteError) <= 0.9
	width := floatRow
	if inBytes {
		width = min(p.luma.byteColumns(1), p.chroma.byteColumns(1))
	}
	return eachColumn(tile, width, func(part image.Rectangle) (err error) {
		for i, plan := range plans {
			if inBytes {
				s.bytes[i].open(plan, &s.planes.pipes[i].Bytes, false, part)
			}
		}
		stride := padded(part.Dx())
		stopped := eachStrip(ctx, part, row.PassRows, func(y, n int) {
			for i, plan := range plans {
				if wide := row.Grow(&s.wide[i], n*stride); inBytes {
					s.bytes[i].toWide(wide, stride, y, n)
				} else if err == nil {
					s.planes.sink = wideSink{wide, stride, image.Pt(part.Min.X, y)}
					err = s.floats.run(ctx, plan, &s.planes.pipes[i], nil, &s.planes.sink, image.Rect(part.Min.X, y, part.Max.X, y+n))
				}
			}
			for r := 0; r < n && err == nil; r++ {
				dst, _ := out.Direct(part.Min.X, y+r)
				pixel.FilteredToRGBA(p.luma.ops, dst[:4*part.Dx()], s.wide[0][r*stride:], s.wide[1][r*stride:], s.wide[2][r*stride:])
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
