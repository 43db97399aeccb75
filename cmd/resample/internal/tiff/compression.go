package tiff

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/resample/resample/cmd/resample/internal/container"
	"github.com/resample/resample/cmd/resample/internal/fax"
	"github.com/resample/resample/cmd/resample/internal/ifd"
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

func (p *page) readCompression() error {
	switch p.compression = max(uncompressed, p.Number(ifd.Compression, 0)); p.compression {
	case uncompressed, packBits:
	case oldDeflated:
		p.compression = deflated
	case lzwCoded, deflated:
	case faxHuffman, faxGroup3, faxGroup4:
		if p.bits != 1 || p.samples > 1 && !p.planar {
			return container.Unsupported("fax compression of more than one bit a pixel")
		}
	case jpegCoded:
		if p.bits != 8 {
			return container.Unsupportedf("JPEG compression of %d bits", p.bits)
		}
	default:
		return unsupported(unreadCompressions, p.compression, "compression")
	}
	switch predictor := p.predictor(); {
	case predictor > differences:
		return unsupported(nil, predictor, "a predictor")
	case predictor == differences && p.bits%8 != 0:
		return container.Unsupportedf("a predictor on %d-bit samples", p.bits)
	case p.photometric == ifd.YCbCr && !slices.Equal(p.Numbers(ifd.YCbCrSubSampling, 2), []uint64{1, 1}) && (p.compression != jpegCoded || p.planar):
		return container.Unsupported("subsampled YCbCr outside an interleaved JPEG")
	}
	return nil
}

// predictor is part of two kinds of compression. With others, the field is a leftover.
func (p *page) predictor() uint64 {
	if p.compression == lzwCoded || p.compression == deflated {
		return p.Number(ifd.Predictor, noPredictor)
	}
	return noPredictor
}

// A rowReader gives the rows of a block from the top, packed as if uncompressed.
type rowReader interface {
	ReadRow(row []byte) error
}

// decompress returns the rows of b.
func (p *page) decompress(b block) (rowReader, error) {
	if p.compression == jpegCoded { // whose bits have an order of their own
		return p.decodeJPEG(b)
	}
	data := b.data
	if p.Number(ifd.FillOrder, 1) == 2 {
		data = make([]byte, len(b.data))
		for i, v := range b.data {
			data[i] = bits.Reverse8(v)
		}
	}
	switch p.compression {
	case faxHuffman:
		return fax.NewDecoder(data, fax.Huffman, b.Dx()), nil
	case faxGroup3:
		if p.Number(ifd.T4Options, 0)&1 != 0 {
			return fax.NewDecoder(data, fax.Group3Mixed, b.Dx()), nil
		}
		return fax.NewDecoder(data, fax.Group3, b.Dx()), nil
	case faxGroup4:
		return fax.NewDecoder(data, fax.Group4, b.Dx()), nil
	case lzwCoded:
		if len(data) > 1 && data[0] == 0 && data[1]&1 != 0 { // the first code, 256, with its lowest bit first
			return nil, container.Unsupported("old-style LZW compression")
		}
		return stream{lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8)}, nil
	case deflated:
		z, err := zlib.NewReader(bytes.NewReader(data))
		return summed{stream{z}}, err
	case packBits:
		return stream{&runReader{data: data}}, nil
	}
	return stream{bytes.NewReader(data)}, nil
}

// A stream is rows with nothing between them.
type stream struct{ io.Reader }

func (s stream) ReadRow(row []byte) error {
	_, err := io.ReadFull(s, row)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("a strip or tile holds too few pixels")
	}
	return err
}

// A summed stream ends in a checksum.
type summed struct{ stream }

// check reads on to the checksum, if that comes within so many bytes.
func (s summed) check(within int64) error {
	_, err := io.Copy(io.Discard, io.LimitReader(s, within+1))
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
