package audit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

// Diff is what the host does differently in two runs, A and B.
type Diff struct {
	A           string       `json:"a"`
	B           string       `json:"b"`
	Differences []Difference `json:"differences"`
	Caveats     []string     `json:"caveats,omitempty"`

	Timing *timing.Comparison `json:"timing,omitempty"`
	twins  timing.Twins
}

// Difference is one of those things.
type Difference struct {
	// Kind is "module", "setting", "command", "read", "move", "order", "refusal", "store" or "program".
	Kind    string `json:"kind"`
	Bus     string `json:"bus,omitempty"` // only where a run has several
	Address int    `json:"address"`
	Message string `json:"message"`
}

// Compare returns the differences between two audits.
func Compare(a, b *Audit, nameA, nameB string) *Diff {
	d := &Diff{A: text.Safe(nameA), B: text.Safe(nameB), Differences: []Difference{}, twins: timing.Twins{}}
	for i, run := range []*Audit{a, b} {
		for _, caveat := range run.caveats() {
			d.Caveats = append(d.Caveats, "AB"[i:i+1]+" may be incomplete: "+caveat+".")
		}
	}
	pairs := pairBuses(a.busesInUse(), b.busesInUse())
	alike := likenessOf(&a.all, &b.all)
	var compared []*comparison
	for _, pair := range pairs {
		for _, modules := range pairModules(pair[0].modules, pair[1].modules) {
			c := &comparison{Diff: d, a: modules[0], b: modules[1], told: map[key]bool{}, likeness: alike}
			c.at.Address = cmp.Or(c.a, c.b).Address
			if len(pairs) > 1 {
				c.at.Bus = cmp.Or(pair[0].name, pair[1].name)
			}
			c.pair()
			compared = append(compared, c)
		}
	}
	for _, c := range compared {
		c.compare(a, b)
	}
	if a.all.digest != b.all.digest && (a.places.full || b.places.full) {
		d.Caveats = append(d.Caveats, "The orders have too many places among the moves to compare them all.")
	}
	return d
}

// AddTiming compares the time of the same two audits.
func (d *Diff) AddTiming(a, b *Audit) { d.Timing = timing.Compare(&a.timing, &b.timing, d.twins) }

// Count returns how many differences there are, in time too.
func (d *Diff) Count() int {
	if d.Timing == nil {
		return len(d.Differences)
	}
	return len(d.Differences) + len(d.Timing.Changes)
}

// Inconclusive returns why the runs cannot be called the same, if none of the differences says that they are not.
func (d *Diff) Inconclusive() error {
	switch {
	case d.Count() > 0:
		return nil
	case len(d.Caveats) > 0:
		return errors.New("the runs may differ in what could not be compared\n" +
			"Capture again, or choose whole and shorter parts with --since and --until")
	case d.Timing != nil:
		return d.Timing.Inconclusive()
	}
	return nil
}

// bus is the modules that one run speaks to on a bus.
type bus struct {
	name    string
	modules []*module
}

func (a *Audit) busesInUse() (list []*bus) {
	for _, b := range a.machine.Buses {
		if modules := a.modulesOn(b); len(modules) > 0 {
			list = append(list, &bus{b.Name, modules})
		}
	}
	return list
}

// pairModules goes by the address at the end, and then by that at the start.
func pairModules(as, bs []*module) (pairs [][2]*module) {
	for _, a := range as {
		pairs = append(pairs, [2]*module{a})
	}
	firstAddress := func(m *module) int { return append(slices.Clip(m.Former), m.Address)[0] }
	lastAddress := func(m *module) int { return m.Address }
	for _, address := range []func(*module) int{lastAddress, firstAddress} {
		for i, pair := range pairs {
			at := slices.IndexFunc(bs, func(b *module) bool { return address(b) == address(pair[0]) })
			if at >= 0 && pair[1] == nil {
				pairs[i][1] = bs[at]
				bs = slices.Delete(bs, at, at+1)
			}
		}
	}
	for _, b := range bs {
		pairs = append(pairs, [2]*module{nil, b})
	}
	slices.SortStableFunc(pairs, func(x, y [2]*module) int { return cmp.Or(x[:]...).Address - cmp.Or(y[:]...).Address })
	return pairs
}

// pairBuses goes by name, and then by order: formats name the same bus differently.
func pairBuses(as, bs []*bus) (pairs [][2]*bus) {
	for _, a := range as {
		pair := [2]*bus{a}
		if at := slices.IndexFunc(bs, func(b *bus) bool { return b.name == a.name }); at >= 0 {
			pair[1] = bs[at]
			bs = slices.Delete(bs, at, at+1)
		}
		pairs = append(pairs, pair)
	}
	for i := range pairs {
		if pairs[i][1] == nil {
			pairs[i][1] = new(bus)
			if len(bs) > 0 {
				pairs[i][1], bs = bs[0], bs[1:]
			}
		}
	}
	for _, b := range bs {
		pairs = append(pairs, [2]*bus{new(bus), b})
	}
	return pairs
}

type comparison struct {
	*Diff
	at   Difference
	a, b *module
	told map[key]bool // what has shown a difference
	likeness
}

func (c *comparison) add(kind, message string) {
	c.at.Kind, c.at.Message = kind, message
	c.Differences = append(c.Differences, c.at)
}

// axisTitle returns what either run calls an axis, or else such as "axis 2".
func (c *comparison) axisTitle(number int) string {
	return cmp.Or(c.a.AxisName(number), c.b.AxisTitle(number))
}

// only returns the name of the run that has something, if just one does.
func only(inA, inB bool) string {
	switch {
	case inA == inB:
		return ""
	case inA:
		return "only A"
	}
	return "only B"
}

// pair notes that two modules stand for each other.
func (c *comparison) pair() {
	if c.a != nil && c.b != nil {
		c.twins[c.a.Module] = c.b.Module
	}
}

func (c *comparison) compare(runA, runB *Audit) {
	if who := only(c.a != nil, c.b != nil); who != "" {
		c.add("module", fmt.Sprintf("%s speaks to it (%s)", who, text.Count(cmp.Or(c.a, c.b).requests, "request")))
		return
	}
	if c.a.Name != "" && c.b.Name != "" && c.a.Name != c.b.Name {
		c.add("module", fmt.Sprintf("it is a %s in A and a %s in B", c.a.Name, c.b.Name))
	}
	told := c.compareItems()
	for opcode := range 256 {
		if who := only(c.a.commands[opcode], c.b.commands[opcode]); who != "" && !told[decode.Opcode(opcode)] {
			c.add("command", who+" uses "+decode.Opcode(opcode).String())
		}
	}
	for axis := range 256 {
		if c.a.axes[axis] != nil || c.b.axes[axis] != nil {
			c.compareMotion(axis, cmp.Or(c.a.axes[axis], new(motion)), cmp.Or(c.b.axes[axis], new(motion)))
		}
	}
	c.compareTrails()
	c.comparePlaces(&runA.places, &runB.places)
	c.comparePrograms()
}

// compareItems returns the commands whose difference it has told.
func (c *comparison) compareItems() map[decode.Opcode]bool {
	told := map[decode.Opcode]bool{}
	both := module{items: maps.Clone(c.a.items)}
	maps.Copy(both.items, c.b.items)
	for _, it := range both.sortedItems() {
		a, b, before := c.a.items[it.key], c.b.items[it.key], len(c.Differences)
		who := only(a != nil, b != nil)
		switch {
		case who != "" && it.what == write:
			c.add("setting", fmt.Sprintf("%s sets %s, to %s", who, it.name(), it.format(it.written.Value)))
		case who != "" && it.what == store:
			c.add("store", fmt.Sprintf("%s stores %s in the EEPROM (%s)", who, it.name(), text.Times(it.count)))
		case who != "" && it.what == refusal:
			c.add("refusal", fmt.Sprintf("%s has %s refused: %s", who, it.request(), it.status))
		case who != "" && it.what == command:
			c.add("command", who+" sends "+it.request())
		case who != "":
			c.add("read", fmt.Sprintf("%s reads %s", who, it.name()))
		case it.what == write && a.value != b.value:
			c.add("setting", fmt.Sprintf("%s ends as %s in A and %s in B", it.name(), a.format(a.written.Value), b.format(b.written.Value)))
		case it.what == write && (a.least != b.least || a.most != b.most):
			c.add("setting", fmt.Sprintf("%s ends the same, but on the way ranges from %d to %d in A and from %d to %d in B", it.name(), a.least, a.most, b.least, b.most))
		case it.what == command && a.value != b.value:
			c.add("command", fmt.Sprintf("A last sends %s, and B %s", a.request(), b.request()))
		case it.what == store && a.count != b.count:
			c.add("store", fmt.Sprintf("%s is stored %s in A and %s in B", it.name(), text.Times(a.count), text.Times(b.count)))
		}
		c.told[it.key] = len(c.Differences) > before
		told[it.opcode] = told[it.opcode] || c.told[it.key]
	}
	return told
}

func (c *comparison) compareMotion(axis int, a, b *motion) {
	before, title := len(c.Differences), c.axisTitle(axis)
	for _, e := range []struct {
		what string
		unit dissect.UserUnit
		more string
		a, b Extent
	}{
		{"absolute moves go to", cmp.Or(b.positionUnit, a.positionUnit), "goes further", a.Absolute, b.Absolute},
		{"relative moves reach", cmp.Or(b.positionUnit, a.positionUnit), "goes further", a.Travel, b.Travel},
		{"moves go to coordinate", bare, "", a.Coordinate, b.Coordinate},
		{"rotations run at", cmp.Or(b.speedUnit, a.speedUnit), "is faster", a.Rotation, b.Rotation},
	} {
		switch who := only(e.a.Count > 0, e.b.Count > 0); {
		case who != "":
			c.add("move", fmt.Sprintf("%s, %s: %s %s", title, who, e.what, cmp.Or(e.a, e.b).text(e.unit)))
		case e.a.Min != e.b.Min || e.a.Max != e.b.Max:
			message := fmt.Sprintf("%s: %s %s in A and %s in B", title, e.what, e.a.text(e.unit), e.b.text(e.unit))
			switch more := max(e.a.Max, -e.a.Min) - max(e.b.Max, -e.b.Min); {
			case e.more == "" || more == 0:
			case more > 0:
				message += ", so A " + e.more
			default:
				message += ", so B " + e.more
			}
			c.add("move", message)
		}
	}
	if who := only(a.Searches > 0, b.Searches > 0); who != "" {
		c.add("move", fmt.Sprintf("%s: %s homes it", title, who))
	} else if a.Aborted != b.Aborted && (a.Searches == b.Searches || min(a.Aborted, b.Aborted) == 0) {
		c.add("move", fmt.Sprintf("%s: A aborts %d of %s, and B %d of %d", title, a.Aborted, text.Count(a.Searches, "homing run"), b.Aborted, b.Searches))
	}
	c.told[key{what: motionOrder, motor: uint8(axis)}] = len(c.Differences) > before
}

func (c *comparison) comparePrograms() {
	for i := range max(len(c.a.programs), len(c.b.programs)) {
		if who := only(i < len(c.a.programs), i < len(c.b.programs)); who != "" {
			c.add("program", who+" downloads "+[...]string{"a", "a further"}[min(i, 1)]+" program")
			continue
		}
		a, b := c.a.programs[i], c.b.programs[i]
		if a.equal(b) {
			continue
		}
		at := 0
		for at < min(len(a.words), len(b.words)) && a.words[at] == b.words[at] {
			at++
		}
		word := func(p *program) string {
			if at == len(p.words) {
				return "the end"
			}
			return p.words[at].String()
		}
		c.add("program", fmt.Sprintf("the programs differ: A has %s at %d, and B has %s at %d", word(a), int(a.start)+at, word(b), int(b.start)+at))
	}
}

// JSON returns the differences for scripts.
func (d *Diff) JSON() (string, error) { return layout.JSON(d) }

// Text returns the differences for a terminal.
func (d *Diff) Text() (string, error) {
	var out strings.Builder
	switch {
	case d.Count() == 0 && d.Inconclusive() == nil:
		out.WriteString("No difference: the host does the same in both.\n")
	case d.Count() == 0:
		out.WriteString("No difference in what could be compared.\n")
	default:
		out.WriteString(text.Count(d.Count(), "difference") + ".\n")
	}
	out.WriteString("A is " + d.A + "\nB is " + d.B + "\n")
	for _, caveat := range d.Caveats {
		out.WriteString(text.Wrap("", caveat))
	}
	if d.Timing != nil {
		out.WriteString(d.Timing.Text())
	}
	for i, x := range d.Differences {
		if i == 0 || x.Address != d.Differences[i-1].Address || x.Bus != d.Differences[i-1].Bus {
			out.WriteString("\n" + strings.TrimSuffix(fmt.Sprintf("Address %d on %s", x.Address, x.Bus), " on ") + "\n")
		}
		out.WriteString(text.Wrap("  - ", x.Message))
	}
	return out.String(), nil
}
