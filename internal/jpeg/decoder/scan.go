package decoder

import (
	"image"
	"image/jpeg"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// A scan is what an SOS segment says (B.2.3), and how far its decoding has come.
type scan struct {
	parts []part
	mcus  image.Point
	band  band

	untilRestart int // MCUs
	restarts     int
	lost         bool // the data is of no use until the next restart
}

// A part is a component's share of a scan.
type part struct {
	*component
	blocks    image.Point // in an MCU
	dc, ac    *lookup
	predictor int16 // the last DC value
}

const errBadScan = jpeg.FormatError("bad SOS segment")

// readScan reads an SOS segment into d.scan, and makes its tables ready.
func (d *decoder) readScan(body []byte) error {
	if len(body) == 0 || body[0] == 0 || len(body) != 4+2*int(body[0]) {
		return errBadScan
	}
	selectors, selection := body[1:len(body)-3], body[len(body)-3:]
	s := &d.scan
	*s = scan{parts: s.parts[:0], mcus: d.header.mcus(), band: band{last: 63}, untilRestart: d.restartInterval}
	if d.header.Progressive {
		if err := s.band.read(selection, int(body[0])); err != nil {
			return err
		}
	}
	for selector := range slices.Chunk(selectors, 2) {
		c := d.selected(selector[0])
		if c == nil {
			return jpeg.FormatError("a scan has an unknown component")
		}
		p := part{component: c, blocks: c.Sampling}
		if len(selectors) == 2 { // alone, it is not interleaved
			p.blocks, s.mcus = image.Pt(1, 1), d.header.blocks(c.Component)
		}
		if err := d.readyTables(&p, selector[1]>>4, selector[1]&15); err != nil {
			return err
		}
		s.parts = append(s.parts, p)
	}
	return nil
}

// selected returns the first component called id that the scan lacks so far. Some files give them all one name.
func (d *decoder) selected(id byte) *component {
	for i := range d.components {
		c := &d.components[i]
		if c.id == id && !slices.ContainsFunc(d.scan.parts, func(p part) bool { return p.component == c }) {
			return c
		}
	}
	return nil
}

func (b *band) read(selection []byte, components int) error {
	const highestBit = 13
	above := uint(selection[2] >> 4)
	*b = band{first: uint(selection[0]), last: uint(selection[1]), shift: uint(selection[2] & 15), refines: above > 0}
	switch {
	case b.first > b.last, b.last > 63, b.first == 0 && b.last > 0, b.first > 0 && components > 1:
		return jpeg.FormatError("bad spectral selection")
	case b.shift > highestBit, b.refines && above != b.shift+1:
		return jpeg.FormatError("bad successive approximation")
	}
	return nil
}

// readyTables takes the numbers of a part's Huffman tables. One that the scan does not use need not exist.
func (d *decoder) readyTables(p *part, dc, ac byte) (err error) {
	band := &d.scan.band
	if band.first == 0 && !band.refines {
		if p.dc, err = d.lookup(t81.DC, dc, differences); err != nil {
			return err
		}
	}
	switch {
	case !d.header.Progressive:
		p.ac, err = d.lookup(t81.AC, ac, sequentialAC)
		if err == nil && p.last < 63 {
			p.ac.needSkips()
		}
	case band.first > 0:
		p.ac, err = d.lookup(t81.AC, ac, progressiveAC)
	}
	if err != nil || p.scanned {
		return err
	}
	// A component keeps the steps that held at its first scan.
	steps, err := d.stepsOf(p.steps)
	p.inverse.SetSteps(&steps)
	return err
}

func (d *decoder) lookup(class int, number byte, c coding) (*lookup, error) {
	if number >= tableCount {
		return nil, errBadScan
	}
	l := &d.lookups[class][number]
	if *l == nil {
		*l = new(lookup)
	}
	return *l, (*l).set(d.huffman[class][number], c)
}
