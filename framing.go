package resample

import (
	"fmt"
	"image"
	"math"

	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/reduced"
	"github.com/resample/resample/kernels"
)

// Fit returns src resized to the largest size within w×h that has the same
// aspect, which may enlarge it. A w or h of 0 leaves that axis free.
//
// The result's bounds start at (0, 0). Its type is that of src where that can
// hold it: *image.NYCbCrA gives *image.NRGBA, *image.Paletted and *image.CMYK
// give *image.RGBA, and types unknown to this package give *image.RGBA64.
func Fit(src image.Image, w, h int, o *Options) (image.Image, error) { return fit(src, w, h, true, o) }

// Thumbnail is [Fit] that never enlarges. The result is a new image even if src fits as it is.
func Thumbnail(src image.Image, w, h int, o *Options) (image.Image, error) {
	return fit(src, w, h, false, o)
}

func fit(src image.Image, w, h int, enlarges bool, o *Options) (image.Image, error) {
	if w < 0 || h < 0 || w == 0 && h == 0 {
		return nil, fmt.Errorf("%w: cannot fit within %d×%d", ErrEmpty, w, h)
	}
	return resizeNew(src, o, func(sr image.Rectangle) framing {
		sw, sh := sr.Dx(), sr.Dy()
		switch {
		case !enlarges && (w == 0 || sw <= w) && (h == 0 || sh <= h):
			return framing{size: sr.Size(), sr: sr}
		case h == 0 || w != 0 && float64(w)*float64(sh) <= float64(h)*float64(sw):
			return framing{size: image.Pt(w, scaleSide(w, sh, sw)), sr: sr}
		}
		return framing{size: image.Pt(scaleSide(h, sw, sh), h), sr: sr}
	})
}

// Fill returns src resized to exactly w×h. To keep the aspect it first crops
// src about its centre, to whole pixels. The result is typed as for [Fit].
func Fill(src image.Image, w, h int, o *Options) (image.Image, error) {
	if w <= 0 || h <= 0 {
		return nil, fmt.Errorf("%w: cannot fill %d×%d", ErrEmpty, w, h)
	}
	return resizeNew(src, o, func(sr image.Rectangle) framing {
		kept := image.Pt(min(sr.Dx(), scaleSide(sr.Dy(), w, h)), min(sr.Dy(), scaleSide(sr.Dx(), h, w)))
		return framing{size: image.Pt(w, h), sr: image.Rectangle{Max: kept}.Add(sr.Min).Add(sr.Size().Sub(kept).Div(2))}
	})
}

// FillAt is [Fill] with a crop that is exact to a fraction of a pixel. The point
// (fx, fy), in fractions of src, comes as near the middle as fits; so 0 and 1
// keep a side. The kernel reads the pixels beside the crop too.
func FillAt(src image.Image, w, h int, fx, fy float64, o *Options) (image.Image, error) {
	if w <= 0 || h <= 0 {
		return nil, fmt.Errorf("%w: cannot fill %d×%d", ErrEmpty, w, h)
	}
	if math.IsNaN(fx) || math.IsNaN(fy) {
		return nil, fmt.Errorf("%w: the point to keep is (%g, %g)", ErrOption, fx, fy)
	}
	return resizeNew(src, o, func(sr image.Rectangle) framing {
		f := framing{size: image.Pt(w, h), sr: sr}
		// crop takes n outputs from a side, at the scale of the other axis.
		crop := func(n, side int, focus float64, otherDst, otherSrc int) lut.Crop {
			kept := float64(n) * float64(otherSrc) / float64(otherDst)
			return lut.Crop{From: max(0, min(float64(focus*float64(side))-float64(kept/2), float64(side)-kept)), Src: otherSrc, Dst: otherDst}
		}
		switch wider := float64(float64(sr.Dx())*float64(h)) - float64(float64(sr.Dy())*float64(w)); {
		case wider > 0:
			f.crop[0] = crop(w, sr.Dx(), fx, h, sr.Dy())
		case wider < 0:
			f.crop[1] = crop(h, sr.Dy(), fy, w, sr.Dx())
		}
		return f
	})
}

// scaleSide returns n×num/den, rounded. It is at least 1, and at most just past the limit.
func scaleSide(n, num, den int) int {
	return int(min(max(1, math.Round(float64(n)*float64(num)/float64(den))), pixel.MaxSide+1))
}

// A framing is the size of a result, and the part of the source that it shows.
type framing struct {
	size image.Point
	sr   image.Rectangle
	crop [2]lut.Crop
}

// resizeNew resizes into a new image.
func resizeNew(src image.Image, o *Options, frame func(sr image.Rectangle) framing) (image.Image, error) {
	if photo, ok := src.(*reduced.Image); ok {
		return planReduced(photo, o, frame(image.Rectangle{Max: photo.Full}))
	}
	j := engine.TakeJob()
	defer j.Release()
	s, err := describeSource(&j.Src, src, o, EdgeRenormalize)
	if err != nil {
		return nil, err
	}
	f := frame(j.Src.Frame())
	dst, err := newResult(&j.Src, image.Rectangle{Max: f.size}, needsOfResize(&s))
	if err == nil {
		err = describe(&j.Dst, dst, "destination")
	}
	if err == nil {
		err = resizeOnce(j, f, o)
	}
	if err != nil {
		return nil, err
	}
	return dst, nil
}

func needsOfResize(s *engine.Settings) resultNeeds {
	return resultNeeds{interleaved: s.Linear || s.Method.Kernel == kernels.BicubicMonotone}
}

// planReduced returns a blank result, and leaves in m the plan that fills it.
func planReduced(m *reduced.Image, o *Options, f framing) (image.Image, error) {
	var src pixel.Image
	s, err := describeSource(&src, m.Image, o, EdgeRenormalize)
	if err != nil {
		return nil, err
	}
	s.DR, s.SR, s.Crop = m.ResultBounds(f.size), m.SourceBounds(), m.Crop(f.crop, f.size)
	dst, err := newResult(&src, s.DR, needsOfResize(&s))
	if err != nil {
		return nil, err
	}
	plan := new(Plan)
	m.Plan = plan
	return dst, plan.plan.SetResize(&s, true)
}
