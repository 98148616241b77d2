package command

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	mostBanks = 4

	// A 12-bit parameter number goes on in the high half of the motor byte.
	narrowNumberBits = 8
	wideMotorBits    = 4
)

// swapHint says what a mistaken request was meant to be, if it makes sense
// only with its first two arguments the other way round. Otherwise it returns "".
func swapHint(r *dissect.Row) string {
	var second string
	switch {
	case r.Space == dissect.Axis && swapsMotor(r):
		second = "motor"
	case (r.Space == dissect.Global || r.Space == dissect.Port) && swapsBank(r):
		second = "bank"
	default:
		return ""
	}
	meant := r.Instruction
	meant.Type, meant.Motor = r.Motor, r.Type
	return fmt.Sprintf("it names %s %d, so the %s and %[1]s arguments look swapped: %[4]s was probably meant",
		second, r.Motor, r.Space, meant)
}

func swapsMotor(r *dissect.Row) bool {
	motors := tmcl.MostMotors
	if r.Model != nil && r.Model.Motors > 0 {
		motors = r.Model.Motors
	}
	// Just one too many is a host that counts from 1.
	if int(r.Motor) <= motors || int(r.Type) >= motors {
		return false
	}
	mayHaveWideNumbers := r.Model == nil || r.Model.IndexBits > narrowNumberBits
	highBits, motor := r.Motor>>wideMotorBits, int(r.Motor%(1<<wideMotorBits))
	isKnownWide := r.Parameter != nil && r.Number > int(r.Type)
	// The wide numbers that are in use lie below 512.
	if mayHaveWideNumbers && motor < motors && (highBits == 1 || isKnownWide) {
		return false
	}
	return mayHaveSwapped(r, 0)
}

func swapsBank(r *dissect.Row) bool {
	return r.Motor >= mostBanks && r.Type < mostBanks && r.Quantity == nil && mayHaveSwapped(r, int(r.Type))
}

// mayHaveSwapped reports whether the module may have what the motor byte would
// name in a bank, for such a command.
func mayHaveSwapped(r *dissect.Row, bank int) bool {
	if r.Model == nil {
		return true
	}
	p := r.Model.Parameter(r.Space, bank, int(r.Motor))
	if p == nil {
		return false
	}
	return !setsValue(r) || !isReadOnly(p)
}
