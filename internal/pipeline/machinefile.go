package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machinefile"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// described holds what a machine file says. Flags win over it.
type described struct {
	path      string
	isDefault bool // a recording wins over it too
	bauds     []setting
	modules   []setting
	buses     []setting // those that it names
	hinted    bool      // the user has been told that it is about other buses
}

func readMachine(options Options, catalog *dissect.Catalog) (described, error) {
	path := cmp.Or(options.Machine, options.DefaultMachine)
	d := described{path: path, isDefault: options.Machine == ""}
	if path == "" {
		return d, nil
	}
	baud := func(value string) (int, error) {
		s, err := parseBaud(value)
		return s.number, err
	}
	buses, err := machinefile.Reader{Catalog: catalog, ParseBaud: baud}.Read(path)
	for _, b := range buses {
		if b.Name != "" {
			d.buses = append(d.buses, setting{bus: b.Name})
		}
		if b.Baud != 0 {
			d.bauds = append(d.bauds, setting{bus: b.Name, number: b.Baud})
		}
		for _, m := range b.Modules {
			d.modules = append(d.modules, setting{bus: b.Name, number: m.Address, model: m.Model, labels: m.Labels})
		}
	}
	return d, err
}

// labels returns what the file calls the module at an address, or nil.
func (d *described) labels(bus *capture.Bus, address int) *dissect.Labels {
	return mostSpecific(d.modules, bus, address).labels
}

// isDefault says whether the model and the labels at an address yield to a recording's own.
func (s *settings) isDefault(bus *capture.Bus, address int) (model, labels bool) {
	hasFlag := mostSpecific(s.models, bus, address).model != nil
	return s.machine.isDefault && !hasFlag, s.machine.isDefault
}

func (s *settings) isDefaultBaud(bus string) bool {
	return s.machine.isDefault && baudOn(bus, s.bauds) == 0
}

// strangers returns a hint if the file has modules, and the traffic only others. Otherwise it returns "".
func (d *described) strangers(buses []*machine.Bus) string {
	var heard []string
	for _, b := range buses {
		for _, m := range b.Modules() {
			isDescribed := func(address int) bool { return d.labels(b.Bus, address) != nil }
			isNamedByRecording := m.Labels != nil && d.isDefault
			if isNamedByRecording || isDescribed(m.Address) || slices.ContainsFunc(m.Former, isDescribed) {
				return ""
			}
			heard = append(heard, strconv.Itoa(m.Address))
		}
	}
	if d.hinted || len(d.modules) == 0 || len(heard) == 0 {
		return ""
	}
	return fmt.Sprintf("%s has no module at address %s, where this traffic goes, so nothing is named.\n"+
		"`tmclsniff machine INPUT` drafts a file that fits.", d.path, text.FirstFew(heard, "or"))
}

// mismatch returns a hint if the file names buses, and none of them is among names. Otherwise it returns "".
func (d *described) mismatch(names []string) string {
	var named []string
	for _, b := range d.buses {
		if slices.ContainsFunc(names, b.covers) {
			return ""
		}
		named = append(named, b.bus)
	}
	if d.hinted || len(named) == 0 || len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("%s describes the buses %s, but there is only %s.\nName an input with NAME=INPUT.", d.path,
		text.FirstFew(named, "and"), text.List(names, "and"))
}
