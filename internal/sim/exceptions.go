package sim

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// exception plays one of the legal exceptions to one reply for each request.
// Where nobody knows what real modules do, it picks an outcome at random.
func (b *Bus) exception() {
	m := b.anyModule()
	maybe := func(c command) {
		if b.random.IntN(2) == 0 {
			b.exchange(m, c)
		} else {
			b.ask(m.Address, c)
		}
	}
	poll := command{opcode: gap, typ: m.Model.position}
	program := []command{{sap, m.Model.settings[0][0], 0, m.Model.settings[0][1]}, {mvp, 0, 0, 90000}, {27, 1, 0, 0}, {22, 0, 0, 1}}
	switch b.random.IntN(10) {
	case 0:
		b.identify(m)
	case 1:
		b.exchange(m, command{138, 0, 0, 1})
		b.exchange(m, command{mvp, 0, 0, 900})
		b.routine()
		b.think()
		b.send("event", capture.RX, b.Host, frame(b.Host, m.Address, 128, 138, 1), 0)
	case 2:
		for at, c := range program {
			asked := b.ask(m.Address, command{134, 0, 0, at})
			b.think()
			b.send("reply", capture.RX, b.Host, frame(b.Host, c.opcode, c.typ, c.motor, c.value), asked)
		}
	case 3:
		b.exchange(m, command{opcode: 132})
		for _, c := range program {
			b.answer(b.ask(m.Address, c), m.Address, stored, c.opcode, c.value)
		}
		b.exchange(m, command{opcode: 133})
	case 4:
		maybe(command{[]int{137, 255}[b.random.IntN(2)], 0, 0, 1234})
		b.ask(m.Address, poll) // it is still restarting
		b.wait(2 * time.Second)
		m.bootedAt = b.now
		b.exchange(m, command{ggp, 132, 0, 0})
	case 5:
		maybe(command{sgp, 255, 0, 1})
		b.ask(m.Address, command{mvp, 1, 0, 100})
		b.ask(m.Address, command{mvp, 1, 0, 100})
		b.exchange(m, poll)
		maybe(command{sgp, 255, 0, 0})
		b.exchange(m, poll)
	case 6:
		if m.Model != Stepper { // which stores addresses at once, so that this often would wear it out
			b.secondary(m)
		}
	case 7:
		b.ask(m.Address, command{242, 0x81, 0x92, -0x5c4b3a2a})
		b.wait(time.Second)
		for _, c := range []command{{206, 0, 0, 0}, {200, 0, 0, 0}, {201, 0, 0, int(int32(b.random.Uint32()))}, {202, 0, 0, 0x8000}} {
			b.exchange(m, c)
		}
		maybe(command{opcode: 205})
		b.exchange(m, poll)
	case 8:
		if m.Model != Stepper {
			b.move(m)
		}
	case 9:
		if !b.CAN && m.Address <= 26 && b.Host <= 26 {
			b.asciiMode(m)
		}
	}
}

// freeAddress returns an address that no module has.
func (b *Bus) freeAddress(from int) int {
	for _, m := range b.modules {
		if m.Address == from || b.Host == from {
			return b.freeAddress(from + 1)
		}
	}
	return from
}

func (b *Bus) secondary(m *module) {
	number, second := 87, b.freeAddress(200)
	if b.CAN {
		number = 83
	}
	b.exchange(m, command{sgp, number, 0, second})
	if asked := b.ask(second, command{opcode: mst}); b.random.IntN(2) == 0 {
		b.answer(asked, m.Address, ok, mst, 0)
	}
}

// move changes a module's address, and changes it back.
func (b *Bus) move(m *module) {
	number := 66
	if b.CAN {
		number = 71
	}
	for _, address := range []int{b.freeAddress(220), m.Address} {
		asked := b.ask(m.Address, command{sgp, number, 0, address})
		b.answer(asked, []int{m.Address, address}[b.random.IntN(2)], ok, sgp, address)
		m.Address = address
		b.exchange(m, command{opcode: gap, typ: m.Model.position})
	}
}

func (b *Bus) asciiMode(m *module) {
	b.exchange(m, command{opcode: 139})
	echo, end := b.random.IntN(2) == 0, []string{"\r", "\r\n"}[b.random.IntN(2)]
	for _, line := range []string{fmt.Sprintf("GAP %d, 0", m.Model.position), " mvp abs, 0, 5000", "MST 0", "BIN"} {
		typed := []byte(fmt.Sprintf("%c%s%s", '@'+m.Address, line, end))
		b.wait(b.Pause)
		asked := b.put("request", capture.TX, 0, typed)
		if echo {
			b.put("echo", capture.RX, 0, typed)
		}
		b.think()
		b.put("reply", capture.RX, 0, fmt.Appendf(nil, "%c%c 100 %d%s", '@'+b.Host, '@'+m.Address, b.random.IntN(2000)-1000, end))
		b.queue[len(b.queue)-1].Answers = asked
	}
}
