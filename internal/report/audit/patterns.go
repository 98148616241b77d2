package audit

import (
	"regexp/syntax"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// patterns adds up the sizes of an expression's regular expressions. A short
// one such as a{1000} is compiled with its repeats written out.
type patterns struct{ size int }

// patternSize returns that sum. Mistakes count nothing, since compiling names them.
func patternSize(source string) int {
	tree, err := parser.Parse(source)
	if err != nil {
		return 0
	}
	var found patterns
	ast.Walk(&tree.Node, &found)
	return found.size
}

// Visit takes each node of the expression.
func (p *patterns) Visit(node *ast.Node) {
	match, ok := (*node).(*ast.BinaryNode)
	if !ok || match.Operator != "matches" {
		return
	}
	pattern, ok := match.Right.(*ast.StringNode)
	if !ok {
		return
	}
	// Parsing already writes out each Unicode class, such as \pL.
	const classSize = 1000
	p.size += classSize * strings.Count(strings.ToLower(pattern.Value), `\p`)
	if p.size > mostText {
		return
	}
	if parsed, err := syntax.Parse(pattern.Value, syntax.Perl); err == nil {
		p.size += writtenOut(parsed)
	}
}

func writtenOut(re *syntax.Regexp) int {
	size := 1 + len(re.Rune)
	for _, part := range re.Sub {
		size += writtenOut(part)
	}
	return size * max(1, re.Min, re.Max)
}
