// Package suite lists the cases that are timed and the goals they are held to.
// The Go benchmarks and the command both read it.
package suite

import (
	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/job"
)

// A Table is a set of jobs of one kind, and those who do them.
type Table struct {
	Name        string // of the benchmark
	Title, Note string // for the documentation
	Jobs        []job.Job
	// Impls starts with the subject, to which the others are compared.
	Impls []impl.Impl
}

// Subject returns the name of the implementation that the others are compared to.
func (t Table) Subject() string { return t.Impls[0].Name }

// A Case is one row of a table.
type Case struct {
	Name string
	Job  job.Job
	// Impls are those of the table that do the job, the subject first.
	Impls []impl.Impl
}

// Cases returns the rows of the table.
func (t Table) Cases() []Case {
	var cases []Case
	for _, j := range t.Jobs {
		c := Case{Name: t.Name + "/" + j.String(), Job: j}
		for _, i := range t.Impls {
			if i.Does(j) {
				c.Impls = append(c.Impls, i)
			}
		}
		cases = append(cases, c)
	}
	return cases
}

// Benchmark returns the name under which an implementation's results for a case are kept.
func Benchmark(caseName, implName string) string { return caseName + "/impl=" + implName }

// A grid is every combination of its members. With no maps, its jobs are resizes.
type grid struct {
	sizes   []job.Size
	maps    []job.Map
	formats []job.Format
	to      job.Format
	methods []job.Method
	variant job.Variant
}

func jobs(grids ...grid) []job.Job {
	var all []job.Job
	for _, g := range grids {
		if g.maps == nil {
			g.maps = []job.Map{{}}
		}
		for _, format := range g.formats {
			for _, method := range g.methods {
				for _, size := range g.sizes {
					for _, m := range g.maps {
						all = append(all, job.Job{Size: size, Map: m, Format: format, To: g.to, Method: method, Variant: g.variant})
					}
				}
			}
		}
	}
	return all
}

func of[T any](members ...T) []T { return members }

// bestThen returns the best back end, followed by those of others that are not it.
func bestThen(others ...impl.Impl) []impl.Impl {
	all := of(impl.Best)
	for _, i := range others {
		if i.Name != impl.Best.Name {
			all = append(all, i)
		}
	}
	return all
}
