package axis

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// No manual gives a reference search a timeout. One takes too long after this,
// or after so many times the axis's longest other run, and then a margin.
const (
	firstSearchLimit = time.Minute
	searchFactor     = 3
	searchMargin     = 10 * time.Second
	// A slow search may yet end well, so a row is marked only when the host gives
	// it up, or at this many times the limit.
	hopelessFactor = 3
	// A host with a short timeout gives up before any limit. This many such runs in a
	// row, of at least this long, are a failure too.
	mostGivenUp = 3
	earnestTry  = 2 * time.Second
)

// homing watches for reference searches that do not end.
type homing struct {
	*findings.Bus
	axes machine.Per[searches]
}

// searches is the evidence on one axis.
type searches struct {
	longest     time.Duration // of the runs that ended well
	givenUp     int           // the runs since then that the host gave up
	overdue     *findings.Incident
	switchReads int // during the latest run
	switchWasOn bool
}

var homingFailed = &findings.Rule{Code: "homing-failed", ExplainedBy: []findings.Cause{findings.DeadSupply}}

var homingSwitches = []role.Role{role.HomeSwitch, role.RightSwitch, role.LeftSwitch}

func watchHoming(b *findings.Bus) {
	w := &homing{Bus: b}
	watchPolls := sync.OnceFunc(func() { b.OnRow(w.request, decode.Request) })
	b.On(func(e *machine.Event) {
		if e.Move.Kind == machine.Homing {
			watchPolls()
		}
	}, machine.MoveBegan)
	b.OnRead(w.readSwitch, homingSwitches...)
	b.On(w.ended, machine.HomingEnded)
}

func isHoming(a *machine.Axis) bool {
	return a != nil && a.Move.Active() && a.Move.Kind == machine.Homing
}

func (w *homing) request(r *dissect.Row) {
	if m := w.Step.Module; m != nil && isHoming(m.Axis(r.Axis)) {
		w.judge(m.Axis(r.Axis).Move)
	}
}

func (w *homing) readSwitch(e *machine.Event) {
	if isHoming(e.Axis) {
		s := w.axes.Of(e.Axis.Serial)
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
	isGoing := a.LastStep.After(move.Start.Moment) && a.LastStep.Frame == a.Position.Frame
	if !a.Homed.Is(1) || !move.From.Known() || !isGoing {
		return false
	}
	from, at := move.From.Value, a.Position.Value
	return min(from, 0) < at && at < max(from, 0)
}

// wasGivenUp reports whether the host ended a search that it had waited for.
func wasGivenUp(move *machine.Move) bool {
	return move.Aborted && move.UnderWay.At-move.Start.At >= earnestTry
}

func (w *homing) judge(move *machine.Move) {
	s, searched := w.axes.Of(move.Axis.Serial), move.UnderWay.At-move.Start.At
	hasOtherCause := len(move.Findings) > 0 && !slices.Contains(move.Findings, homingFailed.Code)
	isExcused := hasOtherCause || nearsHome(move)
	if isExcused {
		w.Retract(s.overdue)
		s.overdue = nil
	}
	failsAgain := wasGivenUp(move) && s.givenUp+1 >= mostGivenUp
	if searched <= s.limit() && !failsAgain || isExcused || move.Axis.Module.ActsAlone() {
		return
	}
	if s.overdue == nil {
		s.overdue = w.Open(homingFailed, findings.OfAxis(move.Axis))
	}
	s.overdue.Story = w.tellSearch(move, s)
	w.Cite(s.overdue, move.Start.Moment, move.UnderWay, move.End.Moment)
	if searched > hopelessFactor*s.limit() {
		w.Show(s.overdue)
	}
}

func (w *homing) ended(e *machine.Event) {
	s, move := w.axes.Of(e.Axis.Serial), e.Move
	if move.Outcome == machine.Arrived {
		s.givenUp = 0
		w.Retract(s.overdue)
		// Only polls show how long it searched. The host may have looked long after its end.
		if move.UnderWay.Happened() {
			s.longest = max(s.longest, move.End.At-move.Start.At)
		}
	} else {
		w.judge(move)
		if s.overdue != nil {
			blame(w.Bus, move, homingFailed)
			w.Show(s.overdue)
			w.Settle(s.overdue)
		}
	}
	if wasGivenUp(move) {
		s.givenUp++
	}
	*s = searches{longest: s.longest, givenUp: s.givenUp}
}

func (w *homing) tellSearch(move *machine.Move, s *searches) findings.Story {
	a := move.Axis
	story := findings.Say("began a reference search%s, by %s, and was still searching %s later",
		w.When(move.Start.Moment), order(move), text.Span(move.UnderWay.At-move.Start.At))
	if move.End.Happened() {
		story = story.Then(", when the host gave up at %v", findings.Frame(move.End.Frame))
	}
	story = story.Then(".")
	if s.givenUp > 0 {
		story = story.Then(" The host had given up %s just before.", text.Count(int64(s.givenUp), "run"))
	}
	var assumption findings.Phrase
	if s.longest > 0 && move.UnderWay.At-move.Start.At <= firstSearchLimit && s.givenUp == 0 {
		assumption = findings.Say("it had no farther to go than in its other runs")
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
	return findings.Story{Text: story, Assumption: assumption, Remedy: "Check that the axis turns and reaches the switch. Then check the switch's input and polarity, and " + mode + "."}
}
