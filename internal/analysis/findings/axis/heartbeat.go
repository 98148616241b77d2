package axis

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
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
	*findings.Bus
	watched []*heartbeat
	modules machine.Per[heartbeat]
	asked   machine.Moment // the latest request to any address
	// neglected marks the timers that would have expired, unless requests to other addresses restart them.
	neglected *machine.Per[bool]
}

// heartbeat is the timer of one module.
type heartbeat struct {
	timeout *machine.Setting
	asked   machine.Moment // the latest request to this module
	counted machine.Moment // the start of the latest silence that was counted while it lasted
	expired machine.Moment // when it last did
}

func watchHeartbeats(b *findings.Bus) *heartbeats {
	h := &heartbeats{Bus: b, neglected: findings.Counts[machine.Per[bool]](b)}
	timeout := role.SerialHeartbeat
	if b.CAN {
		timeout = role.CANHeartbeat
	}
	b.OnRead(h.learn, timeout)
	b.On(func(e *machine.Event) {
		if e.Setting.Role() == timeout {
			h.learn(e)
		}
	}, machine.SettingWritten)
	b.OnIdle(h.idle)
	b.OnCoverage(h.cover)
	return h
}

func (h *heartbeats) learn(e *machine.Event) {
	beat := h.modules.Of(e.Module.Serial)
	if beat.timeout == nil && !e.Setting.RoleIsGuess() {
		if len(h.watched) == 0 {
			h.asked = h.Now.Moment
			h.OnRow(h.request, decode.Request)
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

func (h *heartbeats) request(*dissect.Row) {
	if !h.CAN && h.Now.At-h.asked.At > wireMargin {
		for _, beat := range h.watched {
			h.check(beat)
		}
	}
	for _, m := range h.Step.Modules {
		beat := h.modules.Find(m.Serial)
		if beat == nil || beat.timeout == nil {
			continue
		}
		if h.CAN {
			h.check(beat)
		} else if h.outlasts(beat, h.Now.At-beat.asked.At) && !h.outlasts(beat, h.Now.At-h.asked.At) {
			*h.neglected.Of(m.Serial) = true
		}
		beat.asked = h.Now.Moment
	}
	h.asked = h.Now.Moment
}

func (h *heartbeats) cover(c *findings.Coverage) {
	for _, beat := range h.watched {
		if m := beat.timeout.Module; *h.neglected.Of(m.Serial) {
			c.Lacks(m, "whether the heartbeat expired", "for longer than its time only other addresses were asked, and no manual says whether that counts")
		}
	}
}

func (h *heartbeats) expiredSince(m *machine.Module, since machine.Moment) bool {
	beat := h.modules.Find(m.Serial)
	return beat != nil && beat.expired.Frame >= since.Frame
}

// check takes a request that ends a silence.
func (h *heartbeats) check(beat *heartbeat) {
	fed := h.fed(beat)
	silence := h.Now.At - fed.At
	switch {
	case beat.counted == fed:
		h.Mark(heartbeatExpired)
	case h.outlasts(beat, silence):
		beat.expired = h.Now.Moment
		t := h.Hit(heartbeatExpired, findings.OfModule(beat.timeout.Module))
		t.Note(0, func() findings.Phrase { return beat.describe(silence) })
	}
}

func (h *heartbeats) idle() {
	for _, beat := range h.watched {
		fed := h.fed(beat)
		silence := h.Now.At - fed.At
		if beat.counted == fed || !h.outlasts(beat, silence) {
			continue
		}
		beat.counted, beat.expired = fed, fed
		t := h.Count(heartbeatExpired, findings.OfModule(beat.timeout.Module), h.StampOf(fed))
		t.Note(0, func() findings.Phrase { return beat.describe(silence).Then(" or more") })
		h.Announce(t)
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

func (beat *heartbeat) describe(silence time.Duration) findings.Phrase {
	timeout := time.Duration(beat.timeout.Now().Value) * time.Millisecond
	return findings.Say("its heartbeat is set to %s, and the host was silent for %s", text.Span(timeout), text.Span(silence))
}

var heartbeatExpired = &findings.Rule{Code: "heartbeat-expired", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s will have stopped its motors (%v): %v.", t.Title(), t.Seen("time"), t.FirstDetail()),
		"Poll more often, also while the host waits for a move; or lengthen the heartbeat (on most models global parameter 68, on CAN 82)."
}}
