package sim

import (
	"bytes"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// faults holds the cause of each finding that is a single event, by its code.
// Those that last throughout are in heard.
var faults = map[string]func(*Bus, *module){
	"capture-gap":       (*Bus).captureGap,
	"bad-checksum":      (*Bus).badChecksum,
	"noise":             (*Bus).noise,
	"turnaround-glitch": (*Bus).turnaroundGlitch,
	"clipped-reply":     (*Bus).clippedReply,
	"can-error":         (*Bus).canError,
	"foreign-traffic":   (*Bus).foreignTraffic,
	"silent-address":    (*Bus).silentAddress,
	"address-scan":      (*Bus).addressScan,
	"no-reply":          (*Bus).noReply,
	"late-reply":        (*Bus).lateReply,
	"unexpected-reply":  (*Bus).unexpectedReply,
	"duplicate-address": (*Bus).duplicateAddress,
	"reply-id-conflict": (*Bus).replyIDConflict,
	"canopen-firmware":  (*Bus).canopenFirmware,
	"port-not-raw":      (*Bus).portNotRaw,
	"overlap":           (*Bus).overlap,
	"retried-move":      (*Bus).retriedMove,
	"heartbeat-expired": (*Bus).heartbeatExpired,
	"module-reset":      (*Bus).moduleReset,
	"drive-fault":       (*Bus).driveFault,
	"limit-switch":      (*Bus).limitSwitch,
	"byte-order":        sends(device.SAP, stepperNumber(device.RunCurrent), 0, 120<<24),
	"refused":           sends(device.STAP, stepperNumber(device.RunCurrent), 0, 0),
	"out-of-range":      sends(device.SAP, stepperNumber(device.RunCurrent), 0, 300),
	"unknown-parameter": sends(device.SAP, 99, 0, 1),
	"read-only":         sends(device.SAP, stepperNumber(device.ActualSpeed), 0, 1000),
	"no-such-motor":     sends(device.MVP, device.Abs, Stepper.device.Motors, 1000),
	"eeprom-wear":       sends(device.STGP, 0, device.VariablesBank, 0),
}

// inject plays the cause of one finding. The first module must be a Stepper.
func (b *Bus) inject(code string) {
	if fault, ok := faults[code]; ok {
		fault(b, b.modules[0])
	}
}

func stepperNumber(role device.Role) int { return Stepper.device.Number(role) }

// sends returns the fault that lies in one request.
func sends(opcode, typ, motor, value int) func(*Bus, *module) {
	return func(b *Bus, m *module) { b.exchange(m, request(opcode, typ, motor, value)) }
}

// timeOut sends a request that nobody hears.
func (b *Bus) timeOut(address int, r device.Request) {
	b.ask(address, r)
	b.wait(hostTimeout)
}

// serve lets a module carry out and answer a request that was sent earlier.
func (b *Bus) serve(m *module, asked int, r device.Request) {
	b.answer(asked, r.Opcode, m.Do(b.now, r))
}

func (b *Bus) captureGap(m *module) {
	b.ask(m.Address(), m.positionPoll())
	b.put(Frame{Kind: "gap"})
}

func (b *Bus) badChecksum(m *module) {
	b.spoil[capture.RX] = func(f []byte) []byte {
		f[len(f)-3] ^= 0x20 // one bit of the value
		return f
	}
	b.exchange(m, m.positionPoll())
}

func (b *Bus) noise(*module) {
	b.put(toHost("noise", 0, append([]byte{0x95, 0xe7}, b.junk(3)...)))
}

func (b *Bus) turnaroundGlitch(m *module) {
	asked := b.ask(m.Address(), m.positionPoll())
	b.put(toHost("noise", 0, []byte{0}))
	b.serve(m, asked, m.positionPoll())
}

func (b *Bus) clippedReply(m *module) {
	b.spoil[capture.RX] = func(f []byte) []byte { return f[1:] }
	b.exchange(m, m.positionPoll())
}

func (b *Bus) canError(*module) {
	const noAcknowledgement = 0x20
	f := toHost("error", noAcknowledgement, make([]byte, 8))
	f.CAN.Error = true
	b.put(f)
}

func (b *Bus) foreignTraffic(*module) {
	if b.CAN {
		b.put(toHost("foreign", 0x2c0, b.junk(8)))
		return
	}
	modbusRead := []byte{0x11, 0x03, 0x00, 0x6b, 0x00, 0x03, 0x76, 0x87}
	b.put(fromHost("noise", 0, modbusRead))
}

func (b *Bus) silentAddress(m *module) { b.timeOut(b.freeAddress(5), m.positionPoll()) }

func (b *Bus) addressScan(*module) {
	for address := 100; address < 120; address++ {
		b.timeOut(b.freeAddress(address), request(device.GetVersion, device.AsNumber, 0, 0))
	}
}

func (b *Bus) noReply(m *module) { b.timeOut(m.Address(), m.positionPoll()) }

func (b *Bus) lateReply(m *module) {
	stop := request(device.MST, 0, 0, 0)
	slow := b.ask(m.Address(), stop)
	b.wait(hostTimeout / 2)
	next := b.ask(m.Address(), m.positionPoll())
	b.serve(m, slow, stop)
	b.serve(m, next, m.positionPoll())
}

func (b *Bus) unexpectedReply(m *module) { b.answer(0, device.GIO, m.reply(device.OK, 1)) }

func (b *Bus) duplicateAddress(m *module) {
	const twinPosition = 77
	for range 10 {
		asked := b.ask(m.Address(), m.positionPoll())
		b.serve(m, asked, m.positionPoll())
		b.answer(asked, device.GAP, m.reply(device.OK, twinPosition))
	}
}

func (b *Bus) replyIDConflict(m *module) {
	asked := b.ask(b.Host, m.positionPoll())
	b.answer(asked, device.GAP, device.Reply{Host: b.Host, Address: b.Host, Status: device.OK})
}

func (b *Bus) canopenFirmware(m *module) {
	const heartbeatBase, preOperational = 0x700, 0x7f
	node := b.freeAddress(9)
	b.put(toHost("foreign", heartbeatBase+node, []byte{preOperational}))
	b.timeOut(node, m.positionPoll())
}

// portNotRaw sends a GGP, whose opcode is a line feed.
func (b *Bus) portNotRaw(m *module) {
	b.spoil[capture.TX] = func(f []byte) []byte { return bytes.ReplaceAll(f, []byte("\n"), []byte("\r\n")) }
	b.exchange(m, request(device.GGP, device.SerialAddress, device.SettingsBank, 0))
}

func (b *Bus) overlap(m *module) {
	speedPoll := m.model.read(device.ActualSpeed, 0)
	first := b.ask(m.Address(), m.positionPoll())
	pause := b.Pause
	b.Pause = 0
	second := b.ask(m.Address(), speedPoll)
	b.Pause = pause
	b.serve(m, first, m.positionPoll())
	b.serve(m, second, speedPoll)
}

// retriedMove loses only the reply, so the axis goes twice as far.
func (b *Bus) retriedMove(m *module) {
	move := request(device.MVP, device.Rel, 0, 4000)
	b.finishSetUp(m, 0)
	b.ask(m.Address(), move)
	m.Do(b.now, move)
	b.wait(hostTimeout)
	b.exchange(m, move)
}

func (b *Bus) heartbeatExpired(m *module) {
	const heartbeat = time.Second
	number := b.global(device.SerialHeartbeat, device.CANHeartbeat)
	m.Do(b.now, request(device.SGP, number, device.SettingsBank, int(heartbeat.Milliseconds())))
	b.exchange(m, request(device.GGP, number, device.SettingsBank, 0))
	b.wait(heartbeat * 3 / 2)
	b.exchange(m, m.positionPoll())
}

// moduleReset restarts a module unasked. The host sees that in the tick timer.
func (b *Bus) moduleReset(m *module) {
	b.exchange(m, readTimer)
	m.Restart()
	b.timeOut(m.Address(), m.positionPoll())
	b.wait(device.BootTime)
	b.exchange(m, readTimer)
	m.forgetSetUp()
}

// driveFault overheats a driver for as long as it takes to read its flags.
func (b *Bus) driveFault(m *module) {
	m.Advance(b.now)
	m.Axes[0].Hot = true
	b.exchange(m, m.model.read(device.DriverFlags, 0))
	m.Axes[0].Hot = false
}

// limitSwitch sends the last axis further than its right limit switch lets it go.
func (b *Bus) limitSwitch(m *module) {
	const rightSwitch, rightStop, stopIfHigh = 10, 12, 3
	const toSwitch, toTarget, patience = 11_200, 90_000, 4
	motor := len(m.Axes) - 1
	axis := m.Axes[motor]
	b.finishSetUp(m, motor)
	b.exchange(m, request(device.SAP, rightStop, motor, stopIfHigh))
	// Far enough ahead that an axis still under way has not passed it.
	axis.RightSwitch = axis.Shaft() + toSwitch + max(0, axis.Speed())
	b.exchange(m, request(device.MVP, device.Abs, motor, axis.Position()/1000*1000+toTarget))
	for stood := 0; stood < patience; {
		b.wait(hostTimeout / 2)
		b.exchange(m, m.model.read(device.ActualPosition, motor))
		m.Advance(b.now)
		if axis.Speed() == 0 {
			stood++
		}
	}
	b.exchange(m, request(device.GAP, rightSwitch, motor, 0))
	b.exchange(m, request(device.MST, 0, motor, 0))
	axis.RightSwitch = device.Nowhere
}
