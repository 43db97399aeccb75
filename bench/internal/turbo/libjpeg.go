//go:build peers

package turbo

/*
#cgo LDFLAGS: -ljpeg
#include <stdlib.h>
#include "libjpeg.h"
*/
import "C"

import (
	"errors"
	"image"
	"unsafe"

	"github.com/resample/resample/internal/jpeg/decoder"
)

// Settings say how to write a file.
type Settings struct {
	Space    decoder.Space
	Sampling [4]image.Point
	Quality  int

	WideSteps, Optimize, Arithmetic bool
	RestartInterval                 int

	Progressive bool   // in libjpeg's usual scans
	Scans       []Scan // or in these
}

// A Scan has the coefficients from First to Last of some components, from bit Above−1 down to bit Lowest.
type Scan struct {
	Components                 []int
	First, Last, Above, Lowest int
}

func boolean(set bool) C.int {
	if set {
		return 1
	}
	return 0
}

// Compress takes packed pixels: of one byte for gray, and otherwise of four.
func Compress(pixels []byte, size image.Point, s Settings) ([]byte, error) {
	spaces := map[decoder.Space][2]C.J_COLOR_SPACE{
		decoder.Gray:  {C.JCS_GRAYSCALE, C.JCS_GRAYSCALE},
		decoder.YCbCr: {C.JCS_EXT_RGBX, C.JCS_YCbCr},
		decoder.RGB:   {C.JCS_EXT_RGBX, C.JCS_RGB},
		decoder.CMYK:  {C.JCS_CMYK, C.JCS_CMYK},
		decoder.YCCK:  {C.JCS_CMYK, C.JCS_YCCK},
	}[s.Space]
	settings := C.settings{
		width: C.int(size.X), height: C.int(size.Y), given: spaces[0], stored: spaces[1],
		quality: C.int(s.Quality), baseline: boolean(!s.WideSteps), optimize: boolean(s.Optimize), arithmetic: boolean(s.Arithmetic),
		progressive: boolean(s.Progressive), restart_interval: C.int(s.RestartInterval), scan_count: C.int(len(s.Scans)),
	}
	for i, factors := range s.Sampling {
		settings.across[i], settings.down[i] = C.int(max(factors.X, 1)), C.int(max(factors.Y, 1))
	}
	scans := make([]C.jpeg_scan_info, len(s.Scans)+1)
	for i, scan := range s.Scans {
		scans[i] = C.jpeg_scan_info{
			comps_in_scan: C.int(len(scan.Components)), Ss: C.int(scan.First), Se: C.int(scan.Last), Ah: C.int(scan.Above), Al: C.int(scan.Lowest),
		}
		for j, component := range scan.Components {
			scans[i].component_index[j] = C.int(component)
		}
	}
	var (
		file    *C.uchar
		length  C.ulong
		message [C.JMSG_LENGTH_MAX]C.char
	)
	if C.compress(&settings, &scans[0], (*C.uchar)(&pixels[0]), &file, &length, &message[0]) != 0 {
		return nil, errors.New(C.GoString(&message[0]))
	}
	defer C.free(unsafe.Pointer(file))
	return C.GoBytes(unsafe.Pointer(file), C.int(length)), nil
}

// Planes returns the components of a file of that size, by the accurate transform.
func Planes(file []byte, size image.Point) (planes []*image.Gray, err error) {
	const largestMCU = 32
	stride, rows := size.X+largestMCU, size.Y+largestMCU
	pix := make([]byte, 4*stride*rows)
	var widths, heights [4]C.int
	var message [C.JMSG_LENGTH_MAX]C.char
	if C.read_planes((*C.uchar)(&file[0]), C.ulong(len(file)), (*C.uchar)(&pix[0]), C.int(stride), C.int(rows), &widths[0], &heights[0], &message[0]) != 0 {
		return nil, errors.New(C.GoString(&message[0]))
	}
	for i, width := range widths {
		if width > 0 {
			planes = append(planes, &image.Gray{Pix: pix[i*stride*rows:], Stride: stride, Rect: image.Rect(0, 0, int(width), int(heights[i]))})
		}
	}
	return planes, nil
}
