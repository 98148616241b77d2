package script

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// readingsOf returns what the catalog says of a parameter: on the module's
// model, or else on each model that fits its traffic and has it.
func readingsOf(s *machine.Setting) (readings []*dissect.Parameter) {
	models := []*dissect.Model{s.Module.Model}
	if s.Module.Model == nil {
		models = builtInModels(s.Module.Roles.Models)
	}
	bank := int(s.Bank)
	if s.Axis != nil {
		bank = 0
	}
	for _, model := range models {
		if p := model.Parameter(dissect.Space(s.Space), bank, int(s.Number)); p != nil {
			readings = append(readings, p)
		}
	}
	return readings
}

func builtInModels(names []string) (models []*dissect.Model) {
	var catalog dissect.Catalog
	for _, name := range names {
		if model, err := catalog.Model(name); err == nil {
			models = append(models, model)
		}
	}
	return models
}

// tiesOf returns how a parameter depends on others of its axis. While the model
// is unknown, that goes by the likeliest reading.
func tiesOf(s *machine.Setting) *role.Parts {
	p := s.Parameter
	if model := s.Module.Model; model != nil {
		p = model.Parameter(dissect.Axis, 0, int(s.Number))
	}
	if p == nil {
		return new(role.Parts)
	}
	return role.PartsOf(p)
}

// scalesOf returns the numbers of the axis parameters that may set the unit of one.
func scalesOf(s *machine.Setting) (numbers []int) {
	for _, p := range readingsOf(s) {
		numbers = append(numbers, role.PartsOf(p).ScaledBy...)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// rangeMissed returns the range that a value is outside of, or "". A range that
// is only inferred counts too. Of an unknown model, most that fit must agree.
func rangeMissed(s *machine.Setting, number int64) string {
	if p := s.Quantity(); p != nil && p.Unit != s.Unit() {
		return "" // the range is that of another unit mode
	}
	var missed []*dissect.Parameter
	readings := slices.DeleteFunc(readingsOf(s), func(p *dissect.Parameter) bool { return !p.Ranged })
	for _, p := range readings {
		if number < p.Min || number > p.Max || !p.Allows(number) {
			missed = append(missed, p)
		}
	}
	if 2*len(missed) <= len(readings) {
		return ""
	}
	return missed[0].Range()
}
