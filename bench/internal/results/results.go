// Package results keeps measurements in Go's benchmark format, and draws
// estimates from them.
package results

import (
	"io"
	"slices"

	"golang.org/x/perf/benchfmt"
)

// Units that many benchmarks have.
const (
	Seconds = "sec/op"
	// Levels is the largest error, in 8-bit levels.
	Levels = "levels-off"
)

// A Value is a figure and its unit.
type Value struct {
	Figure float64
	Unit   string
}

// A Setting is a fact about a whole run, such as its CPU.
type Setting struct{ Key, Value string }

type series struct{ benchmark, unit string }

// A Set is the results of one run. The zero Set is empty.
type Set struct {
	Settings []Setting
	values   map[series]Rounds
	log      *benchfmt.Writer
}

// LogTo has every later result written to w as it is added.
func (s *Set) LogTo(w io.Writer) { s.log = benchfmt.NewWriter(w) }

// Add records one sample of a benchmark, taken over the given number of calls.
func (s *Set) Add(benchmark string, calls int, values ...Value) error {
	if s.values == nil {
		s.values = map[series]Rounds{}
	}
	line := benchfmt.Result{Name: benchfmt.Name(benchmark), Iters: calls}
	for _, v := range values {
		key := series{benchmark, v.Unit}
		s.values[key] = append(s.values[key], v.Figure)
		if v.Unit == Seconds {
			v = Value{v.Figure * 1e9, "ns/op"} // as go test writes it
		}
		line.Values = append(line.Values, benchfmt.Value{Value: v.Figure, Unit: v.Unit})
	}
	if s.log == nil {
		return nil
	}
	for _, setting := range s.Settings {
		line.Config = append(line.Config, benchfmt.Config{Key: setting.Key, Value: []byte(setting.Value), File: true})
	}
	return s.log.Write(&line)
}

// Read adds the results in r, and those of its settings that are new.
func (s *Set) Read(r io.Reader, name string) error {
	reader := benchfmt.NewReader(r, name)
	for reader.Scan() {
		switch record := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			return record
		case *benchfmt.Result:
			if err := s.addRecord(record); err != nil {
				return err
			}
		}
	}
	return reader.Err()
}

func (s *Set) addRecord(record *benchfmt.Result) error {
	for _, c := range record.Config {
		if c.File && s.Setting(c.Key) == "" {
			s.Settings = append(s.Settings, Setting{c.Key, string(c.Value)})
		}
	}
	var values []Value
	for _, v := range record.Values {
		values = append(values, Value{v.Value, v.Unit})
	}
	return s.Add(record.Name.String(), record.Iters, values...)
}

// Setting returns the value of a setting, or "".
func (s *Set) Setting(key string) string {
	if i := slices.IndexFunc(s.Settings, func(c Setting) bool { return c.Key == key }); i >= 0 {
		return s.Settings[i].Value
	}
	return ""
}

// Values returns a benchmark's samples in the order they were taken.
func (s *Set) Values(benchmark, unit string) Rounds { return s.values[series{benchmark, unit}] }
