// Package generic is resample in plain Go.
//
// Its functions give each method of interpolation at one point, in float64,
// and are written to be read. It also holds the portable row loops, which run
// where there is no vector code and which all vector code must match byte for
// byte.
package generic
