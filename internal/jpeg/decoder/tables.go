package decoder

import (
	"encoding/binary"
	"image/jpeg"

	"github.com/resample/resample/internal/jpeg/t81"
)

// tableCount is how many tables of each kind can be defined at once.
const tableCount = 4

// definitions are what the segments so far have said of the scans to come.
// They are parts of the file: only a scan pays for making them ready.
type definitions struct {
	steps           [tableCount][]byte // 64 numbers of one byte or two
	huffman         [2][tableCount]t81.Huffman
	restartInterval int // in MCUs, or 0
}

// newDefinitions starts with the standard Huffman tables, which the frames of Motion JPEG imply.
func newDefinitions() (d definitions) {
	for class, standard := range t81.StandardHuffman {
		copy(d.huffman[class][:], standard[:])
	}
	return d
}

// define takes the definitions in a segment, if it has any (B.2.4).
func (d *definitions) define(s t81.Segment) error {
	switch s.Marker {
	case t81.DQT:
		return d.readSteps(s.Body)
	case t81.DHT:
		return d.readHuffman(s.Body)
	case t81.DRI:
		if len(s.Body) != 2 {
			return jpeg.FormatError("DRI has wrong length")
		}
		d.restartInterval = int(binary.BigEndian.Uint16(s.Body))
	}
	return nil
}

func (d *definitions) readSteps(body []byte) error {
	for len(body) > 0 {
		precision, number := body[0]>>4, body[0]&15
		end := 1 + 64<<(precision&1)
		if precision > 1 || number >= tableCount || end > len(body) {
			return jpeg.FormatError("bad quantisation table")
		}
		d.steps[number] = body[1:end]
		body = body[end:]
	}
	return nil
}

func (d *definitions) readHuffman(body []byte) error {
	const counts, mostSymbols = 1 + t81.LongestCode, 256
	for len(body) > 0 {
		class, number := body[0]>>4, body[0]&15
		if class > t81.AC || number >= tableCount || len(body) < counts {
			return errBadHuffman
		}
		symbols := 0
		for _, count := range body[1:counts] {
			symbols += int(count)
		}
		if symbols > mostSymbols || counts+symbols > len(body) {
			return errBadHuffman
		}
		d.huffman[class][number] = body[1 : counts+symbols]
		body = body[counts+symbols:]
	}
	return nil
}

const errBadHuffman = jpeg.FormatError("bad Huffman table")

// stepsOf returns a quantisation table.
func (d *definitions) stepsOf(number byte) (steps t81.Steps, err error) {
	raw := d.steps[number]
	if raw == nil {
		return steps, jpeg.FormatError("missing quantisation table")
	}
	for k := range steps {
		if len(raw) == len(steps) {
			steps[k] = uint16(raw[k])
		} else {
			steps[k] = binary.BigEndian.Uint16(raw[2*k:])
		}
	}
	return steps, nil
}
