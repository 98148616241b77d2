package dissect

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const maxModules = 4096

// modules holds what naming needs of one bus's addresses.
type modules struct {
	bus  *capture.Bus
	near [256]*module
	far  map[int]*module
	gaps int
}

// module holds what naming needs of one address: the model, and the few
// settings that change units. All else about a module is a later stage's job.
type module struct {
	name, firmware string
	host           *Model  // the model as it was named
	found          plugged // the evaluation boards that the traffic has shown
	model          *Model  // those together
	given          bool    // the user named the model
	disputed       bool    // and has been told that the module disagrees
	version        [8]byte // the latest reply that named it
	labels         *Labels
	hasOwnLabels   bool             // the user gave them, and no recording
	modelYields    bool             // the given model is only a default, over which a recording wins
	labelsYield    bool             // and so are its own labels
	recalled       map[int]recorded // by axis
	movedFrom      *module
	settings       map[setting]int64 // those that Model.watched lists
	selected       map[slot]uint32   // the registers that pick what others hold
	sampling       *sampling
	gaps           int // the bus's count when those three were seen
	evidence       *evidence
}

// module returns the state of the address that f was sent to, or that its
// request was sent to.
func (d *Dissector) module(f *decode.Frame) *module {
	address := f.Address
	if answersIntact(f) {
		address = f.Asked
	}
	on := d.modulesOn(f.Bus)
	m := d.at(on, address)
	if m.gaps != on.gaps {
		m.forget()
		m.gaps = on.gaps
	}
	return m
}

func (d *Dissector) modulesOn(bus *capture.Bus) *modules {
	if d.bus != nil && d.bus.bus == bus {
		return d.bus
	}
	if d.buses[bus] == nil {
		d.buses[bus] = &modules{bus: bus, far: map[int]*module{}}
	}
	d.bus = d.buses[bus]
	return d.bus
}

func (d *Dissector) at(on *modules, address int) *module {
	isNear := uint(address) < uint(len(on.near))
	if isNear && on.near[address] != nil {
		return on.near[address]
	}
	if m := on.far[address]; m != nil {
		return m
	}
	m := new(module)
	if d.options.Given != nil {
		d.give(m, on.bus, address)
	}
	if d.options.Labels != nil {
		m.labels = d.options.Labels(on.bus, address)
		m.hasOwnLabels = m.labels != nil
	}
	if d.options.IsDefault != nil {
		model, labels := d.options.IsDefault(on.bus, address)
		m.modelYields, m.labelsYield = model && m.given, labels
	}
	d.count++
	switch {
	case d.count > maxModules:
	case isNear:
		on.near[address] = m
	default:
		on.far[address] = m
	}
	return m
}

// give takes the model that the user named for an address, if there is one.
func (d *Dissector) give(m *module, bus *capture.Bus, address int) {
	model := d.options.Given(bus, address)
	// A host of boards that was named for every address is not itself at the one that it relays.
	isRelayed := address == relayAddress && model != nil && model.hostsBoards && d.options.Given(bus, hostAddress) == model
	if isRelayed {
		model = d.catalog.relayed(model)
	}
	if model != nil {
		d.name(m, model.Name, model)
		m.given = true
	}
}

// name says what a module is. Its model is nil if the catalog lacks it.
func (d *Dissector) name(m *module, name string, model *Model) {
	m.name, m.host, m.model = name, model, nil
	if model == nil || !model.hostsBoards {
		m.found = plugged{}
	}
	d.assemble(m)
}

// forget drops the settings, which a restart or a gap may have changed.
func (m *module) forget() { m.settings, m.selected, m.sampling = nil, nil, nil }

func (d *Dissector) notice(message string) {
	if d.options.Notice != nil {
		d.options.Notice(message)
	}
}

// follow keeps track of what a request changed.
func (d *Dissector) follow(m *module, r *Row) {
	if r.Opcode >= tmcl.FirstControlCommand {
		m.followControl(r)
	}
	if r.Answer == nil {
		if r.Opcode == decode.SAP {
			delete(m.settings, setting{r.Axis, r.Number}) // it may or may not have been set
		}
		return
	}
	if old := m.movedFrom; old != nil {
		// The new address is in force, so another module may take the old one.
		m.movedFrom = nil
		if !old.given && !old.hasOwnLabels {
			*old = module{}
		}
	}
	switch {
	case r.Space == Global:
		d.followAddress(m, r)
	case r.Space == Axis && m.watches(r):
		m.note(r)
	}
}

// followControl takes a command for the module itself, whether or not it was answered.
func (m *module) followControl(r *Row) {
	switch {
	case r.Restarts() && !r.Refused(), r.Opcode == tmcl.ResetBoards && !r.Refused():
		m.forget()
	case r.Space == Register:
		m.followSelector(r)
	case r.Opcode == tmcl.RAMDebug:
		m.followSampling(r)
	}
}

// followAddress carries the model over to a module's new or secondary address.
func (d *Dissector) followAddress(m *module, r *Row) {
	value, observed := r.Observed()
	if !observed || value <= 0 {
		return
	}
	primary, secondary := role.Addresses(r.Bus.CAN)
	has := role.TableOf(r).At(placeOf(r.Space, r.Bank(), r.Number)).Role
	moves := r.Opcode == decode.SGP && has == primary || r.NewAddress() != decode.None
	if !moves && has != secondary {
		return
	}
	other := d.at(d.modulesOn(r.Bus), int(value))
	switch {
	case other == m || other.given:
	case moves:
		labels, hasOwn := other.labels, other.hasOwnLabels
		*other = *m
		other.movedFrom = m
		if hasOwn {
			other.labels, other.hasOwnLabels = labels, true
		}
	case other.model == nil: // several modules may share it, and the first names it
		d.name(other, m.name, m.model)
	}
}
