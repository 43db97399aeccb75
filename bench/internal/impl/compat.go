//go:build !core

package impl

import (
	"image"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/compat/fastimaging"
	"github.com/resample/resample/compat/resize"
)

// FastImaging and CompatResize are the drop-ins for Imaging and Nfnt.
var (
	FastImaging = allocating("fastimaging", false, func(j job.Job, src image.Image) image.Image {
		return fastimaging.Resize(src, j.Size.Dst.X, j.Size.Dst.Y, filters[j.Method.Kernel].imaging)
	})
	CompatResize = allocating("compat-resize", false, func(j job.Job, src image.Image) image.Image {
		return resize.Resize(uint(j.Size.Dst.X), uint(j.Size.Dst.Y), src, resize.InterpolationFunction(filters[j.Method.Kernel].nfnt))
	})
)

// FastImagingTurn is that for ImagingTurn.
var FastImagingTurn = turning(FastImaging.Name, false, fastimaging.Rotate)
