package serial

import (
	"bytes"
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// rates are the twelve of global parameter 65, the likeliest first.
var rates = [...]int{9600, 115200, 57600, 38400, 19200, 1000000, 500000, 230400, 250000, 76800, 28800, 14400}

const (
	// A rate is wrong after this much garbage, or this long after the first of it.
	enoughBytes = 54
	garbageWait = 150 * time.Millisecond
	// A slow tap may hear nothing of a fast bus, so silence moves on too. Each
	// round waits longer, for hosts that rarely speak.
	firstDwell, longestDwell = 600 * time.Millisecond, 10 * time.Second
)

// search is the state of finding the rate by listening.
type search struct {
	at          int // in rates
	dwell       time.Duration
	since       time.Time
	firstByte   time.Time
	heard       []capture.Chunk
	wires       [3][]byte
	frames      int
	setAside    int64 // bytes heard at other rates
	firstChunk  capture.Time
	hasReported bool
}

func newSearch() *search { return &search{dwell: firstDwell, since: time.Now()} }

// seek keeps the chunk in c back until the rate is known, and gives an idle
// chunk with no bus in its place.
func (s *source) seek(c *capture.Chunk, err error) error {
	f := s.search
	total := len(f.wires[0]) + len(f.wires[1]) + len(f.wires[2])
	if err != nil {
		s.options.Notice(fmt.Sprintf("%s: no baud rate was found.", s.bus.Name))
		if s.finishSearch(); len(s.queued) == 0 {
			return err
		}
		return s.Next(c)
	}
	covered := 0
	if c.Type != capture.Idle {
		if len(f.heard) == 0 {
			f.firstByte = time.Now()
		}
		if !f.firstChunk.Known() {
			f.firstChunk = c.Time
		}
		c.Data = bytes.Clone(c.Data)
		f.heard, f.wires[c.Direction] = append(f.heard, *c), append(f.wires[c.Direction], c.Data...)
		total, f.frames = total+len(c.Data), 0
		for _, wire := range f.wires {
			count, length := s.options.CountFrames(wire)
			f.frames, covered = f.frames+count, covered+length
		}
	}
	*c = capture.Chunk{Type: capture.Idle}
	switch {
	// At a rate that is nearly right, half of the frames may pass: those with no high bits.
	case f.frames >= 2 && covered == total, f.frames >= 3 && 5*covered > 4*total, f.frames >= 24 && 5*covered > 3*total:
		s.options.Notice(fmt.Sprintf("%s: the bus runs at %d baud. Next time, --baud %[2]d starts at once.", s.bus.Name, s.bus.Baud))
		s.finishSearch()
	case f.frames == 0 && total > 0 && (total >= enoughBytes || time.Since(f.firstByte) > garbageWait),
		total >= 8*enoughBytes, time.Since(f.since) > f.dwell*time.Duration(1+3*f.frames):
		f.setAside += int64(total)
		s.nextRate()
	}
	return nil
}

// finishSearch passes on what was heard at the current rate. What was heard at
// the others is not what the bus carried, so a gap stands for it.
func (s *source) finishSearch() {
	if f := s.search; f.setAside > 0 {
		s.queued = append(s.queued, capture.Chunk{Type: capture.Gap, Bus: s.bus, Time: f.firstChunk, Lost: f.setAside, Reason: uart.FindingBaud})
	}
	s.queued, s.search = append(s.queued, s.search.heard...), nil
}

func (s *source) nextRate() {
	f := s.search
	for range rates {
		if f.at = (f.at + 1) % len(rates); f.at == 0 {
			f.dwell = min(2*f.dwell, longestDwell)
			s.reportRound()
		}
		taken := true
		for _, t := range s.taps {
			taken = taken && (t.port == nil || t.port.setBaud(rates[f.at]) == nil)
		}
		if taken {
			break
		}
	}
	s.bus.Baud = rates[f.at]
	f.since, f.heard, f.wires, f.frames = time.Now(), nil, [3][]byte{}, 0
}

func (s *source) reportRound() {
	if s.search.hasReported {
		return
	}
	s.search.hasReported = true
	advice := "nothing was heard at any rate. Check that the host is sending, and the tap's wires and ground"
	if s.search.setAside > 0 {
		advice = "bytes were heard, but TMCL at none of the twelve rates. Try swapping A and B at the tap"
	}
	s.options.Notice(s.bus.Name + ": " + advice + ". Still searching.")
}
