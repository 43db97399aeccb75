package decoder

import "github.com/resample/resample"

// Reducible reports whether a reduced picture can stand in for the whole in a resize with those options.
func Reducible(o *resample.Options) bool {
	// These modes need the picture to end on a whole pixel.
	exactEnd := o.Edge == resample.EdgeReflect || o.Edge == resample.EdgeWrap || o.Edge == resample.EdgeBackground
	return o.Kernel.Widens() && !o.PointSample && !o.LinearLight && !exactEnd
}

// reductions say how many pixels must be decoded for each of the result's, along a side. A block's lowest
// frequencies stand in less well for the rest when they are few. These keep the luma of photographs above 44 dB.
var reductions = []struct {
	side  int
	spare float64
}{{1, 2.3}, {2, 1.55}, {4, 1.25}}

// SideFor returns the least Options.Side that serves a resize by that scale.
func SideFor(scale float64) int {
	for _, r := range reductions {
		if float64(r.side) >= 8*r.spare*scale {
			return r.side
		}
	}
	return 8
}
