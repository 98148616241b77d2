package findings

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

type wireState struct {
	damagedFrames, shortFrames, clipped int64
	impliedHost                         byte // what would complete the latest headless reply
	hostsDiffer                         bool
	modbusBytes                         int64
	unmatched                           []byte // noise that may begin a Modbus frame
	foreignIDs                          []int
	heartbeats                          [128]int64 // the first frame of each CANopen node
}

func watchWire(b *bus) {
	b.onRow(decode.Damaged, b.damaged)
	b.onRow(decode.Noise, b.noise)
	b.onRow(decode.Echo, b.echo)
	b.onRow(decode.Foreign, b.foreign)
	b.onRow(decode.Error, b.canError)
}

// damaged names the cause of a broken frame, if undoing it makes the checksum fit.
func (b *bus) damaged(r *dissect.Row) {
	if r.Form == decode.ASCII {
		b.hit(badLine, r.Address, r).note(0, func() string { return string(text.AppendQuoted(nil, r.Raw)) })
		return
	}
	if b.isModbus(r) {
		return
	}
	b.damagedFrames++
	short := len(r.Raw) < decode.FrameSize
	var t *tally
	switch {
	case r.Meant == decode.Reply && b.previous.restarts && short:
		return // the restart may cut its own reply
	case r.Meant == decode.Reply && lacksStart(r):
		b.clipped++
		t = b.tally(clippedReply, r.Address, r.N)
		t.note(0, func() string {
			return fmt.Sprintf("% X", []byte{byte(r.Host), byte(r.Address)}[:decode.FrameSize-len(r.Raw)])
		})
	case r.Meant == decode.Reply && b.replies == 0 && len(r.Raw) == decode.FrameSize-1 && r.Raw[0] == byte(r.Address) && r.Raw[2] == byte(r.Opcode):
		t = b.tally(headless, r.Address, r.N)
		host := r.Raw[7] - decode.Checksum(r.Raw[:7])
		b.hostsDiffer, b.impliedHost = b.hostsDiffer || t.count > 1 && host != b.impliedHost, host
	case r.Edge && (!lacksFlowControl(r.Raw) || b.count(flowControl) == 0) && b.rows > 1 && !b.hostChecksumWrong():
		b.damagedFrames--
		return
	default:
		t = b.portDamage(r)
	}
	if short {
		b.shortFrames++
	}
	if t == nil {
		t = b.tally(brokenReply, r.Address, r.N)
		t.note(0, func() string { return string(r.Meaning) })
	}
	// A lone proof among much random damage is chance, and is not shown as a cause.
	if cause := t.concluded().rule; cause != nil && cause != collidingReplies {
		mark(r, cause)
	} else {
		mark(r, t.rule)
	}
}

func lacksStart(r *dissect.Row) bool {
	missing := decode.FrameSize - len(r.Raw)
	if missing != 1 && missing != 2 || r.Raw[2-missing] != byte(r.Status) || r.Raw[3-missing] != byte(r.Opcode) || missing == 1 && r.Raw[0] != byte(r.Address) {
		return false
	}
	last := len(r.Raw) - 1
	return decode.Checksum(r.Raw[:last])+byte(r.Host)+byte((missing-1)*r.Address) == r.Raw[last]
}

func (b *bus) noise(r *dissect.Row) {
	raw := r.Raw
	isModem := bytes.HasPrefix(bytes.TrimLeft(raw, "\r\n+"), []byte("AT")) && text.IsText(raw)
	switch {
	case b.isHexText(r), b.isModbus(r), b.isLineEnd(r):
	case r.Edge && !isModem, b.previous.restarts && len(raw) < decode.FrameSize:
	case len(raw) <= 2 && uart.IsGlitch(raw[0]) && uart.IsGlitch(raw[len(raw)-1]):
		t := b.hit(turnaroundGlitch, decode.None, r)
		t.amount += int64(len(raw))
		t.note(int64(raw[0]), func() string { return fmt.Sprintf("%02X", raw[0]) })
	case len(raw) > 2 && text.IsText(raw):
		t := b.hit(strayText, decode.None, r)
		t.amount += int64(len(raw))
		t.note(0, func() string { return string(text.AppendQuoted(nil, raw[:min(len(raw), 24)])) })
	default:
		b.hit(strayBytes, decode.None, r).amount += int64(len(raw))
	}
}

// isModbus reports whether the row's bytes are part of Modbus RTU frames. A
// frame may be split over rows, so what is left over is kept for the next.
func (b *bus) isModbus(r *dissect.Row) bool {
	if b.previous.kind != decode.Noise && b.previous.kind != decode.Damaged || len(b.unmatched) > 256 {
		b.unmatched = b.unmatched[:0]
	}
	b.unmatched = append(b.unmatched, r.Raw...)
	rest := b.unmatched
	for n := modbusLength(rest); n > 0; n = modbusLength(rest) {
		rest = rest[n:]
	}
	matched := len(b.unmatched) - len(rest)
	b.unmatched = append(b.unmatched[:0], rest...)
	if b.modbusBytes += int64(matched); matched == 0 {
		return false
	}
	b.hit(modbus, decode.None, r)
	return true
}

// modbusLength returns the length of the Modbus RTU frame that b begins with, or 0.
func modbusLength(b []byte) int {
	if len(b) < 4 || b[0] > 247 || b[1]&0x7f == 0 || b[1]&0x7f > 43 {
		return 0
	}
	crc := uint16(0xffff)
	for i, c := range b {
		crc ^= uint16(c)
		for range 8 {
			crc = crc>>1 ^ 0xa001*(crc&1)
		}
		if crc == 0 && i >= 3 {
			for i+1 < len(b) && b[i+1] == 0 { // a CRC that ends in 00 fits one byte early
				i++
			}
			return i + 1
		}
	}
	return 0
}

func (b *bus) echo(r *dissect.Row) {
	if r.Form == decode.Binary { // in ASCII mode the module is meant to echo
		b.hit(adapterEcho, decode.None, r)
	}
}

func (b *bus) foreign(r *dissect.Row) {
	const heartbeat = 0x700
	id := int(r.CAN.ID)
	b.hit(otherNodes, decode.None, r)
	if len(b.foreignIDs) < 64 && !slices.Contains(b.foreignIDs, id) {
		b.foreignIDs = append(b.foreignIDs, id)
	}
	if node := id - heartbeat; node > 0 && node < 128 && len(r.Raw) == 1 && !r.CAN.Extended && b.heartbeats[node] == 0 &&
		slices.Contains([]byte{0, 4, 5, 0x7f}, r.Raw[0]&0x7f) {
		b.heartbeats[node] = r.N
	}
}

func (b *bus) canError(r *dissect.Row) {
	t := b.hit(canErrors, decode.None, r)
	t.note(int64(r.CAN.ID), func() string { return string(bytes.TrimPrefix(r.Meaning, []byte("CAN error: "))) })
}

const checkWiring = "Check the termination at both ends, the bias resistors and the common ground, and keep the cable away from motor wires."

var brokenReply = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		// Two modules that answer at once garble each other, and only each other.
		if m := t.counts(); m.Damaged >= 4 && 5*m.Damaged >= 4*m.Requests && 10*t.count >= 9*t.bus.damagedFrames && t.bus.replies-m.Answers >= 4 && 2*t.bus.shortFrames < t.count {
			return t.as(collidingReplies)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		first := ""
		if t.first() != "" {
			first = " The first: " + t.first()
		}
		remedy := "The host must check each checksum and ask again. " + checkWiring
		if t.count >= 4 && t.counts().Answers == 0 && t.bus.brokenRequests == 0 {
			remedy = "No reply is intact, though every request is, so two modules may have this address: unplug one and see if something still answers. " + checkWiring
		}
		return "Replies from " + t.who() + " arrived broken (" + t.share(t.counts().Answers+t.count, "reply") + "), so their values cannot be used." + first, remedy
	}}

var misheard = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		if t.bus.count(lineEndAppended) > 0 {
			return key{}
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return t.subject() + " answered status 1, wrong checksum, to requests that were intact here (" + t.share(t.counts().Requests, "request") +
				"), and did not carry them out. They were damaged on the way, or stray bytes had put the module out of step.",
			"Leave 5 ms of silence after an error, so that the module drops any partial frame. " + checkWiring
	}}

var badLine = &rule{code: "refused", explain: func(t *tally) (string, string) {
	return "The host sent " + t.who() + " ASCII lines that are no valid command (" + t.seen("line") + "): " + t.first() + ".",
		"Write the address letter, the mnemonic and all its operands, as in AMVP ABS, 0, 50000."
}}

var clippedReply = &rule{code: "clipped-reply",
	conclude: func(t *tally) key {
		if total := t.bus.clipped; 3*total <= t.bus.shortFrames || total == 1 && t.bus.damagedFrames > 3 {
			return t.as(brokenReply)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "Replies from " + t.who() + " lack their start (" + t.share(t.counts().Answers+t.count, "reply") + "): the checksum fits with " + cmp.Or(t.first(), fmt.Sprintf("%02X", t.bus.impliedHost)) +
				" put in front. The module answers before the host has released the line.",
			"Raise the telegram pause time (global parameter 75), for example with SGP 75, 0, 15; or use an adapter with automatic direction control."
	}}

// headless holds replies that lack a host address which no intact reply has
// shown. Some byte always completes a checksum, so it must be the same each time.
var headless = &rule{conclude: func(t *tally) key {
	if t.count < 2 || t.bus.hostsDiffer {
		return t.as(brokenReply)
	}
	return t.as(clippedReply)
}}

var turnaroundGlitch = &rule{code: "turnaround-glitch",
	conclude: func(t *tally) key {
		if k := unlessHostChecksum(t); k.rule == nil || t.bus.count(strayBytes) <= t.count {
			return k
		}
		return ofBus(strayBytes)
	},
	explain: func(t *tally) (string, string) {
		return "Stray bytes (" + t.detail() + ") appear between frames, where the direction changes (" + t.seen("time") +
				"). The line floats while no driver is on. The frames themselves are intact, but a host that counts nine bytes falls out of step.",
			"Fit bias resistors (A to the supply and B to ground, about 680 ohms each), and check the timing of the driver enable."
	}}

var strayText = &rule{code: "noise", explain: func(t *tally) (string, string) {
	message := "Text that is not TMCL was on the bus (" + text.Count(t.amount, "byte") + t.where() + "): " + t.first() +
		". Something else probably has the port open, such as ModemManager, a login console or a terminal."
	if t.bus.outOfStep > 0 {
		message += " It put the module out of step, which answered status 1."
	}
	return message, "Find the program with `sudo fuser -v` on the host's port, and stop it. A udev rule with ID_MM_DEVICE_IGNORE=1 keeps ModemManager away."
}}

var strayBytes = &rule{code: "noise", conclude: unlessHostChecksum, explain: func(t *tally) (string, string) {
	message := "Bytes that belong to no frame were heard (" + text.Count(max(t.amount, t.count), "byte") + " in " + t.seen("run") + "). They may be interference, or frames broken beyond recognition."
	if t.bus.outOfStep > 0 {
		message += " A module answered status 1 after them."
	}
	return message, checkWiring
}}

var canErrors = &rule{code: "can-error", explain: func(t *tally) (string, string) {
	return "The CAN controller reported errors (" + t.seen("error frame") + "): " + t.detail() + ".",
		"With no acknowledgement, no other node is powered or has this bit rate. Otherwise check for 120 ohms at both ends, and that all nodes have one bit rate."
}}

var adapterEcho = &rule{code: "echo", explain: func(t *tally) (string, string) {
	return "Requests come back before their replies (" + t.share(t.bus.requests, "request") + "). That is the adapter echoing what the host sends, not a retry.",
		"The host must discard the 9 echoed bytes before it reads the reply; or turn the adapter's echo off."
}}

var modbus = &rule{code: "foreign-traffic", explain: func(t *tally) (string, string) {
	return "Modbus RTU shares this bus (" + text.Count(t.bus.modbusBytes, "byte") + " with valid CRCs" + t.where() + ").",
		"Leave at least 5 ms of silence before each TMCL request, so that modules drop the Modbus bytes."
}}

var otherNodes = &rule{code: "foreign-traffic", explain: func(t *tally) (string, string) {
	ids := t.bus.foreignIDs
	return "Other nodes share this bus: " + text.Count(t.count, "frame") + " on " + text.Count(len(ids), "other ID") + " (" + numbers(ids, "0x%X") + ")" + t.where() +
			". They are not TMCL, and are neither paired nor called unanswered.",
		"A host must take only frames on the reply ID as replies. If one of these IDs is a TMCL module, name it with --can-id."
}}
