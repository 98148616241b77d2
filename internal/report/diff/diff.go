// Package diff compares what a host does in two runs, by meaning.
package diff

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

// Diff is what the host does differently in two runs, A and B.
type Diff struct {
	A           string       `json:"a"`
	B           string       `json:"b"`
	Differences []Difference `json:"differences"`
	Caveats     []string     `json:"caveats,omitempty"`

	Timing       *timing.Comparison `json:"timing,omitempty"`
	counterparts timing.Counterparts
	shown        analysis.Mentions
}

// Difference is one of those things.
type Difference struct {
	// Kind is "module", "setting", "command", "read", "move", "order", "refusal", "store" or "program".
	Kind    string `json:"kind"`
	Bus     string `json:"bus,omitempty"` // only where a run has several
	Address int    `json:"address"`
	Message string `json:"message"`
}

// Compare returns the differences between two runs.
func Compare(a, b *Run, nameA, nameB string) *Diff {
	d := &Diff{A: text.Safe(nameA), B: text.Safe(nameB), Differences: []Difference{}, counterparts: timing.Counterparts{}}
	for i, run := range []*Run{a, b} {
		for _, caveat := range run.Caveats() {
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
	if a.timing != nil {
		d.Timing = timing.Compare(a.timing, b.timing, d.counterparts)
		d.shown.Add(d.Timing.Mentions())
	}
	return d
}

// Mentions says what Text shows.
func (d *Diff) Mentions() analysis.Mentions { return d.shown }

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

func (run *Run) busesInUse() (list []*bus) {
	for _, b := range run.Machine.Buses {
		var modules []*module
		for _, m := range run.ModulesOn(b) {
			modules = append(modules, run.module(m))
		}
		if len(modules) > 0 {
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

// name returns that of an item, for a difference to show.
func (c *comparison) name(it *activity.Item) string {
	c.shown.Add(it.Mentions())
	return it.Name()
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
		c.counterparts[c.a.described()] = c.b.described()
	}
}

func (c *comparison) compare(runA, runB *Run) {
	if who := only(c.a != nil, c.b != nil); who != "" {
		run := runA
		if c.a == nil {
			run = runB
		}
		c.add("module", fmt.Sprintf("%s speaks to it (%s)", who, text.Count(run.RequestsTo(cmp.Or(c.a, c.b).described()), "request")))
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
		if c.a.Motions[axis] != nil || c.b.Motions[axis] != nil {
			c.compareMotion(axis, cmp.Or(c.a.Motions[axis], new(activity.Motion)), cmp.Or(c.b.Motions[axis], new(activity.Motion)))
		}
	}
	c.compareSequences()
	c.comparePlaces(&runA.places, &runB.places)
	c.comparePrograms()
}

// compareItems returns the commands whose difference it has told.
func (c *comparison) compareItems() map[decode.Opcode]bool {
	told := map[decode.Opcode]bool{}
	both := maps.Clone(c.a.Items)
	maps.Copy(both, c.b.Items)
	for _, it := range activity.Sorted(both) {
		a, b, before := c.a.Items[it.Key], c.b.Items[it.Key], len(c.Differences)
		who := only(a != nil, b != nil)
		switch {
		case who != "" && it.Kind == activity.Write:
			c.add("setting", fmt.Sprintf("%s sets %s, to %s", who, c.name(it), it.Format(it.Written.Value)))
		case who != "" && it.Kind == activity.Store:
			c.add("store", fmt.Sprintf("%s stores %s in the EEPROM (%s)", who, c.name(it), text.Times(it.Count)))
		case who != "" && it.Kind == activity.Refusal:
			c.add("refusal", fmt.Sprintf("%s has %s refused: %s", who, it.Text(), it.Status))
		case who != "" && it.Kind == activity.OtherCommand:
			c.add("command", who+" sends "+it.Text())
		case who != "":
			c.add("read", fmt.Sprintf("%s reads %s", who, c.name(it)))
		case it.Kind == activity.Write && a.Value != b.Value:
			c.add("setting", fmt.Sprintf("%s ends as %s in A and %s in B", c.name(it), a.Format(a.Written.Value), b.Format(b.Written.Value)))
		case it.Kind == activity.Write && (a.Values.Min != b.Values.Min || a.Values.Max != b.Values.Max):
			c.add("setting", fmt.Sprintf("%s ends the same, but on the way ranges from %d to %d in A and from %d to %d in B", c.name(it), a.Values.Min, a.Values.Max, b.Values.Min, b.Values.Max))
		case it.Kind == activity.OtherCommand && a.Value != b.Value:
			c.add("command", fmt.Sprintf("A last sends %s, and B %s", a.Text(), b.Text()))
		case it.Kind == activity.Store && a.Count != b.Count:
			c.add("store", fmt.Sprintf("%s is stored %s in A and %s in B", c.name(it), text.Times(a.Count), text.Times(b.Count)))
		}
		c.told[it.Key] = len(c.Differences) > before
		told[it.Opcode] = told[it.Opcode] || c.told[it.Key]
	}
	return told
}

func (c *comparison) compareMotion(axis int, a, b *activity.Motion) {
	before, title := len(c.Differences), c.axisTitle(axis)
	for _, e := range []struct {
		what string
		unit dissect.UserUnit
		more string
		a, b activity.Extent
	}{
		{"absolute moves go to", cmp.Or(b.PositionUnit, a.PositionUnit), "goes further", a.Absolute, b.Absolute},
		{"relative moves reach", cmp.Or(b.PositionUnit, a.PositionUnit), "goes further", a.Travel, b.Travel},
		{"moves go to coordinate", activity.Bare, "", a.Coordinate, b.Coordinate},
		{"rotations run at", cmp.Or(b.SpeedUnit, a.SpeedUnit), "is faster", a.Rotation, b.Rotation},
	} {
		switch who := only(e.a.Count > 0, e.b.Count > 0); {
		case who != "":
			c.add("move", fmt.Sprintf("%s, %s: %s %s", title, who, e.what, cmp.Or(e.a, e.b).Text(e.unit)))
		case e.a.Min != e.b.Min || e.a.Max != e.b.Max:
			message := fmt.Sprintf("%s: %s %s in A and %s in B", title, e.what, e.a.Text(e.unit), e.b.Text(e.unit))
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
	c.told[key{Kind: activity.MotionCommand, Motor: uint8(axis)}] = len(c.Differences) > before
}

func (c *comparison) comparePrograms() {
	for i := range max(len(c.a.Programs), len(c.b.Programs)) {
		if who := only(i < len(c.a.Programs), i < len(c.b.Programs)); who != "" {
			c.add("program", who+" downloads "+[...]string{"a", "a further"}[min(i, 1)]+" program")
			continue
		}
		a, b := c.a.Programs[i], c.b.Programs[i]
		if a.Equal(b) {
			continue
		}
		at := 0
		for at < min(len(a.Words), len(b.Words)) && a.Words[at] == b.Words[at] {
			at++
		}
		word := func(p *activity.Program) string {
			if at == len(p.Words) {
				return "the end"
			}
			return p.Words[at].String()
		}
		c.add("program", fmt.Sprintf("the programs differ: A has %s at %d, and B has %s at %d", word(a), int(a.Start)+at, word(b), int(b.Start)+at))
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
			out.WriteString("\n" + x.heading() + "\n")
		}
		out.WriteString(text.Wrap("  - ", x.Message))
	}
	return out.String(), nil
}

func (x Difference) heading() string {
	if x.Bus == "" {
		return fmt.Sprint("Address ", x.Address)
	}
	return fmt.Sprintf("Address %d on %s", x.Address, x.Bus)
}
