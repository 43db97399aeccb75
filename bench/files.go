//go:build !nofiles

package main

import (
	"errors"
	"flag"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/resample/resample/bench/internal/files"
	"github.com/resample/resample/bench/internal/job"
	"github.com/resample/resample/bench/internal/report"
)

// compare builds with the tag nofiles, since a commit may have no packages jpeg and photo.
func init() { commands["files"] = filesCommand }

func filesCommand(flags *flag.FlagSet, out io.Writer) func() error {
	var only regexp.Regexp
	flags.TextVar(&only, "run", regexp.MustCompile(""), "time only the tasks whose names, with a space and the rival's, match this `regexp`")
	rounds := flags.Int("rounds", 7, "samples of each; a confidence interval needs 6")
	docs := flags.String("docs", "", "write the table in ../bench/results.md from this `directory`")
	profile := flags.String("cpuprofile", "", profileUsage)
	return func() error {
		if *rounds < 1 || *docs != "" && only.String() != "" {
			return errors.New("-rounds must be positive, and -docs needs a whole run, without -run")
		}
		inputs, err := readJPEGs(flags.Args())
		if err != nil {
			return err
		}
		var all []files.Result
		err = profiled(*profile, func() error {
			for _, task := range files.Tasks() {
				if only.MatchString(task.Name + " " + task.Rival) {
					result, err := files.Run(task, inputs, *rounds)
					if err != nil {
						return err
					}
					all = append(all, result)
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		if len(all) == 0 {
			return fmt.Errorf("no task matches %q; libjpeg-turbo and libvips need -tags peers", &only)
		}
		sheet := report.Files(all)
		if err := printSheets(out, sheet); err != nil || *docs == "" {
			return err
		}
		return report.WriteFiles(sheet, *docs)
	}
}

// readJPEGs takes files and folders. With none, it makes one picture.
func readJPEGs(paths []string) (inputs []files.File, err error) {
	if len(paths) == 0 {
		return []files.File{{Name: "a generated picture", Data: job.Job{Size: job.Size{Src: image.Pt(4032, 3024)}}.File()}}, nil
	}
	for _, root := range paths {
		err := filepath.WalkDir(root, func(path string, entry os.DirEntry, err error) error {
			if extension := strings.ToLower(filepath.Ext(path)); err != nil || entry.IsDir() || extension != ".jpg" && extension != ".jpeg" {
				return err
			}
			data, err := os.ReadFile(path)
			inputs = append(inputs, files.File{Name: path, Data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(inputs) == 0 {
		return nil, fmt.Errorf("no .jpg or .jpeg in %q", paths)
	}
	return inputs, nil
}
