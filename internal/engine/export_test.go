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

// Steps describes that route. A resize lists its stages, and one of YCbCr those of Y.
func (j *Job) Steps(p *Plan) (string, error) {
	r, err := j.Route(p)
	if err == nil {
		err = j.prepare(context.Background())
	}
	switch {
	case err != nil:
		return "", err
	case j.planar() && j.Dst.Kind != pixel.YCbCr:
		return r.Around(j.planes.stages[0].String() + " → " + r.Store.String()), nil
	case j.planar():
		return r.Around(j.planes.stages[0].String()), nil
	case j.stages != nil:
		return r.Around(j.stages.String()), nil
	}
	return r.String(), nil
}
