//go:build peers

package turbo

/*
#cgo LDFLAGS: -lturbojpeg
#include <turbojpeg.h>

static int compress_planes(tjhandle h, const unsigned char *y, const unsigned char *cb, const unsigned char *cr, int width, int height,
		int luma_stride, int chroma_stride, unsigned char *file, unsigned long *size, int quality) {
	const unsigned char *planes[] = {y, cb, cr};
	int strides[] = {luma_stride, chroma_stride, chroma_stride};
	return tjCompressFromYUVPlanes(h, planes, width, strides, height, TJSAMP_420, &file, size, quality, TJFLAG_ACCURATEDCT | TJFLAG_NOREALLOC);
}

static int compress_pixels(tjhandle h, const unsigned char *pixels, int width, int height, int stride, unsigned char *file, unsigned long *size, int quality) {
	return tjCompress2(h, pixels, width, stride, height, TJPF_RGBX, &file, size, TJSAMP_420, quality, TJFLAG_ACCURATEDCT | TJFLAG_NOREALLOC);
}
*/
import "C"

import (
	"errors"
	"image"
	"sync"
	"unsafe"
)

// These calls are for timing. They are at their best: the codec and its memory are ready. They are not safe for concurrent use.

var codec = sync.OnceValue(func() C.tjhandle { return C.tjInitTransform() })

func check(status C.int) error {
	if status != 0 {
		return errors.New(C.GoString(C.tjGetErrorStr2(codec())))
	}
	return nil
}

// Decoder returns a call that decodes a file to planes, with side pixels for each 8.
func Decoder(file []byte, size image.Point, side int) func() error {
	w, h := (size.X*side+7)/8, (size.Y*side+7)/8
	planes := make([]byte, 3*(w+32)*(h+32))
	return func() error {
		return check(C.tjDecompressToYUV2(codec(), (*C.uchar)(&file[0]), C.ulong(len(file)), (*C.uchar)(&planes[0]), C.int(w), 1, C.int(h), C.TJFLAG_ACCURATEDCT))
	}
}

// Encoder returns a call that encodes an *image.RGBA, or an *image.YCbCr of 4:2:0, as 4:2:0.
func Encoder(m image.Image, quality int) func() error {
	w, h := C.int(m.Bounds().Dx()), C.int(m.Bounds().Dy())
	file := make([]C.uchar, C.tjBufSize(w, h, C.TJSAMP_420))
	return func() error {
		size := C.ulong(len(file))
		if m, ok := m.(*image.RGBA); ok {
			return check(C.compress_pixels(codec(), (*C.uchar)(&m.Pix[0]), w, h, C.int(m.Stride), &file[0], &size, C.int(quality)))
		}
		m := m.(*image.YCbCr)
		y, cb, cr := (*C.uchar)(&m.Y[0]), (*C.uchar)(&m.Cb[0]), (*C.uchar)(&m.Cr[0])
		return check(C.compress_planes(codec(), y, cb, cr, w, h, C.int(m.YStride), C.int(m.CStride), &file[0], &size, C.int(quality)))
	}
}

// Progressive returns a file with the same coefficients, in libjpeg's usual progressive scans.
func Progressive(file []byte) ([]byte, error) {
	var out *C.uchar
	var size C.ulong
	transform := C.tjtransform{options: C.TJXOPT_PROGRESSIVE}
	err := check(C.tjTransform(codec(), (*C.uchar)(&file[0]), C.ulong(len(file)), 1, &out, &size, &transform, 0))
	defer C.tjFree(out)
	if err != nil {
		return nil, err
	}
	return C.GoBytes(unsafe.Pointer(out), C.int(size)), nil
}
