// Package resample resizes, rotates, corrects perspective, distorts and
// rectifies images, on vector code and without cgo.
//
// [Resize] and [Warp] write into an image of yours; [Fit], [Thumbnail], [Fill],
// [FillAt] and [Rotate] allocate one. A [Plan] keeps the tables of one geometry
// for many images, and makes any tile of the result. To start from a file, use
// packages photo and jpeg.
//
// # Coordinates
//
// Pixel (i, j) covers [i, i+1) × [j, j+1), so its centre is at +½, in the
// coordinates of the image's own Bounds. Matrices map source to destination.
// Functions and tables map destination to source.
//
// # Promises
//
// Each 8- or 16-bit sample is within 1 of the result in float64, and each
// float32 sample within 1e-5 of the data's magnitude. Every back end,
// architecture, number of workers and tiling gives the same bytes, but for the
// bits of a NaN. A bad argument gives an error before any pixel is written. A warm
// Plan allocates nothing, and no goroutine starts unless [Options.Workers] asks for it.
//
// # Limits
//
// A side is at most 4,194,304 pixels, and coordinates lie within ±2³⁰. One axis
// of a resize has at most 2²⁵ weights, about 2×support + 2 for each pixel of
// its longer side. A call allocates no image above 4 GiB (1 GiB on 32-bit
// systems). Past these, the error is [ErrTooLarge].
package resample
