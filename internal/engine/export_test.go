package engine

import (
	"context"

	"github.com/resample/resample/internal/pixel"
)

// Route returns the route that p takes between j's images.
func (j *Job) Route(p *Plan) (pixel.Route, error) {
	if j.warpsPlanes(p) {
		j.Dst.Component(new(j.Dst), 0)
		j.Src.Component(new(j.Src), 0)
		r, err := j.Route(p)
		r.Load = pixel.LoadPlanes
		return r, err
	}
	err := j.bind(context.Background(), p, p.Background)
	return j.ends.Route, err
}
