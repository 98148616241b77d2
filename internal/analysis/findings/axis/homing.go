package axis

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// No manual gives a reference search a timeout. One takes too long after this,
// or after so many times the axis's longest other run, and then a margin.
const (
	firstSearchLimit = time.Minute
	searchFactor     = 3
	searchMargin     = 10 * time.Second
	// A host with a short timeout gives up before any limit. This many such runs in a
	// row, of at least this long, are a failure too.
	mostGivenUp = 3
	earnestTry  = 2 * time.Second
	// One that it gives up after this long is a failure at once: nobody cancels so late.
	shortestTimeout = 15 * time.Second
)

// searches is the evidence on an axis's reference searches.
type searches struct {
	longest     time.Duration // of the runs that ended well
	givenUp     int           // the runs since then that the host gave up
	switchReads int           // during the latest run
	switchWasOn bool
}

func isHoming(a *machine.Axis) bool {
	return a != nil && a.Move.Active() && a.Move.Kind == machine.Homing
}

func (w *moves) pollSearch(r *dissect.Row) {
	if m := w.Step.Module; r.Opcode == decode.RFS && r.Type == tmcl.HomingStatus && m != nil && isHoming(m.Axis(r.Axis)) {
		w.judge(m.Axis(r.Axis), w.axes.Of(m.Axis(r.Axis).Serial), false)
	}
}

func (w *moves) readHomingSwitch(e *machine.Event) {
	if isHoming(e.Axis) {
		s := &w.axes.Of(e.Axis.Serial).searches
		s.switchReads++
		s.switchWasOn = s.switchWasOn || e.Setting.Read.Value != 0
	}
}

func (s *searches) limit() time.Duration {
	if s.longest == 0 {
		return firstSearchLimit
	}
	return max(searchFactor*s.longest, s.longest+searchMargin)
}

// nearsHome reports whether an axis that was homed before is still on its way back there.
func nearsHome(move *machine.Move) bool {
	a := move.Axis
	from, at := move.From.Value, a.Position.Value
	return a.Homed.Is(1) && move.From.Known() && move.Reached.Known() && min(from, 0) < at && at < max(from, 0)
}

// wasGivenUp reports whether the host ended a search that it had waited for.
func wasGivenUp(move *machine.Move) bool {
	return move.HostKnew && wasPolledToTheEnd(move) && move.UnderWay.At-move.Start.At >= earnestTry
}

// wasPolledToTheEnd reports whether a search was seen to run until just before the host ended it.
func wasPolledToTheEnd(move *machine.Move) bool {
	return move.Aborted && move.End.At-move.UnderWay.At <= earnestTry && move.UnderWay.After(move.Axis.Module.Silent)
}

// hasFailed reports whether a search has gone on for too long. One that advances
// is only slow, until the host gives it up or it passes where its home was.
func (s *searches) hasFailed(move *machine.Move) bool {
	if wasGivenUp(move) && s.givenUp+1 >= mostGivenUp {
		return true
	}
	searched := move.UnderWay.At - move.Start.At
	if wasPolledToTheEnd(move) && searched > max(shortestTimeout, s.longest) && !nearsHome(move) {
		return true
	}
	advances := move.Moved && move.UnderWay.At-move.Axis.Motion.Moving().At < searchMargin
	mayBeSlow := advances && (nearsHome(move) || !move.Aborted && !move.Axis.Homed.Is(1))
	return searched > s.limit() && !mayBeSlow
}

func (w *moves) endSearch(c *evidence, move *machine.Move) {
	s := &c.searches
	switch {
	case move.Outcome == machine.Arrived:
		s.givenUp = 0
		// Only polls show how long it searched. The host may have looked long after its end.
		if move.UnderWay.Happened() {
			s.longest = max(s.longest, move.End.At-move.Start.At)
		}
	case move.Refused || move.Axis.Module.ActsAlone():
	case c.trouble == nil && !move.Failed() && s.hasFailed(move):
		c.trouble = &trouble{Incident: w.Open(homingFailed, findings.OfAxis(move.Axis)), since: w.Now.At}
		w.Blame(c.trouble.Incident, move)
	}
	if t := c.trouble; t != nil && t.Rule == homingFailed {
		t.Story, t.tentative = w.tellSearch(move, s, motion.Stand{}), false
		w.Cite(t.Incident, move.Start.Moment, move.UnderWay, move.End.Moment)
	}
	if wasGivenUp(move) {
		s.givenUp++
	}
	s.switchReads, s.switchWasOn = 0, false
}

func (w *moves) tellSearch(move *machine.Move, s *searches, stand motion.Stand) findings.Story {
	a := move.Axis
	story := findings.Say("began a reference search%v, by %v, and was still searching %s later",
		w.When(move.Start.Moment), order(move), text.Span(move.UnderWay.At-move.Start.At))
	if move.End.Happened() {
		story = story.Then(", when the host gave up at %v", findings.Frame(move.End.Frame))
	}
	story = story.Then(".")
	if stand.IsAtPosition {
		story = story.Then(" It stood at %s meanwhile.", a.Place(a.Position.Value))
	}
	if s.givenUp > 0 {
		story = story.Then(" The host had given up %s just before.", text.Count(int64(s.givenUp), "run"))
	}
	var assumption findings.Phrase
	if s.longest > 0 && move.UnderWay.At-move.Start.At <= firstSearchLimit && s.givenUp == 0 && !stand.IsStuck {
		assumption = findings.Say("it had no farther to go than in its other runs")
	}
	if s.longest == 0 && move.UnderWay.At-move.Start.At <= firstSearchLimit && s.givenUp == 0 && !stand.IsStuck {
		assumption = findings.Say("the host gave up for lack of time, and nobody cancelled the search")
	}
	if s.longest > 0 {
		story = story.Then(" Its other runs took %s at most.", text.Span(s.longest))
	}
	if s.switchReads > 0 && !s.switchWasOn {
		story = story.Then(" Its switch was read %s meanwhile, and never as 1.", text.Times(int64(s.switchReads)))
	}
	mode := "the search mode (axis parameter 193)"
	if setting := a.Setting(role.HomingMode); setting != nil && setting.Now().Known() {
		mode = fmt.Sprintf("that search mode %d (axis parameter %d) looks for that switch, in that direction", setting.Now().Value, setting.Number)
	}
	return findings.Story{
		Text:       story,
		Assumption: assumption,
		Remedy:     "Check that the axis turns and reaches the switch. Then check the switch's input and polarity, and " + mode + ".",
	}
}
