package suite

import (
	"slices"
	"testing"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/measure"
)

// miniature returns the job at a small size that still shrinks or enlarges.
func miniature(j job.Job) job.Job {
	switch {
	case j.Size == small: // libyuv has a rule of its own for this ratio
		j.Size = job.NewSize("threeQuarters", 32, 32, 24, 24)
	case j.Map.Shrink > 8: // some window must lie clear of the border
		side := int(6 * j.Map.Shrink)
		j.Size = job.NewSize(j.Size.Name, side, side, 2, 2)
	case j.Map.Squeeze > 8:
		j.Size = job.NewSize(j.Size.Name, 32, int(7*j.Map.Squeeze), 16, 2)
	case j.Map == halfTurn:
		j.Size = job.NewSize("same", 32, 24, 32, 24)
	case j.Map == quarter:
		j.Size = job.NewSize("upright", 32, 24, 24, 32)
	case j.Size.Dst.X > j.Size.Src.X:
		j.Size = job.NewSize("enlarge", 19, 15, 31, 23)
	default:
		j.Size = job.NewSize("shrink", 75, 59, 31, 23)
	}
	return j
}

// With the tag "peers", this covers the C and C++ libraries too.
func TestEveryImplementationComputesThePicture(t *testing.T) {
	for _, table := range Tables {
		seen := map[string]bool{}
		for _, c := range table.Cases() {
			j := miniature(c.Job)
			for _, i := range c.Impls {
				if name := Benchmark(table.Name+"/"+j.String(), i.Name); !seen[name] {
					seen[name] = true
					t.Run(name, func(t *testing.T) { checkPicture(t, j, i) })
				}
			}
		}
	}
}

func checkPicture(t *testing.T, j job.Job, i impl.Impl) {
	t.Parallel()
	runner, err := measure.NewStage(j).Prepare(i)
	if err != nil {
		t.Fatal(err)
	}
	defer runner.Close()
	if _, err := runner.Check(); err != nil {
		t.Error(err)
	}
}

func TestCasesAreDistinctAndStartWithTheSubject(t *testing.T) {
	seen := map[string]bool{}
	for _, table := range Tables {
		for _, c := range table.Cases() {
			if len(c.Impls) == 0 || c.Impls[0].Name != table.Subject() {
				t.Errorf("%s: %s does not do it", c.Name, table.Subject())
			}
			for _, i := range c.Impls {
				name := Benchmark(c.Name, i.Name)
				if seen[name] {
					t.Errorf("%s comes twice", name)
				}
				seen[name] = true
			}
		}
	}
}

func TestGoalsCanBeMeasured(t *testing.T) {
	for _, g := range Goals {
		names := Matching(g.Pattern)
		if len(names) == 0 || g.Target == 0 {
			t.Errorf("%s: %d cases, target %v", g.Text, len(names), g.Target)
		}
		for _, table := range Tables {
			for _, c := range table.Cases() {
				if slices.Contains(names, c.Name) {
					checkTimed(t, g, table, c)
				}
			}
		}
	}
}

// checkTimed excuses only an implementation that is missing from this build or machine.
func checkTimed(t *testing.T, g Goal, table Table, c Case) {
	for _, name := range append([]string{g.Below}, g.Above...) {
		at := slices.IndexFunc(table.Impls, func(i impl.Impl) bool { return i.Name == name })
		missing := at >= 0 && table.Impls[at].Prepare == nil || name == impl.AVX512.Name && impl.AVX512.Prepare == nil
		if !missing && (at < 0 || !table.Impls[at].Does(c.Job)) {
			t.Errorf("%s: %s is not timed on %s", g.Text, name, c.Name)
		}
	}
}
