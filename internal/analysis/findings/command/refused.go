package command

import (
	"sync"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// refusedValues watches for a value that a module refused and took all the same.
type refusedValues struct {
	*findings.Bus
	modules    machine.Per[refusedValue]
	proofs     *machine.Per[findings.Phrase] // once a read has shown a value to be in force
	watchReads func()
}

// refusedValue is the latest that one module refused.
type refusedValue struct {
	request decode.Instruction
	key     machine.Key // of a write
	frame   int64
}

func watchRefusedValues(b *findings.Bus) *refusedValues {
	w := &refusedValues{Bus: b, proofs: findings.Counts[machine.Per[findings.Phrase]](b)}
	w.watchReads = sync.OnceFunc(func() { b.On(w.read, machine.SettingRead) })
	b.OnCommand(w.request)
	return w
}

func (w *refusedValues) request(r *dissect.Row) {
	m := w.Step.Module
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
	v := w.modules.Find(e.Module.Serial)
	if v != nil && !w.Predates(v.frame) && w.proofs.Find(e.Module.Serial) == nil && v.isShownBy(e.Setting) {
		*w.proofs.Of(e.Module.Serial) = findings.Say("Yet %s did take effect: %s then read %d, at %v.",
			v.request, string(w.Step.Row.Text), e.Setting.Read.Value, findings.Frame(w.Now.Frame))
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

// effect says what became of the commands that a module refused. It may be nil.
func (w *refusedValues) effect(m *machine.Module) findings.Phrase {
	if m != nil && w.proofs.Find(m.Serial) != nil {
		return *w.proofs.Of(m.Serial)
	}
	return findings.Say("A refused command takes no effect, as a rule.")
}
