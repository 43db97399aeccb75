package pixel

import (
	"cmp"
	"image"
	"math"
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// widePiece is how many pixels are floats at once: they stay in the first-level cache.
const widePiece = 256

var linearTables atomic.Pointer[row.WideTable]

// linearTable holds what ToLinear makes of opaque pixels, on any back end. Goroutines that race make equal tables.
func linearTable(ops *row.Ops) *row.WideTable {
	if linearTables.Load() == nil {
		table, wide := new(row.WideTable), make([]int16, 4)
		for i := range 256 {
			ops.ToLinear(wide, []uint8{uint8(i), 0, 0, math.MaxUint8}, lut.Light(), false, 0)
			table.Set(uint8(i), wide[0])
		}
		linearTables.Store(table)
	}
	return linearTables.Load()
}

// Widen sets dst from a row of p.Bytes, for the forms Centred and Linear. ahead is as in row.Ops.
func (p *Pipe) Widen(dst []int16, src []uint8, ahead int) {
	d := &p.decoder
	if p.Form == Centred {
		d.ops.Centre(dst, src, ahead)
		return
	}
	if !p.translucent && (d.ops.Lookup(dst, src, linearTable(d.ops), ahead) == math.MaxUint8 || !d.alpha) {
		return
	}
	p.translucent = d.ops.ToLinear(dst, src, lut.Light(), d.image.Straight, ahead) != math.MaxUint8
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

// WriteWide stores the filtered samples of r, whose rows are stride apart. Each has room to the end of a batch.
func (p *Pipe) WriteWide(v []int16, stride int, r image.Rectangle) {
	w, width := &p.Out, r.Dx()*cmp.Or(p.Size, p.Floats.Channels)
	if p.Store == StoreFloats {
		for j := range r.Dy() {
			p.writeWideAsFloats(v[j*stride:][:width], r.Min.X, r.Min.Y+j)
		}
		return
	}
	pix, rule := w.from(r.Min.X, r.Min.Y), p.Rule()
	for j := range r.Dy() {
		dst, line := pix[j*w.image.Stride:][:width], v[j*stride:][:width]
		if p.Form == Centred && p.Store != StoreStraight {
			w.ops.Uncentre(row.Grow(&p.uncentred, width), line)
			line = p.uncentred
		}
		switch p.Store {
		case StoreInPlace:
			w.ops.Narrow(dst, line, rule)
		case StoreOver:
			w.ops.OverBytes(dst, line, p.Divide)
		case StoreStraight:
			w.ops.Straighten(dst, line)
		case StoreSRGB:
			w.ops.FromLinear(dst, line, lut.Light(), p.Alpha)
		default:
			w.ops.Narrow(row.Grow(&w.bytes, width), line, rule)
			w.WriteBytes(w.bytes, r.Min.X, r.Min.Y+j)
		}
	}
}

func (p *Pipe) writeWideAsFloats(v []int16, x, y int) {
	w, step := &p.Out, widePiece*p.Floats.Channels
	floats := row.Grow(&p.piece, step+Slack)
	for at := 0; at < len(v); at, x = at+step, x+widePiece {
		n := min(step, len(v)-at)
		w.ops.FromWide(floats[:row.RoundUp(n)], v[at:cap(v)], p.Form == Centred)
		w.WriteFloats(floats[:n], x, y)
	}
}
