package draw

import (
	"sync"
	"unsafe"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// On a little-endian machine a batch's memory is already in the order that
// images and the row operations use. That saves a pass.

func memoryOf[T uint32 | rgba](v []T) []uint8 {
	return unsafe.Slice((*uint8)(unsafe.Pointer(unsafe.SliceData(v))), len(v)*int(unsafe.Sizeof(v[0])))
}

var highBytes = row.NewShuffle(2, 1)

// vectorOps returns the default back end if it can shuffle a batch, and otherwise nil.
var vectorOps = sync.OnceValue(func() *row.Ops {
	if ops, err := row.Default(); err == nil && ops.Shape.Menu > 0 && !pixel.HostBigEndian {
		return ops
	}
	return nil
})

// toBytes sets out to the bytes of colors.
func toBytes(out []uint32, colors []rgba) {
	if ops := vectorOps(); ops != nil {
		ops.Shuffle(memoryOf(out), memoryOf(colors), highBytes)
		return
	}
	for i, c := range colors {
		out[i] = c.bytes()
	}
}

// storePixels is store for each of pixels.
func storePixels(line []uint8, pixels []uint32) {
	if !pixel.HostBigEndian {
		copy(line, memoryOf(pixels))
		return
	}
	for i, v := range pixels {
		store(line, 4*i, v)
	}
}
