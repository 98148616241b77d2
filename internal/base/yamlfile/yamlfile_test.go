package yamlfile

import (
	"fmt"
	"strings"
	"testing"
)

// readLast reads the mapping under a file's last key as numbers, or returns the mistake.
func readLast(content string) string {
	f, err := Parse("f", []byte(content))
	if err != nil {
		return err.Error()
	}
	top := f.Documents[0].Pairs()
	numbers := map[string]int64{}
	for key, v := range top[len(top)-1].Value.Fields("x", "y", "z") {
		numbers[key] = v.Int(0, 9)
	}
	if f.Err != nil {
		return f.Err.Error()
	}
	return fmt.Sprint(numbers)
}

func TestAnchorsMergesAndLimits(t *testing.T) {
	doubling := "a0: &a0 [x, x]\n"
	for i := range 60 {
		doubling += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for name, c := range map[string]struct{ content, want string }{
		"an alias":               {"a: &a {x: 1}\nb: *a", "map[x:1]"},
		"own keys win":           {"a: &a {x: 1, y: 1}\nb: {x: 2, <<: *a}", "map[x:2 y:1]"},
		"an earlier merge wins":  {"a: &a {x: 1}\nb: &b {x: 2, y: 2}\nc: {<<: [*a, *b]}", "map[x:1 y:2]"},
		"a merge of a merge":     {"a: &a {x: 1, y: 1}\nb: &b {<<: *a, y: 2}\nc: {<<: *b, z: 3}", "map[x:1 y:2 z:3]"},
		"a quoted key is a key":  {`a: {"<<": {x: 1}}`, `f:1: unknown key "<<"`},
		"a merged mistake":       {"a: &a\n  x: 10\nb:\n  <<: *a", "f:2: through the alias on line 4: expected a whole number"},
		"a mistake beside it":    {"a: &a {x: 1}\nb:\n  <<: *a\n  y: 10", "f:4: expected a whole number"},
		"a merge of a number":    {"a:\n  x: 1\n  <<: 5", `f:3: expected "key: value"`},
		"two merge keys":         {"a: &a {x: 1}\nb:\n  <<: *a\n  <<: *a", `f:4: "<<" is given twice, first on line 3`},
		"no anchor":              {"a: &bb 1\n# *b\nc: *bb\nd: *b", "f:4: the alias *b has no anchor"},
		"a bare tag":             {"a:\n  x: ! 1", "f:2: in YAML a value that begins with ! needs single quotes around all of it, as in '! 1'"},
		"a tag in UTF-16":        {"\xff\xfea\x00:\x00 \x00!\x00 \x001\x00", "as in '! 1'"},
		"a tag after an anchor":  {"ä: {ü: 1, x: &b ! 1}", "f:1: in YAML a value that begins with !"},
		"a tag on the next line": {"a:\r\n  x:\r\n    !(y == 'z') # why", `f:3: in YAML a value that begins with ! needs single quotes around all of it, as in '!(y == ''z'')'`},
		"a tag alone":            {"a:\n  x: !stored", "as in '!stored'"},
		"a tag that breaks YAML": {"a:\n  y: 1\n  x: !a || !b", "f:3: in YAML a value that begins with !"},
		"a type's tag":           {"a: {x: !!int 1} # fine!", "map[x:1]"},
		"a quoted !":             {"b: '! 1'\nc: |\n  ! 1\na: {x: 1}", "map[x:1]"},
		"text after a quotation": {"a:\n  - y: 1\n\n    x: 'b' in c", `f:4: in YAML a value that begins with ' needs single quotes around all of it, as in '''b'' in c'`},
		"a cycle":                {"a: &a {<<: *a}", "limit of 100 levels"},
		"deep nesting":           {strings.Repeat("[", 200) + strings.Repeat("]", 200), "limit of 100 levels"},
		"aliases that double":    {doubling, "limit of 2 MiB"},
		"a long text, repeated":  {"- &a " + strings.Repeat("x", 9999) + strings.Repeat("\n- *a", 300), "limit of 2 MiB"},
		"very many small values": {"{" + strings.Repeat("a,", maxMarks) + "}", "limit of 100000 keys"},
		"a very long value":      {"a: {x: " + strings.Repeat("x", 9999) + "}", "xx ... xx"},
	} {
		if got := readLast(c.content); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
