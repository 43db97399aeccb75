// Package decoder decodes JPEG files: whole for package jpeg, reduced for
// package photo, and as bare planes for TIFF. Sections are those of ITU-T T.81.
//
// Its errors are image/jpeg's two types, io.ErrUnexpectedEOF for a file that is cut short, and a context's.
package decoder

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"math"
	"sync"

	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
)

// MaxScans bounds the work, since a scan of a few bytes can visit every block. Encoders write about ten.
const MaxScans = 100

// Options adjust Decode. The zero value gives the whole picture.
type Options struct {
	// Side is how many pixels each 8 of a side give: 1, 2, 4 or 8. They come from that many of a block's lowest frequencies.
	Side int

	// FullChroma reduces subsampled components less, so that they come as near as they can to the size of the others.
	FullChroma bool

	// Tables is a file with nothing but the tables that this one leaves out, as in TIFF.
	Tables []byte

	// Consume, if it is set, may be shown the rows so far while a sequential picture of gray or YCbCr is decoded.
	// It returns the first that it still needs, and whether to go on. The result then has only the last rows.
	Consume func(rows image.Image) (keep int, ok bool)

	// Backend is as in package resample.
	Backend string
}

// A decoder has the state of one file, and scratch for the next.
type decoder struct {
	progress
	scan        scan
	bits        reader
	transformer transformer
	lookups     [2][tableCount]*lookup
	groups      []int16 // of a sequential frame
}

// progress is what a decoder knows of its file.
type progress struct {
	definitions
	options    Options
	header     Header
	picture    *Picture
	components []component
	scans      int
	window     window
	damage     error // the first that decoding went on after
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Decode decodes the first picture in a file. If that is damaged or cut short, it returns what
// could be decoded, if anything, beside the error.
func Decode(ctx context.Context, file []byte, o Options) (*Picture, error) {
	backend, err := dct.Named(o.Backend)
	if err != nil {
		return nil, err
	}
	o.Side = cmp.Or(o.Side, 8)
	d := decoders.Get().(*decoder)
	defer d.release()
	d.progress = progress{definitions: newDefinitions(), options: o}
	d.transformer.backend = backend

	d.note(d.readTables(o.Tables))
	if d.damage == nil {
		d.note(d.readFile(ctx, file))
	}
	if d.picture != nil {
		d.finish(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return d.picture, d.damage
}

// release keeps nothing of the file or the picture alive.
func (d *decoder) release() {
	d.progress, d.bits.rest = progress{}, nil
	clear(d.scan.parts[:cap(d.scan.parts)])
	decoders.Put(d)
}

func (d *decoder) note(damage error) {
	if d.damage == nil {
		d.damage = damage
	}
}

func (d *decoder) readTables(tables []byte) error {
	for {
		s, rest, ok := t81.NextSegment(tables)
		if !ok {
			return nil
		}
		if err := d.define(s); err != nil {
			return err
		}
		tables = rest
	}
}

// readFile stops when the picture is complete. It does not look for EOI, which some cameras leave out.
func (d *decoder) readFile(ctx context.Context, file []byte) error {
	rest, err := afterSOI(file)
	for err == nil && !d.complete() {
		s, after, ok := t81.NextSegment(rest)
		rest = after
		switch {
		case !ok:
			return io.ErrUnexpectedEOF
		case s.Marker == t81.EOI:
			return d.checkEnd()
		case s.Marker == t81.SOS:
			rest, err = d.takeScan(ctx, s.Body, after)
		case d.picture != nil && !s.Marker.StartsFrame(): // the colour space is settled
			err = d.define(s)
		default:
			err = cmp.Or(d.header.read(s), d.define(s))
		}
	}
	return err
}

func (d *decoder) complete() bool {
	for i := range d.components {
		if d.components[i].finished != math.MaxUint64 {
			return false
		}
	}
	return d.picture != nil
}

// checkEnd allows a progressive file to leave out some detail, but no component.
func (d *decoder) checkEnd() error {
	if d.picture == nil {
		return jpeg.FormatError("missing SOS marker")
	}
	for i := range d.components {
		if !d.components[i].scanned {
			return jpeg.FormatError("the file is damaged: a component has no scan")
		}
	}
	return nil
}

// takeScan takes an SOS segment and the data after it, and returns the rest of the file.
func (d *decoder) takeScan(ctx context.Context, body, data []byte) (rest []byte, err error) {
	if d.scans++; d.scans > MaxScans {
		return nil, jpeg.UnsupportedError(fmt.Sprintf("more than %d scans", MaxScans))
	}
	if d.picture == nil {
		if err := d.describe(len(data)); err != nil {
			return nil, err
		}
	}
	if err := d.readScan(body); err != nil {
		return nil, err
	}
	if d.picture == nil {
		d.allocate()
	}
	band := &d.scan.band
	for _, p := range d.scan.parts {
		p.scanned = true
	}
	// A later scan may need to know which values this one has, unless none of them are read.
	if band.first > 0 && d.scan.parts[0].last == 0 {
		return data, nil
	}
	for _, p := range d.scan.parts {
		if band.shift == 0 {
			p.finished |= uint64(1)<<band.last<<1 - uint64(1)<<band.first
		}
	}
	return d.decodeScan(ctx, data)
}

// finish makes the samples that no scan has made.
func (d *decoder) finish(ctx context.Context) {
	for i := range d.components {
		c := &d.components[i]
		switch {
		case !c.scanned:
			fill(c.plane.Pix, 128)
		case d.header.Progressive:
			blocks := d.header.blocks(c.Component)
			for y := 0; y < blocks.Y && ctx.Err() == nil; y++ {
				d.transformer.row(c, image.Pt(0, y), y*c.rowBlocks, c.rowBlocks)
			}
		}
	}
}
