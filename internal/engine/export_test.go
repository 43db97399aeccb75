package engine

import (
	"context"

	"github.com/resample/resample/internal/pixel"
)

// Route returns the route that p takes between j's images.
func (j *Job) Route(p *Plan) (pixel.Route, error) {
	err := j.bind(context.Background(), p)
	return j.ends.Route, err
}
