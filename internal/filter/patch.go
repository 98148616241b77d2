package filter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/fields"
	"github.com/tmclsniff/tmclsniff/internal/findings"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

var comparisons = []string{"==", "!=", "<", "<=", ">", ">=", "in", "contains", "startsWith", "endsWith", "matches"}

func fieldIndex(name string) int {
	return slices.IndexFunc(fields.All, func(f fields.Field) bool { return f.Name == name })
}

// patcher turns each field into its place in values, and makes each
// comparison false unless all the fields in it are present.
type patcher struct {
	used   []int
	places map[ast.Node]int
	guards map[ast.Node]*ast.BinaryNode // each guarded comparison, by the node that guards it
}

func member(slice string, i int) ast.Node {
	return &ast.MemberNode{Node: &ast.IdentifierNode{Value: slice}, Property: &ast.IntegerNode{Value: i}}
}

func (p *patcher) Visit(node *ast.Node) {
	if p.places == nil {
		p.places, p.guards = map[ast.Node]int{}, map[ast.Node]*ast.BinaryNode{}
	}
	switch n := (*node).(type) {
	case *ast.IdentifierNode:
		i := fieldIndex(n.Value)
		if i < 0 {
			return
		}
		slice, ok := map[fields.Type]string{fields.Int: "Ints", fields.Bool: "Bools", fields.Seconds: "Floats"}[fields.All[i].Type]
		if !ok {
			slice = "Strings"
		}
		if fields.All[i].Type == fields.Codes {
			ast.Patch(node, &ast.IdentifierNode{Value: "Findings"})
		} else {
			ast.Patch(node, member(slice, i))
		}
		p.used, p.places[*node] = append(p.used, i), i
	case *ast.BinaryNode:
		if slices.Contains(comparisons, n.Operator) {
			ast.Patch(node, p.guard(n, n))
			p.guards[*node] = n
		}
	case *ast.UnaryNode:
		// "a not in b" is one comparison, though it parses like "not (a in b)".
		if inner := p.guards[n.Node]; inner != nil && n.Operator == "not" && n.Location().From > inner.Left.Location().From {
			n.Node = inner
			ast.Patch(node, p.guard(inner, n))
		}
	}
}

// guard returns then, provided that the fields in comparison are present.
func (p *patcher) guard(comparison, then ast.Node) ast.Node {
	ast.Walk(&comparison, visitor(func(n ast.Node) {
		if i, ok := p.places[n]; ok {
			then = &ast.BinaryNode{Operator: "&&", Left: member("Has", i), Right: then}
		}
	}))
	return then
}

type visitor func(ast.Node)

func (v visitor) Visit(node *ast.Node) { v(*node) }

// checkWords finds the mistakes that would otherwise just match nothing: a
// field that does not exist, or a word that a field never holds.
func checkWords(source string) (err error) {
	tree, err := parser.Parse(source)
	if err != nil {
		return explain(err)
	}
	var names []string
	for _, f := range fields.All {
		names = append(names, f.Name)
	}
	known := slices.Clone(names)
	ast.Walk(&tree.Node, visitor(func(n ast.Node) {
		if declared, ok := n.(*ast.VariableDeclaratorNode); ok {
			known = append(known, declared.Name)
		}
	}))
	ast.Walk(&tree.Node, visitor(func(n ast.Node) {
		switch n := n.(type) {
		case *ast.IdentifierNode:
			if err == nil && !slices.Contains(known, n.Value) {
				err = fmt.Errorf("there is no field %q%s\nText needs quotes, as in command == \"SAP\". The fields are %s", n.Value, text.Suggest(n.Value, names), strings.Join(names, ", "))
			}
		case *ast.BinaryNode:
			if err == nil && slices.Contains([]string{"==", "!=", "in"}, n.Operator) {
				if err = checkWord(n.Left, n.Right); err == nil {
					err = checkWord(n.Right, n.Left)
				}
			}
		}
	}))
	return err
}

func checkWord(field, other ast.Node) error {
	name, ok := field.(*ast.IdentifierNode)
	if !ok {
		return nil
	}
	switch other := other.(type) {
	case *ast.NilNode:
		return fmt.Errorf("every comparison with an absent field is false, so nil cannot be tested\nFor rows without the field, write !(%s == %[1]s)", name.Value)
	case *ast.ArrayNode:
		for _, item := range other.Nodes {
			if err := checkWord(field, item); err != nil {
				return err
			}
		}
	case *ast.StringNode:
		if words := vocabulary(name.Value); words != nil && !slices.Contains(words, other.Value) {
			return fmt.Errorf("%s never holds %q%s", name.Value, other.Value, text.Suggest(other.Value, words))
		}
	}
	return nil
}

// vocabulary returns all that a field can hold, or nil if that is open.
func vocabulary(field string) (words []string) {
	switch field {
	case "findings":
		return findings.Codes
	case "direction":
		return []string{"tx", "rx"}
	case "encoding":
		return []string{"binary", "ascii"}
	case "kind":
		for kind := range decode.Gap + 1 {
			words = append(words, kind.String())
		}
	case "command":
		for opcode := range 256 {
			words = append(words, decode.Opcode(opcode).Mnemonic())
		}
		return append(words, "BIN")
	}
	return words
}
