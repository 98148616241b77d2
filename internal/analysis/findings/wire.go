package findings

import (
	"bytes"
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

// wire watches for broken frames, and for bytes between frames.
type wire struct {
	*bus
	damagedFrames int64
	shortFrames   int64 // those of them that lack bytes
	clipped       int64 // replies that lack their start
	impliedHost   byte  // what would complete the latest headless reply
	hostsDiffer   bool  // and it is not always the same
	modbus        modbusFrames
}

func watchWire(b *bus) {
	w := &wire{bus: b}
	b.wire = w
	b.onRow(decode.Damaged, w.damaged)
	b.onRow(decode.Noise, w.noise)
	b.onRow(decode.Echo, w.echo)
	b.onRow(decode.Error, w.canError)
}

// damaged names the cause of a broken frame, if undoing it makes the checksum fit.
func (w *wire) damaged(r *dissect.Row) {
	if r.Form == decode.ASCII {
		w.hit(badLine, r.Address, r).note(0, func() string { return string(text.AppendQuoted(nil, r.Raw)) })
		return
	}
	if w.takeModbus(r) {
		return
	}
	w.damagedFrames++
	isReply := r.Meant == decode.Reply
	isShort := len(r.Raw) < decode.FrameSize
	var t *tally
	switch {
	case isReply && isShort && w.previous.restarts:
		return // the restart may cut its own reply
	case isReply && lacksStart(r):
		t = w.countClipped(r)
	case isReply && w.replies == 0 && lacksHost(r):
		t = w.countHeadless(r)
	case w.isCutByEdge(r):
		w.damagedFrames--
		return
	default:
		t = w.port.damage(r)
	}
	if isShort {
		w.shortFrames++
	}
	if t == nil {
		t = w.tally(brokenReply, r.Address, r.N)
		t.note(0, func() string { return string(r.Meaning) })
		if isShort {
			t.amount++
		}
	}
	// A lone proof among much random damage is chance, and is not shown as a cause.
	cause := t.concluded().rule
	if cause == nil || cause == collidingReplies {
		cause = t.rule
	}
	mark(r, cause)
}

// replyStart returns the two addresses that a reply should begin with.
func replyStart(r *dissect.Row) [2]byte { return [2]byte{byte(r.Host), byte(r.Address)} }

// lacksStart reports whether a reply is whole once one or both addresses are put in front.
func lacksStart(r *dissect.Row) bool {
	start := replyStart(r)
	missing := decode.FrameSize - len(r.Raw)
	if missing < 1 || missing > len(start) {
		return false
	}
	var whole [decode.FrameSize]byte
	copy(whole[:], start[:missing])
	copy(whole[missing:], r.Raw)
	header := []byte{byte(r.Host), byte(r.Address), byte(r.Status), byte(r.Opcode)}
	return bytes.HasPrefix(whole[:], header) && serialframe.Sums(whole[:])
}

// lacksHost reports whether a reply looks whole but for the host's address.
func lacksHost(r *dissect.Row) bool {
	if len(r.Raw) != decode.FrameSize-1 {
		return false
	}
	return r.Raw[replyAddressAt] == byte(r.Address) && r.Raw[replyOpcodeAt] == byte(r.Opcode)
}

func (w *wire) countClipped(r *dissect.Row) *tally {
	w.clipped++
	t := w.tally(clippedReply, r.Address, r.N)
	t.note(0, func() string {
		start := replyStart(r)
		missing := decode.FrameSize - len(r.Raw)
		return fmt.Sprintf("% X", start[:missing])
	})
	return t
}

func (w *wire) countHeadless(r *dissect.Row) *tally {
	t := w.tally(headless, r.Address, r.N)
	host := checksumDeficit(r.Raw)
	if t.count > 1 && host != w.impliedHost {
		w.hostsDiffer = true
	}
	w.impliedHost = host
	return t
}

// isCutByEdge reports whether a frame is short only because the capture stops
// there, and not from a fault that has shown before.
func (w *wire) isCutByEdge(r *dissect.Row) bool {
	if !r.Edge || w.rows <= 1 {
		return false
	}
	swallowedAgain := w.count(flowControl) > 0 && lacksFlowControl(r.Raw)
	return !swallowedAgain && !w.port.hostChecksumWrong()
}

// clippingIsChance reports whether the replies that lack their start are what
// random damage would give: it takes bytes from anywhere in a frame.
func (w *wire) clippingIsChance() bool {
	const fewFrames = 3
	mostLackOtherBytes := 3*w.clipped <= w.shortFrames
	isOneOfMany := w.clipped == 1 && w.damagedFrames > fewFrames
	return mostLackOtherBytes || isOneOfMany
}

// minCollisions is how many replies it takes to show that one address is unlike the others.
const minCollisions = 4

// repliesCollide reports whether an address's broken replies look like two
// modules that answer at once. Those garble each other, and only each other.
func (w *wire) repliesCollide(broken *tally) bool {
	m := broken.counts()
	// The two may agree now and then, and the wire may add damage of its own.
	mostAreBroken := m.Damaged >= minCollisions && 5*m.Damaged >= 4*m.Requests
	mostKeepTheirLength := 2*broken.amount < broken.count
	if !mostAreBroken || !mostKeepTheirLength {
		return false
	}
	othersIntact := w.replies - m.Answers
	othersBroken := w.damagedFrames - w.port.brokenRequests - broken.count
	othersAnswerWell := othersIntact >= minCollisions && 10*othersBroken <= broken.count
	// A line that breaks one reply in four may break a few in a row, but not many.
	lineCannotExplainIt := broken.count >= 2*minCollisions && othersIntact >= max(minCollisions, 3*othersBroken)
	return othersAnswerWell || lineCannotExplainIt
}

// maxGlitch is the most bytes that one change of direction leaves.
const maxGlitch = 2

func (w *wire) noise(r *dissect.Row) {
	if w.port.takeHexText(r) || w.takeModbus(r) || w.port.takeLineEnd(r) || w.addressing.takeBlankReply(r) {
		return
	}
	raw := r.Raw
	cutByEdge := r.Edge && !isModemCommand(raw)
	cutByRestart := w.previous.restarts && len(raw) < decode.FrameSize
	if cutByEdge || cutByRestart {
		return
	}
	var t *tally
	switch {
	case len(raw) <= maxGlitch && uart.IsGlitch(raw[0]) && uart.IsGlitch(raw[len(raw)-1]):
		t = w.hit(turnaroundGlitch, decode.None, r)
		t.note(int64(raw[0]), func() string { return fmt.Sprintf("%02X", raw[0]) })
	case len(raw) > maxGlitch && text.IsText(raw):
		const mostQuoted = 24
		t = w.hit(strayText, decode.None, r)
		t.note(0, func() string { return quoteStart(raw, mostQuoted) })
	default:
		t = w.hit(strayBytes, decode.None, r)
	}
	t.amount += int64(len(raw))
}

func isModemCommand(raw []byte) bool {
	command := bytes.TrimLeft(raw, "\r\n+")
	return bytes.HasPrefix(command, []byte("AT")) && text.IsText(raw)
}

func quoteStart(raw []byte, most int) string {
	return string(text.AppendQuoted(nil, raw[:min(len(raw), most)]))
}

func (w *wire) echo(r *dissect.Row) {
	if r.Form == decode.Binary { // in ASCII mode the module is meant to echo
		w.hit(adapterEcho, decode.None, r)
	}
}

func (w *wire) canError(r *dissect.Row) {
	if !canframe.IsFault(r.CAN.ID, r.Raw) {
		return
	}
	t := w.hit(canErrors, decode.None, r)
	t.note(int64(r.CAN.ID), func() string { return string(bytes.TrimPrefix(r.Meaning, []byte("CAN error: "))) })
}
