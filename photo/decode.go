package photo

import (
	"cmp"
	"context"
	"fmt"
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/decoder"
)

// Decode returns the whole picture, upright; of an animation, the first frame. Its type is the decoder's.
//
// ctx ends the decoding of a JPEG within a few milliseconds. Other decoders run to their end.
func (f *File) Decode(ctx context.Context) (image.Image, error) {
	return f.upright(f.decode(ctx, decoder.Options{}))
}

// DecodeFor returns it upright, and as small as still serves a resize of all of it to w×h.
// A w or h of 0 asks nothing of that axis. Only a JPEG gets smaller, by 2, 4 or 8, and
// its chroma less than its luma, so that it converts well to RGB.
//
// toFull takes its coordinates to those of Decode's result. Where a side is no multiple of
// the reduction, m's first or last pixel reaches past the picture.
func (f *File) DecodeFor(ctx context.Context, w, h int) (m image.Image, toFull f64.Aff3, err error) {
	if w < 0 || h < 0 || w == 0 && h == 0 {
		return nil, toFull, fmt.Errorf("photo: %w: cannot serve %d×%d", resample.ErrEmpty, w, h)
	}
	side := f.sideFor(max(f.scales(w, h)))
	m, err = f.upright(f.decode(ctx, decoder.Options{Side: side, FullChroma: true}))
	if m == nil {
		return nil, toFull, err
	}
	// The excess lies at the far end of a stored side, which a flip brings to the near end.
	step := 8 / side
	excess := f.turn.Size(m.Bounds().Size()).Mul(step).Sub(f.stored)
	var before image.Point
	if f.turn.FlipX {
		before.X = excess.X
	}
	if f.turn.FlipY {
		before.Y = excess.Y
	}
	before = f.turn.Size(before)
	return m, f64.Aff3{float64(step), 0, float64(-before.X), 0, float64(step), float64(-before.Y)}, err
}

// upright takes an image that may come with an error.
func (f *File) upright(m image.Image, damage error) (image.Image, error) {
	if m == nil {
		return nil, damage
	}
	m, err := f.turn.Upright(m)
	if err != nil {
		return nil, err
	}
	return m, damage
}

// decode returns the picture as it is stored. The options are for a JPEG.
func (f *File) decode(ctx context.Context, o decoder.Options) (image.Image, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if f.jpeg == nil {
		m, err := f.decodeOther()
		if err := cmp.Or(ctx.Err(), f.explain(err)); err != nil {
			return nil, err
		}
		return m, nil
	}
	picture, damage := decoder.Decode(ctx, f.data, o)
	if picture == nil {
		return nil, f.explain(damage)
	}
	m, err := picture.Image()
	if err != nil {
		return nil, err
	}
	return m, f.explain(damage)
}
