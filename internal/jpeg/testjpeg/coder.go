package testjpeg

import (
	"maps"
	"math/bits"

	"github.com/resample/resample/internal/jpeg/t81"
)

var (
	dcCodes = maps.Collect(t81.StandardHuffman[t81.DC][0].Codes())
	acCodes = maps.Collect(everySymbol.Codes())
)

// A coder writes one restart interval of a scan (F.1.2, G.1.2).
type coder struct {
	Scan
	progressive bool

	out            []byte
	partial, count int // the bits of an unfinished byte
	predictors     [4]int
	endedBlocks    int
	corrections    []int // of those blocks
}

func newCoder(out []byte, s Scan, progressive bool) *coder {
	return &coder{Scan: s, progressive: progressive, out: out}
}

func (c *coder) put(value, length int) {
	for i := length - 1; i >= 0; i-- {
		c.partial = c.partial<<1 | value>>i&1
		if c.count++; c.count%8 != 0 {
			continue
		}
		c.out = append(c.out, byte(c.partial))
		if byte(c.partial) == 0xff {
			c.out = append(c.out, 0)
		}
	}
}

func (c *coder) putEach(bits []int) {
	for _, bit := range bits {
		c.put(bit, 1)
	}
}

func (c *coder) putValue(codes map[byte]t81.Code, run, value int) {
	size := bits.Len(uint(max(value, -value)))
	code := codes[byte(run<<4|size)]
	c.put(code.Bits, code.Length)
	if value < 0 {
		value--
	}
	c.put(value, size)
}

func (c *coder) putEndedBlocks() {
	if c.endedBlocks > 0 {
		extra := bits.Len(uint(c.endedBlocks)) - 1
		c.putValue(acCodes, extra, 0)
		c.put(c.endedBlocks, extra)
		c.putEach(c.corrections)
	}
	c.endedBlocks, c.corrections = 0, nil
}

func (c *coder) finish() []byte {
	c.putEndedBlocks()
	c.put(0xff, -c.count&7)
	return c.out
}

func (c *coder) block(component int, coefs [64]int) {
	switch dc := coefs[0] >> c.Lowest; {
	case c.First > 0:
	case c.Refines:
		c.put(dc, 1)
	default:
		c.putValue(dcCodes, 0, dc-c.predictors[component])
		c.predictors[component] = dc
	}
	if c.Last > 0 {
		c.ac(coefs)
	}
}

func (c *coder) ac(coefs [64]int) {
	value := func(k int) int { return coefs[k] / (1 << c.Lowest) }
	isKnown := func(k int) bool { return c.Refines && value(k)/2 != 0 }
	first, lastNew := max(c.First, 1), c.Last
	for lastNew >= first && (value(lastNew) == 0 || isKnown(lastNew)) {
		lastNew--
	}
	var corrections []int
	run := 0
	emit := func(zeros, value int) {
		c.putEndedBlocks()
		c.putValue(acCodes, zeros, value)
		c.putEach(corrections)
		run, corrections = 0, nil
	}
	for k := first; k <= c.Last; k++ {
		switch {
		case isKnown(k):
			corrections = append(corrections, value(k)&1)
		case value(k) != 0:
			emit(run, value(k))
		case run == 15 && k < lastNew:
			emit(15, 0)
		default:
			run++
		}
	}
	if lastNew < c.Last {
		c.endedBlocks++
		c.corrections = append(c.corrections, corrections...)
	}
	if !c.progressive || c.endedBlocks == 1<<15-1 {
		c.putEndedBlocks()
	}
}
