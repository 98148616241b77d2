package tmclsniff

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// stages takes chunks to rows. Findings always rest on whole exchanges, so
// they are the same with and without a row for each frame.
type stages struct {
	decoder   *decode.Decoder
	dissector *dissect.Dissector
	findings  findings.Engine
	frames    bool
	record    func(*dissect.Row) error

	exchange, frame dissect.Row
	replyCodes      map[int64][]string // for replies whose rows are still to come
	lastReply       int64              // the latest reply that a yielded row shows
}

func newStages(decoding decode.Options, catalog *dissect.Catalog, naming dissect.Options) *stages {
	return &stages{decoder: decode.NewDecoder(decoding), dissector: dissect.NewDissector(catalog, naming), replyCodes: map[int64][]string{}}
}

// take passes on the rows that a chunk completes; nil is the end of the input.
// It reports false once yield does.
func (s *stages) take(c *capture.Chunk, yield func(*dissect.Row) bool) (bool, error) {
	switch {
	case c == nil:
		s.decoder.Finish()
	case c.Bus != nil:
		s.findings.Watch(c.Bus)
		s.decoder.Push(c)
	}
	for f := s.decoder.Next(); f != nil; f = s.decoder.Next() {
		r, err := s.row(f)
		if err != nil {
			return false, err
		}
		if r != nil && !yield(r) {
			return false, s.recordReplies(f.N)
		}
	}
	return true, nil
}

// row returns the row to show for a frame, or nil if an earlier row shows it.
func (s *stages) row(f *decode.Frame) (*dissect.Row, error) {
	shown, single := &s.exchange, &s.exchange
	if f.Pairing == decode.Joined {
		shown = nil
	} else {
		s.dissector.Exchange(f, shown)
		s.findings.Mark(shown)
	}
	if !s.frames && s.record == nil {
		return shown, nil
	}
	if f.Pairing == decode.Joined || f.Reply != nil {
		single = s.split(f)
	}
	if s.frames {
		shown = single
	} else if f.Reply != nil {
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
		if findings.OfReply(code) {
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
	s.decoder.Finish()
	for ; n < s.lastReply; n++ {
		if _, err := s.row(s.decoder.Next()); err != nil {
			return err
		}
	}
	return nil
}
