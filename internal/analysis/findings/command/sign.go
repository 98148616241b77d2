package command

import (
	"math"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The magnitudes that tell. Below them, the value is one of those that hosts use for
// "as far as it goes". Above them, it is no longer odd that it lies so near the lowest number.
const (
	leastMagnitude = 16
	mostMagnitude  = 1 << 27
)

// checkSign reports whether a position or a speed was sent as a sign bit and a
// magnitude, where TMCL has two's complement.
func (w *mistakes) checkSign(r *dissect.Row) bool {
	size := r.Value & math.MaxInt32
	if r.Value >= 0 || size < leastMagnitude || size > mostMagnitude || isRound(r.Value) {
		return false
	}
	byteOrderFitsBetter := magnitude(reverse(r.Value)) < int64(size)
	if byteOrderFitsBetter || !isSigned(r) || w.mayWrap(r) {
		return false
	}
	w.Hit(signAndMagnitude, w.OfAddress(r.Address)).Note(int64(r.Value), func() findings.Phrase {
		return findings.Say("%s has 0x%08X, which was probably meant as %d", string(r.Text), uint32(r.Value), -size)
	})
	return true
}

func isSigned(r *dissect.Row) bool {
	switch r.Role() {
	case role.TargetPosition, role.ActualPosition, role.EncoderPosition, role.TargetVelocity, role.TargetTorque,
		role.VirtualStopLeft, role.VirtualStopRight:
		return true
	}
	return r.Opcode == decode.MVP
}

// mayWrap reports whether a position is for an axis that has counted its way out there.
func (w *mistakes) mayWrap(r *dissect.Row) bool {
	const farOut = math.MaxInt32 / 2
	if w.Step.Module == nil || r.Role() == role.None || r.Role() == role.TargetVelocity {
		return false
	}
	a := w.Step.Module.Axis(r.Axis)
	if a == nil {
		return false
	}
	isFarOut := func(position int64) bool { return max(position, -position) > farOut }
	if before := a.Previous(); before != nil && before.Target.Value > farOut {
		return true
	}
	position := a.Setting(role.ActualPosition)
	return position != nil && isFarOut(position.Read.Value)
}

var signAndMagnitude = &findings.Rule{Code: "out-of-range", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s seems to be sent negative values as a sign bit and a magnitude (%v): %v. "+
			"A module reads such a value as about -2.1 billion, so the axis runs away.", t.Title(), t.Seen("request"), t.AllDetails()),
		"Send negative values in two's complement: struct.pack(\">i\") in Python, or an int32_t in C."
}}
