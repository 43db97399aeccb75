package report

import (
	"encoding/xml"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/resample/resample/bench/internal/impl"
	"github.com/resample/resample/bench/internal/results"
	"github.com/resample/resample/bench/internal/suite"
)

// invented returns six equal rounds for each case of the pattern. The best back
// end takes 1 ms, and the others what their lists say, in turn.
func invented(t *testing.T, pattern string, others map[string][]float64) *results.Set {
	set := &results.Set{Settings: []results.Setting{{Key: "cpu", Value: "<new> & fast"}}}
	others[impl.Best.Name] = []float64{1}
	for n, caseName := range suite.Matching(pattern) {
		for implName, ms := range others {
			for range 6 {
				if err := set.Add(suite.Benchmark(caseName, implName), 1, results.Value{Figure: ms[n%len(ms)] / 1e3, Unit: results.Seconds}); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	return set
}

func TestGoalRow(t *testing.T) {
	const two = `^Resize/size=D[12]/format=rgba/kernel=bicubic`
	set := invented(t, two, map[string][]float64{"a": {2, 8}, "b": {18, 4.5}})
	for _, test := range []struct {
		goal suite.Goal
		want string
	}{
		{suite.Goal{Pattern: two, Above: []string{"a"}, Target: 3}, "mean of 2|≥ 3×|4.00×±0%|met"},
		{suite.Goal{Pattern: two, Above: []string{"a"}, Target: 3, Each: true}, "worst of 2: D1 rgba bicubic|≥ 3×|2.00×±0%|**missed**"},
		{suite.Goal{Pattern: two, Above: []string{"a"}, Target: 5, Each: true, Cost: true}, "worst of 2: D2 rgba bicubic|≤ 5×|8.00×±0%|**missed**"},
		{suite.Goal{Pattern: two, Above: []string{"a"}, Target: 5, Cost: true}, "mean of 2|≤ 5×|4.00×±0%|met"},
		{suite.Goal{Pattern: two, Above: []string{"a", "b"}, Target: 3.5}, "mean of 2|≥ 3.5×|3.00×±0%|**missed**"},
		{suite.Goal{Pattern: `^Resize/`, Above: []string{"a"}, Target: 3}, "mean of 2|≥ 3×|4.00×±0%|2 of 28 run"},
		{suite.Goal{Pattern: two, Above: []string{"a", "absent"}, Target: 1}, ""},
	} {
		test.goal.Below = impl.Best.Name
		if got := strings.TrimPrefix(strings.Join(goalRow(set, test.goal), "|"), "|"); got != test.want {
			t.Errorf("%+v:\ngot  %s\nwant %s", test.goal, got, test.want)
		}
	}
}

func TestVerdictMentionsNoise(t *testing.T) {
	if got := verdict(results.Estimate{Median: 2.1, Low: 1.9, High: 2.2}, 2, false); got != "met, within noise" {
		t.Errorf("got %q", got)
	}
}

func TestLossesNameTheFastestPeer(t *testing.T) {
	set := invented(t, `^Resize/size=D[12]/format=gray/kernel=bilinear`, map[string][]float64{"zimg": {0.8, 2}, "ximage": {0.5, 9}, "floor": {0.1}})
	if got := Losses(set).Rows[1:]; len(got) != 1 || !slices.Equal(got[0], []string{"Resize", "D1 gray bilinear", "ximage", "2.00×±0%"}) {
		t.Errorf("got %q", got)
	}
}

func TestChangesSayWhichWay(t *testing.T) {
	const three = `^Resize/size=D[123]/format=gray/kernel=bilinear`
	before, after := invented(t, three, map[string][]float64{"zimg": {2}}), invented(t, three, map[string][]float64{"zimg": {1, 2, 8}})
	var got []string
	for _, row := range Changes(before, after, suite.Tables[0]).Rows {
		if row[1] == "zimg" {
			got = append(got, row[4]+" "+row[5])
		}
	}
	if want := []string{"2.00×±0% faster", "1.00×±0% ~", "0.250×±0% slower", "0.794×±0% slower"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFigure(t *testing.T) {
	for v, want := range map[float64]string{0: "0", 0.002734: "0.00273", 1: "1.00", 9.996: "10.0", 45.67: "45.7", 1234.4: "1234"} {
		if got := figure(v); got != want {
			t.Errorf("figure(%v) = %s, want %s", v, got, want)
		}
	}
}

func TestWriteDocsFillsTheRealPage(t *testing.T) {
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	dir, original := filepath.Join(t.TempDir(), "docs"), read("../../../docs", fullName)
	for _, name := range []string{pageName, fullName} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(read("../../../docs", name)), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for _, ms := range []float64{7, 3} {
		if err := WriteDocs(invented(t, `^(Resize|Common)/`, map[string][]float64{"zimg": {ms}, "resample": {1}}), dir); err != nil {
			t.Fatal(err)
		}
	}
	page, chart := read(dir, fullName), read(dir, chartFile)
	opening, _, _ := strings.Cut(original, "<!--")
	if !strings.HasPrefix(page, opening) || !strings.Contains(page, "| D2 rgba bicubic | 1.00 | 3.00 (3.00×±0%) |") || strings.Contains(page, "| 1.00 | 7.00 (") {
		t.Errorf("the page lost its text, or does not hold just the second run:\n%s", page)
	}
	if brief := read(dir, pageName); !strings.Contains(brief, "| resize rgba, 1920×1080 to 1280×720 | 1.00 | 3.00 (3.00×±0%) |") {
		t.Errorf("the short page lacks the common calls:\n%s", brief)
	}
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(chart), &svg); err != nil || !slices.Contains(svg.Texts, "3.00 ms (3.00×)") || !slices.Contains(svg.Texts, "<new> & fast") {
		t.Errorf("the chart says %q: %v", svg.Texts, err)
	}
	if _, err := fill("no marks", "tables", ""); err == nil {
		t.Error("a page with no marks was accepted")
	}
}
