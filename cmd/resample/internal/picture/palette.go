package picture

import (
	"cmp"
	"image"
	"image/color"
	"slices"
)

// A swatch is a colour, and how many pixels have it.
type swatch struct {
	rgb   [3]uint8
	count int64
}

// A cluster is a set of swatches that one palette entry will stand for.
type cluster struct {
	swatches []swatch
	mean     [3]uint8
	axis     int   // the channel in which they differ most
	spread   int64 // the sum over their pixels of that channel's squared error
}

// choosePalette returns up to n colours for the opaque image m: its own if it
// has no more, else the means of clusters made by splitting the worst in two.
func choosePalette(m *image.RGBA, n int) color.Palette {
	clusters := []cluster{newCluster(swatches(m))}
	for len(clusters) < n {
		slices.SortStableFunc(clusters, func(a, b cluster) int { return cmp.Compare(b.spread, a.spread) })
		if clusters[0].spread == 0 {
			break
		}
		low, high := clusters[0].split()
		clusters = append(clusters[1:], low, high)
	}
	var palette color.Palette
	for _, c := range clusters {
		palette = append(palette, color.RGBA{c.mean[0], c.mean[1], c.mean[2], 255})
	}
	return palette
}

// swatches returns the colours in m. Once there are far more than a palette
// holds, new ones are coarsened, to bound the memory and the time.
func swatches(m *image.RGBA) []swatch {
	const exact = 1 << 15
	var list []swatch
	index := map[[3]uint8]int{}
	for pixel := range slices.Chunk(m.Pix, 4) {
		rgb := [3]uint8(pixel)
		i, ok := index[rgb]
		if !ok && len(list) >= exact {
			rgb = [3]uint8{rgb[0]&^3 | 2, rgb[1]&^3 | 2, rgb[2]&^3 | 2}
			i, ok = index[rgb]
		}
		if !ok {
			i, index[rgb] = len(list), len(list)
			list = append(list, swatch{rgb: rgb})
		}
		list[i].count++
	}
	return list
}

func newCluster(swatches []swatch) cluster {
	c := cluster{swatches: swatches}
	for axis := range c.mean {
		var count, sum, spread int64
		for _, s := range swatches {
			count, sum = count+s.count, sum+s.count*int64(s.rgb[axis])
		}
		mean := (sum + count/2) / count
		for _, s := range swatches {
			d := int64(s.rgb[axis]) - mean
			spread += s.count * d * d
		}
		c.mean[axis] = uint8(mean)
		if spread > c.spread {
			c.axis, c.spread = axis, spread
		}
	}
	return c
}

// split divides c, whose spread is not zero, at its mean.
func (c cluster) split() (low, high cluster) {
	level := func(s swatch) int { return int(s.rgb[c.axis]) }
	slices.SortFunc(c.swatches, func(a, b swatch) int { return level(a) - level(b) })
	// The mean is rounded, and may equal the lowest level.
	cut := max(int(c.mean[c.axis]), level(c.swatches[0])+1)
	i := slices.IndexFunc(c.swatches, func(s swatch) bool { return level(s) >= cut })
	return newCluster(c.swatches[:i]), newCluster(c.swatches[i:])
}
