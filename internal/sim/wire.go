package sim

import (
	"encoding/binary"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

const (
	frameSize  = 9
	checksumAt = frameSize - 1

	serialBitsPerByte = 10
	canOverheadBits   = 47

	hostDelay   = 200 * time.Microsecond // before each request
	hostTimeout = 100 * time.Millisecond
	leastThink  = 300 // microseconds before a reply; the most is twice that
)

func (b *Bus) wait(d time.Duration) { b.now += d }

func (b *Bus) think() { b.wait(time.Duration(leastThink+b.random.IntN(leastThink)) * time.Microsecond) }

// put adds a frame to the bus, and returns its N, or 0 if the tap missed it.
func (b *Bus) put(f Frame) int {
	bits := serialBitsPerByte * len(f.Bytes)
	if b.CAN {
		bits = canOverheadBits + 8*len(f.Bytes)
	}
	b.wait(time.Duration(bits) * time.Second / time.Duration(b.Baud))
	f.Bytes = b.heard(f.Direction, f.Bytes)
	inaudible := len(f.Bytes) == 0 && f.Kind != "gap"
	if inaudible || b.unrecorded {
		return 0
	}
	b.count++
	f.N, f.Nanos = b.count, int64(b.now)
	b.queue = append(b.queue, f)
	return f.N
}

// fromHost returns a frame in the host's direction. The ID counts only on CAN.
func fromHost(kind string, id int, data []byte) Frame {
	return Frame{Kind: kind, Direction: capture.TX, CAN: capture.CANHeader{ID: uint32(id)}, Bytes: data}
}

// toHost returns a frame in the modules' direction.
func toHost(kind string, id int, data []byte) Frame {
	return Frame{Kind: kind, Direction: capture.RX, CAN: capture.CANHeader{ID: uint32(id)}, Bytes: data}
}

func (f Frame) answering(asked int) Frame {
	f.Answers = asked
	return f
}

// send adds a frame given in its serial form, and returns its N, or 0 if it was broken.
func (b *Bus) send(f Frame) int {
	if b.CAN {
		f.Bytes = f.Bytes[1:checksumAt]
	}
	spoil := b.spoil[f.Direction]
	b.spoil[f.Direction] = nil
	if b.Damage > 0 && b.random.Float64() < b.Damage {
		spoil = b.damage
	}
	if spoil == nil {
		return b.put(f)
	}
	f.Kind, f.Bytes, f.Answers = "damaged", spoil(f.Bytes), 0
	b.put(f)
	return 0
}

// pack returns the nine bytes of a serial frame.
func pack(first, second, third, fourth, value int) []byte {
	f := append(make([]byte, 0, frameSize), byte(first), byte(second), byte(third), byte(fourth))
	f = binary.BigEndian.AppendUint32(f, uint32(value))
	return append(f, sum(f))
}

func sum(f []byte) (total byte) {
	for _, c := range f[:checksumAt] {
		total += c
	}
	return total
}

// ask sends a request, and returns its N, or 0 if it was broken.
func (b *Bus) ask(address int, r device.Request) int {
	b.wait(b.Pause + hostDelay)
	data := pack(address, r.Opcode, r.Type, r.Motor, r.Value)
	if b.WrongSumsTo != 0 && address == b.WrongSumsTo {
		b.spoil[capture.TX] = sumWithoutAddress
	}
	n := b.send(fromHost("request", address, data))
	if b.lasting["echo"] {
		b.put(toHost("echo", address, data))
	}
	return n
}

// answer sends a module's reply to the request with this N and opcode, unless it is silence.
func (b *Bus) answer(asked, opcode int, reply device.Reply) {
	if reply.Silent() {
		return
	}
	b.think()
	if reply.Version != "" {
		text := []byte(reply.Version)
		if !b.CAN {
			text = append([]byte{byte(reply.Host)}, text...)
		}
		// The text has no checksum, so damage to it could not be seen.
		b.put(toHost("reply", reply.Host, text).answering(asked))
		return
	}
	data := pack(reply.Host, reply.Address, reply.Status, opcode, reply.Value)
	if stored := reply.Instruction; stored != nil {
		data = pack(reply.Host, stored.Opcode, stored.Type, stored.Motor, stored.Value)
	}
	if b.TwinAt != 0 && reply.Address == b.TwinAt {
		b.spoil[capture.RX] = b.collide
	}
	b.send(toHost("reply", reply.Host, data).answering(asked))
}

// announce sends a module's event as soon as it has come about and the bus is free.
func (b *Bus) announce(m *device.Module, event device.Event) {
	b.now = max(b.now, event.At)
	b.think()
	b.send(toHost("event", m.Host(), pack(m.Host(), m.Address(), device.Reached, device.RequestEvent, event.Mask)))
}

// download returns the requests that store a program from address 0.
func download(program []device.Request) []device.Request {
	requests := append([]device.Request{{Opcode: device.EnterDownload}}, program...)
	return append(requests, device.Request{Opcode: device.ExitDownload})
}
