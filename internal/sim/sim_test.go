package sim

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

func TestTheSameConfigGivesTheSameTraffic(t *testing.T) {
	config := Config{Seed: 4, Exceptions: true, Damage: 0.05, Faults: []string{"module-reset", "noise"}}
	equal(t, "same", bytes.Equal(Bytes(New(config).Take(5000)), Bytes(New(config).Take(5000))), true)
}

// A second set of devices overhears the host, and shows the state that each request met.
func TestTheRandomHostIsCareful(t *testing.T) {
	bus := New(Config{Seed: 1, Exceptions: true, CAN: true}) // which has no ASCII mode
	var twins []*module
	for _, placed := range bus.Modules {
		twins = append(twins, bus.newModule(placed))
	}
	moves := 0
	for _, f := range bus.Take(100_000) {
		if f.Kind != "request" {
			continue
		}
		value := int32(binary.BigEndian.Uint32(f.Bytes[3:]))
		r := request(int(f.Bytes[0]), int(f.Bytes[1]), int(f.Bytes[2]), int(value))
		for _, m := range twins {
			if !m.Hears(int(f.CAN.ID)) {
				continue
			}
			m.Advance(time.Duration(f.Nanos))
			switch r.Opcode {
			case device.MVP, device.ROR:
				if m.Global(device.DownloadMode) != 0 {
					break // it is stored, not run
				}
				moves++
				for _, s := range slices.Concat(m.model.tuning, m.model.setUp) {
					equal(t, "a setting at a move", m.Axes[r.Motor].Setting(s.number), s.value)
				}
			case device.EnterDownload, device.SoftwareReset, device.FactoryReset, device.EnterBootloader:
				for _, a := range m.Axes {
					equal(t, "the speed at a download or reset", a.Speed(), 0)
				}
			}
			status := m.Do(time.Duration(f.Nanos), r).Status
			equal(t, "refused", status != 0 && status < device.OK, false)
		}
		if t.Failed() {
			t.Fatalf("at frame %d, %v", f.N, r)
		}
	}
	equal(t, "enough moves", moves > 1000, true)
}

func TestAnInjectedResetIsReal(t *testing.T) {
	bus := New(Config{FaultEvery: 2000, Faults: []string{"module-reset"}})
	stepper := bus.modules[0]
	for bus.turns < bus.FaultEvery-1 {
		bus.Take(1)
	}
	equal(t, "has moved", stepper.Axes[0].Position() != 0, true)
	bus.Take(1)
	equal(t, "restarts", stepper.Restarts(), 1)
	equal(t, "position", stepper.Axes[0].Position(), 0)
}

func BenchmarkNext(b *testing.B) {
	bus := New(Config{})
	for b.Loop() {
		bus.Next()
	}
}
