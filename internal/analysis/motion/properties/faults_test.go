package properties

import (
	"slices"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
)

// symptoms says how a fault shows.
type symptoms struct {
	code string
	// shown reports whether the host has read enough for that code.
	shown func(*trial) bool
	// also lists what else may be true of it: its effects, and all that shows when fewer reads hide the cause.
	also []string
}

const stuck = "move-stuck"

var faults = map[hosts.Fault]symptoms{
	hosts.Stuck:         {stuck, (*trial).showsStandstill, nil},
	hosts.Obstacle:      {"limit-switch", (*trial).showsSwitch, []string{stuck}},
	hosts.Stall:         {"drive-fault", (*trial).showsStall, []string{stuck, "lost-steps"}},
	hosts.Overheating:   {"drive-warning", (*trial).showsHeat, nil},
	hosts.LostSteps:     {"lost-steps", (*trial).showsOffset, nil},
	hosts.RestartAtRest: {"module-reset", (*trial).showsRestart, []string{stuck, "limit-switch"}},
	hosts.RestartMoving: {"module-reset", (*trial).showsRestart, []string{stuck, "limit-switch"}},
	hosts.Dip:           {"low-supply", (*trial).showsDip, nil},
	hosts.DipAndRestart: {"low-supply", (*trial).showsDip, []string{"module-reset", stuck, "limit-switch"}},
	hosts.Hunting:       {"hunting", (*trial).showsSwing, []string{stuck}},
	hosts.Overload:      {"overload", (*trial).showsSag, []string{stuck}},
	hosts.Chatter:       {"switch-chatter", (*trial).showsChatter, nil},
	hosts.Scatter:       {"homing-scatter", (*trial).showsScatter, nil},
}

func TestAFaultGetsItsFindingFromEveryHostThatShowsIt(t *testing.T) {
	tried, shown := map[hosts.Fault]int{}, map[hosts.Fault]int{}
	for s := range faulty(len(hosts.Faults)) {
		tr, want := newTrial(t, s.Run()).analyse(nil), faults[s.Fault]
		tried[s.Fault]++
		if want.shown(tr) {
			shown[s.Fault]++
			if n := tr.count(want.code); n == 0 || n > 1 && want.code == "low-supply" {
				tr.fail(tr.frameOf(tr.since(tr.Struck)[0]), "want one %s, got %d among %v", want.code, n, tr.codes())
			}
		}
		tr.allowOnly(append(want.also, want.code)...)
		tr.checkOutcomes()
		tr.checkAgreement()
	}
	for _, fault := range hosts.Faults {
		t.Logf("%s: shown in %d of %d runs", fault, shown[fault], tried[fault])
		if shown[fault] == 0 && *oneSeed == 0 && *seeds >= usualSeeds {
			t.Errorf("no host showed %s, so nothing was tested", fault)
		}
	}
}

// checkAgreement wants the moves and the findings to tell the same story.
func (tr *trial) checkAgreement() {
	failedBy := map[string]bool{}
	for _, m := range tr.moves {
		for _, code := range m.Findings {
			failedBy[code] = true
			if tr.count(code) == 0 {
				tr.fail(m.EndN, "disagree: the move of frame %d failed by %s, but the findings are %v", m.N, code, tr.codes())
			}
		}
	}
	// The other faults can also befall an axis at rest.
	onlyOfMoves := []string{stuck, "limit-switch", "homing-failed"}
	for _, f := range tr.findings {
		if slices.Contains(onlyOfMoves, f.Code) && !failedBy[f.Code] {
			tr.fail(f.Frames[0], "disagree: no move failed by %s: %s", f.Code, f.Message)
		}
	}
}

func (tr *trial) codes() (codes []string) {
	for _, f := range tr.aboutTheMachine() {
		codes = append(codes, f.Code)
	}
	return codes
}

// exchanges are some of those with the first axis, which is the one that faults befall.
type exchanges []hosts.Exchange

func (all exchanges) where(keep func(hosts.Exchange) bool) exchanges {
	return slices.DeleteFunc(slices.Clone(all), func(e hosts.Exchange) bool { return !keep(e) })
}

func (all exchanges) of(readings ...hosts.Reading) exchanges {
	return all.where(func(e hosts.Exchange) bool { return slices.Contains(readings, e.Reading) })
}

func (all exchanges) during(m *device.Motion) exchanges {
	return all.where(func(e hosts.Exchange) bool { return e.Before[0].Motion == m && e.After[0].Motion == m })
}

func (all exchanges) span() time.Duration {
	if len(all) == 0 {
		return 0
	}
	return all[len(all)-1].At - all[0].At
}

func (all exchanges) anyIsSet() bool {
	return slices.ContainsFunc(all, func(e hosts.Exchange) bool { return e.Reply.Value != 0 })
}

func (tr *trial) answered() exchanges {
	return exchanges(tr.Exchanges).where(func(e hosts.Exchange) bool { return e.Axis == tr.Axes[0] && !e.Reply.Silent() })
}

func (tr *trial) since(at time.Duration) exchanges {
	return exchanges(tr.Exchanges).where(func(e hosts.Exchange) bool { return e.At >= at || e.N == tr.Exchanges[len(tr.Exchanges)-1].N })
}

func (tr *trial) beforeFault() exchanges {
	return tr.answered().where(func(e hosts.Exchange) bool { return e.At < tr.Struck-hosts.LatestStamp })
}

func (tr *trial) duringFault() exchanges {
	return tr.answered().where(func(e hosts.Exchange) bool { return e.At >= tr.Struck && e.At < tr.Over-hosts.LatestStamp })
}

// anyMove reports whether what was read of some move, during the fault, is enough. Only a move
// whose order is on the bus counts.
func (tr *trial) anyMove(enough func(*device.Motion, exchanges) bool) bool {
	during := tr.duringFault()
	return slices.ContainsFunc(tr.answered(), func(e hosts.Exchange) bool {
		m := e.Began(0)
		return e.Request.Opcode == device.MVP && m != nil && enough(m, during.during(m))
	})
}

// stands reports whether the reads show an axis that stays short of its target. That takes a position
// that does not change for a while, or a speed of 0 for as long and a sign that it is not there.
func stands(m *device.Motion, all exchanges) bool {
	const while = 2 * time.Second
	still := all.where(func(e hosts.Exchange) bool { return e.Before[0].Speed == 0 && e.After[0].Speed == 0 })
	bySpeed := still.of(hosts.Speed).span() >= while && len(still.of(hosts.Position, hosts.Reached)) > 0
	return m.HeldUp && (still.of(hosts.Position).span() >= while || bySpeed)
}

func (tr *trial) showsStandstill() bool { return tr.anyMove(stands) }

// showsSwitch wants a standstill, and a read of the closed switch meanwhile.
func (tr *trial) showsSwitch() bool {
	return tr.anyMove(func(m *device.Motion, all exchanges) bool {
		return stands(m, all) && all.of(hosts.LeftSwitch, hosts.RightSwitch).anyIsSet()
	})
}

// showsStall wants the flag, which the next order clears.
func (tr *trial) showsStall() bool { return tr.duringFault().of(hosts.StopReason).anyIsSet() }

// showsHeat wants the driver's flags. The oldest modules do not report heat.
func (tr *trial) showsHeat() bool { return tr.duringFault().of(hosts.Flags).anyIsSet() }

// showsOffset wants the encoder read at rest, and the counter by then. Three places before the fault give the
// encoder's scale, offset and play, and two after it show that the new offset stays.
func (tr *trial) showsOffset() bool {
	places := func(all exchanges) int {
		atRest := all.where(func(e hosts.Exchange) bool { return e.Before[0].Speed == 0 && e.After[0].Speed == 0 })
		seen := map[int]bool{}
		for _, e := range atRest.of(hosts.Encoder) {
			showsRest := func(read hosts.Exchange) bool { return read.At < e.At+hosts.LatestStamp }
			if slices.ContainsFunc(atRest.during(e.After[0].Motion).of(hosts.Position), showsRest) {
				seen[e.After[0].Position] = true
			}
		}
		return len(seen)
	}
	return places(tr.beforeFault()) >= 3 && places(tr.duringFault()) >= 2
}

// showsRestart wants the tick timer read before and after. Or else it wants the position read
// before, and again before the next order, where 0 is not on the axis's way.
func (tr *trial) showsRestart() bool {
	const margin = 100
	before, after := tr.beforeFault(), tr.duringFault()
	timers := before.of(hosts.Timer)
	if len(timers) > 0 && len(after.of(hosts.Timer)) > 0 {
		return true
	}
	if len(before.of(hosts.Position)) == 0 || len(after.of(hosts.Position)) == 0 {
		return false
	}
	lastRead, nextRead := before.of(hosts.Position)[len(before.of(hosts.Position))-1], after.of(hosts.Position)[0]
	wasOrdered := slices.ContainsFunc(tr.Exchanges, func(e hosts.Exchange) bool {
		return e.Request.Opcode == device.MVP && lastRead.N < e.N && e.N < nextRead.N
	})
	last, next := lastRead.After[0], nextRead.After[0]
	isAside := min(last.Position, last.Target) > margin || max(last.Position, last.Target) < -margin
	return isAside && !wasOrdered && last.Motion.Next == next.Motion && tr.Host.Orders != hosts.Program
}

// showsDip wants the supply read before the dip and during it.
func (tr *trial) showsDip() bool {
	return len(tr.beforeFault().of(hosts.Supply)) > 0 && len(tr.duringFault().of(hosts.Supply)) > 0
}

// showsSwing wants the position read on both sides of the target, again and again, for longer than
// a servo takes to settle.
func (tr *trial) showsSwing() bool {
	return tr.anyMove(func(m *device.Motion, all exchanges) bool {
		settled := all.of(hosts.Position).where(func(e hosts.Exchange) bool { return m.Done && e.At > m.Ended })
		return settled.span() >= 2*time.Second && changes(settled, func(e hosts.Exchange) bool { return e.Reply.Value > e.After[0].Target }) >= 6
	})
}

// changes counts how often something differs from one exchange to the next.
func changes(all exchanges, of func(hosts.Exchange) bool) (n int) {
	for i := 1; i < len(all); i++ {
		if of(all[i]) != of(all[i-1]) {
			n++
		}
	}
	return n
}

// showsSag wants the speed that was ordered, and then the speed and the current read for a second
// in which the speed has stopped rising. The current must have been read in healthy motion too.
func (tr *trial) showsSag() bool {
	cruises := func(e hosts.Exchange) bool { return e.After[0].Speed != 0 && e.After[0].Speed == e.Before[0].Speed }
	isOrdered := tr.Host.Orders == hosts.Speeds || tr.Host.SetsUp != hosts.Stored && !tr.MidRun
	if !isOrdered || len(tr.beforeFault().where(cruises).of(hosts.Current)) == 0 {
		return false
	}
	sagging := tr.duringFault().where(cruises)
	return slices.ContainsFunc(sagging, func(first hosts.Exchange) bool {
		same := sagging.during(first.After[0].Motion).where(func(e hosts.Exchange) bool { return e.After[0].Speed == first.After[0].Speed })
		return same.of(hosts.Speed).span() >= time.Second && same.of(hosts.Current).span() >= time.Second
	})
}

// showsChatter wants the switch to change several times, and the position or the speed to show that the axis stands.
func (tr *trial) showsChatter() bool {
	all := tr.duringFault()
	flips := changes(all.of(hosts.RightSwitch), func(e hosts.Exchange) bool { return e.Reply.Value != 0 })
	return flips >= 6 && len(all.of(hosts.Position, hosts.Speed)) >= flips
}

// showsScatter wants the count from before each of several homings, with no write of the counter between them.
// The resolution does not show, so each count must be far from 0 even at the finest.
func (tr *trial) showsScatter() bool {
	const fourFullSteps = 4 * 256
	all, counts := tr.duringFault(), map[int]bool{}
	for _, e := range all.of(hosts.Reference) {
		if max(e.Reply.Value, -e.Reply.Value) > fourFullSteps {
			counts[e.Reply.Value] = true
		}
	}
	return len(counts) >= 4 && !slices.ContainsFunc(all, func(e hosts.Exchange) bool {
		return e.Request.Opcode == device.SAP && e.Request.Type == tr.Model.Number(device.ActualPosition)
	})
}
