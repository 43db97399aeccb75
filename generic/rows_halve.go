package generic

func halve(dst []uint8, dstStride int, src []uint8, srcStride, width, rows, channels int, clampAlpha bool) {
	for r := range rows {
		out, upper, lower := dst[r*dstStride:][:width], src[2*r*srcStride:][:2*width], src[(2*r+1)*srcStride:][:2*width]
		for c := range channels {
			for i := c; i < width; i += channels {
				left := 2*i - c
				right := left + channels
				out[i] = uint8((uint(upper[left]) + uint(upper[right]) + uint(lower[left]) + uint(lower[right]) + 2) >> 2)
			}
		}
		for pixel := out; clampAlpha && len(pixel) >= 4; pixel = pixel[4:] {
			for c := range 3 {
				pixel[c] = min(pixel[c], pixel[3])
			}
		}
	}
}
