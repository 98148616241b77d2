package filter

import (
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/tmclsniff/tmclsniff/internal/output/fields"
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
