package main

import (
	"math"

	"github.com/resample/resample/internal/row"
)

// A loop is one way round a loop of a routine.
type loop struct {
	routine, title string
	pixels         float64 // made in one turn
	top            string  // the label where a turn starts

	// taken says how many times in a row a conditional branch to a label is
	// taken before it falls through. The others always fall through.
	taken taken
}

type taken map[string]int

const always = math.MaxInt

// opaque is the way round for pixels whose alpha does not pass full.
var opaque = taken{"no_rim": always}

var loops = []loop{
	{"Widen", "RGBA", 8, "vector", nil},
	{"Centre", "RGBA", 4, "vector", nil},
	{"Lookup", "RGBA, low bytes", 4, "vector", nil},
	{"Lookup", "RGBA, high bytes", 4, "vector_2", nil},
	{"ToLinear", "RGBA", 4, "vector", nil},
	{"FromLinear", "RGBA", 4, "vector", nil},
	{"SumBytes", "RGBA, two rows from 16", 16, "vector_2", taken{"pair_2": 7}},
	{"SumBytes", "NRGBA, two rows from 16", 16, "vector", taken{"pair": 7}},
	{"SumBytesFine", "RGBA, two rows from 16", 8, "vector", taken{"pair": 7}},
	{"SumWide", "RGBA, 4 taps", 8, "vector", nil},
	{"SumWideToBytes", "RGBA, 4 taps", 8, "vector", taken{"tap": 2, "no_rim": always}},
	{"Filter", "RGBA, 2 taps", 4, "fold0_group", nil},
	{"Filter", "RGBA, between 2 bytes", 8, "lerp_group", nil},
	{"Filter", "RGBA, 4 taps", 4, "fold0_group", taken{"fold0_step": 1}},
	{"Filter", "gray, 4 taps, 4 pixels a menu", 16, "fold0_group", taken{"fold0_step": 1}},
	{"Filter", "gray, 12 taps, 2 pixels a menu", 8, "fold1_group", taken{"fold1_step": 2}},
	{"Filter", "gray, 32 taps, 1 pixel a menu", 4, "fold2_group", taken{"fold2_menu": 3}},
	{"FilterFine", "16-bit gray, 4 taps", 16, "fold0_group", taken{"fold0_step": 1}},
	{"Pick", "RGBA, enlarging", 16, "group", nil},
	{"Narrow", "RGBA", 8, "vector", opaque},
	{"Uncentre", "RGBA", 8, "vector", nil},
	{"Straighten", "RGBA", 8, "vector", nil},
	{"OverBytes", "RGBA", 8, "vector", opaque},
	{"Turn", "gray", 256, "tile1", nil},
	{"Turn", "RGBA", 16, "tile4", nil},
	{"YCbCr", "to RGBA", 16, "vector", nil},
	{"FloatYCbCr", "to RGBA", 4, "vector", nil},
	{"FromPlanes", "4:2:0 to RGBA", 16, "vector", nil},
	{"ToWide", "RGBA", 4, "batch", nil},
	{"FromWide", "RGBA", 4, "batch", nil},
	{"Opaque", "RGBA", 4, "batch", nil},
	{"FromBytes", "RGBA", 4, "vector", nil},
	{"ToBytes", "RGBA", 4, "vector", nil},
	{"SumFloats", "gray, 4 taps", 16, "vector", taken{"tap": 2}},
	{"SumFloatsToWords", "gray, 4 taps", 32, "vector", taken{"tap": 3, "no_divide": always}},
	{"Controls", "gray", 4, "vector", nil},
	{"Transpose", "gray", 64, "columns", nil},
	{"Project", "both axes", 4, "vector", nil},
	{"Fix", "one axis", 8, "vector", nil},
	{"Distort", "both axes", 2, "vector", taken{"no_rational": always}},
	{"Fisheye", "both axes", 2, "vector", nil},
	{"Blend", "one axis", 8, "vector", nil},
	{"Stretch", "both axes, upright", 2, "vector", taken{"trusted": always, "trusted_2": always, "trusted_3": always, "trusted_4": always, "upright": always}},
	{"Nearest1", "gray", 8, "run", nil},
	{"Nearest4", "RGBA", 8, "run", nil},
	{"Bilinear1", "gray", 8, "run", taken{"plain": always}},
	{"Bilinear3", "RGB", 8, "run", taken{"plain": always}},
	{"Bilinear4", "RGBA", 8, "run", taken{"plain": always}},
	{"Bicubic1", "gray", 8, "run", nil},
	{"Bicubic3", "RGB", 8, "run", nil},
	{"Bicubic4", "RGBA", 8, "run", opaque},
	{"Offsets", "both axes", 16, "batch", nil},
	{"Cubics", "one axis, each tap", 16, "tap", nil},
	{"FixedCubics", "one axis, each two taps", 16, "tap", nil},
	{"PhaseWeights", "one axis, up to 8 taps", 4, "vector", nil},
	{"Weights", "one axis, 6 cubic taps", 4, "vector", taken{"pair": 2, "cubic": always, "scale": 5}},
	{"FixedWeights", "one axis, 6 cubic taps", 4, "vector", taken{"pair": 2, "cubic": always, "round": 2}},
	{"SumWindows", "RGBA, 4×4 taps", 4, "quad_2", taken{"fours_2": always, "no_taps_2": always, "rows_2": 1}},
	{"SumWindows", "RGBA, 6×6 taps", 4, "quad_2", taken{"rows_2": 2}},
	{"SumWindows", "NRGBA, 4×4 taps", 4, "quad", taken{"fours": always, "no_taps": always, "rows": 1}},
	{"SumFloatWindows", "RGBA64, 4×4 taps", 4, "quad", taken{"rows": 3, "columns": 1}},
	{"SumFloatWindows", "16-bit gray, 4×4 taps", 4, "quad_2", taken{"rows_2": 3}},
	{"Monotone", "RGBA", 1, "pixel", nil},
	{"WeighTaps", "one axis, 4 cubic taps", 2, "pixels", nil},
	{"WeighTaps", "one axis, 8 stretched cubic taps", 2, "pixels", taken{"no_plain": always, "tap": 7, "divide": 7}},
	{"SumColors", "opaque, 4×4 taps", 2, "pixels", taken{"taps": 1, "row": 3}},
	{"LerpColors", "opaque", 2, "pixels", nil},
	{"ScaleAcross", "RGBA, 4 taps", row.ExactRows, "pixels", taken{"tap": 3}},
	{"ScaleDown", "RGBA, 4 taps", 4, "vector", taken{"tap": 3}},
	{"EstimateAcross", "RGBA, 4 taps", row.EstimateRows, "pixels", taken{"tap": 3}},
	{"EstimateDown", "RGBA, 4 taps", 8, "vector", taken{"tap": 3}},
	{"SumRounded", "RGBA, 6 taps", 8, "vector", taken{"taps": 1}},
	{"Standardise", "RGB", 16.0 / 3, "vector", nil},
	{"ToHalves", "RGB", 16.0 / 3, "vector", nil},
}
