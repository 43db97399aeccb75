//go:build peers

package impl

import (
	"image"
	"unsafe"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/pillow"
)

// NativeVersions lists the C and C++ libraries that are built in.
func NativeVersions() []Version {
	return []Version{{"zimg", zimgVersion()}, {"libyuv", libyuvVersion()}, {"opencv", openCVVersion()}, {"pillow", pillow.Version()}}
}

// packed is the memory of an image whose rows have no gaps.
type packed struct {
	pix                       []byte
	width, height, pixelBytes int
}

func pack(m image.Image) packed {
	pix, size := job.Bytes(m), m.Bounds().Size()
	return packed{pix, size.X, size.Y, len(pix) / (size.X * size.Y)}
}

func (p packed) stride() int           { return p.width * p.pixelBytes }
func (p packed) start() unsafe.Pointer { return unsafe.Pointer(&p.pix[0]) }
