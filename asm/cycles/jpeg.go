package main

// jpegNEONLoops count samples of one component. A transform is the sum of its passes.
var jpegNEONLoops = []loop{
	{"InverseDCT", "whole, columns", 64, "column", nil},
	{"InverseDCT", "whole, rows", 64, "row", nil},
	{"InverseDCT", "at 1/2, columns", 32, "column_2", nil},
	{"InverseDCT", "at 1/2, rows", 32, "row_2", nil},
	{"InverseDCT", "at 1/4, columns", 16, "column_3", nil},
	{"InverseDCT", "at 1/4, rows", 16, "row_3", nil},
	{"InverseDCT", "at 1/8, columns", 8, "column_4", nil},
	{"InverseDCT", "at 1/8, rows", 8, "row_4", nil},
	{"ForwardDCT", "rows", 64, "row", nil},
	{"ForwardDCT", "columns", 64, "column", nil},
	{"ForwardDCT", "quantising", 16, "divide", nil},
}
