// Package spec is what the generators of every architecture share: which
// routines a tier has, and their Go declarations.
package spec

import (
	"bytes"
	"fmt"
	"go/format"
	"reflect"
	"strings"

	"github.com/resample/resample/asm/internal/decl"
	"github.com/resample/resample/internal/row"
)

// Header starts each generated file.
const Header = decl.Header + "//go:build !purego\n\n"

// A Tier is the routines of one instruction set.
type Tier struct {
	Name     string // as in resample.Backends
	Twins    string // the package that has the routines in plain Go
	Width    int
	Shape    row.Shape
	Routines []decl.Routine
}

// NewTier returns the tier that has every routine of ops which its shape allows.
func NewTier(ops []decl.Op, name string, width int, shape row.Shape) Tier {
	t := Tier{Name: name, Twins: "generic", Width: width, Shape: shape}
	for _, op := range ops {
		if op.Narrow && width > decl.NarrowWidth {
			continue
		}
		if op.Only == "" || reflect.ValueOf(shape).FieldByName(op.Only).Bool() {
			t.Routines = append(t.Routines, op.Routines...)
		}
	}
	return t
}

// Symbol returns the name of r's function in t.
func (t Tier) Symbol(r decl.Routine) string { return decl.Unexported(r.Name) + strings.ToUpper(t.Name) }

// Emit calls the method of generator that has r's name.
func Emit[G any](r decl.Routine, generator G) error {
	method := reflect.ValueOf(generator).MethodByName(r.Name)
	if !method.IsValid() {
		return fmt.Errorf("%T has no method %s", generator, r.Name)
	}
	method.Call(nil)
	return nil
}

// Declarations returns the Go file that declares the tiers' functions and
// gathers each tier's into a row.Tier.
func Declarations(tiers ...Tier) ([]byte, error) {
	var b bytes.Buffer
	b.WriteString(Header + "package resample\n\nimport \"github.com/resample/resample/internal/row\"\n")
	for _, t := range tiers {
		fmt.Fprintf(&b, "\nvar tier%s = row.Tier{\nName: %q,\nWidth: %d,\nShape: %#v,\n", strings.ToUpper(t.Name), t.Name, t.Width, t.Shape)
		for _, r := range t.Routines {
			b.WriteString(r.Name + ": " + t.Symbol(r) + ",\n")
		}
		b.WriteString("}\n")
		for _, r := range t.Routines {
			fmt.Fprintf(&b, "\n// %s is the twin of generic.%s.\n//\n//go:noescape\nfunc %[1]s%[3]s\n", t.Symbol(r), r.Twin, strings.TrimPrefix(r.Signature, "func"))
		}
	}
	return format.Source(b.Bytes())
}
