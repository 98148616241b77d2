package yamlfile

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The limits that keep any file within a second and 100 MB.
const (
	maxSize       = 1 << 20
	maxMarks      = 100_000 // the library takes up to 400 bytes for each
	maxWrittenOut = 2 << 20
	maxDepth      = 100
)

// countMarks counts the characters that can begin a value, without parsing.
// That bounds what the library will allocate, which it offers no way to limit.
func countMarks(data []byte) (marks int) {
	for i, c := range data {
		beginsItem := c == '-' && (i+1 == len(data) || data[i+1] <= ' ' || data[i+1] > '~')
		if beginsItem || strings.IndexByte(",:?[{", c) >= 0 {
			marks++
		}
	}
	return marks
}

// ownSize is about what a node takes in a file, without its children.
func ownSize(n *yaml.Node) int { return len(n.Value) + len(", ") }

// Size returns about how many bytes the value has with its aliases written out.
func (v Value) Size() int { return sizeOf(v.node) }

func sizeOf(n *yaml.Node) int {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	size := ownSize(n)
	for _, child := range n.Content {
		size += sizeOf(child)
	}
	return size
}

// checkLimits walks a value as a reader would, aliases and all, and stops at
// the first limit. After that no reader need fear a cycle or an explosion.
func (f *File) checkLimits(v Value, depth int) {
	f.writtenOut += ownSize(v.node)
	switch {
	case depth > maxDepth:
		v.Fail(fmt.Sprintf("this is nested deeper than the limit of %d levels; "+
			"does an alias stand inside its own anchor?", maxDepth))
	case f.writtenOut > maxWrittenOut:
		v.Fail(fmt.Sprintf("with its aliases written out, the file is larger than the limit of %d MiB; "+
			"use fewer aliases, or make what they stand for smaller", maxWrittenOut>>20))
	}
	for _, child := range v.node.Content {
		if f.Err != nil {
			return
		}
		f.checkLimits(v.child(child), depth+1)
	}
}
