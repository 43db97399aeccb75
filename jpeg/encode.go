package jpeg

import (
	"cmp"
	"fmt"
	"image"
	"io"
	"math"
	"sync"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
	"github.com/resample/resample/internal/pixel"
)

// Encode writes m as a baseline JPEG: gray for an *image.Gray, and otherwise
// 4:2:0 with any alpha over black. A nil o means [DefaultQuality].
func Encode(w io.Writer, m image.Image, o *Options) error {
	var e Encoder
	if o != nil {
		e.Quality = max(o.Quality, 1)
	}
	return e.Encode(w, m)
}

// An Encoder has the settings that Options lacks. It is safe for concurrent use.
type Encoder struct {
	Quality    int    // from 1 to 100; 0 is DefaultQuality
	FullChroma bool   // 4:4:4, for text and screenshots
	Optimize   bool   // Huffman tables made for the picture: a smaller file of the same pixels, in nearly twice the time
	Profile    []byte // ICC
}

// Encode is the function [Encode], with e's settings. A side can be at most 65,535 pixels.
// The errors for bad arguments are package resample's, and come before anything is written.
func (e *Encoder) Encode(w io.Writer, m image.Image) error {
	settings := *cmp.Or(e, &Encoder{})
	f := frames.Get().(*frame)
	defer f.release()
	if err := f.start(m, &settings); err != nil {
		return err
	}
	huffman := t81.StandardHuffman
	if settings.Optimize {
		var counts census
		if err := f.eachRun(func(blocks []block) error { counts.add(blocks); return nil }); err != nil {
			return err
		}
		huffman = counts.fit(f.tables())
	}
	out := &f.out
	out.start(w, &huffman, f.tables())
	out.pending = f.appendHeader(out.pending, &huffman, settings.Profile)
	if err := f.eachRun(out.write); err != nil {
		return err
	}
	return out.finish()
}

// A frame is one picture that is being encoded, and scratch for the next.
type frame struct {
	strip
	backend *dct.Backend
	steps   [2]t81.Steps // for luma and for chroma, like the other tables
	forward [2]dct.Forward
	work    dct.Work
	groups  [6]dct.Quantised // of a run of MCUs: up to four for luma, and then Cb and Cr
	blocks  [6 * dct.Lanes]block
	out     writer
}

var frames = sync.Pool{New: func() any { return new(frame) }}

func (f *frame) release() {
	f.source, f.ready, f.plan, f.out.w = nil, nil, nil, nil
	frames.Put(f)
}

// tables returns how many of each kind the file has.
func (f *frame) tables() int { return min(len(f.planes), 2) }

func (f *frame) start(m image.Image, e *Encoder) (err error) {
	if len(e.Profile) > t81.MaxProfileSize {
		return fmt.Errorf("jpeg: %w: the profile has %d bytes, and a file holds %d", resample.ErrTooLarge, len(e.Profile), t81.MaxProfileSize)
	}
	r, err := boundsOf(m)
	if err != nil {
		return err
	}
	if max(r.Dx(), r.Dy()) > math.MaxUint16 {
		return fmt.Errorf("jpeg: %w: the image is %d×%d, and a side can be at most %d", resample.ErrTooLarge, r.Dx(), r.Dy(), math.MaxUint16)
	}
	if f.backend, err = dct.Named(""); err != nil {
		return err
	}
	for i := range f.steps {
		steps := t81.StepsAt(i, min(max(cmp.Or(e.Quality, DefaultQuality), 1), 100))
		if steps != f.steps[i] {
			f.steps[i] = steps
			f.forward[i].SetSteps(&steps)
		}
	}
	return f.strip.start(m, e.FullChroma)
}

// boundsOf checks m, which may be a nil pointer, as package resample does.
func boundsOf(m image.Image) (image.Rectangle, error) {
	var checked pixel.Image
	if err := checked.Describe(m); err != nil {
		return image.Rectangle{}, fmt.Errorf("jpeg: %w", err)
	}
	if checked.Rect.Empty() {
		return image.Rectangle{}, fmt.Errorf("jpeg: %w: the image %v is empty", resample.ErrEmpty, checked.Rect)
	}
	return checked.Rect, nil
}
