package warp

import (
	"image"

	"github.com/resample/resample/internal/row"
)

// A byteSampler point-samples 8-bit pixels in fixed point.
type byteSampler struct {
	gatherer[uint8]
	fetch row.Fetch
	out   []uint8
}

func (s *Scratch) byteScale() scale { return scale{row.PositionBits, !s.plan.Copies()} }

// windowOf returns the taps, across×down of them, relative to the cell of their position.
func windowOf(across, down int) image.Rectangle {
	return image.Rect(0, 0, across, down).Sub(image.Pt((across-1)/2, (down-1)/2))
}

// sampleBytes makes the given pixels of region r, which l locates.
func (s *Scratch) sampleBytes(r image.Rectangle, l located, pixels *mask) {
	p, b, pipe := s.plan, &s.bytes, s.pipe
	if !b.gather(s, &pipe.Bytes, r, l, s.byteScale(), windowOf(p.taps, p.taps), row.Overread, 1) {
		first, second := halves(r)
		for _, half := range [2]image.Rectangle{first, second} {
			if pixels.any(half) {
				s.sampleBytes(half, s.locate(half, s.byteScale()), pixels)
			}
		}
		return
	}
	f, ch := &b.fetch, pipe.Bytes.Channels
	f.Src, f.SrcStride, f.Base = b.src, b.stride, int32(b.base)
	f.Xs, f.Ys, f.Width = s.fixed[0], s.fixed[1], r.Dx()
	f.Channels, f.Alpha, f.Cubic = ch, pipe.Rule(), p.tables.Cubic
	if p.tables.Snap != nil {
		f.Snap = *p.tables.Snap
	}
	corner := s.block.Min.Add(r.Min)
	if t, ok := s.field.(*table); ok {
		f.Soon, f.SoonStride = t.after(corner.Add(p.dr.Min))
	}
	if f.Dst, f.DstStride = pipe.Out.Direct(corner.X, corner.Y); f.Dst != nil && pixels == nil && r.Max.X <= s.block.Dx() {
		p.sample(f)
		return
	}
	f.DstStride = r.Dx() * ch
	f.Dst = row.Grow(&b.out, f.DstStride*r.Dy())
	p.sample(f)
	for j := r.Min.Y; j < r.Max.Y; j++ {
		line := f.Dst[(j-r.Min.Y)*f.DstStride:]
		eachRun(pixels.line(j, r.Min.X, min(r.Max.X, s.block.Dx())), func(from, to int) {
			pipe.Out.WriteBytes(line[(from-r.Min.X)*ch:(to-r.Min.X)*ch], s.block.Min.X+from, s.block.Min.Y+j)
		})
	}
}
