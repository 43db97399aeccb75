package resize

import (
	"image"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A source gives the rows of span. A stage may ask for others, to fill a batch, and those can hold anything.
type source[T pixel.Sample] struct {
	reader *pixel.Reader[T]
	span   image.Rectangle

	// hasColumns says that the image's memory holds the columns of span as they are, and direct that it holds all of span.
	hasColumns, direct bool

	copies  []T
	offsets []int
}

func (s *source[T]) open(reader *pixel.Reader[T], span image.Rectangle) {
	s.reader = reader
	s.span = span
	s.direct = reader.Holds(span)
	s.hasColumns = reader.Pix != nil && span.Min.X >= reader.Covered.Min.X && span.Max.X <= reader.Covered.Max.X
}

// limit returns the row of the span that is nearest to y.
func (s *source[T]) limit(y int32) int { return min(max(int(y), s.span.Min.Y), s.span.Max.Y-1) }

// read sets dst, which has room for pixel.Slack more, to row y.
func (s *source[T]) read(dst []T, y int32) {
	s.reader.Read(dst, s.span.Min.X, s.span.Max.X, s.limit(y))
}

// readRows copies or converts the given rows into dst.
func (s *source[T]) readRows(dst lines, rows []int32) {
	samples, stride := samplesOf[T](dst)
	for i, y := range rows {
		s.read(samples[i*stride:], y)
	}
}

// inPlace finds rows in the image's memory. The caller will load the samples [lo, hi) of each, which take in
// the span and may reach into the rows beside it. It sets s.offsets to where column 0 of each
// row would be, and returns for how many of the first rows those loads stay within the image.
func (s *source[T]) inPlace(rows []int32, lo, hi int) int {
	r, offsets := s.reader, row.Grow(&s.offsets, len(rows))
	if !s.hasColumns {
		return 0
	}
	origin, stride := r.Offset(0, 0), r.Stride
	least := max(-lo, origin+max(r.Covered.Min.Y, s.span.Min.Y)*stride)
	most := min(len(r.Pix)-hi, origin+(min(r.Covered.Max.Y, s.span.Max.Y)-1)*stride)
	for i, y := range rows {
		at := origin + int(y)*stride
		if at < least || at > most {
			at = origin + s.limit(y)*stride
			if at < least || at > most {
				return i
			}
		}
		offsets[i] = at
	}
	return len(rows)
}

// rows returns memory that holds those samples of all the rows, in place if it can, and their offsets.
func (s *source[T]) rows(rows []int32, lo, hi int) (data []T, offsets []int) {
	if s.inPlace(rows, lo, hi) == len(rows) {
		return s.reader.Pix, s.offsets
	}
	stride := paddedBytes((hi-lo)*sizeOf[T]()) / sizeOf[T]()
	data = row.Grow(&s.copies, len(rows)*stride)
	for i, y := range rows {
		s.offsets[i] = i*stride - lo
		s.read(data[s.offsets[i]+s.span.Min.X*s.reader.Channels:], y)
	}
	return data, s.offsets
}

// evenlySpaced returns the rows where they lie, if they are neighbours in the image and that has so many samples to spare around them.
func (s *source[T]) evenlySpaced(rows []int32, spare int) (l lines, ok bool) {
	r, top, bottom := s.reader, int(rows[0]), int(rows[len(rows)-1])
	if !s.direct || top < s.span.Min.Y || bottom >= s.span.Max.Y {
		return l, false
	}
	for i, y := range rows {
		if int(y) != top+i {
			return l, false
		}
	}
	first := r.Offset(s.span.Min.X, top)
	l = lines{memory: pixel.BytesOf(r.Pix), first: first * sizeOf[T](), stride: r.Stride * sizeOf[T]()}
	return l, first >= spare && r.Offset(s.span.Max.X, bottom)+spare <= len(r.Pix)
}

// ahead returns the distance to the row that comes so many later, for prefetching; or 0 if the source fits the caches near by.
func (s *source[T]) ahead(rows int) int {
	const cached = 1 << 22
	if !s.hasColumns || len(s.reader.Pix)*sizeOf[T]() < cached {
		return 0
	}
	return rows * s.reader.Stride
}
