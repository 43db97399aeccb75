package pixel

import (
	"image"
	"reflect"
	"unsafe"
)

// A region is the memory of a rectangle: rows of width bytes.
type region struct {
	start, end    uintptr
	stride, width uintptr
}

func (p *Plane) region(bounds, r image.Rectangle, size int) region {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(p.Pix))) + uintptr((r.Min.Y-bounds.Min.Y)*p.Stride+(r.Min.X-bounds.Min.X)*size)
	width := uintptr(r.Dx() * size)
	return region{start, start + uintptr((r.Dy()-1)*p.Stride) + width, uintptr(p.Stride), width}
}

func (a region) overlaps(b region) bool {
	if a.start > b.start {
		a, b = b, a
	}
	if b.start >= a.end {
		return false
	}
	if a.stride != b.stride {
		return true
	}
	// Parts of one image may lie side by side.
	column := (b.start - a.start) % a.stride
	return column < a.width || column+b.width > a.stride
}

// regions appends the memory that holds r.
func (m *Image) regions(list []region, r image.Rectangle) []region {
	list = append(list, m.region(m.Rect, r, m.Size()))
	if m.Kind == YCbCr {
		bounds, cells := Cells(m.Rect, m.Sub), Cells(r, m.Sub)
		list = append(list, m.Cb.region(bounds, cells, 1), m.Cr.region(bounds, cells, 1))
	}
	if m.A.Pix != nil {
		list = append(list, m.A.region(m.Rect, r, 1))
	}
	return list
}

// Overlap reports whether writing part dr of dst can change part sr of src.
// Both lie within their images. Of types that hide their memory it only
// knows whether they are the same image.
func Overlap(dst *Image, dr image.Rectangle, src *Image, sr image.Rectangle) bool {
	if sr.Empty() || src.Kind == Uniform {
		return false
	}
	if dst.Kind == Other || src.Kind == Other {
		return dst.Kind == src.Kind && dr.Overlaps(sr) && sameImage(dst.Source, src.Source)
	}
	var written, read [4]region
	for _, a := range dst.regions(written[:0], dr) {
		for _, b := range src.regions(read[:0], sr) {
			if a.overlaps(b) {
				return true
			}
		}
	}
	return false
}

func sameImage(a, b image.Image) bool {
	va, vb := reflect.ValueOf(a), reflect.ValueOf(b)
	if va.Type() != vb.Type() {
		return false
	}
	// Values that cannot be compared hold slices, which they may share. Asking
	// allocates, so pointers, which always can, are spared it.
	return va.Kind() != reflect.Pointer && (!va.Comparable() || !vb.Comparable()) || a == b
}

func (p *Plane) detach(bounds, r image.Rectangle, size int) {
	width := r.Dx() * size
	// The array is of float32, so that it is aligned for every depth.
	pix := unsafe.Slice((*uint8)(unsafe.Pointer(&make([]float32, width*r.Dy()/4+1)[0])), width*r.Dy())
	for y := range r.Dy() {
		copy(pix[y*width:][:width], p.Pix[(r.Min.Y+y-bounds.Min.Y)*p.Stride+(r.Min.X-bounds.Min.X)*size:])
	}
	*p = Plane{pix, width}
}

// Detach makes m describe a private copy of its part r, which is not empty.
func (m *Image) Detach(r image.Rectangle) {
	switch m.Detached = true; m.Kind {
	case Other:
		copied := image.NewRGBA64(r)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				copied.SetRGBA64(x, y, colorAt(m.Source, x, y).RGBA64())
			}
		}
		m.Kind, m.WasOther, m.BigEndian, m.Plane, m.Rect = Packed, true, true, Plane{copied.Pix, copied.Stride}, r
		return
	case YCbCr:
		bounds, cells := Cells(m.Rect, m.Sub), Cells(r, m.Sub)
		m.Cb.detach(bounds, cells, 1)
		m.Cr.detach(bounds, cells, 1)
		if m.A.Pix != nil {
			m.A.detach(m.Rect, r, 1)
		}
	}
	m.detach(m.Rect, r, m.Size())
	m.Rect = r
}
