package reference

// ReviewSample is the 6×6 sample, [y][x], of Don Lancaster's review of interpolation methods.
var ReviewSample = [6][6]float64{
	{0.60, 0.60, 0.48, 0.24, 0.60, 0.60},
	{0.60, 0.60, 0.48, 0.24, 0.60, 0.60},
	{0.00, 0.00, 0.36, 0.12, 0.48, 0.48},
	{0.24, 0.24, 0.48, 0.60, 0.12, 0.12},
	{0.12, 0.12, 0.24, 0.48, 0.36, 0.36},
	{0.12, 0.12, 0.24, 0.48, 0.36, 0.36},
}

// ReviewValues holds what four methods make of ReviewSample, to ten decimals.
// Its positions have the samples at whole coordinates.
var ReviewValues = []struct{ X, Y, Nearest, Compromise3x3, Bilinear, Bicubic float64 }{
	{2.5, 2.5, 0.60, 0.39, 0.39, 0.42},
	{1.25, 1.75, 0, 0, 0.21, 0.1662524414},
	{3.4, 2.9, 0.60, 0.36, 0.3936, 0.41448288},
}
