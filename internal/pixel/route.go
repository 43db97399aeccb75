package pixel

import (
	"github.com/resample/resample/internal/row"
)

// A Route is the way that a job goes: how its source is loaded, which
// arithmetic runs, and how the result is stored. Package engine chooses it,
// and the drivers and a Pipe only follow it.
type Route struct {
	Load  Load
	Form  Form
	Math  Math
	Store Store

	Layout Layout // of the floats, which serve any pixel that the route leaves out
	Alpha  bool   // their fourth channel is alpha
	Divide bool   // a pixel whose alpha passes full is divided by it; see row.AlphaRule
	Over   bool   // the result is composited

	// Inks says that CMYK is taken for four channels that mean nothing.
	Inks bool

	// OnCanvas says that the result is stored in a Canvas, and goes from there to YCbCr.
	OnCanvas bool

	// Size is the bytes in a pixel as it is loaded, or 0 if it is loaded as floats.
	Size int
	// Source is the kind of those samples, for Fine.
	Source row.Source
	// FloatTaps is the longest sum of a resize that stays in float32.
	FloatTaps int
}

// A Load is how the arithmetic gets the source's pixels.
type Load uint8

const (
	LoadInPlace   Load = iota // the source's own samples
	LoadRGBA                  // converted to RGBA bytes
	LoadFloats                // converted to premultiplied floats
	LoadConverted             // converted to the destination's format, for Copy
	LoadPlanes                // Y, Cb and Cr, each as a job of its own
)

// A Form is what loaded bytes become on their way into fixed point.
type Form uint8

const (
	Plain   Form = iota // they stay as they are
	Centred             // straight colour is multiplied by alpha; see row.Ops.Centre
	Linear              // sRGB becomes light, in 0…row.WideScale
)

// A Math is a kind of arithmetic.
type Math uint8

const (
	Copy     Math = iota // each result is one source pixel
	Unrolled             // Fixed, but a warp has a sampler of its own for the windows that are not stretched
	Fixed                // int16 weights, and wide samples between the two sums
	Fine                 // the first pass of a resize in fixed point with weights in two parts, then Floats
	Floats               // float32
	Doubles              // partly or wholly float64, in plain Go
)

// A Store is how results reach the destination.
type Store uint8

const (
	StoreInPlace  Store = iota // the arithmetic writes them there
	StoreShuffled              // bytes change their layout
	StoreOver                  // wide samples are composited onto bytes
	StoreStraight              // centred samples become straight bytes
	StoreSRGB                  // wide light becomes sRGB bytes
	StoreFloats                // floats are composited and converted
	StoreWords                 // the vertical sum of floats writes 16-bit samples
	StoreRGBA                  // three planes become colours
)

func (l Load) String() string {
	return [...]string{LoadInPlace: "in place", LoadRGBA: "to RGBA", LoadFloats: "to floats", LoadConverted: "converted", LoadPlanes: "planes"}[l]
}

func (s Store) String() string {
	return [...]string{
		StoreInPlace: "in place", StoreShuffled: "shuffled", StoreOver: "over", StoreSRGB: "to sRGB",
		StoreStraight: "divided by alpha", StoreFloats: "from floats", StoreWords: "in place", StoreRGBA: "to RGBA",
	}[s]
}

// String returns the three steps, such as "in place → fixed point → in place".
func (r Route) String() string {
	form := [...]string{Centred: "times alpha → ", Linear: "to light → "}[r.Form]
	math := [...]string{Copy: "copy", Unrolled: "unrolled", Fixed: "fixed point", Fine: "fine", Floats: "float32", Doubles: "float64"}[r.Math]
	return r.Around(form + math + " → " + r.Store.String())
}

// Around returns the given steps, which end with the store, between those that r has before and after them.
func (r Route) Around(steps string) string {
	steps = r.Load.String() + " → " + steps
	if r.Inks {
		steps = "inks " + steps
	}
	if r.OnCanvas {
		steps += ", to planes"
	}
	return steps
}
