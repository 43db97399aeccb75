//go:build peers

package impl

import (
	"image"
	"image/draw"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/pillow"
)

var pillowModes = map[job.Format]string{job.RGBA: "RGBA", job.NRGBA: "RGBA", job.Gray: "L", job.Bytes3: "RGB", job.CMYK: "CMYK"}

func loadIntoPillow(p *pillow.Process, j job.Job, src image.Image) error {
	in := pack(src)
	return p.Load(pillowModes[j.Format], image.Pt(in.width, in.height), in.pix)
}

// pillowsResult returns the last one, or an empty picture if there is none.
func pillowsResult(p *pillow.Process, j job.Job) *resample.Buffer[uint8] {
	pix, err := p.Fetch()
	if err != nil {
		return &resample.Buffer[uint8]{Channels: 3}
	}
	return &resample.Buffer[uint8]{Pix: pix, Stride: 3 * j.Size.Dst.X, Channels: 3, Rect: j.DstRect()}
}

func byPillow() prepare {
	return func(j job.Job, _ draw.Image, src image.Image) (Call, error) {
		p, err := pillow.Start()
		if err != nil {
			return Call{}, err
		}
		if err := loadIntoPillow(p, j, src); err != nil {
			p.Stop()
			return Call{}, err
		}
		return Call{
			Run:    func() error { return p.Resize(j.Size.Dst, j.Method.Kernel) },
			Output: func() image.Image { return pillowsResult(p, j) },
			Close:  p.Stop,
		}, nil
	}
}
