package spec

import (
	"bytes"
	"fmt"
	"go/format"
	"strings"

	"github.com/resample/resample/asm/internal/decl"
)

// JPEGLanes is dct.Lanes. That package cannot be imported, since it needs what is generated here.
const JPEGLanes = 16

// JPEGTier returns the routines of package dct.
func JPEGTier(name string) Tier {
	routine := func(name, twin, signature string) decl.Routine {
		return decl.Routine{Name: name, Twin: twin, Signature: signature, Plain: signature}
	}
	return Tier{Name: name, Twins: "dct", Width: 2 * JPEGLanes, Routines: []decl.Routine{
		routine("InverseDCT", "inverse", "func(dst []byte, stride int, coefs []int16, table *[128]uint16, across, down int, work *[1024]int16)"),
		routine("ForwardDCT", "forward", "func(dst *[1088]int16, src []byte, stride int, table *[256]uint32, work *[1024]int16)"),
	}}
}

// JPEGDeclarations returns the Go file that declares them, and gathers them into a dct.Backend.
func JPEGDeclarations(t Tier) ([]byte, error) {
	var b bytes.Buffer
	fmt.Fprintf(&b, "%spackage dct\n\nvar vector = &Backend{\nName: %q,\n", Header, t.Name)
	for _, r := range t.Routines {
		fmt.Fprintf(&b, "%s: %s,\n", r.Twin, t.Symbol(r))
	}
	b.WriteString("}\n")
	for _, r := range t.Routines {
		fmt.Fprintf(&b, "\n// %s is the twin of %s.\n//\n//go:noescape\nfunc %[1]s%[3]s\n", t.Symbol(r), r.Twin, strings.TrimPrefix(r.Signature, "func"))
	}
	return format.Source(b.Bytes())
}
