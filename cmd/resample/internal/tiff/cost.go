package tiff

import (
	"bytes"
	"errors"
	"image"

	"github.com/resample/resample/internal/container"
)

// Work is counted in bytes that come out of a decompressor, and other things by
// what they take beside those. A picture's own samples are free. What a small
// file could multiply is not: padding, data that blocks share, and a JPEG's scans.
const (
	workPerBlock      = 1024
	workPerPackedByte = 16
	workPerJPEGSample = 4

	// What a file may spend.
	workForAnyFile    = 1 << 26
	workPerFileByte   = 256
	workPerSampleByte = 16 // of colour and alpha
)

var errTooMuchWork = errors.New("its strips or tiles hold far more than the picture shows")

// spend takes work from what checkCost has allowed.
func (p *page) spend(work int64) error {
	p.workLeft -= work
	if p.workLeft < 0 {
		return errTooMuchWork
	}
	return nil
}

// checkCost refuses blocks that cannot fill the picture, or that would take far
// longer to read than its size and the file's account for.
func (p *page) checkCost(blocks []block, fileSize int) error {
	p.workLeft = workForAnyFile + workPerFileByte*int64(fileSize) + workPerSampleByte*area(p.size)*int64(p.kept()*p.depth())
	var blank int64
	for _, b := range blocks {
		if b.data == nil {
			blank += area(b.shown)
			continue
		}
		if !p.canFill(b) {
			return b.blame(errTooFew)
		}
		if err := p.spend(p.work(b)); err != nil {
			return err
		}
	}
	if blank > container.MostBlank(fileSize) {
		return errors.New("its strips or tiles leave out nearly all of the picture")
	}
	return nil
}

func area(size image.Point) int64 { return int64(size.X) * int64(size.Y) }

// canFill reports whether b's data could hold its rows, at the best that the compression can do.
func (p *page) canFill(b block) bool {
	have, rows := int64(len(b.data)), int64(b.shown.Y)
	need := rows * p.rowBytes(b, b.Dx())
	switch p.compression {
	case packBits:
		return need <= 64*have // two bytes for 128
	case deflated:
		return need <= 1032*have // two bits for 258 bytes
	case lzwCoded:
		return need <= 2731*have // twelve bits for fewer than 4096 bytes
	case jpegCoded:
		return rows*int64(b.Dx()) <= 512*have // a bit for 8×8 pixels
	case faxHuffman, faxGroup3, faxGroup4:
		if p.compression == faxGroup4 || p.faxOptions&faxRefersAbove != 0 {
			return rows <= 8*have // a bit for a row like the one above
		}
		return rows*int64(b.Dx()) <= 2219*have // six bits for 1664 pixels
	}
	return need <= have
}

// work returns what reading b takes, but for decoding a JPEG.
func (p *page) work(b block) int64 {
	rows := b.shown.Y
	if p.compression == deflated { // its checksum comes after them all
		rows = b.Dy()
	}
	work := workPerBlock + int64(rows)*p.rowBytes(b, b.Dx()) - int64(b.shown.Y)*p.rowBytes(b, b.shown.X)
	if p.compression != uncompressed {
		work += workPerPackedByte * int64(len(b.data)+len(p.jpegTables))
	}
	return work
}

// jpegWork returns what decoding a JPEG takes. Each scan visits all of it, however short it is.
func jpegWork(file []byte, size image.Point, samples int) int64 {
	scans := bytes.Count(file, []byte{0xff, 0xda})
	return area(size) * int64(workPerJPEGSample*samples+scans)
}
