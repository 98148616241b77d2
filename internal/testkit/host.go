package testkit

import (
	"math/rand/v2"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Host plays a host that does random things to a few simulated modules, on a
// bus that loses requests and replies.
type Host struct {
	*sim.Rig
	Modules []*device.Module
	random  *rand.Rand
}

// NewHost returns a host that has identified its modules.
func NewHost(seed uint64, medium sim.Medium) *Host {
	h := &Host{Rig: sim.NewRig(medium), random: rand.New(rand.NewPCG(seed, 0))}
	h.Timeout = time.Second // so that a late reply has a row of its own
	models := []*device.Model{device.TMCM3351, device.TMCM1260, device.TMCM1140, device.TMCM6110}
	for i := range 1 + h.random.IntN(3) {
		m := h.Add(3+i, models[h.random.IntN(len(models))])
		for _, axis := range m.Axes {
			axis.LeftSwitch = -60_000
		}
		h.Modules = append(h.Modules, m)
		h.Identify(m.Address())
		h.readTimer(m)
	}
	return h
}

func (h *Host) readTimer(m *device.Module) {
	h.Do(m.Address(), device.GGP, device.TickTimer, device.SettingsBank, 0)
}

// send has every tenth request go wrong.
func (h *Host) send(m *device.Module, opcode, typ, motor, value int) {
	var mishaps []sim.Mishap
	if h.random.IntN(10) == 0 {
		mishaps = append(mishaps, []sim.Mishap{sim.LoseRequest, sim.LoseReply, sim.LateReply}[h.random.IntN(3)])
	}
	h.Do(m.Address(), opcode, typ, motor, value, mishaps...)
	h.Sleep(0) // which delivers a late reply
}

// Act does one thing to one module.
func (h *Host) Act() {
	m := h.Modules[h.random.IntN(len(h.Modules))]
	motor := h.random.IntN(len(m.Axes))
	current := m.Model.Number(device.RunCurrent)
	someCurrent := 60 + h.random.IntN(250) // a fifth of these is refused
	somePlace := 100 * (h.random.IntN(400) - 100)
	switch h.random.IntN(20) {
	case 0, 1, 2:
		h.send(m, device.SAP, current, motor, someCurrent)
	case 3, 4:
		h.send(m, device.GAP, current, motor, 0)
	case 5:
		h.send(m, device.STAP, current, motor, 0)
	case 6:
		h.send(m, device.RSAP, current, motor, 0)
	case 7, 8, 9:
		h.send(m, device.MVP, device.Abs, motor, somePlace)
	case 10, 11:
		h.send(m, device.MVP, device.Rel, motor, somePlace/10)
	case 12, 13:
		h.AwaitStandstill(m.Address(), motor)
		h.Get(m.Address(), device.ActualPosition, motor)
	case 14:
		h.send(m, device.MST, 0, motor, 0)
	case 15:
		h.Do(m.Address(), device.RFS, device.Start, motor, 0)
		h.AwaitHoming(m.Address(), motor)
	case 16:
		h.restart(m)
	case 17:
		h.Gap(func() {
			h.Do(m.Address(), device.SAP, current, motor, someCurrent)
			h.Do(m.Address(), device.MVP, device.Abs, motor, somePlace)
		})
	case 18:
		h.Download(m.Address(), device.Request{Opcode: device.SAP, Type: current, Motor: motor, Value: 1})
	case 19:
		h.readdress(m, motor, somePlace)
	}
	h.Sleep(time.Duration(h.random.IntN(300)) * time.Millisecond)
}

func (h *Host) restart(m *device.Module) {
	h.Sleep(2 * time.Second)
	h.readTimer(m)
	if h.random.IntN(2) == 0 {
		h.Do(m.Address(), device.SoftwareReset, 0, 0, device.ResetKey)
	} else {
		m.Restart()
	}
	h.Sleep(2 * device.BootTime)
	h.readTimer(m)
}

// readdress gives a module a new address, or moves it through a secondary one.
func (h *Host) readdress(m *device.Module, motor, target int) {
	primary, secondary := device.SerialAddress, device.SerialSecondary
	if m.CAN {
		primary, secondary = device.CANAddress, device.CANSecondary
	}
	const step, shared = 3, 250 // with three modules at most, no two meet
	if h.random.IntN(2) == 0 {
		h.Do(m.Address(), device.SGP, primary, device.SettingsBank, m.Address()+step)
		h.readTimer(m)
		return
	}
	h.Do(m.Address(), device.SGP, secondary, device.SettingsBank, shared)
	h.Do(shared, device.MVP, device.Abs, 0, target)
	h.Get(m.Address(), device.ActualPosition, motor)
}
