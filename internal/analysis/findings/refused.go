package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// refusedValues watches for a value that a module refused and took all the same.
type refusedValues struct {
	*bus
	modules machine.Per[refusedValue]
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
	b.onRow(decode.Request, w.request)
}

func (w *refusedValues) request(r *dissect.Row) {
	m := w.step.Module
	if m == nil || r.Answer == nil {
		return
	}
	if wasRefused(r) && setsValue(r) {
		v := w.modules.Of(m.Serial)
		v.request, v.frame = r.Instruction, r.N
		v.key, _ = machine.KeyOf(r)
		// A read proves nothing of a value that held anyway.
		if s := m.Find(v.key); s != nil && s.Now().Known() && s.Now().Value == r.Sent() || r.Value == 0 {
			v.frame = 0
		}
		return
	}
	v := w.modules.Find(m.Serial)
	if v == nil || v.frame == 0 || v.proof != "" {
		return
	}
	for _, e := range w.step.Events {
		if e.Kind == machine.SettingRead && v.isShownBy(e.Setting) {
			v.proof = fmt.Sprintf("Yet %s did take effect: %s then read %d, at frame %d.", v.request, r.Text, e.Setting.Read.Value, r.N)
		}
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
