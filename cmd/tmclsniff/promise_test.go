//go:build unix

package main

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// A promise binds every later release, so it is no side effect of -update.
var promise = flag.Bool("promise", false, "add the new names to testdata/released/names.txt")

// TestPromisedNames keeps what programs rely on from going away, and from
// growing unnoticed. -promise adds names to the list, and never removes one.
func TestPromisedNames(t *testing.T) {
	const path = samples + "released/names.txt"
	present := slices.Concat(goNames(t), commandNames(newRoot(new(console))))
	for i, f := range fields.All {
		present = append(present, fmt.Sprintf("column %02d %s", i+1, f.Name))
	}
	for i, f := range moves.Fields {
		present = append(present, fmt.Sprintf("move column %02d %s", i+1, f.Name))
	}
	for _, code := range findings.Names() {
		present = append(present, "finding "+code)
	}
	promised := strings.Split(strings.TrimSpace(string(Read(t, path))), "\n")
	if *promise {
		promised = slices.Compact(slices.Sorted(slices.Values(slices.Concat(promised, present))))
		Check(t, os.WriteFile(path, []byte(strings.Join(promised, "\n")+"\n"), 0o644))
	}
	for _, name := range promised {
		if !slices.Contains(present, name) {
			t.Errorf("this is promised, and is gone or changed: %s\n"+
				"Bring it back, or put the upgrade step in CHANGELOG.md and take the line out of names.txt.", name)
		}
	}
	for _, name := range present {
		if !slices.Contains(promised, name) {
			t.Errorf("this is public, and is not promised: %s\n"+
				"If it serves only our own stages, unexport it or move it under internal/. To promise it to users, "+
				"run: go test ./cmd/tmclsniff -run TestPromisedNames -promise", name)
		}
	}
}

func commandNames(cmd *cobra.Command) []string {
	name := "command " + cmd.CommandPath()
	names := []string{name}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		names = append(names, name+" --"+f.Name)
		if f.Shorthand != "" {
			names = append(names, name+" -"+f.Shorthand)
		}
	})
	for _, sub := range cmd.Commands() {
		names = append(names, commandNames(sub)...)
	}
	return names
}

// goNames lists what the public packages export, as the compiler sees it.
func goNames(t *testing.T) (names []string) {
	const libraries = `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}} {{.Export}}{{end}}`
	list := command(t, "go", "list", "-export", "-f", libraries, "../../...")
	for line := range strings.Lines(list.start().wait().expect(0).stdout.String()) {
		path, compiled, _ := strings.Cut(strings.TrimSpace(line), " ")
		if strings.Contains(path, "/internal/") {
			continue
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(compiled) }
		p, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
		Check(t, err)
		for _, name := range p.Scope().Names() {
			names = append(names, describe("go "+p.Name()+".", p.Scope().Lookup(name))...)
		}
	}
	return names
}

// describe returns a line for an object, and for each member of a type.
func describe(prefix string, o types.Object) []string {
	if !o.Exported() {
		return nil
	}
	name := prefix + o.Name()
	if _, isType := o.(*types.TypeName); !isType {
		return []string{name + " " + types.TypeString(o.Type(), (*types.Package).Name)}
	}
	lines := []string{name}
	if s, ok := o.Type().Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			lines = append(lines, describe(name+".", field)...)
		}
	}
	receiver := o.Type()
	if !types.IsInterface(receiver) {
		receiver = types.NewPointer(receiver)
	}
	for method := range types.NewMethodSet(receiver).Methods() {
		if len(method.Index()) == 1 { // the others come from an embedded field
			lines = append(lines, describe(name+".", method.Obj())...)
		}
	}
	return lines
}
