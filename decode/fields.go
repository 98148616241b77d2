package decode

import "encoding/binary"

// readRequest fills in the fields of a request or its echo.
func readRequest(f *Frame) {
	if f.Form == ASCII {
		l := scanLine(f.Raw, true)
		f.Address, f.Instruction, f.HasOpcode, f.HasOperands = l.address, l.instruction, !l.leaves, !l.leaves
		return
	}
	f.Address, f.Instruction, f.HasOpcode, f.HasOperands = firstAddress(f), instructionAt(f.payload()), true, true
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
		f.Host, f.Address, f.Status, f.Result, f.HasStatus, f.HasResult = l.host, l.address, l.status, l.result, true, true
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
	f.Address, f.Result, f.HasResult = int(p[0]), int32(binary.BigEndian.Uint32(p[3:])), true
	if f.Form == Position {
		return
	}
	f.Status, f.HasStatus = Status(p[1]), true
	if f.Status != WrongChecksum { // that reply names no command, or a wrong one
		f.Opcode, f.HasOpcode = Opcode(p[2]), true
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
	return b.asked[raw[0]] && !b.hosts[raw[0]] && (b.hosts[raw[1]] || !b.asked[raw[1]])
}

// readDamaged fills in the likely reading of a damaged frame.
func (b *bus) readDamaged(f *Frame) {
	f.Meant = Request
	if f.Form == ASCII {
		f.Address = addressOf(f.Raw[0])
		return
	}
	l := b.resembles(f.Raw, f.Direction)
	mended := l.bytes[:]
	if l.meant == Reply {
		f.Meant, f.Host, f.Address, f.Status, f.Opcode = Reply, int(mended[0]), int(mended[1]), Status(mended[2]), Opcode(mended[3])
		f.HasStatus, f.HasOpcode = true, true
		if l.whole {
			f.Result, f.HasResult = int32(binary.BigEndian.Uint32(mended[4:])), true
		}
		return
	}
	f.Address, f.Instruction, f.HasOpcode, f.HasOperands = int(mended[0]), instructionAt(mended[1:]), true, l.whole
}
