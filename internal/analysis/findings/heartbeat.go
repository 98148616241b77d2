package findings

import (
	"fmt"
	"slices"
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
}

// heartbeat is the timer of one module.
type heartbeat struct {
	timeout *machine.Setting
	fed     machine.Moment // by the latest request
	expired *tally         // set once the silence since then has been counted
}

func watchHeartbeats(b *bus) {
	h := &heartbeats{bus: b}
	b.onRow(decode.Request, h.request)
	b.on(h.learn, machine.SettingWritten, machine.SettingRead)
	b.onIdle(h.idle)
}

func (h *heartbeats) learn(e machine.Event) {
	s := e.Setting
	if s.Axis != nil {
		return
	}
	wanted := role.SerialHeartbeat
	if h.CAN {
		wanted = role.CANHeartbeat
	}
	isWatched := func(beat *heartbeat) bool { return beat.timeout == s }
	if s.Role() == wanted && !s.RoleIsGuess() && !slices.ContainsFunc(h.watched, isWatched) {
		h.watched = append(h.watched, &heartbeat{timeout: s, fed: h.Now.Moment})
	}
}

// request is cautious on a serial bus: which frames restart the timer is not
// documented, so any request to any address is taken to.
func (h *heartbeats) request(r *dissect.Row) {
	for _, beat := range h.watched {
		if h.CAN && !slices.Contains(h.step.Modules, beat.timeout.Module) {
			continue
		}
		switch silence := h.Now.At - beat.fed.At; {
		case beat.expired != nil:
			mark(r, heartbeatExpired)
		case h.outlasts(beat, silence):
			t := h.raise(ofModule(heartbeatExpired, beat.timeout.Module), r)
			t.note(0, func() string { return beat.describe(silence) })
		}
		beat.fed, beat.expired = h.Now.Moment, nil
	}
}

func (h *heartbeats) idle() {
	for _, beat := range h.watched {
		silence := h.Now.At - beat.fed.At
		if !h.Live || beat.expired != nil || !h.outlasts(beat, silence) {
			continue
		}
		beat.expired = h.add(ofModule(heartbeatExpired, beat.timeout.Module), beat.fed.Frame)
		beat.expired.note(0, func() string { return beat.describe(silence) + " or more" })
		h.announce(beat.expired)
	}
}

func (h *heartbeats) outlasts(beat *heartbeat, silence time.Duration) bool {
	margin := readMargin
	if h.WireTimed {
		margin = wireMargin
	}
	if silence <= margin {
		return false
	}
	m, timeout := beat.timeout.Module, beat.timeout.Now()
	// The TMC9660 has a switch beside the timeout. Its other settings also
	// watch SPI, which is not heard here.
	const watchesUARTAlone = 1
	isOn := !m.Has(role.HeartbeatMode) || m.Value(role.HeartbeatMode).Is(watchesUARTAlone)
	wasStarting := m.Restart.Seen.Frame >= beat.fed.Frame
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
