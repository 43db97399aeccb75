package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"math"

	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/cmd/resample/internal/ifd"
)

// maxPadding is how far a tile may reach past a picture, and a JPEG below its strip.
const maxPadding = 1 << 12

// Decode returns the first page of a file, and tells warn of what it leaves out.
func Decode(file []byte, warn func(string)) (image.Image, error) {
	p, err := firstPage(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	blocks, err := p.blocks(file)
	if err != nil {
		return nil, err
	}
	r := p.newRaster()
	for _, b := range blocks {
		if err := r.read(b); err != nil {
			return nil, err
		}
	}
	if p.samples > p.colours+min(1, p.alpha) {
		warn("channels other than colour and alpha are dropped")
	}
	if p.IsReduced() && p.Has(ifd.SubIFDs) {
		warn("only a preview is used; the full picture is in a subdirectory")
	}
	return r.image()
}

// A block is a strip or a tile.
type block struct {
	image.Rectangle     // which may reach past the picture
	rows            int // how many do not
	first, samples  int // which of a pixel's samples it holds
	data            []byte
}

func (p *page) blocks(file []byte) ([]block, error) {
	w, h := uint64(p.size.X), min(p.Number(ifd.RowsPerStrip, 0), uint64(p.size.Y))
	if h == 0 {
		h = uint64(p.size.Y)
	}
	if p.Number(ifd.TileWidth, 0) != 0 {
		w, h = p.Number(ifd.TileWidth, 0), p.Number(ifd.TileLength, 0)
		if h == 0 || w > uint64(p.size.X+maxPadding) || h > uint64(p.size.Y+maxPadding) {
			return nil, errors.New("its tiles have a wrong size")
		}
	}
	size, samples := image.Pt(int(w), int(h)), p.samples
	if p.planar {
		samples = 1
	}
	offsets, lengths := p.Numbers(ifd.TileOffsets, math.MaxInt), p.Numbers(ifd.TileByteCounts, math.MaxInt)
	if offsets == nil { // early writers listed tiles here too
		offsets, lengths = p.Numbers(ifd.StripOffsets, math.MaxInt), p.Numbers(ifd.StripByteCounts, math.MaxInt)
	}
	var blocks []block
	for first := 0; first < p.samples; first += samples {
		for y := 0; y < p.size.Y; y += size.Y {
			for x := 0; x < p.size.X; x += size.X {
				i := len(blocks)
				if i >= min(len(offsets), len(lengths)) || offsets[i] == 0 {
					return nil, errors.New("a strip or tile is missing")
				}
				data, ok := container.Span(file, offsets[i], lengths[i])
				if !ok {
					return nil, container.ErrTruncated
				}
				place := image.Rectangle{Max: size}.Add(image.Pt(x, y))
				blocks = append(blocks, block{place, min(size.Y, p.size.Y-y), first, samples, data})
			}
		}
	}
	return blocks, nil
}

// A raster gathers a page's samples, scaled to 8 or 16 bits with the high byte
// first. A pixel has its colours in the first channels, and alpha in the last.
type raster struct {
	*page
	pix      []byte
	channels int
	levels   []uint16 // what each stored value is scaled to
}

func (p *page) newRaster() *raster {
	r := &raster{page: p, channels: p.colours + min(1, p.alpha)}
	if r.channels > 1 {
		r.channels = max(4, r.channels) // so that it can become an image where it lies
	}
	r.pix = bytes.Repeat([]byte{0xff}, p.size.X*p.size.Y*r.channels*p.depth())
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
func (r *raster) read(b block) error {
	rows, err := r.decompress(b)
	if err != nil {
		return err
	}
	depth, count := r.depth(), b.Dx()*b.samples
	packed := make([]byte, (int64(count)*int64(r.bits)+7)/8)
	row := packed
	if r.bits%8 != 0 {
		row = make([]byte, count*depth)
	}
	predicted := r.predictor() == differences
	for y := range b.rows {
		if err := rows.ReadRow(packed); err != nil {
			return err
		}
		switch {
		case r.bits%8 != 0:
			r.unpack(row, packed)
		case depth == 2 && r.Order == binary.LittleEndian:
			swapBytes(row)
		}
		if predicted {
			accumulate(row, b.samples*depth, depth)
		}
		r.store(b, b.Min.Y+y, row)
	}
	if s, ok := rows.(summed); ok {
		return s.check(int64(b.Dy()-b.rows) * int64(len(packed)))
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
		if channel >= r.colours {
			if channel != r.alpha {
				continue
			}
			channel = r.channels - 1
		}
		for part := range depth {
			copyEvery(pixels[channel*depth+part:], r.channels*depth, row[i*depth+part:], b.samples*depth, min(b.Max.X, r.size.X)-b.Min.X)
		}
	}
}
