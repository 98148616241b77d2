package dissect

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Role says what a parameter is for. Its String method gives the name that
// docs/modules.md lists, such as "actual-position", or "" if it has none.
type Role = role.Role

type (
	roleParts = role.PartsCarrier
	roleTable = role.TableCarrier
)

// Parameter describes a parameter, an I/O port or an interrupt.
type Parameter struct {
	Space    Space
	Bank     int
	Number   int
	Name     string
	Role     Role // what it is for, whatever its name and number
	Unsigned bool
	Unit     string // of the number on the wire, such as "rpm" or "0.1 V"
	Ranged   bool   // Min and Max are known
	Min, Max int64
	// Access is empty if unknown, or has R (read), W (write), E (can be stored
	// in the EEPROM), A (is stored whenever it is set) and X (as the manual prints it).
	Access   string
	Values   map[int64]string
	Bits     map[int]string
	Faults   uint32  // the bits that report a fault
	Warnings uint32  // and those that warn of one
	Fields   []Field // of a register, from the lowest bit up
	// Inferred lists the facts that only a sibling's sources give, by the keys
	// that module files use, such as "range" and "unit".
	Inferred []string

	provenance
	roleParts
	choices     []int64 // all that the range allows, in order; or nil
	scale       scale
	share       share
	fullScale   int64 // of a share, in mA; or 0
	divisor     int   // the axis parameter that divides the clock, or None
	rampDivisor int   // and the one that divides it again for an acceleration
	unitWhile   int   // the unit holds while this axis parameter, if not None,
	unitValue   int64 // has this value
}

// Allows reports whether a value is within the range, or the range is unknown
// or inferred. Some ranges have gaps: they allow only the named values.
func (p *Parameter) Allows(value int64) bool {
	isWithin := value >= p.Min && value <= p.Max
	if p.choices != nil {
		isWithin = slices.Contains(p.choices, value)
	}
	return !p.Ranged || isWithin || p.infers("range")
}

func (p *Parameter) parts() *role.Parts { return role.PartsOf(&p.roleParts) }

func (p *Parameter) place() role.Place { return placeOf(p.Space, p.Bank, p.Number) }

func placeOf(space Space, bank, number int) role.Place {
	return role.Place{Space: uint8(space), Bank: uint8(bank), Number: uint16(number)}
}

func blankParameter(space Space, bank, number int) Parameter {
	return Parameter{
		Space: space, Bank: bank, Number: number,
		divisor: decode.None, rampDivisor: decode.None, unitWhile: decode.None,
	}
}

// settle completes the parameters once a model has them all.
func (m *Model) settle() {
	if m.family {
		return
	}
	m.takeTables()
	if m.builtIn { // a user's entry says so itself, with unit_while
		m.followUnitMode()
	}
	m.gatherScales()
	m.watched = map[int]bool{}
	for _, p := range m.parameters {
		for _, number := range [...]int{p.divisor, p.rampDivisor, p.unitWhile} {
			if number != decode.None {
				m.watched[number] = true
			}
		}
		if p.Space == Axis && (p.Role == role.Microsteps || p.Role == role.FullSteps) {
			m.watched[p.Number] = true
		}
	}
}
