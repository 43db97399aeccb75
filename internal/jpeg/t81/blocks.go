package t81

// ZigZag gives the place of the coefficient of row v and column u in the order of coding (figure A.6).
var ZigZag = [8][8]int{
	{0, 1, 5, 6, 14, 15, 27, 28},
	{2, 4, 7, 13, 16, 26, 29, 42},
	{3, 8, 12, 17, 25, 30, 41, 43},
	{9, 11, 18, 24, 31, 40, 44, 53},
	{10, 19, 23, 32, 39, 45, 52, 54},
	{20, 22, 33, 38, 46, 51, 55, 60},
	{21, 34, 37, 47, 50, 56, 59, 61},
	{35, 36, 48, 49, 57, 58, 62, 63},
}

// Steps is a quantisation table, in zig-zag order.
type Steps [64]uint16

// The weights of the transforms have CosineBits fraction bits, and a value between the two passes has PassBits.
// A pass also magnifies by √8, so two of them add GainBits.
const CosineBits, PassBits, GainBits = 13, 2, 3

// Cosines gives the weight of frequency u at sample x, in a transform of n samples, as Cosines[n][x][u].
// It is √2·cos((2x+1)uπ/2n), and 1 for u = 0. Sample n−1−x has the same weights, negated for odd u.
//
// Those for eight samples are what Loeffler, Ligtenberg and Moschytz's factors multiply out to when each is
// rounded to 13 bits. So some are off by one, and the results are those of libjpeg's accurate transform.
var Cosines = [9][][]int16{
	1: {{8192}},
	2: {{8192, 8192}},
	4: {
		{8192, 10703, 8192, 4433},
		{8192, 4433, -8192, -10703},
	},
	8: {
		{8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260},
		{8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436},
		{8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633},
		{8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363},
	},
}

// exampleSteps are tables K.1 and K.2, row by row.
var exampleSteps = [2][8][8]int{{
	{16, 11, 10, 16, 24, 40, 51, 61},
	{12, 12, 14, 19, 26, 58, 60, 55},
	{14, 13, 16, 24, 40, 57, 69, 56},
	{14, 17, 22, 29, 51, 87, 80, 62},
	{18, 22, 37, 56, 68, 109, 103, 77},
	{24, 35, 55, 64, 81, 104, 113, 92},
	{49, 64, 78, 87, 103, 121, 120, 101},
	{72, 92, 95, 98, 112, 100, 103, 99},
}, {
	{17, 18, 24, 47, 99, 99, 99, 99},
	{18, 21, 26, 66, 99, 99, 99, 99},
	{24, 26, 56, 99, 99, 99, 99, 99},
	{47, 66, 99, 99, 99, 99, 99, 99},
	{99, 99, 99, 99, 99, 99, 99, 99},
	{99, 99, 99, 99, 99, 99, 99, 99},
	{99, 99, 99, 99, 99, 99, 99, 99},
	{99, 99, 99, 99, 99, 99, 99, 99},
}}

// StepsAt returns the table for luma (0) or chroma (1) at a quality from 1 to 100, on the scale that libjpeg made common.
func StepsAt(table, quality int) (steps Steps) {
	percent := 200 - 2*quality
	if quality < 50 {
		percent = 5000 / quality
	}
	for v, row := range exampleSteps[table] {
		for u, step := range row {
			steps[ZigZag[v][u]] = uint16(min(max((step*percent+50)/100, 1), 255))
		}
	}
	return steps
}
