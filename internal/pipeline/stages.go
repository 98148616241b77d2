package pipeline

import (
	"cmp"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// stages takes chunks to rows. Findings always rest on whole exchanges, so
// they are the same with and without a row for each frame.
type stages struct {
	decoder   *decode.Decoder
	dissector *dissect.Dissector
	analysis  *analysis.Analysis
	frames    bool
	record    func(*dissect.Row) error

	// settleTime is how long after its time a live row may still be held back.
	settleTime time.Duration
	ended      bool // no more rows are wanted

	exchange, frame dissect.Row
	replyCodes      map[int64][]string // for replies whose rows are still to come
	lastReply       int64              // the latest reply that a yielded row shows
}

// framingLag is longer than the decoder waits to decide what some bytes are.
const framingLag = 250 * time.Millisecond

func newStages(decoding decode.Options, dissector *dissect.Dissector, a *analysis.Analysis) *stages {
	return &stages{
		decoder:    decode.NewDecoder(decoding),
		dissector:  dissector,
		analysis:   a,
		settleTime: cmp.Or(decoding.ReplyTimeout, decode.DefaultReplyTimeout) + framingLag,
		replyCodes: map[int64][]string{},
	}
}

// take passes on the rows of the frames that a chunk has completed, for as long as they are wanted.
func (s *stages) take(c *capture.Chunk, decoded frames, yield func(*dissect.Row) bool) error {
	if c.Bus != nil {
		s.analysis.Machine.Bus(c.Bus) // so that its silence can be reported
	}
	onlyExchanges := s.wantsOnlyExchanges()
	for f := decoded.Next(); f != nil; f = decoded.Next() {
		if onlyExchanges && f.Pairing == decode.Joined {
			continue // its request's row has shown it
		}
		r, err := s.row(f)
		if err != nil {
			return err
		}
		if s.ended || r != nil && !yield(r) || s.endsWindow(f) {
			s.ended = true
			return s.recordReplies(f.N)
		}
	}
	if c.Type == capture.Idle && c.Bus != nil && c.Bus.Live {
		settled := c.Time
		settled.Nanos -= int64(s.settleTime)
		s.analysis.Idle(c.Bus, settled)
	}
	return nil
}

func (s *stages) wantsOnlyExchanges() bool { return !s.frames && s.record == nil }

func (s *stages) endsWindow(f *decode.Frame) bool {
	return s.analysis.Window != nil && s.analysis.Window.EndsBy(f.N)
}

// analyse fills the exchange row, and has the analysis learn from it.
func (s *stages) analyse(f *decode.Frame) error {
	r := &s.exchange
	s.dissector.Exchange(f, r)
	if s.ended || s.analysis.EndsBefore != nil && s.analysis.EndsBefore(r) {
		s.ended = true
		return nil
	}
	if w := s.analysis.Window; w != nil {
		if err := s.analysis.Place(r); err != nil || w.Closed() {
			return err
		}
	}
	if s.analysis.Take(r).Has(machine.Restarted) {
		s.dissector.Restarted(r)
	}
	return nil
}

// row returns the row to show for a frame, or nil if an earlier row shows it
// or it is outside the window.
func (s *stages) row(f *decode.Frame) (*dissect.Row, error) {
	shown, single := &s.exchange, &s.exchange
	if f.Pairing == decode.Joined {
		shown = nil
	} else if err := s.analyse(f); err != nil {
		return nil, err
	}
	if w := s.analysis.Window; w != nil && !w.Holds(f) {
		return nil, nil
	}
	if s.wantsOnlyExchanges() {
		return shown, nil
	}
	if f.Pairing == decode.Joined || f.Reply != nil {
		single = s.split(f)
	}
	if s.frames {
		shown = single
	} else if f.Reply != nil && !s.ended {
		s.lastReply = max(s.lastReply, f.Reply.N)
	}
	if s.record == nil {
		return shown, nil
	}
	return shown, s.record(single)
}

// split returns the row of one half of an exchange, with its share of the findings.
func (s *stages) split(f *decode.Frame) *dissect.Row {
	r := &s.frame
	s.dissector.Frame(f, r)
	if f.Reply == nil {
		if len(s.replyCodes) > 0 {
			r.Findings = append(r.Findings, s.replyCodes[f.N]...)
			delete(s.replyCodes, f.N)
		}
		return r
	}
	for _, code := range s.exchange.Findings {
		if findings.Lookup(code).OfReply {
			s.replyCodes[f.Reply.N] = append(s.replyCodes[f.Reply.N], code)
		} else {
			r.Findings = append(r.Findings, code)
		}
	}
	return r
}

// recordReplies goes on from frame n until the recording holds every reply
// that has been shown.
func (s *stages) recordReplies(n int64) error {
	if s.record == nil {
		return nil
	}
	s.decoder.Finish()
	for ; n < s.lastReply; n++ {
		if _, err := s.row(s.decoder.Next()); err != nil {
			return err
		}
	}
	return nil
}
