package tiff

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"slices"

	"github.com/resample/resample/internal/ifd"
)

// Decode returns the first page of a file, and tells warn of what it leaves out.
func Decode(file []byte, warn func(string)) (image.Image, error) {
	p, err := firstPage(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	d := &decompressor{page: p}
	m, err := p.decode(file, d.open)
	if err != nil {
		return nil, err
	}
	if p.flawed {
		warn("the file is damaged or cut short, but this page has all its pixels")
	}
	if d.badRows > 0 {
		warn(fmt.Sprintf("the fax data is damaged in %d of %d rows", d.badRows, p.size.Y))
	}
	if p.samples > p.kept() {
		warn("channels other than colour and alpha are dropped")
	}
	return m, nil
}

// decode allocates the picture only once its blocks are found able to fill it.
func (p *page) decode(file []byte, open func(block) (rowReader, error)) (image.Image, error) {
	blocks, err := p.blocks(file)
	if err := p.blame(err); err != nil {
		return nil, err
	}
	if err := p.checkCost(blocks, len(file)); err != nil {
		return nil, err
	}
	r := p.newRaster()
	for _, b := range blocks {
		rows, err := open(b)
		if err == nil {
			err = r.read(b, rows)
		}
		if err != nil {
			return nil, b.blame(err)
		}
	}
	return r.image()
}

// A raster gathers a page's samples, scaled to 8 or 16 bits with the high byte
// first. A pixel has its colours in the first channels, and alpha in the last.
type raster struct {
	*page
	pix      []byte
	channels int
	levels   []uint16 // what each stored value is scaled to, if samples do not fill whole bytes

	packed, unpacked []byte // a row of a block
}

func (p *page) newRaster() *raster {
	r := &raster{page: p, channels: p.kept()}
	if r.channels > 1 {
		r.channels = max(4, r.channels) // so that it can become an image where it lies
	}
	r.pix = make([]byte, p.size.X*p.size.Y*r.channels*p.depth())
	if p.bits%8 == 0 {
		return r
	}
	stored, top := uint32(1)<<p.bits-1, uint32(1)<<(8*p.depth())-1
	if p.photometric == ifd.Palette && p.alpha == 0 {
		top = stored // indices stay as they are
	}
	for v := range stored + 1 {
		r.levels = append(r.levels, uint16((v*top+stored/2)/stored))
	}
	return r
}

// read puts the samples of b in their places.
func (r *raster) read(b block, rows rowReader) error {
	depth, length := r.depth(), int(r.rowBytes(b, b.Dx()))
	r.packed = slices.Grow(r.packed[:0], length)[:length]
	shown := b.shown.X * b.samples * depth
	for y := range b.shown.Y {
		if err := rows.ReadRow(r.packed); err != nil {
			return err
		}
		var row []byte
		if r.bits%8 == 0 {
			row = r.packed[:shown]
		} else {
			r.unpacked = slices.Grow(r.unpacked[:0], shown)[:shown]
			row = r.unpacked
			r.unpack(row, r.packed)
		}
		if r.bits == 16 && r.dir.Order == binary.LittleEndian {
			swapBytes(row)
		}
		if r.predicted && b.data != nil {
			accumulate(row, b.samples*depth, depth)
		}
		r.store(b, b.Min.Y+y, row)
	}
	if f, ok := rows.(finisher); ok {
		return f.finish(int64(b.Dy()-b.shown.Y) * int64(length))
	}
	return nil
}

// unpack scales samples that do not fill whole bytes. They lie highest bit first.
func (r *raster) unpack(row, packed []byte) {
	bits, deep := uint(r.bits), r.depth() == 2
	var held, count uint
	for i := 0; i < len(row); i++ {
		for ; count < bits; count += 8 {
			held, packed = held<<8|uint(packed[0]), packed[1:]
		}
		count -= bits
		level := r.levels[held>>count&(1<<bits-1)]
		if deep {
			row[i] = byte(level >> 8)
			i++
		}
		row[i] = byte(level)
	}
}

// accumulate undoes the predictor: it adds to each sample the one step bytes before it.
func accumulate(row []byte, step, depth int) {
	if depth == 1 {
		for i := step; i < len(row); i++ {
			row[i] += row[i-step]
		}
		return
	}
	for i := step; i < len(row); i += 2 {
		be.PutUint16(row[i:], be.Uint16(row[i:])+be.Uint16(row[i-step:]))
	}
}

// store copies a row of b's samples into the channels that they belong in.
func (r *raster) store(b block, y int, row []byte) {
	depth := r.depth()
	pixels := r.pix[(y*r.size.X+b.Min.X)*r.channels*depth:]
	for i := range b.samples {
		channel := b.first + i
		if !r.keeps(channel) {
			continue
		}
		if channel >= r.colours {
			channel = r.channels - 1
		}
		for part := range depth {
			copyEvery(pixels[channel*depth+part:], r.channels*depth, row[i*depth+part:], b.samples*depth, b.shown.X)
		}
	}
}
