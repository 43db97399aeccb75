package tiff

import "encoding/binary"

var be = binary.BigEndian

// copyEvery copies n bytes that lie srcStep apart to places that lie dstStep apart.
func copyEvery(dst []byte, dstStep int, src []byte, srcStep, n int) {
	if dstStep == 1 && srcStep == 1 {
		copy(dst, src[:n])
		return
	}
	for i := range n {
		dst[i*dstStep] = src[i*srcStep]
	}
}

// swapBytes changes the byte order of 16-bit samples.
func swapBytes(samples []byte) {
	for i := 1; i < len(samples); i += 2 {
		samples[i-1], samples[i] = samples[i], samples[i-1]
	}
}

// invert subtracts samples of either depth from their maximum.
func invert(samples []byte) {
	for i := range samples {
		samples[i] ^= 0xff
	}
}
