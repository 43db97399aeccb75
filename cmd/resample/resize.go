package main

import (
	"cmp"
	"errors"
	"image"
	"math"

	"github.com/spf13/pflag"
	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/kernels"
)

var resizeCommand = transformCommand(command{
	name:    "resize",
	summary: "shrink or enlarge",
	about: `Shrinks or enlarges pictures. A size with both sides stretches the picture to
it, unless --fit or --fill keeps the aspect. With --shrink-only, a picture that
is too small to fill the size is only cropped to its shape.`,
	examples: []string{
		"--size 800x photo.jpg small.jpg",
		"--size 256x256 --fill portrait.png avatar.png",
		"--size 256x256 --fill --focus 0.5,0.2 standing.jpg face.jpg",
		"--size 400% --kernel nearest sprite.gif big.png",
		"--size 1600x1600 --fit --shrink-only --out-dir web holiday/",
		"--size 50% --format png - - <in.webp >out.png",
	},
}, "--size SIZE", "renormalize", func(flags *pflag.FlagSet) func() (operation, error) {
	r := resizing{focus: f64.Vec2{0.5, 0.5}}
	parsedFlag(flags, &r.spec, "size", "the new `SIZE`: 800x600, 800x, x600 or 50%", parseSize)
	flags.BoolVar(&r.fit, "fit", false, "be the largest that fits inside the size")
	flags.BoolVar(&r.fill, "fill", false, "cover the size, and crop what is over")
	parsedFlag(flags, &r.focus, "focus", "with --fill, bring the point `X,Y`, in fractions of the picture, as near the middle as fits (default 0.5,0.5)", parseFocus)
	flags.BoolVar(&r.shrinkOnly, "shrink-only", false, "never enlarge")
	return func() (operation, error) {
		switch {
		case r.spec == sizeSpec{}:
			return nil, errors.New("--size is required")
		case r.fit && r.fill:
			return nil, errors.New("choose one of --fit and --fill")
		case r.fill && !r.spec.hasBothSides():
			return nil, errors.New("--fill needs a size with both sides, such as 800x600")
		case flags.Changed("focus") && !r.fill:
			return nil, errors.New("--focus needs --fill, since nothing else crops")
		}
		return r, nil
	}
})

func parseFocus(text string) (f64.Vec2, error) {
	v, err := numberList("2: x and y", 2)(text)
	if err != nil {
		return f64.Vec2{}, err
	}
	if min(v[0], v[1]) < 0 || max(v[0], v[1]) > 1 {
		return f64.Vec2{}, errors.New("want fractions from 0 to 1, such as 0.5,0.25")
	}
	return f64.Vec2(v), nil
}

type resizing struct {
	spec                  sizeSpec
	fit, fill, shrinkOnly bool
	focus                 f64.Vec2
}

func (r resizing) size(src image.Point) (image.Point, error) {
	w, h := sides(src)
	if !r.fill {
		return r.whole(w, h).of(w, h)
	}
	// The size gives way, and keeps its shape, where the picture may not grow to cover it.
	width, height := float64(r.spec.width), float64(r.spec.height)
	if share := min(w/width, h/height); r.shrinkOnly && share < 1 {
		return pixelSize(width*share, height*share)
	}
	return r.spec.of(w, h)
}

// whole returns what all of a w×h picture is scaled to, before any crop.
func (r resizing) whole(w, h float64) sizeSpec {
	spec := r.spec
	if r.fit || r.fill {
		spec = spec.oneSide(w, h, r.fit)
	}
	if r.shrinkOnly {
		spec = sizeSpec{min(spec.width, int(w)), min(spec.height, int(h)), min(spec.scale, 1)}
	}
	return spec
}

func (r resizing) resolution(src picture.Picture, _ picture.Warn) container.Resolution {
	w, h := sides(src.Size)
	return src.Resolution.Scaled(r.whole(w, h).factors(w, h))
}

func (r resizing) apply(src picture.Picture, size image.Point, o resample.Options, format container.Format) (image.Image, error) {
	from, to := src.Image.Bounds(), image.Rectangle{Max: size}
	corner, extent := r.place(src.Size, size)
	w, h := sides(src.Size)
	placing := f64.Aff3{extent[0] / w, 0, corner[0], 0, extent[1] / h, corner[1]}
	if from.Size() != src.Size {
		return resizeShrunk(src, to, placing, o)
	}
	canvas := picture.Canvas{Size: size}
	if o.Edge == resample.EdgeBackground {
		canvas.Backdrop = o.Background
	}
	planes, byPlanes := src.Image.(*image.YCbCr)
	byPlanes = byPlanes && canvas.Backdrop == nil && !o.LinearLight && o.Kernel != kernels.BicubicMonotone
	if byPlanes && format == container.JPEG && extent == vector(size) {
		dst := image.NewYCbCr(to, image.YCbCrSubsampleRatio420)
		return dst, resample.Resize(dst, planes, &o)
	}
	var err error
	if 2*extent[0] > w || 2*extent[1] > h { // else blocks of chroma are too small to show
		if src.Image, err = picture.SmoothChroma(src.Image); err != nil {
			return nil, err
		}
	}
	if canvas.Picks = picksPixels(&o, extent == vector(from.Size())); canvas.Picks {
		canvas.Backdrop = nil
	}
	var plan *resample.Plan
	if extent == vector(to.Max) || max(extent[0], extent[1]) <= longestOverhang {
		whole := image.Rect(0, 0, int(extent[0]), int(extent[1])).Add(image.Pt(int(corner[0]), int(corner[1])))
		plan, err = resample.PlanResize(whole, from, &o)
	} else {
		o.Edge = cmp.Or(o.Edge, resample.EdgeRenormalize)
		plan, err = resample.PlanWarp(to, from, resample.Affine(placing), &o)
	}
	if err != nil {
		return nil, err
	}
	return src.Render(plan, canvas)
}

// longestOverhang is the longest side that is resized in order to be cropped. A
// resize has weights for all of it, and a warp only for what is kept; but only
// a resize shrinks a JPEG's planes before it converts them.
const longestOverhang = 1 << 16

// place returns where the whole picture goes on the result, in whole pixels.
// To fill, it overhangs: the crop then need not fall between source pixels.
func (r resizing) place(src, size image.Point) (corner, extent f64.Vec2) {
	extent = vector(size)
	if w, h := sides(src); r.fill {
		scale, _ := r.whole(w, h).factors(w, h)
		for i, side := range []float64{w, h} {
			whole := math.Round(side * scale)
			before := math.Ceil(float64(r.focus[i]*whole) - extent[i]/2 - 0.5) // rounded half down
			corner[i] = -max(0, min(before, whole-extent[i]))
			extent[i] = whole
		}
	}
	return corner, extent
}
