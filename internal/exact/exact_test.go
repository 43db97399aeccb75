package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// A variable, so that the compiler cannot fold the sums below. Its square is
// 1 + 2⁻²⁹ + 2⁻⁶⁰, and only a fused operation keeps the last term.
var nearOne = 1 + 0x1p-30

func TestProductsAreNotFused(t *testing.T) {
	for name, got := range map[string]float64{
		"MulAdd": MulAdd(nearOne, nearOne, -1),
		"Dot2":   Dot2(nearOne, nearOne, -1, 1),
		"Dot2'":  Dot2(-1, 1, nearOne, nearOne),
		"Horner": Horner(nearOne, nearOne, -1),
	} {
		if got != 0x1p-29 {
			t.Errorf("%s: got %x, want 0x1p-29", name, got)
		}
	}
}

// Rounding to float64 first goes wrong where that lands half way between two float32.
func TestFusedRoundsOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	wide := func(v float32) *big.Float { return new(big.Float).SetPrec(600).SetFloat64(float64(v)) }
	roundedTwice := 0
	for range 20000 {
		// Odd factors of 13 bits often give a product that is a tie, which c then breaks.
		factor := func() float32 { return float32(rng.IntN(1<<13) | 1) }
		scale := rng.IntN(200) - 170
		a, b := float32(math.Ldexp(float64(factor()), scale/2)), float32(math.Ldexp(float64(factor()), scale/2))
		c := float32(math.Ldexp(rng.Float64()-0.5, scale+30-rng.IntN(90)))
		sum := wide(a)
		want, _ := sum.Add(sum.Mul(sum, wide(b)), wide(c)).Float32()
		sums := []float32{c, c}
		AddFused(sums, []float32{a, 2 * a}, []float32{0, a}, b)
		sums = append(sums, a, a)
		FuseEach(sums[2:], []float32{b, b}, []float32{c, c})
		if got := Fused(a, b, c); slices.Min(sums) != want || slices.Max(sums) != want || got != want {
			t.Fatalf("%x × %x + %x: got %x, and in a row %x; want %x", a, b, c, got, sums, want)
		}
		if float32(MulAdd(float64(a), float64(b), float64(c))) != want {
			roundedTwice++
		}
	}
	if roundedTwice == 0 {
		t.Error("no case told one rounding from two")
	}
}

func TestSmallWholeNumbers(t *testing.T) {
	if got := Horner(10, 1, 2, 3); got != 123 {
		t.Errorf("Horner: got %v, want 123", got)
	}
	if got := Hypot(-3, 4); got != 5 {
		t.Errorf("Hypot: got %v, want 5", got)
	}
}

func TestSinPiAndCosPi(t *testing.T) {
	for i := -400; i <= 400; i++ {
		x := float64(i) / 100
		sin, cos := math.Sincos(math.Pi * x)
		if !(math.Abs(SinPi(x)-sin) <= 4e-15 && math.Abs(CosPi(x)-cos) <= 4e-15) {
			t.Errorf("at %v: got %v and %v, want %v and %v", x, SinPi(x), CosPi(x), sin, cos)
		}
	}
}

func TestQuarterTurnsAreExact(t *testing.T) {
	sines := [4]float64{0, 1, 0, -1}
	for _, i := range []int{-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 1<<30 + 3} {
		x := float64(i) / 2
		// Bits, so that −0 fails.
		if math.Float64bits(SinPi(x)) != math.Float64bits(sines[i&3]) || math.Float64bits(CosPi(x)) != math.Float64bits(sines[(i+1)&3]) {
			t.Errorf("at %v: got %v and %v", x, SinPi(x), CosPi(x))
		}
	}
}

func TestPow(t *testing.T) {
	for _, power := range [][2]int{{12, 5}, {5, 12}, {1, 2}, {3, 1}} {
		for x := 1.0; x > 1e-6; x *= 0.9 {
			got, want := Pow(x, power[0], power[1]), math.Pow(x, float64(power[0])/float64(power[1]))
			if !(math.Abs(got/want-1) <= 1e-14) {
				t.Errorf("%v to the %d/%d: got %v, want %v", x, power[0], power[1], got, want)
			}
		}
	}
}

func TestFloorDiv(t *testing.T) {
	for a := -9; a <= 9; a++ {
		for b := 1; b <= 4; b++ {
			if got, want := FloorDiv(a, b), int(math.Floor(float64(a)/float64(b))); got != want {
				t.Errorf("%d/%d: got %d, want %d", a, b, got, want)
			}
		}
	}
}

func TestCeilDiv(t *testing.T) {
	for a := range 10 {
		for b := 1; b <= 4; b++ {
			if got, want := CeilDiv(a, b), int(math.Ceil(float64(a)/float64(b))); got != want {
				t.Errorf("%d/%d: got %d, want %d", a, b, got, want)
			}
		}
	}
}
