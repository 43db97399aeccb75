package draw

import (
	"encoding/binary"
	"image"
	"image/color"

	"github.com/resample/resample/internal/pixel"
)

func store(pix []uint8, i int, v uint32) { binary.LittleEndian.PutUint32(pix[i:i+4:i+4], v) }

// bytesOf returns the pixels of a run in an image of 8-bit RGBA.
func (s *surface) bytesOf(r run) []uint8 {
	return s.Pix[s.offset(image.Pt(r.x, r.y), 4):][:4*r.n]
}

// write stores colors, which it may change, in the runs.
func (s *surface) write(runs []run, colors []rgba, spare *color.RGBA64) {
	if s.isRGBA8() {
		s.writeBytes(runs, colors)
		return
	}
	dst := s.Source.(Image)
	direct, _ := dst.(RGBA64Image)
	for _, r := range runs {
		for i, c := range colors[:r.n] {
			if direct != nil {
				direct.SetRGBA64(r.x+i, r.y, c.color())
			} else {
				*spare = c.color()
				dst.Set(r.x+i, r.y, spare)
			}
		}
		colors = colors[r.n:]
	}
}

func (s *surface) writeBytes(runs []run, colors []rgba) {
	if s.Straight {
		for i, c := range colors {
			colors[i] = c.straight()
		}
	}
	for _, r := range runs {
		line := s.bytesOf(r)
		for i, c := range colors[:r.n] {
			store(line, 4*i, c.bytes())
		}
		colors = colors[r.n:]
	}
}

// writeOver is composite and write at once, for an *image.RGBA.
func (s *surface) writeOver(runs []run, colors []rgba) {
	for _, r := range runs {
		lineOver(s.bytesOf(r), colors[:r.n])
		colors = colors[r.n:]
	}
}

func lineOver(line []uint8, colors []rgba) {
	for i, c := range colors {
		p := (*[4]uint8)(line[4*i : 4*i+4 : 4*i+4])
		if c < opaque {
			under, rest := binary.LittleEndian.Uint32(p[:]), (full-c.alpha())*0x101
			even, odd := c&pair+divideByFull(twoBytes(under)*rest), c>>16&pair+divideByFull(twoBytes(under>>8)*rest)
			p[0], p[1], p[2], p[3] = uint8(even>>8), uint8(odd>>8), uint8(even>>40), uint8(odd>>40)
			continue
		}
		binary.LittleEndian.PutUint32(p[:], c.bytes())
	}
}

// copyBytes is src.read and write at once. It reports whether the formats allow that.
func (s *surface) copyBytes(runs []run, src *surface, points []point, corner image.Point) bool {
	switch {
	case !s.isRGBA8() || !src.inside:
		return false
	case src.holdsBytes(pixel.Gray):
		pix := src.Pix[src.offset(corner, 1):]
		for _, r := range runs {
			copyGray(s.bytesOf(r), points[:r.n], pix, src.Stride)
			points = points[r.n:]
		}
	case s.Straight:
		return false
	case src.isRGBA8() && !src.Straight:
		pix := src.Pix[src.offset(corner, 4):]
		for _, r := range runs {
			copyRGBA(s.bytesOf(r), points[:r.n], pix, src.Stride)
			points = points[r.n:]
		}
	case src.Kind == pixel.Uniform:
		v := fromColor(src.at(0, 0)).bytes()
		for _, r := range runs {
			for line := s.bytesOf(r); len(line) >= 4; line = line[4:] {
				store(line, 0, v)
			}
		}
	default:
		return false
	}
	return true
}

// Inlined, the next two loops would run out of registers.

//go:noinline
func copyGray(line []uint8, points []point, pix []uint8, stride int) {
	for i, p := range points {
		store(line, 4*i, uint32(pix[int(p.y)*stride+int(p.x)])*0x010101|alphaByte)
	}
}

//go:noinline
func copyRGBA(line []uint8, points []point, pix []uint8, stride int) {
	for i, p := range points {
		store(line, 4*i, load(pix, int(p.y)*stride+4*int(p.x)))
	}
}
