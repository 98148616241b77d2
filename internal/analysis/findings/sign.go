package findings

import (
	"fmt"
	"math"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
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
func (b *bus) checkSign(r *dissect.Row) bool {
	size := r.Value & math.MaxInt32
	if r.Value >= 0 || size < leastMagnitude || size > mostMagnitude || isRound(r.Value) {
		return false
	}
	byteOrderFitsBetter := magnitude(reverse(r.Value)) < int64(size)
	if byteOrderFitsBetter || !isSigned(r) || b.mayWrap(r) {
		return false
	}
	b.hit(signAndMagnitude, r.Address, r).note(int64(r.Value), func() string {
		return fmt.Sprintf("%s has 0x%08X, which was probably meant as %d", r.Text, uint32(r.Value), -size)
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
func (b *bus) mayWrap(r *dissect.Row) bool {
	const farOut = math.MaxInt32 / 2
	if b.step.Module == nil || r.Role() == role.None || r.Role() == role.TargetVelocity {
		return false
	}
	a := b.step.Module.Axis(r.Axis)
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

var signAndMagnitude = &rule{code: "out-of-range", explain: func(t *tally) (string, string) {
	return t.subject() + " seems to be sent negative values as a sign bit and a magnitude (" + t.seen("request") + "): " +
			t.detail() + ". A module reads such a value as about -2.1 billion, so the axis runs away.",
		"Send negative values in two's complement: struct.pack(\">i\") in Python, or an int32_t in C."
}}
