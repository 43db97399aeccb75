package tiff

import (
	"errors"
	"image"
	"math"
	"slices"

	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/ifd"
)

// maxPadding is how far a tile may reach past a picture, and a JPEG below its strip.
const maxPadding = 1 << 12

var errMissing = errors.New("a strip or tile is missing")

// A block is a strip or a tile.
type block struct {
	image.Rectangle             // which may reach past the picture
	shown           image.Point // how much of it does not
	first, samples  int         // which of a pixel's samples it holds
	data            []byte      // nil if it is blank
	cut             bool        // the data is said to go on past the end of the file
}

// blame returns what to report if reading b gave err.
func (b block) blame(err error) error {
	if _, named := errors.AsType[container.Unsupported](err); b.cut && !named {
		return container.ErrTruncated
	}
	return err
}

// rowBytes returns what so many pixels of a row of b take, uncompressed.
func (p *page) rowBytes(b block, pixels int) int64 {
	return (int64(pixels)*int64(b.samples*p.bits) + 7) / 8
}

func (p *page) blockSize() (image.Point, error) {
	w := p.number(ifd.TileWidth, 0)
	if w == 0 {
		rows := p.number(ifd.RowsPerStrip, 0)
		if rows == 0 || rows > uint64(p.size.Y) {
			return p.size, nil
		}
		return image.Pt(p.size.X, int(rows)), nil
	}
	h := p.number(ifd.TileLength, 0)
	if h == 0 || w > uint64(p.size.X+maxPadding) || h > uint64(p.size.Y+maxPadding) {
		return image.Point{}, errors.New("its tiles have a wrong size")
	}
	return image.Pt(int(w), int(h)), nil
}

// blocks returns those that hold colour or alpha.
func (p *page) blocks(file []byte) ([]block, error) {
	size, err := p.blockSize()
	if err != nil {
		return nil, err
	}
	planes, samples := 1, p.samples
	if p.planar {
		planes, samples = max(p.colours, p.alpha+1), 1
	}
	across, down := (p.size.X+size.X-1)/size.X, (p.size.Y+size.Y-1)/size.Y
	places, err := p.placesIn(file, int64(across)*int64(down)*int64(planes))
	if err != nil {
		return nil, err
	}
	blocks := make([]block, 0, len(places.offsets))
	for i := range places.offsets {
		b := block{first: i / (across * down), samples: samples}
		if !p.keeps(b.first) {
			continue
		}
		b.Rectangle = image.Rectangle{Max: size}.Add(image.Pt(i%across*size.X, i/across%down*size.Y))
		b.shown = b.Intersect(image.Rectangle{Max: p.size}).Size()
		if err := p.findData(&b, places, i); err != nil {
			return nil, err
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

// places says where in a file the blocks lie.
type places struct {
	file    []byte
	offsets []uint64
	lengths []uint64 // as many as are known

	// In rising order: the offsets, and those of the directory's own parts.
	blockStarts, otherStarts []uint64
}

func (p *page) placesIn(file []byte, count int64) (*places, error) {
	offsets, lengths := ifd.TileOffsets, ifd.TileByteCounts
	if !p.dir.Has(offsets) { // early writers listed tiles here too
		offsets, lengths = ifd.StripOffsets, ifd.StripByteCounts
	}
	most := int(min(count, math.MaxInt32))
	s := &places{file: file, offsets: p.numbers(offsets, most), lengths: p.dir.Numbers(lengths, most)}
	if int64(len(s.offsets)) < count {
		return nil, errMissing
	}
	s.blockStarts = slices.Clone(s.offsets)
	slices.Sort(s.blockStarts)
	s.otherStarts = slices.Sorted(slices.Values(p.dir.Starts()))
	// Some writers never go back to fill in the lengths.
	if s.blockStarts[0] != 0 && slices.Max(append(s.lengths, 0)) == 0 {
		s.lengths = nil
	}
	return s, nil
}

// roomAt returns the bytes from offset up to the next of starts.
func roomAt(offset uint64, starts []uint64) uint64 {
	i, _ := slices.BinarySearch(starts, offset+1)
	if i == len(starts) {
		return math.MaxUint64
	}
	return starts[i] - offset
}

// findData gives b, which is the ith block, its bytes. Its pixels say where they
// end, so a length that is too great or unknown does no harm.
func (p *page) findData(b *block, s *places, i int) error {
	offset, length := s.offsets[i], uint64(math.MaxUint64)
	if i < len(s.lengths) {
		length = s.lengths[i]
	}
	switch {
	case offset == 0 && length == 0:
		b.Max = b.Min.Add(b.shown)
		return nil
	case offset == 0 || length == 0:
		return errMissing
	case offset >= uint64(len(s.file)):
		return container.ErrTruncated
	}
	rest, room := s.file[offset:], roomAt(offset, s.blockStarts)
	switch need := uint64(p.rowBytes(*b, b.Dx())) * uint64(b.shown.Y); {
	case p.compression != uncompressed:
		length = min(length, room)
	case length >= need:
		length = need
	case need <= min(room, roomAt(offset, s.otherStarts), uint64(len(rest))): // nothing else claims the bytes
		length = need
		p.flawed = true
	}
	b.cut = length > uint64(len(rest))
	b.data = rest[:min(length, uint64(len(rest)))]
	return nil
}
