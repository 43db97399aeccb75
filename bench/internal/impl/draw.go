package impl

import (
	"errors"
	"image"
	"os"
	"slices"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/draw"
)

var (
	// Draw is the drop-in for x/image/draw, called just as XImageOver is.
	Draw = interpolators{draw.NearestNeighbor, draw.ApproxBiLinear, draw.BiLinear, draw.CatmullRom}.everyday("draw")

	// DrawAVX2 is the same on that back end.
	DrawAVX2 = heldTo("avx2", Draw)
)

// heldTo returns i on another back end. A drop-in has no option for that, so each call sets the environment.
func heldTo(backend string, i Impl) Impl {
	const variable = "RESAMPLE_BACKEND"
	free := i.Prepare
	i.Name, i.Prepare = i.Name+"-"+backend, nil
	if !slices.Contains(resample.Backends(), backend) {
		return i
	}
	i.Prepare = func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		call, err := free(j, dst, src)
		run, before := call.Run, os.Getenv(variable)
		call.Run = func() error { return errors.Join(os.Setenv(variable, backend), run(), os.Setenv(variable, before)) }
		return call, err
	}
	return i
}
