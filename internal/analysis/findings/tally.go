package findings

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// How much of its evidence a finding keeps.
const (
	MaxFrames  = 5
	MaxDetails = 4
)

// Tally is some hits of one rule on one subject, with their evidence.
type Tally struct {
	Rule *Rule
	Subject
	Bus *Bus

	Count  int64
	Bytes  int64           // that the hits span, if the rule counts those
	Traits Traits          // that any of the hits has
	Frames []machine.Stamp // the first few
	Proof  int64           // the frame at which the evidence sufficed, or 0 if only the whole capture shows it
	Story  Story           // of the first hit, if the rule tells one

	Details []Detail
	More    bool  // there are other details than those kept
	Sources []int // the addresses whose tallies were concluded to be this one

	first, last int64 // frames
}

// Traits is a set of the ways in which a rule's hits differ, with bits that the rule defines.
type Traits uint8

// Story is one thing that happened to a machine, in its own terms.
type Story struct {
	Text       Phrase // it follows the name of the axis or the module
	Remedy     string
	Assumption Phrase // what it rests on that is only the likeliest reading, if anything
}

// Detail is one of the ways in which a rule was hit.
type Detail struct {
	ID   int64 // hits with the same ID are alike
	Text Phrase
}

// Concluded returns what the capture so far makes of the hits, as [Rule.Conclude] does.
func (t *Tally) Concluded() (*Rule, Subject) {
	if t.Rule.Conclude == nil {
		return t.Rule, t.Subject
	}
	return t.Rule.Conclude(t)
}

// Has reports whether a detail is among those kept.
func (t *Tally) Has(id int64) bool { return !t.Detail(id).IsEmpty() }

// Detail returns the detail with an ID, if that was kept.
func (t *Tally) Detail(id int64) Phrase {
	for _, d := range t.Details {
		if d.ID == id {
			return d.Text
		}
	}
	return Phrase{}
}

// Note keeps the first few distinct details. It asks for the phrase only then,
// since a fault may repeat millions of times.
func (t *Tally) Note(id int64, describe func() Phrase) {
	if t.hasRoomFor(id) {
		t.Details = append(t.Details, Detail{id, describe()})
	}
}

func (t *Tally) hasRoomFor(id int64) bool {
	if t.Has(id) {
		return false
	}
	t.More = t.More || len(t.Details) == MaxDetails
	return len(t.Details) < MaxDetails
}

// Cite sets the frames that show the hits, of which some may not have happened.
func (t *Tally) Cite(moments ...machine.Moment) {
	t.Frames = t.Bus.stampsOf(t.Frames[:0], moments)
	if len(t.Frames) > 0 {
		t.first, t.last = t.Frames[0].Frame, max(t.last, t.Frames[len(t.Frames)-1].Frame)
	}
}

func (b *Bus) stampsOf(stamps []machine.Stamp, moments []machine.Moment) []machine.Stamp {
	for _, m := range moments {
		if m.Happened() {
			stamps = append(stamps, b.StampOf(m))
		}
	}
	return firstFrames(stamps)
}

// add counts a hit, which is no earlier than the others.
func (t *Tally) add(at machine.Stamp) {
	t.Count++
	t.Proof, t.first, t.last = cmp.Or(t.Proof, at.Frame), cmp.Or(t.first, at.Frame), max(t.last, at.Frame)
	if len(t.Frames) < MaxFrames {
		t.Frames = append(t.Frames, at)
	}
}

func (t *Tally) absorb(other *Tally) {
	isEarlier := t.Count == 0 || other.first != 0 && (t.first == 0 || other.first < t.first)
	if isEarlier {
		t.Story, t.Proof, t.first = other.Story, other.Proof, other.first
	}
	t.Count += other.Count
	t.Bytes += other.Bytes
	t.Traits |= other.Traits
	t.last = max(t.last, other.last)
	if len(t.Frames) < MaxFrames || other.first < t.Frames[MaxFrames-1].Frame {
		t.Frames = firstFrames(append(t.Frames, other.Frames...))
	}
	t.More = t.More || other.More
	for _, d := range other.Details {
		if t.hasRoomFor(d.ID) {
			t.Details = append(t.Details, d)
		}
	}
	for _, address := range other.Sources {
		if !slices.Contains(t.Sources, address) {
			t.Sources = append(t.Sources, address)
		}
	}
}

// firstFrames puts frames in order, and keeps the first few.
func firstFrames(frames []machine.Stamp) []machine.Stamp {
	slices.SortFunc(frames, func(a, b machine.Stamp) int { return cmp.Compare(a.Frame, b.Frame) })
	frames = slices.CompactFunc(frames, func(a, b machine.Stamp) bool { return a.Frame == b.Frame })
	return frames[:min(len(frames), MaxFrames)]
}

// IDOf returns the ID of a detail about requests that differ only in their values.
func IDOf(request decode.Instruction) int64 {
	return int64(request.Opcode)<<16 | int64(request.Type)<<8 | int64(request.Motor)
}
