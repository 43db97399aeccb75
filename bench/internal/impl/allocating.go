package impl

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/disintegration/imaging"
	nfnt "github.com/nfnt/resize"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

// Imaging is disintegration/imaging. Its result is always 8-bit NRGBA.
var Imaging = allocating("imaging", true, func(j job.Job, src image.Image) image.Image {
	return imaging.Resize(src, j.Size.Dst.X, j.Size.Dst.Y, filters[j.Method.Kernel].imaging)
}).Where(func(j job.Job) bool { return j.Format != job.Gray16 && j.Format != job.RGBA64 })

// ImagingTurn is its Rotate, which has loops of their own for quarter turns.
var ImagingTurn = turning(Imaging.Name, true, imaging.Rotate)

func turning(name string, peer bool, rotate func(image.Image, float64, color.Color) *image.NRGBA) Impl {
	i := allocating(name, peer, func(j job.Job, src image.Image) image.Image { return rotate(src, j.Map.Degrees, color.Black) })
	i.can = job.Job.Warps
	return i
}

// Nfnt is nfnt/resize. From YCbCr it makes YCbCr.
var Nfnt = allocating("nfnt", true, func(j job.Job, src image.Image) image.Image {
	return nfnt.Resize(uint(j.Size.Dst.X), uint(j.Size.Dst.Y), src, filters[j.Method.Kernel].nfnt)
})

var filters = map[kernels.Kernel]struct {
	imaging imaging.ResampleFilter
	nfnt    nfnt.InterpolationFunction
}{
	kernels.Bilinear: {imaging.Linear, nfnt.Bilinear},
	kernels.Bicubic:  {imaging.CatmullRom, nfnt.Bicubic},
	kernels.Lanczos3: {imaging.Lanczos, nfnt.Lanczos3},
}

// allocating wraps a library that can only return a new image.
func allocating(name string, peer bool, resized func(j job.Job, src image.Image) image.Image) Impl {
	return Impl{
		Name: name, Peer: peer,
		can: func(j job.Job) bool { return !j.Warps() && !j.Method.Point && !j.Format.IsBuffer() },
		Prepare: func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
			var result image.Image
			call := infallible(func() { result = resized(j, src) })
			call.Output = func() image.Image { return result }
			return call, nil
		},
	}
}
