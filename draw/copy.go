package draw

import "image"

// Copy draws the rectangle sr of src, unscaled, with its corner at dp.
func Copy(dst Image, dp image.Point, src image.Image, sr image.Rectangle, op Op, opts *Options) {
	copyPixels(dst, dp, src, &sr, op, opts)
}

func copyPixels(dst Image, dp image.Point, src image.Image, sr *image.Rectangle, op Op, opts *Options) {
	var dr image.Rectangle
	dr.Min, dr.Max.X, dr.Max.Y = dp, dp.X+sr.Dx(), dp.Y+sr.Dy()
	switch {
	case !usable(sr) || !usable(&dr):
	case opts == nil || opts.DstMask == nil && inRange(opts.SrcMaskP):
		drawSafely(dst, &dr, src, sr.Min, opts, op)
	default:
		nearest.method().scale(dst, &dr, src, sr, op, opts, nil)
	}
}

// drawSafely is DrawMask through the SrcMask of opts, which may be nil. It gives up
// on a malformed image. Checking takes as long as a small copy, so it waits for a
// panic. Any other panic goes on.
func drawSafely(dst Image, r *image.Rectangle, src image.Image, sp image.Point, opts *Options, op Op) {
	finished, masked := false, opts != nil && opts.SrcMask != nil
	defer func() {
		if !finished && (malformed(dst) || malformed(src) || masked && malformed(opts.SrcMask)) {
			_ = recover()
		}
	}()
	if masked {
		DrawMask(dst, *r, src, sp, opts.SrcMask, sp.Add(opts.SrcMaskP), op)
	} else if !moveBytes(dst, r, src, r.Min.Sub(sp), op) {
		DrawMask(dst, *r, src, sp, nil, image.Point{}, op)
	}
	finished = true
}

// moveBytes is Draw for the calls that only copy or fill 8-bit pixels, and reports
// whether this is one. They are so quick that our checks on top of Draw's would show.
func moveBytes(dst Image, r *image.Rectangle, src image.Image, by image.Point, op Op) bool {
	switch s := src.(type) {
	case *image.Uniform:
		if d, ok := dst.(*image.RGBA); ok {
			if c := unpack(pack(s.RGBA())); op == Src || op == Over && c.A == full {
				fillRows(d, r, by, [4]uint8{uint8(c.R >> 8), uint8(c.G >> 8), uint8(c.B >> 8), uint8(c.A >> 8)})
				return true
			}
		}
	case *image.RGBA:
		if d, ok := dst.(*image.RGBA); ok && op == Src {
			copyRows(d, r, s, by)
			return true
		}
	case *image.NRGBA:
		if d, ok := dst.(*image.NRGBA); ok && op == Src {
			copyRows((*image.RGBA)(d), r, (*image.RGBA)(s), by)
			return true
		}
	}
	return false
}

// common returns the part of r that lies in dst, and in src once that is moved.
func common(r, dst, src *image.Rectangle, by image.Point) (left, top, width, height int) {
	left, top = max(r.Min.X, dst.Min.X, src.Min.X+by.X), max(r.Min.Y, dst.Min.Y, src.Min.Y+by.Y)
	right, bottom := min(r.Max.X, dst.Max.X, src.Max.X+by.X), min(r.Max.Y, dst.Max.Y, src.Max.Y+by.Y)
	if left >= right || top >= bottom {
		return 0, 0, 0, 0
	}
	return left, top, right - left, bottom - top
}

func fillRows(dst *image.RGBA, r *image.Rectangle, by image.Point, v [4]uint8) {
	left, top, width, height := common(r, &dst.Rect, &endless, by)
	if height == 0 {
		return
	}
	first := dst.PixOffset(left, top)
	for rest := dst.Pix[first:][:4*width]; len(rest) >= 4; rest = rest[4:] {
		*(*[4]uint8)(rest) = v
	}
	copyLines(dst.Pix, dst.Pix, first+dst.Stride, first, dst.Stride, 0, 4*width, height-1)
}

func copyRows(dst *image.RGBA, r *image.Rectangle, src *image.RGBA, by image.Point) {
	left, top, width, height := common(r, &dst.Rect, &src.Rect, by)
	to, from, toStep, fromStep := dst.PixOffset(left, top), src.PixOffset(left-by.X, top-by.Y), dst.Stride, src.Stride
	if by.Y > 0 { // within one image, rows that move down go last first
		to, from, toStep, fromStep = to+(height-1)*toStep, from+(height-1)*fromStep, -toStep, -fromStep
	}
	copyLines(dst.Pix, src.Pix, to, from, toStep, fromStep, 4*width, height)
}

func copyLines(dst, src []uint8, to, from, toStep, fromStep, length, count int) {
	for range count {
		copy(dst[to:to+length], src[from:from+length])
		to, from = to+toStep, from+fromStep
	}
}

func malformed(m image.Image) bool {
	var s surface
	return !s.open(m) || !s.withinPalette()
}
