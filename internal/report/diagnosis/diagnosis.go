// Package diagnosis is the report of `diagnose`: a verdict, each module's
// health and the findings, as text, JSON or HTML.
package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Diagnosis reports on an analysis.
type Diagnosis struct {
	Replay   Replay
	CutShort string // how a signal ended the input before all that was asked for, if one did

	inputs    []string
	analysis  *analysis.Analysis
	health    *health.Health
	charts    *charts // nil unless there will be a page
	judgment  analysis.Judgment
	unchecked []findings.Unchecked
	updates   []firmware.Update
	failure   error
}

// New returns an empty diagnosis. Only one with charts can be written as HTML.
func New(a *analysis.Analysis, inputs []string, withCharts bool) *Diagnosis {
	d := &Diagnosis{analysis: a, health: a.Health, inputs: inputs}
	if withCharts {
		d.charts = newCharts(a)
		a.OnStep = d.charts.add
	}
	return d
}

// Conclude ends the diagnosis. It takes the error if the input failed part-way.
func (d *Diagnosis) Conclude(failure error) {
	d.judgment = d.analysis.Judge(failure != nil || d.CutShort != "")
	d.unchecked = d.analysis.Findings.Unchecked()
	if d.CutShort != "" {
		d.unchecked = slices.Insert(d.unchecked, 0, findings.Unchecked{What: "The rest of the traffic", Why: d.CutShort})
	}
	d.concludeUpdates()
	d.failure = failure
}

// Healthy reports whether the modules were heard to the end, with no warning, no error and no sign of one.
func (d *Diagnosis) Healthy() bool { return d.judgment.Verdict == analysis.Healthy }

// whatIsLacking says which half of a bus's traffic was not heard.
func whatIsLacking(b *health.Bus) string {
	if b.Kinds[decode.Request] == 0 {
		return text.Count(b.Kinds[decode.Reply], "reply") + " and no request, so nothing can be said of what its modules were asked"
	}
	return text.Count(b.Kinds[decode.Request], "request") + " and no reply, so nothing can be said of its modules"
}

// movesCovered returns such as ", or in the 12 moves that were seen to end".
func (d *Diagnosis) movesCovered() string {
	var seen int64
	for _, b := range d.health.Buses {
		for _, m := range b.Modules() {
			seen += m.MovesSeen
		}
	}
	if seen == 0 {
		return ""
	}
	return ", or in the " + text.Count(seen, "move") + " seen to end"
}

// uncheckedLines returns a line for each of the first things that were not checked.
func (d *Diagnosis) uncheckedLines() (lines []string) {
	const most = 12
	for _, u := range d.unchecked[:min(len(d.unchecked), most)] {
		lines = append(lines, u.What+d.where(u.Bus, u.Address)+": "+u.Why+".")
	}
	if more := len(d.unchecked) - most; more > 0 {
		lines = append(lines, fmt.Sprint(more, " more; --format json lists them all."))
	}
	return lines
}

func (d *Diagnosis) verdict() string {
	return d.headline() + d.caveats()
}

// headline puts the judgment into words.
func (d *Diagnosis) headline() string {
	j := &d.judgment
	requests := text.Count(d.frameCount(decode.Request), "request")
	counts := d.severityCounts()
	switch {
	case j.Verdict == analysis.Healthy:
		replies := text.Count(d.frameCount(decode.Reply), "reply")
		checked := "Healthy: no fault in " + requests + " and " + replies + d.movesCovered()
		return strings.Join(append([]string{checked}, counts...), "; ") + "."
	case j.Verdict == analysis.Faulty:
		return "Faulty: " + text.List(counts, "and") + ". Start with " + d.title(*j.Fault) + "."
	case j.Doubt == analysis.HalfHeard:
		return "Inconclusive: " + j.Bus.Name + " has " + whatIsLacking(j.Bus) + ". Capture or log both directions."
	case j.Doubt == analysis.Unconfirmed:
		return "Inconclusive: this traffic was marked " + text.List(j.Codes, "and") +
			" when it was recorded, but too little was kept to judge that. Diagnose a recording that begins earlier."
	case j.Doubt == analysis.EndedEarly:
		return "Inconclusive: the check ended early. No fault is in the " + requests + " up to there."
	}
	return "Incomplete: the capture has gaps. No fault is in the " + requests + " that it holds."
}

// isAskedCut reports whether a finding tells of traffic that the user had left out.
func isAskedCut(f findings.Finding) bool {
	return f.Code == findings.GapCode && f.Severity == findings.Note
}

// caveats says what the judgement does not cover. Each sentence follows a space.
func (d *Diagnosis) caveats() string {
	caveats := ""
	if scope := d.analysis.Scope(); scope != "" {
		caveats += " " + scope
	}
	if slices.ContainsFunc(d.judgment.Findings, isAskedCut) {
		caveats += " The recording leaves out other traffic on purpose."
	}
	if d.failure != nil {
		caveats += " The input could be read only in part."
	}
	if d.CutShort != "" {
		caveats += " " + d.CutShort + "."
	}
	if shortfall := d.analysis.Machine.Budget.Shortfall(); shortfall != "" {
		caveats += " Not all was checked: " + shortfall + "."
	}
	return caveats
}

func (d *Diagnosis) frameCount(kind decode.Kind) (n int64) {
	for _, b := range d.health.Buses {
		n += b.Kinds[kind]
	}
	return n
}

// severityCounts returns phrases such as "2 errors", the worst first.
func (d *Diagnosis) severityCounts() (phrases []string) {
	counts := map[string]int{}
	for _, f := range d.judgment.Findings {
		counts[f.Severity]++
	}
	for _, severity := range findings.Severities {
		if n := counts[severity]; n > 0 {
			phrases = append(phrases, text.Count(n, severity))
		}
	}
	return phrases
}

// title names a finding and where it is.
func (d *Diagnosis) title(f findings.Finding) string {
	axis := ""
	if f.Axis != nil {
		axis = fmt.Sprint(", axis ", *f.Axis)
	}
	if f.Name == "" || f.Address == nil {
		return f.Code + d.where(f.Bus, f.Address) + axis
	}
	return fmt.Sprintf("%s at %s (address %d%s)%s", f.Code, text.Safe(f.Name), *f.Address, axis, d.where(f.Bus, nil))
}

// where returns such as " at address 3 on can0", with what is needed of that.
func (d *Diagnosis) where(bus string, address *int) (place string) {
	if address != nil {
		place = fmt.Sprint(" at address ", *address)
	}
	if len(d.health.Buses) > 1 {
		place += " on " + bus
	}
	return place
}

// frames lists the frames that a finding cites, and shows if there were more.
func frames(f findings.Finding) string {
	var list []string
	for _, n := range f.Frames {
		list = append(list, fmt.Sprint(n))
	}
	if len(list) > 0 && f.Count > int64(len(list)) {
		list = append(list, "...")
	}
	return strings.Join(list, ", ")
}

// maxListed limits the findings in a report for people.
const maxListed = 50

func (d *Diagnosis) listed() (list []findings.Finding, remark string) {
	if len(d.judgment.Findings) <= maxListed {
		return d.judgment.Findings, ""
	}
	more := text.Count(len(d.judgment.Findings)-maxListed, "more finding")
	return d.judgment.Findings[:maxListed], more + " are left out; --format json lists them all."
}

// Text returns the report for a terminal.
func (d *Diagnosis) Text() (string, error) {
	tables, err := d.health.Text()
	out := text.Wrap("", d.verdict()) + tables
	list, remark := d.listed()
	for _, f := range list {
		out += "\n" + strings.ToUpper(f.Severity) + " " + d.title(f) + "\n"
		out += text.Wrap("  ", f.Message)
		out += text.Wrap("  Remedy: ", f.Remedy)
		if len(f.Frames) > 1 {
			out += "  Frames: " + frames(f) + "\n"
		}
		out += d.momentLines(f)
	}
	if remark != "" {
		out += "\n" + remark + "\n"
	}
	if advice := d.replayAdvice(); advice != "" {
		out += "\n" + text.Wrap("", advice)
	}
	out += section("Firmware updates", d.updateLines())
	out += section("Not checked", d.uncheckedLines())
	return out, err
}

// Mentions says what Text shows. It gives a row's own names only where it lists
// the requests of a one-way input, and advises --module itself for a module that replies.
func (d *Diagnosis) Mentions() analysis.Mentions {
	isOneWay := slices.ContainsFunc(d.judgment.Findings, func(f findings.Finding) bool { return f.Code == "one-way" })
	if !isOneWay || d.frameCount(decode.Reply) > 0 {
		return analysis.Mentions{}
	}
	return d.analysis.LoneRequests
}

// section returns a list under its title, or nothing if it is empty.
func section(title string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	out := "\n" + title + ":\n"
	for _, line := range lines {
		out += text.Wrap("  - ", line)
	}
	return out
}
