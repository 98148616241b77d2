package sim

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// heard applies the faults that affect everything on the bus.
func (b *Bus) heard(direction capture.Direction, data []byte) []byte {
	switch {
	case len(b.always) == 0:
	case b.always["baud-mismatch"]:
		return uart.Hear(data, b.Baud, 4*b.Baud, false)
	case b.always["swapped-wires"]:
		return uart.Hear(data, b.Baud, b.Baud, true)
	case b.always["no-tmcl"]:
		return b.junk(len(data))
	case b.always["one-way"] && direction == capture.TX, b.always["hex-as-text"] && direction == capture.RX:
		return nil
	case b.always["hex-as-text"]:
		return fmt.Appendf(nil, "%X\r\n", data)
	case b.always["host-checksum"] && direction == capture.TX:
		return append(data[:8:8], sum(data)-data[0])
	}
	return data
}

func (b *Bus) junk(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(b.random.Uint32())
	}
	return data
}

// damage breaks a frame in one of the ways that a bad line does.
func (b *Bus) damage(f []byte) []byte {
	for {
		out, at := slices.Clone(f), b.random.IntN(len(f))
		switch b.random.IntN(4) {
		case 0:
			out = slices.Delete(out, at, at+1)
		case 1:
			out = out[:max(at, 1)]
		default:
			out[at] ^= 1 << b.random.IntN(8)
		}
		if len(out) != 9 || sum(out) != out[8] {
			return out
		}
	}
}

// inject plays the cause of one finding. The first module must be a Stepper.
func (b *Bus) inject(code string) {
	m := b.modules[0]
	poll := command{opcode: gap, typ: 1}
	refuse := func(c command, status int) { b.answer(b.ask(m.Address, c), m.Address, status, c.opcode, c.value) }
	timeOut := func(address int, c command) {
		b.ask(address, c)
		b.wait(100 * time.Millisecond)
	}
	switch code {
	case "capture-gap":
		b.ask(m.Address, poll)
		b.put("gap", 0, 0, nil)
	case "bad-checksum":
		b.spoil[capture.RX] = func(f []byte) []byte { return append(f[:6:6], f[6]^0x20, f[7], f[8]) }
		b.exchange(m, poll)
	case "noise":
		b.put("noise", capture.RX, 0, append([]byte{0x95, 0xe7}, b.junk(3)...))
	case "turnaround-glitch":
		asked := b.ask(m.Address, poll)
		b.put("noise", capture.RX, 0, []byte{0})
		b.answer(asked, m.Address, ok, gap, m.run(poll, b.now))
	case "clipped-reply":
		b.spoil[capture.RX] = func(f []byte) []byte { return f[1:] }
		b.exchange(m, poll)
	case "can-error":
		b.put("error", capture.RX, 0x20, make([]byte, 8))
		b.queue[len(b.queue)-1].CAN.Error = true
	case "foreign-traffic":
		if b.CAN {
			b.put("foreign", capture.RX, 0x2c0, b.junk(8))
		} else {
			b.put("noise", capture.TX, 0, []byte{0x11, 0x03, 0x00, 0x6b, 0x00, 0x03, 0x76, 0x87})
		}
	case "silent-address":
		timeOut(b.freeAddress(5), poll)
	case "address-scan":
		for address := 100; address < 120; address++ {
			timeOut(b.freeAddress(address), command{opcode: getVersion, typ: 1})
		}
	case "no-reply":
		timeOut(m.Address, poll)
	case "late-reply":
		slow := b.ask(m.Address, command{opcode: mst})
		b.wait(50 * time.Millisecond)
		next := b.ask(m.Address, poll)
		b.answer(slow, m.Address, ok, mst, 0)
		b.answer(next, m.Address, ok, gap, m.run(poll, b.now))
	case "unexpected-reply":
		b.answer(0, m.Address, ok, 15, 1)
	case "duplicate-address":
		for range 10 {
			asked := b.ask(m.Address, poll)
			b.answer(asked, m.Address, ok, gap, m.run(poll, b.now))
			b.answer(asked, m.Address, ok, gap, 77)
		}
	case "reply-id-conflict":
		b.answer(b.ask(b.Host, poll), b.Host, ok, gap, 0)
	case "canopen-firmware":
		b.put("foreign", capture.RX, 0x700+b.freeAddress(9), []byte{0x7f})
		timeOut(b.freeAddress(9), poll)
	case "port-not-raw":
		b.spoil[capture.TX] = func(f []byte) []byte { return bytes.ReplaceAll(f, []byte("\n"), []byte("\r\n")) }
		b.exchange(m, command{ggp, 66, 0, 0})
	case "byte-order":
		refuse(command{sap, 6, 0, 120 << 24}, invalidValue)
	case "overlap":
		pause := b.Pause
		first := b.ask(m.Address, poll)
		b.Pause = 0
		second := b.ask(m.Address, command{gap, 3, 0, 0})
		b.Pause = pause
		b.answer(first, m.Address, ok, gap, m.run(poll, b.now))
		b.answer(second, m.Address, ok, gap, 0)
	case "refused":
		refuse(command{stap, 6, 0, 0}, 2)
	case "out-of-range":
		refuse(command{sap, 6, 0, 300}, invalidValue)
	case "unknown-parameter":
		refuse(command{sap, 99, 0, 1}, wrongType)
	case "read-only":
		refuse(command{sap, 3, 0, 1000}, wrongType)
	case "no-such-motor":
		refuse(command{mvp, 0, 3, 1000}, invalidValue)
	case "retried-move":
		timeOut(m.Address, command{mvp, 1, 0, 4000})
		b.exchange(m, command{mvp, 1, 0, 4000})
	case "eeprom-wear":
		b.exchange(m, command{11, 0, 2, 0})
	case "heartbeat-expired":
		number := map[bool]int{false: 68, true: 82}[b.CAN]
		b.answer(b.ask(m.Address, command{ggp, number, 0, 0}), m.Address, ok, ggp, 1000)
		b.wait(1500 * time.Millisecond)
		b.exchange(m, poll)
	case "module-reset":
		b.exchange(m, command{ggp, 132, 0, 0})
		timeOut(m.Address, poll)
		m.bootedAt = b.now
		b.exchange(m, command{ggp, 132, 0, 0})
	case "drive-fault":
		b.answer(b.ask(m.Address, command{gap, 208, 0, 0}), m.Address, ok, gap, 0x06)
	}
}
