package tensor

import (
	"fmt"
	"image"

	"golang.org/x/image/math/f64"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pillow"
	"github.com/resample/resample/internal/resize"
	"github.com/resample/resample/internal/row"
)

const (
	// The tensor is made in tiles of bytes that stay in the cache. Each has whole batches of rows.
	tileWidth, tilePixels = 2048, 1 << 16

	// A pixel of a tile is gray, or RGB and a fourth byte that means nothing.
	graySize, colourSize = 1, 4
)

// A writer is one call in progress. Writers are pooled, with their tables and scratch.
type writer struct {
	source source
	pillow pillow.Resizer
	packer packer
	tile   []uint8
}

// A reader stores the pixels of r in dst.
type reader func(dst []uint8, stride int, r image.Rectangle) error

func (w *writer) write(dst values, src image.Image, s *Spec) (f64.Aff3, error) {
	ops, err := row.Default()
	if err != nil {
		return f64.Aff3{}, err
	}
	if err := w.source.open(ops, src, s); err != nil {
		return f64.Aff3{}, err
	}
	if w.source.overlaps(dst.memory) {
		return f64.Aff3{}, fmt.Errorf("%w: the tensor shares memory with the picture", resample.ErrLayout)
	}
	frame, whole := w.source.frame(), image.Rect(0, 0, s.Width, s.Height)
	placed, err := s.place(frame.Size())
	if err != nil {
		return f64.Aff3{}, err
	}
	live := placed.Intersect(whole)
	part := live.Sub(placed.Min)

	// The picture goes first, since only its first tile can fail.
	w.packer.open(ops, dst, s)
	size := w.source.size
	if s.Pillow {
		w.source.convert()
		w.pillow.Open(ops, &w.source, size, frame.Size(), placed.Size(), part, s.Kernel)
		err = w.copy(part, placed.Min, w.pillow.Columns(), size, w.pillow.Read)
	} else if err = w.source.resize(placed.Size(), part, s.Kernel, !s.PointSample); err == nil {
		err = w.copy(part, placed.Min, tileWidth, size, w.source.Read)
	}
	for _, padding := range resize.Around(whole, live) {
		if err == nil {
			err = w.copy(padding, image.Point{}, tileWidth, colourSize, w.source.readBackground)
		}
	}
	if err != nil {
		return f64.Aff3{}, err
	}
	return matrix(placed, frame), nil
}

// copy packs the pixels of r, moved by offset, in tiles of at most so many columns.
func (w *writer) copy(r image.Rectangle, offset image.Point, columns, pixelSize int, read reader) error {
	if r.Empty() {
		return nil
	}
	across := (r.Dx()-1)/min(columns, tileWidth) + 1
	width := (r.Dx()-1)/across + 1 // evenly, so that no tile is too narrow for vector code
	height := row.RoundUp(tilePixels / width)
	for x := r.Min.X; x < r.Max.X; x += width {
		for y := r.Min.Y; y < r.Max.Y; y += height {
			tile := image.Rect(x, y, x+width, y+height).Intersect(r)
			stride := pixelSize * tile.Dx()
			if err := read(row.Grow(&w.tile, stride*tile.Dy()), stride, tile); err != nil {
				return err
			}
			w.packer.pack(w.tile, pixelSize, tile.Add(offset))
		}
	}
	return nil
}

// close ends w's hold on the caller's memory.
func (w *writer) close() {
	w.source.close()
	w.packer.dst = values{}
}
