//go:build peers

package impl

/*
#cgo LDFLAGS: -lyuv
#include <libyuv/scale.h>
#include <libyuv/scale_argb.h>
#include <libyuv/version.h>
*/
import "C"

import (
	"fmt"
	"image"
	"image/draw"
	"strconv"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

func libyuvVersion() string { return strconv.Itoa(C.LIBYUV_VERSION) }

func libyuv() prepare {
	return func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		var filter C.enum_FilterMode = C.kFilterBilinear
		if j.Method.Kernel == kernels.Nearest {
			filter = C.kFilterNone
		}
		in, out := pack(src), pack(dst)
		from, to := (*C.uint8_t)(in.start()), (*C.uint8_t)(out.start())
		sw, sh, dw, dh := C.int(in.width), C.int(in.height), C.int(out.width), C.int(out.height)
		if j.Format == job.Gray {
			return infallible(func() { C.ScalePlane(from, sw, sw, sh, to, dw, dw, dh, filter) }), nil
		}
		return Call{Run: func() error {
			if code := C.ARGBScale(from, 4*sw, sw, sh, to, 4*dw, dw, dh, filter); code != 0 {
				return fmt.Errorf("ARGBScale returned %d", code)
			}
			return nil
		}}, nil
	}
}
