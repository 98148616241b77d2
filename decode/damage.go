package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// undecidedTail is how much of an unfinished run is kept back, since it may
// belong with the bytes that follow.
const undecidedTail = 2 * FrameSize

// flushRun passes on the bytes between w.start and w.scan, in which no frame
// begins, as damaged frames and noise. Unless the run is complete it keeps the
// last few.
func (b *bus) flushRun(w *wire, complete bool) {
	for w.start < w.scan {
		run := w.bytes[w.start:w.scan]
		if !complete && len(run) <= undecidedTail {
			return
		}
		// A capture may begin and end in the middle of a frame. A host's own log does not.
		isHostsLog := w.direction == capture.TX && !b.Live
		mayBeCut := !isHostsLog && isFragment(run)
		opens := mayBeCut && w.fresh
		closes := mayBeCut && b.draining && w.scan == len(w.bytes)
		beginsCapture := opens && b.latest == nil && !closes
		followsGap := b.resumes(w) && isFragment(run)
		if beginsCapture || followsGap {
			b.emit(w, len(run), Noise, Binary, true)
			return
		}
		noise, length := b.nextDamaged(w, run, complete)
		if noise > 0 {
			b.emit(w, noise, Noise, Binary, closes || opens)
		}
		if length > 0 {
			b.emit(w, length, Damaged, Binary, closes)
		}
	}
}

// isFragment reports whether run could be part of one frame or one ASCII line.
func isFragment(run []byte) bool {
	if len(run) < FrameSize {
		return true
	}
	if len(run) >= maxLine {
		return false
	}
	for len(run) > 0 && isLineEnd(run[len(run)-1]) {
		run = run[:len(run)-1]
	}
	return isPrintable(run)
}

// nextDamaged returns how much noise comes before the first damaged frame in
// run, and that frame's length, which is 0 if there is none.
func (b *bus) nextDamaged(w *wire, run []byte, complete bool) (noise, length int) {
	const convincing = 4 // points
	last := len(run) - either(complete, 0, undecidedTail)
	isBetweenFrames := complete && (!w.adrift || w.paused)
	for ; noise < last; noise++ {
		rest := run[noise:]
		// Bytes that fill a frame's place between two others need less to go on.
		inPlace := noise <= maxGlitch && isBetweenFrames && isAboutAFrame(len(rest))
		if !inPlace && !b.mayResemble(rest) {
			continue
		}
		l := b.resembles(rest, w.direction)
		if l.meant != Noise && (inPlace || l.points >= convincing) {
			return noise, b.damagedLength(rest, &l, w.direction)
		}
	}
	return last, 0
}

func isAboutAFrame(length int) bool { return length >= FrameSize-1 && length <= FrameSize+1 }

// likelyLengths are those of a damaged frame, the likeliest first.
var likelyLengths = [...]int{9, 8, 10, 7, 6, 5, 4}

// damagedLength returns where the damaged frame at the start of rest ends. In
// doubt, that is where the next one most clearly begins.
func (b *bus) damagedLength(rest []byte, l *likeness, direction capture.Direction) int {
	if l.length > 0 {
		return l.length
	}
	if len(rest) <= FrameSize {
		return len(rest)
	}
	length, most := FrameSize, 0
	for _, n := range likelyLengths {
		next := b.resembles(rest[n:], direction)
		if l.meant == Request && beginsReplyFrom(rest[n:], l.bytes[tmcl.AtAddress]) {
			next.meant, next.points = Reply, 2*sure // its reply, broken too
		}
		if next.meant != Noise && next.points > most {
			length = n
			most = next.points + pointsIf(n == FrameSize, oneApart)
		}
	}
	return length
}

func beginsReplyFrom(raw []byte, module byte) bool {
	return len(raw) >= minDamaged && raw[tmcl.AtModule] == module && isSuccess(Status(raw[tmcl.AtStatus]))
}
