package findings

import "slices"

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
func (s scan) covers(missed *tally) bool {
	isProbe := func(d detail) bool { return d.id == s.probe }
	looksSearched := missed.count <= maxScanTries || slices.ContainsFunc(missed.details, isProbe)
	return looksSearched && missed.count <= s.mostTries
}

// findScan looks for a scan among the addresses that were only read, and never answered.
func (w *addressing) findScan() scan {
	var tries, probes []int64
	brief := 0
	for _, t := range w.order {
		if t.rule != noReply || t.everAnswered() || w.pairingOf(t.module).wrote {
			continue
		}
		tries = append(tries, t.count)
		probes = append(probes, t.details[0].id)
		if t.count <= maxScanTries {
			brief++
		}
	}
	least := shortScan
	if w.anyAnswered {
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
