package findings

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Rule is one way in which a bus or a machine can be wrong. Several may share a code.
type Rule struct {
	Code string
	// Say words a tally of its hits. If it is nil, the message is the first hit's story.
	Say func(*Tally) (message Phrase, remedy string)
	// Conclude, if set, says what the whole capture makes of the hits: they may
	// count for another rule or subject. With a nil rule they prove nothing.
	Conclude func(*Tally) (*Rule, Subject)

	// ExplainedBy lists the causes of which its hits are only symptoms.
	ExplainedBy []Cause
	// Shows is the cause that its own hits are, for their subject.
	Shows Cause

	// Provisional means that [Bus.Withdraw] may take one of the latest hits back.
	Provisional bool
	// IsNote, if set, may say that the hits are no fault, whatever the severity of the code.
	IsNote func(*Tally) bool
}

// Subject is whom a finding is about: a bus, an address, a module or an axis.
type Subject struct {
	Module  *machine.Module
	Axis    *machine.Axis // nil unless it is about one
	address int           // where no module is known
}

// WholeBus is the subject of what concerns no one address.
var WholeBus = Subject{address: decode.None}

// OfModule returns a module as a subject.
func OfModule(m *machine.Module) Subject { return Subject{Module: m} }

// OfAxis returns an axis as a subject.
func OfAxis(a *machine.Axis) Subject { return Subject{Module: a.Module, Axis: a} }

// OfAddress returns whoever has an address.
func (b *Bus) OfAddress(address int) Subject {
	if m := b.At(address); m != nil {
		return OfModule(m)
	}
	return Subject{address: address}
}

// Address returns the subject's address, or decode.None.
func (s Subject) Address() int {
	if s.Module != nil {
		return s.Module.Address
	}
	return s.address
}

// includes reports whether another subject is this one, or a part of it.
func (s Subject) includes(other Subject) bool {
	return s == WholeBus || s == other || other.Module != nil && s == OfModule(other.Module)
}

// key is a rule and whom it is about.
type key struct {
	rule    *Rule
	subject Subject
}
