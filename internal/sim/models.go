package sim

import "github.com/tmclsniff/tmclsniff/internal/sim/device"

// Model is a kind of module, and what the random host does with it.
type Model struct {
	device  *device.Model
	rotates bool // the host turns it at a speed instead of positioning it
	polls   []int
	// The host writes all of these before it moves an axis. Later it repeats
	// the tuning now and then, which is safe in motion.
	tuning, setUp []setting
}

// setting is an axis parameter's number and a value for it.
type setting struct{ number, value int }

// The simulated models: a TMCM-3351, a TMCC160 and a TMCM-1617.
var (
	Stepper = &Model{
		device: device.TMCM3351,
		polls:  []int{1, 1, 1, 1, 3, 208},            // position, speed, driver flags
		tuning: []setting{{4, 51200}, {6, 120}},      // speed, current
		setUp:  []setting{{5, 256000}, {17, 256000}}, // acceleration, deceleration
	}
	Brushless = &Model{
		device:  device.TMCC160,
		rotates: true,
		polls:   []int{3, 3, 150, 151, 156},       // speed, current, supply, flags
		tuning:  []setting{{6, 2000}, {11, 2000}}, // current, acceleration
		setUp:   []setting{{4, 3000}},             // speed
	}
	Servo = &Model{
		device: device.TMCM1617,
		polls:  []int{52, 52, 42, 31},             // position, speed, current
		tuning: []setting{{11, 4000}, {43, 3000}}, // current, speed
		setUp:  []setting{{44, 6000}, {15, 3}},    // acceleration, commutation by encoder
	}
)

// Module places a model on a bus.
type Module struct {
	Address int
	Model   *Model
}

// program returns the stored program of the model's modules. It is never run.
func (m *Model) program() []device.Request {
	return []device.Request{
		m.tuning[0].write(0),
		request(device.MVP, device.Abs, 0, 90000),
		request(device.WAIT, device.WaitPosition, 0, 0),
		request(device.JA, 0, 0, 1),
	}
}

// read returns the request that reads the parameter in a role.
func (m *Model) read(role device.Role, motor int) device.Request {
	return request(device.GAP, m.device.Number(role), motor, 0)
}

func (s setting) write(motor int) device.Request {
	return request(device.SAP, s.number, motor, s.value)
}

func request(opcode, typ, motor, value int) device.Request {
	return device.Request{Opcode: opcode, Type: typ, Motor: motor, Value: value}
}
