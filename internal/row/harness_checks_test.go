package row_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/resample/resample/internal/guard"
	"github.com/resample/resample/internal/row"
)

// callersDuty names the slices that an operation reaches through a table of places, which only its caller can vouch for.
var callersDuty = []string{
	"Nearest.Src", "Bilinear.Src", "Bicubic.Src", "SumWindows.Src", "SumFloatWindows.Src", "Monotone.Src",
	"FilterFloatRows.2", "SumWide.1", "SumWideToBytes.1", "SumFloats.1", "SumFloatsToWords.1",
}

// tryShortSlices runs a case once for each slice among the arguments, with that one cut in half
// at an unreadable page. The checks before a routine must refuse it, or the routine must stay within it.
func (h *harness) tryShortSlices(run func(*trial)) (fault string) {
	op := reflect.ValueOf(h.ops).Elem().FieldByName(h.op)
	for nth, more := 0, true; more && fault == ""; nth++ {
		var name string
		ops := &row.Ops{Name: h.ops.Name}
		reflect.ValueOf(ops).Elem().FieldByName(h.op).Set(reflect.MakeFunc(op.Type(), func(args []reflect.Value) []reflect.Value {
			names, values := slicesAmong(args)
			if nth < len(values) {
				if name = h.op + "." + names[nth]; !slices.Contains(callersDuty, name) {
					h.halve(values[nth])
				}
			}
			op.Call(args)
			panic("the rest of the case would judge a result that means nothing")
		}))
		if _, stopped := h.trial(run, ops, guard.Back); strings.Contains(stopped, "invalid memory address") {
			fault = fmt.Sprintf("with half of %s: %s", name, stopped)
		}
		more = name != ""
	}
	return fault
}

// slicesAmong returns the arguments that are slices, and the slices in those that are structs, all settable.
func slicesAmong(args []reflect.Value) (names []string, values []reflect.Value) {
	for i, arg := range args {
		if arg.Kind() == reflect.Slice {
			args[i] = reflect.New(arg.Type()).Elem()
			args[i].Set(arg)
			names, values = append(names, fmt.Sprint(i)), append(values, args[i])
		} else if arg.Kind() == reflect.Pointer && arg.Elem().Kind() == reflect.Struct {
			args[i] = reflect.New(arg.Type().Elem())
			args[i].Elem().Set(arg.Elem())
			for field, v := range args[i].Elem().Fields() {
				if v.Kind() == reflect.Slice {
					names, values = append(names, field.Name), append(values, v)
				}
			}
		}
	}
	return names, values
}

// halve points a slice at a guarded copy of its first half.
func (h *harness) halve(slice reflect.Value) {
	n := slice.Len() / 2
	size := n * int(slice.Type().Elem().Size())
	if len(h.halved) <= size {
		h.halved = guard.NewRegion(h, 2*size+1)
	}
	if n == 0 {
		return
	}
	half := reflect.SliceAt(slice.Type().Elem(), unsafe.Pointer(&guard.Slice[byte](h.halved, size, guard.Back)[0]), n)
	reflect.Copy(half, slice)
	slice.Set(half)
}
