package main

import (
	"bytes"
	"encoding/binary"
	"image/color"
	"math"
	"path/filepath"
	"testing"

	"github.com/resample/resample/internal/container"
	tf "github.com/resample/resample/internal/testfile"
)

func (f folder) tags(name string) container.Tags {
	f.Helper()
	m, err := container.Read(namedFormat(filepath.Ext(name)), f.read(name))
	f.must(err)
	return m.Tags
}

// scan returns a TIFF of 41×30 pixels with a resolution.
func scan(x, y float64, more ...tf.Field) []byte {
	more = append(more, tf.Field{Tag: 282, Fractions: []float64{x}}, tf.Field{Tag: 283, Fractions: []float64{y}})
	return tf.TIFF(binary.BigEndian, 41, 30, make([]byte, 41*30), more)
}

func TestResolutionKeepsThePrintedSize(t *testing.T) {
	f := newLongFolder(t)
	f.write("scan", scan(300, 300))
	f.write("fax", scan(204, 98))
	f.write("turned-fax", scan(204, 98, tf.Field{Tag: 274, Short: 6}))
	f.write("bare", asPNG(noise(4, 4)))
	for _, c := range []struct {
		line     string
		x, y     float64
		warnings []string
	}{
		{"rotate --angle 1.5 scan out.tif", 300, 300, nil},
		{"rotate --angle 90 fax out.tif", 98, 204, nil},
		{"rotate --angle 1.5 fax out.tif", 204, 98, []string{"not square (204x98 dpi)", "slants"}},
		{"rotate --angle -88 fax out.tif", 98, 204, []string{"slants"}},
		{"resize --size 50% scan out.png", 150, 150, nil},
		{"resize --size 50% fax out.jpg", 102, 49, nil},
		{"resize --size 200% fax out.bmp", 408, 196, nil},
		{"resize --size 60x turned-fax out.tif", 196, 408, nil},
		{"resize --size 21x15 scan out.tif", 300 * 21 / 41.0, 300 * 21 / 41.0, nil},
		{"resize --size 41x60 fax out.tif", 204, 196, nil},
		{"resize --size 99x15 --fit scan out.tif", 150, 150, nil},
		{"resize --size 10x10 --fill scan out.tif", 100, 100, nil},
		{"rectify --corners 1,1,30,2,31,20,0,21 scan out.tif", 300, 300, nil},
		{"rectify --corners 0,30,0,0,41,0,41,30 --size 200% fax out.tif", 196, 408, nil},
		{"rectify --corners 0,0,40,0,40,20,0,20 --size 10x20 scan out.tif", 150, 150, nil},
		{"undistort --distortion -0.1 turned-fax out.tif", 98, 204, nil},
		{"undistort --fisheye --camera 40,40,20,15 --view 20,20,20,15 scan out.tif", 150, 150, nil},
		{"undistort --distortion 0 --camera 40,40,15,20 --view 80,40,15,20 turned-fax out.tif", 196, 204, nil},
		{"resize --size 99x99 --fill --shrink-only scan out.tif", 300, 300, nil},
		{"warp --matrix 0,2,0,3,0,0 --expand fax out.tif", 196, 612, nil},
		{"compare scan out.png", 0, 0, nil},
		{"resize --size 9x4 bare out.tif", 0, 0, nil},
		{"resize --size 41x60 scan out.gif", 0, 0, nil},
		{"resize --size 100% fax out.gif", 0, 0, []string{"not square (204x98 dpi)", "GIF"}},
	} {
		f.run(c.line, 0, c.warnings...)
		if got := f.tags("out" + filepath.Ext(c.line)).Resolution; math.Abs(got.X-c.x) > 0.001 || math.Abs(got.Y-c.y) > 0.001 || got.Relative {
			t.Errorf("%s: got %v, want %vx%v dpi", c.line, got, c.x, c.y)
		}
	}
}

func TestColourChunksAreCarriedIntoPNG(t *testing.T) {
	f := newLongFolder(t)
	fractions := func(name string, values ...uint32) (chunk []byte) {
		for _, v := range values {
			chunk = binary.BigEndian.AppendUint32(chunk, v)
		}
		return tf.Chunk(name, chunk)
	}
	linear, wide := fractions("gAMA", 100000), fractions("cHRM", 31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000)
	for _, c := range []struct {
		chunks [][]byte
		lost   []string // in another format
	}{
		{[][]byte{linear}, []string{"gAMA", "not carried into a JPEG"}},
		{[][]byte{wide}, []string{"cHRM"}},
		{[][]byte{tf.Chunk("cICP", []byte{12, 13, 0, 1}), fractions("cLLI", 1, 2)}, []string{"cICP"}},
		{[][]byte{fractions("gAMA", 45455), fractions("cHRM", 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)}, nil},
		{[][]byte{tf.Chunk("cICP", []byte{1, 13, 0, 1}), linear}, nil},
		{[][]byte{tf.Chunk("sRGB", []byte{0}), wide}, nil},
	} {
		f.write("in.png", flatPNG(2, 8, []int{9, 8, 7}, c.chunks...))
		f.wantImage("the samples", f.result("resize --size 50%% in.png out.png"), flat(4, 4, color.RGBA{9, 8, 7, 255}), 0)
		for _, chunk := range c.chunks {
			if before, _, _ := bytes.Cut(f.read("out.png"), []byte("IDAT")); !bytes.Contains(before, chunk) {
				t.Errorf("%q was not carried", chunk)
			}
		}
		f.run("resize --size 50% in.png out.jpg", 0, c.lost...)
	}
	f.write("in.tif", scan(1, 1, tf.Field{Tag: 301, Shorts: make([]int, 256)}))
	f.run("resize --size 50% in.tif out.png", 0, "the tone curve is dropped")
}

func TestAdobeRGBGainsAProfile(t *testing.T) {
	f := newFolder(t)
	f.write("in.jpg", tf.WithSegments(asJPEG(noise(8, 8)), tf.ExifSegment(tf.ColourExif(0xffff, "R03"))))
	f.run("resize --size 50% in.jpg out.jpg", 0)
	p, be := f.tags("out.jpg").Profile, binary.BigEndian
	value := func(tag string, i uint32) float64 {
		return float64(be.Uint32(p[be.Uint32(p[bytes.Index(p, []byte(tag))+4:])+8+4*i:])) / 65536
	}
	for i, white := range []float64{0.9642, 1, 0.8249} { // D50
		if sum := value("rXYZ", uint32(i)) + value("gXYZ", uint32(i)) + value("bXYZ", uint32(i)); math.Abs(sum-white) > 1e-4 {
			t.Errorf("the primaries add up to %v, want %v", sum, white)
		}
	}
	if green := value("gXYZ", 0); math.Abs(green-0.2053) > 1e-4 {
		t.Errorf("green's X is %v; sRGB's is 0.3851, and Adobe RGB's 0.2053", green)
	}
}
