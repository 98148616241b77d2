package sim

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// exceptions are the legal exceptions to one reply for each request. Where
// nobody knows what real modules do, they pick an outcome at random.
var exceptions = []func(*Bus, *module){
	(*Bus).identify,
	(*Bus).awaitEvent,
	(*Bus).readProgram,
	(*Bus).downloadProgram,
	(*Bus).reset,
	(*Bus).suppressReplies,
	(*Bus).useSecondaryAddress,
	(*Bus).updateFirmware,
	(*Bus).changeAddress,
	(*Bus).useASCII,
}

// perhapsAnswered sends a request that some modules answer and others do not.
func (b *Bus) perhapsAnswered(m *module, address int, r device.Request) {
	for range attempts {
		asked := b.ask(address, r)
		if !b.understood(asked) {
			continue
		}
		reply := m.reply(device.OK, r.Value)
		m.Do(b.now, r)
		if b.oneIn(2) {
			b.answer(asked, r.Opcode, reply)
		}
		return
	}
}

func (b *Bus) awaitEvent(m *module) {
	const interval, patience = 10 * time.Millisecond, 10 * time.Second
	b.finishSetUp(m, 0)
	b.insist(m, request(device.RequestEvent, device.NextMove, 0, 1))
	b.insist(m, request(device.MVP, device.Rel, 0, 900))
	b.poll(m, 0)
	for deadline := b.now + patience; b.now < deadline; b.wait(interval) {
		m.Advance(b.now)
		if events := m.Events(); len(events) > 0 {
			b.announce(m.Module, events[0])
			return
		}
	}
}

func (b *Bus) readProgram(m *module) {
	for address := range m.model.program() {
		b.exchange(m, request(device.ReadProgram, 0, 0, address))
	}
}

func (b *Bus) downloadProgram(m *module) {
	b.halt(m)
	for _, r := range download(m.model.program()) {
		b.insist(m, r)
	}
}

func (b *Bus) reset(m *module) {
	opcode, pause := device.SoftwareReset, 2*time.Second
	// A factory reset would take any other addresses away.
	hasFactoryAddresses := m.Address() == factoryAddress && b.Host == factoryHost
	if hasFactoryAddresses && b.oneIn(2) {
		opcode, pause = device.FactoryReset, device.FactoryResetTime
	}
	b.halt(m)
	b.perhapsAnswered(m, m.Address(), request(opcode, 0, 0, device.ResetKey))
	b.ask(m.Address(), m.positionPoll()) // it is still restarting
	b.wait(pause)
	b.exchange(m, readTimer)
	m.forgetSetUp()
}

var readTimer = request(device.GGP, device.TickTimer, device.SettingsBank, 0)

func (b *Bus) suppressReplies(m *module) {
	b.finishSetUp(m, 0)
	b.perhapsAnswered(m, m.Address(), request(device.SGP, device.SuppressReply, device.SettingsBank, 1))
	for range 2 {
		b.exchange(m, request(device.MVP, device.Rel, 0, 100))
	}
	b.exchange(m, m.positionPoll())
	b.perhapsAnswered(m, m.Address(), request(device.SGP, device.SuppressReply, device.SettingsBank, 0))
	b.exchange(m, m.positionPoll())
}

func (b *Bus) useSecondaryAddress(m *module) {
	number := b.global(device.SerialSecondary, device.CANSecondary)
	if !m.triedSecondary {
		m.triedSecondary = true
		b.insist(m, request(device.SGP, number, device.SettingsBank, b.freeAddress(200)))
	}
	if second := m.Global(number); second != 0 {
		b.perhapsAnswered(m, second, request(device.MST, 0, 0, 0))
	}
}

func (b *Bus) updateFirmware(m *module) {
	const firstPage = 0x8000
	b.halt(m)
	b.insist(m, device.BootRequest)
	b.wait(time.Second)
	b.exchange(m, request(device.BootInfo, 0, 0, 0))
	b.exchange(m, request(device.BootErase, 0, 0, 0))
	b.exchange(m, request(device.BootWriteBuffer, 0, 0, int(int32(b.random.Uint32()))))
	b.exchange(m, request(device.BootWritePage, 0, 0, firstPage))
	b.perhapsAnswered(m, m.Address(), request(device.BootStart, 0, 0, 0))
	b.wait(device.BootTime)
	b.exchange(m, m.positionPoll())
	m.forgetSetUp()
}

// changeAddress changes a module's address, and changes it back.
func (b *Bus) changeAddress(m *module) {
	if m.triedAddress {
		return
	}
	m.triedAddress = true
	number := b.global(device.SerialAddress, device.CANAddress)
	for _, address := range []int{b.freeAddress(220), m.Address()} {
		r := request(device.SGP, number, device.SettingsBank, address)
		asked := b.ask(m.Address(), r)
		reply := m.Do(b.now, r)
		if b.oneIn(2) {
			reply.Address = address
		}
		b.answer(asked, r.Opcode, reply)
		b.exchange(m, m.positionPoll())
	}
}

// In ASCII mode an address is a letter, from A for 1.
const letterZero, lastLetter = '@', 26

func (b *Bus) useASCII(m *module) {
	if b.CAN || m.Address() > lastLetter || b.Host > lastLetter {
		return
	}
	b.finishSetUp(m, 0)
	b.insist(m, request(device.EnterASCII, 0, 0, 0))
	echoes, end := b.oneIn(2), pick(b, []string{"\r", "\r\n"})
	poll := m.positionPoll()
	for _, line := range []struct {
		text    string
		request device.Request
	}{
		{fmt.Sprintf("GAP %d, 0", poll.Type), poll},
		{" mvp abs, 0, 5000", request(device.MVP, device.Abs, 0, 5000)},
		{"MST 0", request(device.MST, 0, 0, 0)},
		{"BIN", request(device.EnterASCII, 0, 0, 0)}, // it has no opcode, and is answered alike
	} {
		typed := fmt.Appendf(nil, "%c%s%s", letterZero+m.Address(), line.text, end)
		b.wait(b.Pause)
		asked := b.put(fromHost("request", 0, typed))
		if echoes {
			b.put(toHost("echo", 0, typed))
		}
		reply := m.Do(b.now, line.request)
		b.think()
		text := fmt.Appendf(nil, "%c%c %d %d%s", letterZero+b.Host, letterZero+m.Address(), reply.Status, reply.Value, end)
		b.put(toHost("reply", 0, text).answering(asked))
	}
}
