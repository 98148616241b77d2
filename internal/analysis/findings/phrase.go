package findings

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Phrase is part of a message, with its values still as data. They become words
// last, so that a recording can cite its own packets. The zero value says nothing.
type Phrase struct {
	format string
	values []any
	short  shortWords // its one value, in place of values
}

// shortWords has room for a request. Any missed reply may be taken back, so each
// has a phrase of its own, and that must not cost an allocation.
type shortWords struct {
	bytes  [31]byte
	length uint8
}

// Say returns a phrase, as fmt.Sprintf would a string. A value may be a Phrase or
// a Frame. It must not change afterwards, so a row's bytes need to be copied.
func Say(format string, values ...any) Phrase { return Phrase{format: format, values: values} }

// Words returns a phrase that cites nothing.
func Words[T ~string | ~[]byte](words T) Phrase {
	p := Phrase{format: "%s"}
	if len(words) == 0 || len(words) > len(p.short.bytes) {
		return Say("%s", string(words))
	}
	p.short.length = uint8(copy(p.short.bytes[:], words))
	return p
}

// Then returns the phrase with more after it.
func (p Phrase) Then(format string, values ...any) Phrase {
	return Say("%v%v", p, Say(format, values...))
}

// IsEmpty reports whether the phrase is the zero value.
func (p Phrase) IsEmpty() bool { return p.format == "" }

// Or returns the phrase, or another if it is empty.
func (p Phrase) Or(other Phrase) Phrase {
	if p.IsEmpty() {
		return other
	}
	return p
}

// Frame is a frame that a phrase cites. It reads as "frame 12".
type Frame int64

// elapsed is a time since the capture began. It reads as "73.0 s in".
type elapsed time.Duration

// Numbering is a file that holds only a part of a capture.
type Numbering interface {
	// Packet returns which of the file's packets a frame has become, if any.
	Packet(frame int64) (int64, bool)
	// HasStart reports whether the file begins where the capture does.
	HasStart() bool
}

// String returns the words for someone who has the whole capture.
func (p Phrase) String() string { return p.in(nil) }

func (p Phrase) in(part Numbering) string {
	if p.short.length > 0 {
		return string(p.short.bytes[:p.short.length])
	}
	values := make([]any, len(p.values))
	for i, value := range p.values {
		switch value := value.(type) {
		case Phrase:
			values[i] = value.in(part)
		case Frame:
			values[i] = value.in(part)
		case elapsed:
			values[i] = value.in(part)
		default:
			values[i] = value
		}
	}
	return fmt.Sprintf(p.format, values...)
}

func (f Frame) in(part Numbering) string {
	if part == nil {
		return fmt.Sprint("frame ", int64(f))
	}
	if packet, isHeld := part.Packet(int64(f)); isHeld {
		return fmt.Sprint("frame ", packet)
	}
	return fmt.Sprint("frame ", int64(f), " of the whole capture")
}

func (e elapsed) in(part Numbering) string {
	if part == nil || part.HasStart() {
		return text.Span(time.Duration(e)) + " in"
	}
	return text.Span(time.Duration(e)) + " into the whole capture"
}

// When returns such as ", 73.0 s in", or nothing if the input has no times.
func (b *Bus) When(m machine.Moment) Phrase {
	if !b.Timed() {
		return Phrase{}
	}
	since := b.StampOf(m).Elapsed
	if since < time.Millisecond {
		return Say(", as the capture began")
	}
	return Say(", %v", elapsed(since))
}
