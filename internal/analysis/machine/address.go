package machine

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// addresses says which modules listen on each address: one as a rule, and
// several on a secondary address that they share.
type addresses struct {
	near [256][]*Module
	far  map[int][]*Module
}

func (a *addresses) at(address int) []*Module {
	if uint(address) < uint(len(a.near)) {
		return a.near[address]
	}
	return a.far[address]
}

func (a *addresses) set(address int, modules []*Module) {
	switch {
	case uint(address) < uint(len(a.near)):
		a.near[address] = modules
	case len(modules) == 0:
		delete(a.far, address)
	case a.far == nil:
		a.far = map[int][]*Module{address: modules}
	default:
		a.far[address] = modules
	}
}

// add puts a module on an address. One that never answered there was no module,
// and gives way.
func (a *addresses) add(address int, m *Module) {
	listeners := slices.DeleteFunc(slices.Clone(a.at(address)), func(other *Module) bool {
		return other == m || other.Address == address && !other.Answered.Happened()
	})
	a.set(address, append(listeners, m))
}

// release takes a module off an address, unless it still has a use for it.
func (a *addresses) release(address int, m *Module) {
	if address == m.Address || address == m.Secondary || address == m.nextAddress {
		return
	}
	// A copy, since the step may be going through the old list.
	a.set(address, slices.DeleteFunc(slices.Clone(a.at(address)), func(other *Module) bool { return other == m }))
}

// At returns the module that listens on an address, or nil.
func (b *Bus) At(address int) *Module {
	if listeners := b.addresses.at(address); len(listeners) > 0 {
		return listeners[0]
	}
	return nil
}

// meet finds the modules that a row is about, and learns who they are.
func (b *Bus) meet(step *Step, address int) {
	r := step.Row
	step.Modules = b.addresses.at(address)
	if len(step.Modules) == 0 {
		if address == decode.None || !b.machine.Budget.Take(moduleCost) {
			return
		}
		b.addresses.add(address, b.newModule(address, r))
		step.Modules = b.addresses.at(address)
	}
	m := step.Modules[0]
	for _, other := range step.Modules[1:] {
		if r.Answer != nil && other.Address == r.Answer.Address {
			m = other
		}
	}
	step.Module = m
	if r.Answer != nil {
		m.Answered = b.Now.Moment
		onNextAddress := address == m.nextAddress || r.Answer.Address == m.nextAddress
		if onNextAddress && m.nextAddress != decode.None {
			m.takeNextAddress()
		}
	}
	isNews := role.TableOf(r) != m.Roles || r.Module != m.Name || r.Firmware != m.Firmware || r.Labels != m.Labels
	if isNews && address != m.Secondary {
		m.identify(r)
	}
}

func (b *Bus) newModule(address int, r *dissect.Row) *Module {
	m := &Module{
		Bus:         b,
		Serial:      next(&b.machine.serial.modules),
		Address:     address,
		Secondary:   decode.None,
		nextAddress: decode.None,
		Roles:       role.TableOf(r),
	}
	b.modules = append(b.modules, m)
	return m
}

// expectAddress notes a new address. It may be in force at once or only after
// a restart, so the module keeps both until it answers on the new one.
func (m *Module) expectAddress(address int) {
	table := &m.Bus.addresses
	for _, other := range table.at(address) {
		if other != m && other.Address == address && other.nextAddress != decode.None {
			other.takeNextAddress() // it was told to leave, to make way
		}
	}
	before := m.nextAddress
	m.nextAddress = decode.None
	if address != m.Address && address != decode.None {
		m.nextAddress = address
		table.add(address, m)
	}
	table.release(before, m)
}

func (m *Module) takeNextAddress() {
	former := m.Address
	m.Address, m.nextAddress = m.nextAddress, decode.None
	m.Bus.addresses.release(former, m)
	m.Former = slices.DeleteFunc(m.Former, func(address int) bool { return address == former || address == m.Address })
	if len(m.Former) < maxFormerAddresses {
		m.Former = append(m.Former, former)
	}
}

const maxFormerAddresses = 8

// setSecondary notes a secondary address, of which 0 is none.
func (m *Module) setSecondary(address int) {
	if address <= 0 || address == m.Address {
		address = decode.None
	}
	before := m.Secondary
	if address == before {
		return
	}
	m.Secondary = address
	m.Bus.addresses.release(before, m)
	if address != decode.None {
		m.Bus.addresses.add(address, m)
	}
}

// OtherAddresses says in sentences which other addresses the module has, or had.
func (m *Module) OtherAddresses() (sentences []string) {
	if len(m.Former) > 0 {
		sentences = append(sentences, fmt.Sprintf("The module at %d was at %d before.", m.Address, m.Former[len(m.Former)-1]))
	}
	if m.Secondary != decode.None {
		sentences = append(sentences, fmt.Sprintf("The module at %d also listens on %d.", m.Address, m.Secondary))
	}
	return sentences
}
