package hosts

import (
	"bytes"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

func TestHealthyMachinesDoAsTheyAreTold(t *testing.T) {
	for seed := range uint64(300) {
		c := Random(seed).Run()
		for _, e := range c.Exchanges {
			if !e.Reply.Silent() && e.Reply.Status != device.OK {
				t.Fatalf("%v: %v drew status %d", c.Scenario, e.Request, e.Reply.Status)
			}
			for i := range c.Axes {
				if move := e.Began(i); e.Request.Opcode == device.MVP && move != nil && move.HeldUp {
					t.Fatalf("%v: the move in frame %d was held up", c.Scenario, e.N)
				}
			}
		}
	}
}

func TestFaultsRepeatAndLeaveTheEarlierTrafficAlone(t *testing.T) {
	for seed := range uint64(10) {
		s := Random(seed)
		s.MidRun = false
		healthy := s.Run()
		for _, s.Fault = range Faults {
			if !s.Possible() {
				continue
			}
			c := s.Run()
			if !bytes.Equal(c.Log(), s.Run().Log()) {
				t.Errorf("%v: two runs differ", s)
			}
			for i, e := range c.Exchanges {
				if e.At < healthy.Struck && e.Reply.Value != healthy.Exchanges[i].Reply.Value {
					t.Fatalf("%v: frame %d differs before the fault", s, e.N)
				}
			}
		}
	}
}
