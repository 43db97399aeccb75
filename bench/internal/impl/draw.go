package impl

import "github.com/resample/resample/draw"

// Draw is the drop-in for x/image/draw, called just as XImageOver is.
var Draw = interpolators{draw.NearestNeighbor, draw.ApproxBiLinear, draw.BiLinear, draw.CatmullRom}.everyday("draw")
