package pixel_test

import (
	"image"
	"testing"

	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/edge"
)

func TestAReaderExtendsTheSourceByTheEdgeMode(t *testing.T) {
	src := &image.Gray{Pix: []uint8("abcdef"), Stride: 3, Rect: image.Rect(7, -1, 10, 1)}
	for mode, want := range map[edge.Mode]string{
		edge.Clamp:      "aaaaabccccc" + "aaaaabccccc" + "dddddefffff" + "dddddefffff",
		edge.Reflect:    "ccbaabccbaa" + "ccbaabccbaa" + "ffeddeffedd" + "ffeddeffedd",
		edge.Wrap:       "fdefdefdefd" + "cabcabcabca" + "fdefdefdefd" + "cabcabcabca",
		edge.Background: "..........." + "....abc...." + "....def...." + "...........",
	} {
		pipe, got := converting(t, generic.Rows(), src, src, mode), make([]uint8, 4*11)
		pipe.Bytes.Background[0] = '.'
		pipe.Bytes.ReadRect(got, 11, image.Rect(-4, -1, 7, 3))
		if string(got) != want {
			t.Errorf("mode %d reads\n%s, want\n%s", mode, got, want)
		}
	}
}
