package decoder

import (
	"context"
	"image"
	"image/jpeg"
	"io"

	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
)

// decodeScan decodes the data of d.scan, and returns the file after it. Blocks that damage hides stay as they were.
func (d *decoder) decodeScan(ctx context.Context, data []byte) ([]byte, error) {
	s := &d.scan
	d.bits.start(data)
	for y := range s.mcus.Y {
		for x := 0; x < s.mcus.X; x += dct.Lanes {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			count := min(dct.Lanes, s.mcus.X-x)
			if d.header.Progressive {
				d.decodeMCUs(image.Pt(x, y), count)
			} else {
				d.decodeMCUs(image.Point{}, count)
				d.flush(image.Pt(x, y-d.window.top), count)
			}
		}
		if d.window.slides && y+1 < s.mcus.Y && !d.slide(y+1) {
			return nil, errDeclined
		}
	}
	return d.bits.rest, nil
}

// decodeMCUs decodes a run of them into the coefficients of each part, from a place that counts MCUs.
func (d *decoder) decodeMCUs(at image.Point, count int) {
	s := &d.scan
	for x := at.X; x < at.X+count; x++ {
		if d.restartInterval > 0 {
			if s.untilRestart == 0 {
				d.restart()
			}
			s.untilRestart--
		}
		if s.lost {
			continue
		}
		sound := d.decodeMCU(x, at.Y)
		switch {
		case d.bits.overran(), !sound && d.bits.atMarker && len(d.bits.rest) < 2:
			d.endEarly()
		case !sound:
			d.note(jpeg.FormatError("a scan is damaged: bad Huffman code"))
			s.lost = true
		}
	}
}

func (d *decoder) decodeMCU(x, y int) (sound bool) {
	r := &d.bits
	for i := range d.scan.parts {
		p := &d.scan.parts[i]
		for row := range p.blocks.Y {
			first := (y*p.blocks.Y+row)*p.rowBlocks + x*p.blocks.X
			for b := first; b < first+p.blocks.X; b++ {
				r.prepare()
				if d.header.Progressive {
					sound = r.progressive(p, b, &d.scan.band)
				} else {
					sound = r.sequential(p.block(b), p)
				}
				if !sound {
					return false
				}
			}
		}
	}
	return true
}

// flush transforms a run of a sequential scan's MCUs, and clears their coefficients for the next.
func (d *decoder) flush(at image.Point, count int) {
	for i := range d.scan.parts {
		p := &d.scan.parts[i]
		for row := range p.blocks.Y {
			first, blocks := row*p.rowBlocks, count*p.blocks.X
			d.transformer.row(p.component, image.Pt(at.X*p.blocks.X, at.Y*p.blocks.Y+row), first, blocks)
			for b := first; b < first+blocks; b += dct.Lanes {
				clear(p.block(b)[:(p.last+1)*dct.Lanes])
			}
		}
	}
}

// endEarly notes that the data has run out, at a marker or at the end of the file.
func (d *decoder) endEarly() {
	if len(d.bits.rest) < 2 {
		d.note(io.ErrUnexpectedEOF)
	} else {
		d.note(jpeg.FormatError("a scan is damaged: its data ends before its last block"))
	}
	d.scan.lost = true
}

// restart starts the next interval (E.2.4). If markers are missing or wrong, it finds its place by their numbers.
func (d *decoder) restart() {
	const errRestart = jpeg.FormatError("a scan is damaged: wrong restart marker")
	s, r := &d.scan, &d.bits
	expected := t81.RST0 + t81.Marker(s.restarts%8)
	s.restarts++
	s.untilRestart = d.restartInterval
	s.band.endedBlocks = 0
	for i := range s.parts {
		s.parts[i].predictor = 0
	}
	for {
		at := t81.NextMarker(r.rest)
		if at < 0 {
			r.rest = nil
			d.endEarly()
			return
		}
		r.rest = r.rest[at:]
		marker := t81.Marker(r.rest[1])
		if marker >= t81.SOF0 && !marker.IsRestart() {
			d.endEarly()
			return
		}
		if marker != expected {
			d.note(errRestart)
		}
		switch ahead := (marker - expected) % 8; {
		case !marker.IsRestart(), ahead >= 6: // damage, or an earlier interval's
			r.rest = r.rest[2:]
		case ahead == 1, ahead == 2: // this interval is missing
			s.lost = true
			return
		default:
			s.lost = false
			r.start(r.rest[2:])
			return
		}
	}
}
