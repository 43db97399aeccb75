//go:build peers

package impl

/*
#cgo CXXFLAGS: -std=c++17 -I/usr/include/opencv4
#cgo LDFLAGS: -lopencv_imgproc -lopencv_core -ldl
#include "opencv.h"
*/
import "C"

import (
	"cmp"
	"errors"
	"image"
	"image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

func openCVVersion() string { return C.GoString(C.shim_version()) }

var openCVKernels = map[kernels.Kernel]C.shim_kernel{
	kernels.Nearest: C.SHIM_NEAREST, kernels.Bilinear: C.SHIM_LINEAR, kernels.Bicubic: C.SHIM_CUBIC, kernels.Area: C.SHIM_AREA,
}

func openCV(fixedPoint bool) prepare {
	return func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		in, out := pack(src), pack(dst)
		sampleBytes := cmp.Or(map[job.Format]int{job.Words1: 2, job.Float: 4, job.Floats3: 4}[j.Format], 1)
		task := C.shim_new(openCVKernels[j.Method.Kernel], C.int(sampleBytes), C.int(in.pixelBytes/sampleBytes),
			C.int(out.width), C.int(out.height), C.int(in.width), C.int(in.height))
		if err := openCVError(task, setOpenCVMap(task, j, fixedPoint)); err != nil {
			C.shim_free(task)
			return Call{}, err
		}
		return Call{
			Run:   func() error { return openCVError(task, C.shim_run(task, out.start(), in.start())) },
			Close: func() { C.shim_free(task) },
		}, nil
	}
}

// setOpenCVMap hands over the job's map, moved to whole-number pixel centres.
func setOpenCVMap(task *C.shim_task, j job.Job, fixedPoint bool) C.int {
	switch {
	case !j.Warps():
		return 0
	case j.Map.Tabulated():
		var fixed C.int
		if fixedPoint {
			fixed = 1
		}
		xs, ys := j.Tables(-0.5)
		return C.shim_set_tables(task, (*C.float)(&xs[0]), (*C.float)(&ys[0]), fixed)
	}
	rows := C.int(3)
	if j.Map.Affine() {
		rows = 2
	}
	m := job.Product(job.Shift(-0.5, -0.5), j.Inverse(), job.Shift(0.5, 0.5))
	return C.shim_set_matrix(task, (*C.double)(&m[0]), rows)
}

// openCVFisheye returns the source position of each pixel of a picture, with centres at whole numbers.
func openCVFisheye(size image.Point, c, view resample.Camera) (xs, ys []float32, err error) {
	task := C.shim_new(C.SHIM_LINEAR, 1, 1, C.int(size.X), C.int(size.Y), C.int(size.X), C.int(size.Y))
	defer C.shim_free(task)
	four := func(a, b, c, d float64) *C.double { return (*C.double)(&[]float64{a, b, c, d}[0]) }
	xs, ys = make([]float32, size.X*size.Y), make([]float32, size.X*size.Y)
	return xs, ys, openCVError(task, C.shim_fisheye_map(task, (*C.float)(&xs[0]), (*C.float)(&ys[0]),
		four(c.Fx, c.Fy, c.Cx, c.Cy), four(c.K1, c.K2, c.K3, c.K4), four(view.Fx, view.Fy, view.Cx, view.Cy)))
}

func openCVError(task *C.shim_task, status C.int) error {
	if status != 0 {
		return errors.New(C.GoString(C.shim_error(task)))
	}
	return nil
}
