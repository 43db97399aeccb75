package impl

import (
	"math"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
	"github.com/resample/resample/kernels"
)

// The C and C++ libraries. Without the build tag "peers" they do no job.
var (
	// Zimg may use AVX-512.
	Zimg = Impl{Name: "zimg", Peer: true, Prepare: zimg(true), can: zimgCan}
	// ZimgAVX2 uses nothing wider than 256 bits. It needs a CPU with AVX2.
	ZimgAVX2 = Impl{Name: "zimg-avx2", Peer: true, Prepare: zimg(false), can: zimgCan}

	Libyuv = Impl{Name: "libyuv", Peer: true, Prepare: libyuv(), adjust: libyuvConventions, can: func(j job.Job) bool {
		return pointSampledBytes(j) && !j.Warps() && j.Method.Kernel != kernels.Bicubic
	}}

	// Pillow runs in a Python process, on an RGB copy of the source. It allocates its result.
	Pillow = Impl{Name: "pillow", Peer: true, Prepare: byPillow(), can: pillowCan}

	OpenCV = Impl{Name: "opencv", Peer: true, Prepare: openCV(false), adjust: openCVConventions, can: openCVCan}
	// OpenCVFixed is given its tables already converted to fixed point.
	OpenCVFixed = Impl{Name: "opencv-fixed", Peer: true, Prepare: openCV(true), adjust: openCVConventions, can: func(j job.Job) bool {
		return pointSampledBytes(j) && j.Map.Tabulated()
	}}
)

func pillowCan(j job.Job) bool { return !j.Warps() && j.Format == job.RGBA }

func zimgCan(j job.Job) bool {
	return !j.Warps() && !j.Method.Point && (j.Format == job.RGBA || j.Format == job.Gray || j.Format == job.Float || j.Format == job.Words1)
}

// openCVCan counts a plain rotation as point-sampled, since nothing widens there.
func openCVCan(j job.Job) bool {
	point := j.Method.Point || j.Map.Affine() && j.Map.Shrink == 1
	return point && (j.Format == job.RGBA || j.Format == job.Gray || j.Format.IsBuffer())
}

func pointSampledBytes(j job.Job) bool {
	return j.Method.Point && (j.Format == job.RGBA || j.Format == job.Gray)
}

func libyuvConventions(j job.Job, m *picture.Model) {
	// A step of 16 fraction bits drifts along a row.
	m.Slack = float64(max(j.Size.Dst.X, j.Size.Dst.Y)+1) / (1 << 16)
	if j.Method.Kernel != kernels.Bilinear {
		return
	}
	threeQuarters := j.Format == job.Gray && j.Size.Dst.Mul(4) == j.Size.Src.Mul(3)
	axis := func(v float64, src, dst int) float64 {
		switch {
		case dst > src: // the centres of the end pixels meet, and not their outer edges
			return (v-0.5)*float64(src-1)/float64(dst-1) + 0.5
		case threeQuarters: // each four samples are blended 3:1, 1:1 and 1:3
			return 4*math.Floor(v/3) + 0.75 + 1.25*math.Mod(v-0.5, 3)
		}
		return v * float64(src) / float64(dst)
	}
	m.Position = func(x, y float64) (sx, sy float64) {
		return axis(x, j.Size.Src.X, j.Size.Dst.X), axis(y, j.Size.Src.Y, j.Size.Dst.Y)
	}
}

// OpenCVCubic is Keys' kernel with a = −¾.
var OpenCVCubic = kernels.New(2, func(t float64) float64 {
	const a = -0.75
	if t < 1 {
		return (a+2)*t*t*t - (a+3)*t*t + 1
	}
	return a * (t - 1) * (t - 2) * (t - 2)
})

func openCVConventions(j job.Job, m *picture.Model) {
	m.Slack = 1.0 / 512 // affine positions are sums of two terms with 10 fraction bits
	switch {
	case j.Method.Kernel == kernels.Bicubic:
		m.Kernel = OpenCVCubic
	case j.Method.Kernel == kernels.Nearest && !j.Warps():
		// INTER_NEAREST maps a pixel's corner, not its centre.
		centred := m.Position
		m.Position = func(x, y float64) (sx, sy float64) { return centred(x-0.5, y-0.5) }
	}
}
