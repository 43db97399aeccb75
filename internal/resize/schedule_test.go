package resize

import (
	"testing"

	"github.com/resample/resample/internal/edge"
	"github.com/resample/resample/internal/lut"
	"github.com/resample/resample/internal/row"
	"github.com/resample/resample/kernels"
)

func TestScheduleHasEachTapWithinReach(t *testing.T) {
	for name, c := range map[string]struct {
		placed    lut.Placement
		antialias bool
		rows      int
	}{
		"enlarging": {lut.Placement{Src: 30, Dst: 70}, true, 30},
		"shrinking": {lut.Placement{Src: 700, Dst: 30}, true, 700},
		"skipping":  {lut.Placement{Src: 600, Dst: 30}, false, 4 * 30},
		"mirrored":  {lut.Placement{Src: 60, Dst: 40, First: 59.25, Step: -1.5}, true, 60},
	} {
		y, err := lut.NewAxis(t.Context(), c.placed.Geometry(), lut.Method{Kernel: kernels.Bicubic, Edge: edge.Clamp, Antialias: c.antialias})
		must(t, err)
		order := newSchedule(t.Context(), y)
		if got := len(order.rows) - row.Batch; got < c.rows || got > c.rows+2*y.Longest {
			t.Errorf("%s: %d rows are listed, and %d are needed", name, got, c.rows)
		}
		for i, start := range y.Start {
			for k := range int(y.Count[i]) {
				place := order.place(i, k)
				if back := int(order.end[i] - place); order.rows[place] != start+int32(k) || back < 1 || back > order.reach {
					t.Fatalf("%s: tap %d of output %d is row %d, %d places back", name, k, i, order.rows[place], back)
				}
			}
		}
	}
}
