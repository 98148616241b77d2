package machine

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Update is one attempt to load firmware. The host erases the old one, writes
// pages word by word, asks for the checksum, stores that with the length, and
// starts the firmware.
type Update struct {
	Module      *Module
	Began       Moment
	Latest      Moment // its latest command, other than the order to start
	OldFirmware string // empty if unknown
	NewFirmware string

	Erased    bool          // the erase was heard, so the capture has the beginning
	EraseTime time.Duration // 0 if unknown
	HasGap    bool

	Size     Fact // in bytes, as the host had it summed, or else as it declared
	Length   Fact // the size that the host had the module store
	Sum      Fact // of the bytes that the host sent, if all of them were heard
	Reported Fact // the module's checksum
	Declared Fact // the checksum that the host had the module store

	Unheeded Run    // its last commands, if the module did not carry them out
	Started  Moment // the order to start the firmware
	CameBack Moment // when the bootloader answered just after the start
	Ran      Moment // when firmware first answered

	image      image
	answeredAt time.Duration // its latest command, which may have been a slow erase
	left       bool          // the host has sent the module something else since, and may yet go on
	endIsLost  bool
	over       bool
}

// UpdateFailure says how an update went wrong.
type UpdateFailure uint8

// The failures.
const (
	NoFailure UpdateFailure = iota // or none that was seen
	WrongChecksum
	CutShort // the module stopped carrying its commands out
	GivenUp
	DidNotStart
)

// How long a host may pause in an update, and how soon a bootloader must answer
// after the start to be that of the same module and not of the next one.
const (
	updatePatience        = 10 * time.Second
	untimedUpdatePatience = 200 // frames
)

// updateCost is what an update takes of the budget, beside its image.
const updateCost = 1024

// Update returns the module's latest update, or nil.
func (m *Module) Update() *Update {
	if len(m.Updates) == 0 {
		return nil
	}
	return m.Updates[len(m.Updates)-1]
}

// Failure returns how the update went wrong, as far as the traffic has shown yet.
func (u *Update) Failure() UpdateFailure {
	switch {
	case u.ChecksumDiffers():
		return WrongChecksum
	case u.CameBack.Happened() && !u.Ran.Happened():
		return DidNotStart
	case u.endIsLost, u.isComplete() && u.Ran.Happened():
		return NoFailure
	case u.Unheeded.Count() > 0:
		return CutShort
	case !u.isComplete() && u.IsLeft():
		return GivenUp
	}
	return NoFailure
}

// Succeeded reports whether the update was seen to end well.
func (u *Update) Succeeded() bool {
	startedAndRan := u.Started.Happened() && u.Ran.Happened()
	return u.Failure() == NoFailure && u.isComplete() && (startedAndRan || u.ChecksumMatches() && u.IsSealed())
}

// IsSealed reports whether the host stored a checksum, and no wrong length. A
// bootloader starts only firmware that fits those two.
func (u *Update) IsSealed() bool { return u.Declared.Known() && !u.LengthIsWrong() }

// LengthIsWrong reports whether the stored length is 0, or not that of what was summed.
func (u *Update) LengthIsWrong() bool {
	return u.Length.Known() && (u.Length.Value == 0 || u.Length.Value != u.Size.Value)
}

// Expected returns the checksum that the module should have reported. The sum
// of the bytes yields to the host's word only once the firmware has run.
func (u *Update) Expected() Fact {
	hostDisagrees := u.Declared.Known() && u.Declared.Value != u.Reported.Value
	if hostDisagrees || !u.Sum.Known() || u.Declared.Known() && u.Ran.Happened() {
		return u.Declared
	}
	return u.Sum
}

// ChecksumMatches reports whether the module's checksum was seen to be right.
func (u *Update) ChecksumMatches() bool {
	return u.Reported.Known() && u.Expected().Is(u.Reported.Value)
}

// ChecksumDiffers reports whether it was seen to be wrong.
func (u *Update) ChecksumDiffers() bool {
	return u.Reported.Known() && u.Expected().Known() && !u.ChecksumMatches()
}

// Written returns how many different pages were heard, and the bytes in them.
func (u *Update) Written() (pages int, bytes int64) { return u.image.pageCount, u.image.bytes }

// isComplete reports whether the host got to the end. Not every host may take each of the last steps.
func (u *Update) isComplete() bool {
	started, ran := u.Started.Happened(), u.Ran.Happened()
	return u.Declared.Known() || u.Reported.Known() && (started || ran) || started && ran
}

// IsLeft reports whether the host has turned to something else, or has paused for too long.
func (u *Update) IsLeft() bool {
	return u.left || u.isLongAfter(Moment{Frame: u.Latest.Frame, At: u.answeredAt})
}

// IsOver reports whether no later command can belong to the update.
func (u *Update) IsOver() bool { return u.over }

// EndIsLost reports whether a gap in the capture follows its latest command.
func (u *Update) EndIsLost() bool { return u.endIsLost }

func (u *Update) isLongAfter(m Moment) bool {
	b := u.Module.Bus
	if !b.Timed() {
		return b.Now.Frame-m.Frame > untimedUpdatePatience
	}
	return b.Now.At-m.At > updatePatience
}

// beginsUpdate reports whether a bootloader's command is the first of an update.
func (m *Module) beginsUpdate(r *dissect.Row) bool {
	switch r.Opcode {
	case tmcl.BootErase, tmcl.BootWriteWord, tmcl.BootWritePage, tmcl.BootStore:
	default:
		return false
	}
	hasFailed := r.Refused() || r.Outcome == decode.Unanswered
	u := m.Update()
	switch {
	case hasFailed && m.Bootloader.Sign == NotInBootloader:
		return false // there is no module, or its firmware runs
	case u == nil || u.over:
		return true
	case r.Kind != decode.Request:
		return false
	case r.Opcode == tmcl.BootErase:
		isRepeat := u.image.isBlank() && !u.Declared.Known() && !u.Started.Happened()
		return !isRepeat
	}
	return u.Started.Happened()
}

func (m *Module) beginUpdate() {
	if u := m.Update(); u != nil {
		u.close()
	}
	budget := &m.Bus.machine.Budget
	if !budget.TakeDetail(updateCost) {
		return
	}
	u := &Update{Module: m, Began: m.Bus.Now.Moment, OldFirmware: m.Bootloader.firmware, image: image{budget: budget}}
	m.Updates = append(m.Updates, u)
	m.Bootloader.firmware = "" // it is being erased
	m.emit(Event{Kind: UpdateBegan})
}

// take follows one of the bootloader's commands, or a late reply to one.
func (u *Update) take(r *dissect.Row) {
	now := u.Module.Bus.Now.Moment
	if r.Opcode == decode.StartFirmware {
		u.start(r)
		return
	}
	preparesAnother := u.Started.Happened() || r.Opcode == tmcl.BootGetInfo
	if preparesAnother {
		return
	}
	u.Latest, u.left, u.endIsLost = now, false, false
	u.answeredAt = now.At
	if r.Reply != nil {
		u.answeredAt += r.Reply.Latency
	}
	if r.Accepted() {
		u.Unheeded = Run{}
	} else if u.Module.Answered.Happened() { // or else the tap may not hear it
		u.Unheeded.add(r, now)
	}
	if r.Kind == decode.Request {
		u.takeRequest(r)
	}
	switch {
	case !r.Accepted():
	case r.Opcode == tmcl.BootErase:
		u.EraseTime = r.Answer.Latency
	case r.Opcode == tmcl.BootGetChecksum:
		u.Reported = u.Module.word(r.Answer.Result)
	}
}

// takeRequest follows what the host meant to load, whatever became of it.
func (u *Update) takeRequest(r *dissect.Row) {
	switch r.Opcode {
	case tmcl.BootErase:
		u.Erased, u.HasGap = true, false
	case tmcl.BootWriteWord:
		u.image.setWord(tmcl.WordIndex(r.Type, r.Motor), uint32(r.Value))
		u.Size, u.Sum, u.Reported = Fact{}, Fact{}, Fact{} // they were of less than the whole
	case tmcl.BootWritePage:
		u.image.writePage(u.Module.word(r.Value).Value)
	case tmcl.BootGetChecksum:
		u.sumUpTo(u.Module.word(r.Value).Value)
	case tmcl.BootStore:
		switch r.Type {
		case tmcl.BootLength:
			u.Length = u.Module.word(r.Value)
			if !u.Sum.Known() {
				u.Size = u.Length
			}
		case tmcl.BootChecksum:
			u.Declared = u.Module.word(r.Value)
		}
	}
}

// sumUpTo works out the checksum that the host asks for, if every byte of it was heard.
func (u *Update) sumUpTo(last int64) {
	m := u.Module
	u.Sum, u.Reported = Fact{}, Fact{}
	all, hasNoHole := u.image.sumUpTo(last)
	start := m.Bootloader.memoryStart
	lacksFirstBytes := start.Known() && start.Value != all.from
	if hasNoHole && u.Erased && !u.HasGap && !lacksFirstBytes {
		u.Size, u.Sum = m.fact(all.bytes, Sure), m.fact(int64(all.sum), Sure)
	}
}

// word returns an unsigned value as of now.
func (m *Module) word(value int32) Fact { return m.fact(int64(uint32(value)), Sure) }

func (u *Update) start(r *dissect.Row) {
	now := u.Module.Bus.Now.Moment
	if r.Refused() {
		u.Unheeded.add(r, now)
		return
	}
	u.left = true
	if u.Unheeded.Request.Opcode == decode.StartFirmware {
		u.Unheeded = Run{} // it was refused only at first
	}
	if !u.Started.Happened() {
		u.Started = now
	}
}

// close ends the update for good.
func (u *Update) close() {
	u.left, u.over = true, true
	u.image.release()
}

func (u *Update) firmwareRuns() {
	if !u.Ran.Happened() {
		u.Ran = u.Module.Bus.Now.Moment
	}
	u.close()
}

func (u *Update) stayedInBootloader() {
	isAfterStart := u.Started.Happened() && !u.isLongAfter(u.Started)
	if isAfterStart && !u.over && !u.CameBack.Happened() {
		u.CameBack = u.Module.Bus.Now.Moment
	}
}

// gap takes one in the capture, which may hide the rest of the update, or the whole of another.
func (u *Update) gap() {
	if u.over {
		return
	}
	u.HasGap = u.HasGap || !u.Reported.Known()
	u.endIsLost = u.endIsLost || !u.IsLeft()
}
