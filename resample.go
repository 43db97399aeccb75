package resample

import (
	"context"
	"fmt"
	"image"
	"math"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/warp"
	"github.com/resample/resample/kernels"
)

// Resize resizes all of src onto all of dst.
//
// src may be any image. dst may be any standard image with a Set method, a
// *Buffer, or any other [image/draw.Image]. It may be an *image.YCbCr if src is
// one, unless LinearLight or BicubicMonotone is asked for; the planes are then
// resized one by one.
func Resize(dst, src image.Image, o *Options) error {
	j := engine.TakeJob()
	defer j.Release()
	if err := describeBoth(j, dst, src); err != nil {
		return err
	}
	return resizeOnce(j, j.Src.Frame(), o)
}

func describeBoth(j *engine.Job, dst, src image.Image) error {
	if err := describe(&j.Dst, dst, "destination"); err != nil {
		return err
	}
	return describe(&j.Src, src, "source")
}

func resizeOnce(j *engine.Job, sr image.Rectangle, o *Options) error {
	s, err := o.settle(j.Dst.Frame(), sr, EdgeRenormalize)
	if err != nil {
		return err
	}
	s.Endless = j.Src.Kind == pixel.Uniform
	if err := j.OneShot.SetResize(&s, true); err != nil {
		return err
	}
	return j.Run(context.Background(), &j.OneShot)
}

// Warp fills dst from src through m. It takes the same images as [Resize],
// but cannot write an *image.YCbCr.
func Warp(dst, src image.Image, m Map, o *Options) error {
	j := engine.TakeJob()
	defer j.Release()
	if err := describeBoth(j, dst, src); err != nil {
		return err
	}
	s, err := o.settle(j.Dst.Frame(), j.Src.Frame(), EdgeBackground)
	if err != nil {
		return err
	}
	s.Endless = j.Src.Kind == pixel.Uniform
	if err := j.OneShot.SetWarp(&s, warp.Map(m), true); err != nil {
		return err
	}
	return j.Run(context.Background(), &j.OneShot)
}

// Fit returns src resized to the largest size within w×h that has the same
// aspect, which may enlarge it. A w or h of 0 leaves that axis free.
//
// The result's bounds start at (0, 0). Its type is that of src where that can
// hold it: *image.NYCbCrA gives *image.NRGBA, *image.Paletted and *image.CMYK
// give *image.RGBA, and types unknown to this package give *image.RGBA64.
func Fit(src image.Image, w, h int, o *Options) (image.Image, error) {
	if w < 0 || h < 0 || w == 0 && h == 0 {
		return nil, fmt.Errorf("%w: cannot fit within %d×%d", ErrEmpty, w, h)
	}
	return resizeNew(src, o, func(sr image.Rectangle) (image.Point, image.Rectangle) {
		sw, sh := sr.Dx(), sr.Dy()
		if h == 0 || w != 0 && float64(w)*float64(sh) <= float64(h)*float64(sw) {
			return image.Pt(w, scaleSide(w, sh, sw)), sr
		}
		return image.Pt(scaleSide(h, sw, sh), h), sr
	})
}

// Fill returns src resized to exactly w×h. To keep the aspect it first crops
// src about its centre, to whole pixels. The result is typed as for [Fit].
func Fill(src image.Image, w, h int, o *Options) (image.Image, error) {
	if w <= 0 || h <= 0 {
		return nil, fmt.Errorf("%w: cannot fill %d×%d", ErrEmpty, w, h)
	}
	return resizeNew(src, o, func(sr image.Rectangle) (image.Point, image.Rectangle) {
		kept := image.Pt(min(sr.Dx(), scaleSide(sr.Dy(), w, h)), min(sr.Dy(), scaleSide(sr.Dx(), h, w)))
		return image.Pt(w, h), image.Rectangle{Max: kept}.Add(sr.Min).Add(sr.Size().Sub(kept).Div(2))
	})
}

// scaleSide returns n×num/den, rounded. It is at least 1, and at most just past the limit.
func scaleSide(n, num, den int) int {
	return int(min(max(1, math.Round(float64(n)*float64(num)/float64(den))), maxSide+1))
}

// resizeNew resizes into a new image. shape gives its size, and the part of src to use.
func resizeNew(src image.Image, o *Options, shape func(sr image.Rectangle) (image.Point, image.Rectangle)) (image.Image, error) {
	j := engine.TakeJob()
	defer j.Release()
	s, err := describeSource(&j.Src, src, o, EdgeRenormalize)
	if err != nil {
		return nil, err
	}
	size, sr := shape(j.Src.Frame())
	dst, err := newResult(&j.Src, size, resultNeeds{interleaved: s.Linear || s.Method.Kernel == kernels.BicubicMonotone})
	if err == nil {
		err = describe(&j.Dst, dst, "destination")
	}
	if err == nil {
		err = resizeOnce(j, sr, o)
	}
	if err != nil {
		return nil, err
	}
	return dst, nil
}

// describeSource checks src and o before a result is allocated.
func describeSource(m *pixel.Image, src image.Image, o *Options, defaultEdge Edge) (engine.Settings, error) {
	if err := describe(m, src, "source"); err != nil {
		return engine.Settings{}, err
	}
	return o.settle(image.Rectangle{}, m.Frame(), defaultEdge)
}

// Rotate returns src turned counter-clockwise, on a canvas that has grown to
// hold it. With an interpolating kernel, a multiple of 90° is an exact copy.
//
// The result is typed as for [Fit], except that *image.YCbCr gives
// *image.RGBA, and so does gray (*image.RGBA64 for 16 bits) if the corners
// show a background that gray cannot hold.
func Rotate(src image.Image, degrees float64, o *Options) (image.Image, error) {
	j := engine.TakeJob()
	defer j.Release()
	s, err := describeSource(&j.Src, src, o, EdgeBackground)
	if err != nil {
		return nil, err
	}
	if err := checkLimits(j.Src.Rect, "source"); err != nil { // no canvas holds an *image.Uniform
		return nil, err
	}
	if math.IsNaN(degrees) || math.IsInf(degrees, 0) {
		return nil, fmt.Errorf("%w: the angle is %g", ErrMap, degrees)
	}
	sr, turn := j.Src.Rect, Rotation(degrees, 0, 0)
	w, h, cos, sin := float64(sr.Dx()), float64(sr.Dy()), math.Abs(turn[0]), math.Abs(turn[1])
	side := func(v float64) int { return int(math.Ceil(v - 1e-6)) } // less is rounding
	size := image.Pt(side(exact.Dot2(w, cos, h, sin)), side(exact.Dot2(w, sin, h, cos)))

	mode, background := s.Method.Edge, s.Background
	if mode == edge.Keep {
		background = pixel.Color{} // what a new image holds
	}
	gray := background.Opaque() && background[0] == background[1] && background[1] == background[2]
	dst, err := newResult(&j.Src, size, resultNeeds{interleaved: true, color: cos != 0 && sin != 0 && !mode.Repeats() && !gray})
	if err != nil {
		return nil, err
	}
	m := Compose(
		Translation(-float64(sr.Min.X)-float64(w/2), -float64(sr.Min.Y)-float64(h/2)),
		turn,
		Translation(float64(size.X)/2, float64(size.Y)/2),
	)
	if err := Warp(dst, src, Affine(m), o); err != nil {
		return nil, err
	}
	return dst, nil
}
