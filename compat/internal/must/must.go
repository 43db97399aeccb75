// Package must calls package resample for functions that have no error to return.
package must

import (
	"errors"

	"github.com/resample/resample"
)

// Run makes a call on every core, and panics if that is refused. A $RESAMPLE_BACKEND
// that cannot run is no reason to: the portable back end gives the same bytes.
func Run(o resample.Options, call func(*resample.Options) error) {
	o.Workers = -1
	err := call(&o)
	if errors.Is(err, resample.ErrBackend) {
		o.Backend = "generic"
		err = call(&o)
	}
	if err != nil {
		panic(err)
	}
}
