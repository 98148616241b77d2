package findings_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// fault is a cause that the simulator can add to a bus.
type fault struct {
	name, code string
	add        func(*sim.Config)
}

func injected(codes string) (list []fault) {
	for code := range strings.FieldsSeq(codes) {
		list = append(list, fault{code, code, func(c *sim.Config) { c.Faults = append(c.Faults, code) }})
	}
	return list
}

const faultsOfAnyBus = `capture-gap foreign-traffic silent-address address-scan no-reply late-reply unexpected-reply
	duplicate-address overlap retried-move heartbeat-expired module-reset drive-fault limit-switch byte-order
	refused out-of-range unknown-parameter read-only no-such-motor eeprom-wear`

var (
	canFaults    = injected(faultsOfAnyBus + " can-error reply-id-conflict canopen-firmware")
	serialFaults = append(
		injected(faultsOfAnyBus+" bad-checksum noise turnaround-glitch clipped-reply echo port-not-raw host-checksum"),
		fault{"line damage", "bad-checksum", func(c *sim.Config) { c.Damage = 0.03 }},
		fault{"wrong sums to one module", "host-checksum", func(c *sim.Config) { c.WrongSumsTo = 4 }},
		fault{"colliding replies", "duplicate-address", func(c *sim.Config) { c.TwinAt = 3 }},
	)
)

// explainsOthers reports whether a fault leaves nothing to tell another by.
func (f fault) explainsOthers() bool {
	return f.name == "host-checksum" // no module carries out any request
}

func codesOn(t *testing.T, config sim.Config, frames int) []string {
	t.Helper()
	input := Pcapng(t, sim.New(config).Take(frames), config.CAN)
	return strings.Fields(codes(diagnose(t, tmclsniff.Options{}, input), true))
}

func TestBothOfTwoFaultsAreNamed(t *testing.T) {
	const pause = 100 * time.Millisecond // or a gap would excuse every missing reply
	for can, faults := range map[bool][]fault{false: serialFaults, true: canFaults} {
		for i, a := range faults {
			for j, b := range faults[:i] {
				config := sim.Config{Seed: uint64(100*i + j), CAN: can, FaultEvery: 12, Pause: pause}
				a.add(&config)
				b.add(&config)
				got := codesOn(t, config, 900)
				missesA := !slices.Contains(got, a.code) && !b.explainsOthers()
				missesB := !slices.Contains(got, b.code) && !a.explainsOthers()
				if missesA || missesB {
					t.Errorf("%s with %s, CAN %t: got %q", a.name, b.name, can, got)
				}
			}
		}
	}
}

func TestLineDamageAloneBlamesNoHostAndNoTwin(t *testing.T) {
	for seed := range uint64(300) {
		config := sim.Config{Seed: seed, Damage: []float64{0.01, 0.05, 0.2}[seed%3]}
		got := codesOn(t, config, 40+3*int(seed))
		for _, code := range []string{"host-checksum", "duplicate-address", "byte-order"} {
			Equal(t, fmt.Sprint(code, " at seed ", seed), slices.Contains(got, code), false)
		}
	}
}

// With no directions and no times, some intact requests between broken replies are out of step.
func TestCollidingRepliesBlameNoHost(t *testing.T) {
	for seed := range uint64(10) {
		stream := sim.Bytes(sim.New(sim.Config{Seed: seed, TwinAt: 3}).Take(800))
		got := codes(diagnose(t, tmclsniff.Options{}, Write(t, "twin.bin", stream)), false)
		Contains(t, got, "duplicate-address")
		Equal(t, got, strings.Contains(got, "host-checksum"), false)
	}
}

func TestLineDamageHidesNoHostAndNoTwin(t *testing.T) {
	for seed := range uint64(60) {
		config := sim.Config{Seed: seed, Damage: []float64{0.01, 0.05, 0.1}[seed%3], WrongSumsTo: 4, TwinAt: 3}
		got := fmt.Sprint(codesOn(t, config, 400), " at seed ", seed)
		Contains(t, got, "host-checksum", "duplicate-address")
	}
}
