//go:build peers

package impl

/*
#cgo CXXFLAGS: -std=c++17 -I/usr/include/opencv4
#cgo LDFLAGS: -lopencv_imgproc -lopencv_core
#include "opencv.h"
*/
import "C"

import (
	"cmp"
	"errors"
	"image"
	"image/draw"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

func openCVVersion() string { return C.GoString(C.shim_version()) }

var openCVKernels = map[kernels.Kernel]C.shim_kernel{
	kernels.Nearest: C.SHIM_NEAREST, kernels.Bilinear: C.SHIM_LINEAR, kernels.Bicubic: C.SHIM_CUBIC,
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

func openCVError(task *C.shim_task, status C.int) error {
	if status != 0 {
		return errors.New(C.GoString(C.shim_error(task)))
	}
	return nil
}
