package generic

import "github.com/resample/resample/internal/row"

// copyPixels copies n pixels to dst, from src[at:] on in steps of step bytes.
func copyPixels(dst, src []uint8, at, step, n, size int) {
	for i := range n {
		switch from := src[at+i*step:]; size {
		case 1:
			dst[i] = from[0]
		case 4:
			*(*[4]uint8)(dst[4*i:]) = [4]uint8(from)
		default:
			copy(dst[i*size:][:size], from[:size])
		}
	}
}

func reverse(dst, src []uint8, size int) {
	copyPixels(dst, src, len(dst)-size, -size, len(dst)/size, size)
}

func turn(t *row.Turn) {
	for j := range t.Height {
		copyPixels(t.Dst[t.DstAt+j*t.DstStride:], t.Src, t.SrcAt+j*t.Size, t.SrcStride, t.Width, t.Size)
	}
}
