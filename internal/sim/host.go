package sim

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// module is a device on a Bus, and what the host remembers of it.
type module struct {
	*device.Module
	model *Model
	// unsent holds, for each axis, the settings that it has yet to be given.
	unsent [][]setting
	// Addresses are stored whenever they are set, so the host tries each change only once.
	triedAddress, triedSecondary bool
}

func (b *Bus) newModule(placed Module) *module {
	m := &module{Module: device.New(placed.Model.device, placed.Address), model: placed.Model}
	m.CAN = b.CAN
	m.Configure(device.SGP, b.global(device.SerialHost, device.CANHost), device.SettingsBank, b.Host)
	for _, r := range download(m.model.program()) {
		m.Do(0, r)
	}
	m.forgetSetUp()
	return m
}

// global returns whichever of two global parameters applies on this bus.
func (b *Bus) global(serial, can int) int {
	if b.CAN {
		return can
	}
	return serial
}

// forgetSetUp makes the host set every axis up again.
func (m *module) forgetSetUp() {
	m.unsent = slices.Repeat([][]setting{slices.Concat(m.model.tuning, m.model.setUp)}, len(m.Axes))
}

// setUpUnseen sets every axis up as if the host had done so before the capture.
func (m *module) setUpUnseen() {
	for motor, settings := range m.unsent {
		for _, s := range settings {
			m.Configure(device.SAP, s.number, motor, s.value)
		}
		m.unsent[motor] = nil
	}
}

func (m *module) positionPoll() device.Request { return m.model.read(device.ActualPosition, 0) }

// reply returns a reply in the module's name that the device did not make.
func (m *module) reply(status, value int) device.Reply {
	return device.Reply{Host: m.Host(), Address: m.Address(), Status: status, Value: value}
}

// understood reports whether the module heard the request with this N intact.
func (b *Bus) understood(asked int) bool {
	return asked != 0 && !b.lasting["host-checksum"] || b.lasting["one-way"]
}

// exchange sends a request and lets the module answer as it would.
func (b *Bus) exchange(m *module, r device.Request) (reply device.Reply, understood bool) {
	asked := b.ask(m.Address(), r)
	if !b.understood(asked) {
		if b.oneIn(2) && !b.lasting["hex-as-text"] {
			b.answer(0, 0, m.reply(device.WrongChecksum, 0))
		}
		return device.Reply{}, false
	}
	reply = m.Do(b.now, r)
	b.answer(asked, r.Opcode, reply)
	return reply, true
}

// attempts is how often the host sends a request that it cannot do without.
const attempts = 5

// insist repeats a request that the line breaks.
func (b *Bus) insist(m *module, r device.Request) {
	for range attempts {
		if _, understood := b.exchange(m, r); understood {
			return
		}
	}
}

func (b *Bus) identify(m *module) { b.exchange(m, request(device.GetVersion, device.AsText, 0, 0)) }

// routine is a host's usual work: mostly polls, some moves and settings. It
// begins with the set-up of each axis.
func (b *Bus) routine() {
	const moves, tunings, outOf = 2, 1, 20
	m := pick(b, b.modules)
	motor := b.random.IntN(len(m.Axes))
	roll := b.random.IntN(outOf)
	switch {
	case len(m.unsent[motor]) > 0:
		if _, understood := b.exchange(m, m.unsent[motor][0].write(motor)); understood {
			m.unsent[motor] = m.unsent[motor][1:]
		}
	case roll < moves:
		b.move(m, motor)
	case roll < moves+tunings:
		b.exchange(m, pick(b, m.model.tuning).write(motor))
	default:
		b.poll(m, motor)
	}
}

func (b *Bus) poll(m *module, motor int) {
	b.exchange(m, request(device.GAP, pick(b, m.model.polls), motor, 0))
}

// move gives an axis a new speed or target. It seldom cuts a move short.
func (b *Bus) move(m *module, motor int) {
	const impatience = 20
	m.Advance(b.now)
	switch {
	case m.model.rotates:
		b.exchange(m, request(device.ROR, 0, motor, 50*b.random.IntN(40)))
	case m.Axes[motor].Speed() == 0 || b.oneIn(impatience):
		b.exchange(m, request(device.MVP, device.Abs, motor, 1000*(b.random.IntN(200)-50)))
	default:
		b.exchange(m, m.model.read(device.PositionReached, motor))
	}
}

// finishSetUp readies an axis that an exception or a fault is about to move.
func (b *Bus) finishSetUp(m *module, motor int) {
	for _, s := range m.unsent[motor] {
		b.insist(m, s.write(motor))
	}
	m.unsent[motor] = nil
}

// halt stops every axis of a module, and polls each until it stands.
func (b *Bus) halt(m *module) {
	const interval, mostPolls = 250 * time.Millisecond, 20
	for motor := range m.Axes {
		b.insist(m, request(device.MST, 0, motor, 0))
	}
	for motor := range m.Axes {
		for range mostPolls {
			speed, understood := b.exchange(m, m.model.read(device.ActualSpeed, motor))
			if understood && speed.Value == 0 && m.Axes[motor].Speed() == 0 {
				break
			}
			b.wait(interval)
		}
	}
}

// freeAddress returns the first address from this one on that nobody has.
func (b *Bus) freeAddress(from int) int {
	taken := func(m *module) bool { return m.Hears(from) }
	for from == b.Host || slices.ContainsFunc(b.modules, taken) {
		from++
	}
	return from
}
