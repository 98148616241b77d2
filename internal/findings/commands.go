package findings

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

type commandState struct {
	lostMove  decode.Instruction // a relative move that got no reply
	lostAt    int64
	sinceLost int
	positions [8]int64 // the latest read of each axis's position
	known     [8]bool
	doubled   doubled

	stores map[cell]*stores

	heartbeat time.Duration
	monitored bool
	askedAt   capture.Time
	gaps      int64 // the bus's count at that time
}

// doubled is where an axis ends up if a retried move was carried out twice.
type doubled struct {
	tally          *tally
	motor          uint8
	from, distance int64
}

// cell is one parameter of a module.
type cell struct {
	space        dissect.Space
	bank         uint8 // or axis
	number       uint16
	isCoordinate bool
}

func cellOf(r *dissect.Row) cell {
	return cell{space: r.Space, bank: uint8(max(r.Bank(), r.Axis)), number: uint16(r.Number), isCoordinate: r.Opcode == decode.SCO}
}

type stores struct {
	count  int64
	first  capture.Time
	frames [maxFrames]int64
	tally  *tally
}

func setsValue(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.ROR, decode.ROL, decode.MVP, decode.SAP, decode.SGP:
		return true
	}
	return false
}

// checkCommand names the reason for a refusal where the model shows it. No
// rule here rests on a guess: Model and Quantity are nil then.
func (b *bus) checkCommand(r *dissect.Row) {
	refused := r.Answer != nil && r.Answer.Refused() && r.Answer.Status != decode.WrongChecksum
	p, model := r.Quantity, r.Model
	sets := setsValue(r)
	var rule *rule
	var why func() string
	switch {
	case sets && r.Form == decode.Binary && b.checkByteOrder(r):
		return
	// Some tables understate the motors, so only a manual outweighs the module's "ok".
	case model != nil && model.Motors > 0 && r.Axis >= model.Motors && (refused || model.Commands != nil):
		rule, why = noSuchMotor, func() string { return fmt.Sprintf("it has %s, counted from 0", text.Count(model.Motors, "motor")) }
	case p != nil && p == r.Parameter && (sets || r.Opcode == decode.SIO) && p.Access != "" && !strings.Contains(p.Access, "W"):
		rule, why = readOnly, func() string { return p.Name + " can only be read" }
	case p != nil && (sets || r.Opcode == decode.SIO && r.Value != -1) && !p.Allows(r.Sent()):
		rule, why = outOfRange, func() string { return fmt.Sprintf("%s runs from %d to %d", p.Name, p.Min, p.Max) }
	case !refused:
		return
	case model != nil && p == nil && (r.Space == dissect.Axis || r.Space == dissect.Global) && r.Answer.Status == decode.WrongType:
		rule, why = unknownParameter, func() string { return "it has no " + r.ParameterName() }
	default:
		rule, why = refusal, func() string { return reasonFor(r) }
	}
	t := b.hit(rule, r.Address, r)
	if r.Accepted() {
		t.amount++
	}
	t.note(int64(r.Opcode)<<16|int64(r.Type)<<8|int64(r.Motor), func() string {
		outcome := ""
		if r.Answer != nil && r.Answer.HasStatus {
			outcome = r.Answer.Status.String() + ": "
		}
		return fmt.Sprintf("%s (%s%s)", r.Text, strings.Replace(outcome, "ok:", "accepted, but", 1), why())
	})
}

func reasonFor(r *dissect.Row) string {
	switch status := r.Answer.Status; {
	case r.Model != nil && r.Model.Commands != nil && r.Opcode < decode.StopApplication && !slices.Contains(r.Model.Commands, r.Opcode):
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
		return fmt.Sprint("status ", uint8(status))
	}
}

func isRelativeMove(r *dissect.Row) bool {
	return r.Opcode == decode.MVP && r.Type == 1 && r.Value != 0 && !r.Stored
}

func (b *bus) checkRetry(m *module, r *dissect.Row) {
	// A host may resynchronise first. One that reads the position knows what it does.
	if m.sinceLost++; m.lostAt != 0 && m.sinceLost <= 3 && r.Instruction == m.lostMove {
		t := b.hit(retriedMove, r.Address, r)
		t.note(0, func() string {
			return fmt.Sprintf("%s got no good reply at frame %d, and was sent again", r.Text, m.lostAt)
		})
		if r.Motor < 8 && m.known[r.Motor] {
			m.doubled = doubled{t, r.Motor, m.positions[r.Motor], int64(r.Value)}
		}
		m.lostAt = 0
	}
	switch {
	case isRelativeMove(r) && (r.Outcome == decode.Unanswered || r.Outcome == decode.Garbled || r.Outcome == decode.Answered && b.gaveUp(m, r)):
		m.lostMove, m.lostAt, m.sinceLost = r.Instruction, r.N, 0
	case r.Opcode == decode.MVP && r.Motor < 8:
		m.known[r.Motor] = false
	case r.Opcode == decode.GAP && r.Motor < 8 && readsPosition(r) && r.Accepted():
		position, d := int64(r.Answer.Result), m.doubled
		if d.tally != nil && d.motor == r.Motor && position == d.from+2*d.distance {
			d.tally.note(1, func() string {
				return fmt.Sprintf("it did move twice: %s returns %d at frame %d, which is %d + 2 x %d", r.Text, position, r.Answer.N, d.from, d.distance)
			})
		}
		m.positions[r.Motor], m.known[r.Motor] = position, true
		if r.Motor == m.lostMove.Motor {
			m.lostAt = 0
		}
	}
}

// readsPosition takes parameters 0 and 1 of an unknown model. That only ever adds
// a proof, whose arithmetic has to come out.
func readsPosition(r *dissect.Row) bool {
	if r.Model == nil {
		return r.Type <= 1
	}
	return IsPosition(r.Quantity)
}

// IsPosition reports whether p, which may be nil, is an axis's actual or target position.
func IsPosition(p *dissect.Parameter) bool {
	return p != nil && (p.Name == "actual position" || p.Name == "target position")
}

// An EEPROM cell lasts about 100,000 writes; 100 a day use that up in three years.
const (
	endurance   = 100_000
	wearCount   = 10
	wearPerDay  = 100
	secondsADay = 24 * 60 * 60
)

// Stores reports whether a request writes the module's EEPROM.
func Stores(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.STAP, decode.STGP:
		return true
	case decode.SGP:
		return r.Quantity != nil && strings.Contains(r.Quantity.Access, "A")
	}
	return r.Opcode == decode.SCO && r.Motor == 255
}

// PerDay returns a rate, or 0 if the span is unknown.
func PerDay(count int64, span time.Duration) float64 {
	if span <= 0 {
		return 0
	}
	return float64(count) * secondsADay / span.Seconds()
}

func (b *bus) checkWear(m *module, r *dissect.Row) {
	if !Stores(r) || r.Stored || r.Refused() || r.Outcome == decode.Unanswered {
		return
	}
	s := m.stores[cellOf(r)]
	if s == nil {
		if b.budget.cells++; b.budget.cells > maxCells {
			return
		}
		if m.stores == nil {
			m.stores = map[cell]*stores{}
		}
		s = &stores{first: r.Time}
		m.stores[cellOf(r)] = s
	}
	if s.count < maxFrames {
		s.frames[s.count] = r.N
	}
	s.count++
	rate := PerDay(s.count-1, time.Duration(r.Time.Nanos-s.first.Nanos))
	if s.count < wearCount || rate > 0 && rate < wearPerDay {
		return
	}
	if s.tally == nil { // the earlier stores count too
		for _, n := range s.frames {
			s.tally = b.tally(eepromWear, r.Address, n)
		}
		s.tally.count += s.count - 1 - maxFrames
	}
	b.hit(eepromWear, r.Address, r).note(int64(r.Opcode)<<16|int64(r.Type)<<8|int64(r.Motor), func() string {
		if rate == 0 {
			return string(r.Text)
		}
		return fmt.Sprintf("%s at a rate of %.0f a day, which reaches that in %s", r.Text, rate, lifetime(endurance/rate))
	})
}

func lifetime(days float64) string {
	if days < 2 {
		return fmt.Sprintf("%.1f hours", 24*days)
	}
	return fmt.Sprintf("%.0f days", days)
}

// checkHeartbeat is cautious on a serial bus: which frames restart the timer
// is not documented, so any request to any address is taken to.
func (b *bus) checkHeartbeat(m *module, r *dissect.Row) {
	since := b.lastRequest
	if b.CAN {
		since = m.askedAt
	}
	margin := time.Millisecond
	if !b.WireTimed {
		margin = 20 * time.Millisecond
	}
	if silence := time.Duration(r.Time.Nanos - since.Nanos); since.Known() && r.Time.Known() {
		for _, address := range b.beating {
			if other := b.known(address); silence > other.heartbeat+margin && (!b.CAN || other == m && m.gaps == b.gaps) {
				b.hit(heartbeatExpired, address, r).note(0, func() string {
					return fmt.Sprintf("its heartbeat is set to %s, and the host was silent for %s", text.Span(other.heartbeat), text.Span(silence))
				})
			}
		}
	}
	if b.setsHeartbeat(m, r) {
		b.beating = slices.DeleteFunc(b.beating, func(address int) bool { return address == r.Address })
		if m.heartbeat > 0 && m.monitored && len(b.beating) < 256 {
			b.beating = append(b.beating, r.Address)
		}
	}
}

// setsHeartbeat notes what a request shows of the heartbeat, if anything.
func (b *bus) setsHeartbeat(m *module, r *dissect.Row) bool {
	if r.Restarts() {
		m.heartbeat, m.monitored = 0, false
		return true
	}
	value, observed := r.Observed()
	if !observed || r.Space != dissect.Global || r.Motor != 0 {
		return false
	}
	name, number := "", uint8(68)
	if r.Quantity != nil {
		name = r.Quantity.Name
	}
	if b.CAN {
		number = 82
	}
	switch timeout := time.Duration(value) * time.Millisecond; {
	case r.Type == number && (r.Model == nil || strings.HasSuffix(name, "heartbeat")):
		m.heartbeat, m.monitored = timeout, true
	case name == "heartbeat monitoring timeout": // the TMC9660 has a switch beside it
		m.heartbeat = timeout
	case name == "heartbeat monitoring config":
		m.monitored = value == 1 // on the UART alone; SPI is not heard here
	default:
		return false
	}
	return true
}

func lookUp(t *tally) string {
	if name := t.module().name; name != "" {
		return "`tmclsniff modules " + name + "` lists its parameters."
	}
	return "Name the module with --module for a closer reason."
}

var refusal = &rule{code: "refused", explain: func(t *tally) (string, string) {
	return t.subject() + " refused commands, which took no effect (" + t.seen("request") + "): " + t.detail() + ".",
		"Correct the commands, and make the host check that each status is 100. " + lookUp(t)
}}

var outOfRange = &rule{code: "out-of-range", explain: func(t *tally) (string, string) {
	message := t.subject() + " was sent values outside their documented range (" + t.seen("request") + "): " + t.detail() + "."
	if t.amount > 0 {
		message += " A module that accepts such a value may keep only its low bits, so a motor may run at another speed or the other way."
	}
	return message, "Keep the values in range, and check their units. " + lookUp(t)
}}

var unknownParameter = &rule{code: "unknown-parameter", explain: func(t *tally) (string, string) {
	return t.subject() + " refused parameters that it does not have, so those commands took no effect (" + t.seen("request") + "): " + t.detail() + ".",
		"The host may have been written for another model. " + lookUp(t)
}}

var readOnly = &rule{code: "read-only", explain: func(t *tally) (string, string) {
	return t.subject() + " was told to set what can only be read (" + t.seen("request") + "): " + t.detail() + ".",
		"Check the parameter numbers: the host may have been written for another model. " + lookUp(t)
}}

var noSuchMotor = &rule{code: "no-such-motor", explain: func(t *tally) (string, string) {
	return t.subject() + " was sent commands for a motor that it lacks (" + t.seen("request") + "): " + t.detail() + ".",
		"Motors count from 0. Check too that the host does not mix up the motor number with the address or the type."
}}

var retriedMove = &rule{code: "retried-move",
	conclude: func(t *tally) key {
		if m := t.module(); m.answered+m.garbled == 0 {
			return key{} // no module is there to move
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "The host repeats relative moves at " + t.who() + " after a lost reply (" + t.seen("retry") + "), and if only the reply was lost the axis moves twice: " + t.detail() + ".",
			"Use MVP ABS, which is safe to repeat; or read the target position before sending MVP REL again."
	}}

var eepromWear = &rule{code: "eeprom-wear", explain: func(t *tally) (string, string) {
	return t.subject() + " has the same EEPROM cells written again and again (" + t.seen("store") + "). A cell typically lasts about 100,000 writes: " + t.detail() + ".",
		"Store a setting only when it has changed. SAP alone sets it until the next restart, with no wear."
}}

var heartbeatExpired = &rule{code: "heartbeat-expired", explain: func(t *tally) (string, string) {
	return t.subject() + " will have stopped its motors (" + t.seen("time") + "): " + t.first() + ".",
		"Poll more often, also while the host waits for a move; or lengthen the heartbeat (on most models global parameter 68, on CAN 82)."
}}
