package photo

import (
	"cmp"
	"context"
	"image"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/jpeg/decoder"
	"github.com/resample/resample/internal/reduced"
)

// Thumbnail gives the size and the framing of [resample.Thumbnail], from the upright picture:
// the largest within w×h that keeps the aspect, and never larger than the picture.
// A w or h of 0 leaves that axis free.
//
// A JPEG is decoded whole if o needs every pixel: for PointSample, LinearLight, a kernel that
// never widens, and the edge modes that reflect, wrap or show the background.
func (f *File) Thumbnail(ctx context.Context, w, h int, o *resample.Options) (image.Image, error) {
	x, y := f.scales(w, h)
	box := f.turn.Size(image.Pt(w, h))
	return f.resize(ctx, min(cmp.Or(x, y), cmp.Or(y, x)), o, func(stored image.Image) (image.Image, error) {
		return resample.Thumbnail(stored, box.X, box.Y, o)
	})
}

// FillAt gives the size and the framing of [resample.FillAt], from the upright picture:
// exactly w×h, cropped about the point (fx, fy), in fractions of the picture. Otherwise it is like Thumbnail.
func (f *File) FillAt(ctx context.Context, w, h int, fx, fy float64, o *resample.Options) (image.Image, error) {
	size := f.turn.Size(image.Pt(w, h))
	fx, fy = f.turn.Stored(fx, fy)
	return f.resize(ctx, max(f.scales(w, h)), o, func(stored image.Image) (image.Image, error) {
		return resample.FillAt(stored, size.X, size.Y, fx, fy, o)
	})
}

// resize frames the picture as it is stored, which shrinks it by about scale, and turns the result.
func (f *File) resize(ctx context.Context, scale float64, o *resample.Options, frame func(image.Image) (image.Image, error)) (image.Image, error) {
	o = cmp.Or(o, &resample.Options{})
	b := bands{frame: frame, support: o.Kernel.Support()}
	// Planes of YCbCr keep their subsampling in the result, so their chroma has as much to spare as their luma.
	toPlanes := f.jpeg != nil && f.jpeg.Space() == decoder.YCbCr
	decoding := decoder.Options{Side: 8, FullChroma: !toPlanes, Backend: o.Backend}
	if decoder.Reducible(o) {
		decoding.Side = f.sideFor(scale)
		decoding.Consume = func(rows image.Image) (int, bool) { return b.take(ctx, rows) }
	}
	b.source = reduced.Image{Full: f.stored, Side: decoding.Side, FlipX: f.turn.FlipX, FlipY: f.turn.FlipY}
	last, damage := f.decode(ctx, decoding)
	if last != nil {
		b.take(ctx, last)
	}
	switch {
	case b.err != nil:
		return nil, b.err
	case last == nil:
		return nil, damage
	}
	return f.upright(b.result, damage)
}

// scales returns w and h as shares of the upright picture's.
func (f *File) scales(w, h int) (x, y float64) {
	return float64(w) / float64(f.Size().X), float64(h) / float64(f.Size().Y)
}

// sideFor returns how many pixels of each 8 to decode, for a result at that scale.
func (f *File) sideFor(scale float64) int {
	if f.jpeg == nil {
		return 8
	}
	return decoder.SideFor(scale)
}
