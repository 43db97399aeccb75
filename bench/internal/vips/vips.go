//go:build peers

package vips

/*
#cgo pkg-config: vips
#include <vips/vips.h>

static int start(void) {
	int failed = VIPS_INIT("bench");
	vips_concurrency_set(1);
	vips_cache_set_max(0); // or a second call would find the first one's result
	return failed;
}

static int thumbnail(void *file, size_t size, int side, int quality, void **out, size_t *out_size) {
	VipsImage *small;
	if (vips_thumbnail_buffer(file, size, &small, side, "size", VIPS_SIZE_DOWN, NULL)) {
		return -1;
	}
	int failed = vips_jpegsave_buffer(small, out, out_size, "Q", quality, "strip", TRUE, NULL);
	g_object_unref(small);
	return failed;
}
*/
import "C"

import (
	"errors"
	"runtime"
	"sync"
	"unsafe"
)

var start = sync.OnceValue(func() C.int { return C.start() })

// Thumbnail returns an upright JPEG within side×side, by libvips's defaults and one worker.
func Thumbnail(file []byte, side, quality int) ([]byte, error) {
	var pinner runtime.Pinner // its worker reads the file from another thread
	pinner.Pin(&file[0])
	defer pinner.Unpin()
	var out unsafe.Pointer
	var size C.size_t
	if start() != 0 || C.thumbnail(unsafe.Pointer(&file[0]), C.size_t(len(file)), C.int(side), C.int(quality), &out, &size) != 0 {
		return nil, errors.New(C.GoString(C.vips_error_buffer()))
	}
	defer C.g_free(C.gpointer(out))
	return C.GoBytes(out, C.int(size)), nil
}
