package reference

import (
	"image/color"
	"math"
)

// toRGBA returns a stored pixel as premultiplied RGBA.
func (l Layout) toRGBA(p Pixel) Pixel {
	switch l {
	case Gray:
		return Pixel{p[0], p[0], p[0], 1}
	case GrayAlpha:
		return Pixel{p[0], p[0], p[0], p[1]}
	case RGB:
		return Pixel{p[0], p[1], p[2], 1}
	case Straight:
		return Pixel{p[0] * p[3], p[1] * p[3], p[2] * p[3], p[3]}
	case Alpha:
		return Pixel{p[0], p[0], p[0], p[0]}
	}
	return p
}

// fromRGBA undoes toRGBA, but leaves Straight premultiplied: that is how it is judged.
func (l Layout) fromRGBA(p Pixel) Pixel {
	luma := (19595*p[0] + 38470*p[1] + 7471*p[2]) / 65536
	switch l {
	case Gray:
		return Pixel{luma}
	case GrayAlpha:
		return Pixel{luma, p[3]}
	case RGB:
		return Pixel{p[0], p[1], p[2]}
	case Alpha:
		return Pixel{p[3]}
	}
	return p
}

func (p Pixel) each(f func(float64) float64) Pixel {
	return Pixel{f(p[0]), f(p[1]), f(p[2]), f(p[3])}
}

func clipToUnit(v float64) float64 { return min(max(v, 0), 1) }

func clipToAlpha(p Pixel) Pixel {
	p = p.dividedBy(max(p[3], 1)) // so that the colour stays
	alpha := clipToUnit(p[3])
	return p.each(func(v float64) float64 { return min(max(v, 0), alpha) })
}

func decodeSRGB(v float64) float64 {
	if v <= 0.04045 {
		return v / 12.92
	}
	return math.Pow((v+0.055)/1.055, 2.4)
}

func encodeSRGB(v float64) float64 {
	if v <= 0.0031308 {
		return v * 12.92
	}
	return 1.055*math.Pow(v, 1/2.4) - 0.055
}

// A pipeline takes the pixels of one job to the layout in which they are filtered, and back.
type pipeline struct {
	src, dst     Format
	linear, over bool
	// independent means that the layout is the source's own, and not premultiplied RGBA.
	independent bool
}

func newPipeline(j *Job, src, dst Format) pipeline {
	alike := src.Layout == dst.Layout && (src.Buffer && dst.Buffer || src.Layout == Gray)
	// Compositing changes nothing where all that is drawn is opaque.
	opaque := (src.Layout == Gray || src.Layout == RGB) && ColorOf(j.Background)[3] == 1
	return pipeline{src: src, dst: dst, linear: j.LinearLight, over: j.Over, independent: alike && (!j.Over || opaque)}
}

// transfer applies curve to the colour of p, if f holds sRGB and the job is in linear light.
func (pl pipeline) transfer(p Pixel, f Format, curve func(float64) float64) Pixel {
	switch alpha := p[3]; {
	case !pl.linear || f.Max == 0:
		return p
	case pl.independent:
		return p.each(curve)
	case alpha == 0:
		return Pixel{}
	default:
		p = p.each(func(v float64) float64 { return alpha * curve(v/alpha) })
		p[3] = alpha
		return p
	}
}

func (pl pipeline) load(p Pixel, f Format) Pixel {
	if !pl.independent {
		p = f.Layout.toRGBA(p)
	}
	return pl.transfer(p, f, decodeSRGB)
}

// ColorOf returns c as premultiplied RGBA. Nil is transparent.
func ColorOf(c color.Color) Pixel {
	if c == nil {
		return Pixel{}
	}
	return samples(c.RGBA()).dividedBy(math.MaxUint16)
}

func (pl pipeline) background(c color.Color) Pixel {
	p := ColorOf(c)
	if pl.independent {
		p = pl.src.Layout.fromRGBA(p)
	}
	return pl.transfer(p, Format{Max: math.MaxUint16}, decodeSRGB)
}

// store returns what the filtered pixel p makes of the destination's pixel old, before rounding.
func (pl pipeline) store(p, old Pixel) Pixel {
	if pl.independent {
		if pl.dst.Max != 0 {
			p = p.each(clipToUnit)
		}
		return pl.transfer(p, pl.dst, encodeSRGB)
	}
	if pl.dst.Max != 0 {
		p = clipToAlpha(p)
	}
	if pl.over {
		showing := 1 - p[3]
		for c, v := range pl.load(old, pl.dst) {
			p[c] += showing * v
		}
	}
	return pl.dst.Layout.fromRGBA(pl.transfer(p, pl.dst, encodeSRGB))
}
