package pairing

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// How many silent addresses make a scan, and how often a scan tries each.
const (
	wideScan     = 16 // however often each is tried
	shortScan    = 4
	fruitfulScan = 3 // where another address answers
	maxScanTries = 3
)

// scan is a host's search for modules: one address after another, with a few reads each.
// The zero value is no scan.
type scan struct {
	probe     int64 // the opcode that it asks with
	mostTries int64 // of an address that is only searched
}

// covers reports whether the scan explains an address's missing replies. One
// that is asked far more often, or something else, is expected to be there.
func (s scan) covers(missed *findings.Tally) bool {
	looksSearched := missed.Count <= maxScanTries || missed.Has(s.probe)
	return looksSearched && missed.Count <= s.mostTries
}

// findScan looks for a scan among the addresses that were only read, and never answered.
func (w *detector) findScan() scan {
	var tries, probes []int64
	brief := 0
	for _, t := range w.Tallies(w.missed) {
		if w.EverAnswered(t.Module) || of(&w.modules, t.Module).wrote {
			continue
		}
		tries = append(tries, t.Count)
		probes = append(probes, t.Details[0].ID)
		if t.Count <= maxScanTries {
			brief++
		}
	}
	least := shortScan
	if w.HasAnswered {
		least = fruitfulScan
	}
	mostAreBrief := brief >= least && 2*brief > len(tries)
	if !mostAreBrief && len(tries) < wideScan {
		return scan{}
	}
	// A value that most addresses share is their median.
	return scan{probe: median(probes), mostTries: maxScanTries * max(median(tries), 1)}
}

func median(values []int64) int64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func (w *detector) sayScan(t *findings.Tally) (findings.Phrase, string) {
	found := "None answered."
	if others := w.answering(); len(others) > 0 {
		found = "These answered: " + findings.Numbers(others, "%d") + "."
	}
	return findings.Say("The host seems to be searching for modules: it tried %s (%s)%v. %s",
			text.Count(len(t.Sources), "silent address"), findings.Numbers(t.Sources, "%d"), t.Where(), found),
		"Nothing, if the search is meant. If a module is missing from it, check that module's power and rate."
}
