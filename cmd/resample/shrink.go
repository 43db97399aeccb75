package main

import (
	"context"
	"image"
	"math"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/photo"
)

// shrinker returns how to shrink a JPEG while it is decoded, or nil if the options need every pixel.
func (r resizing) shrinker(o *resample.Options) picture.Shrinker {
	if !decoder.Reducible(o) {
		return nil
	}
	return func(f *photo.File) (image.Image, f64.Aff3, error) {
		ctx, full := context.Background(), f.Size()
		size, err := r.size(full)
		if err != nil { // which is reported once the picture is decoded
			size = image.Pt(1, 1)
		}
		_, extent := r.place(full, size)
		if box, ok := thumbnailBox(full, size); ok && extent == vector(size) {
			m, err := f.Thumbnail(ctx, box.X, box.Y, o)
			return m, resample.Scaling(float64(full.X)/extent[0], float64(full.Y)/extent[1]), err
		}
		return f.DecodeFor(ctx, int(min(extent[0], float64(full.X))), int(min(extent[1], float64(full.Y))))
	}
}

// thumbnailBox returns the limit that gives a thumbnail of that size, if it is smaller than the picture and has its aspect.
func thumbnailBox(full, size image.Point) (box image.Point, ok bool) {
	follows := func(side, other, of, otherOf int) bool {
		return side < of && float64(other) == math.Round(float64(side)*float64(otherOf)/float64(of))
	}
	if follows(size.X, size.Y, full.X, full.Y) {
		return image.Pt(size.X, 0), true
	}
	return image.Pt(0, size.Y), follows(size.Y, size.X, full.Y, full.X)
}

// resizeShrunk finishes such a picture. placing is from the whole one to the result.
func resizeShrunk(src picture.Picture, to image.Rectangle, placing f64.Aff3, o resample.Options) (image.Image, error) {
	m := resample.Compose(src.ToFull, placing)
	const rounding = 1e-9
	if src.Image.Bounds() == to && max(math.Abs(m[0]-1), math.Abs(m[4]-1), math.Abs(m[2]), math.Abs(m[5])) < rounding {
		return src.Image, nil
	}
	var dst image.Image = image.NewYCbCr(to, image.YCbCrSubsampleRatio420)
	if src.Gray {
		dst = image.NewGray(to)
	}
	// The sides of the source need not be whole pixels, so this is a warp. The last chroma of an odd side lies half outside.
	o.Edge = resample.EdgeClamp
	return dst, resample.Warp(dst, src.Image, resample.Affine(m), &o)
}
