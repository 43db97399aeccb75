package row

import (
	"encoding/binary"
	"slices"
)

const (
	// ColumnMenu is the samples of a row in each menu of a Filter that is InColumns.
	ColumnMenu = 8

	// MostColumnMenus bounds those of a group, whose columns are kept on the stack.
	MostColumnMenus = 32

	// ColumnBytes is the size of a column: two taps of a Batch of rows.
	ColumnBytes = 4 * Batch

	// columnShuffle is the size of the shuffle that makes words of a menu.
	columnShuffle = 2 * ColumnMenu
)

// layInColumns is a finish for chooseLayout, whose cost is comparable with that of layInWords.
func (f *Filter) layInColumns(l *Layout, apart, longest int) (cost int) {
	l.Steps = longest/2 + 1 // a window may start in the middle of a column
	l.Menus = (apart+2*l.Steps-1)/ColumnMenu + 1
	if l.Pixels%TransposedRows != 0 || l.Menus > MostColumnMenus {
		return 0
	}
	l.InColumns = true
	l.group = columnShuffle + l.Pixels*(4+8*l.Steps)
	return (l.Pixels*(5*l.Steps+9) + 26*l.Menus) / 4
}

// longest returns the most taps that a pixel has.
func (t *FixedTaps) longest() int { return int(slices.Max(t.Count)) }

// packColumns is the fill of a filter that is InColumns.
func (f *Filter) packColumns(table []uint8, first, end, base int) {
	for i := range ColumnMenu {
		word := [...][2]int{Bytes: {i, 0x80}, Wide: {2 * i, 2*i + 1}, Words: {2 * i, 2*i + 1}, BigWords: {2*i + 1, 2 * i}}[f.Source]
		table[2*i] = uint8(word[0])
		table[2*i+1] = uint8(word[1])
	}
	for i := first; i < end; i++ {
		own, start := table[columnShuffle+(i-first)*(4+8*f.Steps):], int(f.Start[i])-base
		binary.LittleEndian.PutUint32(own, uint32(start/2*ColumnBytes))
		for k := range int(f.Count[i]) {
			tap := start%2 + k
			at := 4 + tap/2*8 + tap%2*2
			binary.LittleEndian.PutUint16(own[at:], uint16(f.Weights[i*f.Taps+k]))
			binary.LittleEndian.PutUint16(own[at+4:], uint16(f.Low[i*f.Taps+k]))
		}
	}
}
