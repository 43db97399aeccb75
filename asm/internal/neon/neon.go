// Package neon generates the arm64 back end. Each routine is a method of gen
// with the name of its field in row.Tier, which states its preconditions.
package neon

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/resample/resample/asm/internal/a64"
	"github.com/resample/resample/asm/internal/spec"
	"github.com/resample/resample/internal/row"
)

// width is the samples that the integer loops take at a time. Their eight
// vectors of sums hide the latency of a multiplication.
const width = 32

var tier = spec.Tier{
	Name: "neon", Suffix: "NEON", Width: width,
	Shape:    row.Shape{Lanes: 4, Window: a64.VecBytes},
	Routines: spec.Routines,
}

var routines = map[string]func(gen){
	"Widen":          gen.widen,
	"Centre":         gen.centre,
	"Lookup":         gen.lookup,
	"SumBytes":       gen.sumBytes,
	"SumCoarse":      gen.sumCoarse,
	"SumWide":        gen.sumWide,
	"SumWideToBytes": gen.sumWideToBytes,
	"Filter":         gen.filter,
	"FilterToBytes":  gen.filterToBytes,
	"Pick":           gen.pick,

	"CompositeBytes": gen.compositeBytes,
	"Shuffle":        gen.shuffle,
	"YCbCr":          gen.yCbCr,
	"FromPlanes":     gen.fromPlanes,
	"FromBytes":      gen.fromBytes,
	"FromWords":      gen.fromWords,
	"ToBytes":        gen.toBytes,
	"ToWords":        gen.toWords,
	"ToWide":         gen.floatsToWide,
	"FromWide":       gen.fromWide,
	"Translucency":   gen.translucency,
	"Premultiply":    gen.premultiply,
	"Unpremultiply":  gen.unpremultiply,
	"Clip":           gen.clip,
	"Composite":      gen.composite,
	"Transfer":       gen.transfer,
	"ToLinear":       gen.toLinear,
	"FromLinear":     gen.fromLinear,

	"SumFloats":    gen.sumFloats,
	"Transpose":    gen.transpose,
	"FilterFloats": gen.filterFloats,

	"Grid":         gen.grid,
	"Project":      gen.project,
	"Promote":      gen.promote,
	"Fix":          gen.fix,
	"FixTable":     gen.fixTable,
	"FixProjected": gen.fixProjected,
	"Stretch":      gen.stretch,

	"Nearest1":  gen.nearest1,
	"Nearest4":  gen.nearest4,
	"Bilinear1": gen.bilinear1,
	"Bilinear4": gen.bilinear4,
	"Coarse1":   gen.coarse1,
	"Coarse4":   gen.coarse4,
	"Bicubic1":  gen.bicubic1,
	"Bicubic4":  gen.bicubic4,
	"Weights":   gen.weights,
	"Convolve":  gen.convolve,
}

// Generate writes kernels_arm64.s and kernels_arm64.go into dir.
func Generate(dir string) error {
	source, err := Assembly()
	if err != nil {
		return err
	}
	declarations, err := spec.Declarations(tier)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "kernels_arm64.s"), []byte(source), 0o666),
		os.WriteFile(filepath.Join(dir, "kernels_arm64.go"), declarations, 0o666),
	)
}

// Assembly returns the text of kernels_arm64.s.
func Assembly() (string, error) {
	var b strings.Builder
	b.WriteString(spec.Header + "#include \"textflag.h\"\n")
	for _, r := range tier.Routines {
		write := routines[r.Field]
		if write == nil {
			return "", fmt.Errorf("neon: no generator for %s", r.Field)
		}
		name := r.Symbol(tier.Suffix)
		f, err := a64.NewFunc(name, r.Signature)
		if err != nil {
			return "", err
		}
		write(gen{f})
		fmt.Fprintf(&b, "\n// %s is the twin of generic.%s.\n//\n// %s\n%s", name, r.Twin, r.Signature, f)
	}
	return b.String(), nil
}
