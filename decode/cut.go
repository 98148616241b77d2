package decode

import "github.com/tmclsniff/tmclsniff/capture"

// cutState is what a bus needs to tell the frames that a gap has cut from broken ones.
type cutState struct {
	// fragment is the latest noise and damage, if together they are less than a frame.
	// An unplugged adapter is noticed some time after its last byte, so they wait
	// for what follows them.
	fragment     []*Frame
	fragmentSize int
	hadGap       bool
	// owedAt is the time of the latest gap, if that came between a request and its reply.
	owedAt capture.Time
	// deaf is true while the port that hears the replies is away, and the other is not.
	deaf bool
}

// noteFragment takes each run of noise and each damaged frame.
func (b *bus) noteFragment(f *Frame) {
	continues := b.endsInFragment() && b.fragmentSize+len(f.Raw) < FrameSize
	if !continues {
		for _, old := range b.fragment {
			b.decoder.release(old)
		}
		b.fragment, b.fragmentSize = b.fragment[:0], 0
	}
	if f.Form == Binary && isFragment(f.Raw) {
		f.holders++
		b.fragment = append(b.fragment, f)
		b.fragmentSize += len(f.Raw)
	}
}

// endsInFragment reports whether a gap that came now would explain the bus's latest frame.
func (b *bus) endsInFragment() bool {
	if len(b.fragment) == 0 || b.ended {
		return false
	}
	last := b.fragment[len(b.fragment)-1]
	isRecent := b.now.Nanos-last.Time.Nanos <= min(b.timeout, int64(DefaultReplyTimeout))
	return last.place == b.count && isRecent
}

// mayYetBeCut reports whether f has to wait, since a gap may follow it.
func (b *bus) mayYetBeCut(f *Frame) bool { return b.endsInFragment() && f.place >= b.fragment[0].place }

// cutFragment puts the bytes just before a gap down to that gap.
func (b *bus) cutFragment(gap *capture.Chunk) {
	if !b.endsInFragment() {
		return
	}
	// A recording loses whole frames where a file is missing, which has no
	// record, and where a trigger leaves some out, which it counts.
	isBetweenPackets := gap.Record == nil || gap.Lost > 0
	for _, f := range b.fragment {
		if f.replayed && isBetweenPackets && !f.Edge {
			continue
		}
		f.Edge = true
		garbledLatest := f.Meant == Reply && b.latest != nil && b.latest.Outcome == Garbled
		if garbledLatest {
			b.latest.Outcome = Unknown
		}
	}
}

// resumes reports whether a wire's next bytes are its first since a gap.
func (b *bus) resumes(w *wire) bool { return w.fresh && b.hadGap }

// noteGap is called while the requests before the gap are still open.
func (b *bus) noteGap(gap *capture.Chunk) {
	b.cutFragment(gap)
	b.hadGap = true
	b.deaf = gap.Direction == capture.RX
	b.owedAt = capture.Time{}
	if b.pending(b.latest) && !b.latest.optional {
		b.owedAt = gap.Time
	}
}

// owesReply reports whether the next reply is to a request before the gap. Bytes
// with the gap's own time waited while the capture was stopped, so none is missing.
func (b *bus) owesReply(next capture.Time) bool {
	return b.owedAt.Known() && next == b.owedAt && b.wires[capture.RX].fresh
}
