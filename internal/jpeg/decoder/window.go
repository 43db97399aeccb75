package decoder

import "errors"

// errDeclined means that Options.Consume asked to stop.
var errDeclined = errors.New("the decoding was stopped")

// A window is the rows of MCUs that the planes have room for. It is all of them, unless Options.Consume takes them as they come.
type window struct {
	slides    bool
	top, rows int
}

// firstWindow is in rows of the picture. A window grows until it is twice what the consumer keeps.
const firstWindow = 128

// openWindow allocates the planes.
func (d *decoder) openWindow() {
	p, w := d.picture, &d.window
	w.rows = d.header.mcus().Y
	oneScan := !d.header.Progressive && len(d.scan.parts) == len(d.components)
	if d.options.Consume != nil && oneScan && p.isViewable() {
		w.slides, w.rows = true, min(w.rows, firstWindow/p.mcu.Y)
	}
	for i := range p.Planes {
		plane := &p.Planes[i]
		plane.Pix = make([]byte, w.rows*plane.mcu.Y*plane.Stride)
	}
}

// slide makes room for the next row of MCUs, once so many are done. It reports whether to go on.
func (d *decoder) slide(done int) bool {
	p, w := d.picture, &d.window
	if done < w.top+w.rows {
		return true
	}
	keep, ok := d.options.Consume(p.view(done * p.mcu.Y))
	if !ok {
		d.picture = nil
		return false
	}
	top := min(max(keep/p.mcu.Y, w.top), done)
	rows := min(max(w.rows, 2*(done-top)), d.header.mcus().Y-top)
	for i := range p.Planes {
		plane := &p.Planes[i]
		rowBytes := plane.mcu.Y * plane.Stride
		kept := plane.Pix[(top-w.top)*rowBytes : w.rows*rowBytes]
		if rows > w.rows {
			plane.Pix = make([]byte, rows*rowBytes)
		}
		copy(plane.Pix, kept)
		plane.Rect.Min.Y = top * plane.mcu.Y
	}
	w.top, w.rows = top, rows
	return true
}
