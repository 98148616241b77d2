package dissect

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
)

// evidence counts, for each built-in model, how often an unidentified module
// has behaved unlike it.
type evidence struct {
	counted numbers
	misses  []uint16
	motors  int
	best    int    // in the index
	model   *Model // that one, once loaded
}

// guess names a parameter of an unidentified module after the model that fits
// best what the module has accepted and refused so far.
func (d *Dissector) guess(m *module, r *Row, learn bool) {
	wide := r.Space == Axis && r.Axis >= 16 // no module has that many motors
	number := r.Number
	if wide {
		number |= r.Axis >> 4 << 8
	}
	at := place(r.Space, r.Bank(), number)
	if at < 0 {
		return
	}
	models := index()
	if m.evidence == nil {
		m.evidence = &evidence{misses: make([]uint16, len(models))}
	}
	e := m.evidence
	if learn && r.Answer != nil && !r.Stored {
		e.weigh(r, at, wide)
	}
	if e.model == nil {
		e.model = load(models[e.best].Name)
	}
	model := e.model
	if !models[e.best].has.contains(at) {
		// Tables are incomplete, so a close rival's name is worth showing.
		rival := e.likeliest(func(other *entry) bool { return other.has.contains(at) })
		if rival < 0 || e.misses[rival] > e.misses[e.best]+1 {
			return
		}
		model = load(models[rival].Name)
	}
	if r.Parameter, r.Guessed, r.GuessedFrom = model.Parameter(r.Space, r.Bank(), number), true, model.Name; wide {
		r.widen()
	}
	if !d.hinted {
		d.hinted = true
		d.notice(fmt.Sprintf("Names with ? are guesses: address %d has not said what it is. Name it with --module %[1]d=MODEL; `tmclsniff modules` lists the models.", r.Address))
	}
}

func (e *evidence) weigh(r *Row, at int, wide bool) {
	accepted := r.Accepted()
	newParameter := !e.counted.contains(at) && (accepted || r.Answer.Status == decode.WrongType && actions[r.Opcode].reads)
	newMotor := accepted && !wide && r.Axis >= max(e.motors, 1)
	if !newParameter && !newMotor {
		return
	}
	for i, model := range index() {
		if newParameter && model.has.contains(at) != accepted {
			e.misses[i]++
		}
		if newMotor && model.Motors <= r.Axis && max(model.Motors, 1) >= e.motors {
			e.misses[i]++
		}
	}
	if e.counted.add(at); newMotor {
		e.motors = r.Axis + 1
	}
	if best := e.likeliest(func(*entry) bool { return true }); best != e.best {
		e.best, e.model = best, nil
	}
}

// likeliest returns the eligible model with the fewest misses, or -1. Of
// equals it takes the first, which is the most typical.
func (e *evidence) likeliest(eligible func(*entry) bool) int {
	best := -1
	for i, model := range index() {
		if eligible(model) && (best < 0 || e.misses[i] < e.misses[best]) {
			best = i
		}
	}
	return best
}
