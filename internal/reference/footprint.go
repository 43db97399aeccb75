package reference

import (
	"image"
	"math"
)

// A Footprint is a weighted mean of windows of one stretch. An upright one has just one.
type Footprint struct {
	Stretch [2]float64
	Probes  []Probe
}

// A Probe is one of those windows, which lies at an offset from the pixel's position.
type Probe struct {
	Offset [2]float64
	Weight float64
}

func upright(stretch [2]float64) Footprint { return Footprint{stretch, []Probe{{Weight: 1}}} }

// footprint returns that of pixel p.
func (j *Job) footprint(f *filter, p image.Point) Footprint {
	if !f.widen {
		return upright([2]float64{1, 1})
	}
	least := 1.0
	if j.Kernel.covers {
		least = leastCover
	}
	return FootprintOf(j.Map.gradientsAt(p, j.Dst), least, j.Map.gradients == nil && !j.Kernel.covers)
}

// FootprintOf returns that of a pixel at which the source's x and y have the given gradients. No stretch is below least.
// If they were measured, a stretch just above 1 is rounding noise in the map, and does not blur.
func FootprintOf(gradients [2][2]float64, least float64, measured bool) Footprint {
	var lengths, stretch [2]float64
	for axis, g := range gradients {
		lengths[axis] = max(math.Hypot(g[0], g[1]), least)
		stretch[axis] = lengths[axis]
		if measured {
			stretch[axis] = max(min(stretch[axis], 2*(stretch[axis]-1.0/128)-1), least)
		}
	}
	cosine := (gradients[0][0]*gradients[1][0] + gradients[0][1]*gradients[1][1]) / (lengths[0] * lengths[1])
	// A probe is no smaller than a sixteenth of the box, nor than a window that is not stretched.
	slant := min(math.Abs(cosine), 1-1.0/(16*16), 1-math.Pow(least/max(lengths[0], lengths[1]), 2))
	slant = min(slant, 6*(slant-0.3))
	if !(slant > 0) {
		return upright(stretch)
	}
	return slanted(stretch, slant, math.Copysign(1, cosine), least)
}

// slanted returns the probes along one diagonal of a box. With that scaled to a
// square of side 1, the footprint is √(1 − slant) wide and √(1 + slant) long.
func slanted(box [2]float64, slant, sign, least float64) Footprint {
	width := math.Sqrt(1 - slant)
	f := Footprint{Stretch: [2]float64{max(box[0]*width, least), max(box[1]*width, least)}}
	tent := 0.9 * math.Sqrt(slant) // this and the spacing are along each axis
	spacing, total := min(0.78*width, tent/1.15), 0.0
	for distance := spacing / 2; distance < tent*(1-1e-12); distance += spacing {
		x, y := distance*box[0], distance*box[1]*sign
		f.Probes = append(f.Probes, Probe{[2]float64{x, y}, tent - distance}, Probe{[2]float64{-x, -y}, tent - distance})
		total += 2 * (tent - distance)
	}
	for i := range f.Probes {
		f.Probes[i].Weight /= total
	}
	return f
}

// windows returns those of a probe, for a pixel at (x, y) from the corner of the source.
func (f *filter) windows(shape Footprint, p Probe, x, y float64) (across, down window) {
	x, y = x+p.Offset[0], y+p.Offset[1]
	if f.edge.drops() && len(shape.Probes) > 1 {
		x, y = min(max(x, 0), float64(f.size.X)), min(max(y, 0), float64(f.size.Y))
	}
	return f.window(spot{x, shape.Stretch[0], 1}, f.size.X), f.window(spot{y, shape.Stretch[1], 1}, f.size.Y)
}

// mean returns the result of a footprint at (x, y).
func (f *filter) mean(shape Footprint, x, y float64) (sum Pixel) {
	for _, p := range shape.Probes {
		for c, v := range f.apply(f.windows(shape, p, x, y)) {
			sum[c] += p.Weight * v
		}
	}
	return sum
}

// withJumps returns what store makes of mean, if each probe may fall on either side of a jump on its own.
func (f *filter) withJumps(shape Footprint, x, y float64, store func(Pixel) Pixel) Range {
	mean := f.mean(shape, x, y)
	stored := store(mean)
	all := exactly(stored)
	for _, p := range shape.Probes {
		own, r := f.apply(f.windows(shape, p, x, y)), exactly(stored)
		for _, dy := range nudges(y + p.Offset[1]) {
			for _, dx := range nudges(x + p.Offset[0]) {
				moved := mean
				for c, v := range f.apply(f.windows(shape, p, x+dx, y+dy)) {
					moved[c] += p.Weight * (v - own[c])
				}
				r.include(store(moved))
			}
		}
		for c, v := range stored {
			all.Low[c] += r.Low[c] - v
			all.High[c] += r.High[c] - v
		}
	}
	return all
}
