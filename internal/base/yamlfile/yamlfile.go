// Package yamlfile walks the YAML files that users write, so that every
// mistake is reported with its file, its line and the nearest valid word.
package yamlfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// File keeps the first mistake found, so that a reader can walk on and check once.
type File struct {
	Name      string
	Documents []Value
	Err       error

	writtenOut int // its size so far, with aliases written out
}

// Value is a node of a file.
type Value struct {
	file *File
	node *yaml.Node
	via  int // the line of the alias that led here, or 0
}

// Pair is one entry of a mapping.
type Pair struct{ Key, Value Value }

// Open reads and parses a file.
func Open(path string) (*File, error) {
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	data, err := io.ReadAll(io.LimitReader(in, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, fmt.Errorf("%s: larger than the limit of 1 MiB; is it the right file?", path)
	}
	return Parse(path, data)
}

// Parse parses the documents in data.
func Parse(name string, data []byte) (*File, error) {
	if countMarks(data) > maxMarks {
		return nil, fmt.Errorf("%s: more than the limit of %d keys and list items; is it the right file?", name, maxMarks)
	}
	source, _, err := transform.String(unicode.BOMOverride(transform.Nop), string(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f, lines := &File{Name: name}, runesOf(source)
	decoder := yaml.NewDecoder(strings.NewReader(source))
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, syntaxError(name, source, err)
		}
		root := Value{file: f}.child(document.Content[0])
		f.checkLimits(root, 0)
		f.refuseTags(document.Content[0], lines)
		if f.Err != nil {
			return nil, f.Err
		}
		if !root.IsNull() {
			f.Documents = append(f.Documents, root)
		}
	}
	if len(f.Documents) == 0 {
		return nil, fmt.Errorf("%s:1: the file is empty", name)
	}
	return f, nil
}

// child returns a node within v, or what it stands for if it is an alias.
func (v Value) child(n *yaml.Node) Value {
	if n.Kind == yaml.AliasNode {
		return Value{v.file, n.Alias, cmp.Or(v.via, n.Line)}
	}
	return Value{v.file, n, v.via}
}

// Fail records a mistake at this value, unless one came before.
func (v Value) Fail(message string) {
	if v.Failed() {
		return
	}
	place := fmt.Sprintf("%s:%d", v.file.Name, v.node.Line)
	if v.via != 0 && v.via != v.node.Line {
		place += fmt.Sprintf(": through the alias on line %d", v.via)
	}
	v.file.Err = fmt.Errorf("%s: %s", place, shorten(message))
}

// shorten drops the middle of a message that quotes a very long value.
func shorten(message string) string {
	const kept = 400 // bytes at each end
	if len(message) <= 2*kept {
		return message
	}
	return strings.ToValidUTF8(message[:kept]+" ... "+message[len(message)-kept:], "")
}

// Failed reports whether the file has a mistake.
func (v Value) Failed() bool { return v.file.Err != nil }

// IsNull reports whether the value is null or left blank.
func (v Value) IsNull() bool { return v.node.Tag == "!!null" }

// IsScalar reports whether the value is neither a list nor a mapping.
func (v Value) IsScalar() bool { return v.node.Kind == yaml.ScalarNode }

// Text returns a scalar as it is written, made safe to print.
func (v Value) Text() string { return text.Safe(v.Source()) }

// Source returns a scalar as it is written.
func (v Value) Source() string {
	if !v.IsScalar() || v.IsNull() {
		v.Fail("expected text here")
	}
	return strings.TrimSpace(v.node.Value)
}

// Int returns a whole number within bounds. A leading zero is not octal.
func (v Value) Int(least, most int64) int64 { return v.Number(v.Text(), least, most) }

// Number reads s, which is part of this value, like Int.
func (v Value) Number(s string, least, most int64) int64 {
	digits, base := strings.ToLower(strings.TrimSpace(s)), 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	n, err := strconv.ParseInt(digits, base, 64)
	if err != nil || n < least || n > most {
		v.Fail(fmt.Sprintf("expected a whole number from %d to %d, not %q", least, most, s))
		return least
	}
	return n
}

// Bool returns true or false.
func (v Value) Bool() bool {
	switch strings.ToLower(v.Text()) {
	case "true", "yes":
		return true
	case "false", "no":
		return false
	}
	v.Fail(fmt.Sprintf("expected true or false, not %q", v.Text()))
	return false
}

// Items returns a list's items. Anything else is a list of one.
func (v Value) Items() []Value {
	if v.IsNull() {
		return nil
	}
	if v.node.Kind != yaml.SequenceNode {
		return []Value{v}
	}
	items := make([]Value, len(v.node.Content))
	for i, n := range v.node.Content {
		items[i] = v.child(n)
	}
	return items
}

// Pairs returns a mapping's entries in order, after those that it merges in with "<<".
func (v Value) Pairs() []Pair {
	layers := v.appendLayers(nil, map[string]bool{})
	slices.Reverse(layers)
	return slices.Concat(layers...)
}

// appendLayers adds a mapping's own entries, and then those of each mapping that
// it merges in. The first to give a key wins, and taken holds those keys.
func (v Value) appendLayers(layers [][]Pair, taken map[string]bool) [][]Pair {
	if v.node.Kind != yaml.MappingNode {
		if !v.IsNull() {
			v.Fail(`expected "key: value" entries here`)
		}
		return layers
	}
	var own []Pair
	var merged []Value
	lines := map[string]int{}
	for c := v.node.Content; len(c) >= 2 && !v.Failed(); c = c[2:] { // keys and values alternate
		key, value := v.child(c[0]), v.child(c[1])
		name := key.Text()
		if line, ok := lines[name]; ok {
			key.Fail(fmt.Sprintf("%q is given twice, first on line %d; keep one", name, line))
		}
		lines[name] = key.node.Line
		switch {
		case key.node.Tag == "!!merge":
			merged = value.Items()
		case !taken[name]:
			taken[name] = true
			own = append(own, Pair{key, value})
		}
	}
	if own != nil {
		layers = append(layers, own)
	}
	for _, other := range merged {
		layers = other.appendLayers(layers, taken)
	}
	return layers
}

// Fields returns a mapping whose keys must be among those given.
func (v Value) Fields(keys ...string) map[string]Value {
	fields := map[string]Value{}
	for _, p := range v.Pairs() {
		key := p.Key.Text()
		if !slices.Contains(keys, key) {
			p.Key.Fail(fmt.Sprintf("unknown key %q%s (the keys here are %s)",
				key, text.Suggest(key, keys), strings.Join(keys, ", ")))
			break
		}
		fields[key] = p.Value
	}
	return fields
}

// CheckVersion checks a document's optional version key. Call it first, so
// that a newer file is not blamed for keys that this release does not know.
func (v Value) CheckVersion() {
	for _, p := range v.Pairs() {
		if p.Key.Text() == "version" && p.Value.Text() != "1" {
			p.Value.Fail(fmt.Sprintf("the file has format version %s, and this tmclsniff reads version 1; "+
				"use a newer tmclsniff, or write version: 1", p.Value.Text()))
		}
	}
}
