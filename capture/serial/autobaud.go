package serial

import (
	"bytes"
	"fmt"
	"strconv"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
)

// rates are the twelve of global parameter 65, the likeliest first.
var rates = [...]int{9600, 115200, 57600, 38400, 19200, 1000000, 500000, 230400, 250000, 76800, 28800, 14400}

const (
	// A rate is wrong after this much garbage, or this long after the first of it.
	enoughBytes = 54
	garbageWait = 150 * time.Millisecond
	// With some frames among the garbage, it takes this much.
	mostBytes = 8 * enoughBytes

	// A slow tap may hear nothing of a fast bus, so silence moves on too. Each
	// round waits longer, for hosts that rarely speak.
	firstDwell   = 600 * time.Millisecond
	longestDwell = 10 * time.Second
	// Each frame that is heard earns its rate this many more dwells.
	dwellsPerFrame = 3
)

// search is the state of finding the rate by listening.
type search struct {
	at          int // in rates
	dwell       time.Duration
	trial       trial
	setAside    int64    // bytes heard at other rates
	refused     []string // the rates that a port did not take in the first round
	firstChunk  capture.Time
	hasReported bool
}

// trial is what has been heard at the current rate.
type trial struct {
	since     time.Time
	firstByte time.Time
	heard     []capture.Chunk
	wires     [capture.RX + 1][]byte // by direction
	total     int                    // bytes
	frames    int
}

func newSearch() *search { return &search{dwell: firstDwell, trial: trial{since: time.Now()}} }

// hear keeps a chunk, and reports whether the rate is now known to be right.
func (t *trial) hear(c capture.Chunk, countFrames func([]byte) (count, covered int)) bool {
	if len(t.heard) == 0 {
		t.firstByte = time.Now()
	}
	c.Data = bytes.Clone(c.Data)
	t.heard = append(t.heard, c)
	t.wires[c.Direction] = append(t.wires[c.Direction], c.Data...)
	t.total += len(c.Data)

	t.frames = 0
	covered := 0
	for _, wire := range t.wires {
		count, length := countFrames(wire)
		t.frames += count
		covered += length
	}
	// At a rate that is nearly right, half of the frames may pass: those with no
	// high bits. So the more garbage there is, the more frames it takes.
	allIsFrames := t.frames >= 2 && covered == t.total
	nearlyAllIsFrames := t.frames >= 3 && 100*covered > 80*t.total
	mostIsFrames := t.frames >= 24 && 100*covered > 60*t.total
	return allIsFrames || nearlyAllIsFrames || mostIsFrames
}

// hasFailed reports whether it is time to try the next rate.
func (t *trial) hasFailed(dwell time.Duration) bool {
	isOnlyGarbage := t.frames == 0 && t.total > 0
	hasHeardEnough := t.total >= enoughBytes || time.Since(t.firstByte) > garbageWait
	allowed := dwell * time.Duration(1+dwellsPerFrame*t.frames)
	return isOnlyGarbage && hasHeardEnough || t.total >= mostBytes || time.Since(t.since) > allowed
}

// seek keeps the chunk in c back until the rate is known, and gives an idle
// chunk with no bus in its place.
func (s *source) seek(c *capture.Chunk, err error) error {
	if err != nil {
		s.options.Notice(s.bus.Name + ": no baud rate was found.")
		s.finishSearch()
		if len(s.queued) == 0 {
			return err
		}
		return s.Next(c)
	}
	search := s.search
	isFound := false
	if c.Type != capture.Idle {
		if !search.firstChunk.Known() {
			search.firstChunk = c.Time
		}
		isFound = search.trial.hear(*c, s.options.CountFrames)
	}
	*c = capture.Chunk{Type: capture.Idle}
	switch {
	case isFound:
		s.options.Notice(fmt.Sprintf("%s: the bus runs at %d baud. Next time, --baud %[2]d starts at once.",
			s.bus.Name, s.bus.Baud))
		s.finishSearch()
	case search.trial.hasFailed(search.dwell):
		s.nextRate()
	}
	return nil
}

// finishSearch passes on what was heard at the current rate. What was heard at
// the others is not what the bus carried, so a gap stands for it.
func (s *source) finishSearch() {
	search := s.search
	if search.setAside > 0 {
		cause := capture.Cause{Kind: capture.FindingBaud}
		s.queued = append(s.queued, capture.Chunk{
			Type:   capture.Gap,
			Bus:    s.bus,
			Time:   search.firstChunk,
			Lost:   search.setAside,
			Cause:  cause,
			Reason: gaps.Reason(cause),
		})
	}
	s.queued = append(s.queued, search.trial.heard...)
	s.search = nil
}

// nextRate moves on to the next rate that the ports can run at.
func (s *source) nextRate() {
	search := s.search
	search.setAside += int64(search.trial.total)
	for range rates {
		search.at = (search.at + 1) % len(rates)
		if search.at == 0 {
			search.dwell = min(2*search.dwell, longestDwell)
			s.reportRound()
		}
		if s.setBaud(rates[search.at]) {
			break
		}
		if !search.hasReported {
			search.refused = append(search.refused, strconv.Itoa(rates[search.at]))
		}
	}
	s.bus.Baud = rates[search.at]
	search.trial = trial{since: time.Now()}
}

// setBaud reports whether every port that is plugged in takes the rate.
func (s *source) setBaud(baud int) bool {
	for _, t := range s.taps {
		if t.port != nil && t.port.setBaud(baud) != nil {
			return false
		}
	}
	return true
}

// reportRound gives advice after the first round of all rates.
func (s *source) reportRound() {
	if s.search.hasReported {
		return
	}
	s.search.hasReported = true
	advice := "nothing was heard at any rate. Check that the host is sending, and the tap's wires and ground"
	if s.search.setAside > 0 {
		advice = "bytes were heard, but TMCL at none of the twelve rates. Try swapping A and B at the tap"
	}
	if len(s.search.refused) > 0 {
		advice += ". The port cannot run at " + text.List(s.search.refused, "or") +
			" baud; if the bus does, use another adapter"
	}
	s.options.Notice(s.bus.Name + ": " + advice + ". Still searching.")
}
