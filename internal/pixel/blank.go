package pixel

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// Blank makes the pixels of r show none of the source. They come out as they would
// from a window that holds only the background, or stay if the job never shows that.
func (p *Pipe) Blank(r image.Rectangle) {
	if r.Empty() || !p.showsBackground || p.Store == StoreOver && [4]uint8(p.Bytes.Background) == [4]uint8{} {
		return
	}
	m := p.Out.image
	alike := !p.Over && m.Kind != Other // what a pixel held makes no difference
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x += widePiece {
			p.blankRun(x, y, min(widePiece, r.Max.X-x))
		}
		if alike && y == r.Min.Y && r.Dy() > 1 {
			pix, n := p.Out.from(r.Min.X, y), r.Dx()*m.Size()
			for j := 1; j < r.Dy(); j++ {
				copy(pix[j*m.Stride:][:n], pix)
			}
			return
		}
	}
}

func (p *Pipe) blankRun(x, y, n int) {
	switch background := p.Bytes.Background; {
	case p.Size == 0 || p.Math > Fixed || p.Form == Linear:
		n *= p.Floats.Channels
		floats := row.Grow(&p.piece, n+Slack)[:n]
		Repeat(floats, p.Floats.Background)
		p.Out.WriteFloats(floats, x, y)
	case p.Form == Plain && p.Store != StoreFloats:
		bytes := row.Grow(&p.Out.bytes, n*p.Size)
		Repeat(bytes, background)
		p.Out.WriteBytes(bytes, x, y)
	default:
		wide := row.Grow(&p.Out.wide, n*p.Size+Slack)[:n*p.Size]
		for c, v := range background {
			wide[c] = int16(v) << row.WideBits
		}
		if p.Form == Centred {
			*(*[4]int16)(wide) = Centre([4]uint8(background))
		}
		Repeat(wide, wide[:p.Size])
		p.WriteWide(wide, len(wide), image.Rect(x, y, x+n, y+1))
	}
}

// Centre returns what row.Ops.SumWindows makes of a window that is all one straight pixel.
func Centre(straight [4]uint8) (wide [4]int16) {
	for c, v := range straight[:3] {
		wide[c] = int16(((int(v)-128)*int(straight[3]) + 1) >> 1)
	}
	wide[3] = int16(straight[3]) << row.WideBits
	return wide
}
