package pixel

import (
	"crypto/subtle"
	"math"
	"slices"

	"github.com/resample/resample/internal/row"
)

// This file changes the layout of floats.

// floatShuffle is row.NewShuffle for channels that are floats.
func floatShuffle(in int, channels ...uint8) *row.Shuffle {
	var order []uint8
	for _, c := range channels {
		if c == row.Opaque {
			order = append(order, c, c, c, c)
		} else {
			order = append(order, 4*c, 4*c+1, 4*c+2, 4*c+3)
		}
	}
	return row.NewShuffle(4*in, order...)
}

var (
	floatsToRGBA = [...]*row.Shuffle{
		Gray:      floatShuffle(1, 0, 0, 0, row.Opaque),
		GrayAlpha: floatShuffle(2, 0, 0, 0, 1),
		RGB:       floatShuffle(3, 0, 1, 2, row.Opaque),
		Alpha:     floatShuffle(1, 0, 0, 0, 0),
	}
	floatsFromRGBA = [...]*row.Shuffle{RGB: floatShuffle(4, 0, 1, 2), Alpha: floatShuffle(4, 3)}

	// A shuffle can only set all the bits of an alpha. These clear the ones that a 1 lacks.
	alphaToOne = BytesOf(slices.Repeat([]float32{0, 0, 0, math.Float32frombits(^math.Float32bits(1))}, piece))
)

// expand sets dst, at most a piece of RGBA pixels, from those of another layout.
func expand(ops *row.Ops, dst, src []float32, from Layout) {
	bytes := BytesOf(dst)
	ops.Shuffle(bytes, BytesOf(src), floatsToRGBA[from])
	if from == Gray || from == RGB {
		subtle.XORBytes(bytes, bytes, alphaToOne) // it is vector code
	}
}

// reduce returns RGBA pixels in another layout. They lie in scratch, and have Slack.
func reduce(ops *row.Ops, scratch *[]float32, src []float32, to Layout) []float32 {
	pixels := len(src) / 4
	dst := row.Grow(scratch, pixels*to.Channels()+Slack)[:pixels*to.Channels()]
	switch to {
	case Gray:
		ops.FloatLuma(dst, src)
	case GrayAlpha:
		luma := dst[pixels:]
		ops.FloatLuma(luma, src)
		for i, v := range luma {
			dst[2*i], dst[2*i+1] = v, src[4*i+3]
		}
	default:
		ops.Shuffle(BytesOf(dst), BytesOf(src), floatsFromRGBA[to])
	}
	return dst
}
