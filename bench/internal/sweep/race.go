package sweep

import (
	"regexp"
	"time"
)

// A Result is the least time, in seconds, that each package took over a call.
type Result struct {
	Call
	Ours, Theirs float64
}

// Speedup returns how many times as fast package draw is.
func (r Result) Speedup() float64 { return r.Theirs / r.Ours }

const (
	// batchTime is long enough to hide the cost of reading the clock.
	batchTime = 20 * time.Microsecond

	// A call that is not ahead by clearLead runs again: in each of some passes,
	// for some rounds or until the time is up.
	clearLead      = 1.25
	passes, rounds = 4, 8
	passTime       = time.Millisecond
)

// Run times the calls whose names match. Noise only ever adds time, so each
// side keeps its least. Close calls run again at the end, past any busy spell.
func Run(only *regexp.Regexp) []Result {
	var all []Result
	images := album{}
	for c := range Calls() {
		if only.MatchString(c.String()) {
			r := Result{Call: c}
			r.race(images, 1)
			all = append(all, r)
		}
	}
	for range passes {
		for i := range all {
			if r := &all[i]; r.Speedup() < clearLead {
				r.race(images, rounds)
			}
		}
	}
	return all
}

// race gives the two packages turns.
func (r *Result) race(images album, rounds int) {
	ours, theirs := r.bind(r.Interpolator.ours, images), r.bind(r.Interpolator.theirs, images)
	ours() // fills the caches and the pools
	start := time.Now()
	theirs()
	calls := int(batchTime/max(time.Since(start), 50*time.Nanosecond)) + 1
	if r.Shape.verb == varied {
		calls = (calls + variations - 1) / variations * variations
	}
	for round := 0; round == 0 || round < rounds && time.Since(start) < passTime; round++ {
		improve(&r.Ours, ours, calls)
		improve(&r.Theirs, theirs, calls)
	}
}

func improve(least *float64, call func(), calls int) {
	start := time.Now()
	for range calls {
		call()
	}
	if each := time.Since(start).Seconds() / float64(calls); *least == 0 || each < *least {
		*least = each
	}
}
