package findings

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// tickTimer is the global parameter that counts milliseconds since power-up,
// on every model that has it.
const tickTimer = 132

type driveState struct {
	tick     int64
	tickAt   capture.Time
	tickN    int64 // the frame, or 0 if the timer has not been read
	settings map[cell]int64
	reset    *tally // a restart whose losses are still being looked for
}

func (b *bus) checkModule(m *module, r *dissect.Row) {
	if r.Stored {
		return
	}
	value, observed := r.Observed()
	isTimer := r.Space == dissect.Global && r.Type == tickTimer && r.Motor == 0 && (r.Model == nil || r.Quantity != nil)
	switch {
	// After these the module or its program may change anything.
	case r.Restarts(), r.Opcode == decode.RunApplication, r.NewAddress() != decode.None:
		b.budget.cells -= len(m.settings)
		m.driveState = driveState{}
	case isTimer && r.Opcode != decode.GGP:
		m.tickN = 0
	case isTimer && observed:
		b.checkTimer(m, r, int64(uint32(value)))
	case r.Opcode == decode.SAP || r.Opcode == decode.RSAP:
		b.rememberSetting(m, r, value, observed)
	case r.Opcode == decode.GAP && observed:
		b.checkRead(m, r, value)
	}
}

// checkRead takes an axis parameter that was read.
func (b *bus) checkRead(m *module, r *dissect.Row, value int64) {
	if p := r.Quantity; p != nil && uint32(r.Answer.Result)&p.Faults != 0 {
		faults := int64(uint32(r.Answer.Result) & p.Faults)
		b.hit(driveFault, r.Address, r).note(faults<<8|int64(r.Motor), func() string {
			return fmt.Sprintf("%s on axis %d (%s)", p.Format(faults), r.Axis, r.Text)
		})
	}
	if m.reset != nil || len(m.missed) > 0 {
		b.checkSetting(m, r, value)
	}
}

func (b *bus) checkTimer(m *module, r *dissect.Row, tick int64) {
	const day = 24 * 60 * 60 * 1000
	passed := time.Duration(r.Time.Nanos - m.tickAt.Nanos).Milliseconds()
	most := int64(day) // that the timer may have counted
	if r.Time.Known() {
		most = passed + passed/10 + 60_000
	}
	wraps := m.tick%(1<<31)+most >= 1<<31
	// A restart long after the last read leaves the timer higher, but short of the time that passed.
	if m.tickN != 0 && !wraps && (tick < m.tick || passed > 10_000 && tick < passed*9/10) {
		b.restarted(m, r, m.tickN)
		m.reset.note(-1, func() string { return fmt.Sprintf("its tick timer went from %d to %d", m.tick, tick) })
	}
	m.tick, m.tickAt, m.tickN = tick, r.Time, r.N
}

// restarted counts a restart, which explains the silences since frame n.
func (b *bus) restarted(m *module, r *dissect.Row, n int64) {
	m.reset = b.hit(moduleReset, r.Address, r)
	for _, missed := range slices.Clone(m.missed) {
		if missed > n {
			b.forgive(m, r.Address, missed)
		}
	}
}

func (b *bus) rememberSetting(m *module, r *dissect.Row, value int64, accepted bool) {
	at := cellOf(r)
	_, had := m.settings[at]
	switch {
	case !accepted && had:
		b.budget.cells--
		delete(m.settings, at)
	case !accepted, !had && b.budget.cells >= maxCells:
	case m.settings == nil:
		m.settings = map[cell]int64{}
		fallthrough
	default:
		if m.settings[at] = value; !had {
			b.budget.cells++
		}
	}
	m.missed = m.missed[:0] // a silence before this setting cannot have undone it
}

// checkSetting looks for settings that a restart has undone. Without the tick
// timer, a limit that changes by itself just after a silence shows one too.
func (b *bus) checkSetting(m *module, r *dissect.Row, value int64) {
	set, ok := m.settings[cellOf(r)]
	if !ok || set == value {
		return
	}
	if p := r.Quantity; m.reset == nil && (p == nil || !strings.HasPrefix(p.Name, "max") || !p.Allows(set) || r.N-m.missed[len(m.missed)-1] > 200) {
		return
	}
	if m.reset == nil {
		b.restarted(m, r, 0)
	}
	m.reset.note(int64(r.Number), func() string {
		name := fmt.Sprint("axis parameter ", r.Number)
		if r.Quantity != nil {
			name += " (" + r.Quantity.Name + ")"
		}
		return fmt.Sprintf("%s reads %d, though it was set to %d", name, value, set)
	})
	b.budget.cells--
	delete(m.settings, cellOf(r))
}

var moduleReset = &rule{code: "module-reset", explain: func(t *tally) (string, string) {
	return t.subject() + " restarted without being told to (" + t.seen("restart") + "): " + t.detail() +
			". Its position, and every setting that was not stored, are lost. Only a program on the module could do the same.",
		"Look for a dip in its supply, above all when a motor accelerates or brakes. The host must set the module up and home it again."
}}

var driveFault = &rule{code: "drive-fault", explain: func(t *tally) (string, string) {
	var advice []string
	for _, a := range [...]struct{ words, advice string }{
		{"temp iit", "Lower the current or improve the cooling."},
		{"short overcurrent", "Switch off and check the motor's wires and windings."},
		{"voltage", "Check the supply, and whether braking drives it up."},
		{"deviation stall", "Look for a blocked or overloaded axis, and check the encoder."},
		{"hall", "Check the hall sensors' wires and supply."},
	} {
		if slices.ContainsFunc(strings.Fields(a.words), func(word string) bool { return strings.Contains(t.detail(), word) }) {
			advice = append(advice, a.advice)
		}
	}
	return t.subject() + " reports a fault (" + t.seen("read") + "): " + t.detail() + ".",
		strings.Join(append(advice, "Its manual says what sets and clears each flag."), " ")
}}
