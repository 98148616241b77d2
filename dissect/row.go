package dissect

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
)

// Row is a frame, or a request with its reply, and what it means.
type Row struct {
	*decode.Frame
	// Answer is the reply that this row shows: the frame itself, the reply
	// joined to it, or nil.
	Answer  *decode.Frame
	Elapsed time.Duration // since the first frame, if the frame has a time

	Module   string // the model's name, if known for certain
	Firmware string
	Model    *Model // nil if Module is unknown or not in the catalog
	roleTable

	Space       Space // what Number counts, if the command has one
	Number      int   // or decode.None
	Axis        int   // or decode.None
	Parameter   *Parameter
	chip        uint8  // the bank of a register
	Guessed     bool   // only Parameter's name counts, and it is a guess
	GuessedFrom string // the model that has that name
	// Quantity describes the value and the result: Parameter, or what a move
	// or rotation sets. It is nil unless the model is known.
	Quantity *Parameter
	Unit     string

	Labels   *Labels  // nil unless a machine file or a recording has some for the module
	UserUnit UserUnit // zero unless Labels gives one for the value and the result

	Text     []byte   // the request as the manuals write it
	Meaning  []byte   // the phrase for people
	Findings []string // finding codes, which a later stage adds
	meaningLead
}

// Intact reports whether the frame's fields are facts: it is TMCL, and not damaged.
func (r *Row) Intact() bool { return r.Kind >= decode.Request && r.Kind <= decode.Echo }

// Sent returns the request's value, signed unless it is known not to be.
func (r *Row) Sent() int64 { return r.number(r.Value) }

// Returned returns the reply's value like Sent, and whether there is one.
func (r *Row) Returned() (int64, bool) {
	if r.Answer == nil || !r.Answer.HasResult {
		return 0, false
	}
	return r.number(r.Answer.Result), true
}

// Accepted reports whether the module said that it carried the request out.
func (r *Row) Accepted() bool {
	if r.Answer == nil || !r.HasOperands || r.Stored {
		return false
	}
	return r.Answer.HasStatus && r.Answer.Status == decode.OK
}

// Observed returns the parameter's value as this exchange proves it: what was
// set and accepted, or read.
func (r *Row) Observed() (int64, bool) {
	if r.Space == 0 || !r.Accepted() {
		return 0, false
	}
	return r.carried()
}

// Bank returns the bank of a global parameter, a port or a register, or else 0.
func (r *Row) Bank() int {
	if r.Space == Global || r.Space == Port {
		return int(r.Motor)
	}
	return int(r.chip)
}

// wideNumber reads a 12-bit parameter number, whose high bits are in the motor byte.
func (r *Row) wideNumber() (number, axis int) {
	const axisBits = 4 // what is left of the motor byte
	number = int(r.Motor>>axisBits)<<narrowIndexBits | int(r.Type)
	axis = int(r.Motor & (1<<axisBits - 1))
	return number, axis
}

func (r *Row) unsigned() bool {
	return r.Quantity != nil && r.Quantity == r.Parameter && r.Quantity.Unsigned
}

func (r *Row) number(n int32) int64 {
	if r.unsigned() {
		return int64(uint32(n))
	}
	return int64(n)
}
