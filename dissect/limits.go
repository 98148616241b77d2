package dissect

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
)

// The limits on all of a user's module files together. Ranges and "extends"
// multiply what a file says, so its own size bounds neither time nor memory.
const (
	maxModels = 2000
	maxTables = 24 << 20 // bytes
)

// About what things take of maxTables.
const (
	modelCost       = 4096 // a model, or finding one to extend
	parameterCost   = 256
	textCost        = 8   // each byte of a parameter's definition
	descriptionCost = 128 // each byte of a description, as the list of models lays it out
	entryCost       = 64  // a table's entry that is taken from another model
)

// afford charges for what v defines, and reports whether to go on.
func (c *Catalog) afford(v yamlfile.Value, cost int64) bool {
	c.spent += cost
	if c.spent > maxTables && !v.Failed() {
		v.Fail(fmt.Sprintf("with ranges and extends written out, the models pass the limit of %d MiB; "+
			"narrow the ranges, or give only the models that are on the bus", maxTables>>20))
	}
	return !v.Failed()
}

// copyCost is what it takes to extend or amend a model.
func (m *Model) copyCost() int64 {
	entries := len(m.parameters) + len(m.MotorNames) + len(m.Functions) + len(m.Sources) + len(m.lineage)
	size := entryCost * entries
	for _, alias := range m.aliases {
		size += entryCost + len(alias)
	}
	for _, source := range m.Sources {
		size += len(source)
	}
	return modelCost + int64(size)
}
