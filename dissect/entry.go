package dissect

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
)

var parameterKeys = []string{
	"name", "role", "signed", "unit", "unit_while", "divisor", "ramp_divisor", "share", "full_scale_ma",
	"scaled_by", "worked_out_by",
	"range", "access", "values", "bits", "faults", "warnings", "bit_roles", "value_roles", "inferred", "documented",
}

// defineParameter amends an inherited entry, unless it gives another name:
// then the number means something else, and nothing carries over.
func (m *Model) defineParameter(p Parameter, v yamlfile.Value) {
	at := slotOf(p.Space, p.Bank, p.Number)
	isInTable := m.family && m.documentedFor != nil
	if isInTable {
		at |= waiting
	}
	if v.IsNull() {
		delete(m.parameters, at)
		delete(m.parameters, at|waiting)
		return
	}
	fields := map[string]yamlfile.Value{"name": v}
	if !v.IsScalar() {
		fields = v.Fields(parameterKeys...)
	}
	if name, ok := fields["name"]; ok {
		p.Name = strings.ReplaceAll(name.Text(), "{n}", strconv.Itoa(p.Number))
	}
	switch inherited := m.parameters[at]; {
	case inherited == nil:
	case p.Name == "" || p.Name == inherited.Name:
		p = *inherited
	default:
		delete(m.parameters, at|waiting)
	}
	if _, hasRole := fields["role"]; !hasRole && p.Role == role.None && !m.builtIn {
		p.Role = rolesByName()[p.Name]
	}
	if p.Name == "" && !isInTable {
		v.Fail(fmt.Sprintf("%s %d needs a name", p.Space, p.Number))
	}
	p.amend(fields)
	p.documentedFor = m.documentedFor
	switch {
	case p.divisor != decode.None && m.clock == 0:
		v.Fail("a divisor needs the model's clock_hz")
	case p.rampDivisor != decode.None && p.divisor == decode.None:
		v.Fail("a ramp_divisor needs a divisor")
	case p.fullScale != 0 && !m.family && !m.hasShare(&p, at):
		v.Fail("a full_scale_ma needs a share, which says what value is the full scale, as in share: {of: 255}")
	case p.Unsigned && p.goesBelowZero():
		v.Fail("the range goes below zero, but the value is unsigned; write signed: true")
	}
	m.parameters[at] = &p
}

// hasShare reports whether an entry has a share, or will get one from a table.
func (m *Model) hasShare(p *Parameter, at slot) bool {
	facts := m.parameters[at|waiting]
	return p.share.full != 0 || facts != nil && facts.share.full != 0
}

func (p *Parameter) amend(fields map[string]yamlfile.Value) {
	for _, key := range slices.Sorted(maps.Keys(fields)) { // bits before faults
		p.set(key, fields[key])
	}
	if v, ok := fields["range"]; ok {
		p.setRange(v) // which may need the values
	}
	p.takeUsualFlags()
	p.noteProvenance(fields)
	switch { // a file outweighs what a table had said
	case !p.Unsigned || !p.goesBelowZero():
	case !slices.Contains(p.stated, "signed"):
		p.Unsigned = false
	case !slices.Contains(p.stated, "range"):
		p.Ranged, p.choices = false, nil
		p.markInferred("range", false)
	}
	if p.Ranged && p.Max > math.MaxInt32 && p.Min >= 0 {
		p.Unsigned = true
	}
}

func (p *Parameter) goesBelowZero() bool { return p.Ranged && p.Min < 0 }

// setRange reads [least, most], or the word "values" if only the named ones are allowed.
func (p *Parameter) setRange(v yamlfile.Value) {
	p.Ranged, p.choices = true, nil
	if v.IsScalar() && v.Text() == "values" && len(p.Values) > 0 {
		p.choices = slices.Sorted(maps.Keys(p.Values))
		p.Min, p.Max = p.choices[0], p.choices[len(p.choices)-1]
		return
	}
	bounds := v.Items()
	if len(bounds) != 2 {
		v.Fail(`write a range as [least, most], or as "values" if the entry names all that it allows`)
		return
	}
	p.Min = bounds[0].Int(minValue, maxValue)
	p.Max = bounds[1].Int(p.Min, maxValue)
}

func shareOf(v yamlfile.Value) (s share) {
	const most = math.MaxUint16
	fields := v.Fields("of", "steps")
	if steps, ok := fields["steps"]; ok {
		s.steps = steps.Int(1, most)
	}
	if full, ok := fields["of"]; ok {
		s.full = full.Int(1, most)
	} else {
		v.Fail("a share needs the value of the full scale, as in {of: 255}")
	}
	return s
}

// rolesByName serves module files that give names and no roles.
var rolesByName = sync.OnceValue(func() map[string]Role {
	roles := map[string]Role{}
	for cells := range embeddedRows("modules/roles-by-name.tsv") {
		roles[cells[0]] = role.Parse(cells[1])
	}
	return roles
})

func roleOf(v yamlfile.Value) Role {
	if v.IsNull() {
		return role.None
	}
	r := role.Parse(v.Text())
	if r == role.None && !v.Failed() {
		v.Fail(fmt.Sprintf("there is no role %q%s", v.Text(), text.Suggest(v.Text(), role.Names())))
	}
	return r
}

func axisParameterOf(v yamlfile.Value) int { return int(v.Int(0, maxAxisNumber)) }

func (p *Parameter) set(key string, v yamlfile.Value) {
	switch key {
	case "role":
		p.Role = roleOf(v)
	case "signed":
		p.Unsigned = !v.Bool()
	case "unit":
		p.Unit = v.Text()
		p.scale = scaleOf(p.Unit)
	case "unit_while":
		for _, pair := range v.Pairs() {
			p.unitWhile = axisParameterOf(pair.Key)
			p.unitValue = pair.Value.Int(minValue, maxValue)
		}
	case "divisor":
		p.divisor = axisParameterOf(v)
	case "ramp_divisor":
		p.rampDivisor = axisParameterOf(v)
	case "scaled_by":
		p.parts().ScaledBy = each(v, axisParameterOf)
	case "worked_out_by":
		p.parts().WorkedOutBy = each(v, axisParameterOf)
	case "share":
		p.share = shareOf(v)
	case "full_scale_ma":
		p.fullScale = v.Int(1, math.MaxInt32)
	case "access":
		p.Access = strings.ToUpper(v.Text())
		if strings.Trim(p.Access, "RWEAX") != "" {
			v.Fail(fmt.Sprintf("access is made of the letters R, W, E and A, such as RW, not %q", v.Text()))
		}
	case "values":
		p.Values, p.choices = map[int64]string{}, nil
		for _, pair := range v.Pairs() {
			p.Values[pair.Key.Int(minValue, maxValue)] = pair.Value.Text()
		}
	case "bits":
		p.Bits = map[int]string{}
		for _, pair := range v.Pairs() {
			p.Bits[int(pair.Key.Int(0, maxBit))] = pair.Value.Text()
		}
	case "faults":
		p.Faults = p.namedBits(v, "fault")
	case "warnings":
		p.Warnings = p.namedBits(v, "warning")
	case "value_roles":
		p.parts().Values = map[int64]Role{}
		for _, pair := range v.Pairs() {
			p.parts().Values[pair.Key.Int(minValue, maxValue)] = roleOf(pair.Value)
		}
	case "bit_roles":
		p.parts().Bits = map[Role]uint32{}
		for _, pair := range v.Pairs() {
			p.parts().Bits[roleOf(pair.Value)] |= 1 << pair.Key.Int(0, maxBit)
		}
	}
}

// namedBits reads a list of bits, each of which must have a name.
func (p *Parameter) namedBits(v yamlfile.Value, what string) (mask uint32) {
	for _, item := range v.Items() {
		bit := int(item.Int(0, maxBit))
		mask |= 1 << bit
		if p.Bits[bit] == "" {
			item.Fail(fmt.Sprintf("bit %d is a %s but has no name under bits", bit, what))
		}
	}
	return mask
}

// takeUsualFlags gives the stepper modules' two sets of flags their bits, which
// are the same whatever a model calls them.
func (p *Parameter) takeUsualFlags() {
	if p.Bits != nil || p.Role != role.StopReason && p.Role != role.DriverFlags {
		return
	}
	usual := load("stepper-flags").withRole(p.Role)
	p.Bits, p.parts().Bits = usual.Bits, usual.parts().Bits
	p.Faults, p.Warnings = usual.Faults, usual.Warnings
	p.markInferred("bits", true)
}
