package filter

import (
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

var comparisons = []string{"==", "!=", "<", "<=", ">", ">=", "in", "contains", "startsWith", "endsWith", "matches"}

// fieldIndex returns the place of a field in its table, or -1.
func fieldIndex[R any](table []fields.Field[R], name string) int {
	return slices.IndexFunc(table, func(f fields.Field[R]) bool { return f.Name == name })
}

// patcher turns each field into its place in values, and makes each
// comparison false unless all the fields in it are present.
type patcher[R any] struct {
	table  []fields.Field[R]
	used   []int
	places map[ast.Node]int             // the field that each new node stands for
	guards map[ast.Node]*ast.BinaryNode // each guarded comparison, by the node that guards it
}

func newPatcher[R any](table []fields.Field[R]) *patcher[R] {
	return &patcher[R]{table: table, places: map[ast.Node]int{}, guards: map[ast.Node]*ast.BinaryNode{}}
}

// sliceFor names the slice of values that holds fields of a type.
func sliceFor(t fields.Type) string {
	switch t {
	case fields.Int:
		return "Ints"
	case fields.Bool:
		return "Bools"
	case fields.Seconds:
		return "Floats"
	case fields.Codes:
		return "Lists"
	}
	return "Strings"
}

func member(slice string, i int) ast.Node {
	return &ast.MemberNode{Node: &ast.IdentifierNode{Value: slice}, Property: &ast.IntegerNode{Value: i}}
}

func (p *patcher[R]) Visit(node *ast.Node) {
	switch n := (*node).(type) {
	case *ast.IdentifierNode:
		i := fieldIndex(p.table, n.Value)
		if i < 0 {
			return
		}
		ast.Patch(node, member(sliceFor(p.table[i].Type), i))
		p.used = append(p.used, i)
		p.places[*node] = i
	case *ast.BinaryNode:
		if slices.Contains(comparisons, n.Operator) {
			ast.Patch(node, p.guard(n, n))
			p.guards[*node] = n
		}
	case *ast.UnaryNode:
		inner := p.guards[n.Node]
		if inner != nil && isInfixNot(n, inner) {
			n.Node = inner
			ast.Patch(node, p.guard(inner, n))
		}
	}
}

// isInfixNot tells "a not in b", which is one comparison, from "not (a in b)".
// They parse alike, but for where the word stands.
func isInfixNot(n *ast.UnaryNode, comparison *ast.BinaryNode) bool {
	return n.Operator == "not" && n.Location().From > comparison.Left.Location().From
}

// guard returns then, provided that the fields in comparison are present.
func (p *patcher[R]) guard(comparison, then ast.Node) ast.Node {
	walk(comparison, func(n ast.Node) {
		if i, isField := p.places[n]; isField {
			then = &ast.BinaryNode{Operator: "&&", Left: member("Has", i), Right: then}
		}
	})
	return then
}

// walk calls visit for every node under root, and then for root.
func walk(root ast.Node, visit visitor) { ast.Walk(&root, visit) }

type visitor func(ast.Node)

func (v visitor) Visit(node *ast.Node) { v(*node) }
