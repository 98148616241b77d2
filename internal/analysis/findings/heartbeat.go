package findings

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// How far a silence must outlast the heartbeat, for times from the wire and
// for those of reads on a computer.
const (
	wireMargin = time.Millisecond
	readMargin = 20 * time.Millisecond
)

// heartbeats watches for silences that make a module stop its motors.
type heartbeats struct {
	*bus
	watched []*heartbeat
	modules machine.Per[heartbeat]
	asked   machine.Moment // the latest request to any address
}

// heartbeat is the timer of one module.
type heartbeat struct {
	timeout *machine.Setting
	asked   machine.Moment // the latest request to this module
	counted machine.Moment // the start of the latest silence that was counted while it lasted
	// neglected means that it would have expired, unless requests to other addresses restart it.
	neglected bool
}

func watchHeartbeats(b *bus) {
	h := &heartbeats{bus: b}
	b.heartbeats = h
	timeout := role.SerialHeartbeat
	if b.CAN {
		timeout = role.CANHeartbeat
	}
	b.onRead(h.learn, timeout)
	b.on(func(e *machine.Event) {
		if e.Setting.Role() == timeout {
			h.learn(e)
		}
	}, machine.SettingWritten)
	b.onIdle(h.idle)
}

func (h *heartbeats) learn(e *machine.Event) {
	beat := h.modules.Of(e.Module.Serial)
	if beat.timeout == nil && !e.Setting.RoleIsGuess() {
		if len(h.watched) == 0 {
			h.asked = h.Now.Moment
			h.onRow(decode.Request, h.request)
		}
		*beat = heartbeat{timeout: e.Setting, asked: h.Now.Moment}
		h.watched = append(h.watched, beat)
	}
}

// fed returns when a timer was last restarted. It is cautious on a serial bus:
// which frames do that is not documented, so any request to any address is taken to.
func (h *heartbeats) fed(beat *heartbeat) machine.Moment {
	if h.CAN {
		return beat.asked
	}
	return h.asked
}

func (h *heartbeats) request(r *dissect.Row) {
	if !h.CAN && h.Now.At-h.asked.At > wireMargin {
		for _, beat := range h.watched {
			h.check(beat, r)
		}
	}
	for _, m := range h.step.Modules {
		beat := h.modules.Find(m.Serial)
		if beat == nil || beat.timeout == nil {
			continue
		}
		if h.CAN {
			h.check(beat, r)
		} else if h.outlasts(beat, h.Now.At-beat.asked.At) && !h.outlasts(beat, h.Now.At-h.asked.At) {
			beat.neglected = true
		}
		beat.asked = h.Now.Moment
	}
	h.asked = h.Now.Moment
}

func (h *heartbeats) wasNeglected(m *machine.Module) bool {
	beat := h.modules.Find(m.Serial)
	return beat != nil && beat.neglected
}

// check takes a request that ends a silence.
func (h *heartbeats) check(beat *heartbeat, r *dissect.Row) {
	fed := h.fed(beat)
	silence := h.Now.At - fed.At
	switch {
	case beat.counted == fed:
		mark(r, heartbeatExpired)
	case h.outlasts(beat, silence):
		t := h.raise(ofModule(heartbeatExpired, beat.timeout.Module), r)
		t.note(0, func() string { return beat.describe(silence) })
	}
}

func (h *heartbeats) idle() {
	for _, beat := range h.watched {
		fed := h.fed(beat)
		silence := h.Now.At - fed.At
		if beat.counted == fed || !h.outlasts(beat, silence) {
			continue
		}
		beat.counted = fed
		t := h.addAt(ofModule(heartbeatExpired, beat.timeout.Module), h.StampOf(fed))
		t.note(0, func() string { return beat.describe(silence) + " or more" })
		h.announce(t)
	}
}

func (h *heartbeats) outlasts(beat *heartbeat, silence time.Duration) bool {
	margin := readMargin
	if h.WireTimed {
		margin = wireMargin
	}
	margin += h.Tick()
	if silence <= margin {
		return false
	}
	m, timeout := beat.timeout.Module, beat.timeout.Now()
	// The TMC9660 has a switch beside the timeout. Its other settings also
	// watch SPI, which is not heard here.
	const watchesUARTAlone = 1
	isOn := !m.Has(role.HeartbeatMode) || m.Value(role.HeartbeatMode).Is(watchesUARTAlone)
	wasStarting := m.Restart.Seen.Frame >= h.fed(beat).Frame
	if !timeout.IsSure() || timeout.Value <= 0 || !isOn || wasStarting {
		return false
	}
	return silence > time.Duration(timeout.Value)*time.Millisecond+margin
}

func (beat *heartbeat) describe(silence time.Duration) string {
	timeout := time.Duration(beat.timeout.Now().Value) * time.Millisecond
	return fmt.Sprintf("its heartbeat is set to %s, and the host was silent for %s", text.Span(timeout), text.Span(silence))
}

var heartbeatExpired = &rule{code: "heartbeat-expired", explain: func(t *tally) (string, string) {
	return t.subject() + " will have stopped its motors (" + t.seen("time") + "): " + t.first() + ".",
		"Poll more often, also while the host waits for a move; or lengthen the heartbeat (on most models global parameter 68, on CAN 82)."
}}
