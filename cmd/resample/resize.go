package main

import (
	"cmp"
	"errors"
	"image"
	"math"

	"github.com/spf13/pflag"
	"golang.org/x/image/math/f64"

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
	if r.fill {
		return r.spec.of(w, h)
	}
	return r.whole(w, h).of(w, h)
}

// whole returns what all of a w×h picture is scaled to, before any crop.
func (r resizing) whole(w, h float64) sizeSpec {
	if r.fit || r.fill {
		return r.spec.oneSide(w, h, r.fit)
	}
	return r.spec
}

func (r resizing) resolution(src picture.Picture, _ picture.Warn) container.Resolution {
	w, h := sides(src.Size())
	return src.Resolution.Scaled(r.whole(w, h).factors(w, h))
}

// apply resizes the picture as it is stored, and turns what comes of that.
func (r resizing) apply(src picture.Picture, size image.Point, o resample.Options, format container.Format) (image.Image, error) {
	from, to := src.Image.Bounds(), image.Rectangle{Max: src.Turn.Size(size)}
	corner, extent := r.place(src, size)
	canvas := picture.Canvas{Size: size, Turn: src.Turn}
	if o.Edge == resample.EdgeBackground {
		canvas.Backdrop = o.Background
	}
	planes, byPlanes := src.Image.(*image.YCbCr)
	byPlanes = byPlanes && canvas.Backdrop == nil && !o.LinearLight && o.Kernel != kernels.BicubicMonotone
	if byPlanes && format == container.JPEG && extent == vector(to.Max) {
		return picture.ResizePlanes(planes, src.Turn, size, &o)
	}
	w, h := sides(from.Size())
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
		plan, err = resample.PlanWarp(to, from, resample.Affine(f64.Aff3{extent[0] / w, 0, corner[0], 0, extent[1] / h, corner[1]}), &o)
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

// place returns where the whole stored picture goes, in whole pixels, on a result
// that lies the same way. To fill, it overhangs: the crop then need not fall
// between source pixels.
func (r resizing) place(src picture.Picture, size image.Point) (corner, extent f64.Vec2) {
	var low f64.Vec2
	high := vector(size)
	if w, h := sides(src.Size()); r.fill {
		scale, _ := r.whole(w, h).factors(w, h)
		for i, side := range []float64{w, h} {
			spare := math.Round(side*scale) - high[i]
			low[i] = -math.Floor(spare / 2)
			high[i] += spare + low[i]
		}
	}
	a, b := src.Turn.Stored(low, size), src.Turn.Stored(high, size)
	return f64.Vec2{min(a[0], b[0]), min(a[1], b[1])}, f64.Vec2{math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1])}
}
