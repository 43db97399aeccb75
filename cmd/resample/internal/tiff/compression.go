package tiff

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/resample/resample/cmd/resample/internal/fax"
	"github.com/resample/resample/internal/container"
	"github.com/resample/resample/internal/ifd"
)

// The values of Compression that can be read.
const (
	uncompressed = 1
	faxHuffman   = 2
	faxGroup3    = 3
	faxGroup4    = 4
	lzwCoded     = 5
	jpegCoded    = 7
	deflated     = 8
	packBits     = 32773
	oldDeflated  = 32946
)

var unreadCompressions = map[uint64]string{
	6: "old-style JPEG compression", 9: "JBIG compression", 10: "JBIG compression", 34661: "JBIG compression",
	32766: "NeXT compression", 32771: "word-aligned fax compression", 32809: "ThunderScan compression",
	32909: "PixarLog compression", 34676: "LogLuv compression", 34677: "LogLuv compression",
	33003: "JPEG 2000 compression", 33004: "JPEG 2000 compression", 33005: "JPEG 2000 compression", 34712: "JPEG 2000 compression",
	34887: "LERC compression", 34925: "LZMA compression", 50000: "Zstandard compression", 50001: "WebP compression",
	50002: "JPEG XL compression", 52546: "JPEG XL compression",
}

// The values of Predictor that go with whole numbers.
const noPredictor, differences = 1, 2

// The bits of T4Options.
const faxRefersAbove, faxMayBeUncompressed = 1, 2

var errTooFew = errors.New("a strip or tile holds too few pixels")

func (p *page) readCompression() error {
	switch p.compression = max(uncompressed, p.number(ifd.Compression, 0)); p.compression {
	case uncompressed, packBits:
	case oldDeflated:
		p.compression = deflated
	case lzwCoded, deflated:
	case faxGroup3:
		p.faxOptions = p.number(ifd.T4Options, 0)
		fallthrough
	case faxHuffman, faxGroup4:
		if p.bits != 1 || p.samples > 1 && !p.planar {
			return container.Unsupported("fax compression of more than one bit a pixel")
		}
	case jpegCoded:
		if p.bits != 8 {
			return container.Unsupportedf("JPEG compression of %d bits", p.bits)
		}
		p.need(ifd.JPEGTables, math.MaxInt)
		p.jpegTables = p.dir.Bytes(ifd.JPEGTables)
	default:
		return unsupported(unreadCompressions, p.compression, "compression")
	}
	predictor := p.predictor()
	p.predicted = predictor == differences
	p.lowBitFirst = p.number(ifd.FillOrder, 1) == 2
	switch {
	case predictor > differences:
		return unsupported(nil, predictor, "a predictor")
	case predictor == differences && p.bits%8 != 0:
		return container.Unsupportedf("a predictor on %d-bit samples", p.bits)
	case p.photometric == ifd.YCbCr && (p.compression != jpegCoded || p.planar) && !slices.Equal(p.numbers(ifd.YCbCrSubSampling, 2), []uint64{1, 1}):
		return container.Unsupported("subsampled YCbCr outside an interleaved JPEG")
	}
	return nil
}

// predictor is part of two kinds of compression. With others, the field is a leftover.
func (p *page) predictor() uint64 {
	if p.compression == lzwCoded || p.compression == deflated {
		return p.number(ifd.Predictor, noPredictor)
	}
	return noPredictor
}

// A rowReader gives the rows of a block from the top, packed as if uncompressed.
type rowReader interface {
	ReadRow(row []byte) error
}

// A finisher is a rowReader with more to check once the rows that show have been read.
type finisher interface {
	finish(unreadBytes int64) error
}

// A decompressor opens the blocks of a page, one after another.
type decompressor struct {
	*page
	inflater io.Reader // kept, since it is large beside a small strip
	badRows  int       // in all the blocks that are finished
}

// open returns the rows of b.
func (d *decompressor) open(b block) (rowReader, error) {
	switch {
	case b.data == nil:
		return d.blankRows(b), nil
	case d.compression == jpegCoded: // whose bits have an order of their own
		return d.decodeJPEG(b)
	}
	data := b.data
	if d.lowBitFirst {
		data = make([]byte, len(b.data))
		for i, v := range b.data {
			data[i] = bits.Reverse8(v)
		}
	}
	switch d.compression {
	case faxHuffman:
		return fax.NewDecoder(data, fax.Huffman, b.Dx()), nil
	case faxGroup3:
		coding := fax.Group3
		if d.faxOptions&faxRefersAbove != 0 {
			coding = fax.Group3Mixed
		}
		return group3Rows{fax.NewDecoder(data, coding, b.Dx()), d, b.cut}, nil
	case faxGroup4:
		return fax.NewDecoder(data, fax.Group4, b.Dx()), nil
	case lzwCoded:
		if len(data) > 1 && data[0] == 0 && data[1]&1 != 0 { // the first code, 256, with its lowest bit first
			return nil, container.Unsupported("old-style LZW compression")
		}
		return stream{lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8)}, nil
	case deflated:
		err := d.inflate(bytes.NewReader(data))
		return summed{stream{d.inflater}}, err
	case packBits:
		return stream{&runReader{data: data}}, nil
	}
	return stream{bytes.NewReader(data)}, nil
}

func (d *decompressor) inflate(r io.Reader) (err error) {
	if used, ok := d.inflater.(zlib.Resetter); ok {
		return used.Reset(r, nil)
	}
	d.inflater, err = zlib.NewReader(r)
	return err
}

// blankRows are those of a block that the file leaves out. Each pixel has these bytes.
type blankRows []byte

// blankRows returns zeros, but for chroma, which would make those green.
func (p *page) blankRows(b block) blankRows {
	pixel := make(blankRows, b.samples)
	for i := range pixel {
		if sample := b.first + i; p.photometric == ifd.YCbCr && (sample == 1 || sample == 2) {
			pixel[i] = 128
		}
	}
	return pixel
}

func (pixel blankRows) ReadRow(row []byte) error {
	for filled := copy(row, pixel); filled < len(row); filled *= 2 {
		copy(row[filled:], row[:filled])
	}
	return nil
}

// group3Rows go on after damage.
type group3Rows struct {
	*fax.Decoder
	tally *decompressor
	cut   bool
}

func (g group3Rows) finish(int64) error {
	g.tally.badRows += g.BadRows
	switch {
	case g.BadRows > 0 && g.tally.faxOptions&faxMayBeUncompressed != 0:
		return fax.ErrUncompressed
	case g.cut && g.RanOut(), 2*g.tally.badRows > g.tally.size.Y: // then it is no picture with flaws, but noise
		return fax.ErrDamaged
	}
	return nil
}

// A stream is rows with nothing between them.
type stream struct{ io.Reader }

func (s stream) ReadRow(row []byte) error {
	_, err := io.ReadFull(s, row)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errTooFew
	}
	return err
}

// A summed stream ends in a checksum.
type summed struct{ stream }

// finish reads on to the checksum, if it comes after the unread bytes. The pixels do without one.
func (s summed) finish(unreadBytes int64) error {
	_, err := io.Copy(io.Discard, io.LimitReader(s, unreadBytes+1))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil
	}
	return err
}

// A runReader expands PackBits.
type runReader struct {
	data    []byte
	pending []byte // what is left of the last run
	repeats [128]byte
}

func (r *runReader) Read(out []byte) (int, error) {
	for len(r.pending) == 0 {
		if len(r.data) < 2 {
			return 0, io.EOF
		}
		code, rest := int(int8(r.data[0])), r.data[1:]
		switch {
		case code >= 0:
			n := min(code+1, len(rest))
			r.pending, rest = rest[:n], rest[n:]
		case code > -128:
			r.pending = r.repeats[:1-code]
			for i := range r.pending {
				r.pending[i] = rest[0]
			}
			rest = rest[1:]
		}
		r.data = rest
	}
	n := copy(out, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}
