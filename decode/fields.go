package decode

import "github.com/tmclsniff/tmclsniff/internal/base/tmcl"

// readRequest fills in the fields of a request or its echo.
func readRequest(f *Frame) {
	if f.Form == ASCII {
		l := scanLine(f.Raw, true)
		f.Address = l.address
		f.Instruction = l.instruction
		f.HasOpcode, f.HasOperands = !l.leaves, !l.leaves
		return
	}
	f.Address = firstAddress(f)
	f.Instruction = f.payload().instruction()
	f.HasOpcode, f.HasOperands = true, true
}

// firstAddress returns who a binary frame is addressed to.
func firstAddress(f *Frame) int {
	if f.Bus.CAN {
		return int(f.CAN.ID)
	}
	return int(f.Raw[0])
}

// readReply fills in what a reply says of itself.
func (b *bus) readReply(f *Frame) {
	if f.Form == ASCII {
		l := scanLine(f.Raw, true)
		f.Host, f.Address = l.host, l.address
		f.Status, f.HasStatus = l.status, true
		f.Result, f.HasResult = l.result, true
		return
	}
	f.Host = firstAddress(f)
	p := f.payload()
	switch f.Form {
	case Version:
		f.Opcode, f.HasOpcode = GetVersion, true
		return
	case Program:
		f.Opcode, f.HasOpcode = ReadMemory, true
		return
	}
	f.Address = int(p.module())
	f.Result, f.HasResult = p.value(), true
	if f.Form == Position {
		return
	}
	f.Status, f.HasStatus = p.status(), true
	if f.Status != WrongChecksum { // that reply names no command, or a wrong one
		f.Opcode, f.HasOpcode = p.command(), true
	}
	if f.Opcode == RequestEvent && !b.CAN && b.swapped(f.Raw) {
		f.Host, f.Address = f.Address, f.Host
	}
	if f.Opcode == RequestEvent && f.Status == Delayed {
		f.Kind = Event
	}
}

// swapped reports whether a reply to command 138 has the module's address
// first, as the newer manuals print it.
func (b *bus) swapped(raw []byte) bool {
	first, second := raw[0], raw[1]
	firstIsModule := b.asked[first] && !b.hosts[first]
	secondMayBeHost := b.hosts[second] || !b.asked[second]
	return firstIsModule && secondMayBeHost
}

// readDamaged fills in the likely reading of a damaged frame.
func (b *bus) readDamaged(f *Frame) {
	f.Meant = Request
	if f.Form == ASCII {
		f.Address = addressOf(f.Raw[0])
		return
	}
	l := b.resembles(f.Raw, f.Direction)
	p := payloadOf(l.bytes[:])
	if l.meant != Reply {
		f.Address = int(l.bytes[tmcl.AtAddress])
		f.Instruction = p.instruction()
		f.HasOpcode, f.HasOperands = true, l.whole
		return
	}
	f.Meant = Reply
	f.Host, f.Address = int(l.bytes[tmcl.AtHost]), int(p.module())
	f.Status, f.HasStatus = p.status(), true
	f.Opcode, f.HasOpcode = p.command(), true
	if l.whole {
		f.Result, f.HasResult = p.value(), true
	}
}
