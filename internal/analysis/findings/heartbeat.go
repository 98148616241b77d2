package findings

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// heartbeatState says how long a module tolerates silence, and since when it has had it.
type heartbeatState struct {
	heartbeat time.Duration
	monitored bool
	askedAt   capture.Time
	gaps      int64 // the bus's count at that time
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

var heartbeatExpired = &rule{code: "heartbeat-expired", explain: func(t *tally) (string, string) {
	return t.subject() + " will have stopped its motors (" + t.seen("time") + "): " + t.first() + ".",
		"Poll more often, also while the host waits for a move; or lengthen the heartbeat (on most models global parameter 68, on CAN 82)."
}}
