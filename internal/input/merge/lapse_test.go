package merge

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
)

// quietPort is a live source that hears nothing.
type quietPort struct {
	ctx context.Context
	bus capture.Bus
}

func (p *quietPort) Next(c *capture.Chunk) error {
	*c = capture.Chunk{Type: capture.Idle, Bus: &p.bus, Time: wallclock.Now()}
	time.Sleep(time.Millisecond)
	if p.ctx.Err() != nil {
		return io.EOF
	}
	return nil
}

func (p *quietPort) Close() error { return nil }

func TestSuspensionIsAGapOnEveryBus(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	serial, can := &quietPort{ctx: ctx}, &quietPort{ctx: ctx, bus: capture.Bus{CAN: true, WireTimed: true}}
	m := Live(ctx, []Input{{Source: serial}, {Source: can}}, nil).(*live)
	defer func() {
		cancel()
		_ = m.Close() // these ports cannot fail
	}()

	// The wall clock has gone on by an hour more than the monotonic one.
	m.lock.Lock()
	m.watch.wall -= int64(time.Hour)
	m.lock.Unlock()

	for told := map[*capture.Bus]bool{}; len(told) < 2; {
		var c capture.Chunk
		if err := m.Next(&c); err != nil {
			t.Fatalf("%d of 2 buses have the gap, and then: %v", len(told), err)
		}
		if c.Type == capture.Gap && strings.Contains(c.Reason, "the computer was suspended for") {
			told[c.Bus] = true
		}
	}
}
