package fastimaging

import (
	"math"

	"github.com/resample/resample/kernels"
)

// A filter has no name of its own, so an imaging.ResampleFilter can be passed for it.
type filter = struct {
	Support float64
	Kernel  func(float64) float64
}

const (
	// tolerance is the most that rounding moves a weight or a distance.
	tolerance = 1e-9

	maxSupport = 64 // of package resample
)

// kernelOf returns f in the terms of package resample. That keeps tables
// only for its own kernels, so it is worth finding out whether f is one.
func kernelOf(f filter) kernels.Kernel {
	if f.Support <= 0 {
		return kernels.Nearest
	}
	for _, k := range []kernels.Kernel{kernels.Lanczos3, kernels.Bicubic, kernels.Mitchell, kernels.Bilinear} {
		if k.Support() == f.Support && agree(k, f) {
			return k
		}
	}
	// In imaging a tap at the very end counts, as it must for its Box.
	return kernels.New(min(f.Support+tolerance, maxSupport), func(t float64) float64 { return f.Kernel(min(t, f.Support)) })
}

// agree compares k and f at 16 distances to a pixel, and once within each step.
func agree(k kernels.Kernel, f filter) bool {
	const step, within = 1.0 / 16, 1 / math.Phi / 16
	for t := 0.0; t < f.Support; t += step {
		if !(math.Abs(k.At(t)-f.Kernel(t)) <= tolerance && math.Abs(k.At(t+within)-f.Kernel(t+within)) <= tolerance) {
			return false
		}
	}
	return true
}
