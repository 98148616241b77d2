package properties

import (
	"slices"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
)

func TestAHealthyMachineRaisesNothing(t *testing.T) {
	for s := range healthy {
		known := newTrial(t, s.Run())
		for _, tr := range []*trial{known, known.withoutModel()} {
			tr.analyse(nil)
			tr.allowOnly()
			tr.checkOutcomes()
		}
	}
}

// aboutTheMachine returns the findings, but for those that the unanswered requests account for.
func (tr *trial) aboutTheMachine() []findings.Finding {
	return slices.DeleteFunc(slices.Clone(tr.findings), func(f findings.Finding) bool {
		isSilence := slices.Contains([]string{"no-reply", "silent-address", "retried-move"}, f.Code)
		return isSilence && slices.ContainsFunc(f.Frames, func(n int64) bool { return tr.exchangeAt(n).Reply.Silent() })
	})
}

// allowOnly fails for any finding about the machine that has another code, or that came before the fault.
func (tr *trial) allowOnly(codes ...string) {
	for _, f := range tr.aboutTheMachine() {
		n := max(f.ProofFrame, slices.Max(append(f.Frames, 1)))
		if !slices.Contains(codes, f.Code) || f.ProofFrame != 0 && tr.timeAt(n) < tr.Struck-hosts.LatestStamp {
			tr.fail(n, "false %s: %s", f.Code, f.Message)
		}
	}
}

func (tr *trial) checkOutcomes() {
	for _, m := range tr.moves {
		i := tr.axisOf(m)
		if i < 0 {
			continue // it went to the secondary address
		}
		if why := tr.whyUntrue(m, i); why != "" && !tr.followsHiddenRestart(m) {
			tr.fail(max(m.N, m.EndN), "untrue %s: the %s move of frame %d %s %v", m.Outcome, m.Kind, m.N, why, m.Findings)
		}
	}
}

// followsHiddenRestart reports whether a move ended after a restart that the reads up to then do not show.
// A module that has just started says that it is in position.
func (tr *trial) followsHiddenRestart(m *moves.Move) bool {
	restarts := []hosts.Fault{hosts.RestartAtRest, hosts.RestartMoving, hosts.DipAndRestart}
	end := tr.exchangeAt(max(m.N, m.EndN))
	if !slices.Contains(restarts, tr.Fault) || end.At < tr.Struck {
		return false
	}
	soFar := trial{Capture: tr.Without(func(e hosts.Exchange) bool { return e.N > end.N })}
	soFar.Over = end.At + time.Second
	if tr.Fault == hosts.DipAndRestart {
		soFar.Struck = tr.Over
	}
	return !soFar.showsRestart()
}

// whyUntrue says what contradicts a move's outcome, if anything does.
func (tr *trial) whyUntrue(m *moves.Move, i int) string {
	order := tr.exchangeAt(m.N)
	truth := order.Began(i)
	wasObeyed := truth != nil
	isMove := wasObeyed && order.Request.Opcode == device.MVP
	if isMove && m.Target != nil && tr.Fault != hosts.Hunting && !tr.isNear(int(*m.Target), order.After[i].Target) {
		return "had another target"
	}
	if m.Outcome == "unknown" {
		return ""
	}
	end := tr.exchangeAt(m.EndN)
	switch m.Outcome {
	case "failed":
		if tr.Fault == hosts.Healthy || tr.timeAt(m.EndN) < tr.Struck-hosts.LatestStamp {
			return "met no fault"
		}
	case "arrived":
		hasEnded := wasObeyed && truth.Done && truth.Ended <= tr.timeAt(m.EndN)+tr.endSlack()
		if !hasEnded && (m.Kind == "homing" || m.Kind == "rotation" || !tr.isAsGoodAsThere(m, order.After[i], end.After[i])) {
			return "had not arrived"
		}
	default:
		if wasObeyed && m.Kind != "rotation" && truth.Done && truth.Ended < end.At && tr.Fault != hosts.Hunting {
			return "had arrived"
		}
	}
	return ""
}

// isAsGoodAsThere reports whether a module would call the position reached, though its ramp has yet to end.
func (tr *trial) isAsGoodAsThere(m *moves.Move, ordered, now hosts.State) bool {
	target := ordered.Target
	if m.Target != nil {
		target = int(*m.Target)
	}
	return tr.isNear(now.Position, target)
}

// endSlack returns by how much the end that the traffic shows may differ from that of the ramp.
// A servo comes within its tolerance earlier, and may overshoot afterwards.
func (tr *trial) endSlack() time.Duration {
	if tr.Model.Brushless() {
		return 200 * time.Millisecond
	}
	return hosts.LatestStamp
}

func (tr *trial) isNear(x, y int) bool {
	tolerance := 1
	if tr.Model.Brushless() {
		tolerance = 15 // a servo within its jitter counts as there
	}
	return max(x-y, y-x) <= tolerance
}
