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
)

// Resize resizes all of src onto all of dst.
//
// src may be any image. dst may be any standard image with a Set method, a
// *Buffer, any other [image/draw.Image], or an *image.YCbCr. That gets the
// colours of [image/color.RGBToYCbCr], over black, and the mean chroma of each cell.
// From another *image.YCbCr its planes are resized one by one instead, unless
// LinearLight or BicubicMonotone is asked for.
func Resize(dst, src image.Image, o *Options) error {
	j := engine.TakeJob()
	defer j.Release()
	if err := describeBoth(j, dst, src); err != nil {
		return err
	}
	return resizeOnce(j, framing{sr: j.Src.Frame()}, o)
}

func describeBoth(j *engine.Job, dst, src image.Image) error {
	if err := describe(&j.Dst, dst, "destination"); err != nil {
		return err
	}
	return describe(&j.Src, src, "source")
}

func resizeOnce(j *engine.Job, f framing, o *Options) error {
	s, err := o.settle(j.Dst.Frame(), f.sr, EdgeRenormalize)
	if err != nil {
		return err
	}
	s.Endless, s.Crop = j.Src.Kind == pixel.Uniform, f.crop
	if err := j.OneShot.SetResize(&s, true); err != nil {
		return err
	}
	return j.Run(context.Background(), &j.OneShot)
}

// Warp fills dst from src through m. It takes the same images as [Resize].
//
// From *image.YCbCr to *image.YCbCr the planes are warped one by one. It goes
// by way of RGB in LinearLight, if a subsampled coordinate is negative, or if
// EdgeWrap or EdgeReflect has a source that is not whole chroma cells.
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
	if err := j.OneShot.SetWarp(&s, m.inner, true); err != nil {
		return err
	}
	return j.Run(context.Background(), &j.OneShot)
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
	if err := engine.CheckLimits(j.Src.Rect, "source"); err != nil { // no canvas holds an *image.Uniform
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
	dst, err := newResult(&j.Src, image.Rectangle{Max: size}, resultNeeds{interleaved: true, color: cos != 0 && sin != 0 && !mode.Repeats() && !gray})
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
