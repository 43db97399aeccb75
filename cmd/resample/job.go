package main

import (
	"errors"
	"fmt"
	"image"
	"math"
	"os"

	"github.com/resample/resample"
	"github.com/resample/resample/cmd/resample/internal/picture"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/kernels"
)

// An operation is what a command does to each picture.
type operation interface {
	// size returns the size of the result for an upright picture of size src.
	// It is separate from apply so that limits are checked before anything is allocated.
	size(src image.Point) (image.Point, error)

	// resolution returns that of the result.
	resolution(src picture.Picture, warn picture.Warn) container.Resolution

	// apply returns the upright result, which will be written in the given format.
	apply(src picture.Picture, size image.Point, o resample.Options, format container.Format) (image.Image, error)
}

// A job is one input and its output.
type job struct {
	in, out string
	format  container.Format // "" to follow the input
	err     error            // why it cannot be done, if that is known beforehand
	inPlace bool             // out is in, as is found once that is open
}

// A runner does the jobs of one command line.
type runner struct {
	settings
	op     operation
	memory *budget
	report *reporter
}

func (s *settings) runOne(op operation, in, out string) error {
	format, err := s.outputFormat(out)
	if err != nil {
		return err
	}
	if in == standardStream && isTerminal(os.Stdin) {
		return misusef("standard input is a terminal; pipe a picture in, or name a file")
	}
	if info, err := os.Stat(in); in != standardStream && err == nil && info.IsDir() {
		return misusef("%s is a folder; name a file, or use --out-dir", in)
	}
	return s.runJobs(op, []job{{in: in, out: out, format: format}}, newBudget(memoryBudget()))
}

func (r *runner) do(j job) (err error) {
	// One bad file must not stop the rest, even if it trips up a decoder.
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	if j.err != nil {
		return j.err
	}
	f := os.Stdin
	if j.in != standardStream {
		if f, err = os.Open(j.in); err != nil {
			return err
		}
		defer func() { _ = f.Close() }() // it was only read
	}
	apart := os.Getenv(apartVariable)
	j.inPlace = isFile(f, j.out) || apart == apartInPlace
	if j.inPlace && !r.force {
		return fmt.Errorf("the output %s would replace this input; add --force to allow that", j.out)
	}
	src, err := picture.Open(f)
	if err != nil {
		return err
	}
	if err := r.checkPixels("the picture", src.Size); err != nil {
		return err
	}
	need := r.memoryFor(src)
	if need > math.MaxInt {
		return fmt.Errorf("it needs about %d MiB, which is too much for a 32-bit program", need>>20)
	}
	if j.format == "" {
		j.format = formatLike(src.Format)
	}
	defer r.memory.reserve(need)()
	if need > r.memory.total && apart == "" {
		if err := r.convertApart(src, j); !errors.Is(err, errCannotStart) {
			return err
		}
	}
	return r.convert(src, j)
}

// convert decodes, transforms and writes one picture.
func (r *runner) convert(src *picture.Source, j job) error {
	warn := func(message string) { r.report.warn(j.in, message) }
	var shrink picture.Shrinker
	if op, ok := r.op.(resizing); ok && j.format == container.JPEG { // only a lossy result may be a little off
		shrink = op.shrinker(&r.options)
	}
	p, err := src.Decode(warn, shrink)
	if err != nil {
		return err
	}
	if j.inPlace && p.Partial {
		return errors.New("it holds more than one picture, and replacing it would lose the rest; name another output")
	}
	size, err := r.op.size(p.Size)
	if err != nil {
		return err
	}
	if err := r.checkPixels("the result", size); err != nil {
		return err
	}
	encoding := r.encoding(j.format)
	if err := encoding.Check(size); err != nil {
		return err
	}
	options := r.options
	options.Background = r.background
	if !encoding.KeepsAlpha() {
		options.Background = encoding.Matte
	}
	result := picture.Picture{Gray: p.Gray, OneBit: p.OneBit, Tags: p.Tags}
	result.Resolution = r.op.resolution(p, warn)
	if !p.Resolution.Square() && !encoding.KeepsShape(result.Resolution) {
		warn(fmt.Sprintf("its pixels are not square (%s), which a %s cannot say; it will look squashed", result.Resolution, j.format))
	}
	if result.Image, err = r.op.apply(p, size, options, j.format); err != nil {
		return err
	}
	return save(j.out, encoding, result, warn)
}

// picksPixels reports whether a job blends nothing. If it is aligned, so that
// pixels land on pixels, any kernel that does not blur gives way to the nearest.
func picksPixels(o *resample.Options, aligned bool) bool {
	if aligned && o.Kernel.At(0) == 1 && o.Kernel.At(1) == 0 {
		o.Kernel = kernels.Nearest
	}
	return o.Kernel == kernels.Nearest
}

func (r *runner) checkPixels(what string, size image.Point) error {
	if area(size) > r.maxPixels {
		return fmt.Errorf("%s has %d pixels (%dx%d), more than the %d that --max-pixels allows", what, area(size), size.X, size.Y, r.maxPixels)
	}
	return nil
}

// memoryFor estimates the most bytes that a job holds at once.
func (r *runner) memoryFor(src *picture.Source) int64 {
	// The header does not say which way up the picture is.
	var result int64
	for _, size := range []image.Point{src.Size, {src.Size.Y, src.Size.X}} {
		if size, err := r.op.size(size); err == nil && area(size) <= r.maxPixels {
			result = max(result, area(size))
		}
	}
	pixel := int64(4)
	if src.Deep {
		pixel = 8
	}
	// A progressive JPEG's coefficients take the room of three copies, on top
	// of the picture. The result may be copied once to suit its format.
	return src.Length + pixel*(4*area(src.Size)+2*result)
}

// isFile reports whether path names the open file f, by whatever route.
func isFile(f *os.File, path string) bool {
	open, err := f.Stat()
	if err != nil || path == standardStream {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(open, named)
}
