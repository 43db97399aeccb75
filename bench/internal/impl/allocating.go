package impl

import (
	"image"
	"image/draw"

	"github.com/disintegration/imaging"
	nfnt "github.com/nfnt/resize"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

// Imaging is disintegration/imaging. Its result is always 8-bit NRGBA.
var Imaging = allocating("imaging", func(j job.Job, src image.Image) image.Image {
	filter := imaging.CatmullRom
	if j.Method.Kernel == kernels.Bilinear {
		filter = imaging.Linear
	}
	return imaging.Resize(src, j.Size.Dst.X, j.Size.Dst.Y, filter)
}).Where(func(j job.Job) bool { return j.Format != job.Gray16 && j.Format != job.RGBA64 })

// Nfnt is nfnt/resize. From YCbCr it makes YCbCr, which is another job.
var Nfnt = allocating("nfnt", func(j job.Job, src image.Image) image.Image {
	filter := nfnt.Bicubic
	if j.Method.Kernel == kernels.Bilinear {
		filter = nfnt.Bilinear
	}
	return nfnt.Resize(uint(j.Size.Dst.X), uint(j.Size.Dst.Y), src, filter)
}).Where(func(j job.Job) bool { return j.Format != job.YCbCr })

// allocating wraps a library that can only return a new image.
func allocating(name string, resize func(j job.Job, src image.Image) image.Image) Impl {
	return Impl{
		Name: name, Peer: true,
		can: func(j job.Job) bool { return !j.Warps() && !j.Method.Point && !j.Format.IsBuffer() },
		Prepare: func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
			var result image.Image
			call := infallible(func() { result = resize(j, src) })
			call.Output = func() image.Image { return result }
			return call, nil
		},
	}
}
