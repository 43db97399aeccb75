package tiff

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"testing"

	tf "github.com/resample/resample/internal/testfile"
)

// A meter counts the bytes that are read from directories, and that go into and come out of decompressors.
type meter struct {
	*bytes.Reader
	directories, in, out int64
}

func (m *meter) ReadAt(data []byte, offset int64) (int, error) {
	m.directories += int64(len(data))
	return m.Reader.ReadAt(data, offset)
}

type meteredRows struct {
	rowReader
	*meter
}

func (m meteredRows) ReadRow(row []byte) error {
	m.out += int64(len(row))
	return m.rowReader.ReadRow(row)
}

func (m meteredRows) finish(unreadBytes int64) error {
	if _, drains := m.rowReader.(summed); drains {
		m.out += unreadBytes
	}
	if f, ok := m.rowReader.(finisher); ok {
		return f.finish(unreadBytes)
	}
	return nil
}

// decodeWithinBounds fails if reading a file takes more than its size and its pixels account for.
// What a JPEG decodes to shows in the bytes that are allocated.
func decodeWithinBounds(t *testing.T, file []byte, maxPixels int64) error {
	t.Helper()
	m := &meter{Reader: bytes.NewReader(file)}
	var err error
	var pixels, blocks int64
	allocated := tf.Allocated(func() {
		var p *page
		if p, err = firstPage(m); err != nil || area(p.size) > maxPixels {
			return
		}
		d := &decompressor{page: p}
		_, err = p.decode(file, func(b block) (rowReader, error) {
			pixels = area(p.size) // only what gets this far may cost anything for them
			blocks++
			if p.compression != uncompressed {
				m.in += int64(len(b.data) + len(p.jpegTables))
			}
			rows, err := d.open(b)
			return meteredRows{rows, m}, err
		})
	})
	size := int64(len(file))
	memory := 1<<20 + 256*size
	if pixels > 0 {
		memory += 1<<27 + 128*pixels + blocks<<16
	}
	for name, c := range map[string]struct{ got, most int64 }{
		"bytes of directories": {m.directories, 1<<12 + 16*size},
		"blocks":               {blocks, size},
		"bytes to decompress":  {m.in, 1<<22 + 16*size + 10*pixels},
		"bytes of rows":        {m.out, 1<<26 + 256*size + 256*pixels},
		"bytes allocated":      {allocated, memory},
	} {
		if c.got > c.most {
			t.Errorf("a file of %d bytes and %d pixels takes %d %s, want at most %d (%v)", size, pixels, c.got, name, c.most, err)
		}
	}
	return err
}

func deflatedZeros(n int) []byte {
	var out bytes.Buffer
	z := zlib.NewWriter(&out)
	_, _ = z.Write(make([]byte, n)) // a bytes.Buffer takes everything
	_ = z.Close()
	return out.Bytes()
}

// overlappingDirectories returns a page, and a chain of thumbnails that each
// start an entry further into one long list.
func overlappingDirectories() []byte {
	const count = 2000
	file := varied(1, 1, 8).Bytes()
	list := len(file)
	file = le.AppendUint32(file[:list-4], uint32(list+10))
	// An entry ends in the count of the directory that starts after it.
	for range count {
		file = le.AppendUint16(append(file, 0, 1, 3, 0, 1, 0, 0, 0, 1, 0), count+1)
	}
	file = append(file, 254, 0, 3, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 3, 0, 1, 0, 0, 0, 1, 0, 0, 0)
	for i := range count - 1 { // each is a pointer to one directory, and an entry to the later ones
		file = append(le.AppendUint32(file, uint32(list+10+12*(i+1))), make([]byte, 8)...)
	}
	return file
}

// costlyFiles are small and have few pixels, but ask for much work.
func costlyFiles() map[string][]byte {
	var tall bytes.Buffer
	_ = jpeg.Encode(&tall, image.NewGray(image.Rect(0, 0, 256, 4096)), nil) // a bytes.Buffer takes everything
	progressive := tf.JPEG(true, slices.Repeat([][]byte{{9}}, 2000)...)
	scan := bytes.LastIndex(progressive, []byte{0xff, 0xda})
	manyScans := slices.Concat(progressive[:scan], bytes.Repeat(progressive[scan:][:10], 3000), progressive[scan:])
	idle := append(bytes.Repeat([]byte{0x80}, 20000), 0, 9)

	files := map[string][]byte{"directories that overlap": overlappingDirectories()}
	for name, p := range map[string]tf.Page{
		"wide tiles":          {Width: 1, Height: 256000, Bits: 16, Samples: 32, TileWidth: 4096, Rows: 8, Compression: deflated, Blocks: [][]byte{deflatedZeros(1 << 21)}, Repeats: 32000},
		"tall tiles":          {Width: 256000, Height: 1, Bits: 8, Samples: 1, TileWidth: 256, Rows: 4096, Compression: deflated, Blocks: [][]byte{deflatedZeros(1 << 20)}, Repeats: 1000},
		"wide tiles of a fax": {Width: 1, Height: 1 << 18, Bits: 1, Samples: 32, Planar: true, TileWidth: 4096, Rows: 4096, Compression: faxGroup4, Blocks: [][]byte{bytes.Repeat([]byte{0xff}, 512)}, Repeats: 2048},
		"shared idle codes":   {Width: 1, Height: 4000, Bits: 8, Samples: 1, Rows: 1, Compression: packBits, Blocks: [][]byte{idle}, Repeats: 4000},
		"a shared tall JPEG":  {Width: 256, Height: 250, Bits: 8, Samples: 1, Rows: 1, Compression: jpegCoded, Blocks: [][]byte{tall.Bytes()}, Repeats: 250},
		"a JPEG's scans":      {Width: 16000, Height: 8, Bits: 8, Samples: 1, Compression: jpegCoded, Blocks: [][]byte{manyScans}},
	} {
		files[name] = p.Bytes()
	}
	return files
}

func TestWorkIsBoundedByPixelsAndSize(t *testing.T) {
	for name, file := range costlyFiles() {
		t.Run(name, func(t *testing.T) {
			if err := decodeWithinBounds(t, file, 1<<20); err != nil && !errors.Is(err, errTooMuchWork) {
				t.Errorf("got %v, want a picture or a refusal of the work", err)
			}
		})
	}
}

// hugeClaims have too few bytes for their 484 million pixels.
func hugeClaims() map[int][]byte {
	files := map[int][]byte{}
	for _, compression := range []int{0, uncompressed, faxHuffman, faxGroup3, faxGroup4, lzwCoded, jpegCoded, deflated, packBits} {
		p := tf.Page{Width: 22000, Height: 22000, Bits: 8, Samples: 3, Photometric: 2, Compression: compression, Blocks: [][]byte{bytes.Repeat([]byte{0xff}, 64)}}
		switch compression {
		case 0:
			p.Blocks[0] = nil
		case faxHuffman, faxGroup3, faxGroup4:
			p.Bits, p.Samples, p.Photometric = 1, 1, 0
		}
		files[compression] = p.Bytes()
	}
	return files
}

func TestRefusesBeforeAllocating(t *testing.T) {
	for compression, file := range hugeClaims() {
		var err error
		if taken := tf.Allocated(func() { _, _, err = decodeSaying(file) }); err == nil || taken > 1<<16 {
			t.Errorf("compression %d: got %v after allocating %d bytes", compression, err, taken)
		}
	}
}

func TestTheBestCompressionIsStillRead(t *testing.T) {
	// Each code stands for one zero more than the last, until the table is full.
	lzw, lzwBytes := "100000000 000000000", 1
	for code := 258; code < 4094; code++ {
		lzw += fmt.Sprintf("%0*b", bits.Len(uint(code+1)), code)
		lzwBytes += code - 256
	}
	for name, p := range map[string]tf.Page{
		"Deflate":       {Width: 2048, Height: 2048, Bits: 8, Compression: deflated, Blocks: [][]byte{deflatedZeros(1 << 22)}},
		"LZW":           {Width: 2048, Height: lzwBytes / 2048, Bits: 8, Compression: lzwCoded, Blocks: [][]byte{tf.Bits(lzw)}},
		"PackBits":      {Width: 128, Height: 99, Bits: 8, Compression: packBits, Blocks: [][]byte{bytes.Repeat([]byte{0x81, 0}, 99)}},
		"Huffman":       {Width: 16640, Height: 1, Bits: 1, Compression: faxHuffman, Blocks: [][]byte{tf.Bits(strings.Repeat("011000", 10) + "00110101")}},
		"Group 4":       {Width: 9000, Height: 80, Bits: 1, Compression: faxGroup4, Blocks: [][]byte{bytes.Repeat([]byte{0xff}, 10)}},
		"shared tiles":  {Width: 2000, Height: 2000, Bits: 8, TileWidth: 256, Rows: 256, Compression: deflated, Blocks: [][]byte{deflatedZeros(1 << 16)}, Repeats: 64},
		"one wide tile": {Width: 1, Height: 1, Bits: 8, TileWidth: 2048, Rows: 2048, Compression: deflated, Blocks: [][]byte{deflatedZeros(1 << 22)}},
		"empty tiles":   {Width: 2048, Height: 2048, Bits: 8, TileWidth: 256, Rows: 256, Blocks: [][]byte{nil}, Repeats: 64},
	} {
		p.Samples = 1
		if err := decodeWithinBounds(t, p.Bytes(), 1<<24); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzCost(f *testing.F) {
	addSeeds(f)
	for _, file := range slices.Concat(slices.Collect(maps.Values(costlyFiles())), slices.Collect(maps.Values(hugeClaims()))) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) { _ = decodeWithinBounds(t, file, 1<<22) })
}
