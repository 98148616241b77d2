package audit

import "github.com/tmclsniff/tmclsniff/internal/analysis/machine"

// Recall takes a step from before the part of a capture that is audited. It
// breaks no rule, but may lift one, as homing does.
func (a *Audit) Recall(step *machine.Step) {
	if !a.NoScript {
		a.history.take(step)
	}
	if a.policy != nil {
		a.policy.follow(step)
	}
}
