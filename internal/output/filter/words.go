package filter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// checkWords finds the mistakes that would otherwise just match nothing: a
// field that does not exist, or a word that a field never holds.
func checkWords(tree *parser.Tree) (err error) {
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

// hint warns of a finding code that only diagnose gives.
func hint(tree *parser.Tree) (message string) {
	ast.Walk(&tree.Node, visitor(func(n ast.Node) {
		if word, ok := n.(*ast.StringNode); ok && findings.OnRows(word.Value) != word.Value {
			message = fmt.Sprintf("no row has %q, since only the whole capture shows it.", word.Value)
			if symptom := findings.OnRows(word.Value); symptom != "" {
				message += fmt.Sprintf(" Its rows have %q.", symptom)
			}
		}
	}))
	return message
}
