package engine_test

import (
	"testing"

	"github.com/resample/resample"
	"github.com/resample/resample/internal/pixel"
)

// Compositing adds the error of alpha to that of colour, so it may spend only half as much on either.
func TestOverHasHalfTheErrorBudget(t *testing.T) {
	longestFixed := func(o resample.Options) (ratio int) {
		for ratio = 4; ; ratio++ {
			j := job{Options: o, dst: rgba, src: rgba, dr: size(7, 7), sr: size(7*ratio+1, 7*ratio+1)}
			if j.route(t).Math != pixel.Fixed {
				return ratio
			}
		}
	}
	// The error of fixed point grows in step with the taps.
	if plain, over := longestFixed(resample.Options{}), longestFixed(resample.Options{Over: true}); 5*over > 3*plain || 5*over < 2*plain {
		t.Errorf("fixed point ends at %d:1, and under Over at %d:1", plain, over)
	}
}
