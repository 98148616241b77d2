package command

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

func (w *mistakes) describeMistake(rule *findings.Rule, r *dissect.Row) string {
	p := r.Quantity
	switch rule {
	case noSuchMotor:
		return fmt.Sprintf("it has %s, counted from 0", text.Count(r.Model.Motors, "motor"))
	case readOnly:
		return p.Name + " can only be read"
	case outOfRange:
		return describeRange(p)
	case w.unknownParameter:
		return "it has no " + r.ParameterName()
	}
	return reasonFor(r)
}

func describeRange(p *dissect.Parameter) string {
	if p.HasGaps() {
		return p.Name + " is one of " + p.Range()
	}
	return p.Name + " runs from " + p.Range()
}

func reasonFor(r *dissect.Row) string {
	hasList := r.Model != nil && r.Model.Commands != nil && r.Opcode < decode.StopApplication
	switch status := r.Answer.Status; {
	case hasList && !slices.Contains(r.Model.Commands, r.Opcode):
		return "its manual does not list this command"
	case status == decode.InvalidCommand:
		return "its firmware lacks this command"
	case status == decode.WrongType:
		return "it has no such parameter or type, or cannot use it so"
	case status == decode.InvalidValue:
		return "the value or the motor number is out of range"
	case status == decode.EEPROMLocked:
		return "SGP 73, 0, 4321 unlocks it"
	case status == decode.NotAvailable:
		return "the command may be for stored programs only, or not for this mode"
	default:
		return "the manuals do not list it"
	}
}

func lookUp(t *findings.Tally) string {
	if t.Module != nil && t.Module.Model != nil {
		return "`tmclsniff modules " + t.Module.Model.Name + "` lists its parameters."
	}
	return "Name the module with --module for a closer reason."
}

func (w *mistakes) sayRefusal(t *findings.Tally) (findings.Phrase, string) {
	remedy := "Correct the commands, and make the host check that each status is 100. " + lookUp(t)
	if t.Traits&lacksRequest != 0 {
		remedy = "To see the request, turn on the host's debug logging, " +
			"in PyTrinamic with logging.basicConfig(level=logging.DEBUG), or tap both directions. " + remedy
	}
	return findings.Say("%s refused commands (%v): %v. %v", t.Title(), t.Seen("request"), t.AllDetails(), w.refused.effect(t.Module)), remedy
}

func (w *mistakes) sayUnknownParameter(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s refused parameters that it does not have (%v): %v. %v", t.Title(), t.Seen("request"), t.AllDetails(), w.refused.effect(t.Module)),
		"The host may have been written for another model. " + lookUp(t)
}

var decimalStatus = &findings.Rule{Code: "refused", ExplainedBy: inBootloader, Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s answered with a status that no manual lists (%v): %v. "+
			"Its firmware is probably not Trinamic's, and has 64 where 0x64, which is 100, was meant. "+
			"It may then have carried the commands out, but a host takes them as refused.", t.Title(), t.Seen("request"), t.AllDetails()),
		findings.NotTheWiring + "Have the firmware answer status 100, in decimal."
}}

var outOfRange = &findings.Rule{Code: "out-of-range", Say: func(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("%s was sent values outside their documented range (%v): %v.", t.Title(), t.Seen("request"), t.AllDetails())
	if t.Traits&wasAccepted != 0 {
		message = message.Then(" A module that accepts such a value may keep only its low bits, so a motor may run at another speed or the other way.")
	}
	return message, "Keep the values in range, and check their units. " + lookUp(t)
}}

var readOnly = &findings.Rule{Code: "read-only", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s was told to set what can only be read (%v): %v.", t.Title(), t.Seen("request"), t.AllDetails()),
		"Check the parameter numbers: the host may have been written for another model. " + lookUp(t)
}}

var noSuchMotor = &findings.Rule{Code: "no-such-motor", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s was sent commands for a motor that it lacks (%v): %v.", t.Title(), t.Seen("request"), t.AllDetails()),
		"Motors count from 0. Check too that the host does not mix up the motor number with the address or the type."
}}
