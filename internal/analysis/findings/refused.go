package findings

import (
	"fmt"
	"sync"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// refusedValues watches for a value that a module refused and took all the same.
type refusedValues struct {
	*bus
	modules    machine.Per[refusedValue]
	watchReads func()
}

// refusedValue is the latest that one module refused.
type refusedValue struct {
	request decode.Instruction
	key     machine.Key // of a write
	frame   int64
	proof   string // once a read has shown one to be in force
}

func watchRefusedValues(b *bus) {
	w := &refusedValues{bus: b}
	b.refusedValues = w
	w.watchReads = sync.OnceFunc(func() { b.on(w.read, machine.SettingRead) })
	b.onCommand(w.request)
}

func (w *refusedValues) request(r *dissect.Row) {
	m := w.step.Module
	if m == nil || !wasRefused(r) || !setsValue(r) {
		return
	}
	k, _ := machine.KeyOf(r)
	// A read proves nothing of a value that held anyway.
	s := m.Find(k)
	heldAnyway := s != nil && s.Now().Known() && s.Now().Value == r.Sent()
	if heldAnyway || r.Value == 0 {
		return
	}
	v := w.modules.Of(m.Serial)
	v.request, v.key, v.frame = r.Instruction, k, r.N
	w.watchReads()
}

func (w *refusedValues) read(e *machine.Event) {
	if v := w.modules.Find(e.Module.Serial); v != nil && v.proof == "" && v.isShownBy(e.Setting) {
		v.proof = fmt.Sprintf("Yet %s did take effect: %s then read %d, at frame %d.", v.request, w.step.Row.Text, e.Setting.Read.Value, w.Now.Frame)
	}
}

// isShownBy reports whether a setting that was just read holds the refused value.
func (v *refusedValue) isShownBy(s *machine.Setting) bool {
	asked := int64(v.request.Value)
	if v.request.Opcode == decode.SAP || v.request.Opcode == decode.SGP {
		return s.Key == v.key && int32(s.Read.Value) == v.request.Value && s.Written.Frame < v.frame
	}
	a := s.Axis
	if a == nil || a.Number != int(v.request.Motor) || a.Ordered.Frame > v.frame {
		return false
	}
	switch v.request.Opcode {
	case decode.MVP:
		isPosition := s.Role() == role.ActualPosition || s.Role() == role.TargetPosition
		wasTarget := a.Move != nil && a.Move.Target.Value == asked
		return isPosition && v.request.Type == tmcl.MoveAbsolute && s.Read.Value == asked && !wasTarget
	case decode.ROL:
		asked = -asked
	}
	isSpeed := s.Role() == role.ActualVelocity || s.Role() == role.TargetVelocity
	return isSpeed && s.Read.Value == asked && a.TargetSpeed.Value != asked
}

// effect says what became of refused commands.
func (t *tally) effect() string {
	if t.module != nil {
		if v := t.bus.refusedValues.modules.Find(t.module.Serial); v != nil && v.proof != "" {
			return v.proof
		}
	}
	return "A refused command takes no effect, as a rule."
}
