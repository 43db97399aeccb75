package resize

import (
	"context"
	"image"
	"strings"

	"github.com/resample/resample/internal/pixel"
	"github.com/resample/resample/internal/row"
)

// A stage is one step of a resize. It holds its table and never changes: its working memory is in the sweep.
// The first stage reads the source. Each of the others asks the one before it, its input, for rows as it needs them.
//
// In the rectangles, columns are those of the source before the horizontal pass, and of the destination after it.
type stage interface {
	// open starts a sweep down the destination's rows in r, and opens the input. It returns how
	// many rows the stage makes at once, which is a power of two.
	open(s *sweep, r image.Rectangle) (granule int)

	// run makes r in dst. The requests of a sweep go down the image. Before the vertical
	// pass, the rows of r are places in the schedule, and a whole number of granules.
	run(s *sweep, dst lines, r image.Rectangle)
}

// A Pipeline is the stages of a Plan for one route.
type Pipeline struct {
	plan   *Plan
	route  pixel.Route
	stages []stage
	names  []string
	bytes  int // of the tables

	// order is nil if the vertical pass takes the source's rows by their numbers.
	order *schedule

	// sweepWidth is the most output pixels in one sweep, and requestWidth in one request to the last stage.
	// Those are narrower only if a horizontal pass in floats makes very many pixels from few.
	sweepWidth, requestWidth int

	// inner, unless it is empty, is the outputs for which the vertical pass can read the source where it lies.
	inner image.Rectangle
}

// String lists the stages, such as "down (fixed) → across (fixed) → in place".
func (l *Pipeline) String() string { return strings.Join(l.names, " → ") }

func (l *Pipeline) last() stage { return l.stages[len(l.stages)-1] }

// Run makes the pixels of tile.
func (l *Pipeline) Run(ctx context.Context, scratch *Scratch, pipe *pixel.Pipe, tile image.Rectangle) error {
	s := scratch.start(ctx, 0, l, pipe)

	// One window that leaves the source has all the rows of its sweep copied, so a large tile's rim goes apart from the rest.
	const leastWidth = 256
	inner := tile.Intersect(l.inner)
	if inner != tile && inner.Dx() >= leastWidth {
		for _, rim := range Around(tile, inner) {
			l.runPart(s, rim)
		}
		tile = inner
	}
	l.runPart(s, tile)
	return ctx.Err()
}

func (l *Pipeline) runPart(s *sweep, part image.Rectangle) {
	last := l.last()
	for column := range columnsOf(part, l.sweepWidth) {
		if s.stopped() {
			return
		}
		height := last.open(s, column)
		for strip := range stripsOf(column, height) {
			for request := range columnsOf(strip, l.requestWidth) {
				if s.stopped() {
					return
				}
				last.run(s, lines{}, request)
			}
		}
	}
}

// Scratch is the working memory of one goroutine.
type Scratch struct {
	sweeps [3]sweep // one for each plane of YCbCr
}

func (scratch *Scratch) start(ctx context.Context, plane int, l *Pipeline, pipe *pixel.Pipe) *sweep {
	s := &scratch.sweeps[plane]
	s.ctx = ctx
	s.plan = l.plan
	s.ops = l.plan.ops
	s.order = l.order
	s.pipe = pipe
	s.channels = channels(&l.route)
	return s
}

// Close drops the hold on a plan's tables.
func (scratch *Scratch) Close() {
	for i := range scratch.sweeps {
		if s := &scratch.sweeps[i]; s.plan != nil {
			s.close()
		}
	}
}

// A sweep is the state of a Pipeline as it goes down one column of the destination.
// A Pipeline has at most one stage of each kind, so they need not share any of it.
type sweep struct {
	ctx      context.Context
	plan     *Plan
	ops      *row.Ops
	order    *schedule
	pipe     *pixel.Pipe
	channels int

	// The first stage reads one of these.
	bytes  source[uint8]
	floats source[float32]

	// The horizontal pass.
	strip        buffer
	stripColumns image.Rectangle
	stripRows    [row.Batch]int
	pass         row.Pass
	across       floatsAcrossState

	// The vertical pass.
	ring     ring
	sums     row.Sums
	block    row.Block
	spare    buffer
	monotone monotoneState

	long longState

	// out holds results until they are stored.
	out buffer
}

// stopped reports whether the job was cancelled. A stage may then leave its rows unfinished, and nothing more is stored.
func (s *sweep) stopped() bool { return s.ctx.Err() != nil }

func (s *sweep) close() {
	s.ctx = nil
	s.plan = nil
	s.order = nil
	s.sums.Index = nil
	s.block.Weights = nil
	s.block.Low = nil
	s.across.pass.FloatFilter = nil
	s.across.sums.Index = nil
	s.pass.Drop()
}

// scheduled returns the source rows that a request before the vertical pass stands for.
func (s *sweep) scheduled(r image.Rectangle) []int32 { return s.order.rows[r.Min.Y:r.Max.Y] }
