// Package testjpeg writes, for tests, JPEGs of any sampling and in any scans. It follows T.81 to the letter,
// a bit at a time, and shares no coding with the encoder.
package testjpeg

import (
	"image"
	"math/rand/v2"
	"slices"

	"github.com/resample/resample/internal/jpeg/t81"
)

// A File is seeded coefficients, and how to write them.
type File struct {
	Size     image.Point
	Sampling []image.Point // of each component
	Seed     uint64

	Progressive     bool
	Scans           []Scan // the default is one sequential scan, or Progression's
	RestartInterval int
	Segments        []t81.Segment // come first
}

// A Scan has the coefficients from First to Last of some components, down to bit Lowest.
// If it Refines, it has that bit alone.
type Scan struct {
	Components  []int
	First, Last int
	Lowest      int
	Refines     bool
}

// Progression returns scans of every kind, whose bands differ from one bit to the next.
func Progression(components int) []Scan {
	all := []int{0, 1, 2, 3}[:components]
	scans := []Scan{{Components: all, Lowest: 1}}
	for c := range components {
		one := []int{c}
		scans = append(scans, Scan{one, 1, 5, 2, false}, Scan{one, 6, 63, 2, false}, Scan{one, 1, 63, 1, true},
			Scan{one, 1, 20, 0, true}, Scan{one, 21, 63, 0, true})
	}
	return append(scans, Scan{Components: all, Refines: true})
}

// Step is that of coefficient k in every component.
func Step(k int) int { return 2 + k/8 }

// Block returns the coefficients of one, in zig-zag order. Some are flat, some sparse and some full.
func (f File) Block(component int, at image.Point) (coefs [64]int) {
	r := rand.New(rand.NewPCG(f.Seed, uint64(component)<<40|uint64(at.Y)<<20|uint64(at.X)))
	coefs[0] = r.IntN(600) - 300
	oneIn := []int{1000, 1000, 30, 4, 1}[r.IntN(5)]
	for k := 1; k < 64; k++ {
		if most := 3 + 100/(k*k); r.IntN(oneIn) == 0 {
			coefs[k] = r.IntN(2*most+1) - most
		}
	}
	return coefs
}

// Bytes returns the file.
func (f File) Bytes() []byte {
	out := []byte{0xff, byte(t81.SOI)}
	for _, s := range f.Segments {
		out = t81.AppendSegment(out, s.Marker, s.Body)
	}
	steps := []byte{0}
	for k := range 64 {
		steps = append(steps, byte(Step(k)))
	}
	out = t81.AppendSegment(out, t81.DQT, steps)
	out = t81.AppendSegment(out, t81.DHT, slices.Concat([]byte{t81.DC << 4}, t81.StandardHuffman[t81.DC][0], []byte{t81.AC << 4}, everySymbol))
	out = t81.AppendSegment(out, t81.DRI, []byte{byte(f.RestartInterval >> 8), byte(f.RestartInterval)})

	frame := []byte{8, byte(f.Size.Y >> 8), byte(f.Size.Y), byte(f.Size.X >> 8), byte(f.Size.X), byte(len(f.Sampling))}
	for c, factors := range f.Sampling {
		frame = append(frame, byte(c+1), byte(factors.X<<4|factors.Y), 0)
	}
	marker, scans := t81.SOF0, []Scan{{Components: []int{0, 1, 2, 3}[:len(f.Sampling)], Last: 63}}
	if f.Progressive {
		marker, scans = t81.SOF2, Progression(len(f.Sampling))
	}
	if f.Scans != nil {
		scans = f.Scans
	}
	out = t81.AppendSegment(out, marker, frame)
	for _, s := range scans {
		out = f.appendScan(out, s)
	}
	return append(out, 0xff, byte(t81.EOI))
}

// everySymbol has the standard codes, and long ones for runs of ended blocks.
var everySymbol = func() t81.Huffman {
	h := slices.Clone(t81.StandardHuffman[t81.AC][0])
	// No block here has values so large, so their codes can be taken.
	for run := byte(1); run < 15; run++ {
		h[t81.LongestCode+slices.Index(h[t81.LongestCode:], run<<4|10)] = run << 4
	}
	return h
}()

func (f File) appendScan(out []byte, s Scan) []byte {
	header := []byte{byte(len(s.Components))}
	for _, c := range s.Components {
		header = append(header, byte(c+1), 0)
	}
	approximation := s.Lowest
	if s.Refines {
		approximation |= (s.Lowest + 1) << 4
	}
	w := newCoder(t81.AppendSegment(out, t81.SOS, append(header, byte(s.First), byte(s.Last), byte(approximation))), s, f.Progressive)
	mcus, sampling := f.layout(s)
	for i := range mcus.X * mcus.Y {
		if f.RestartInterval > 0 && i > 0 && i%f.RestartInterval == 0 {
			w = newCoder(append(w.finish(), 0xff, byte(t81.RST0)+byte((i/f.RestartInterval-1)%8)), s, f.Progressive)
		}
		for _, c := range s.Components {
			for b := range sampling[c].X * sampling[c].Y {
				w.block(c, f.Block(c, image.Pt(i%mcus.X*sampling[c].X+b%sampling[c].X, i/mcus.X*sampling[c].Y+b/sampling[c].X)))
			}
		}
	}
	return w.finish()
}

// layout returns the MCUs of a scan, and each component's blocks in one (A.2).
func (f File) layout(s Scan) (mcus image.Point, sampling []image.Point) {
	var largest image.Point
	for _, factors := range f.Sampling {
		largest = image.Pt(max(largest.X, factors.X), max(largest.Y, factors.Y))
	}
	own, sampling := image.Pt(1, 1), f.Sampling
	if len(s.Components) == 1 {
		own, sampling = f.Sampling[s.Components[0]], slices.Repeat([]image.Point{{1, 1}}, 4)
	}
	return image.Pt((f.Size.X*own.X-1)/(8*largest.X)+1, (f.Size.Y*own.Y-1)/(8*largest.Y)+1), sampling
}
