//go:build unix

package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the examples and tables in the docs, and add to the promised names")

// exampleFolder stands in for the project's root, where the examples may also read the simulated night and write files.
func exampleFolder(t *testing.T) string {
	folder := t.TempDir()
	for name, log := range sim.Examples {
		Check(t, os.WriteFile(filepath.Join(folder, name+".log"), log(), 0o600))
	}
	for _, name := range []string{"docs", "testdata"} {
		target, err := filepath.Abs("../../" + name)
		Check(t, err)
		Check(t, os.Symlink(target, filepath.Join(folder, name)))
	}
	return folder
}

// TestDocExamples runs each "$ tmclsniff" example, as on a terminal of 100 columns.
func TestDocExamples(t *testing.T) {
	example := regexp.MustCompile("(?s)```console\n\\$ tmclsniff ([^\n]*)\n.*?```")
	folder := exampleFolder(t)
	for _, path := range append(Glob(t, "../../docs/*.md"), "../../README.md") {
		page := Read(t, path)
		fresh := example.ReplaceAllStringFunc(string(page), func(block string) string {
			args := example.FindStringSubmatch(block)[1]
			p := command(t, "sh", "-c", `COLUMNS=100 "$0" `+args, self(t))
			p.Dir = folder
			if p.start().wait().status > exitFound {
				t.Errorf("%s fails: %s", args, p.stderr.String())
			}
			return "```console\n$ tmclsniff " + args + "\n" + p.stdout.String() + "```"
		})
		if *update {
			Check(t, os.WriteFile(path, []byte(fresh), 0o644))
		} else {
			SameLines(t, path, page, []byte(fresh))
		}
	}
}

func TestTheWalkThroughPastesTheFindingsCommand(t *testing.T) {
	page := string(Read(t, "../../docs/guide.md"))
	Contains(t, page, "$ tmclsniff "+seeLine.FindStringSubmatch(page)[1])
}
