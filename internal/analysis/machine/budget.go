package machine

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Budget limits what the machine and all that reads it may remember, whatever
// the input. The zero value is ready.
type Budget struct {
	used    int
	Refused int64 // how often something found no room
}

const (
	mebibyte = 1 << 20
	// Details stop well short of the limit, so that a sweep over every
	// parameter leaves room for the modules, axes and findings that come later.
	budgetLimit = 10 * mebibyte
	detailLimit = 6 * mebibyte
)

// What things cost in bytes, each with the share of the stages that read it.
const (
	moduleCost  = 1024
	axisCost    = 4096
	pageCost    = 2048
	settingCost = 256
)

// Take reports whether there is room for something that much else depends on,
// and if so takes it.
func (b *Budget) Take(bytes int) bool { return b.take(bytes, budgetLimit) }

// TakeDetail is Take for one of very many small things.
func (b *Budget) TakeDetail(bytes int) bool { return b.take(bytes, detailLimit) }

func (b *Budget) take(bytes, limit int) bool {
	if b.used+bytes > limit {
		b.Refused++
		return false
	}
	b.used += bytes
	return true
}

// Return gives room back.
func (b *Budget) Return(bytes int) { b.used -= bytes }

// Shortfall says for a report that the budget was reached, or is empty.
func (b *Budget) Shortfall() string {
	if b.Refused == 0 {
		return ""
	}
	return fmt.Sprintf("the memory budget of %d MiB was reached, so a module, axis or parameter was left out %s",
		budgetLimit/mebibyte, text.Times(b.Refused))
}
