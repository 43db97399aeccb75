package main

import (
	"image"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/resample/resample/bench/internal/methods"
)

func TestMethodsRegeneratesItsPage(t *testing.T) {
	old, err := os.ReadFile("../docs/methods.md")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "methods.md")
	if err := os.WriteFile(path, old, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := compareMethods(&timing{rounds: 1, check: true}, image.Pt(48, 32), 48, dir, io.Discard); err != nil {
		t.Fatal(err)
	}
	written, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := string(written)
	generated := regexp.MustCompile(`(?s)<!-- begin.*<!-- end`)
	if generated.ReplaceAllString(page, "") != generated.ReplaceAllString(string(old), "") {
		t.Error("the prose changed")
	}
	if table := generated.FindString(page); !strings.Contains(table, "48×32") || strings.Contains(table, "%!") {
		t.Errorf("the table is stale or garbled:\n%s", table)
	}
	for _, m := range methods.All {
		row := regexp.MustCompile(`(?m)^\| ` + m.String() + ` \|[^|]*(\| \d[^|]*){3}\|$`)
		if n := len(row.FindAllString(page, -1)); n != 1 {
			t.Errorf("%v has %d rows of figures", m, n)
		}
	}
	shown := regexp.MustCompile(`\(([\w-]+\.png)\)`).FindAllStringSubmatch(page, -1)
	if drawn, _ := filepath.Glob(filepath.Join(dir, "*.png")); len(drawn) == 0 || len(drawn) != len(shown) {
		t.Errorf("drew %v, but the page shows %v", drawn, shown)
	}
	for _, link := range shown {
		if _, err := os.Stat(filepath.Join(dir, link[1])); err != nil {
			t.Error(err)
		}
	}
}
