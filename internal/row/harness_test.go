package row_test

// The harness runs every row operation of every back end against package
// generic. A case is a function that builds its arguments from a seeded
// source and makes one call. It runs on the portable loops, and then on the
// back end twice: with each buffer flush against an unreadable page at its
// front, and at its back. All the buffers, inputs too, must end up the same.

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"testing"

	_ "github.com/resample/resample"
	"github.com/resample/resample/generic"
	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/internal/row"
)

// backends returns those that run here. Package resample holds their assembly.
func backends(t *testing.T) map[string]*row.Ops {
	t.Setenv("RESAMPLE_BACKEND", "")
	ops, err := row.Default()
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]*row.Ops{}
	for ; ops != nil; ops = ops.Lower() {
		all[ops.Name] = ops
	}
	return all
}

// TestRows runs the method Check<Name> of a harness for each function of row.Ops.
func TestRows(t *testing.T) {
	all := backends(t)
	for _, name := range []string{"avx512", "avx2", "neon", "generic"} {
		t.Run(name, func(t *testing.T) {
			if all[name] == nil {
				t.Skipf("%s does not run on this machine or in this build", name)
			}
			for _, field := range reflect.VisibleFields(reflect.TypeFor[row.Ops]()) {
				if field.Type.Kind() != reflect.Func {
					continue
				}
				t.Run(field.Name, func(t *testing.T) {
					h := &harness{T: t, ops: all[name], portable: generic.Rows(), op: field.Name}
					if check := reflect.ValueOf(h).MethodByName("Check" + h.op); check.IsValid() {
						check.Call(nil)
					}
					if h.cases == 0 {
						t.Error("the harness has no cases for this operation")
					}
				})
			}
		})
	}
}

// A harness checks one operation of one back end.
type harness struct {
	*testing.T
	op            string
	ops, portable *row.Ops
	regions       []guard.Region // the nth buffer of every trial lies in the nth
	halved        guard.Region
	cases, failed int
}

// A trial is one run of a case.
type trial struct {
	*row.Ops
	rng *rand.Rand

	h       *harness
	end     guard.End
	buffers int
	results []func() result // called after the case has run
}

// A result is a buffer after a trial.
type result struct {
	name   string
	values []float64 // exact for every element type
	fault  string
}

// canary fills outputs before a call, and margin bytes at the open end of each buffer.
const (
	canary = 0xa5
	margin = 256
)

var canaries = bytes.Repeat([]byte{canary}, margin)

// try runs one case. The label's arguments go to fmt.Sprintln.
func (h *harness) try(run func(*trial), label ...any) {
	h.Helper()
	h.cases++
	want, fault := h.trial(run, h.portable, guard.Back)
	for _, end := range guard.Ends {
		if fault != "" || h.ops.Name == h.portable.Name && end == guard.Back {
			break
		}
		var got []result
		if got, fault = h.trial(run, h.ops, end); fault == "" {
			fault = firstDifference(got, want)
		}
	}
	if fault == "" && h.ops.Name != h.portable.Name && guard.Protected && h.cases%11 == 0 {
		fault = h.tryShortSlices(run)
	}
	if fault != "" {
		h.Errorf("case %d: %s%s", h.cases, fmt.Sprintln(label...), fault)
		if h.failed++; h.failed == 3 {
			h.FailNow()
		}
	}
}

func (h *harness) trial(run func(*trial), ops *row.Ops, end guard.End) (results []result, fault string) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if p := recover(); p != nil {
			fault = fmt.Sprintf("%v\n%s", p, debug.Stack())
		}
		if fault != "" {
			fault = fmt.Sprintf("%s, guard page at the %s: %s", ops.Name, end, fault)
		}
	}()
	// Only the operation under test is there to be called.
	t := &trial{Ops: new(row.Ops), rng: rand.New(rand.NewPCG(uint64(h.cases), 1)), h: h, end: end}
	reflect.ValueOf(t.Ops).Elem().FieldByName(h.op).Set(reflect.ValueOf(ops).Elem().FieldByName(h.op))
	t.Shape = h.ops.Shape // the portable loops ignore how tables are packed
	run(t)
	for _, collect := range t.results {
		r := collect()
		if r.fault != "" {
			return nil, r.name + ": " + r.fault
		}
		results = append(results, r)
	}
	return results, ""
}

func firstDifference(got, want []result) string {
	for n, w := range want {
		g := got[n].values
		for i, v := range w.values {
			if math.Float64bits(g[i]) != math.Float64bits(v) && (!math.IsNaN(g[i]) || !math.IsNaN(v)) {
				end := min(i+12, len(g))
				return fmt.Sprintf("%s[%d:%d] of %d\n got %v\nwant %v", w.name, i, end, len(g), g[i:end], w.values[i:end])
			}
		}
	}
	return ""
}

// scratch returns n guarded elements whose contents are not compared.
func scratch[T guard.Element](t *trial, name string, n int) []T {
	h, size := t.h, guard.Size[T](n)+margin
	if t.buffers == len(h.regions) {
		h.regions = append(h.regions, nil)
	}
	if len(h.regions[t.buffers]) < size {
		h.regions[t.buffers] = guard.NewRegion(h, 2*size)
	}
	region := h.regions[t.buffers]
	t.buffers++

	raw := guard.Slice[byte](region, size, t.end)
	for filled := 0; filled < size; {
		filled += copy(raw[filled:], canaries)
	}
	open := raw[:margin]
	if t.end == guard.Front {
		open = raw[size-margin:]
	}
	t.results = append(t.results, func() result {
		if !bytes.Equal(open, canaries) {
			return result{name: name, fault: "memory beside it was written"}
		}
		return result{}
	})
	return guard.Slice[T](region, n, t.end)
}

// compare adds s, as it is when the case ends, to the results.
func compare[T guard.Element](t *trial, name string, s ...T) {
	t.results = append(t.results, func() result {
		values := make([]float64, len(s))
		for i, v := range s {
			values[i] = float64(v)
		}
		return result{name: name, values: values}
	})
}

// output returns n guarded elements, which are compared.
func output[T guard.Element](t *trial, name string, n int) []T {
	s := scratch[T](t, name, n)
	compare(t, name, s...)
	return s
}

// outputBlock is output for rows that lie stride apart. The padding between
// them must be left alone.
func outputBlock[T guard.Element](t *trial, name string, stride, width, height int) []T {
	s := output[T](t, name, (height-1)*stride+width)
	untouched := s[0]
	t.results = append(t.results, func() result {
		for i, v := range s {
			if i%stride >= width && v != untouched {
				return result{name: name, fault: fmt.Sprintf("the padding at %d was written", i)}
			}
		}
		return result{}
	})
	return s
}

// input returns n guarded elements drawn from next, which are compared.
func input[T guard.Element](t *trial, name string, n int, next func() T) []T {
	s := output[T](t, name, n)
	for i := range s {
		s[i] = next()
	}
	return s
}

// guarded is input for a table that is already made.
func guarded[T guard.Element](t *trial, name string, table []T) []T {
	s := output[T](t, name, len(table))
	copy(s, table)
	return s
}
