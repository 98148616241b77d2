package sim

import "github.com/tmclsniff/tmclsniff/internal/sim/device"

// Identify asks a module for its version string, which names its model.
func (r *Rig) Identify(address int) Result {
	return r.Do(address, device.GetVersion, device.AsText, 0, 0)
}

// Get reads the axis parameter in a role. A module must be or have been added at
// the address, and its model must have the role.
func (r *Rig) Get(address int, role device.Role, motor int) Result {
	return r.Do(address, device.GAP, r.modelAt(address).Number(role), motor, 0)
}

// Set writes the axis parameter in a role, on the same terms as Get.
func (r *Rig) Set(address int, role device.Role, motor, value int) Result {
	return r.Do(address, device.SAP, r.modelAt(address).Number(role), motor, value)
}

func (r *Rig) modelAt(address int) *device.Model {
	for _, m := range r.modules {
		if m.Hears(address) {
			return m.Model
		}
	}
	return r.added[address] // its address has changed since
}

// Download stores a program from address 0. It does not run it.
func (r *Rig) Download(address int, program ...device.Request) {
	for _, sent := range download(program) {
		r.Do(address, sent.Opcode, sent.Type, sent.Motor, sent.Value)
	}
}

// PollUntil calls poll every PollInterval until it returns true, and reports
// whether it did so before Patience ran out.
func (r *Rig) PollUntil(poll func() bool) bool {
	deadline := r.Now() + r.Patience
	for !poll() {
		if r.Now() >= deadline {
			return false
		}
		r.Sleep(r.PollInterval)
	}
	return true
}

// AwaitArrival polls an axis's position and its position-reached flag until that is set.
func (r *Rig) AwaitArrival(address, motor int) bool {
	hasFlag := r.modelAt(address).Has(device.PositionReached)
	return r.PollUntil(func() bool {
		r.Get(address, device.ActualPosition, motor)
		if hasFlag {
			return r.Get(address, device.PositionReached, motor).is(1)
		}
		return r.Get(address, device.StatusFlags, motor).Value&device.PositionEnd != 0
	})
}

// AwaitStandstill polls an axis's speed until it is 0. It waits before the
// first poll, so that a move just begun has gathered speed.
func (r *Rig) AwaitStandstill(address, motor int) bool {
	r.Sleep(r.PollInterval)
	return r.PollUntil(func() bool { return r.Get(address, device.ActualSpeed, motor).is(0) })
}

// AwaitHoming polls RFS STATUS until it is 0.
func (r *Rig) AwaitHoming(address, motor int) bool {
	return r.PollUntil(func() bool { return r.Do(address, device.RFS, device.Status, motor, 0).is(0) })
}

func (r Result) is(value int) bool { return r.Status == device.OK && r.Value == value }
