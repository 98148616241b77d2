package diagnosis

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

var (
	//go:embed report.html
	page string
	//go:embed report.css
	style string
	//go:embed scope/*.js
	scripts embed.FS
)

// scriptFiles are joined in this order, since each uses those before it.
var scriptFiles = []string{"series", "axis", "paint", "panel", "input", "scope"}

type pageView struct {
	Inputs, Verdict, Class string
	Findings               []findingView
	Remarks, Unchecked     []string
	Updates                []string
	Buses                  []busView
	Headings               []string
	Scopes                 []*scopeView
	Histograms             []histogramView
	Style                  template.CSS
	Script                 template.JS
	ScriptHash             string // by which alone the browser lets a script run
}

type findingView struct {
	findings.Finding
	Title, FrameList, When, Command string
}

type busView struct {
	Heading string
	Lines   [][]string
	Remarks []string
}

// HTML returns the report as one page that needs no other file and no network.
func (d *Diagnosis) HTML() (string, error) {
	v := pageView{
		Inputs:    text.Safe(strings.Join(d.inputs, ", ")),
		Verdict:   d.verdict(),
		Class:     "healthy",
		Unchecked: d.uncheckedLines(),
		Updates:   d.updateLines(),
		Headings:  health.Headings,
		Style:     template.CSS(style),
	}
	if !d.Healthy() {
		v.Class = findings.Warning
	}
	if d.judgment.HasWarning() {
		v.Class = d.judgment.Findings[0].Severity
	}
	list, remark := d.listed()
	for _, f := range list {
		v.Findings = append(v.Findings, findingView{
			Finding: f, Title: d.title(f), FrameList: frames(f), When: d.when(f), Command: d.command(f),
		})
	}
	if remark != "" {
		v.Remarks = append(v.Remarks, remark)
	}
	if advice := d.replayAdvice(); advice != "" {
		v.Remarks = append(v.Remarks, advice)
	}
	for _, b := range d.health.Buses {
		lines, remarks := b.Lines()
		v.Buses = append(v.Buses, busView{Heading: b.Heading(), Lines: lines, Remarks: remarks})
		for _, m := range b.Modules() {
			if m.Latency.Count > 0 && len(v.Histograms) < maxLanes {
				label := d.label(b.Bus, m.Module)
				v.Histograms = append(v.Histograms, newHistogramView(&m.Latency, label))
			}
		}
	}
	v.Scopes = d.scopeViews()
	if d.charts.omitted {
		v.Remarks = append(v.Remarks, fmt.Sprintf("Some plots are left out. There is room for %d addresses, %d axes and %d polled values.", maxLanes, maxAxes, maxValues))
	}
	if err := v.addScript(); err != nil {
		return "", err
	}
	t, err := template.New("report").Parse(page)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, v)
	return out.String(), err
}

func (v *pageView) addScript() error {
	var script strings.Builder
	for _, name := range scriptFiles {
		source, err := scripts.ReadFile("scope/" + name + ".js")
		if err != nil {
			return err
		}
		// A browser hashes the script with these line ends, whichever a checkout has.
		script.WriteString(strings.ReplaceAll(string(source), "\r\n", "\n"))
	}
	hash := sha256.Sum256([]byte(script.String()))
	v.Script, v.ScriptHash = template.JS(script.String()), base64.StdEncoding.EncodeToString(hash[:])
	return nil
}
