package jpeg

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/resample/resample/internal/jpeg/dct"
	"github.com/resample/resample/internal/jpeg/t81"
)

// A census counts each symbol of a picture, by class and table.
type census [2][2][256]int64

func (c *census) add(blocks []block) {
	for i := range blocks {
		b := &blocks[i]
		c[t81.DC][b.table][sizeOfValue(b.difference)]++
		ac, next := &c[t81.AC][b.table], 1
		for left := b.nonZero; left != 0; left &= left - 1 {
			k := bits.TrailingZeros64(left)
			run := k - next
			next = k + 1
			if run > 15 {
				ac[t81.ZRL] += int64(run / 16)
			}
			ac[uint8(run<<4|sizeOfValue(b.coefs[k*dct.Lanes]))]++
		}
		if next < 64 {
			ac[t81.EOB]++
		}
	}
}

// fit returns so many tables of each class.
func (c *census) fit(tables int) (huffman [2][2]t81.Huffman) {
	for class := range huffman {
		for table := range tables {
			huffman[class][table] = fitTable(&c[class][table])
		}
	}
	return huffman
}

// fitTable gives the shortest codes to the commonest symbols (K.2).
func fitTable(counts *[256]int64) t81.Huffman {
	var symbols []byte
	for symbol, count := range counts {
		if count > 0 {
			symbols = append(symbols, byte(symbol))
		}
	}
	slices.SortStableFunc(symbols, func(a, b byte) int { return cmp.Compare(counts[b], counts[a]) })

	// No code may be all ones, so a symbol that never occurs takes that one.
	weights := []int64{0}
	for _, symbol := range slices.Backward(symbols) {
		weights = append(weights, counts[symbol])
	}
	perLength := limitLengths(codeLengths(weights))
	perLength[len(perLength)-1]--

	table := make(t81.Huffman, t81.LongestCode)
	for i, count := range perLength[1:] {
		table[i] = byte(count)
	}
	return append(table, symbols...)
}

// codeLengths returns how many of Huffman's codes have each length, for two or more weights in rising order.
func codeLengths(weights []int64) []int {
	// Merged nodes are made in rising order too, so the lightest node is at the front of one of two queues.
	leaves := len(weights)
	parents := make([]int, 2*leaves-1)
	leaf, merged := 0, leaves
	for len(weights) < len(parents) {
		var sum int64
		for range 2 {
			lightest := &merged
			if leaf < leaves && (merged == len(weights) || weights[leaf] <= weights[merged]) {
				lightest = &leaf
			}
			sum += weights[*lightest]
			parents[*lightest] = len(weights)
			*lightest++
		}
		weights = append(weights, sum)
	}
	depths := make([]int, len(parents))
	for node := len(parents) - 2; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	perLength := make([]int, slices.Max(depths)+1)
	for _, depth := range depths[:leaves] {
		perLength[depth]++
	}
	return perLength
}

// limitLengths shortens the codes that are too long, two at a time: one takes their parent's
// place, and the other joins a shorter code one level below it (figure K.3).
func limitLengths(perLength []int) []int {
	for longest := len(perLength) - 1; longest > t81.LongestCode; longest-- {
		for ; perLength[longest] > 0; perLength[longest] -= 2 {
			shorter := longest - 2
			for perLength[shorter] == 0 {
				shorter--
			}
			perLength[longest-1]++
			perLength[shorter]--
			perLength[shorter+1] += 2
		}
		perLength = perLength[:longest]
	}
	return perLength
}
