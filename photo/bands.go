package photo

import (
	"context"
	"image"
	"math"

	"github.com/resample/resample/internal/reduced"
)

// bandRows of the result are made at a time: enough to hide the rows that two bands share.
const bandRows = 64

// bands resize a picture as its rows are decoded, so that it is never in memory all at once.
type bands struct {
	frame   func(image.Image) (image.Image, error)
	source  reduced.Image
	support float64 // of the kernel

	result image.Image
	left   image.Rectangle // the part of it still to make
	margin int             // the rows that chroma may need beyond what luma does
	err    error
}

// A divisible is any of package resample's results.
type divisible interface {
	SubImage(image.Rectangle) image.Image
}

// take makes what it can from some rows of the source. It returns the first that it still needs, and whether to go on.
func (b *bands) take(ctx context.Context, rows image.Image) (keep int, ok bool) {
	if b.result == nil && b.err == nil {
		b.err = b.start(rows)
	}
	for b.err == nil && !b.left.Empty() {
		band := b.left
		if have := rows.Bounds().Max.Y; have < b.source.SourceBounds().Max.Y {
			band.Max.Y = min(band.Max.Y, band.Min.Y/bandRows*bandRows+bandRows)
			if needs := b.source.Plan.Needs(band); needs.Max.Y+b.margin > have {
				return b.source.Plan.Needs(b.left).Min.Y - b.margin, true
			}
		}
		part := b.result.(divisible).SubImage(band)
		b.err = b.source.Plan.Run(ctx, part, rows)
		b.left.Min.Y = band.Max.Y
	}
	return math.MaxInt, b.err == nil
}

func (b *bands) start(rows image.Image) (err error) {
	b.source.Image = rows
	if b.result, err = b.frame(&b.source); err != nil {
		return err
	}
	b.left = b.result.Bounds()
	// Halved chroma reaches twice as far as luma, and a cell starts up to a row of the result earlier.
	middle := b.left.Min.Y + b.left.Dy()/2
	reach := b.source.Plan.Needs(image.Rect(b.left.Min.X, middle, b.left.Max.X, middle+1)).Dy()
	b.margin = 2*reach + 2*int(math.Ceil(b.support)) + 2
	return nil
}
