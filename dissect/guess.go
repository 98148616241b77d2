package dissect

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// No module has this many motors, so a higher motor byte holds part of a
// 12-bit parameter number.
const mostMotors = 16

// A close rival of the best model has at most this many more misses.
const rivalMargin = 1

// A rare model starts with this many misses. So it is no rival until the
// module has shown a parameter that the others lack.
const rareMisses = rivalMargin + 1

// evidence counts, for each built-in model, how often an unidentified module
// has behaved unlike it. Only the differences between the counts matter.
type evidence struct {
	counted numbers // the parameters that it is known to have or to lack
	written numbers // those that it let the host set
	refused numbers // those that it lacks
	motors  int
	moved   bool // it has accepted a move
	homed   bool // and a reference search
	misses  []int16
	fit     *fit
}

// evidenceOf returns what an unidentified module has shown.
func (d *Dissector) evidenceOf(m *module) *evidence {
	if m.evidence == nil {
		misses := make([]int16, len(index()))
		for i, model := range index() {
			if model.rare {
				misses[i] = rareMisses
			}
		}
		m.evidence = &evidence{misses: misses, fit: d.fitOf(misses)}
	}
	return m.evidence
}

// guess learns from the row of an unidentified module, and names its
// parameter after the model that fits best.
func (d *Dissector) guess(m *module, r *Row, learn bool) {
	e := d.evidenceOf(m)
	wide := r.Space == Axis && r.Axis >= mostMotors
	number := r.Number
	if wide {
		number, _ = r.wideNumber()
	}
	bit, tellsModel := bitOf(r.Space, r.Bank(), number)
	if learn && r.Answer != nil && !r.Stored {
		changed := e.weighCommand(r, wide)
		if tellsModel && e.weighParameter(r, bit) || changed {
			e.fit = d.fitOf(e.misses)
		}
	}
	if !tellsModel || e.refused.contains(bit) {
		return
	}
	model := e.namesake(bit)
	if model == nil {
		return
	}
	r.Parameter = model.Parameter(r.Space, r.Bank(), number)
	r.Guessed, r.GuessedFrom = true, model.Name
	if wide {
		r.Number, r.Axis = r.wideNumber()
	}
}

// weighParameter reports whether the reply changed the counts.
func (e *evidence) weighParameter(r *Row, bit int) (changed bool) {
	action := &actions[r.Opcode]
	accepted := r.Accepted()
	lacksIt := r.Answer.Status == decode.WrongType && action.reads
	newParameter := (accepted || lacksIt) && !e.counted.contains(bit)
	newWrite := accepted && action.writes && !e.written.contains(bit)
	if newParameter {
		e.counted.add(bit)
		owners := ownersOf(bit).all
		changed = len(owners) > 0
		if lacksIt {
			e.refused.add(bit)
			e.add(owners, 1)
		} else {
			e.add(owners, -1) // which is like a miss for all the others
		}
	}
	if newWrite {
		e.written.add(bit)
		readers := ownersOf(bit).readOnly
		changed = changed || len(readers) > 0
		e.add(readers, 1)
	}
	return changed
}

// add changes the counts of the models at some places in the index.
func (e *evidence) add(models []uint8, misses int16) {
	for _, i := range models {
		e.misses[i] += misses
	}
}

// miss counts against the models that are unlike the module.
func (e *evidence) miss(unlike func(*entry) bool) {
	for i, model := range index() {
		if unlike(model) {
			e.misses[i]++
		}
	}
}

// namesake returns the likeliest model that has a parameter as the module has
// shown it, or nil. Tables are incomplete, so a close rival of the best model counts.
func (e *evidence) namesake(bit int) *Model {
	isWritten := e.written.contains(bit)
	best := index()[e.fit.best]
	wouldRefuse := isWritten && best.readOnly.contains(bit)
	if best.has.contains(bit) && !wouldRefuse {
		return e.fit.bestModel()
	}
	candidates := ownersOf(bit).all
	if isWritten {
		candidates = ownersOf(bit).writable
	}
	var likeliest *entry
	fewest := e.misses[e.fit.best]
	toBeat := fewest + rivalMargin + 1
	for _, i := range candidates {
		if e.misses[i] < toBeat {
			likeliest, toBeat = index()[i], e.misses[i]
		}
	}
	if likeliest == nil {
		return nil
	}
	return load(likeliest.Name)
}

// weighCommand reports whether an accepted command showed anything new.
func (e *evidence) weighCommand(r *Row, wide bool) bool {
	if !r.Accepted() {
		return false
	}
	newMotor := !wide && r.Axis >= max(e.motors, 1)
	firstMove := r.Opcode == decode.MVP && !e.moved
	firstHoming := r.Opcode == decode.RFS && !e.homed
	if newMotor {
		// A model misses once, at the first motor that it lacks.
		e.miss(func(model *entry) bool { return model.Motors <= r.Axis && max(model.Motors, 1) >= e.motors })
		e.motors = r.Axis + 1
	}
	if firstMove {
		e.moved = true
		e.miss(func(model *entry) bool { return !model.hasRole(role.TargetPosition) })
	}
	if firstHoming {
		e.homed = true
		e.miss(func(model *entry) bool { return !model.hasRole(role.HomingMode) })
	}
	return newMotor || firstMove || firstHoming
}
