// Package x86 generates the AVX2 and AVX-512 routines with avo. One generator
// serves both widths. Each names the row.Tier field whose conditions it relies on.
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
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/build"

	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/row"
)

var bodies = map[string]func(*gen){
	"Widen":          (*gen).widen,
	"Centre":         (*gen).centre,
	"Lookup":         (*gen).lookup,
	"SumBytes":       (*gen).sumBytes,
	"SumCoarse":      (*gen).sumCoarse,
	"SumWide":        func(g *gen) { g.sumWide(false) },
	"SumWideToBytes": func(g *gen) { g.sumWide(true) },
	"Filter":         func(g *gen) { g.filter(false) },
	"FilterToBytes":  func(g *gen) { g.filter(true) },
	"Pick":           (*gen).pick,

	"CompositeBytes": (*gen).compositeBytes,
	"Shuffle":        (*gen).shuffle,
	"YCbCr":          (*gen).yCbCr,
	"FromPlanes":     (*gen).fromPlanes,
	"FromBytes":      (*gen).fromBytes,
	"FromWords":      (*gen).fromWords,
	"ToBytes":        (*gen).toBytes,
	"ToWords":        (*gen).toWords,
	"ToWide":         (*gen).toWide,
	"FromWide":       (*gen).fromWide,
	"Translucency":   (*gen).translucency,
	"Premultiply":    (*gen).premultiply,
	"Unpremultiply":  (*gen).unpremultiply,
	"Clip":           (*gen).clip,
	"Composite":      (*gen).composite,
	"Transfer":       (*gen).transfer,
	"ToLinear":       (*gen).toLinear,
	"FromLinear":     (*gen).fromLinear,

	"SumFloats":       (*gen).sumFloats,
	"FilterFloatRows": (*gen).filterFloatRows,
	"Transpose":       (*gen).transpose,
	"FilterFloats":    (*gen).filterFloats,

	"Grid":         (*gen).grid,
	"Project":      (*gen).project,
	"Promote":      (*gen).promote,
	"Fix":          (*gen).fix,
	"FixTable":     (*gen).fixTable,
	"FixProjected": (*gen).fixProjected,
	"Stretch":      (*gen).stretch,

	"Nearest1":  func(g *gen) { g.nearest(1) },
	"Nearest4":  func(g *gen) { g.nearest(4) },
	"Bilinear1": func(g *gen) { g.bilinear(1) },
	"Bilinear4": func(g *gen) { g.bilinear(4) },
	"Coarse1":   func(g *gen) { g.coarse(1) },
	"Coarse4":   func(g *gen) { g.coarse(4) },
	"Bicubic1":  func(g *gen) { g.bicubic(1) },
	"Bicubic4":  func(g *gen) { g.bicubic(4) },
	"Weights":   (*gen).weights,
	"Convolve":  (*gen).convolve,
}

// Write writes kernels_amd64.s and kernels_amd64.go into dir. It uses avo's
// global context, so it can run only once.
func Write(dir string) error {
	tiers := []spec.Tier{
		{Name: "avx2", Suffix: "AVX2", Width: 32, Shape: row.Shape{Lanes: 4, Window: 16}},
		{Name: "avx512", Suffix: "AVX512", Width: 64, Shape: row.Shape{Lanes: 16, Window: 64, Paired: true, PermutesFloats: true}},
	}
	constants := pool{}
	for i := range tiers {
		t := &tiers[i]
		t.Routines = spec.Routines
		if t.Shape.PermutesFloats {
			t.Routines = append(slices.Clip(t.Routines), spec.FilterFloatRows)
		}
		for _, r := range t.Routines {
			build.TEXT(r.Symbol(t.Suffix), 0, r.Signature)
			bodies[r.Field](&gen{size: t.Width, wide: t.Width == 64, constants: constants})
			build.VZEROUPPER()
			build.RET()
		}
	}
	assembly, err := compile()
	if err != nil {
		return err
	}
	declarations, err := spec.Declarations(tiers...)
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
