//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	docs      = "../../docs/"
	reference = docs + "reference.md"
)

// docTable returns the table whose first heading is given.
func docTable(t *testing.T, path, heading string) string {
	t.Helper()
	table := regexp.MustCompile(`(?m)^\| ` + heading + ` \|.*\n(\|.*\n)+`).Find(Read(t, path))
	if table == nil {
		t.Fatalf("%s has no table headed %q", path, heading)
	}
	return string(table)
}

// renewDocTable compares a table's rows with those given, or with -update rewrites them.
func renewDocTable(t *testing.T, path, heading string, rows []string) {
	t.Helper()
	table := docTable(t, path, heading)
	head := strings.SplitAfter(table, "\n")[:2]
	page := Read(t, path)
	fresh := []byte(strings.Replace(string(page), table, strings.Join(append(head, rows...), ""), 1))
	if *update {
		Check(t, os.WriteFile(path, fresh, 0o644))
		return
	}
	SameLines(t, path, page, fresh)
}

// docTableLists checks that a table's first column has just these names.
func docTableLists(t *testing.T, path, heading string, names []string) {
	t.Helper()
	var listed []string
	for row := range strings.Lines(docTable(t, path, heading)) {
		listed = append(listed, captures("`([^`]+)`", strings.Split(row, "|")[1])...)
	}
	set := func(list []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(list))), " ")
	}
	Equal(t, path+": "+heading, set(listed), set(names))
}

// captures returns the first group of each match.
func captures(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// workingCommands returns the commands below a parent that do some work themselves.
func workingCommands(parent *cobra.Command) (list []*cobra.Command) {
	for _, cmd := range parent.Commands() {
		if cmd.HasSubCommands() {
			list = append(list, workingCommands(cmd)...)
		} else if !cmd.Hidden {
			list = append(list, cmd)
		}
	}
	return list
}

func TestDocsListTheCommands(t *testing.T) {
	var rows []string
	for _, cmd := range workingCommands(newRoot(new(console))) {
		usage := strings.TrimSuffix(strings.TrimPrefix(cmd.UseLine(), "tmclsniff "), " [flags]")
		rows = append(rows, fmt.Sprintf("| `%s` | %s |\n", strings.ReplaceAll(usage, "|", `\|`), cmd.Short))
	}
	renewDocTable(t, reference, "Command", rows)
}

// Flags that the same commands take share a row.
func TestDocsListTheFlags(t *testing.T) {
	var flags []string
	takers := map[string][]string{}
	for _, cmd := range workingCommands(newRoot(new(console))) {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if f.Hidden {
				return
			}
			name := "`--" + f.Name + "`"
			if f.Shorthand != "" {
				name += " (`-" + f.Shorthand + "`)"
			}
			if takers[name] == nil {
				flags = append(flags, name)
			}
			takers[name] = append(takers[name], strings.TrimPrefix(cmd.CommandPath(), "tmclsniff "))
		})
	}
	var rows []string
	for len(flags) > 0 {
		commands := takers[flags[0]]
		var alike, others []string
		for _, name := range flags {
			if slices.Equal(takers[name], commands) {
				alike = append(alike, name)
			} else {
				others = append(others, name)
			}
		}
		rows = append(rows, fmt.Sprintf("| %s | %s |\n", strings.Join(alike, ", "), strings.Join(commands, ", ")))
		flags = others
	}
	renewDocTable(t, reference, "Flags", rows)
}

func TestDocsListTheExitStatuses(t *testing.T) {
	statuses := []string{strconv.Itoa(exitDone), strconv.Itoa(exitFound), strconv.Itoa(exitFailed)}
	docTableLists(t, reference, "Exit status", statuses)
}

func TestDocsListTheFields(t *testing.T) {
	var ofRows, ofMoves []string
	for _, f := range fields.All {
		ofRows = append(ofRows, f.Name)
	}
	for _, f := range moves.Fields {
		ofMoves = append(ofMoves, f.Name)
	}
	docTableLists(t, reference, "Field", ofRows)
	docTableLists(t, reference, "Field of a move", ofMoves)

	plugin := tool(t, exitDone, "wireshark", "plugin").stdout.String()
	docTableLists(t, docs+"wireshark.md", "Dissector field", captures(`\("tmcl\.(\w+)", "`, plugin))
}

// The table gives a report's own keys, and those of the objects in its lists.
func TestDocsListTheKeysOfReports(t *testing.T) {
	listed := captures(`(\w+)`, docTable(t, reference, "Report"))
	folder := exampleFolder(t)
	for _, args := range []string{
		"diagnose night.log --machine docs/examples/night.yaml --since 1h",
		"diagnose testdata/cases/update-bad-checksum.txt",
		"audit new.log --machine docs/examples/picker.yaml --policy docs/examples/policy.yaml",
		"diff --timing old.log new.log",
	} {
		p := program(t, strings.Fields(args+" --format json")...)
		p.Dir = folder
		var report map[string]json.RawMessage
		Check(t, json.Unmarshal([]byte(p.start().wait().stdout.String()), &report))
		var keys []string
		for key, value := range report {
			keys = append(keys, key)
			var list []map[string]json.RawMessage
			if json.Unmarshal(value, &list) != nil {
				continue // no list of objects
			}
			for _, object := range list {
				for inner := range object {
					keys = append(keys, inner)
				}
			}
		}
		for _, key := range keys {
			if !slices.Contains(listed, key) {
				t.Errorf("%s lacks the key %s of %s", reference, key, args)
			}
		}
	}
}

// The program names the keys that it knows when it meets another.
func TestDocsListTheKeysOfFiles(t *testing.T) {
	keys := func(command string, files ...string) (known []string) {
		for _, content := range files {
			args := append(strings.Fields(command), Write(t, "file.yaml", content))
			message := tool(t, exitFailed, args...).stderr.String()
			for _, list := range captures(`the keys here are ([^)]+)\)`, message) {
				known = append(known, captures(`(\w+)`, list)...)
			}
		}
		return known
	}
	docTableLists(t, docs+"modules.md", "Key of a model", keys("modules --module-file", "{model: A, zzzz: 1}"))
	docTableLists(t, docs+"modules.md", "Key of an entry", keys("modules --module-file", "{model: A, axis: {1: {zzzz: 1}}}"))
	docTableLists(t, docs+"auditing.md", "Key", keys("audit demo --count 1 --policy", "zzzz: 1", "rules: [{zzzz: 1}]"))
	docTableLists(t, docs+"machine.md", "Key", keys("decode - --machine",
		"zzzz: 1", "modules: {1: {zzzz: 1}}", "modules: {1: {axes: {0: {zzzz: 1}}}}"))
}
