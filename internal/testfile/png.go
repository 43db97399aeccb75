package testfile

import (
	"bytes"
	"compress/zlib"
	"hash/crc32"
)

// A PNG describes a file of any colour type and depth.
type PNG struct {
	Width, Height, Depth, ColourType int
	Interlaced                       bool
	Samples                          func(x, y int) []int // nil leaves the pixel data out
	Before, After                    [][]byte             // chunks on either side of the pixel data
}

// Bytes returns the file.
func (p PNG) Bytes() []byte {
	header := be.AppendUint32(be.AppendUint32(nil, uint32(p.Width)), uint32(p.Height))
	header = append(header, byte(p.Depth), byte(p.ColourType), 0, 0, 0)
	type pass struct{ x, y, dx, dy int }
	passes := []pass{{0, 0, 1, 1}}
	if p.Interlaced {
		header[12] = 1
		passes = []pass{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}}
	}
	var rows []byte
	for _, s := range passes {
		for y := s.y; y < p.Height && s.x < p.Width && p.Samples != nil; y += s.dy {
			var row bitWriter
			for x := s.x; x < p.Width; x += s.dx {
				for _, v := range p.Samples(x, y) {
					row.highFirst(v, p.Depth)
				}
			}
			rows = append(append(rows, 0), row.bytes...)
		}
	}
	return join([]byte("\x89PNG\r\n\x1a\n"), Chunk("IHDR", header),
		join(p.Before...), Chunk("IDAT", deflate(rows)), join(p.After...), Chunk("IEND", nil))
}

// Chunk returns a PNG chunk.
func Chunk(name string, body []byte) []byte {
	named := join([]byte(name), body)
	return join(be.AppendUint32(nil, uint32(len(body))), named, be.AppendUint32(nil, crc32.ChecksumIEEE(named)))
}

// ProfileChunk wraps a profile for a PNG.
func ProfileChunk(profile []byte) []byte {
	return Chunk("iCCP", join([]byte("test\x00\x00"), deflate(profile)))
}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	z := zlib.NewWriter(&out)
	_, _ = z.Write(data) // a bytes.Buffer takes everything
	_ = z.Close()
	return out.Bytes()
}
