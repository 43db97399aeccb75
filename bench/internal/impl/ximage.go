package impl

import (
	"bytes"
	"image"

	"golang.org/x/image/draw"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
	"github.com/resample/resample/kernels"
)

// XImage is x/image/draw at its best: with Src, and through NewScaler.
var XImage = Impl{
	Name: "ximage", Peer: true, can: drawCan, adjust: drawConventions,
	Prepare: func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
		q := xImage.pick(j.Method)
		var scaler draw.Scaler = q
		if k, ok := q.(*draw.Kernel); ok {
			scaler = k.NewScaler(j.Size.Dst.X, j.Size.Dst.Y, j.Size.Src.X, j.Size.Src.Y)
		}
		return drawCall(j, scaler, q, draw.Src, dst, src), nil
	},
}

// XImageOver is x/image/draw as most programs call it: with Over, planning each time.
var XImageOver = func() Impl {
	i := xImage.everyday(XImage.Name)
	i.Peer = true
	return i
}()

// interpolators are those of a package with the API of x/image/draw.
type interpolators struct{ nearest, approx, bilinear, bicubic draw.Interpolator }

var xImage = interpolators{draw.NearestNeighbor, draw.ApproxBiLinear, draw.BiLinear, draw.CatmullRom}

func (set interpolators) pick(m job.Method) draw.Interpolator {
	switch {
	case m.Kernel == kernels.Nearest:
		return set.nearest
	case m.Kernel == kernels.Bicubic:
		return set.bicubic
	case m.Point:
		return set.approx
	}
	return set.bilinear
}

func (set interpolators) everyday(name string) Impl {
	return Impl{
		Name: name, can: drawCan, adjust: drawConventions,
		Prepare: func(j job.Job, dst draw.Image, src image.Image) (Call, error) {
			q := set.pick(j.Method)
			return drawCall(j, q, q, draw.Over, dst, src), nil
		},
	}
}

// drawCan leaves out point-sampled bicubic where CatmullRom would widen.
func drawCan(j job.Job) bool {
	return j.Map.Affine() && !j.Format.IsBuffer() && (j.Method != job.PointBicubic || j.Map.Shrink == 1)
}

func drawConventions(_ job.Job, m *picture.Model) {
	m.KeepsColour, m.Promise = false, 0 // the drop-in promises x/image/draw's bytes, which are truncated
	m.Slants = false
	if m.Stretch != nil {
		m.Stretch = func(dx, dy float64) float64 { return max(dx, dy) }
	}
}

// variations² sizes take turns in a Varied job: more than resample keeps plans for.
const variations = 9

func drawCall(j job.Job, s draw.Scaler, t draw.Transformer, op draw.Op, dst draw.Image, src image.Image) Call {
	dr, sr := j.DstRect(), j.SrcRect()
	var options *draw.Options
	switch {
	case j.Format == job.Glyph:
		src, options = image.White, &draw.Options{SrcMask: src}
	case j.Variant == job.Masked:
		opaque := bytes.Repeat([]byte{0xff}, dr.Dx()*dr.Dy())
		options = &draw.Options{DstMask: &image.Alpha{Pix: opaque, Stride: dr.Dx(), Rect: dr}}
	}
	if j.Warps() {
		m := j.ForwardAffine()
		return infallible(func() { t.Transform(dst, m, src, sr, op, options) })
	}
	turn := 0
	return infallible(func() {
		// What is added falls outside dst, so every call writes as many pixels.
		grown := image.Rectangle{Max: dr.Max.Add(image.Pt(turn%variations, turn/variations))}
		s.Scale(dst, grown, src, sr, op, options)
		if j.Variant == job.Varied {
			turn = (turn + 1) % (variations * variations)
		}
	})
}
