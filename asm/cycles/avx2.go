package main

// fullLanes is the way round a horizontal pass whose groups fill their lanes.
var fullLanes = taken{"full": always}

var avx2Loops = []loop{
	{"Filter", "RGBA, between 2 bytes", 16, "permute_turn", fullLanes},
	{"Filter", "RGBA, 4 taps of bytes", 16, "bytes_2_by_1_turn", fullLanes},
	{"Filter", "RGBA, 6 taps of bytes", 16, "bytes_3_by_1_turn", fullLanes},
	{"Filter", "gray, 4 taps of bytes", 64, "bytes_2_by_2_turn", fullLanes},
	{"Filter", "RGBA, 6 taps of bytes, with weights in words", 16, "words_3_by_2_turn", fullLanes},
	{"Filter", "RGBA, 4 wide taps", 16, "words_2_by_1_turn", fullLanes},
	{"Filter", "RGBA, 20 taps of bytes, before they are stored", 8, "by_2_pair", taken{"menu": 4}},
	{"FilterFine", "16-bit gray, 4 taps", 32, "fine_2_by_2_turn", fullLanes},
	{"FilterFine", "16-bit gray, 6 taps, shrinking", 32, "fine_3_by_1_turn", fullLanes},
	{"FilterFine", "16-bit gray, 11 taps in columns, once those are made", 64, "columns_outputs", taken{"columns_step": 5}},
	{"Pick", "RGBA, enlarging", 32, "permute_turn", fullLanes},
	{"Halve", "gray", 32, "step", nil},
	{"Halve", "RGBA", 8, "step_3", nil},
	{"SumBytes", "RGBA, two rows from 16", 16, "step_2", taken{"pair": 7}},
	{"SumBytes", "NRGBA, two rows from 16", 16, "step", taken{"pair": 7}},
	{"SumBytes", "RGBA, two rows from 16 that compete for the cache", 16, "half_2", taken{"pair": 7}},
	{"SumWide", "RGBA, 4 taps", 8, "taps_4_step", nil},
	{"SumWideToBytes", "RGBA, 4 taps", 8, "taps_4_step", taken{"no_rim": always}},
	{"SumWideToBytes", "gray, 4 taps", 32, "taps_4_step_2", nil},
	{"SumFloats", "gray, 4 taps", 16, "taps_4_step", nil},
	{"SumFloats", "gray, 4 taps across, and transposed", 64, "transposed_4_step", nil},
	{"SumFloatsToWords", "gray, 4 taps", 32, "taps_4_step", taken{"not_clampAlpha": always, "not_bigEndian": always}},
	{"Transpose", "gray", 32, "columns", nil},
	{"Centre", "RGBA", 4, "step", nil},
	{"Straighten", "RGBA", 8, "step", nil},
}
