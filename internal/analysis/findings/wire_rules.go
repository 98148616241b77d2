package findings

import (
	"cmp"
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const checkWiring = "Check the termination at both ends, the bias resistors and the common ground, " +
	"and keep the cable away from motor wires."

// brokenReply keeps in its amount how many of the replies were short.
var brokenReply = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		if t.bus.wire.repliesCollide(t) {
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
		noneIsIntact := t.count >= minCollisions && t.counts().Answers == 0
		if noneIsIntact && t.bus.port.brokenRequests == 0 {
			remedy = "No reply is intact, though every request is, so two modules may have this address: " +
				"unplug one and see if something still answers. " + checkWiring
		}
		share := t.share(t.counts().Answers+t.count, "reply")
		if mistake := t.bus.port.miscalculation(); mistake != "" {
			return "Replies from " + t.who() + " " + mistake + " (" + share + "). Its firmware is probably not Trinamic's.",
				mendFirmware + "Have the firmware end each reply with the sum of its first 8 bytes, modulo 256."
		}
		return "Replies from " + t.who() + " arrived broken (" + share + "), so their values cannot be used." + first,
			remedy
	}}

var misheard = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		if t.bus.count(lineEndAppended) > 0 {
			return key{}
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return t.subject() + " answered status 1, wrong checksum, to requests that were intact here (" +
				t.share(t.counts().Requests, "request") + "), and did not carry them out. " +
				"They were damaged on the way, or stray bytes had put the module out of step.",
			"Leave 5 ms of silence after an error, so that the module drops any partial frame. " + checkWiring
	}}

var badLine = &rule{code: "refused", explain: func(t *tally) (string, string) {
	return "The host sent " + t.who() + " ASCII lines that are no valid command (" + t.seen("line") +
			"): " + t.first() + ".",
		"Write the address letter, the mnemonic and all its operands, as in AMVP ABS, 0, 50000."
}}

var clippedReply = &rule{code: "clipped-reply",
	conclude: func(t *tally) key {
		if t.bus.wire.clippingIsChance() {
			return t.as(brokenReply)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		missing := cmp.Or(t.first(), fmt.Sprintf("%02X", t.bus.wire.impliedHost))
		return "Replies from " + t.who() + " lack their start (" + t.share(t.counts().Answers+t.count, "reply") +
				"): the checksum fits with " + missing + " put in front. " +
				"The module answers before the host has released the line.",
			"Raise the telegram pause time (global parameter 75), for example with SGP 75, 0, 15; " +
				"or use an adapter with automatic direction control."
	}}

// headless holds replies that lack a host address which no intact reply has
// shown. Some byte always completes a checksum, so it must be the same each time.
var headless = &rule{conclude: func(t *tally) key {
	isConsistent := t.count > 1 && !t.bus.wire.hostsDiffer
	if !isConsistent {
		return t.as(brokenReply)
	}
	return t.as(clippedReply)
}}

var turnaroundGlitch = &rule{code: "turnaround-glitch",
	conclude: func(t *tally) key {
		k := unlessHostChecksum(t)
		otherNoisePrevails := t.bus.count(strayBytes) > t.count
		if k.rule != nil && otherNoisePrevails {
			return ofBus(strayBytes)
		}
		return k
	},
	explain: func(t *tally) (string, string) {
		return "Stray bytes (" + t.detail() + ") appear between frames, where the direction changes (" +
				t.seen("time") + "). The line floats while no driver is on. " +
				"The frames themselves are intact, but a host that counts nine bytes falls out of step.",
			"Fit bias resistors (A to the supply and B to ground, about 680 ohms each), " +
				"and check the timing of the driver enable."
	}}

var strayText = &rule{code: "noise", explain: func(t *tally) (string, string) {
	message := "Text that is not TMCL was on the bus (" + text.Count(t.amount, "byte") + t.where() + "): " + t.first() +
		". Something else probably has the port open, such as ModemManager, a login console or a terminal."
	if t.bus.port.outOfStep > 0 {
		message += " It put the module out of step, which answered status 1."
	}
	return message,
		"Find the program with `sudo fuser -v` on the host's port, and stop it. " +
			"A udev rule with ID_MM_DEVICE_IGNORE=1 keeps ModemManager away."
}}

var strayBytes = &rule{code: "noise", conclude: unlessHostChecksum, explain: func(t *tally) (string, string) {
	message := "Bytes that belong to no frame were heard (" + text.Count(max(t.amount, t.count), "byte") +
		" in " + t.seen("run") + "). They may be interference, or frames broken beyond recognition."
	if t.bus.port.outOfStep > 0 {
		message += " A module answered status 1 after them."
	}
	return message, checkWiring
}}

var canErrors = &rule{code: "can-error", explain: func(t *tally) (string, string) {
	return "The CAN controller reported errors (" + t.seen("error frame") + "): " + t.detail() + ".",
		"With no acknowledgement, no other node is powered or has this bit rate. " +
			"Otherwise check for 120 ohms at both ends, and that all nodes have one bit rate."
}}

var adapterEcho = &rule{code: "echo", explain: func(t *tally) (string, string) {
	return "Requests come back before their replies (" + t.share(t.bus.requests, "request") + "). " +
			"That is the adapter echoing what the host sends, not a retry.",
		"The host must discard the 9 echoed bytes before it reads the reply; or turn the adapter's echo off."
}}
