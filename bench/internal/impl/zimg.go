//go:build peers

package impl

/*
#cgo pkg-config: zimg
#include <zimg.h>

static zimg_image_format plane_format(unsigned width, unsigned height, zimg_pixel_type_e type) {
	zimg_image_format f;
	zimg_image_format_default(&f, ZIMG_API_VERSION);
	f.width = width;
	f.height = height;
	f.pixel_type = type;
	f.pixel_range = ZIMG_RANGE_FULL;
	return f;
}

// The planes of an image follow one another, each of the given size.
static zimg_error_code_e process_planes(const zimg_filter_graph *graph, int planes, void *scratch,
		char *dst, ptrdiff_t dst_stride, ptrdiff_t dst_size,
		const char *src, ptrdiff_t src_stride, ptrdiff_t src_size) {
	zimg_error_code_e err = ZIMG_ERROR_SUCCESS;
	for (int i = 0; i < planes && !err; i++) {
		zimg_image_buffer_const in = {ZIMG_API_VERSION, {{src + i*src_size, src_stride, ZIMG_BUFFER_MAX}}};
		zimg_image_buffer out = {ZIMG_API_VERSION, {{dst + i*dst_size, dst_stride, ZIMG_BUFFER_MAX}}};
		err = zimg_filter_graph_process(graph, &in, &out, scratch, 0, 0, 0, 0);
	}
	return err;
}
*/
import "C"

import (
	"fmt"
	"image"
	"image/draw"
	"unsafe"

	"github.com/klauspost/cpuid/v2"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/kernels"
)

func zimgVersion() string {
	var major, minor, micro C.uint
	C.zimg_get_version_info(&major, &minor, &micro)
	return fmt.Sprintf("%d.%d.%d", major, minor, micro)
}

// zimg works on planes. Splitting and joining them is left out of its time.
func zimg(avx512 bool) prepare {
	if !avx512 && !cpuid.CPU.Has(cpuid.AVX2) {
		return nil
	}
	return func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		graph := zimgGraph(j, avx512)
		if graph == nil {
			return Call{}, zimgError()
		}
		var scratchSize C.size_t
		if C.zimg_filter_graph_get_tmp_size(graph, &scratchSize) != 0 {
			C.zimg_filter_graph_free(graph)
			return Call{}, zimgError()
		}
		count := 1
		if j.Format == job.RGBA {
			count = 4
		}
		scratch, in, out := aligned(int(scratchSize)+1), newPlanes(src, count), newPlanes(dst, count)
		in.pair(func(planar, packed *byte) { *planar = *packed })
		return Call{
			Run: func() error {
				if C.process_planes(graph, C.int(count), unsafe.Pointer(&scratch[0]),
					out.start(), C.ptrdiff_t(out.stride), C.ptrdiff_t(out.size),
					in.start(), C.ptrdiff_t(in.stride), C.ptrdiff_t(in.size)) != 0 {
					return zimgError()
				}
				return nil
			},
			Output: func() image.Image {
				out.pair(func(planar, packed *byte) { *packed = *planar })
				return dst
			},
			Close: func() { C.zimg_filter_graph_free(graph) },
		}, nil
	}
}

func zimgGraph(j job.Job, avx512 bool) *C.zimg_filter_graph {
	var params C.zimg_graph_builder_params
	C.zimg_graph_builder_params_default(&params, C.ZIMG_API_VERSION)
	params.resample_filter = C.ZIMG_RESIZE_BILINEAR
	if j.Method.Kernel == kernels.Bicubic {
		params.resample_filter = C.ZIMG_RESIZE_BICUBIC
		params.filter_param_a, params.filter_param_b = 0, 0.5 // Catmull-Rom
	}
	params.cpu_type = C.ZIMG_CPU_AUTO
	if avx512 {
		params.cpu_type = C.ZIMG_CPU_AUTO_64B
	}
	var sample C.zimg_pixel_type_e = C.ZIMG_PIXEL_BYTE
	switch j.Format {
	case job.Float:
		sample = C.ZIMG_PIXEL_FLOAT
	case job.Words1:
		sample = C.ZIMG_PIXEL_WORD
	}
	from := C.plane_format(C.uint(j.Size.Src.X), C.uint(j.Size.Src.Y), sample)
	to := C.plane_format(C.uint(j.Size.Dst.X), C.uint(j.Size.Dst.Y), sample)
	return C.zimg_filter_graph_build(&from, &to, &params)
}

func zimgError() error {
	var message [256]C.char
	code := C.zimg_get_last_error(&message[0], C.size_t(len(message)))
	return fmt.Errorf("zimg error %d: %s", code, C.GoString(&message[0]))
}

// zimgAlignment is what its AVX-512 code asks of pointers and strides.
const zimgAlignment = 64

func aligned(n int) []byte {
	b := make([]byte, n+zimgAlignment)
	return b[-uintptr(unsafe.Pointer(&b[0]))%zimgAlignment:][:n]
}

// planes is the planar twin of a packed image.
type planes struct {
	twin                packed
	pix                 []byte
	count, stride, size int
}

func newPlanes(m image.Image, count int) planes {
	twin := pack(m)
	stride := (twin.stride()/count + zimgAlignment - 1) &^ (zimgAlignment - 1)
	size := stride * twin.height
	return planes{twin, aligned(count * size), count, stride, size}
}

func (p planes) start() *C.char { return (*C.char)(unsafe.Pointer(&p.pix[0])) }

// pair visits each byte of the planes along with its place in the twin.
func (p planes) pair(visit func(planar, packed *byte)) {
	width := p.twin.stride() / p.count
	for y := range p.twin.height {
		for c := range p.count {
			planar, packed := p.pix[c*p.size+y*p.stride:], p.twin.pix[y*p.twin.stride()+c:]
			for x := range width {
				visit(&planar[x], &packed[x*p.count])
			}
		}
	}
}
