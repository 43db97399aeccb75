package resample

import (
	"fmt"
	"os"
	"sync"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/row"
)

//go:generate go run -C asm ./tables -dir ..
//go:generate go run -C asm . -dir ..

// backends lists those that run here, best first. Each tier is laid over the one below.
var backends = sync.OnceValue(func() []*row.Ops {
	list := []*row.Ops{generic.Rows()}
	for _, tier := range tiers() {
		list = append([]*row.Ops{tier.Overlay(list[0])}, list...)
	}
	return list
})

// Backends returns the names of the back ends that run on this machine, best
// first, out of "avx512", "avx2", "neon" and "generic". All give the same bytes.
// GODEBUG=cpu.avx2=off and its kin leave out those that need the feature.
func Backends() []string {
	var names []string
	for _, ops := range backends() {
		names = append(names, ops.Name)
	}
	return names
}

func init() { row.Default = func() (*row.Ops, error) { return backend("") } }

// backend returns the back end that Options.Backend asks for.
func backend(name string) (*row.Ops, error) {
	if name == "" {
		name = os.Getenv("RESAMPLE_BACKEND")
	}
	for _, ops := range backends() {
		if name == "" || name == ops.Name {
			return ops, nil
		}
	}
	return nil, fmt.Errorf("%w: %q is not one of %q", ErrBackend, name, Backends())
}
