package jpeg

import (
	"github.com/resample/resample/internal/exact"
	"github.com/resample/resample/internal/jpeg/dct"
)

// A block is one that has been quantised.
type block struct {
	coefs      *[63*dct.Lanes + 1]int16 // coefficient k is at k×dct.Lanes
	nonZero    uint64                   // a bit for each AC coefficient
	difference int16                    // of DC from the component's last
	table      uint8                    // 0 for luma and 1 for chroma
}

// eachRun gives visit the blocks of the picture in the order of the scan, those of a few MCUs at a time.
func (f *frame) eachRun(visit func([]block) error) error {
	var predictors [3]int16
	mcu := 8 * f.cell
	for y := 0; y < f.size.Y; y += mcu {
		if y%stripRows == 0 {
			if err := f.load(y); err != nil {
				return err
			}
		}
		for x := 0; x < f.size.X; x += dct.Lanes * mcu {
			mcus := min(dct.Lanes, exact.CeilDiv(f.size.X-x, mcu))
			f.transformRun(x, y)
			if err := visit(f.listRun(x, y, mcus, &predictors)); err != nil {
				return err
			}
		}
	}
	return nil
}

// transformRun fills the groups of the run of MCUs that starts at pixel (x, y).
func (f *frame) transformRun(x, y int) {
	for i, p := range f.planes {
		side := f.cell / p.cell
		for down := range side {
			for across := range side {
				left, top := x/p.cell+across*8*dct.Lanes, y%stripRows/p.cell+8*down
				if left*p.cell < f.size.X {
					f.backend.Forward(f.group(i, across, down), p.pix[top*p.stride+left:], p.stride, &f.forward[min(i, 1)], &f.work)
				}
			}
		}
	}
}

func (f *frame) group(component, across, down int) *dct.Quantised {
	if component > 0 {
		return &f.groups[3+component]
	}
	return &f.groups[2*down+across]
}

// listRun returns its blocks. One that only fills an MCU repeats the last DC and has nothing else.
func (f *frame) listRun(x, y, mcus int, predictors *[3]int16) []block {
	blocks := f.blocks[:0]
	add := func(component int, group *dct.Quantised, lane int) {
		dc := group[lane]
		blocks = append(blocks, block{
			coefs:      (*[63*dct.Lanes + 1]int16)(group[lane:]),
			nonZero:    dct.NonZero(group, lane) &^ 1,
			difference: dc - predictors[component],
			table:      uint8(min(component, 1)),
		})
		predictors[component] = dc
	}
	for mcu := range mcus {
		for down := range f.cell {
			for i := mcu * f.cell; i < (mcu+1)*f.cell; i++ {
				if x+8*i < f.size.X && y+8*down < f.size.Y {
					add(0, f.group(0, i/dct.Lanes, down), i%dct.Lanes)
				} else {
					blocks = append(blocks, block{})
				}
			}
		}
		for component := 1; component < len(f.planes); component++ {
			add(component, f.group(component, 0, 0), mcu)
		}
	}
	return blocks
}
