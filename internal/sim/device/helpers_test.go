package device

import (
	"math"
	"testing"
	"time"
)

// bench is a module under test, with its first axis. The tests give parameters
// by the numbers in the manuals, so that they also check the models' tables.
type bench struct {
	*Module
	*Axis
	t *testing.T
}

func newBench(t *testing.T, model *Model) bench {
	m := New(model, 1)
	return bench{m, m.Axes[0], t}
}

// do sends a request that must be accepted, and returns the reply's value.
func (b bench) do(opcode, typ, motor, value int) int {
	b.t.Helper()
	reply := b.Configure(opcode, typ, motor, value)
	if reply.Status != OK {
		b.t.Fatalf("%s: %v drew status %d", b.Model.Name, Request{opcode, typ, motor, value}, reply.Status)
	}
	return reply.Value
}

// set writes axis parameters, each given as its number and its value.
func (b bench) set(pairs ...int) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.do(SAP, pairs[i], 0, pairs[i+1])
	}
}

// expect reads axis parameters, each given as its number and the value wanted.
func (b bench) expect(pairs ...int) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := b.do(GAP, pairs[i], 0, 0); got != pairs[i+1] {
			b.t.Errorf("%s at %v: GAP %d = %d, want %d", b.Model.Name, b.now, pairs[i], got, pairs[i+1])
		}
	}
}

func (b bench) wait(seconds float64) { b.Advance(b.now + time.Duration(seconds*float64(time.Second))) }

// move goes to a position, and waits for longer than any test's move takes.
func (b bench) move(target int) {
	b.t.Helper()
	b.do(MVP, Abs, 0, target)
	b.wait(1000)
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
