package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

var le = binary.LittleEndian

func decodeSaying(file []byte) (m image.Image, warnings string, err error) {
	m, err = Decode(file, func(message string) { warnings += message + "\n" })
	return m, warnings, err
}

// entryOf returns a little-endian file from the entry for a tag on.
func entryOf(file []byte, tag uint16) []byte {
	entry := file[le.Uint32(file[4:])+2:]
	for le.Uint16(entry) != tag {
		entry = entry[12:]
	}
	return entry
}

// directoryFirst returns the file of a little-endian page of one block, with a copy of that block at its end.
func directoryFirst(p tf.Page) []byte {
	file := p.Bytes()
	offset, length := entryOf(file, 273)[8:], le.Uint16(entryOf(file, 279)[8:])
	le.PutUint16(offset, uint16(len(file)))
	return append(file, file[8:][:length]...)
}

func TestFlawsThatSpareThePixels(t *testing.T) {
	const software, xmp, far = 305, 700, 1_000_000
	setCount := func(tag uint16) func([]byte) []byte {
		return func(file []byte) []byte {
			le.PutUint32(entryOf(file, tag)[4:], far)
			return file
		}
	}
	setValue := func(tag uint16, v uint32) func([]byte) []byte {
		return func(file []byte) []byte {
			le.PutUint32(entryOf(file, tag)[8:], v)
			return file
		}
	}
	setNext := func(offset uint32) func([]byte) []byte {
		return func(file []byte) []byte { return le.AppendUint32(file[:len(file)-4], offset) }
	}
	for _, c := range []struct {
		name   string
		rows   int
		change func([]byte) []byte
		warns  bool
	}{
		{"the next directory past the end", 0, setNext(far), true},
		{"the next directory among the pixels", 0, setNext(10), true},
		{"no pointer to the next", 0, func(file []byte) []byte { return file[:len(file)-4] }, true},
		{"too many entries", 0, func(file []byte) []byte { file[le.Uint32(file[4:])+1]++; return file }, true},
		{"text past the end", 0, setValue(software, far), true},
		{"too much text", 0, setCount(software), true},
		{"a palette past the end, and no use for one", 0, setValue(320, far), true},
		{"too many depths", 0, setCount(258), true},
		{"too many offsets", 2, setCount(273), true},
		{"too many lengths", 2, setCount(279), true},
		{"lengths past the end", 2, setValue(279, far), true},
		{"a length past the end", 0, setValue(279, 60000), false},
		{"a length of zero", 0, setValue(279, 0), false},
		{"no lengths", 2, func(file []byte) []byte { entryOf(file, 279)[0]++; return file }, false},
	} {
		for _, compression := range []int{uncompressed, lzwCoded, deflated, packBits} {
			text := []byte("some words")
			p := varied(2, 3, 8, tf.Field{Tag: software, Data: text}, tf.Field{Tag: 320, Shorts: make([]int, 6)}, tf.Field{Tag: xmp, Data: text})
			p.Rows, p.Compression = c.rows, compression
			want, _, _ := decodeSaying(p.Bytes())
			got, warnings, err := decodeSaying(c.change(p.Bytes()))
			if err != nil || !reflect.DeepEqual(got, want) || strings.Contains(warnings, "damaged") != c.warns {
				t.Errorf("%s, compression %d: got %v, and the warnings %q", c.name, compression, err, warnings)
			}
		}
	}
}

func TestALengthThatIsTooShortForPlainRows(t *testing.T) {
	want, _, _ := decodeSaying(varied(1, 1, 8).Bytes())
	got, warnings, err := decodeSaying(varied(1, 1, 8, tf.Field{Tag: 279, Short: 19}).Bytes())
	if err != nil || !reflect.DeepEqual(got, want) || warnings == "" {
		t.Errorf("got %v, and the warnings %q", err, warnings)
	}
}

func TestAFieldThatThePixelsNeedMustBeThere(t *testing.T) {
	inStrips := varied(2, 3, 8)
	inStrips.Rows = 2
	for tag, p := range map[uint16]tf.Page{
		258: varied(2, 3, 8),
		273: inStrips,
		320: varied(3, 1, 1, tf.Field{Tag: 320, Shorts: make([]int, 6)}),
		338: varied(1, 4, 8, tf.Field{Tag: 338, Shorts: []int{0, 0, 2}}),
		339: varied(2, 3, 8, tf.Field{Tag: 339, Shorts: []int{2, 2, 2}}),
		347: jpegPage(1, []byte{1}, []byte{2}),
		532: varied(6, 3, 8, tf.Field{Tag: 530, Shorts: []int{1, 1}}, tf.Field{Tag: 532, Fractions: []float64{16, 235, 128, 240, 128, 240}}),
	} {
		file := p.Bytes()
		le.PutUint32(entryOf(file, tag)[8:], uint32(len(file)-2))
		if _, _, err := decodeSaying(file); !errors.Is(err, container.ErrTruncated) {
			t.Errorf("with field %d past the end: got %v", tag, err)
		}
	}
}

func TestAFileCutAnywhereIsWholeOrTruncated(t *testing.T) {
	gray := tf.Page{Width: 8, Height: 8, Bits: 8, Samples: 1, Photometric: 1, Compression: jpegCoded, Blocks: [][]byte{tf.JPEG(false, []byte{9})}}
	files := map[string][]byte{
		"JPEG":      directoryFirst(gray),
		"thumbnail": tf.TIFF(le, 2, 1, []byte{1, 2}, []tf.Field{{Tag: 254, Short: 1}, {Tag: 256, Short: 1}}, nil),
	}
	for name, p := range faxes() {
		files[name] = directoryFirst(p)
	}
	for name, p := range layouts(varied(2, 3, 8)) {
		files[name] = p.Bytes()
		files[fmt.Sprint(p.Compression)] = directoryFirst(tf.Page{Width: 19, Height: 5, Bits: 8, Samples: 1, Compression: p.Compression, Sample: p.Sample})
	}
	for name, file := range files {
		want, _, err := decodeSaying(file)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for n := range len(file) {
			if got, _, err := decodeSaying(file[:n:n]); !errors.Is(err, container.ErrTruncated) && !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: the first %d of %d bytes give %v", name, n, len(file), err)
			}
		}
	}
}

func TestAThumbnailDoesNotStandInForALostPage(t *testing.T) {
	file := varied(1, 1, 8, tf.Field{Tag: 254, Short: 1}).Bytes()
	if _, _, err := decodeSaying(le.AppendUint32(file[:len(file)-4], 9999)); !errors.Is(err, container.ErrTruncated) {
		t.Errorf("got %v", err)
	}
}

// sparse returns p in tiles of 16×4, without the second of each plane.
func sparse(p tf.Page) tf.Page {
	p.TileWidth, p.Rows = 16, 4
	p.Blocks = p.Compressed()
	for i := 1; i < len(p.Blocks); i += 4 {
		p.Blocks[i] = nil
	}
	return p
}

func TestATileThatIsLeftOutIsBlank(t *testing.T) {
	for blank, kind := range map[color.Color]tf.Page{
		color.Black:         varied(2, 3, 16),
		color.White:         varied(0, 1, 1),
		color.Transparent:   varied(2, 4, 8, tf.Field{Tag: 338, Short: straightAlpha}),
		color.RGBA{A: 0xff}: varied(6, 3, 8, tf.Field{Tag: 530, Shorts: []int{1, 1}}),
	} {
		whole, _, _ := decodeSaying(kind.Bytes())
		for name, p := range layouts(kind) {
			wantPicture(t, fmt.Sprint(name, blank), sparse(p), func(x, y int) color.Color {
				if x >= 16 && y < 4 {
					return blank
				}
				return whole.At(x, y)
			}, 0)
		}
	}
}

func TestBadRowsOfAFax(t *testing.T) {
	const eol = "000000000001"
	good, bad := eol+"0111 10 1000", eol+"0111 10 10100"
	page := func(options uint16, rows ...string) []byte {
		p := tf.Page{Width: 8, Height: len(rows), Rows: 2, Bits: 1, Samples: 1, Compression: faxGroup3, More: []tf.Field{{Tag: 292, Short: options}}}
		for strip := range slices.Chunk(rows, 2) {
			p.Blocks = append(p.Blocks, tf.Bits(strings.Join(strip, "")))
		}
		return p.Bytes()
	}
	m, warnings, err := decodeSaying(page(0, bad, good, good, bad, good))
	want := bytes.Repeat([]byte{255, 255, 0, 0, 0, 255, 255, 255}, 5)
	if gray, ok := m.(*image.Gray); !ok || !bytes.Equal(gray.Pix, want) || !strings.Contains(warnings, "damaged in 2 of 5 rows") {
		t.Errorf("got %v (%v), and the warnings %q", m, err, warnings)
	}
	for want, file := range map[string][]byte{
		"damaged":      page(0, bad, good, bad, bad, good),
		"uncompressed": page(faxMayBeUncompressed, bad, good, good),
	} {
		if _, _, err := decodeSaying(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
