package draw

import (
	"encoding/binary"
	"image"
)

func store(pix []uint8, i int, v uint32) { binary.LittleEndian.PutUint32(pix[i:i+4:i+4], v) }

// bytesOf returns the pixels of a run in an image of 8-bit RGBA.
func (s *surface) bytesOf(r run) []uint8 {
	return s.Pix[s.offset(image.Pt(r.x, r.y), 4):][:4*r.n]
}

// write stores colors, which it may change, in the runs.
func (c *call) write(runs []run, colors []rgba) {
	if c.dst.isRGBA8() {
		if c.dst.Straight {
			for i, v := range colors {
				colors[i] = v.straight()
			}
		}
		pixels := c.batch.bytes[:len(colors)]
		toBytes(pixels, colors)
		c.dst.storeBytes(runs, pixels)
		return
	}
	dst, spare := c.setter(), &c.batch.spare
	direct, _ := dst.(RGBA64Image)
	for _, r := range runs {
		for i, v := range colors[:r.n] {
			if direct != nil {
				direct.SetRGBA64(r.x+i, r.y, v.color())
			} else {
				*spare = v.color()
				dst.Set(r.x+i, r.y, spare)
			}
		}
		colors = colors[r.n:]
	}
}

// storeBytes stores pixels in the runs of an image of 8-bit RGBA.
func (s *surface) storeBytes(runs []run, pixels []uint32) {
	for _, r := range runs {
		storePixels(s.bytesOf(r), pixels[:r.n])
		pixels = pixels[r.n:]
	}
}

// writeOver is composite and write at once, for an *image.RGBA.
func (s *surface) writeOver(runs []run, colors []rgba) {
	for _, r := range runs {
		lineOver(s.bytesOf(r), colors[:r.n], overFactor)
		colors = colors[r.n:]
	}
}

// lineOver takes overFactor as an argument, or the compiler would multiply each channel by it.
//
//go:noinline
func lineOver(line []uint8, colors []rgba, factor rgba) {
	for i, c := range colors {
		p := line[4*i : 4*i+4 : 4*i+4]
		// A byte times rest is what shows of it, in 16 bits with 32 more of fraction.
		under, rest := rgba(binary.LittleEndian.Uint32(p)), ^c>>48*factor
		r, g := under&0xff*rest>>32+c, under>>8&0xff*rest>>32+c>>16
		b, a := under>>16&0xff*rest>>32+c>>32, under>>24*rest>>32+c>>48
		binary.LittleEndian.PutUint32(p, uint32(r>>8&0xff|g&0xff00|b&0xff00<<8|a>>8<<24))
	}
}

// overFactor is 1<<32 / 0xff, rounded up. That divides any byte times any word exactly.
const overFactor = 1<<32/0xff + 1
