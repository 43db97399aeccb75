package fax

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/ccitt"

	tf "github.com/resample/resample/internal/testfile"
)

const endOfLine = "000000000001"

var runCodes = map[byte][]string{'0': strings.Fields(whiteCodes), '1': strings.Fields(blackCodes)}

func codeRun(colour byte, n int) (code string) {
	for n >= 64 {
		steps := min(n/64, 40)
		code, n = code+runCodes[colour][63+steps], n-64*steps
	}
	return code + runCodes[colour][n]
}

// runEnd returns where a row, of the digits 0 and 1, stops having a colour.
func runEnd(row string, x int, colour byte) int {
	for x < len(row) && row[x] == colour {
		x++
	}
	return x
}

func codeRuns(row string) (code string) {
	for x, colour := 0, byte('0'); x < len(row); colour ^= 1 {
		end := runEnd(row, x, colour)
		code, x = code+codeRun(colour, end-x), end
	}
	return code
}

// codeDifferences follows the flow diagram of T.4, with its names.
func codeDifferences(row, above string) (code string) {
	modes := strings.Fields(modeCodes)
	for a0, colour := -1, byte('0'); a0 < len(row); {
		start := max(a0, 0)
		a1, b1 := runEnd(row, start, colour), runEnd(above, 0, colour)
		if a0 >= 0 {
			b1 = runEnd(above, runEnd(above, a0, colour^1), colour)
		}
		switch a2, b2 := runEnd(row, a1, colour^1), runEnd(above, b1, colour^1); {
		case b2 < a1:
			code, a0 = code+modes[modePass], b2
		case max(a1-b1, b1-a1) <= 3:
			code, a0, colour = code+modes[modeBelow+a1-b1], a1, colour^1
		default:
			code, a0 = code+modes[modeHorizontal]+codeRun(colour, a1-start)+codeRun(colour^1, a2-a1), a2
		}
	}
	return code
}

func encode(rows []string, coding Coding, fill bool) []byte {
	var code strings.Builder
	above := strings.Repeat("0", len(rows[0]))
	for y, row := range rows {
		separator := endOfLine
		if fill {
			separator = "|0000" + endOfLine
		}
		switch {
		case coding == Huffman:
			code.WriteString(codeRuns(row) + "|")
		case coding == Group3:
			code.WriteString(separator + codeRuns(row))
		case coding == Group3Mixed && y%4 == 0:
			code.WriteString(separator + "1" + codeRuns(row))
		case coding == Group3Mixed:
			code.WriteString(separator + "0" + codeDifferences(row, above))
		default:
			code.WriteString(codeDifferences(row, above))
		}
		above = row
	}
	return tf.Bits(code.String())
}

// pictures returns one that needs every code of a run, and one that needs every mode.
func pictures() (runs, drifting []string) {
	const width = 5300
	for n := 0; n < 2700; n += 1 + 62*min(1, n/64) {
		runs = append(runs, (strings.Repeat("0", n) + strings.Repeat("1", n) + strings.Repeat("0", width))[:width])
	}
	random, row := rand.New(rand.NewPCG(1, 2)), bytes.Repeat([]byte("0"), 61)
	for range 300 {
		for range 3 {
			copy(row[random.IntN(len(row)):], strings.Repeat([]string{"0", "1"}[random.IntN(2)], 1+random.IntN(9)))
		}
		drifting = append(drifting, string(row))
	}
	return runs, drifting
}

func readRows(d *Decoder, height int) ([]byte, error) {
	stride := (d.width + 7) / 8
	pix := bytes.Repeat([]byte{0xaa}, stride*height)
	for y := range height {
		if err := d.ReadRow(pix[y*stride:][:stride]); err != nil {
			return pix[:y*stride], err
		}
	}
	return pix, nil
}

// decode takes any bad row for an error.
func decode(data []byte, coding Coding, width, height int) ([]byte, error) {
	d := NewDecoder(data, coding, width)
	pix, err := readRows(d, height)
	if d.BadRows > 0 {
		return nil, ErrDamaged
	}
	return pix, err
}

func TestEachCoding(t *testing.T) {
	runs, drifting := pictures()
	for _, rows := range [][]string{runs, drifting} {
		want, w, h := tf.Bits(strings.Join(rows, "|")), len(rows[0]), len(rows)
		for coding := range Group4 + 1 {
			for _, fill := range []bool{false, true} {
				data := encode(rows, coding, fill)
				if got, err := decode(data, coding, w, h); !bytes.Equal(got, want) {
					t.Errorf("width %d, coding %d, fill %v: wrong pixels (%v)", w, coding, fill, err)
				}
				if _, err := decode(data[:len(data)-1], coding, w, h); !errors.Is(err, ErrDamaged) {
					t.Errorf("width %d, coding %d, without its last byte: got %v", w, coding, err)
				}
			}
		}
		// The encoder above shares the tables, so another decoder must vouch for them.
		for coding, format := range map[Coding]ccitt.SubFormat{Group3: ccitt.Group3, Group4: ccitt.Group4} {
			got, err := io.ReadAll(ccitt.NewReader(bytes.NewReader(encode(rows, coding, false)), ccitt.MSB, format, w, h, &ccitt.Options{Invert: true}))
			if !bytes.Equal(got, want) {
				t.Errorf("width %d, coding %d: x/image/ccitt reads other pixels (%v)", w, coding, err)
			}
		}
	}
}

func TestBadRows(t *testing.T) {
	for code, want := range map[string]error{
		"001 10100 10":                ErrDamaged, // a run of 9 in a row of 8
		"011":                         ErrDamaged, // a change past the end
		"001 0111 10 0000010 0000010": ErrDamaged, // a change left of the last
		strings.Repeat("001 00110101 0000110111", 50) + "1": ErrDamaged, // more runs of no length than a row has use for
		"0000001 111": ErrUncompressed,
	} {
		if _, err := decode(tf.Bits(code), Group4, 8, 1); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", code, err, want)
		}
	}
}

func TestARunOfNoLengthIsTwoChanges(t *testing.T) {
	const white2, white0, black0, black2 = "0111", "00110101", "0000110111", "11"
	for _, c := range []struct{ upper, lower, want string }{
		// The lower row copies each change, or passes below two of them.
		{"001" + white2 + black0 + "001" + white2 + black2 + "1", "1 1 1", "00001100|00111100"},
		{"001" + white2 + black0 + "001" + white2 + black2 + "1", "0001 1 1 1", "00001100|00001100"},
		{"001" + white2 + black2 + "001" + white0 + black2 + "1", "1 010 1 1 1", "00111100|00101100"},
	} {
		if got, err := decode(tf.Bits(c.upper+c.lower), Group4, 8, 2); !bytes.Equal(got, tf.Bits(c.want)) {
			t.Errorf("%s below %s: got %08b (%v), want %s", c.lower, c.upper, got, err, c.want)
		}
	}
}

func TestTwoEmptyRunsInAListAreNone(t *testing.T) {
	const upper = "0111 11 00110101 0000110111 1011" // 2, 2, 0, 0 and 4 pixels
	got, err := decode(tf.Bits(endOfLine+"1"+upper+endOfLine+"0"+"1 010 1"), Group3Mixed, 8, 2)
	if !bytes.Equal(got, tf.Bits("00110000 00100000")) {
		t.Errorf("got %08b (%v)", got, err)
	}
}

func TestGroup3GoesOnAfterABadRow(t *testing.T) {
	const first, last, white = "00111000", "00011110", "00000000"
	for name, c := range map[string]struct {
		code string
		want []string // after the first row
		bad  int
	}{
		"a run too long":          {"0111 10 10100" + endOfLine, []string{first, last}, 1},
		"too few runs":            {"0111 10" + endOfLine, []string{first, last}, 1},
		"a black run with no end": {"0111" + endOfLine, []string{white, last}, 1},
		"too many runs":           {"0111 10 1000 11 0111" + endOfLine, []string{first, last}, 1},
		"no such code":            {"000000001 111" + endOfLine, []string{white, last}, 1},
		"no runs":                 {endOfLine, []string{white, last}, 1},
		"a code that takes zeros": {"0111 10 1" + endOfLine, []string{first, last}, 1},
		"two rows joined":         {"0111 10 1000 000001000001 10011" + endOfLine, []string{first, last, white}, 2},
	} {
		for coding, lead := range map[Coding]string{Group3: endOfLine, Group3Mixed: endOfLine + "1"} {
			code := strings.ReplaceAll(endOfLine+codeRuns(first)+endOfLine+c.code, endOfLine, lead) + codeRuns(last)
			d := NewDecoder(tf.Bits(code), coding, 8)
			got, err := readRows(d, 1+len(c.want))
			if err != nil || d.BadRows != c.bad || !bytes.Equal(got, tf.Bits(first+strings.Join(c.want, ""))) {
				t.Errorf("%s, coding %d: got %08b with %d bad rows (%v)", name, coding, got, d.BadRows, err)
			}
		}
	}
}

func TestAWrongBitSpoilsLittleOfGroup3(t *testing.T) {
	_, drifting := pictures()
	rows := drifting[:16]
	for _, coding := range []Coding{Group3, Group3Mixed} {
		data := encode(rows, coding, false)
		later := tf.Bits(strings.Join(rows[12:15], "|")) // a row that damage adds pushes out the last
		for bit := range 8 * len(encode(rows[:11], coding, false)) {
			data[bit/8] ^= 0x80 >> (bit % 8)
			got, err := readRows(NewDecoder(data, coding, len(rows[0])), len(rows))
			if err != nil || !bytes.Contains(got, later) {
				t.Fatalf("coding %d, with bit %d wrong: the last rows are lost (%v)", coding, bit, err)
			}
			data[bit/8] ^= 0x80 >> (bit % 8)
		}
	}
}

func TestGroup3ThatStopsEarlyIsNotFilledIn(t *testing.T) {
	_, rows := pictures()
	data := encode(rows, Group3, false)
	for n := range 60 {
		if _, err := readRows(NewDecoder(data[:n], Group3, len(rows[0])), len(rows)); !errors.Is(err, ErrDamaged) {
			t.Errorf("the first %d bytes give %v", n, err)
		}
	}
}

// FuzzDecoder checks that any data gives clean rows, from a list of changes that
// the width bounds, and that those rows come back from the encoder.
func FuzzDecoder(f *testing.F) {
	_, rows := pictures()
	for coding := range Group4 + 1 {
		f.Add(encode(rows[:9], coding, coding == Group3), uint8(coding), uint16(len(rows[0])-1))
	}
	f.Fuzz(func(t *testing.T, data []byte, coding uint8, lastColumn uint16) {
		const height = 40
		width, before := int(lastColumn)+1, bytes.Clone(data)
		d := NewDecoder(data, Coding(coding%4), width)
		pix, _ := readRows(d, height)
		if !bytes.Equal(data, before) || d.BadRows > height || !slices.IsSorted(d.changes) || len(d.changes) > 2*width+65 {
			t.Fatalf("%d rows are bad, and the last changes at %v", d.BadRows, d.changes)
		}
		// This also finds bits that are set past the end of a row.
		if again, err := decode(Encode(pix, width), Group4, width, len(pix)/((width+7)/8)); !bytes.Equal(again, pix) {
			t.Errorf("the rows %08b came back as %08b (%v)", pix, again, err)
		}
	})
}
