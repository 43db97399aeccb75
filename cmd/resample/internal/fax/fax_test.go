package fax

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/image/ccitt"

	"github.com/resample/resample/cmd/resample/internal/container"
	tf "github.com/resample/resample/cmd/resample/internal/testfile"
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

func decode(data []byte, coding Coding, width, height int) ([]byte, error) {
	d, stride := NewDecoder(data, coding, width), (width+7)/8
	pix := bytes.Repeat([]byte{0xaa}, stride*height)
	for y := range height {
		if err := d.ReadRow(pix[y*stride:][:stride]); err != nil {
			return nil, err
		}
	}
	return pix, nil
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
				if _, err := decode(data[:len(data)-1], coding, w, h); !errors.Is(err, errDamaged) {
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
		"001 10100 10": errDamaged, // a run of 9 in a row of 8
		"011":          errDamaged, // a change past the end
		"0000001 111":  container.Unsupported("uncompressed stretches in its fax data"),
	} {
		if _, err := decode(tf.Bits(code), Group4, 8, 1); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", code, err, want)
		}
	}
}
