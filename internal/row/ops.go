// Package row is the contract between the drivers and the back ends: the row
// operations that each back end supplies. Package generic defines their
// results; every other back end gives the same bytes.
//
// Samples come in three forms. A byte is 0…255. A wide sample is an int16
// with [WideBits] fraction bits, so it can overshoot. A float is a float32,
// 0…1 for integer images; its products are rounded before they are added, unless
// an operation says that they are fused.
//
// Strides and offsets count elements of the slice that they index. Unless an
// operation says otherwise, len(dst) gives the amount of work, it may be any
// number, and dst overlaps no input. No operation touches memory outside its
// slices. What is called ahead is the distance to memory that will be read
// soon: it may be prefetched, and changes no result.
package row

const (
	// WideBits is the number of fraction bits in a wide sample.
	WideBits = 6

	// Batch is the granule of the operations that work on scratch memory: the
	// rows in a transposed strip, and the pixels in a group of positions.
	Batch = 16
)

// Ops is a back end. Each function of its groups is the one declaration of an operation:
// "go generate" makes from it the portable table, the Tier, the stubs and Tier.Overlay.
//
// A tier's routine gets the operation's arguments, less those that are structs,
// and checks nothing. These directives say what comes between the two:
//
//	row:if COND            the tier below takes the call unless COND holds
//	row:check STATEMENTS   they panic unless the routine's memory is there
//	row:arg PARAMS = EXPRS more arguments for the routine
//	row:result TYPE = EXPR the routine's result, and the operation's in terms of it
//	row:only FIELD         only tiers whose Shape has FIELD set have the routine
//	row:narrow             memory is its limit, so AVX-512 keeps the routine of AVX2
//	row:borrows            it has no routine, and the method Tier.run<Name> uses another's
//	row:routine NAMES TYPE routines that the method Tier.run<Name> cuts the work up for
//
// A routine finishes a row that is no multiple of its step by overlapping the last.
type Ops struct {
	Name  string
	lower *Ops // the back end that this one was laid over

	// Shape tells NewFilter and NewPicker how to pack their tables.
	Shape Shape

	PixelOps
	ResizeOps
	WarpOps
	DrawOps
	TensorOps
}

// Default returns the back end of a call without options. Package resample, which
// holds the assembly, sets it once; it is how package draw reaches the rows.
var Default func() (*Ops, error)
