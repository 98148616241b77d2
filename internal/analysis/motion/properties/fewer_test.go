package properties

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
)

func TestLessEvidenceIsLessSureButNeverDifferent(t *testing.T) {
	const faultsForEach = 3
	for _, s := range slices.AppendSeq(slices.Collect(healthy), faulty(faultsForEach)) {
		whole := newTrial(t, s.Run()).analyse(nil)
		for _, tr := range []*trial{whole.withoutModel(), whole.withFewerReads()} {
			tr.analyse(nil)
			tr.compareFindings(whole)
			tr.compareOutcomes(whole)
			tr.checkOutcomes()
			tr.checkAgreement()
		}
	}
}

// withFewerReads takes away all reads of one kind, and a random share of the others.
func (tr *trial) withFewerReads() *trial {
	random := rand.New(rand.NewPCG(tr.Seed, uint64(len(tr.Frames))))
	kind, share := hosts.Position+hosts.Reading(random.IntN(int(hosts.Event))), random.Float64()
	fewer := newTrial(tr.t, tr.Without(func(e hosts.Exchange) bool {
		return e.Reading != hosts.NoReading && (e.Reading == kind || random.Float64() < share)
	}))
	fewer.variant = "fewer-reads"
	return fewer
}

// compareFindings allows what the whole capture gave, and the effects of a fault in place of their cause.
func (tr *trial) compareFindings(whole *trial) {
	allowed := whole.codes()
	if fault := faults[tr.Fault]; len(allowed) > 0 {
		allowed = append(allowed, fault.also...)
	}
	tr.allowOnly(allowed...)
}

// compareOutcomes allows a move to become unknown. One that failed or was unknown may be anything true.
func (tr *trial) compareOutcomes(whole *trial) {
	outcomes := map[int]string{}
	for _, m := range whole.moves {
		outcomes[whole.exchangeAt(m.N).N] = m.Outcome
	}
	for _, m := range tr.moves {
		was, isListed := outcomes[tr.exchangeAt(m.N).N]
		if isListed && m.Outcome != was && m.Outcome != "unknown" && was != "failed" && was != "unknown" {
			tr.fail(m.EndN, "differs: the %s move of frame %d is %s, but %s with all the evidence", m.Kind, m.N, m.Outcome, was)
		}
	}
}
