// Package machinefile reads and drafts the file that says what is on a bus:
// models, names, units and travel. docs/machine.md describes its format.
package machinefile

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
)

// Bus is what a file says of one bus, or of every bus.
type Bus struct {
	Name    string // empty for every bus
	Baud    int    // 0 if not given
	Modules []Module
}

// Module is what a file says of one address.
type Module struct {
	Address int
	Model   *dissect.Model // nil if not given
	Labels  *dissect.Labels
}

// Reader says how to read what flags can say too.
type Reader struct {
	Catalog   *dissect.Catalog
	ParseBaud func(string) (int, error)
}

// The limits of what a file may say.
const (
	maxAxis        = 15
	maxNameWidth   = 64
	maxUnitWidth   = 16
	maxNumber      = 1e12
	leastUnitSteps = 1e-6
)

// Read reads a machine file.
func (r Reader) Read(path string) ([]Bus, error) {
	f, err := yamlfile.Open(path)
	if _, isUnreadable := errors.AsType[*fs.PathError](err); isUnreadable {
		return nil, fmt.Errorf("cannot read the machine file: %w\nCheck --machine, and the variable TMCLSNIFF_MACHINE", err)
	}
	if err != nil {
		return nil, err
	}
	if len(f.Documents) > 1 {
		f.Documents[1].Fail(`a machine file has one document; put several buses under "buses"`)
	}
	document := f.Documents[0]
	document.CheckVersion()
	fields := document.Fields("version", "baud", "modules", "buses")
	buses := []Bus{r.bus("", fields)}
	if named, ok := fields["buses"]; ok {
		for _, p := range named.Pairs() {
			buses = append(buses, r.bus(p.Key.Text(), p.Value.Fields("baud", "modules")))
		}
	}
	return buses, f.Err
}

func (r Reader) bus(name string, fields map[string]yamlfile.Value) Bus {
	b := Bus{Name: name}
	if v, ok := fields["baud"]; ok {
		var err error
		if b.Baud, err = r.ParseBaud(v.Text()); err != nil {
			v.Fail(fmt.Sprintf("baud is %q: %v", v.Text(), err))
		}
	}
	if v, ok := fields["modules"]; ok {
		for address, entry := range numbered(v, "address", tmcl.MaxCANID) {
			b.Modules = append(b.Modules, r.module(address, entry))
		}
	}
	return b
}

// numbered yields the entries of a mapping whose keys are numbers, until there is a mistake.
func numbered(v yamlfile.Value, what string, most int64) func(func(int, yamlfile.Value) bool) {
	return func(yield func(int, yamlfile.Value) bool) {
		given := map[int64]bool{}
		for _, p := range v.Pairs() {
			if !strings.ContainsAny(p.Key.Text(), "0123456789") {
				p.Key.Fail(fmt.Sprintf("%q is no %s; each entry here goes under that, as in 1: {name: X}", p.Key.Text(), what))
			}
			number := p.Key.Int(0, most)
			if given[number] {
				p.Key.Fail(fmt.Sprintf("%s %d is given twice; keep one", what, number))
			}
			given[number] = true
			if v.Failed() || !yield(int(number), p.Value) {
				return
			}
		}
	}
}

func (r Reader) module(address int, v yamlfile.Value) Module {
	m := Module{Address: address, Labels: &dissect.Labels{Axes: map[int]dissect.AxisLabels{}}}
	fields := fieldsOr(v, "model", "name", "axes")
	if model, ok := fields["model"]; ok {
		var err error
		if m.Model, err = r.Catalog.Model(model.Text()); err != nil {
			model.Fail(err.Error())
		}
	}
	if name, ok := fields["name"]; ok {
		m.Labels.Name = label(name, maxNameWidth)
	}
	if axes, ok := fields["axes"]; ok {
		for number, entry := range numbered(axes, "axis number", maxAxis) {
			m.addAxis(number, entry)
		}
	}
	return m
}

func (m *Module) addAxis(number int, v yamlfile.Value) {
	if m.Model != nil && m.Model.Motors > 0 && number >= m.Model.Motors {
		v.Fail(fmt.Sprintf("the %s has %s, numbered from 0, so it has no axis %d",
			m.Model.Name, text.Count(m.Model.Motors, "motor"), number))
	}
	a := axis(v)
	for other, earlier := range m.Labels.Axes {
		if a.Name != "" && a.Name == earlier.Name {
			v.Fail(fmt.Sprintf("axis %d is called %q too; give each axis its own name", other, a.Name))
		}
	}
	m.Labels.Axes[number] = a
}

// fieldsOr reads a mapping with some keys, or a plain value that stands for the first of them.
func fieldsOr(v yamlfile.Value, keys ...string) map[string]yamlfile.Value {
	if v.IsScalar() && !v.IsNull() {
		return map[string]yamlfile.Value{keys[0]: v}
	}
	return v.Fields(keys...)
}

func label(v yamlfile.Value, mostWidth int) string {
	if v.IsNull() {
		return ""
	}
	s := v.Text()
	if len(s) > 4*mostWidth || text.Width(s) > mostWidth {
		v.Fail(fmt.Sprintf("this is longer than the limit of %d characters", mostWidth))
	}
	return s
}

func axis(v yamlfile.Value) (a dissect.AxisLabels) {
	fields := fieldsOr(v, "name", "unit", "steps_per_unit", "travel")
	if name, ok := fields["name"]; ok {
		a.Name = label(name, maxNameWidth)
	}
	unit, hasUnit := fields["unit"]
	steps, hasSteps := fields["steps_per_unit"]
	switch {
	case hasUnit && hasSteps:
		a.Unit = dissect.UserUnit{Name: label(unit, maxUnitWidth), Counts: number(steps)}
		if a.Unit.Name == "" {
			unit.Fail("name the unit, as in unit: mm")
		}
		if a.Unit.Counts < leastUnitSteps {
			steps.Fail("steps_per_unit must be above 0")
		}
	case hasUnit:
		unit.Fail("a unit needs steps_per_unit: how many of the module's counts make one " + unit.Text())
	case hasSteps:
		steps.Fail("steps_per_unit needs a unit, as in unit: mm")
	}
	if v, ok := fields["travel"]; ok {
		a.Travel = travel(v)
	}
	return a
}

func travel(v yamlfile.Value) *[2]float64 {
	bounds := v.Items()
	if len(bounds) != 2 {
		v.Fail("write the travel as [least, most], with a point in each fraction")
		return nil
	}
	least, most := number(bounds[0]), number(bounds[1])
	if least > most {
		v.Fail(fmt.Sprintf("write the travel with the least first: [%v, %v]", most, least))
	}
	return &[2]float64{least, most}
}

func number(v yamlfile.Value) float64 {
	n, err := strconv.ParseFloat(v.Text(), 64)
	isWithinLimit := math.Abs(n) <= maxNumber // which NaN is not
	if err != nil || !isWithinLimit {
		v.Fail(fmt.Sprintf("expected a number such as 6400 or 17.5, with no unit and no comma, not %q", v.Text()))
	}
	return n
}
