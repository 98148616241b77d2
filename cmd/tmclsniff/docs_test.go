//go:build unix

package main

import (
	"flag"
	"os"
	"regexp"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the examples in the docs, and add to the promised names")

// TestDocExamples runs each "$ tmclsniff" example, as on a terminal of 100 columns.
func TestDocExamples(t *testing.T) {
	example := regexp.MustCompile("(?s)```console\n\\$ tmclsniff ([^\n]*)\n.*?```")
	for _, path := range append(Glob(t, "../../docs/*.md"), "../../README.md") {
		page := Read(t, path)
		fresh := example.ReplaceAllStringFunc(string(page), func(block string) string {
			args := example.FindStringSubmatch(block)[1]
			p := command(t, "sh", "-c", `COLUMNS=100 "$0" `+args, self(t))
			p.Dir = "../.."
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
