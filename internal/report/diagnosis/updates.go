package diagnosis

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// concludeUpdates gathers the firmware updates. One whose outcome is unknown was not checked.
func (d *Diagnosis) concludeUpdates() {
	d.updates = nil
	for _, b := range d.health.Buses {
		for _, m := range b.Modules() {
			for _, u := range m.Updates {
				if d.analysis.Predates(max(u.Latest.Frame, u.CameBack.Frame)) {
					continue
				}
				described := firmware.DescribeUpdate(u)
				d.updates = append(d.updates, described)
				if described.Outcome == firmware.UpdateUnknown {
					what := fmt.Sprint("the firmware update from frame ", described.Frame)
					d.unchecked = append(d.unchecked, findings.Unchecked{Bus: b.Name, Address: new(m.Address), What: what, Why: firmware.WhyUnknown(u)})
				}
			}
		}
	}
}

// updateLines returns a line for each of the first updates, but for those that a finding tells.
func (d *Diagnosis) updateLines() (lines []string) {
	const most = 12
	type module struct {
		bus     string
		address int
	}
	hasFailed := map[module]bool{}
	for _, u := range d.updates {
		m := module{u.Bus, u.Address}
		if u.Outcome == firmware.UpdateFailed && !hasFailed[m] {
			hasFailed[m] = true // a module's finding tells its first failure
			continue
		}
		lines = append(lines, "Module"+d.where(u.Bus, &u.Address)+": "+u.Message)
	}
	if more := len(lines) - most; more > 0 {
		lines = append(lines[:most], text.Count(more, "more update")+"; --format json lists them all.")
	}
	return lines
}
