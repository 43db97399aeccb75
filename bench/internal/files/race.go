package files

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/resample/resample"
	"github.com/resample/resample/bench/internal/results"
)

// A File is a JPEG to do the tasks on.
type File struct {
	Name string
	Data []byte
}

// A Result has the seconds that a task took, for each file.
type Result struct {
	Task
	Theirs []results.Rounds
	Ours   map[string][]results.Rounds // by back end
}

// Backends lists those that t is timed on.
func (t Task) Backends() []string {
	all := resample.Backends()
	if t.Portable || len(all) == 1 {
		return all[len(all)-1:]
	}
	return all[:len(all)-1]
}

// Run times a task on one thread. In each round the rival and the back ends take turns.
func Run(t Task, files []File, rounds int) (Result, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	r := Result{Task: t, Ours: map[string][]results.Rounds{}}
	for _, f := range files {
		times, err := t.race(f.Data, rounds)
		if err != nil {
			return r, fmt.Errorf("%s, %s: %w", t.Name, f.Name, err)
		}
		r.Theirs = append(r.Theirs, times[0])
		for i, backend := range t.Backends() {
			r.Ours[backend] = append(r.Ours[backend], times[1+i])
		}
	}
	return r, nil
}

// race returns the rival's times, and then each back end's.
func (t Task) race(file []byte, rounds int) ([]results.Rounds, error) {
	rival, rivalErr := t.rival(file)
	ours, err := t.ours(file)
	if err := errors.Join(rivalErr, err); err != nil {
		return nil, err
	}
	entrants := []call{rival}
	for _, backend := range t.Backends() {
		entrants = append(entrants, on(backend, ours))
	}
	times := make([]results.Rounds, len(entrants))
	for round := range rounds {
		for turn := range entrants {
			i := (round + turn) % len(entrants) // nobody always goes first
			seconds, err := sample(entrants[i])
			if err != nil {
				return nil, err
			}
			times[i] = append(times[i], seconds)
		}
	}
	return times, nil
}

// on sets the environment, since package jpeg has no option for the back end.
func on(backend string, c call) call {
	const variable = "RESAMPLE_BACKEND"
	return func() error {
		before := os.Getenv(variable)
		return errors.Join(os.Setenv(variable, backend), c(), os.Setenv(variable, before))
	}
}

// sample returns the mean time of a few calls, with the collection of their garbage.
func sample(c call) (seconds float64, err error) {
	const length = 100 * time.Millisecond
	// An untimed call takes back the pages that the runtime gave away during the others' turns.
	runtime.GC()
	if err := c(); err != nil {
		return 0, err
	}
	start, calls := time.Now(), 0
	for ; err == nil && time.Since(start) < length; calls++ {
		err = c()
	}
	return time.Since(start).Seconds() / float64(calls), err
}
