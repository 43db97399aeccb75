// Command tables generates the Go that follows from the declarations in row.Ops.
// Run it with "go generate" in the root of the repository.
package main

import (
	"bytes"
	"errors"
	"flag"
	"go/format"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"

	"github.com/resample/resample/asm/internal/decl"
)

const tier = `package row

// A Tier is the assembly of one instruction set. Ops states the conditions of each routine.
type Tier struct {
	Name  string
	Shape Shape
	Width int // the samples in a step of the loops over integers

{{range .}}{{range .Routines}}	{{.Name}} {{.Type}}
{{end}}{{end}}}

// Overlay returns the back end that uses tier's routines where they apply, and
// lower's elsewhere. It proves that a routine's memory is there; positions and
// packed tables are the exception, and are their makers' responsibility.
func (tier *Tier) Overlay(lower *Ops) *Ops {
	ops := *lower
	ops.Name, ops.Shape, ops.lower = tier.Name, tier.Shape, lower
{{- range .}}
	{{if .Guard}}if {{.Guard}} {
	{{end -}}
	ops.{{.Name}} = {{.Type}} {
	{{- if .If}}
		if {{.If}} {
	{{- end}}
	{{- range .Checks}}
		{{.}}
	{{- end}}
	{{- if .ByHand}}
		{{if .Returns}}return {{end}}tier.run{{.Name}}(lower, {{list .Params}})
	{{- else if .Result}}
		result := tier.{{.Name}}({{list .Args}})
		return {{.Result}}
	{{- else}}
		{{if .Returns}}return {{end}}tier.{{.Name}}({{list .Args}})
	{{- end}}
	{{- if and .If .Returns}}
		}
		return lower.{{.Name}}({{list .Params}})
	{{- else if .If}}
		} else {
			lower.{{.Name}}({{list .Params}})
		}
	{{- end}}
	}
	{{- if .Guard}}
	}
	{{- end}}
{{- end}}
	return &ops
}
`

const portable = `package generic

import "github.com/resample/resample/internal/row"

// Rows returns the portable row loops. It is for package resample: the type
// is internal and changes freely.
func Rows() *row.Ops {
	ops := &row.Ops{Name: "generic"}
{{range .}}	ops.{{.Name}} = {{unexported .Name}}
{{end}}	return ops
}
`

func main() {
	dir := flag.String("dir", "..", "the directory of package resample")
	flag.Parse()
	ops, err := decl.Load(*dir)
	if err == nil {
		err = errors.Join(write(filepath.Join(*dir, "internal", "row", "tier.go"), tier, ops), write(filepath.Join(*dir, "generic", "rows.go"), portable, ops))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func write(path, text string, ops []decl.Op) error {
	funcs := template.FuncMap{"unexported": decl.Unexported, "list": func(s []string) string { return strings.Join(s, ", ") }}
	source := bytes.NewBufferString(decl.Header)
	if err := template.Must(template.New("").Funcs(funcs).Parse(text)).Execute(source, ops); err != nil {
		return err
	}
	formatted, err := format.Source(source.Bytes())
	if err != nil {
		return err
	}
	return os.WriteFile(path, formatted, 0o666)
}
