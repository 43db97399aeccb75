package main

import (
	"os"
	"strings"
	"testing"

	"github.com/resample/resample/bench/internal/measure"
	"github.com/resample/resample/bench/internal/suite"
)

func BenchmarkResize(b *testing.B)         { benchmarkTable(b) }
func BenchmarkPointResize(b *testing.B)    { benchmarkTable(b) }
func BenchmarkFloatResize(b *testing.B)    { benchmarkTable(b) }
func BenchmarkOddResize(b *testing.B)      { benchmarkTable(b) }
func BenchmarkOddPointResize(b *testing.B) { benchmarkTable(b) }
func BenchmarkPointWarp(b *testing.B)      { benchmarkTable(b) }
func BenchmarkWarp(b *testing.B)           { benchmarkTable(b) }
func BenchmarkFormats(b *testing.B)        { benchmarkTable(b) }
func BenchmarkDraw(b *testing.B)           { benchmarkTable(b) }
func BenchmarkLinear(b *testing.B)         { benchmarkTable(b) }
func BenchmarkPlanning(b *testing.B)       { benchmarkTable(b) }
func BenchmarkWorkers(b *testing.B)        { benchmarkTable(b) }
func BenchmarkWordResize(b *testing.B)     { benchmarkTable(b) }
func BenchmarkWarpStride(b *testing.B)     { benchmarkTable(b) }
func BenchmarkResizeStride(b *testing.B)   { benchmarkTable(b) }
func BenchmarkResizeKinds(b *testing.B)    { benchmarkTable(b) }
func BenchmarkResizeSlowest(b *testing.B)  { benchmarkTable(b) }
func BenchmarkWarpFormats(b *testing.B)    { benchmarkTable(b) }
func BenchmarkWarpKinds(b *testing.B)      { benchmarkTable(b) }
func BenchmarkWarpCrop(b *testing.B)       { benchmarkTable(b) }
func BenchmarkWarpSlant(b *testing.B)      { benchmarkTable(b) }
func BenchmarkWarpSmall(b *testing.B)      { benchmarkTable(b) }
func BenchmarkWarpQuarter(b *testing.B)    { benchmarkTable(b) }
func BenchmarkWarpPlanes(b *testing.B)     { benchmarkTable(b) }
func BenchmarkTensor(b *testing.B)         { benchmarkTable(b) }
func BenchmarkPillow(b *testing.B)         { benchmarkTable(b) }
func BenchmarkCompat(b *testing.B)         { benchmarkTable(b) }
func BenchmarkVideo(b *testing.B)          { benchmarkTable(b) }
func BenchmarkCompatTurns(b *testing.B)    { benchmarkTable(b) }
func BenchmarkCommon(b *testing.B)         { benchmarkTable(b) }

func TestEachTableIsABenchmark(t *testing.T) {
	source, err := os.ReadFile("bench_test.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range suite.Tables {
		if !strings.Contains(string(source), "func Benchmark"+table.Name+"(") {
			t.Errorf("there is no Benchmark%s", table.Name)
		}
	}
}

// benchmarkTable runs the table that the benchmark is named after.
func benchmarkTable(b *testing.B) {
	for _, table := range suite.Tables {
		if "Benchmark"+table.Name != b.Name() {
			continue
		}
		for _, c := range table.Cases() {
			b.Run(c.Job.String(), func(b *testing.B) { benchmarkCase(b, c) })
		}
		return
	}
	b.Fatal("no table has this name")
}

func benchmarkCase(b *testing.B, c suite.Case) {
	stage := measure.NewStage(c.Job)
	for _, i := range c.Impls {
		b.Run("impl="+i.Name, func(b *testing.B) {
			runner, err := stage.Prepare(i)
			if err != nil {
				b.Fatal(err)
			}
			defer runner.Close()
			defer runner.Confine()()
			if _, err := runner.Check(); err != nil { // which warms it up too
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				if err := runner.Run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
