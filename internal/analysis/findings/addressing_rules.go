package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

var noReply = &rule{code: "no-reply",
	conclude: func(t *tally) key {
		b := t.bus
		mostEndInLineEnds := 2*b.count(lineEndAppended) > b.requests
		switch {
		case mostEndInLineEnds, b.port.checksumExplainsAll(), t.splitsExplainSilence():
			return key{}
		case t.everAnswered() || t.address() == decode.None:
			return t.key
		case b.CAN && b.neighbours.heartbeatOf(t.address()) != 0:
			return t.as(canopenFirmware)
		case !b.addressing.pairingOf(t.module).wrote && b.addressing.scan.covers(t):
			return ofBus(addressScan)
		}
		return t.as(silentAddress)
	},
	explain: func(t *tally) (string, string) {
		remedy := "Check the module's supply and connectors. " + checkWiring
		if t.bus.CAN {
			remedy = "Check the module's supply and connectors, and for 120 ohms at both ends of the bus."
		}
		if commands := t.ignoredCommands(); commands != "" {
			remedy = "It answers other commands and never " + commands + ", so look at its firmware or its settings, not at the wiring."
		}
		return t.subject() + " missed replies (" + t.share(t.counts().Requests, "request") + "): " + t.detail() +
				". The bytes cannot tell whether the request or the reply was lost, so the command may have been carried out.",
			remedy + " If replies were suppressed (global parameter 255) before the capture began, " +
				"missing ones to commands that set something are normal."
	}}

var silentAddress = &rule{code: "silent-address", explain: func(t *tally) (string, string) {
	b := t.bus
	change := "address (global parameter 66, 1 from the factory)"
	if b.CAN {
		change = "CAN ID (global parameter 71, 1 from the factory)"
	}
	requests := text.Count(t.counts().Requests, "request")
	message := fmt.Sprintf("Nothing answers at %s (0 of %s answered%s)", t.who(), requests, t.where())
	switch {
	case b.addressing.anyAnswered:
		return message + ", while " + numbers(b.addressing.answering(), "%d") + " answered. " +
				"So the bus works, and either the host uses the wrong address or that module is off.",
			"Check the address that the host uses against the module's " + change +
				", then the module's power, wiring and rate."
	case b.CAN:
		return message + ". The requests are well formed, and the bytes cannot tell why.",
			"Check the module's power, its " + change + ", its bit rate (1 Mbit/s from the factory) and the termination."
	}
	return message + ". The requests are well formed, and the bytes cannot tell why.",
		"Check the module's power, its " + change + ", its baud rate (9600 from the factory), " +
			"the signal levels and A/B polarity, and that the tap hears the reply direction."
}}

var addressScan = &rule{code: "address-scan", explain: func(t *tally) (string, string) {
	found := "None answered."
	if t.bus.addressing.anyAnswered {
		found = "These answered: " + numbers(t.bus.addressing.answering(), "%d") + "."
	}
	return "The host seems to be searching for modules: it tried " + text.Count(len(t.sources), "silent address") +
			" (" + numbers(t.sources, "%d") + ")" + t.where() + ". " + found,
		"Nothing, if the search is meant. If a module is missing from it, check that module's power and rate."
}}

var lateReply = &rule{code: "late-reply", explain: func(t *tally) (string, string) {
	times := ""
	if !t.bus.WireTimed {
		times = " The times are those of reads, not of the wire."
	}
	return t.subject() + " answered late (" + t.seen("reply") + "): " + t.first() +
			". It was not lost, and a host that takes it for the reply to its next request " +
			"is one reply behind from there on." + times,
		"Lengthen the host's timeout, above all for EEPROM stores, " +
			"and make it check the address and command of each reply."
}}

var overlap = &rule{code: "overlap", explain: func(t *tally) (string, string) {
	message := "The host sent requests while an earlier one was still waiting for its reply (" + t.seen("request") +
		"). Those replies did come. " +
		"Usually two threads or programs share the port, and each may read the other's reply."
	if t.bus.addressing.untimedOverlap {
		message += " With no times, the bytes cannot tell that from a timeout that is too short."
	}
	return message,
		"Hold one lock from sending a request until its reply is read, and let only one program open the port."
}}

var unexpectedReply = &rule{code: "unexpected-reply", explain: func(t *tally) (string, string) {
	return "Replies from " + t.who() + " answer no request that was heard (" + t.seen("reply") +
			"). The tap missed the requests, or a second host sent them, or the module answered twice.",
		"Check that the tap hears all that is sent, and that there is only one host."
}}

var extraReply = &rule{conclude: func(t *tally) key {
	// One spare reply among many is more likely the answer to a request that was missed.
	const leastRepeats = 3
	answered := t.counts().Answers
	keepsHappening := t.count >= leastRepeats && 20*t.count >= answered // to one request in twenty
	isCommon := 3*t.count >= answered
	if keepsHappening || isCommon {
		return t.as(duplicateAddress)
	}
	return t.as(unexpectedReply)
}}

func newAddress(t *tally) string {
	if t.bus.CAN {
		return "Connect one of them alone and give it a new ID with SGP 71, 0, <id>."
	}
	return "Connect one of them alone and give it a new address with SGP 66, 0, <address>."
}

var duplicateAddress = &rule{code: "duplicate-address", explain: func(t *tally) (string, string) {
	message := "Two modules answer on " + t.who() + " (" + t.share(t.counts().Answers, "request") + "). " +
		"Both obey every command."
	if t.bus.addressing.pairingOf(t.module).differed {
		message += " Their answers differ, so the host reads now one and now the other."
	}
	return message, newAddress(t)
}}

var collidingReplies = &rule{code: "duplicate-address", explain: func(t *tally) (string, string) {
	return "Nearly all replies from " + t.who() + " are broken (" + t.share(t.counts().Requests, "reply") +
			"), while other modules' are mostly intact. Probably two modules have this address and answer at once; " +
			"the bytes cannot tell that from one faulty transceiver.",
		"Unplug the module that should have this address: if something still answers, there are two. " + newAddress(t)
}}

var replyIDConflict = &rule{code: "reply-id-conflict", explain: func(t *tally) (string, string) {
	return t.subject() + " listens on an ID that replies use (" + t.seen("frame") + "). " +
			"It takes other modules' replies as commands, and a reply from module 1 reads as ROR.",
		"Give it another ID with SGP 71, 0, <id>, or move every module's replies to a free ID with SGP 70, 0, <id>."
}}
