package results

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestResultsSurviveAFile(t *testing.T) {
	var file bytes.Buffer
	written := Set{Settings: []Setting{{"cpu", "a fast one"}}}
	written.LogTo(&file)
	const name = "Resize/size=S/impl=generic"
	for _, seconds := range []float64{0.5, 0.25} {
		if err := written.Add(name, 3, Value{seconds, Seconds}, Value{0.75, Levels}); err != nil {
			t.Fatal(err)
		}
	}
	if want := "Benchmark" + name + " 3 5e+08 ns/op 0.75 levels-off\n"; !strings.Contains(file.String(), want) {
		t.Errorf("%q lacks %q", &file, want)
	}
	var read Set
	if err := read.Read(&file, "file"); err != nil {
		t.Fatal(err)
	}
	if got := read.Values(name, Seconds); !slices.Equal(got, Rounds{0.5, 0.25}) || read.Setting("cpu") != "a fast one" {
		t.Errorf("read %v and %v", got, read.Settings)
	}
	if err := read.Read(strings.NewReader("BenchmarkX 1 fast ns/op\n"), "file"); err == nil {
		t.Error("a malformed line was accepted")
	}
}

func TestEstimateOfNineRoundsDropsTheExtremes(t *testing.T) {
	rounds := Rounds{90, 8, 7, 6, 5, 4, 3, 2, 1}
	if got, want := rounds.Estimate(), (Estimate{5, 2, 8}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if rounds[0] != 90 {
		t.Error("the rounds lost their order")
	}
	if e := rounds[:5].Estimate(); e.Bounded() {
		t.Errorf("five rounds gave the interval %v", e)
	}
}

func TestRatiosArePairedByRound(t *testing.T) {
	got := Geomean([]Rounds{Rounds{2, 20}.Over(Rounds{1, 10}), {8, 2, 7}})
	if len(got) != 2 || math.Abs(got[0]-4) > 1e-12 || math.Abs(got[1]-2) > 1e-12 {
		t.Errorf("got %v, want [4 2]", got)
	}
}
