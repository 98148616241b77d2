// Package filter compiles expressions over a row's fields, for --filter,
// --trigger and policy rules.
package filter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// values is what an expression runs on. Each slice has a place for every field.
type values struct {
	Ints     []int64
	Floats   []float64
	Bools    []bool
	Strings  []string
	Has      []bool
	Findings []string
}

// Filter is a compiled expression. It is not safe for concurrent use.
type Filter struct {
	Hint    string // why it may match less than was meant, or ""
	program *vm.Program
	machine vm.VM
	used    []int // the fields that it names
	values  values
}

// Compile checks an expression's fields and types.
func Compile(source string) (*Filter, error) {
	n := len(fields.All)
	f := &Filter{values: values{Ints: make([]int64, n), Floats: make([]float64, n), Bools: make([]bool, n), Strings: make([]string, n), Has: make([]bool, n)}}
	tree, err := parser.Parse(source)
	if err != nil {
		return nil, explain(err)
	}
	if err := checkWords(tree); err != nil {
		return nil, err
	}
	f.Hint = hint(tree)
	p := new(patcher)
	if f.program, err = expr.Compile(source, expr.Env(&f.values), expr.AsBool(), expr.Patch(p), expr.DisableBuiltin("type")); err != nil {
		return nil, explain(err)
	}
	f.used = slices.Compact(slices.Sorted(slices.Values(p.used)))
	return f, nil
}

func explain(err error) error {
	advice := `Write a condition such as address == 3 && status != 100, with text in quotes: command == "SAP"`
	if strings.Contains(err.Error(), `Operator("=")`) {
		advice = "Compare with ==, not ="
	}
	return fmt.Errorf("%w\n%s", err, advice)
}

// Match reports whether the expression holds for a row.
func (f *Filter) Match(r *dissect.Row) (bool, error) {
	v := &f.values
	for _, i := range f.used {
		switch field := &fields.All[i]; field.Type {
		case fields.Int, fields.Bool, fields.Seconds:
			n, ok := field.Number(r)
			v.Ints[i], v.Floats[i], v.Bools[i], v.Has[i] = n, float64(n)/1e9, ok && n != 0, ok
		case fields.Codes:
			v.Findings, v.Has[i] = r.Findings, true
		default:
			v.Strings[i] = field.Text(r)
			v.Has[i] = v.Strings[i] != ""
		}
	}
	result, err := f.machine.Run(f.program, v)
	if err != nil {
		return false, fmt.Errorf("the expression failed at frame %d: %w", r.N, err)
	}
	return result == true, nil
}
