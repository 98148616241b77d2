package machine

// Serial numbers the modules, the axes or the settings of a machine from 0.
type Serial int32

type serials struct{ buses, modules, axes, settings Serial }

func next(counter *Serial) Serial {
	*counter++
	return *counter - 1
}

// Per lets a later stage keep a T of its own for each bus, module, axis or
// setting. A module's T follows it through a change of address. The zero value is ready.
type Per[T any] struct{ items []*T }

// Of returns the T for a serial number, which is blank at first.
func (p *Per[T]) Of(s Serial) *T {
	if int(s) < len(p.items) && p.items[s] != nil {
		return p.items[s]
	}
	return p.add(s)
}

func (p *Per[T]) add(s Serial) *T {
	for int(s) >= len(p.items) {
		p.items = append(p.items, nil)
	}
	p.items[s] = new(T)
	return p.items[s]
}

// Find returns the T for a serial number, or nil if Of was never called for it.
func (p *Per[T]) Find(s Serial) *T {
	if int(s) >= len(p.items) {
		return nil
	}
	return p.items[s]
}
