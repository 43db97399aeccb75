// Package generic is resample in plain Go.
//
// Its functions give each method of interpolation at one point, in float64,
// and are written to be read. It also holds the portable row loops, which run
// where there is no vector code and which all vector code must match byte for
// byte.
package generic

import "github.com/resample/resample/internal/row"

// Rows returns the portable row loops. It is for package resample: the type
// is internal and changes freely.
func Rows() *row.Ops {
	return &row.Ops{
		Name: "generic",

		Widen:          widen,
		Centre:         centre,
		Lookup:         lookup,
		SumBytes:       sumBytes,
		SumCoarse:      sumCoarse,
		SumWide:        sumWide,
		SumWideToBytes: sumWideToBytes,
		Filter:         filterToWide,
		FilterToBytes:  filterToBytes,
		Pick:           pick,

		OverBytes:     overBytes,
		Shuffle:       shuffle,
		YCbCr:         yCbCr,
		FromPlanes:    fromPlanes,
		FromBytes:     fromBytes,
		FromWords:     fromWords,
		ToBytes:       toBytes,
		ToWords:       toWords,
		ToWide:        toWide,
		FromWide:      fromWide,
		Opaque:        allOpaque,
		Premultiply:   premultiply,
		Unpremultiply: unpremultiply,
		Clip:          clipPixels,
		Over:          over,
		Transfer:      transfer,
		ToLinear:      toLinear,
		FromLinear:    fromLinear,

		SumFloats:       sumFloats,
		FilterFloatRows: filterFloatRows,
		Transpose:       transpose,
		FilterFloats:    filterFloats,

		Grid:         fillGrid,
		Project:      project,
		Promote:      promote,
		Fix:          fix[float64],
		FixTable:     fixTable,
		FixProjected: fixProjected,
		Stretch:      stretch,

		Nearest:  sampleNearest,
		Bilinear: sampleBilinear,
		Coarse:   sampleCoarse,
		Bicubic:  sampleBicubic,
		Weights:  weigh,
		Convolve: convolve,
	}
}
