// Package report_test checks the reports against each other, and against the
// simulated machine whose traffic they describe.
package report_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	"github.com/tmclsniff/tmclsniff/internal/report/diagnosis"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

type auditReport struct {
	Modules []struct {
		Address  int
		Module   string
		Settings []struct {
			Command      string
			Number, Axis int
			Holds        *int
		}
		Moves []struct {
			Axis          int
			Absolute      activity.Extent
			Travel        activity.Extent
			TravelGuessed bool `json:"travel_guessed"`
		}
		Events []struct {
			Event string
			Count int
		}
	}
}

type diagnosisReport struct {
	Modules []struct {
		Address int
		Module  string
	}
	Findings []struct {
		Code           string
		Address, Count int
	}
}

func parse[T any](t *testing.T, render func() (string, error)) (report T) {
	t.Helper()
	text, err := render()
	Check(t, err)
	Check(t, json.Unmarshal([]byte(text), &report))
	return report
}

func TestReportsAgreeOnRandomHosts(t *testing.T) {
	checked := map[string]int{}
	for seed := range uint64(250) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			medium := sim.Medium(seed % 2)
			host := NewHost(seed, medium)
			for range 20 + seed%60 {
				host.Act()
			}
			path := Pcapng(t, host.Frames(), medium == sim.CAN)

			a := analysis.New()
			audited := audit.New(a.Machine)
			diagnosed := diagnosis.New(a, nil, true)
			chart := a.OnStep
			a.OnStep = func(step *machine.Step) {
				chart(step)
				audited.Watch(step)
			}
			Analyse(t, a, path, "", audited.Add)
			audited.End("")
			diagnosed.Conclude(nil)
			page, err := diagnosed.HTML()
			Check(t, err)
			r := reports{t, checked, parse[auditReport](t, audited.JSON), parse[diagnosisReport](t, diagnosed.JSON), page}

			Equal(t, "modules in the audit", len(r.audit.Modules), len(host.Modules))
			Equal(t, "modules in the diagnosis", len(r.diagnosis.Modules), len(host.Modules))
			for _, truth := range host.Modules {
				r.checkMachine(truth, a.Machine.Buses[0].At(truth.Address()))
				r.checkModule(truth)
			}
		})
	}
	for _, what := range []string{"setting", "stored", "target", "holds", "plot", "restart"} {
		if checked[what] < 20 {
			t.Errorf("only %d of the kind %q were checked", checked[what], what)
		}
	}
}

type reports struct {
	t         *testing.T
	checked   map[string]int
	audit     auditReport
	diagnosis diagnosisReport
	page      string
}

func (r reports) equal(what string, got, want int) {
	r.t.Helper()
	r.checked[what]++
	Equal(r.t, what, got, want)
}

// checkMachine holds what the machine is sure of against the truth.
func (r reports) checkMachine(truth *device.Module, m *machine.Module) {
	Equal(r.t, "restarts", int(m.Restarts), truth.Restarts())
	current := truth.Model.Number(device.RunCurrent)
	for _, a := range m.Axes() {
		axis := truth.Axes[a.Number]
		if a.Target.IsSure() {
			r.equal("target", int(a.Target.Value), axis.Target())
		}
		s := a.Setting(role.RunCurrent)
		if s != nil && s.Now().Certainty >= machine.Likely {
			r.equal("setting", int(s.Now().Value), axis.Setting(current))
		}
		if s != nil && s.Stored().IsSure() {
			r.equal("stored", int(s.Stored().Value), axis.StoredSetting(current))
		}
	}
}

func (r reports) checkModule(truth *device.Module) {
	for i, m := range r.audit.Modules {
		if m.Address != truth.Address() {
			continue
		}
		Equal(r.t, "the diagnosis's address", r.diagnosis.Modules[i].Address, m.Address)
		Equal(r.t, "the diagnosis's model", r.diagnosis.Modules[i].Module, truth.Model.Name)
		Equal(r.t, "the audit's model", m.Module, truth.Model.Name)
		for _, s := range m.Settings {
			if s.Command == "SAP" && s.Holds != nil {
				r.equal("holds", *s.Holds, truth.Axes[s.Axis].Setting(s.Number))
			}
		}
		for _, move := range m.Moves {
			if move.Travel.Count > 0 && !move.TravelGuessed {
				r.checkPlot(fmt.Sprintf("%d %s, axis %d", m.Address, m.Module, move.Axis), move.Travel)
			}
		}
		events := map[string]int{}
		for _, e := range m.Events {
			events[e.Event] = e.Count
		}
		unasked := events["restart that nobody asked for"]
		Equal(r.t, "restarts in the audit", unasked+events["software reset"], truth.Restarts())
		if found := r.resetsAt(m.Address); found+unasked > 0 {
			r.equal("restart", found, unasked)
		}
		return
	}
	r.t.Errorf("the audit lacks address %d", truth.Address())
}

func (r reports) resetsAt(address int) (count int) {
	for _, f := range r.diagnosis.Findings {
		if f.Code == "module-reset" && f.Address == address {
			count += f.Count
		}
	}
	return count
}

// checkPlot checks that the plot of an axis spans the targets that the audit gives.
func (r reports) checkPlot(title string, targets activity.Extent) {
	_, caption, _ := strings.Cut(r.page, title+": position")
	span := regexp.MustCompile(`(-?\d+) to (-?\d+)`).FindStringSubmatch(caption)
	if span == nil {
		r.t.Fatalf("%s has no plot", title)
	}
	least, _ := strconv.ParseInt(span[1], 10, 64)
	most, _ := strconv.ParseInt(span[2], 10, 64)
	r.checked["plot"]++
	if targets.Min < least || targets.Max > most {
		r.t.Errorf("%s: the plot spans %s, and the audit has %d to %d", title, span[0], targets.Min, targets.Max)
	}
}
