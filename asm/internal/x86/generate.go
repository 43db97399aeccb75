// Package x86 generates the AVX2 and AVX-512 routines with avo. One generator
// serves both widths. Each is a method of gen with the name of its field in row.Tier.
//
// Operands are in Go's order: sources, last first, and then the destination.
package x86

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/mmcloughlin/avo/build"

	"github.com/resample/resample/asm/internal/decl"
	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/row"
)

// Write writes kernels_amd64.s and kernels_amd64.go into dir. It uses avo's
// global context, so it can run only once, and not beside WriteJPEG.
func Write(dir string, ops []decl.Op) error {
	tiers := []spec.Tier{
		spec.NewTier(ops, "avx2", 32, row.Shape{Lanes: 4, Menu: 16, TwoGroups: true}),
		spec.NewTier(ops, "avx512", 64, row.Shape{Lanes: 16, Menu: 64, Paired: true, PermutesFloats: true}),
	}
	declarations, err := spec.Declarations(tiers...)
	if err != nil {
		return err
	}
	return write(dir, declarations, tiers...)
}

// WriteJPEG writes those of package dct.
func WriteJPEG(dir string) error {
	tier := spec.JPEGTier("avx2")
	declarations, err := spec.JPEGDeclarations(tier)
	if err != nil {
		return err
	}
	return write(dir, declarations, tier)
}

func write(dir string, declarations []byte, tiers ...spec.Tier) error {
	constants := pool{}
	for _, t := range tiers {
		for _, r := range t.Routines {
			build.TEXT(t.Symbol(r), 0, r.Plain)
			g := &gen{size: t.Width, avx512: t.Width == 64, constants: constants, frame: newFrame()}
			if err := spec.Emit(r, g); err != nil {
				return err
			}
			g.closeFrame()
			build.VZEROUPPER()
			build.RET()
		}
	}
	assembly, err := compile()
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "kernels_amd64.s"), assembly, 0o644),
		os.WriteFile(filepath.Join(dir, "kernels_amd64.go"), declarations, 0o644))
}

// compile returns the assembly of all that has been emitted. avo's global
// context can only be written through its own -out flag.
func compile() ([]byte, error) {
	dir, err := os.MkdirTemp("", "avo")
	if err != nil {
		return nil, err
	}
	out := filepath.Join(dir, "out.s")
	if err := flag.Set("out", out); err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	build.Generate()
	raw, err := os.ReadFile(out)
	_, text, _ := strings.Cut(string(raw), "\n\n") // avo's own header
	return []byte(spec.Header + text), errors.Join(err, checkAVX2(text), os.RemoveAll(dir))
}

var needsAVX512 = regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|[ZK]\d+)\b|AVX512[A-Z]`)

// checkAVX2 catches an AVX2 routine that has run out of its 16 registers: avo
// and the assembler would silently give it AVX-512 encodings.
func checkAVX2(text string) error {
	for routine := range strings.SplitSeq(text, "// func ") {
		name, _, _ := strings.Cut(routine, "(")
		if found := needsAVX512.FindString(routine); strings.HasSuffix(name, "AVX2") && found != "" {
			return fmt.Errorf("%s uses %s", name, found)
		}
	}
	return nil
}
