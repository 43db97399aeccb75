package lut

import (
	"context"
	"math"
	"unsafe"

	"github.com/resample/resample/internal/row"
)

// SegmentSize is a power of two. The taps of an output are cut into segments at its multiples.
const SegmentSize = 16

// SegmentShift and ScaleShift are the fraction bits of a Segment's weights and of its Scale.
const SegmentShift, ScaleShift = 15, 13

// A Segment is some neighbouring taps of one output. The weights of a long sum are
// small, so a segment's can be magnified, and then keep more bits. Its sum of
// samples within ±row.WideScale is a wide sample still, and Scale undoes the magnifying.
type Segment struct {
	Start   int32
	Count   int16
	Weights [SegmentSize]int16 // padded with zeros
	Scale   int16
}

// Segments holds the taps of an Axis for a sum in two steps: each segment, and then the segments.
type Segments struct {
	all    []Segment
	bounds []int32

	// Most is the greatest number of segments that an output has.
	Most int

	// Error is the most, in levels, that the rounding of the weights and of the
	// first step moves a result.
	Error float64
}

// Of returns the segments of output i.
func (b *Segments) Of(i int) []Segment { return b.all[b.bounds[i]:b.bounds[i+1]] }

// Bytes returns the memory that b holds.
func (b *Segments) Bytes() int { return cap(b.all)*int(unsafe.Sizeof(Segment{})) + 4*len(b.bounds) }

// Segments computes the segments of a, whose Gain is below 2.
func (a *Axis) Segments(ctx context.Context) *Segments {
	b := &Segments{all: make([]Segment, 0, len(a.at)*(a.Longest/SegmentSize+2)), bounds: make([]int32, len(a.at)+1)}
	for i := 0; i < len(a.at) && row.Alive(ctx, i); i++ {
		start := a.Start[i]
		var errs signedSums
		scales := 0.0
		for weights := a.Of(i); len(weights) > 0; {
			n := min(len(weights), SegmentSize-int(start&(SegmentSize-1)))
			segment := Segment{Start: start, Count: int16(n)}
			scales += segment.fill(weights[:n], &errs)
			b.all, start, weights = append(b.all, segment), start+int32(n), weights[n:]
		}
		b.bounds[i+1] = int32(len(b.all))
		b.Most, b.Error = max(b.Most, len(b.Of(i))), max(b.Error, float64(255*errs.greater())+float64(scales*row.WideRounding))
	}
	return b
}

// fill sets b to the weights, adds what each is off by to errs, and returns the scale.
func (b *Segment) fill(weights []float64, errs *signedSums) float64 {
	reach, greatest := 0.0, 0.0
	for _, w := range weights {
		reach, greatest = reach+math.Abs(w), max(greatest, math.Abs(w))
	}
	// A wide sample reaches 2.007, which leaves room for the rounding of the weights.
	const mostSum, mostWeight = 1.999, float64(math.MaxInt16) / (1 << SegmentShift)
	b.Scale = int16(float64(max(reach/mostSum, greatest/mostWeight)*(1<<ScaleShift))) + 1
	scale := float64(b.Scale) / (1 << ScaleShift)
	for k, w := range weights {
		b.Weights[k] = int16(math.Round(float64(w / scale * (1 << SegmentShift))))
		errs.add(float64(float64(b.Weights[k])*scale/(1<<SegmentShift)) - w)
	}
	return scale
}

// signedSums adds up positive and negative numbers apart.
type signedSums struct{ positive, negative float64 }

func (s *signedSums) add(v float64) {
	if v > 0 {
		s.positive += v
	} else {
		s.negative -= v
	}
}

// greater returns how far from zero a sum of the numbers, each times 0…1, can be.
func (s *signedSums) greater() float64 { return max(s.positive, s.negative) }
