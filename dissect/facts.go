package dissect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
)

// A family with documented_for is a table of facts. Siblings number their
// parameters alike but name them differently, and few have them all. So a
// table's entries wait, in slots of their own, until a model has all its
// entries, and then fill in what those leave open.

// waiting marks the slot of a table's entry.
const waiting slot = 1 << 31

// inferable lists the keys whose facts may be inferred, in the order of Parameter.Inferred.
var inferable = []string{"name", "signed", "unit", "range", "access", "values", "bits"}

// provenance says where the facts of an entry come from, by their keys.
type provenance struct {
	stated        []string // a file gave these, so no table does
	documented    []string // the model's own sources agree with the table on these
	documentedFor []string // in a table: the models whose sources give all of it
}

func (p *Parameter) infers(key string) bool { return slices.Contains(p.Inferred, key) }

// markInferred builds a new list, since entries share theirs with their heirs.
func (p *Parameter) markInferred(key string, inferred bool) {
	if p.infers(key) == inferred {
		return
	}
	var keys []string
	for _, other := range inferable {
		if other == key && inferred || other != key && p.infers(other) {
			keys = append(keys, other)
		}
	}
	p.Inferred = keys
}

func inferableKey(v yamlfile.Value) string {
	key := v.Text()
	if !slices.Contains(inferable, key) {
		v.Fail(fmt.Sprintf("%q is not a fact that can be inferred; those are %s", key, strings.Join(inferable, ", ")))
	}
	return key
}

// noteProvenance takes the keys that a file gives for an entry.
func (p *Parameter) noteProvenance(fields map[string]yamlfile.Value) {
	p.stated = slices.Clip(p.stated)
	for key := range fields {
		if !slices.Contains(p.stated, key) {
			p.stated = append(p.stated, key)
		}
		p.markInferred(key, false)
	}
	if v, ok := fields["documented"]; ok {
		p.documented = each(v, inferableKey)
		for _, key := range p.documented {
			p.markInferred(key, false)
		}
	}
	if v, ok := fields["inferred"]; ok {
		for _, key := range each(v, inferableKey) {
			p.markInferred(key, true)
		}
	}
}

// takeTables fills the model's entries in from the tables that it extends.
func (m *Model) takeTables() {
	var slots []slot
	for at := range m.parameters {
		if at&waiting != 0 {
			slots = append(slots, at)
		}
	}
	for _, at := range slots {
		facts := m.parameters[at]
		delete(m.parameters, at)
		at &^= waiting
		p := blankParameter(facts.Space, facts.Bank, facts.Number)
		if own := m.parameters[at]; own != nil {
			p = *own
		}
		p.fillIn(facts, slices.Contains(facts.documentedFor, m.Name))
		if p.Name != "" { // or else the model lacks the parameter
			m.parameters[at] = &p
		}
	}
}

func (p *Parameter) fillIn(facts *Parameter, isDocumented bool) {
	for _, key := range facts.stated {
		if slices.Contains(p.stated, key) {
			continue
		}
		p.take(key, facts)
		isOwn := isDocumented && !facts.infers(key) || slices.Contains(p.documented, key)
		if !isOwn {
			p.markInferred(key, true)
		}
	}
	p.Unsigned = p.Unsigned && !p.goesBelowZero()
}

// take copies what one key of a table's entry has set.
func (p *Parameter) take(key string, from *Parameter) {
	switch key {
	case "name":
		p.Name = from.Name
	case "role":
		p.Role = from.Role
	case "signed":
		p.Unsigned = from.Unsigned
	case "unit":
		p.Unit, p.scale = from.Unit, from.scale
	case "unit_while":
		p.unitWhile, p.unitValue = from.unitWhile, from.unitValue
	case "divisor":
		p.divisor = from.divisor
	case "ramp_divisor":
		p.rampDivisor = from.rampDivisor
	case "scaled_by":
		p.parts().ScaledBy = from.parts().ScaledBy
	case "worked_out_by":
		p.parts().WorkedOutBy = from.parts().WorkedOutBy
	case "share":
		p.share = from.share
	case "full_scale_ma":
		p.fullScale = from.fullScale
	case "range":
		p.Ranged, p.Min, p.Max, p.choices = true, from.Min, from.Max, from.choices
	case "access":
		p.Access = from.Access
	case "values":
		p.Values = from.Values
	case "value_roles":
		p.parts().Values = from.parts().Values
	case "bits":
		p.Bits = from.Bits
	case "bit_roles":
		p.parts().Bits = from.parts().Bits
	case "faults":
		p.Faults = from.Faults
	case "warnings":
		p.Warnings = from.Warnings
	}
}

// ppsMode is the unit mode in which speeds count microsteps a second.
const ppsMode = 1

// followUnitMode makes each unit of steps in time depend on the unit mode, if the model has one.
func (m *Model) followUnitMode() {
	mode := m.axisNumberOf(role.UnitMode)
	if mode == decode.None {
		return
	}
	for at, p := range m.parameters {
		if strings.HasPrefix(p.Unit, "pps") && p.unitWhile == decode.None {
			own := *p
			own.unitWhile, own.unitValue = mode, ppsMode
			m.parameters[at] = &own
		}
	}
}

// gatherScales lists for each axis parameter all those that set its unit.
func (m *Model) gatherScales() {
	microsteps := m.axisNumberOf(role.Microsteps)
	for at, p := range m.parameters {
		scales := []int{p.divisor, p.rampDivisor, p.unitWhile}
		if p.countsMicrosteps() {
			scales = append(scales, microsteps)
		}
		scales = slices.DeleteFunc(scales, func(number int) bool { return number == decode.None })
		if len(scales) == 0 {
			continue
		}
		own := *p
		own.parts().ScaledBy = slices.Compact(slices.Sorted(slices.Values(append(scales, p.parts().ScaledBy...))))
		if p.unitWhile != decode.None {
			own.parts().UsualScale = map[int]int64{p.unitWhile: p.unitValue}
		}
		m.parameters[at] = &own
	}
}

func (p *Parameter) countsMicrosteps() bool {
	return p.Unit == "usteps" || strings.HasPrefix(p.Unit, "pps") || p.divisor != decode.None
}

// axisNumberOf returns the axis parameter with a role, or None. It needs no table of roles.
func (m *Model) axisNumberOf(r Role) int {
	for _, p := range m.parameters {
		if p.Space == Axis && p.Role == r {
			return p.Number
		}
	}
	return decode.None
}
