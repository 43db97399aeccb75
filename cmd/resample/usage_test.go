package main

import (
	"bytes"
	"strings"
	"testing"
)

func TestMisuse(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", asPNG(noise(4, 4)))
	const resize, files = "resize --size 50% ", " in.png out.png"
	for line, message := range map[string]string{
		"":                                                      "no command",
		"shrink" + files:                                        `"shrink" is not a command`,
		"help shrink":                                           `"shrink" is not a command`,
		"resize" + files:                                        "--size is required",
		"resize --size 800" + files:                             "such as 800x600",
		"resize --size 1.5x" + files:                            "such as 800x600",
		"resize --size 1,000%" + files:                          "such as 800x600",
		"rotate --angle 1,5,2" + files:                          "finite",
		"resize --size x" + files:                               "such as 800x600",
		"resize --size 0x5" + files:                             "from 1 to",
		"resize --size -5%" + files:                             "such as 800x600",
		"resize --size NaN%" + files:                            "such as 800x600",
		"resize --size 5x5 --fit --fill" + files:                "choose one",
		resize + "--fill" + files:                               "both sides",
		resize + "--focus 0,0" + files:                          "needs --fill",
		resize + "--focus 120,80" + files:                       "fractions",
		"undistort --distortion 1,2,3" + files:                  "3 numbers",
		"undistort --fisheye --distortion 1,2,3,4,5" + files:    "at most 4",
		"undistort --fisheye --view 1,0,2,3" + files:            "--view must be positive",
		resize + "--kernel sinc" + files:                        "lanczos3",
		resize + "--kernel lookup0" + files:                     "steps",
		resize + "--edge mirror" + files:                        "reflect",
		resize + "--background 12345" + files:                   "RRGGBB",
		resize + "--quality 101" + files:                        "from 1 to 100",
		resize + "--workers 0" + files:                          "from 1 to",
		resize + "--max-pixels lots" + files:                    "count of pixels",
		resize + "--format heic" + files:                        "png, jpeg",
		resize + "--sharpen" + files:                            "unknown flag",
		resize + "in.png":                                       "two files",
		resize + "in.png" + files:                               "--out-dir",
		resize + "in.png out.webp":                              "not written",
		resize + "in.png out":                                   "--format",
		resize + "in.png .":                                     "is a folder",
		resize + ". out.png":                                    "is a folder",
		resize + "--out-dir d":                                  "no input",
		resize + "--out-dir d -":                                "standard input",
		"rotate" + files:                                        "--angle is required",
		"rotate --angle inf" + files:                            "finite",
		"rectify" + files:                                       "--corners is required",
		"rectify --corners 1,2,3" + files:                       "got 3 numbers",
		"rectify --corners 0,0,4,4,4,0,0,4" + files:             "bad map",
		"undistort" + files:                                     "--distortion is required",
		"undistort --distortion 1 --camera 0,1,2,3" + files:     "positive",
		"warp" + files:                                          "--matrix is required",
		"warp --matrix 0,0,32,0,1,-32" + files:                  "bad map",
		"warp --matrix 1,0,0,0,1,0 --expand --size 5px" + files: "choose one",
		"compare":      "want IN",
		"demo" + files: "no input",
	} {
		f.run(line, 2, message, "--help")
	}
	f.wantFiles(".", "in.png")
}

func TestValuesAsPeopleTypeThem(t *testing.T) {
	f := newLongFolder(t)
	f.write("in.png", asPNG(noise(24, 16)))
	for _, c := range []struct{ line, typed, plain, warning string }{
		{"resize --size 50% --kernel", "Lanczos", "lanczos3", ""},
		{"resize --size 50% --kernel", "linear", "bilinear", ""},
		{"resize --size 50% --kernel", "cubic", "bicubic", ""},
		{"resize --size", "80 x 60", "80x60", ""},
		{"resize --size", "80px × 60PX", "80x60", ""},
		{"resize --size", "80px", "80x", ""},
		{"resize --size", "x60px", "x60", ""},
		{"resize --size", "62,5 %", "62.5%", ""},
		{"resize --size", "2x", "2px", "write 200%"},
		{"resize --size", "x3", "x3px", "write 300%"},
		{"rotate --angle", "1,5", "1.5", ""},
		{"rotate --angle", "−30°", "-30", ""},
		{"undistort --distortion", "-0,2", "0.0,2", `read as 2 numbers; for decimals, write "-0.2"`},
		{"undistort --distortion", "-0,2; 0,1", "0,2,0,1", `write "-0.2 0.1"`},
		{"undistort --distortion", "0,0", "0", ""},
		{"rectify --corners", "1,1 9,1 9,7 1,7", "1,1,9,1,9,7,1,7", ""},
	} {
		result := func(value string, messages ...string) []byte {
			cmd := f.command(c.line)
			cmd.Args = append(cmd.Args, value, "in.png", "-")
			return f.finish(cmd, 0, messages...)
		}
		var warnings []string
		if c.warning != "" {
			warnings = []string{"warning: ", c.warning}
		}
		if !bytes.Equal(result(c.typed, warnings...), result(c.plain)) {
			t.Errorf("%s: %q and %q give different pictures", c.line, c.typed, c.plain)
		}
	}
}

func TestHelp(t *testing.T) {
	f := newLongFolder(t)
	overview := string(f.run("--help", 0))
	for _, c := range commands {
		help := string(f.run(c.name+" -h", 0))
		if !strings.Contains(overview, c.summary) || help != string(f.run("help "+c.name, 0)) {
			t.Errorf("%s is missing from the overview, or has two helps", c.name)
		}
		for _, want := range []string{"Examples:\n  resample " + c.name, "--quality N", "GPS"} {
			if !strings.Contains(help, want) {
				t.Errorf("no %q in:\n%s", want, help)
			}
		}
	}
}

// With no input there, an example that is well formed fails for that reason alone.
func TestExamplesInTheHelpAreWellFormed(t *testing.T) {
	f := newLongFolder(t)
	for _, c := range commands {
		for _, example := range c.examples {
			if c.name == demoCommand.name {
				continue
			}
			example, _, _ = strings.Cut(example, "<")
			if parts := strings.Split(example, `"`); len(parts) == 3 {
				example = parts[0] + strings.ReplaceAll(parts[1], " ", ",") + parts[2]
			}
			f.run(c.name+" "+example, 1, "resample: ")
		}
	}
}

func TestVersionNamesTheBackEnd(t *testing.T) {
	f := newFolder(t)
	out := string(f.run("--version", 0))
	_, rest, _ := strings.Cut(out, "back end: ")
	if name, _, _ := strings.Cut(rest, " "); name == "" || !strings.Contains(out, "(available: "+name) {
		t.Errorf("it printed %q, want the best back end", out)
	}
	withBackend := func(name, line string, code int, messages ...string) string {
		cmd := f.command(line)
		cmd.Env = append(cmd.Env, "RESAMPLE_BACKEND="+name)
		return string(f.finish(cmd, code, messages...))
	}
	if out := withBackend("generic", "resize --version", 0); !strings.Contains(out, "back end: generic") {
		t.Errorf("it printed %q, want the back end asked for", out)
	}
	withBackend("abacus", "demo", 2, "RESAMPLE_BACKEND")
}
