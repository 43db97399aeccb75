module github.com/resample/resample/bench

go 1.26.0

require (
	github.com/disintegration/imaging v1.6.2
	github.com/klauspost/cpuid/v2 v2.4.2
	github.com/nfnt/resize v0.0.0-20180221191011-83c6a9932646
	github.com/resample/resample v0.0.0
	golang.org/x/image v0.49.0
	golang.org/x/perf v0.0.0-20260908200009-22c9c6c9d4da
)

require (
	github.com/aclements/go-moremath v0.0.0-20210112150236-f10218a38794 // indirect
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/resample/resample => ..

tool golang.org/x/perf/cmd/benchstat
