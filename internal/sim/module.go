package sim

// The commands and statuses that the simulation uses.
const (
	ror, mst, mvp, sap, gap, stap, sgp, ggp = 1, 3, 4, 5, 6, 7, 9, 10

	getVersion = 136

	wrongChecksum, wrongType, invalidValue, ok, stored = 1, 3, 4, 100, 101
)

// Model is a kind of module: its version string and its parameter numbers.
type Model struct {
	version                     string
	motors                      int
	rotates                     bool
	position, velocity, current int
	polls                       []int
	settings                    [][2]int // parameter and value
	fixed                       map[int]int
}

// The simulated models: a TMCM-3351, a TMCC160 and a TMCM-1617.
var (
	Stepper = &Model{
		version: "3351V111", motors: 3, position: 1, velocity: 3, current: 180,
		polls: []int{1, 1, 1, 1, 3, 208}, settings: [][2]int{{4, 51200}, {6, 120}, {140, 4}}, fixed: map[int]int{208: 0x80},
	}
	Brushless = &Model{
		version: "C160V211", motors: 1, rotates: true, position: 1, velocity: 3, current: 150,
		polls: []int{3, 3, 150, 151, 156}, settings: [][2]int{{6, 2000}, {11, 500}}, fixed: map[int]int{151: 241, 156: 0x8200},
	}
	Servo = &Model{
		version: "1617V108", motors: 1, position: 52, velocity: 42, current: 31,
		polls: []int{52, 52, 42, 31}, settings: [][2]int{{11, 4000}, {43, 3000}},
	}
)

// Module places a model on a bus.
type Module struct {
	Address int
	Model   *Model
}

type module struct {
	Module
	axes     [3]axis
	settings map[[2]int]int
	bootedAt int64
}

// axis moves towards its target position or speed.
type axis struct {
	position, speed, target float64
	at                      int64
}

func newModule(m Module) *module {
	return &module{Module: m, settings: map[[2]int]int{}, bootedAt: -3600e9}
}

func (a *axis) advance(now int64, rotates bool) {
	seconds := float64(now-a.at) / 1e9
	if a.at = now; rotates {
		a.speed += max(-1000*seconds, min(1000*seconds, a.target-a.speed))
		a.position += a.speed * seconds
		return
	}
	const topSpeed = 51200
	step := max(-topSpeed*seconds, min(topSpeed*seconds, a.target-a.position))
	if a.position, a.speed = a.position+step, step/seconds; a.position == a.target {
		a.speed = 0
	}
}

// run carries a command out, and returns the reply's value.
func (m *module) run(c command, now int64) int {
	a := &m.axes[c.motor%len(m.axes)]
	a.advance(now, m.Model.rotates)
	switch {
	case c.opcode == ror, c.opcode == mvp && c.typ == 0:
		a.target = float64(c.value)
	case c.opcode == mvp:
		a.target += float64(c.value)
	case c.opcode == sap:
		m.settings[[2]int{c.typ, c.motor}] = c.value
	case c.opcode == ggp && c.typ == 132:
		return int((now - m.bootedAt) / 1e6 % (1 << 31))
	case c.opcode != gap:
	case c.typ == m.Model.position:
		return int(int32(int64(a.position)))
	case c.typ == m.Model.velocity && m.Model == Servo:
		return int(a.speed * 60 / 4096)
	case c.typ == m.Model.velocity:
		return int(a.speed)
	case c.typ == m.Model.current:
		return 200 + int(min(max(a.speed, -a.speed), 2000))/2 + int(now/1e5%40)
	default:
		return m.Model.fixed[c.typ] + m.settings[[2]int{c.typ, c.motor}]
	}
	return c.value
}
