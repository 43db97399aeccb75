package engine

import (
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/resize"
)

// planes are the three gray jobs that a resize of YCbCr may be split into.
type planes struct {
	resize.Planes
	stages   resize.PlanePipelines
	ends     [3]pixel.Ends
	dst, src [3]pixel.Image
}

// split sets the ends of each plane of whole, but not their routes.
func (p *planes) split(whole *pixel.Ends) {
	for i := range p.ends {
		e := &p.ends[i]
		*e = *whole
		e.Dst, e.Src = &p.dst[i], &p.src[i]
		if e.Src.Component(whole.Src, i); i > 0 {
			e.SR = pixel.Cells(whole.SR, whole.Src.Sub)
		}
		if whole.Dst.Kind != pixel.YCbCr {
			*e.Dst = pixel.Image{Format: pixel.Format{Layout: pixel.Gray, Depth: 4}} // never written
		} else if e.Dst.Component(whole.Dst, i); i > 0 {
			e.DR = pixel.Cells(whole.DR, whole.Dst.Sub)
		}
		e.Background = whole.Background.OfPlane(i, false)
	}
}
