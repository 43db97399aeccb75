package resample

import (
	"errors"
	"fmt"
	"image"
	"image/color"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/engine"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/kernels"
)

// Options adjust a job. The zero value, like a nil *Options, is the defaults.
type Options struct {
	// Kernel is the method of interpolation. The default is kernels.Bicubic.
	Kernel kernels.Kernel

	// PointSample turns off antialiasing: the kernel keeps its own width when
	// shrinking. That is faster, and aliases.
	PointSample bool

	// Edge says what lies outside the source.
	Edge Edge

	// Background is the colour outside the source, or for a Buffer its [Samples].
	// The default is transparent.
	Background color.Color

	// Over composites the result onto the destination instead of replacing it.
	Over bool

	// LinearLight takes integer samples to be sRGB, and filters and composites
	// them in linear light. A Buffer[float32] is taken to be linear already.
	LinearLight bool

	// Workers is the most goroutines that share a job. 0 and 1 mean the caller's
	// alone, and a negative number GOMAXPROCS. Small jobs use fewer. With more
	// than one, a MapFunc, a custom kernel and the methods of an image type
	// unknown to this package are called concurrently.
	Workers int

	// Backend is one of Backends. The default is $RESAMPLE_BACKEND, or else the best.
	Backend string
}

// Samples is a Background for a [Buffer]: a value for each channel, in the
// Buffer's own units. Those are the source's, or if that is no Buffer the
// destination's. NaN is allowed in floats, and reaches only pixels that give it weight.
type Samples [4]float32

// RGBA takes s to be premultiplied RGBA from 0 to 1, as it is in a job with no Buffer.
func (s Samples) RGBA() (r, g, b, a uint32) {
	return colorOfSamples(pixel.ColorOfFloats(s), len(s)).RGBA()
}

// An Edge says what a tap outside the source reads.
type Edge int

const (
	// EdgeDefault is EdgeRenormalize for a resize, and otherwise EdgeBackground.
	EdgeDefault Edge = iota
	// EdgeRenormalize drops the taps outside and rescales the rest. A pixel whose
	// centre maps outside gets the background.
	EdgeRenormalize
	// EdgeClamp repeats the outermost pixels: a a | a b.
	EdgeClamp
	// EdgeReflect mirrors the source: b a | a b.
	EdgeReflect
	// EdgeWrap tiles the source: y z | a b.
	EdgeWrap
	// EdgeBackground reads the background, which gives a smooth outline.
	EdgeBackground
	// EdgeKeep is EdgeRenormalize, but leaves a pixel whose centre maps outside as it was.
	EdgeKeep
)

func (o *Options) orDefault() Options {
	if o == nil {
		return Options{}
	}
	return *o
}

// settle checks the rectangles of a job, and then o.
func (o *Options) settle(dr, sr image.Rectangle, defaultEdge Edge) (s engine.Settings, err error) {
	if dr.Empty() {
		dr = image.Rectangle{}
	}
	if err := errors.Join(engine.CheckLimits(dr, "destination"), engine.CheckSource(sr)); err != nil {
		return s, err
	}
	opts := o.orDefault()
	if opts.Edge < EdgeDefault || opts.Edge > EdgeKeep {
		return s, fmt.Errorf("%w: unknown edge mode %d", ErrOption, opts.Edge)
	}
	if err := engine.CheckKernel(opts.Kernel); err != nil {
		return s, err
	}
	if opts.Edge == EdgeDefault {
		opts.Edge = defaultEdge
	}
	s = engine.Settings{
		DR: dr, SR: sr,
		Method:     lut.Method{Kernel: opts.Kernel, Edge: edge.Mode(opts.Edge), Antialias: !opts.PointSample},
		Background: pixel.ColorOf(opts.Background),
		Over:       opts.Over,
		Linear:     opts.LinearLight,
		Workers:    opts.Workers,
	}
	switch samples := opts.Background.(type) {
	case Samples:
		s.Samples, s.HasSamples = samples, true
	case *Samples:
		s.Samples, s.HasSamples = *samples, true
	}
	s.Ops, err = backend(opts.Backend)
	return s, err
}
