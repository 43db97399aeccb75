package pixel

import (
	"sync/atomic"

	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
)

// Wide is how a job's floats travel as wide samples.
type Wide struct {
	// Magnify is how many levels of the result an error of one level in the wide
	// samples makes. It is 0 if they cannot serve.
	Magnify float64

	// Centred says that they come from Pipe.Bytes, which are straight, through
	// row.Ops.Centre. Otherwise they come from Pipe.Floats.
	Centred bool

	// Table, if set, gives from Pipe.Bytes the very samples that Pipe.Floats would
	// give, for pixels that are opaque or, unless HasAlpha, for all.
	Table    *row.WideTable
	HasAlpha bool
}

// wideOf allows wide samples from 8 bits to 8 bits, unless a colour would be
// divided by a small alpha that has cost it precision.
func wideOf(j *Job, opaque bool) Wide {
	src, dst, b := j.Src, j.Dst, j.Background
	divides := dst.Straight && !opaque
	switch {
	case src.Depth != 1 || dst.Depth != 1 || src.Kind == CMYK || j.Copies:
		return Wide{}
	case j.ShowsBackground && (!b.inBytes() || src.Straight && b != Color{} && !b.Opaque()): // it may have no straight bytes
		return Wide{}
	case divides && (j.Linear || src.Kind == Paletted):
		return Wide{}
	case j.Linear:
		return Wide{Magnify: 1.1 * lut.ToeSlope} // the rest is for the error of the curves
	}
	return Wide{Magnify: 1, Centred: src.Straight}
}

// openWide prepares p for a job that bytes cannot serve. layout is that of the floats.
func (p *Pipe) openWide(j *Job, layout Layout, opaque bool) {
	p.Wide = wideOf(j, opaque)
	src := j.Src
	own := src.Kind == Packed && src.Layout == layout
	switch {
	case p.Wide.Centred:
		p.initBytes(j, 4, own)
		*(*[4]uint8)(p.Bytes.Background) = j.Background.bytes()
	case p.Wide.Magnify > 0 && p.decoder.linear != nil && src.Kind != Paletted && !j.ShowsBackground:
		p.initBytes(j, layout.Channels(), own)
		p.Wide.Table, p.Wide.HasAlpha = linearTable(j.Ops), p.decoder.alpha
	}
}

var linearTables atomic.Pointer[row.WideTable]

// linearTable takes each byte the way that floats go. Any back end makes the same table.
func linearTable(ops *row.Ops) *row.WideTable {
	if linearTables.Load() == nil {
		table, bytes, floats := new(row.WideTable), make([]uint8, 256), make([]float32, 256)
		for i := range bytes {
			bytes[i] = uint8(i)
		}
		ops.FromBytes(floats, bytes, 0)
		ops.Transfer(floats, &lut.SRGB8().Decode, false)
		ops.ToWide(table[:len(floats)], floats)
		linearTables.Store(table)
	}
	return linearTables.Load()
}
