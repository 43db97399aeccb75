package fax

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	tf "github.com/resample/resample/internal/testfile"
)

func TestEncodeFollowsTheFlowDiagram(t *testing.T) {
	runs, drifting := pictures()
	all := [][]string{runs, drifting}
	random := rand.New(rand.NewPCG(3, 4))
	for width := 1; width < 26; width++ {
		var noise []string
		for range 200 {
			noise = append(noise, strings.Map(func(rune) rune { return '0' + random.Int32N(2) }, runs[0][:width]))
		}
		all = append(all, noise)
	}
	for _, rows := range all {
		code, above := "", strings.Repeat("0", len(rows[0]))
		for _, row := range rows {
			code += codeDifferences(row, above)
			above = row
		}
		if got := Encode(tf.Bits(strings.Join(rows, "|")), len(above)); !bytes.Equal(got, tf.Bits(code+endOfLine+endOfLine)) {
			t.Errorf("width %d: the codes differ", len(above))
		}
	}
}
