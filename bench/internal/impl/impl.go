// Package impl puts resample and its peers behind one interface. The C and C++
// peers need the build tag "peers".
package impl

import (
	"image"
	"image/draw"

	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/picture"
)

// An Impl is one way of doing jobs.
type Impl struct {
	Name string
	// Peer is whether it is another library.
	Peer bool
	// Parallel is whether it is meant to use two threads.
	Parallel bool
	// Blank is whether it computes no picture.
	Blank bool
	// Prepare does all that need not be timed. It is nil if the library is not built in.
	Prepare prepare

	can    func(j job.Job) bool              // nil: every job
	adjust func(j job.Job, m *picture.Model) // nil: resample's conventions
}

type prepare = func(j job.Job, dst draw.Image, src image.Image) (Call, error)

// A Call is a job that is ready to be timed.
type Call struct {
	Run func() error
	// Output returns the result of the last Run. If nil, that is in the destination.
	Output func() image.Image
	// Close, if not nil, frees memory that is not Go's.
	Close func()
}

// Does reports whether the implementation is built in and can do the job.
func (i Impl) Does(j job.Job) bool { return i.Prepare != nil && (i.can == nil || i.can(j)) }

// Where returns the implementation held to the jobs that keep accepts.
func (i Impl) Where(keep func(j job.Job) bool) Impl {
	whole := i
	i.can = func(j job.Job) bool { return whole.Does(j) && keep(j) }
	return i
}

// Model returns what the implementation sets out to compute for the job.
func (i Impl) Model(j job.Job) picture.Model {
	m := picture.Documented(j)
	// Within 1 of the rounded result. The model converts YCbCr first, which we need not do,
	// and knows nothing of the rounding into it.
	if !i.Peer && j.Format != job.YCbCr && j.Format != job.JPEG && j.To != job.YCbCr {
		m.Promise = 1.5
	}
	m.KeepsColour = !i.Peer
	if i.adjust != nil {
		i.adjust(j, &m)
	}
	return m
}

// A Version names the release of a library.
type Version struct{ Library, Release string }

// infallible is the Call of a function that reports no error.
func infallible(run func()) Call {
	return Call{Run: func() error {
		run()
		return nil
	}}
}
