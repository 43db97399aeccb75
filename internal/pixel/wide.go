package pixel

import (
	"math"
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// A WideForm says how wide samples are made.
type WideForm uint8

const (
	// Converted samples are those of Pipe.Floats, through Pipe.ReadWide.
	Converted WideForm = iota
	// Plain samples are those of Pipe.Bytes.
	Plain
	// Centred samples come from straight Pipe.Bytes, through Pipe.Widen. See row.Ops.Centre.
	Centred
	// Linear samples come from sRGB Pipe.Bytes, through Pipe.Widen. They lie in 0…row.WideScale.
	Linear
)

// Wide is how a job's floats travel as wide samples.
type Wide struct {
	Form WideForm

	// Magnify is how many levels of the result an error of one level in the wide
	// samples makes. It is 0 if they cannot serve.
	Magnify float64

	table       *row.WideTable
	translucent bool // the last row was, so the next is likely to be
}

// widePiece is how many pixels are floats at once: they stay in the first-level cache.
const widePiece = 256

// magnifyOf allows wide samples from 8 bits to 8 bits, unless a colour would be
// divided by a small alpha that has cost it precision.
func magnifyOf(j *Job, opaque bool) float64 {
	src, dst, b := j.Src, j.Dst, j.Background
	divides := dst.Straight && !opaque
	switch {
	case src.Depth != 1 || dst.Depth != 1 || src.Kind == CMYK || j.Copies || j.Samplers:
		return 0
	case j.ShowsBackground && (!b.inBytes() || src.Straight && b != Color{} && !b.Opaque()): // it may have no straight bytes
		return 0
	case divides && (j.Linear || src.Kind == Paletted):
		return 0
	case j.Linear:
		return 1.1 * lut.ToeSlope // the rest is for the error of the curves
	}
	return 1
}

// openWide prepares p for a job that bytes cannot serve. layout is that of the floats.
func (p *Pipe) openWide(j *Job, layout Layout, opaque bool) {
	src, w := j.Src, &p.Wide
	w.Magnify = magnifyOf(j, opaque)
	switch {
	case w.Magnify == 0 || src.Kind == Paletted && !p.decoder.palette.exact || j.ShowsBackground && layout != RGBA:
		return
	case p.decoder.linear != nil:
		w.Form, w.table = Linear, linearTable(j.Ops)
	case src.Straight:
		w.Form = Centred
	default:
		w.Form = Plain
	}
	p.initBytes(j, layout.Channels(), src.Kind == Packed && src.Layout == layout)
	background := j.Background.bytes()
	copy(p.Bytes.Background, background[:])
}

var linearTables atomic.Pointer[row.WideTable]

// linearTable holds what ToLinear makes of opaque pixels, on any back end.
func linearTable(ops *row.Ops) *row.WideTable {
	return row.Once(&linearTables, func() *row.WideTable {
		table, wide := new(row.WideTable), make([]int16, 4)
		for i := range 256 {
			ops.ToLinear(wide, []uint8{uint8(i), 0, 0, math.MaxUint8}, lut.Light(), false, 0)
			table.Set(uint8(i), wide[0])
		}
		return table
	})
}

// Widen sets dst from a row of p.Bytes, for the forms Centred and Linear. ahead is as in row.Taps.
func (p *Pipe) Widen(dst []int16, src []uint8, ahead int) {
	d, w := &p.decoder, &p.Wide
	if w.Form == Centred {
		d.ops.Centre(dst, src)
		return
	}
	if !w.translucent && (d.ops.Lookup(dst, src, w.table, ahead) == math.MaxUint8 || !d.alpha) {
		return
	}
	w.translucent = d.ops.ToLinear(dst, src, lut.Light(), d.image.Straight, ahead) != math.MaxUint8
}

// ReadWide fills dst with columns [x0, x1) of row y of p.Floats, and on to the end of a batch.
func (p *Pipe) ReadWide(dst []int16, x0, x1, y int) {
	ch := p.Floats.Channels
	floats := row.Grow(&p.piece, widePiece*ch+Slack)
	for x := x0; x < x1; x += widePiece {
		n := min(widePiece, x1-x)
		p.Floats.Read(floats, x, x+n, y)
		p.decoder.ops.ToWide(dst[(x-x0)*ch:][:row.RoundUp(n*ch)], floats)
	}
}

// WriteWide stores filtered samples from (x, y) on. v has room to the end of a batch.
func (p *Pipe) WriteWide(v []int16, x, y int) {
	w, step := &p.Out, widePiece*p.Floats.Channels
	// A straight destination gets here only with opaque pixels.
	if m := w.image; w.curve != nil && !w.Over && m.Kind == Packed && m.Layout == w.layout {
		w.ops.FromLinear(w.from(x, y)[:len(v)], v, lut.Light(), w.under.alpha)
		return
	}
	floats := row.Grow(&p.piece, step+Slack)
	for at := 0; at < len(v); at, x = at+step, x+widePiece {
		n := min(step, len(v)-at)
		w.ops.FromWide(floats[:row.RoundUp(n)], v[at:cap(v)], p.Wide.Form == Centred)
		w.WriteFloats(floats[:n], x, y)
	}
}
