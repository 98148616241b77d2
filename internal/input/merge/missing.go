package merge

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Rotated is a source that may hold parts of a rotated recording.
type Rotated interface {
	capture.Source
	// Part returns the part that is being read, or zero outside a rotated recording.
	Part() pcap.Part
}

type missing struct {
	Rotated
	part   pcap.Part // of the last chunk
	time   capture.Time
	buses  []*capture.Bus
	gap    capture.Chunk   // the latest, which a bus that is met later has too
	queued []capture.Chunk // gaps, and the chunk that follows them
	err    error
}

// MarkMissing puts a gap on every bus wherever parts are missing: before the
// first one, or between two. Nothing shows that some are missing after the last.
func MarkMissing(source Rotated) capture.Source { return &missing{Rotated: source} }

func (m *missing) Next(c *capture.Chunk) error {
	if len(m.queued) == 0 && m.err == nil {
		m.err = m.Rotated.Next(c)
		if part := m.Part(); part != m.part {
			m.enter(part)
		}
		if m.err == nil {
			m.meet(c)
			if len(m.queued) == 0 {
				return nil
			}
			m.queued = append(m.queued, *c)
		}
	}
	if len(m.queued) == 0 {
		return m.err
	}
	*c = m.queued[0]
	m.queued = m.queued[1:]
	return nil
}

// enter moves on to another part.
func (m *missing) enter(part pcap.Part) {
	due := 1
	if part.Set == m.part.Set {
		due = m.part.Number + 1
	}
	m.part = part
	if part.Set == "" || part.Number == due {
		return
	}
	m.gap = gapBefore(part.Number, due)
	for _, bus := range m.buses {
		m.queueGap(bus)
	}
}

// gapBefore returns the gap before a part that came when another was due.
func gapBefore(part, due int) capture.Chunk {
	gap := capture.Chunk{Type: capture.Gap}
	switch {
	case part < due:
		gap.Reason = fmt.Sprintf("part %d of the recording comes out of order, after part %d", part, due-1)
	case due == 1:
		gap.Cause = capture.Cause{Kind: capture.OldestParts, Count: int64(part - 1)}
		gap.Reason = gaps.Reason(gap.Cause)
	case part == due+1:
		gap.Reason = fmt.Sprintf("part %d of the recording is missing", due)
	default:
		gap.Reason = fmt.Sprintf("parts %d to %d of the recording are missing", due, part-1)
	}
	return gap
}

// meet notes a chunk's time and bus.
func (m *missing) meet(c *capture.Chunk) {
	m.time = c.Time
	if slices.Contains(m.buses, c.Bus) {
		return
	}
	m.buses = append(m.buses, c.Bus)
	if m.gap.Type == capture.Gap {
		m.queueGap(c.Bus)
	}
}

func (m *missing) queueGap(bus *capture.Bus) {
	m.gap.Bus, m.gap.Time = bus, m.time
	m.queued = append(m.queued, m.gap)
}
