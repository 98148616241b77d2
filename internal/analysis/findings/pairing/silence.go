package pairing

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// silenceRules are about requests that draw no reply.
type silenceRules struct {
	// These two are counted. Only the whole capture shows which of the others they are.
	missed, splitRequest *findings.Rule

	noReply, silentAddress, addressScan, canopenFirmware *findings.Rule
}

func (w *detector) watchSilences() {
	away := []findings.Cause{findings.Bootloader, findings.Restart, findings.BlankReply}
	unintelligible := []findings.Cause{findings.LineEnds, findings.BrokenRequests, findings.SplitRequests}
	dropped := []findings.Cause{findings.DroppedPackets}

	w.missed = &findings.Rule{Code: "no-reply", Provisional: true, ExplainedBy: slices.Concat(away, unintelligible), Conclude: w.concludeSilence}
	w.splitRequest = &findings.Rule{Code: "split-request", Provisional: true, ExplainedBy: away, Conclude: w.concludeSplits, Say: w.saySplits}
	w.noReply = &findings.Rule{Code: "no-reply", ExplainedBy: slices.Concat(unintelligible, dropped), Say: w.sayNoReply}
	w.silentAddress = &findings.Rule{Code: "silent-address", ExplainedBy: unintelligible, Say: w.saySilentAddress}
	w.addressScan = &findings.Rule{Code: "address-scan", ExplainedBy: unintelligible, Say: w.sayScan}
	w.canopenFirmware = &findings.Rule{Code: "canopen-firmware", ExplainedBy: unintelligible, Say: w.sayCANopen}
	w.OnConclusion(func(c *findings.Conclusion) {
		w.scan = w.findScan()
		w.weighSplits(c)
	})
}

func (w *detector) countMiss(m *module, r *dissect.Row) {
	rule := w.missed
	if m.mayNotBear(r.Pause) {
		rule = w.splitRequest
		s := of(&w.shown, w.Step.Module)
		s.longestPause = max(s.longestPause, r.Pause)
	}
	w.Hit(rule, w.OfAddress(r.Address)).Note(int64(r.Opcode), func() findings.Phrase { return findings.Words(r.Text) })
}

func (w *detector) concludeSilence(t *findings.Tally) (*findings.Rule, findings.Subject) {
	switch {
	case t.Module != nil && t.Module.IsAlias: // no reply is due there
		return nil, t.Subject
	case w.EverAnswered(t.Module) || t.Address() == decode.None:
		return w.noReply, t.Subject
	case w.isCANopenNode(t.Address()):
		return w.canopenFirmware, t.Subject
	case !of(&w.modules, t.Module).wrote && w.scan.covers(t):
		return w.addressScan, findings.WholeBus
	}
	return w.silentAddress, t.Subject
}

// answering returns the addresses of the modules that have replied.
func (w *detector) answering() (addresses []int) {
	for _, m := range w.Modules() {
		if w.Health(m).Answers > 0 {
			addresses = append(addresses, m.Address)
		}
	}
	return addresses
}

// ignoredCommands names the commands that a module missed, if it never answered
// them and went on answering others. Otherwise it returns "".
func (w *detector) ignoredCommands(t *findings.Tally) string {
	const leastAlike = 3 // fewer may be an accident
	if t.Count < leastAlike || t.More || t.Module == nil || t.Module.Answered.Frame < t.Frames[0].Frame {
		return ""
	}
	var names []string
	for _, d := range t.Details {
		if of(&w.modules, t.Module).answers[d.ID] {
			return ""
		}
		names = append(names, decode.Opcode(d.ID).String())
	}
	return text.List(names, "or")
}

func (w *detector) sayNoReply(t *findings.Tally) (findings.Phrase, string) {
	remedy := "Check the module's supply and connectors. " + findings.CheckWiring
	if w.CAN {
		remedy = "Check the module's supply and connectors, and for 120 ohms at both ends of the bus."
	}
	if commands := w.ignoredCommands(t); commands != "" {
		remedy = "It answers other commands and never " + commands + ", so look at its firmware or its settings, not at the wiring."
	}
	return findings.Say("%s missed replies (%v): %v. "+
			"The bytes cannot tell whether the request or the reply was lost, so the command may have been carried out.",
			t.Title(), t.Share(t.Health().Requests, "request"), t.AllDetails()),
		remedy + " If replies were suppressed (global parameter 255) before the capture began, " +
			"missing ones to commands that set something are normal."
}

func (w *detector) saySilentAddress(t *findings.Tally) (findings.Phrase, string) {
	address := "address (global parameter 66, 1 from the factory)"
	if w.CAN {
		address = "CAN ID (global parameter 71, 1 from the factory)"
	}
	message := findings.Say("Nothing answers at %s (0 of %s answered%v)", t.Who(), text.Count(t.Health().Requests, "request"), t.Where())
	if others := w.answering(); len(others) > 0 {
		return message.Then(", while %s answered. So the bus works, and either the host uses the wrong address or that module is off.",
				findings.Numbers(others, "%d")),
			"Check the address that the host uses against the module's " + address + ", then the module's power, wiring and rate."
	}
	message = message.Then(". The requests are well formed, and the bytes cannot tell why.")
	if w.CAN {
		return message, "Check the module's power, its " + address + ", its bit rate (1 Mbit/s from the factory) and the termination."
	}
	return message, "Check the module's power, its " + address + ", its baud rate (9600 from the factory), " +
		"the signal levels and A/B polarity, and that the tap hears the reply direction."
}
