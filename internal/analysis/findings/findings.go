// Package findings says what is wrong with a bus. It marks each row with what
// is known as it passes, and can at any time report the findings so far.
//
// A rule is one cause with its wording. Several rules may share a code.
package findings

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
)

// Finding is one thing that is wrong, or worth knowing, with its evidence.
// The root package exports it, so its fields are part of the promise.
type Finding struct {
	Code     string  `json:"code"`
	Severity string  `json:"severity"` // "error", "warning" or "note"
	Bus      string  `json:"bus,omitempty"`
	Address  *int    `json:"address,omitempty"` // nil if it concerns the whole bus
	Count    int64   `json:"count"`
	Frames   []int64 `json:"frames"` // the first few
	Message  string  `json:"message"`
	Remedy   string  `json:"remedy"`
}

// The severities.
const (
	Error   = "error"
	Warning = "warning"
	Note    = "note"
)

// Codes lists the finding codes, from the tap to the module, which puts a
// cause before its symptoms.
var Codes = []string{
	"baud-mismatch", "swapped-wires", "no-tmcl", "capture-gap", "one-way",
	"bad-checksum", "noise", "turnaround-glitch", "clipped-reply", "can-error", "echo", "foreign-traffic",
	"silent-address", "address-scan", "no-reply", "late-reply", "unexpected-reply", "duplicate-address", "reply-id-conflict", "canopen-firmware",
	"host-checksum", "hex-as-text", "port-not-raw", "byte-order", "overlap",
	"refused", "out-of-range", "unknown-parameter", "read-only", "no-such-motor", "retried-move", "eeprom-wear", "heartbeat-expired",
	"module-reset", "drive-fault",
}

// Severity returns the severity of a code.
func Severity(code string) string {
	switch code {
	case "baud-mismatch", "swapped-wires", "no-tmcl", "clipped-reply", "silent-address", "duplicate-address", "canopen-firmware",
		"host-checksum", "hex-as-text", "port-not-raw", "retried-move", "heartbeat-expired", "module-reset", "drive-fault":
		return Error
	case "one-way", "echo", "foreign-traffic", "address-scan":
		return Note
	}
	return Warning
}

// OfReply reports whether a code on an exchange belongs to its reply frame.
func OfReply(code string) bool {
	return code == "refused" || code == "bad-checksum" || code == "late-reply" || code == "module-reset" || code == "drive-fault"
}

// OnRows returns the code that rows carry where a report has this one, or "".
func OnRows(code string) string {
	switch code {
	case "silent-address", "address-scan", "canopen-firmware":
		return "no-reply"
	case "baud-mismatch", "swapped-wires", "no-tmcl":
		return "noise"
	case "one-way":
		return ""
	}
	return code
}

// Report returns the findings so far, worst first.
func (e *Engine) Report() []Finding {
	list := []Finding{}
	if len(e.buses) == 0 {
		return append(list, (&tally{key: key{rule: nothingHeard, address: decode.None}, bus: newBus(nil), count: 1}).finding())
	}
	for _, b := range e.buses {
		for _, t := range b.conclusions() {
			list = append(list, t.finding())
		}
	}
	severities := []string{Error, Warning, Note}
	slices.SortStableFunc(list, func(a, b Finding) int {
		return cmp.Or(slices.Index(severities, a.Severity)-slices.Index(severities, b.Severity), slices.Index(Codes, a.Code)-slices.Index(Codes, b.Code))
	})
	return list
}

// conclusions folds the tallies into those that the whole capture supports.
func (b *bus) conclusions() []*tally {
	var list []*tally
	folded := map[key]*tally{}
	whole := b.wholeBus()
	b.scanning = b.isScan()
	for _, t := range append(slices.Clone(b.order), whole...) {
		k := t.concluded()
		if t.count <= 0 || k.rule == nil || len(whole) > 0 && whole[0].rule.deaf && !k.rule.deaf && k.rule.code != captureGap.code {
			continue
		}
		into := folded[k]
		if into == nil {
			into = &tally{key: k, bus: b}
			folded[k], list = into, append(list, into)
		}
		into.absorb(t)
	}
	return list
}

func (t *tally) finding() Finding {
	f := Finding{Code: t.rule.code, Severity: Severity(t.rule.code), Bus: t.bus.Name, Count: t.count, Frames: append([]int64{}, t.frames...)}
	if address := t.address; address != decode.None {
		f.Address = &address
	}
	f.Message, f.Remedy = t.rule.explain(t)
	return f
}
