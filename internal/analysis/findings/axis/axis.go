// Package axis finds what is wrong with the machine: moves that fail and why,
// lost steps, a low supply, restarts, fault flags, and orders that are unsafe.
package axis

import (
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	b.OnCoverage(cover)
	heartbeats := watchHeartbeats(b)
	supplies := watchSupplies(b)
	watchRestarts(b, supplies)
	watchDrives(b)
	watchMoves(b, heartbeats, supplies)
	watchSteps(b, supplies)
	watchServos(b)
	watchChatter(b)
	watchScatter(b)
	watchOrders(b)
	watchRisks(b)
}

// assumed says what a story assumes of some settings, any of which may be nil.
func assumed(settings ...*machine.Setting) findings.Phrase {
	for _, s := range settings {
		if s != nil && s.RoleIsGuess() {
			return findings.Say("%s %d is the %s, as on the likeliest model", s.Space, s.Number, role.Words(s.Role()))
		}
	}
	return findings.Phrase{}
}
