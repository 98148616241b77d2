package record

import (
	"bytes"
	"fmt"
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
	"github.com/tmclsniff/tmclsniff/pcap"
)

const (
	maxHeld = 1 << 16 // frames kept for the span before a match
	// untimedStep is how long a frame counts in input with no times.
	untimedStep = 100 * time.Millisecond
)

// trigger holds the latest packets back until a match wants them.
type trigger struct {
	*Recorder
	held    []held
	cuts    []cut
	matches int64
	until   time.Duration // the end of the span after the latest match

	droppedAt time.Duration // the position of the latest packet that found no room
	warned    bool
}

type held struct {
	packet    pcap.Packet
	frame     int64
	bus       *capture.Bus
	time      capture.Time
	at        time.Duration
	size      int64 // bytes, or 1 for a CAN frame
	mayRotate bool
}

// cut is what has been left out of one bus.
type cut struct {
	bus  *capture.Bus
	time capture.Time
	size int64
}

func position(row *dissect.Row) time.Duration {
	if row.Time.Known() {
		return row.Elapsed
	}
	return time.Duration(row.N) * untimedStep
}

func (t *trigger) add(row *dissect.Row, p *pcap.Packet, mayRotate bool) error {
	at := position(row)
	isWriting := t.matches > 0 && len(t.held) == 0
	endsAnExchange := !mayRotate
	if isWriting && (at <= t.until || endsAnExchange) {
		return t.write(p, row.N, mayRotate)
	}
	h := held{packet: *p, frame: row.N, bus: row.Bus, time: row.Time, at: at, size: int64(len(row.Raw)), mayRotate: mayRotate}
	if row.Bus.CAN {
		h.size = 1
	}
	h.packet.Data = bytes.Clone(p.Data)
	h.packet.Record = t.keepRecord(p.Record)
	t.held = append(t.held, h)
	// A match on an exchange comes at its request, once that has waited for its reply.
	matchDelay := max(time.Second, 2*t.options.ReplyTimeout)
	t.dropBefore(at - t.options.Before - matchDelay)
	return nil
}

// keepRecord returns a lasting copy. Records repeat, so neighbours share one.
func (t *trigger) keepRecord(record *pcap.Record) *pcap.Record {
	const neighbours = 16
	for i := len(t.held) - 1; i >= max(0, len(t.held)-neighbours); i-- {
		if kept := t.held[i].packet.Record; *kept == *record {
			return kept
		}
	}
	return new(*record)
}

// dropBefore leaves out whole exchanges that began before a position.
func (t *trigger) dropBefore(at time.Duration) {
	for dropped := 0; len(t.held) > 0; dropped++ {
		h := &t.held[0]
		hasNoRoom := len(t.held) > maxHeld
		lostItsRequest := dropped > 0 && !h.mayRotate
		if h.at >= at && !hasNoRoom && !lostItsRequest {
			return
		}
		c := t.cutOf(h.bus)
		c.time = h.time
		c.size += h.size
		if hasNoRoom {
			t.droppedAt = h.at
		}
		t.held = t.held[1:]
	}
}

func (t *trigger) cutOf(bus *capture.Bus) *cut {
	for i := range t.cuts {
		if t.cuts[i].bus == bus {
			return &t.cuts[i]
		}
	}
	t.cuts = append(t.cuts, cut{bus: bus})
	return &t.cuts[len(t.cuts)-1]
}

// Fire keeps the spans before and after a row.
func (r *Recorder) Fire(row *dissect.Row) error {
	t := r.trigger
	at := position(row)
	t.dropBefore(at - r.options.Before)
	kept := at - t.droppedAt
	fallsShort := t.droppedAt > 0 && kept < r.options.Before
	if fallsShort && !t.warned {
		t.warned = true
		r.options.Notice(fmt.Sprintf("--before %v: only %s before frame %d was kept, "+
			"since --trigger holds %d frames at most.\nFor more, record everything with --rotate-size and --keep.",
			r.options.Before, text.Span(max(kept, 0)), row.N, maxHeld))
	}
	t.matches++
	t.until = max(t.until, at+r.options.After)
	err := t.markCuts()
	for ; len(t.held) > 0 && err == nil; t.held = t.held[1:] {
		err = t.write(&t.held[0].packet, t.held[0].frame, t.held[0].mayRotate)
	}
	return err
}

func (t *trigger) markCuts() error {
	for ; len(t.cuts) > 0; t.cuts = t.cuts[1:] {
		c := t.cuts[0]
		cause := capture.Cause{Kind: capture.TriggerCut}
		gap := dissect.Row{
			Frame:   &decode.Frame{Bus: c.bus, Time: c.time, Kind: decode.Gap, Lost: c.size, Cause: cause, Reason: gaps.Reason(cause)},
			Meaning: []byte("--trigger left traffic out here"),
		}
		t.remarks.isTriggered = true
		// A cut never begins a file, which --keep would pay for with a match.
		if err := t.put(t.packer.Pack(&gap), 0); err != nil {
			return err
		}
	}
	return nil
}

func (t *trigger) close() error {
	if t.matches == 0 {
		t.options.Notice("--trigger matched no row, so no traffic was recorded.\n" +
			"Try the expression as a --filter, to see which rows it matches.")
	} else {
		t.options.Notice("--trigger matched " + text.Count(t.matches, "row") + ".")
	}
	t.dropBefore(math.MaxInt64)
	return t.markCuts()
}
