package dct

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/internal/jpeg/t81"
)

var sides = []int{1, 2, 4, 8}

// best skips the test where there is no assembly to compare.
func best(t *testing.T) *Backend {
	t.Helper()
	b, err := Named(resample.Backends()[0])
	if err != nil {
		t.Fatal(err)
	}
	if b == Portable {
		t.Skip("only the portable loops run here")
	}
	return b
}

func randomSteps(r *rand.Rand, most int) *t81.Steps {
	var steps t81.Steps
	for k := range steps {
		steps[k] = uint16(1 + r.IntN(most))
	}
	return &steps
}

func TestInverseEqualsItsTwin(t *testing.T) {
	b, r := best(t), rand.New(rand.NewPCG(1, 2))
	regions := [...]guard.Region{guard.NewRegion(t, 4096), guard.NewRegion(t, 4096), guard.NewRegion(t, 4096)}
	for i := range 2000 {
		end := guard.Ends[r.IntN(2)]
		table := Inverse{Across: sides[i%4], Down: sides[i/4%4]}
		// The large ones wrap and saturate, as in a damaged file.
		most := []int{3, 40, 1 << 15}[r.IntN(3)]
		table.SetSteps(randomSteps(r, most))
		coefs := guard.Slice[int16](regions[0], table.Coefficients()*Lanes, end)
		for k := range coefs {
			coefs[k] = int16(r.IntN(2*most) - most)
		}
		stride := Lanes*table.Across + r.IntN(40)
		got := guard.Slice[byte](regions[1], (table.Down-1)*stride+Lanes*table.Across, end)
		want := slices.Clone(got)
		b.Inverse(got, stride, coefs, &table, (*Work)(guard.Slice[int16](regions[2], len(Work{}), end)))
		Portable.Inverse(want, stride, coefs, &table, new(Work))
		if !slices.Equal(got, want) {
			t.Fatalf("%d×%d, up to %d:\n got %v\nwant %v", table.Across, table.Down, most, got, want)
		}
	}
}

// fillBlocks makes noise, or blocks of black and white that follow one frequency and so reach the largest coefficients.
func fillBlocks(r *rand.Rand, src []byte, stride int) {
	for lane := range Lanes {
		u, v, kind := r.IntN(8), r.IntN(8), r.IntN(3)
		for y := range 8 {
			for x := range 8 {
				sample := byte(r.Uint32())
				if kind < 2 {
					sample = 0
					if cosine(8, x, u)*cosine(8, y, v) > 0 == (kind == 0) {
						sample = 255
					}
				}
				src[y*stride+8*lane+x] = sample
			}
		}
	}
}

func TestForwardEqualsItsTwin(t *testing.T) {
	b, r := best(t), rand.New(rand.NewPCG(3, 4))
	regions := [...]guard.Region{guard.NewRegion(t, 4096), guard.NewRegion(t, 4096), guard.NewRegion(t, 4096)}
	for range 300 {
		end := guard.Ends[r.IntN(2)]
		var table Forward
		table.SetSteps(randomSteps(r, []int{1, 8, 255}[r.IntN(3)]))
		stride := 8*Lanes + r.IntN(40)
		src := guard.Slice[byte](regions[0], 7*stride+8*Lanes, end)
		fillBlocks(r, src, stride)
		got, want := (*Quantised)(guard.Slice[int16](regions[1], len(Quantised{}), end)), new(Quantised)
		b.Forward(got, src, stride, &table, (*Work)(guard.Slice[int16](regions[2], len(Work{}), end)))
		Portable.Forward(want, src, stride, &table, new(Work))
		if *got != *want {
			t.Fatalf("\n got %v\nwant %v", *got, *want)
		}
	}
}

// cosine is the weight of frequency u at sample x of n, as A.3.3 has it for eight.
func cosine(n, x, u int) float64 {
	if u == 0 {
		return math.Sqrt(0.125)
	}
	return math.Cos(float64((2*x+1)*u)*math.Pi/float64(2*n)) / 2
}

func TestInverseFollowsTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for i := range 16 {
		table := Inverse{Across: sides[i%4], Down: sides[i/4]}
		t.Run(fmt.Sprintf("%dx%d", table.Across, table.Down), func(t *testing.T) {
			steps := randomSteps(r, 6)
			table.SetSteps(steps)
			coefs, stride := make([]int16, 64*Lanes), Lanes*table.Across
			for k := range coefs {
				coefs[k] = int16(r.IntN(61) - 30)
			}
			got := make([]byte, table.Down*stride)
			Portable.Inverse(got, stride, coefs, &table, new(Work))
			for at, sample := range got {
				x, y, lane := at%table.Across, at/stride, at%stride/table.Across
				want := 128.0
				for v := range table.Down {
					for u, k := range t81.ZigZag[v][:table.Across] {
						want += float64(coefs[k*Lanes+lane]) * float64(steps[k]) * cosine(table.Across, x, u) * cosine(table.Down, y, v)
					}
				}
				if math.Abs(float64(sample)-min(max(want, 0), 255)) > 0.7 {
					t.Fatalf("block %d has %d at (%d, %d), want %.2f", lane, sample, x, y, want)
				}
			}
		})
	}
}

func TestForwardFollowsTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, most := range []int{1, 10, 255} {
		var table Forward
		var got Quantised
		steps, src := randomSteps(r, most), make([]byte, 64*Lanes)
		table.SetSteps(steps)
		fillBlocks(r, src, 8*Lanes)
		Portable.Forward(&got, src, 8*Lanes, &table, new(Work))
		for at := range 64 * Lanes {
			u, v, lane := at%8, at/8%8, at/64
			k, want := t81.ZigZag[v][u], 0.0
			for i := range 64 {
				want += (float64(src[i/8*8*Lanes+8*lane+i%8]) - 128) * cosine(8, i%8, u) * cosine(8, i/8, v)
			}
			c, step := got[k*Lanes+lane], float64(steps[k])
			if math.Abs(float64(c)*step-want) > step/2+0.4 {
				t.Fatalf("coefficient %d of block %d is %d×%g, want %.2f", k, lane, c, step, want)
			}
			if marked := NonZero(&got, lane)>>k&1 == 1; marked != (c != 0) {
				t.Fatalf("coefficient %d of block %d is %d, and its bit is %t", k, lane, c, marked)
			}
		}
	}
}

func TestDividingIsExact(t *testing.T) {
	for step := uint32(1); step <= 255; step++ {
		var table Forward
		table.SetSteps((*t81.Steps)(slices.Repeat([]uint16{uint16(step)}, 64)))
		reciprocal, scale := table.table[2]>>16, table.table[3]>>16
		if max(reciprocal, scale) > math.MaxInt16 {
			t.Fatalf("a step of %d has factors %d and %d, which NEON takes as negative", step, reciprocal, scale)
		}
		for a := range uint32(1 << 14) {
			if got := a * reciprocal >> 15 * scale >> 15; got != a/(8*step) {
				t.Fatalf("%d/%d gives %d", a, 8*step, got)
			}
		}
	}
}
