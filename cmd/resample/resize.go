package main

import (
	"context"
	"errors"
	"image"
	"image/color"

	"github.com/spf13/pflag"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/kernels"
)

var resizeCommand = transformCommand(command{
	name:    "resize",
	summary: "shrink or enlarge",
	about: `Shrinks or enlarges pictures. A size with both sides stretches the picture to
it, unless --fit or --fill keeps the aspect.`,
	examples: []string{
		"--size 800x photo.jpg small.jpg",
		"--size 256x256 --fill portrait.png avatar.png",
		"--size 400% --kernel nearest sprite.gif big.png",
		"--size 1600x1600 --fit --out-dir web holiday/",
		"--size 50% --format png - - <in.webp >out.png",
	},
}, "--size SIZE", "renormalize", func(flags *pflag.FlagSet) func() (operation, error) {
	var r resizing
	parsedFlag(flags, &r.spec, "size", "the new `SIZE`: 800x600, 800x, x600 or 50%", parseSize)
	flags.BoolVar(&r.fit, "fit", false, "be the largest that fits inside the size")
	flags.BoolVar(&r.fill, "fill", false, "cover the size, and crop about the centre")
	return func() (operation, error) {
		switch {
		case r.spec == sizeSpec{}:
			return nil, errors.New("--size is required")
		case r.fit && r.fill:
			return nil, errors.New("choose one of --fit and --fill")
		case r.fill && !r.spec.hasBothSides():
			return nil, errors.New("--fill needs a size with both sides, such as 800x600")
		}
		return r, nil
	}
})

type resizing struct {
	spec      sizeSpec
	fit, fill bool
}

func (r resizing) size(src image.Point) (image.Point, error) {
	w, h := sides(src)
	if r.fit {
		return r.spec.oneSide(w, h, true).of(w, h)
	}
	return r.spec.of(w, h)
}

func (r resizing) apply(src picture.Picture, size image.Point, o resample.Options, format container.Format) (image.Image, error) {
	from := src.Image.Bounds()
	whole, err := r.place(from.Size(), size)
	if err != nil {
		return nil, err
	}
	var backdrop color.Color
	if o.Edge == resample.EdgeBackground {
		backdrop = o.Background
	}
	_, byPlanes := src.Image.(*image.YCbCr)
	byPlanes = byPlanes && backdrop == nil && !o.LinearLight && o.Kernel != kernels.BicubicMonotone
	if byPlanes && format == container.JPEG && whole.Size() == size {
		// These are the planes that the encoder stores, so RGB is never visited.
		dst := image.NewYCbCr(whole, image.YCbCrSubsampleRatio420)
		return dst, resample.Resize(dst, src.Image, &o)
	}
	if 2*whole.Dx() > from.Dx() || 2*whole.Dy() > from.Dy() { // else blocks of chroma are too small to show
		if src.Image, err = picture.SmoothChroma(src.Image); err != nil {
			return nil, err
		}
	}
	plan, err := resample.PlanResize(whole, from, &o)
	if err != nil {
		return nil, err
	}
	dst := src.Canvas(size, backdrop)
	return dst, plan.Run(context.Background(), dst, src.Image)
}

// place returns where the whole picture goes on a result of the given size.
// To fill, it overhangs: the crop then need not fall between source pixels.
func (r resizing) place(src, size image.Point) (image.Rectangle, error) {
	if !r.fill {
		return image.Rectangle{Max: size}, nil
	}
	w, h := sides(src)
	cover, err := r.spec.oneSide(w, h, false).of(w, h)
	return image.Rectangle{Max: cover}.Sub(cover.Sub(size).Div(2)), err
}
